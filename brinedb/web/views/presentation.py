"""The units and names in which people read quantities and sources."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from brinedb.chemistry.composition import Basis
from brinedb.chemistry.properties import Property
from brinedb.plots.charts import Chart
from brinedb.store.connection import Row, Store
from brinedb.store.labels import read_labels

TEMPERATURE_UNITS = ("degC", "K", "degF")
PRESSURE_UNITS = ("MPa", "bar", "kPa", "Pa", "atm", "psi")


class Scale(NamedTuple):
    """A way of stating a composition."""

    basis: Basis
    unit: str
    label: str


SCALES = {
    "molality": Scale("molality", "mol/kg", "mol/kg water"),
    "mass_percent": Scale("mass_fraction", "%", "% by mass"),
    "mass_fraction": Scale("mass_fraction", "1", "mass fraction"),
    "salinity": Scale("salinity", "g/kg", "g/kg solution"),
    "molarity": Scale("molarity", "mol/L", "mol/L at 20 °C"),
    "mole_fraction": Scale("mole_fraction", "1", "mole fraction"),
}


@dataclass(frozen=True)
class Figure:
    chart: Chart
    caption: str


def value_units(property: Property) -> tuple[str, ...]:
    return property.shown_in or (property.unit,)


def unit_text(unit: str | None) -> str:
    """As it is typeset: kg/m³, mPa·s, °C. A pure number has none."""
    if unit is None or unit == "1":
        return ""
    unit = re.sub(r"\b(?:deg)?([CF])\b", r"°\1", unit.replace("1/kK", "10⁻³/K"))
    return re.sub(r"(?<=[a-z])3\b", "³", unit).replace(" ", "·")


def axis_label(name: str, unit: str) -> str:
    text = unit_text(unit)
    return f"{name} / ({text})" if "/" in text else f"{name} / {text}" if text else name


def source_names(store: Store, keys: Iterable[str | None]) -> dict[str, str]:
    """A different short name for each of these keys that is a stored source's."""
    wanted = set(keys)
    names = {key: label for key, label in read_labels(store).items() if key in wanted} if wanted else {}
    # Copies of one paper share its label.
    shared = Counter(names.values())
    return {key: f"{name} ({key})" if shared[name] > 1 else name for key, name in names.items()}


def with_names(store: Store, rows: list[Row]) -> list[Row]:
    """Adds the sources' short names, which are None for one that has been removed."""
    names = source_names(store, (row.get(side) for row in rows for side in ("source", "other")))
    return [
        row | {"source_name": names.get(row["source"]), "other_name": names.get(row.get("other", ""))}
        for row in rows
    ]
