"""Choosing among what the database holds, by the names and conditions that a user gives."""

import math
from typing import TYPE_CHECKING, Any

from brinedb.chemistry.properties import PUBLIC_PROPERTIES, find_property
from brinedb.errors import InputError
from brinedb.store import listings
from brinedb.store.read import read_reference
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

# Below these, a number was surely meant in another unit.
_LOWEST_TEMPERATURE = 150.0
_LOWEST_PRESSURE = 100.0


def filters(
    session: Session, system: str | None, property: str | None = None, source: str | None = None
) -> dict[str, str]:
    """Those that are given, by the keys under which they are stored."""
    keys = {}
    if system is not None:
        keys["system"] = session.catalogue.system(system).key
    if property is not None:
        keys["property"] = find_property(property).name
    if source is not None:
        keys["source"] = read_reference(session.store, source).key
    return keys


def survey(
    session: Session, system: str | None, property: str | None, T: float | None, p: float | None
) -> "pd.DataFrame":
    T, p = _number("T", T, "K"), _number("p", p, "Pa")
    if T is not None and T < _LOWEST_TEMPERATURE:
        raise InputError(f"T is in K, and {T:g} K is too cold for a brine. {T:g} °C is {T + 273.15:g} K.")
    if p is not None and p < _LOWEST_PRESSURE:
        raise InputError(f"p is in Pa, and {p:g} Pa is too low for a brine. {p:g} MPa is {p:g}e6 Pa.")
    name = None if property is None else _surveyed_property(session, property)
    return listings.survey(session.store, filters(session, system), name, T, p)


def _surveyed_property(session: Session, name: str) -> str:
    """Literature tables also name properties that brinedb doesn't evaluate."""
    plain = "_".join(name.lower().replace("-", " ").split())
    return plain if plain in listings.surveyed_properties(session.store) else find_property(name).name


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


def models(session: Session, system: str | None, property: str | None) -> "pd.DataFrame":
    chosen, answering = filters(session, system, property), []
    if system is not None:
        catalogue = session.catalogue
        of = catalogue.system(system)
        if property is not None:
            answering = catalogue.models(chosen["property"], of)
        else:
            answering = [model for name in PUBLIC_PROPERTIES for model in catalogue.own(name, of)]
    return listings.models(session.store, chosen, answering)
