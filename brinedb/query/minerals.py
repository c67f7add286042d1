"""The table of all of a brine's minerals."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from brinedb.errors import InputError, OutOfRange
from brinedb.query.calculator import Calculator
from brinedb.query.result import Result

# A salt is listed this far, in K, outside the temperatures at which anything is known of it.
_REACH = 30.0


def mineral_table(calculator: Calculator, evaluate: Callable[[str], Result]) -> pd.DataFrame:
    """A row for each state and mineral that has an index, with each state's most saturated mineral first."""
    saturation = calculator.phases.solids.saturation
    if not saturation or not saturation.solids:
        raise InputError(f"No solid of {calculator.subject.system.key} is known.")
    parts, results = [], []
    known = getattr(calculator.selection.model(0), "minerals", saturation.solids)
    for solid in (solid for name, solid in saturation.solids.items() if name in known):
        result, (coldest, hottest) = evaluate(solid.name), solid.range
        value, T = np.ravel(result.value), np.ravel(result.T)
        listed = np.isfinite(value) & (
            solid.mineral.kind == "scale" or np.abs(np.clip(T, coldest, hottest) - T) <= _REACH
        )
        columns = {
            "state": _labels(result.value).to_numpy(),
            "temperature": T,
            "pressure": np.ravel(result.p),
            "mineral": solid.name,
            "formula": solid.mineral.formula,
            "kind": solid.mineral.kind,
            "saturation_index": value,
            "uncertainty": np.ravel(result.uncertainty),
            "status": np.ravel(result.status),
        }
        parts.append(pd.DataFrame(columns)[listed])
        results.append(result)
    table = (
        pd.concat(parts)
        .rename_axis("position")
        .sort_values(["position", "saturation_index"], ascending=[True, False])
    )
    first, answered = results[0], [result for result, part in zip(results, parts, strict=True) if len(part)]
    warnings = [warning for result in answered for warning in result.warnings if not result.refusal]
    if np.ndim(first.value) == 0:
        if not answered:
            raise OutOfRange(str(first.refusal or "No mineral is known at this temperature."), first.refusal)
        table = table.drop(columns=["state", "temperature", "pressure"])
    elif left_out := np.size(first.value) - table.index.nunique():
        warnings.append(f"{left_out} of {np.size(first.value)} states have no index. `evaluate` says why.")
    table = table.reset_index(drop=True)
    table.attrs = {"warnings": list(dict.fromkeys(warnings)), "data_version": first.data_version}
    return table


def _labels(value: object) -> pd.Index:
    """Each state's label in a Series, such as a sample's name, or else its flat position."""
    return (
        value.index.to_flat_index()
        if isinstance(value, pd.Series)
        else pd.RangeIndex(np.size(np.asarray(value)))
    )
