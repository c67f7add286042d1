"""What a column can be, and the units that go with each role."""

import re
from dataclasses import dataclass

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.units import AMOUNT, amount_unit, convertible, fitting_unit, is_unit, states_basis

VALUE_UNITS = {name: entry.unit for name, entry in PROPERTIES.items() if not entry.auxiliary}
ROLE_UNITS: dict[str, str] = {
    "T": "K",
    "p": "Pa",
    **{str(k): v for k, v in BASIS_UNITS.items()},
    **VALUE_UNITS,
}


@dataclass(frozen=True)
class Heading:
    """What a header says of its column."""

    # "T", "p", a basis, AMOUNT, a property, "value" (of a property named elsewhere), "uncertainty",
    # "system", "sample", "property", "unit" or "ignore"; None if the header is not understood.
    role: str | None = None
    unit: str | None = None  # may be one that brinedb doesn't know, or that doesn't fit
    decades: int = 0  # 3 in "10^3 η / Pa s"
    salts: tuple[str, ...] = ()
    # "exact": by name; "loose": by a name among unknown words; "hint": by its unit alone.
    match: str = "exact"
    # The state that a wide table's header fixes, each with its number. A bare number has no role.
    fixed: tuple[tuple["Heading", str], ...] = ()
    # Of an uncertainty: the role that it belongs to, and its factor to 95 %.
    of: str | None = None
    coverage: int = 1

    @property
    def variable(self) -> str | None:
        """The state variable that the column gives: "T", "p" or "composition"."""
        if self.role == AMOUNT or self.role in BASIS_UNITS:
            return "composition"
        return self.role if self.role in ("T", "p") else None

    @property
    def holds_values(self) -> bool:
        return self.role == "value" or self.role in VALUE_UNITS


def with_unit(role: str, text: str) -> tuple[str, str] | None:
    """The role and unit, if the unit fits. A unit can name the basis: "w / (g/100 g water)"."""
    if role in (AMOUNT, "solubility") or role in BASIS_UNITS:
        basis, unit = amount_unit(text) or (None, "")
        if basis is None:
            return None
        if role == "solubility":
            return role, text
        named = role != AMOUNT and convertible(unit, ROLE_UNITS[role])
        if named and not states_basis(text):
            return role, unit
        # "Molality (mol/L)" contradicts itself.
        return (basis, unit) if named or role in (AMOUNT, "salinity") else None
    if role in ROLE_UNITS:
        return (role, fit) if (fit := fitting_unit(text, ROLE_UNITS[role])) else None
    return (role, text) if role in ("value", "uncertainty") and any_unit(text) else None


def state_of_unit(text: str) -> tuple[str, str] | None:
    """The state variable that a unit alone points to."""
    found = with_unit("T", text) or with_unit("p", text) or with_unit(AMOUNT, text)
    is_density = found and found[0] == "mass_concentration" and not re.fullmatch(r"m?g.?[lL].*|%.*", text)
    return None if is_density or (found and found[0] == AMOUNT and found[1] != "%") else found


def any_unit(text: str) -> bool:
    return bool(text) and (is_unit(text) or amount_unit(text) is not None)
