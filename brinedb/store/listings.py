"""The flat views as DataFrames, with the same types and order on every database."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, get_args

from brinedb.chemistry.constants import ATMOSPHERE
from brinedb.chemistry.records import Tier
from brinedb.models.base import Model
from brinedb.store.connection import Store
from brinedb.store.fields import unpack

if TYPE_CHECKING:
    import pandas as pd

# Papers print ambient pressure as either.
_AMBIENT = (1e5, ATMOSPHERE)
# Converting units moves a bound in its last digits.
_SLACK = 1e-12
# A column of NULLs has no type of its own.
_REAL = {"temperature", "pressure", "molality", "salinity", "value", "uncertainty"}
_REAL_ENDINGS = ("_min", "_max", "_percent", "_absolute")
_WHOLE = {"year", "points", "datasets", "correlations", "source_row", "point_id"}


def _select(store: Store, view: str, conditions: list[str], params: Mapping[str, Any]) -> "pd.DataFrame":
    where = f"WHERE {' AND '.join(conditions)}" if conditions else ""
    return _typed(store.frame(f"SELECT * FROM {view} {where}", **params))


def _typed(frame: "pd.DataFrame") -> "pd.DataFrame":
    types: dict[Any, Any] = {
        name: float for name in frame if name in _REAL or str(name).endswith(_REAL_ENDINGS)
    }
    return frame.astype(types | {name: "Int64" for name in frame if name in _WHOLE})


def _equal(filters: Mapping[str, str]) -> list[str]:
    return [f"{column} = :{column}" for column in filters]


def surveyed_properties(store: Store) -> set[str]:
    rows = store.rows("SELECT DISTINCT properties FROM survey_entries")
    return {name for row in rows for name in unpack(row["properties"])}


def survey(
    store: Store, filters: Mapping[str, str], property: str | None, T: float | None, p: float | None
) -> "pd.DataFrame":
    conditions, params = _equal(filters), dict[str, Any](filters)
    for name, value in (("temperature", T), ("pressure", p)):
        if value is not None:
            ambient = name == "pressure" and _AMBIENT[0] <= value <= _AMBIENT[1]
            low, high = _AMBIENT if ambient else (value, value)
            conditions += [f"{name}_min <= :{name}_high", f"{name}_max >= :{name}_low"]
            params |= {f"{name}_low": low * (1 - _SLACK), f"{name}_high": high * (1 + _SLACK)}
    frame = _select(store, "flat_survey", conditions, params)
    if property is not None:
        frame = frame.loc[[property in unpack(cell) for cell in frame["properties"].fillna("")]]
    order = ["system", "year", "author", "source", "dataset", "reference", "temperature_min", "properties"]
    return frame.sort_values(order, ignore_index=True)


def points(store: Store, filters: Mapping[str, str], *, illegible: bool) -> "pd.DataFrame":
    legible = [] if illegible else ["(flag IS NULL OR flag <> 'illegible')"]
    frame = _select(store, "flat_points", _equal(filters) + legible, filters)
    return frame.sort_values(["source", "point_id"], ignore_index=True).drop(columns="point_id")


def models(store: Store, filters: Mapping[str, str], answering: Sequence[Model] = ()) -> "pd.DataFrame":
    """`answering` are models to list besides, stored or not, in their order of preference."""
    import pandas as pd

    frame = _select(store, "flat_correlations", _equal(filters), filters)
    listed = set(zip(frame["model"], frame["property"], strict=True))
    if rows := [_model_row(model) for model in answering if (model.key, model.property.name) not in listed]:
        more = _typed(pd.DataFrame(rows, columns=frame.columns))
        more["doi"] = more["source"].map(
            {row["key"]: row["doi"] for row in store.rows("SELECT key, doi FROM sources")}
        )
        frame = pd.concat([frame, more], ignore_index=True) if len(frame) else more
    order = {model.key: number for number, model in enumerate(answering)} if "property" in filters else {}
    frame["rank"] = frame["model"].map(order) if order else frame["tier"].map(get_args(Tier).index)
    return frame.sort_values(["system", "property", "rank", "model"], ignore_index=True).drop(columns="rank")


def _model_row(model: Model) -> dict[str, Any]:
    correlation, limits = model.correlation, model.range
    row = {name: getattr(correlation, name) for name in ("form", "tier", "note", "read_from")}
    row |= {"model": model.key, "system": model.system.key, "property": model.property.name}
    row |= {
        "source": model.source,
        "citation": model.citation,
        "unit": model.property.unit,
        "basis": limits.basis,
    }
    for name in ("temperature", "pressure", "composition"):
        row[f"{name}_min"], row[f"{name}_max"] = getattr(limits, name) or (None, None)
    if correlation.accuracy:
        row |= {
            f"accuracy_{name}": getattr(correlation.accuracy, name)
            for name in ("percent", "absolute", "note")
        }
    return row


def sources(store: Store, filters: Mapping[str, str]) -> "pd.DataFrame":
    where = " AND ".join(_equal(filters))
    holders = f"SELECT source FROM datasets WHERE {where} UNION SELECT source FROM correlations WHERE {where}"
    frame = _select(store, "flat_sources", [f"source IN ({holders})"] if filters else [], filters)
    return frame.sort_values("source", ignore_index=True)
