"""A SQL function for each property, such as brine_density(system, T, p, molality)."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from brinedb.api.database import Database
from brinedb.chemistry.properties import PROPERTIES, Property, find_property
from brinedb.errors import InputError
from brinedb.web.forms import named_amounts, quantity

FUNCTIONS = {f"brine_{entry.name}": entry for entry in PROPERTIES.values() if not entry.auxiliary}
_UNITS = {"T": "K", "p": "Pa", "molality": "mol/kg"}


def _argument_lists(property: Property) -> Iterator[list[str]]:
    """T, p and molality, less the one that the property determines; and all three after a selector."""
    determined = "molality" if property.determines == "composition" else property.determines
    if property.selector in (None, "solute"):
        yield [name for name in _UNITS if name != determined]
    if property.selectors:
        yield [property.selectors[0], *_UNITS]


def signatures() -> list[tuple[str, Property]]:
    return [
        (f"{name}(system, {', '.join(arguments)})", property)
        for name, property in FUNCTIONS.items()
        for arguments in _argument_lists(property)
    ]


def bound_to(database: Database) -> Iterator[tuple[str, int, Callable[..., Any]]]:
    """Each function's name, its number of arguments, and its code."""
    yield "brine_quantity", 2, _in_unit
    yield "brine_system", 1, lambda name: database.catalogue.system(str(name)).key if name else name
    yield "brine_property", 1, lambda name: find_property(name).name if name else name
    for name, property in FUNCTIONS.items():
        for arguments in _argument_lists(property):
            yield name, 1 + len(arguments), partial(_evaluate, database, property, arguments)


def _in_unit(text: Any, unit: Any) -> float | None:
    """Unlike CAST, which reads "25C" as 25 and a mistake as 0."""
    return None if text in (None, "") else quantity(str(text), str(unit), str(unit))


def _evaluate(
    database: Database, property: Property, names: list[str], system: Any, *values: Any
) -> float | None:
    """None for a refused or incomplete state. Without a pressure, the default one applies."""
    given = {name: value for name, value in zip(names, values, strict=True) if value not in (None, "")}
    state = {name: _argument(name, value) if name in _UNITS else str(value) for name, value in given.items()}
    if system is None or any(name not in state for name in names if name not in ("p", "molality")):
        return None
    if not isinstance(state.get("molality"), dict):
        solutes = len(database.catalogue.system(str(system)).solutes)
        # A total doesn't say what a mixture holds.
        if solutes > 1 or (solutes and "molality" in names and "molality" not in state):
            return None
    value = getattr(database, property.name)(str(system), errors="nan", **state)
    return float(value) if math.isfinite(value) else None


def _argument(name: str, value: Any) -> float | dict[str, float]:
    if isinstance(value, int | float):
        return float(value)
    text = str(value)
    with InputError.located(name):
        unit = _UNITS[name]
        if name == "molality" and "=" in text:
            return {solute: quantity(each, unit, unit) for solute, each in named_amounts(text, "").items()}
        return quantity(text, unit, unit)
