"""`brinedb table`."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from brinedb.chemistry.properties import find_property
from brinedb.chemistry.units import parse_quantity
from brinedb.cli.shared import note, pass_database, print_frame
from brinedb.cli.state import read_state, state_options, typed_units
from brinedb.errors import InputError, OutOfRange
from brinedb.query.result import Result

if TYPE_CHECKING:
    from brinedb.api.database import Database

_MAX_STEPS = 1_000_000


@click.command("table")
@click.argument("properties")
@state_options
@click.option(
    "--out", type=click.Path(dir_okay=False, path_type=Path), help="A .csv, .xlsx or .parquet file."
)
@click.option("--format", type=click.Choice(["csv", "table", "json"]), default="csv", show_default=True)
@pass_database
def command(database: "Database", properties: str, out: Path | None, format: str, **options: Any) -> None:
    """Write properties over a grid of states, with units, status and citations.

    PROPERTIES are separated by commas. Each state option takes one value, a list (1,2,4), or
    FIRST:LAST:STEP. A state that is refused keeps its row, with its status and no value.

    \b
    brinedb table density,viscosity NaCl -T 20C:80C:20 -p 1MPa,10MPa --molality 0:4:1
    """
    from brinedb.formats.spreadsheets import write_frame
    from brinedb.query.grid import property_grid

    system, arguments = read_state(options, _axis)
    choices = {name: arguments.pop(name) for name in ("model", "extrapolate")}

    def evaluate(name: str, state: dict[str, Any]) -> Result:
        result = database.evaluate(name, system, **choices, **state)
        return replace(result, notes=[result.worded(each, typed_units(options)) for each in result.notes])

    frame = property_grid([find_property(name) for name in properties.split(",")], arguments, evaluate)
    notes, units = frame.attrs["notes"], frame.attrs["units"]
    if (
        frame[[name.removesuffix("_status") for name in frame.columns if name.endswith("_status")]]
        .isna()
        .all(axis=None)
    ):
        raise OutOfRange(notes[0])
    if out or format != "json":
        frame = frame.rename(columns={name: f"{name} [{unit}]" for name, unit in units.items()})
    if out:
        write_frame(frame, out)
        note(f"Wrote {len(frame)} rows to {out}.")
    else:
        print_frame(frame, format, [name for name in frame.columns if not name.endswith("_citation")])
    for remark in notes:
        note(f"note: {remark}")


def _axis(text: str, unit: str) -> list[float]:
    if ":" not in text:
        return [parse_quantity(item, unit) for item in _sharing_a_unit(text.split(","))]
    items = text.split(":")
    if len(items) != 3:
        raise InputError(f"write a range as FIRST:LAST:STEP, such as 20C:80C:10, not {text!r}")
    first, last, step = _sharing_a_unit(items)
    start, end = parse_quantity(first, unit), parse_quantity(last, unit)
    # A step is a difference, so a temperature scale's zero must cancel.
    stride = parse_quantity(step, unit) - parse_quantity(f"0{_unit_in(step)}", unit)
    steps = (end - start) / stride if stride else math.inf
    if not 0 <= steps <= _MAX_STEPS:
        raise InputError(f"the step of {text!r} must lead from FIRST to LAST in at most {_MAX_STEPS:,} steps")
    return [float(f"{start + i * stride:.11g}") for i in range(math.floor(steps + 1e-6) + 1)]


def _unit_in(item: str) -> str:
    return re.sub(r"^\s*[-+−]?[\d.,]+([eE][-+]?\d+)?", "", item).strip()


def _sharing_a_unit(items: list[str]) -> list[str]:
    """Give bare numbers the unit of the others: "20:80C:10" is all in °C."""
    units = {_unit_in(item) for item in items} - {""}
    if len(units) > 1 and not all(map(_unit_in, items)):
        raise InputError(f"with both {' and '.join(sorted(units))} in use, give every number its unit")
    shared = units.pop() if units else ""
    return [item if _unit_in(item) else item + shared for item in items]
