"""The table of what is known for which brine, found by asking the default models."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

import brinedb
from brinedb.chemistry.constants import CELSIUS_ZERO, Array
from brinedb.chemistry.properties import PROPERTIES
from scripts.manual.reference import page, table

# Mass per cent of each solute.
BRINES: dict[str, Mapping[str, float]] = {
    "water": {},
    "seawater": {"seawater": 3.5},
    "produced water": {"NaCl": 11, "CaCl2": 3, "MgCl2": 0.6, "KCl": 0.35, "Na2SO4": 0.05},
    "NaCl": {"NaCl": 15},
    "KCl": {"KCl": 15},
    "CaCl2": {"CaCl2": 25},
    "MgCl2": {"MgCl2": 15},
    "LiCl": {"LiCl": 20},
    "Na2SO4": {"Na2SO4": 10},
    "MgSO4": {"MgSO4": 10},
    "LiBr": {"LiBr": 55},
    "CaBr2": {"CaBr2": 40},
    "potassium formate": {"KCHO2": 40},
    "ethylene glycol": {"MEG": 40},
    "propylene glycol": {"MPG": 40},
}
SHOWN = (
    "density",
    "heat_capacity",
    "speed_of_sound",
    "vapor_pressure",
    "viscosity",
    "thermal_conductivity",
    "electrical_conductivity",
    "surface_tension",
    "refractive_index",
    "gas_solubility",
)
CELSIUS = np.arange(-70.0, 401, 5)
MEGAPASCALS = np.array([0.1, 1, 5, 10, 20, 30, 40, 60, 80, 100])
PER_CENT = np.arange(1.0, 81)
ROOM, HOT = 25.0, 150.0
HEADINGS = (
    "brine, by mass",
    "property",
    "temperature, °C",
    "pressure, MPa",
    "strength, %",
    f"uncertainty at {ROOM:g} °C, %",
    f"at {HOT:g} °C, %",
)

INTRODUCTION = """\
What the default models answer in a new database, and how well. Each row is found by asking them.

- **Temperature** is the unbroken range about 25 °C at the brine's stated strength, sought in steps of 5 K up
  to 400 °C. It ends where the models do, or where a solid forms. The pressure is one atmosphere or the vapour
  pressure, and 10 MPa for CO2.
- **Pressure** and **strength** are the highest that answer at 25 °C, sought up to 100 MPa and 80 %. Strength
  often ends at saturation.
- **The uncertainty** is expanded (95 %), at the stated strength. A question mark means that none is known,
  and an empty cell that there is no answer. "Not known" holds for that strength: a weaker brine may answer.

Expansivity and compressibility come with density; enthalpy and entropy with heat capacity; and the
activities, osmotic pressure and boiling point with vapour pressure. [Gases](gases.md) and
[minerals](minerals.md) have the limits of the rest. Any other salt of known ions is
[predicted from its ions](recommended.md), and `brinedb models SALT` lists its published equations."""


def _unbroken(axis: Array, values: Array, start: float) -> tuple[float, float] | None:
    """The ends of the run of answers that holds `start`."""
    at = int(np.searchsorted(axis, start))
    gaps = np.flatnonzero(np.isnan(values))
    if at in gaps:
        return None
    return axis[gaps[gaps < at].max(initial=-1) + 1], axis[gaps[gaps > at].min(initial=len(axis)) - 1]


def _uncertainty(result: brinedb.Result, celsius: float) -> str:
    at = int(np.searchsorted(CELSIUS, celsius))
    if np.isnan(result.value[at]):
        return ""
    percent = 100 * result.uncertainty[at] / result.value[at]
    return "?" if np.isnan(percent) else f"± {float(f'{percent:.2g}'):g}"


def _cells(database: brinedb.Database, name: str, solutes: Mapping[str, float]) -> list[str]:
    total = sum(solutes.values())

    def ask(celsius: Any, p: Any = None, percent: Any = total) -> brinedb.Result:
        state: dict[str, Any] = {"T": celsius + CELSIUS_ZERO, "p": p}
        if name == "gas_solubility":
            state |= {"gas": "CO2", "p": 10e6 if p is None else p}
        if solutes:
            state["mass_fraction"] = {key: part / total * percent / 100 for key, part in solutes.items()}
        return database.evaluate(name, "+".join(solutes) or "water", **state)

    heated = ask(CELSIUS)
    if not (span := _unbroken(CELSIUS, heated.value, ROOM)):
        return ["not known", "", "", "", ""]
    pressures = PROPERTIES[name].takes_pressure and _unbroken(
        MEGAPASCALS, ask(ROOM, MEGAPASCALS * 1e6).value, MEGAPASCALS[0]
    )
    strengths = bool(solutes) and _unbroken(PER_CENT, ask(ROOM, percent=PER_CENT).value, int(total))
    return [
        f"{span[0]:g} to {span[1]:g}".replace("-", "−"),
        *(f"{ends[1]:g}" if ends else "" for ends in (pressures, strengths)),
        _uncertainty(heated, ROOM),
        _uncertainty(heated, HOT),
    ]


def rows(database: brinedb.Database, brine: str) -> Iterator[list[str]]:
    solutes = BRINES[brine]
    heading = f"**{brine}**" + f", {sum(solutes.values()):g} %" * bool(solutes)
    for name in SHOWN:
        label = PROPERTIES[name].label.replace("gas", "CO2").replace("vapor", "vapour")
        yield [heading * (name == SHOWN[0]), label, *_cells(database, name, solutes)]


def coverage(database: brinedb.Database) -> str:
    mixture = ", ".join(f"{part:g} % {key}" for key, part in BRINES["produced water"].items())
    every_row = (row for brine in BRINES for row in rows(database, brine))
    return page(
        "What is known", INTRODUCTION, f"The produced water is {mixture}.", table(HEADINGS, every_row)
    )
