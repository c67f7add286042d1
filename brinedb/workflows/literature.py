"""What the database holds, as DataFrames."""

import math
from typing import TYPE_CHECKING, Any

from brinedb.chemistry.properties import find_property
from brinedb.errors import InputError
from brinedb.store import listings
from brinedb.store.catalogue import read_data_version
from brinedb.store.read import read_reference
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

# Below these, a number was surely meant in another unit.
_LOWEST_TEMPERATURE = 150.0
_LOWEST_PRESSURE = 100.0


class Literature(Session):
    def survey(
        self,
        system: str | None = None,
        property: str | None = None,
        T: float | None = None,
        p: float | None = None,
    ) -> "pd.DataFrame":
        """Who measured what: the works that stored papers list, and every stored dataset.

        `T` (K) and `p` (Pa) keep the works whose range holds them; 1 atm and 0.1 MPa count as the same.
        """
        T, p = _number("T", T, "K"), _number("p", p, "Pa")
        if T is not None and T < _LOWEST_TEMPERATURE:
            raise InputError(f"T is in K, and {T:g} K is too cold for a brine. {T:g} °C is {T + 273.15:g} K.")
        if p is not None and p < _LOWEST_PRESSURE:
            raise InputError(f"p is in Pa, and {p:g} Pa is too low for a brine. {p:g} MPa is {p:g}e6 Pa.")
        name = None if property is None else self._surveyed_property(property)
        return listings.survey(self.store, self._filters(system), name, T, p)

    def points(
        self,
        system: str | None = None,
        property: str | None = None,
        source: str | None = None,
        *,
        illegible: bool = False,
    ) -> "pd.DataFrame":
        """Stored values in SI, with their flags and printed text. `illegible` adds those with no value."""
        return listings.points(self.store, self._filters(system, property, source), illegible=illegible)

    def models(self, system: str | None = None, property: str | None = None) -> "pd.DataFrame":
        """The stored correlations, with their published ranges in K, Pa and their own basis."""
        return listings.models(self.store, self._filters(system, property))

    def sources(self, system: str | None = None, property: str | None = None) -> "pd.DataFrame":
        """The stored sources, or those with points or a correlation for a system or a property."""
        return listings.sources(self.store, self._filters(system, property))

    def data_version(self) -> str:
        """A hash of the stored sources' content. Two databases with the same sources have the same one."""
        return read_data_version(self.store)

    def _filters(
        self, system: str | None, property: str | None = None, source: str | None = None
    ) -> dict[str, str]:
        filters = {}
        if system is not None:
            filters["system"] = self.catalogue.system(system).key
        if property is not None:
            filters["property"] = find_property(property).name
        if source is not None:
            filters["source"] = read_reference(self.store, source).key
        return filters

    def _surveyed_property(self, name: str) -> str:
        """Literature tables also name properties that brinedb doesn't evaluate."""
        plain = "_".join(name.lower().replace("-", " ").split())
        return plain if plain in listings.surveyed_properties(self.store) else find_property(name).name


def _number(name: str, value: Any, unit: str) -> float | None:
    if value is None:
        return None
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be one number, in {unit}, not {value!r}.")
    return number
