"""A table of properties over a grid of states."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.properties import Property
from brinedb.errors import InputError
from brinedb.query.request import BASES, flatten, is_in_brine
from brinedb.query.result import Result

MAX_ROWS = 5_000_000


def property_grid(
    properties: Sequence[Property],
    axes: Mapping[str, Any],
    evaluate: Callable[[str, dict[str, Any]], Result],
) -> pd.DataFrame:
    """`attrs` holds each column's unit, the notes and the data version."""
    if not properties:
        raise InputError("Name at least one property.")
    given = {name: values for name, values in axes.items() if values is not None}
    selectors = {name: given.pop(name) for entry in properties for name in entry.selectors if name in given}
    state, columns, units = _cross(given)
    notes: list[str] = []
    warnings: list[str] = []
    for entry in dict.fromkeys(properties):
        # One grid serves all the properties, so each leaves out the variable that it determines.
        own = {name: values for name, values in state.items() if name != entry.determines}
        own |= {name: value for name, value in selectors.items() if name in entry.selectors}
        if entry.determines == "composition" and not is_in_brine(entry, own):
            own = {name: values for name, values in own.items() if name not in (*BASES, "molarity_T")}
        result = evaluate(entry.name, own)
        if "p" not in state and entry.takes_pressure and entry.determines != "T":
            columns["pressure"] = result.p
        columns[entry.name] = result.value
        for part in ("uncertainty", "status", "model", "citation"):
            columns[f"{entry.name}_{part}"] = getattr(result, part)
        if (
            entry.is_of_a_solid
            and (entry.name == "first_solid_point" or "+" in result.system)
            and entry.name != "freezing_point"
        ):
            columns[f"{entry.name}_solid"] = result.solid
        units |= {entry.name: entry.unit, f"{entry.name}_uncertainty": entry.unit}
        notes += result.notes
        warnings += result.warnings
    if not set(BASES) & state.keys() and np.any(result.molality > 0) and entry.determines != "composition":
        # An analysis has no axis of composition, and the table must still say what it is of.
        columns = {"system": result.system, "molality": result.molality} | columns
        units["molality"] = BASIS_UNITS["molality"]
    rows = max(np.size(values) for values in columns.values())
    frame = pd.DataFrame(columns, index=pd.RangeIndex(rows))
    frame = frame[sorted(frame.columns, key=lambda name: {"temperature": 0, "pressure": 1}.get(name, 2))]
    frame.attrs = {
        "units": {name: unit for name, unit in units.items() if name in frame},
        "notes": list(dict.fromkeys(notes)),
        "warnings": list(dict.fromkeys(warnings)),
        "data_version": result.data_version,
    }
    return frame


def _cross(axes: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any], dict[str, str]]:
    """Every combination of the axes' values: as arguments, as columns, and the columns' units."""
    lines = {
        (name, solute): flatten({name: values})[0][name]
        for name, given in axes.items()
        for solute, values in (given.items() if isinstance(given, Mapping) else [(None, given)])
    }
    rows = math.prod(len(line) for line in lines.values())
    if not 0 < rows <= MAX_ROWS:
        raise InputError(f"The grid has {rows:,} states; a table holds 1 to {MAX_ROWS:,}.")
    state: dict[str, Any] = {}
    columns, units = {}, {"temperature": "K", "pressure": "Pa", "molarity_T": "K"}
    for (name, solute), mesh in zip(lines, np.meshgrid(*lines.values(), indexing="ij"), strict=True):
        column = {"T": "temperature", "p": "pressure"}.get(
            name, name if solute is None else f"{name}_{solute}"
        )
        columns[column] = mesh.ravel()
        state[name] = columns[column] if solute is None else state.get(name, {}) | {solute: columns[column]}
        if name in BASES:
            units[column] = BASIS_UNITS[name]
    return state, columns, units
