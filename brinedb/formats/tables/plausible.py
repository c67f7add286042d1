"""Which units a column's numbers could be in."""

from brinedb.chemistry.constants import ATMOSPHERE
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.units import convert
from brinedb.formats.tables.roles import ROLE_UNITS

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


def _mostly(numbers: list[float], low: float, high: float) -> bool:
    """Half are enough, so that no typo can decide a unit."""
    return 2 * sum(low <= number <= high for number in numbers) >= len(numbers)


def is_plausible(role: str, unit: str | None, numbers: list[float]) -> bool:
    if unit is None:
        return bool(possible_units(role, numbers))
    if role not in _USUAL or role == "solubility":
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
