"""What a column can be, with the units and the numbers that go with each role."""

import re
from dataclasses import dataclass, field

import numpy as np

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.constants import ATMOSPHERE, Array
from brinedb.chemistry.properties import PROPERTIES, PUBLIC_PROPERTIES
from brinedb.chemistry.units import (
    AMOUNT,
    amount_unit,
    convert,
    convertible,
    fitting_unit,
    is_unit,
    states_basis,
)
from brinedb.chemistry.validation import SOLUBILITIES
from brinedb.formats.numbers import Number

VALUE_UNITS = {name: entry.unit for name, entry in PUBLIC_PROPERTIES.items() if entry.headings}
NEAR_AMBIENT = 2e5  # Pa
_BASES_AS_UNITS = {"molality": "mol/kg", "mole fraction": "mol/mol", "mass fraction": "w/w"}
ROLE_UNITS: dict[str, str] = {
    "T": "K",
    "p": "Pa",
    **{str(k): v for k, v in BASIS_UNITS.items()},
    **VALUE_UNITS,
}
# The units in use for each role, each with the numbers that a brine can have in it.
# The first entry of a role spans all that is physically possible.
_USUAL: dict[str, dict[str, tuple[float, float]]] = {
    "T": {"K": (200, 1100), "degC": (-75, 500), "degF": (-100, 900)},
    "p": {
        "Pa": (500, 1e9),
        "bar": (0.5, 1e4),
        "MPa": (0.05, 1e3),
        "kPa": (50, 1e6),
        "psi": (7, 1e5),
    },
    "molality": {"mol/kg": (0, 60), "mmol/kg": (60, 6e4)},
    "amount_content": {"mol/kg": (0, 25)},
    "molarity": {"mol/L": (0, 25), "mmol/L": (25, 2.5e4)},
    "mass_fraction": {"1": (0, 1), "%": (0, 100)},
    "mole_fraction": {"1": (0, 1), "%": (0, 100)},
    "mass_ratio": {"1": (0, 10), "%": (0, 1000)},
    "mole_ratio": {"1": (0, 2)},
    "salinity": {"g/kg": (0, 800), "psu": (0, 50), "%": (0, 80), "ppm": (100, 8e5)},
    "mass_concentration": {"g/L": (0, 2000), "mg/L": (0, 2e6)},
    **{name: dict(entry.usual) for name, entry in PROPERTIES.items() if entry.usual},
}


@dataclass(frozen=True)
class Heading:
    """What a header says of its column."""

    # "T", "p", a basis, AMOUNT, a property, "value" (of a property named elsewhere), "uncertainty",
    # "system", "solvent", "sample", "property", "unit" or "ignore"; None if the header is not understood.
    role: str | None = None
    unit: str | None = None  # may be one that brinedb doesn't know, or that doesn't fit
    decades: int = 0  # 3 in "10^3 η / Pa s"
    salts: tuple[str, ...] = ()
    # "exact": by name; "loose": by a name among unknown words; "hint": by its unit alone;
    # "derived": it is a function of the role's quantity, such as √m.
    match: str = "exact"
    # The word, mark or number in the header that is not understood.
    doubt: str | None = None
    # The other properties that the name can mean, where no unit tells them apart.
    rivals: tuple[str, ...] = ()
    basis: str | None = None  # of a solubility that is headed like an amount: "x CO2"
    is_partial: bool = False  # a gas's own pressure
    is_salt_free: bool = False  # a gas's fraction of the gas and the water alone
    # The state that a wide table's header fixes, each with its number. A bare number has no role.
    fixed: tuple[tuple["Heading", str], ...] = ()
    # Of an uncertainty: the role that it belongs to, and its factor to 95 %.
    of: str | None = None
    coverage: float = 1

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
    if role in SOLUBILITIES:
        text = _BASES_AS_UNITS.get(text.lower(), text)
    if role in (AMOUNT, *SOLUBILITIES) or role in BASIS_UNITS:
        basis, unit = amount_unit(text) or (None, "")
        if basis is None:
            return None
        if role in SOLUBILITIES:
            return role, text
        named = role != AMOUNT and convertible(unit, ROLE_UNITS[role])
        if named and not states_basis(text):
            return role, unit
        # "Molality (mol/L)" contradicts itself.
        return (basis, unit) if named or role in (AMOUNT, "salinity") else None
    if role in ROLE_UNITS:
        reciprocal = ["ohm m"] if role == "electrical_conductivity" else []
        return (role, fit) if (fit := fitting_unit(text, ROLE_UNITS[role], *reciprocal)) else None
    return (role, text) if role in ("value", "uncertainty") and any_unit(text) else None


def state_of_unit(text: str) -> tuple[str, str] | None:
    """The state variable that a unit alone points to."""
    found = with_unit("T", text) or with_unit("p", text) or with_unit(AMOUNT, text)
    is_density = found and found[0] == "mass_concentration" and not re.fullmatch(r"m?g.?[lL].*|%.*", text)
    return None if is_density or (found and found[0] == AMOUNT and found[1] != "%") else found


def properties_of_unit(text: str) -> list[str]:
    return [name for name in VALUE_UNITS if name not in SOLUBILITIES and with_unit(name, text)]


def any_unit(text: str) -> bool:
    return bool(text) and (is_unit(text) or amount_unit(text) is not None)


def _mostly(numbers: list[float], low: float, high: float) -> bool:
    """Half are enough, so that no typo can decide a unit."""
    return 2 * sum(low <= number <= high for number in numbers) >= len(numbers)


def is_plausible(role: str, unit: str | None, numbers: list[float]) -> bool:
    if unit is None:
        return bool(possible_units(role, numbers))
    if role not in _USUAL or role in SOLUBILITIES or not convertible(unit, ROLE_UNITS[role]):
        return True
    return _mostly([convert(n, unit, ROLE_UNITS[role]) for n in numbers], *_USUAL[role][ROLE_UNITS[role]])


def possible_units(role: str, numbers: list[float], *, pressurised: bool = True) -> list[str]:
    """The usual units in which these numbers are physically possible, the likeliest first."""
    units = [unit for unit, limits in _USUAL.get(role, {}).items() if _mostly(numbers, *limits)]
    if not numbers:
        return units[:1]
    if role == "T" and "K" in units and min(numbers) > 240:
        # So many °C or °F boil without pressure, and nobody sets a bath to 298.15 °C.
        if not pressurised or _mostly([round(number % 1, 3) for number in numbers], 0.15, 0.15):
            return ["K"]
    elif role == "p":
        for unit in ("Pa", "kPa", "bar", "MPa"):
            if abs(convert(min(numbers), unit, "Pa") / ATMOSPHERE - 1) < 5e-4:
                return [unit]
        return [unit for unit in units if unit != "Pa" or max(numbers) > 5e4]
    elif role in ("mass_fraction", "mole_fraction") and units:
        above_one = sum(number > 1 for number in numbers) / len(numbers)
        return ["1"] if above_one == 0 else ["%"] if above_one >= 0.25 else ["%", "1"]
    elif role == "apparent_molar_volume":
        return units[:1]
    return units


def usual_unit(role: str) -> str:
    return next(iter(_USUAL.get(role, ["UNIT"])))


def option(name: str, meaning: str) -> str:
    """The option as it is typed in a shell."""
    return "--column '" + f"{name}={meaning}".replace("'", "'\\''") + "'"


@dataclass(eq=False)
class Column:
    """A column of the file, or a state that a header, a title or an option fixes for every row."""

    label: str  # for messages
    name: str  # by which --column refers to it
    heading: Heading
    cells: list[str]
    given: bool = False  # by an option
    is_constant: bool = False
    header: str = ""
    # Once read: the numbers in the column's unit, NaN for none, and the cells that aren't bare digits.
    values: Array = field(default_factory=lambda: np.empty(0))
    written: dict[str, Number | None] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def role(self) -> str:
        return self.heading.role or ""

    @property
    def unit(self) -> str:
        return self.heading.unit or "1"

    def number(self, n: int) -> Number | None:
        """A cell as printed. It has a unit only if that is not the column's."""
        cell = self.cells[n]
        return self.written[cell] if cell in self.written else Number(cell)

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def settle(self, role: str, unit: str) -> str:
        """The option that gives the column this meaning."""
        if self.is_constant and self.name not in ("headers", "values"):
            return option(role, f"{self.cells[0].split()[0]} {unit}".removesuffix(" 1"))
        return option(self.name, f"{role}:{unit}".removesuffix(":"))
