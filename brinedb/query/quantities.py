"""Arguments that carry their unit, as pint's quantities do. pint itself is never imported."""

from typing import Any

import numpy as np

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.units import parse_unit
from brinedb.errors import InputError

_UNITS = {"T": "K", "p": "Pa", "molarity_T": "K", "molarity at": "K"}
_BASE_UNITS = ("kilogram", "meter", "second", "kelvin", "mole", "ampere")


def without_unit(name: str, given: Any) -> Any:
    """The argument in the unit that brinedb takes it in. `name` may go on, as in "molality of NaCl"."""
    if isinstance(given, float | int):
        return given
    if isinstance(given, list | tuple):
        is_plain = set(map(type, given)) <= {float, int, np.float64}
        return given if is_plain else [without_unit(name, each) for each in given]
    kind = type(given)
    if hasattr(kind, "m_as"):
        return _magnitude(name, given)
    if hasattr(kind, "coords") and hasattr(type(given.data), "m_as"):  # a DataArray
        return given.copy(data=_magnitude(name, given.data))
    if hasattr(kind, "hasnans") and hasattr(given.dtype, "units"):  # a Series of pint-pandas
        return kind(_magnitude(name, given.array.quantity), index=given.index)
    if hasattr(kind, "magnitude") or (isinstance(given, np.ndarray) and hasattr(given, "unit")):
        raise InputError(f"{name} carries a unit that isn't pint's. Pass its magnitude in SI.")
    return given


def _magnitude(name: str, quantity: Any) -> Any:
    first = name.split()[0]
    units: dict[Any, str] = {key: entry.unit for key, entry in PROPERTIES.items()} | dict(BASIS_UNITS.items())
    text = _UNITS.get(name) or units.get(first, "1")
    unit = parse_unit(text)
    # By dimension, since pint spells units otherwise.
    target = "*".join(f"{base}**{n}" for base, n in zip(_BASE_UNITS, unit.dimension, strict=False) if n)
    try:
        if "delta_" in str(quantity.units) and text == "K":
            raise TypeError
        return quantity.m_as(target or "dimensionless") / unit.factor
    except TypeError:
        wanted = "a fraction" if text == "1" else text
        raise InputError(f"{name} is in {quantity.units}, which can't be converted to {wanted}.") from None
