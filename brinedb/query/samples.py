"""A set of analyses in a call: the state that its columns give, and an element for each sample."""

from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from brinedb.chemistry.brine import Analyses
from brinedb.chemistry.gases import gases_in
from brinedb.chemistry.properties import Property
from brinedb.chemistry.remarks import Positions
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.query.quantities import without_unit

_WORDS = {"T": "temperature", "p": "pressure"}
_MOST_SOLUTES_MEASURED = 2


def with_columns(
    property: Property, analyses: Analyses, given: Mapping[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """The caller's state, filled in from the table's columns, and a note on each such column."""
    state = {name: _one_a_sample(name, without_unit(name, value), analyses) for name, value in given.items()}
    notes = []
    wanted = {"T": property.determines != "T", "p": property.takes_pressure}
    for name, column in analyses.conditions.items():
        if not wanted.get(name):
            continue
        # A caller who gives the temperature isn't stopped by a pressure that can't be read.
        if name in given or (column.doubt and ("T" in given or not wanted["T"])):
            notes.append(f"Not used as the {_WORDS[name]}: {column.label}.")
        elif column.doubt:
            raise InputError(column.doubt)
        else:
            state[name] = column.values
            blank = name == "p" and np.isnan(column.values).any()
            notes.append(
                f"The {_WORDS[name]} is the file's "
                f"{column.label!r}{', or ambient where blank' * bool(blank)}."
            )
    return state, notes


def own_systems(state: State) -> list[tuple[System, Positions]]:
    """The samples' states by the system that answers for them, so that an absent solute changes nothing.

    Evidence and published equations belong to one salt or two, and gases have their own models. Beyond that,
    one model serves every mixture, and one array is far quicker than a system for each set of ions.
    """
    solutes = state.system.solutes
    if len(solutes) < 2:
        return [(state.system, np.arange(len(state)))]
    amounts = np.array([state.molalities[solute.key] for solute in solutes])
    present, is_gas = amounts != 0, np.isin([s.key for s in solutes], [g.key for g in gases_in(state.system)])
    is_simple, has_gas = present.sum(axis=0) <= _MOST_SOLUTES_MEASURED, present[is_gas].any(axis=0)
    groups = [(np.ones_like(is_gas), ~is_simple & has_gas), (~is_gas, ~is_simple & ~has_gas)]
    groups += [(held, (held == present.T).all(axis=1)) for held in np.unique(present.T[is_simple], axis=0)]
    return [(System.of(compress(solutes, held)), np.flatnonzero(mine)) for held, mine in groups if mine.any()]


def _one_a_sample(name: str, value: Any, analyses: Analyses) -> Any:
    """A Series is matched to a DataFrame's samples by its labels, as pandas would."""
    if hasattr(value, "reindex") and hasattr(value, "hasnans"):
        index = _index(analyses)
        if not value.index.equals(index):
            is_reordered = (
                value.index.is_unique and len(value) == len(index) and index.isin(value.index).all()
            )
            if is_reordered:
                value = value.reindex(index)
            elif hasattr(analyses.bookkeeping.index, "equals"):
                raise InputError(
                    f"The Series {name} and the analyses have different indexes. Align them first."
                )
        value = value.to_numpy(na_value=np.nan) if value.hasnans else value.to_numpy()
    length: tuple[int, ...] = getattr(
        value, "shape", (len(value),) if isinstance(value, list | tuple) else ()
    )
    if len(length) == 1 and len(analyses) > 1 and length[0] not in (1, len(analyses)):
        raise InputError(
            f"{name} has {length[0]:,} values for {len(analyses):,} samples. Give one, or one a sample."
        )
    return value


def _index(analyses: Analyses) -> Any:
    import pandas as pd

    index = analyses.bookkeeping.index
    return (
        pd.RangeIndex(len(analyses))
        if index is None
        else index
        if hasattr(index, "equals")
        else pd.Index(index)
    )


def as_series(analyses: Analyses, values: NDArray[Any]) -> Any:
    import pandas as pd

    return pd.Series(values, index=_index(analyses))
