"""brinedb's own `points` and `export` tables, which are in SI and hold a value a row."""

import re
from typing import cast, get_args

from brinedb.chemistry.properties import find_property
from brinedb.chemistry.records import Amount, Dataset, DatasetKind, Point, PointFlag
from brinedb.chemistry.validation import SOLUBILITIES
from brinedb.errors import InputError
from brinedb.formats.grids import Grid
from brinedb.formats.numbers import Mark, is_placeholder, parse_number
from brinedb.formats.tables.points import Harvest, LeftOut
from brinedb.formats.tables.vocabulary import read_system

_COLUMNS = {"system", "property", "temperature", "pressure", "molality", "composition", "value", "unit"}


def header_position(grid: Grid) -> int | None:
    """Which of its rows holds the header, if the grid is such a table."""
    return next(
        (n for n, row in enumerate(grid.rows[:20]) if {c.lower() for c in row.cells} >= _COLUMNS), None
    )


def read_exported(grid: Grid, start: int, mark: Mark, harvest: Harvest, wanted: str | None) -> None:
    header = [cell.lower() for cell in grid.rows[start].cells]
    for line, cells in grid.rows[start + 1 :]:
        row = {name: cell.removeprefix("'") for name, cell in zip(header, cells, strict=False) if cell}
        try:
            kind, point = _point(row, line, mark, harvest)
            if wanted not in (None, kind.property):
                raise LeftOut(f"another property than {wanted}")
            harvest.points[kind].append(point)
        except (LeftOut, InputError) as reason:
            harvest.left_out[str(reason).rstrip(".")].append(line)


def _point(row: dict[str, str], line: int, mark: Mark, harvest: Harvest) -> tuple[Dataset, Point]:
    def number(name: str, *, needed: bool = False) -> str | None:
        if is_placeholder(cell := row.get(name, "")):
            if needed:
                raise LeftOut(f'column "{name}" is empty')
            return None
        found = parse_number(cell, mark) or parse_number(cell)
        if found is None or found.unit:
            raise LeftOut(f'"{cell[:30]}" in column "{name}" is not a number')
        return found.text

    value = number("value", needed=True)
    entry = find_property(row.get("property", ""))
    salts = read_system(row.get("system", ""), harvest.solutes)
    if len(salts) == 1 and entry.name != "solubility":
        amounts = {salts[0]: number("molality", needed=True) or ""}
    else:
        amounts = dict(re.findall(r"([^=;\s]+)=([-+.\de]+)", row.get("composition", "")))
    if amounts.keys() != set(salts):
        raise LeftOut('column "composition" does not list the solutes of the system')
    if entry.name in SOLUBILITIES and len(amounts) > 1:
        # The solute that the value is of goes last. Older exports give the total, and may name the solid.
        same = (key for key, amount in amounts.items() if amount == f"{float(value or 0):.10g}")
        named = (row.get("selected"), next(same, None), row.get("sample"), salts[-1])
        own = next(key for key in named if key in amounts)
        value = amounts[own] = amounts.pop(own)
    kind = Dataset(
        key="-".join(filter(None, (row.get("source"), row.get("dataset")))),
        system=harvest.system_key(salts),
        property=entry.name,
        unit=row.get("unit", entry.unit),
        amounts=tuple(Amount(component=salt, basis="molality") for salt in amounts),
        selected=row.get("selected"),
        kind=cast(DatasetKind, row["kind"] if row.get("kind") in get_args(DatasetKind) else "measured"),
    )
    return kind, Point(
        row=line,
        temperature=number("temperature", needed=entry.determines != "T"),
        pressure=number("pressure"),
        amounts=tuple(amounts.values()),
        value=value,
        uncertainty=number("uncertainty"),
        sample=row.get("sample"),
        flag=cast(PointFlag, row["flag"]) if row.get("flag") in get_args(PointFlag) else None,
        note=row.get("note"),
    )
