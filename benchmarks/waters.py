"""Real produced waters: how many questions get an answer, and measured values beside PHREEQC's.

The table is an extract of the USGS Produced Waters Database, with the columns SPGRAV (at SPGRAVT, in °F) and
RESIS (in Ω·m, at RESIST). Only the analyses that balance are used.

Run: python benchmarks/waters.py TABLE
"""

import sys

import numpy as np
import pandas as pd
from phreeqc import Phreeqc

import brinedb
from brinedb.chemistry.constants import Array
from brinedb.chemistry.units import convert

PROPERTIES = ("density", "viscosity", "heat_capacity", "thermal_conductivity")
CELSIUS, PRESSURE = (10, 60, 120, 180), 20e6
# The usual temperature of a specific gravity, in °F, and of the water that it refers to.
STANDARD = 60.0
ELEMENTS = {"SO4": "S(6)", "HCO3": "Alkalinity", "CO3": "Alkalinity"}
KNOWN = {"Li", "Na", "K", "Mg", "Ca", "Sr", "Ba", "Fe", "Mn", "Cl", "Br", *ELEMENTS}


def coverage(waters: brinedb.Analyses, usable: Array) -> None:
    answered = {
        (name, f"{t} °C"): getattr(brinedb, name)(waters, T=t + 273.15, p=PRESSURE, errors="nan")
        .notna()[usable]
        .mean()
        for name in PROPERTIES
        for t in CELSIUS
    }
    table = 100 * pd.Series(answered).unstack(sort=False)
    print(f"{usable.sum()} analyses balance. Per cent answered, {table.to_numpy().mean():.2f} in all:")
    print(table.round(1).to_string())


def by_phreeqc(waters: brinedb.Analyses, rows: Array, T: Array) -> pd.DataFrame:
    """Density in kg/m³ and conductivity in S/m, for the molalities that brinedb read."""
    species = brinedb.open().model("density", waters).request({"T": 298.15}).state.species
    text = "SELECTED_OUTPUT\n -reset false\nUSER_PUNCH\n -headings rho kappa\n 10 PUNCH RHO * 1e3, SC / 1e4\n"
    for row in np.flatnonzero(rows):
        totals: dict[str, float] = {}
        for ion, molality in species.items():
            if ion.formula in KNOWN and molality[row] > 0:
                name = ELEMENTS.get(ion.formula, ion.formula)
                amount = molality[row] * (abs(ion.charge) if name == "Alkalinity" else 1)
                totals[name] = totals.get(name, 0) + amount
        amounts = "".join(f" {name} {amount:.8g}\n" for name, amount in totals.items())
        text += f"SOLUTION 1\n units mol/kgw\n temp {T[row] - 273.15}\n{amounts}END\n"
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase("pitzer.dat")
    assert not phreeqc.RunString(text), phreeqc.GetErrorString()
    return pd.DataFrame(phreeqc.GetSelectedOutput())


def compare(name: str, waters: brinedb.Analyses, measured: Array, fahrenheit: Array, column: str) -> None:
    T = convert(fahrenheit, "degF", "K")
    ours = getattr(brinedb, name)(waters, T=T, errors="nan").to_numpy()
    rows = np.isfinite(ours + measured) & (T < 373)
    theirs = by_phreeqc(waters, rows, T)[column].to_numpy()
    print(f"{name}, {rows.sum()} samples; calculated against measured, in per cent:")
    for label, values in (("brinedb", ours[rows]), ("PHREEQC", theirs)):
        deviation = 100 * (values / measured[rows] - 1)
        print(
            f"  {label}: median {np.median(np.abs(deviation)):.3g}, median bias {np.median(deviation):+.3g}"
        )


if __name__ == "__main__":
    table = pd.read_excel(sys.argv[1], engine="openpyxl")
    gravity, gravity_at, resistivity, resistivity_at = (
        pd.to_numeric(table[name], errors="coerce").to_numpy()
        for name in ("SPGRAV", "SPGRAVT", "RESIS", "RESIST")
    )
    # The reader would take the measured gravity as the sample's density, which is what is being tested.
    waters = brinedb.analyses(table.drop(columns=["SPGRAV"]))
    coverage(waters, np.array([problem is None for problem in waters.problems]))
    density = gravity * brinedb.density("water", T=convert(STANDARD, "degF", "K"))
    compare("density", waters, density, np.nan_to_num(gravity_at, nan=STANDARD), "rho")
    compare(
        "electrical_conductivity",
        waters,
        1 / np.where(resistivity > 0, resistivity, np.nan),
        resistivity_at,
        "kappa",
    )
