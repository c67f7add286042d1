"""Saturation indices beside PHREEQC's on random brines, and beside measured solubilities in mixtures.

Run: python benchmarks/minerals.py [ARCHIVE ...]

The archives are ThermoML's, or one database that already holds them.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from phreeqc import Phreeqc

import brinedb
from brinedb.chemistry.minerals import find_mineral
from brinedb.chemistry.state import State
from brinedb.models.minerals.boundaries import Solubility

BRINES = 2000
PHASES = {
    **{name.lower(): name for name in ("Halite", "Sylvite", "Bischofite", "Carnallite", "Thenardite")},
    **{name.lower(): name for name in ("Mirabilite", "Arcanite", "Epsomite", "Kieserite", "Gypsum")},
    **{name.lower(): name for name in ("Anhydrite", "Barite", "Celestite")},
    "amorphous silica": "SiO2(a)",
}
ELEMENTS = {"SO4": "S(6)", "SiO2": "Si"}
MAJOR_IONS = {"Na", "K", "Ca", "Mg", "Cl", "SO4"}


def random_brines(database: brinedb.Database) -> State:
    random = np.random.default_rng(0)
    strength = 10 ** random.uniform(-2, 0, BRINES)
    most = {"NaCl": 6, "KCl": 1.5, "CaCl2": 2.5, "MgCl2": 2.5, "Na2SO4": 0.5}
    molalities = {salt: top * strength * random.random(BRINES) ** 2 + 1e-5 for salt, top in most.items()}
    molalities |= {salt: 10 ** random.uniform(-6, -3, BRINES) for salt in ("BaCl2", "SrCl2", "SiO2")}
    T, p = random.uniform(273.2, 473.15, BRINES), random.uniform(2e6, 100e6, BRINES)
    return State.of(database.catalogue.system("+".join(molalities)), T, p, molalities)


def phreeqc_indices(state: State) -> dict[str, np.ndarray]:
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase("pitzer.dat")
    lines = ["SELECTED_OUTPUT", "-reset false", f"-saturation_indices {' '.join(PHASES.values())}"]
    for n in range(len(state)):
        lines += ["SOLUTION 1", "units mol/kgw", "pH 6", f"temp {state.T[n] - 273.15}"]
        lines += [f"pressure {state.p[n] / 101325}"]
        lines += [f"{ELEMENTS.get(s.formula, s.formula)} {m[n]}" for s, m in state.species.items()] + ["END"]
    if phreeqc.RunString("\n".join(lines)):
        raise RuntimeError(phreeqc.GetErrorString())
    output = phreeqc.GetSelectedOutput()
    return {name: np.array(output[f"si_{phase}"]) for name, phase in PHASES.items()}


def against_phreeqc(database: brinedb.Database) -> None:
    state = random_brines(database)
    start = time.process_time()
    theirs = phreeqc_indices(state)
    their_time, rows = time.process_time() - start, {}
    conditions: dict[str, Any] = {"T": state.T, "p": state.p, "molality": dict(state.molalities)}
    for name in PHASES:
        ours = database.saturation_index(state.system.key, mineral=name, errors="nan", **conditions)
        gap = np.abs(ours - theirs[name])[np.isfinite(ours)]
        rows[name] = {"answered": len(gap), "median": np.median(gap), "largest": gap.max()}
        rows[name]["within 0.1, %"] = 100 * np.mean(gap <= 0.1)
    print(f"{BRINES} random brines, 0 to 200 °C and 2 to 100 MPa: differences from PHREEQC")
    print(pd.DataFrame(rows).T.round(3).to_string())
    start = time.process_time()
    database.saturation_index(state.system.key, mineral="gypsum", errors="nan", **conditions)
    print(
        f"An array of one index is {their_time / (time.process_time() - start):.0f} times as fast as PHREEQC."
    )


def measured(database: brinedb.Database) -> pd.DataFrame:
    """A row for each saturated mixture that names a salt as its solid, with the index, which should be 0."""
    points = database.store.tuples(
        "SELECT system, sample, source, temperature, pressure, composition FROM flat_points WHERE "
        "property = 'solubility' AND system LIKE '%+%' AND flag IS NULL AND value > 0 AND sample IS NOT NULL"
    )
    table = pd.DataFrame(points, columns=["system", "solid", "source", "T", "p", "composition"])
    found = []
    for (name, solid), group in table.dropna(subset=["T", "composition"]).groupby(["system", "solid"]):
        system = database.catalogue.system(str(name))
        models = [m for m in database.catalogue.models("solubility", system) if isinstance(m, Solubility)]
        try:
            mineral = find_mineral(str(solid))
        except brinedb.InputError:
            continue
        if not models or mineral.salt not in system.solutes:
            continue
        parts = pd.DataFrame(
            [dict(pair.split("=") for pair in text.split("; ")) for text in group.composition]
        )
        molalities = {
            s.key: parts.get(s.key, 0 * parts.iloc[:, 0]).astype(float).fillna(0) for s in system.solutes
        }
        # Papers seldom say which hydrate they had. Those that do are taken at their word.
        chosen = (
            mineral.name if mineral.waters and mineral.name in models[0].saturation.solids else mineral.salt
        )
        state = State.of(system, group["T"], group.p.fillna(101325), molalities, chosen)
        amount = state.molalities[mineral.salt.key]
        mixed = (amount > 0) & (amount < state.molality)
        model, state, amount = models[0], state[mixed], amount[mixed]
        value = model(state)
        known = model.covers(state, value)
        solids = model.candidates(state)
        index, which = model.saturation.highest(state, solids)
        spread = np.full(len(state), np.nan)
        for n in np.unique(which[which >= 0]):
            spread[which == n] = model.saturation.uncertainty(state[which == n], solids[n])
        ions = {species.formula for species in system.species}
        columns = {"index": index, "u": spread, "percent": 100 * (value / amount - 1), "T": state.T}
        labels = {"system": name, "solid": solid, "ions": "major" if ions <= MAJOR_IONS else "other"}
        rows = pd.DataFrame(columns | labels | {"source": group.source.to_numpy()[mixed]})
        found.append(rows[known & np.isfinite(index)])
    return pd.concat(found)


def summary(rows: pd.DataFrame) -> pd.Series:
    return pd.Series(
        {
            "points": len(rows),
            "papers": rows.source.nunique(),
            "median |index|": rows["index"].abs().median(),
            "median solubility, %": rows.percent.abs().median(),
            "median uncertainty": rows.u.median(),
            "covered, %": 100 * (rows["index"].abs() <= rows.u).mean(),
        }
    )


def against_measurements(database: brinedb.Database) -> None:
    with np.errstate(all="ignore"):
        rows = measured(database)
    print("\nMeasured solubilities in mixtures, with none left out")
    print(rows.groupby("ions").apply(summary).round(3).to_string())
    by_system = rows.groupby(["ions", "system", "solid"]).apply(summary)
    print(by_system[by_system.points >= 10].round(3).to_string())


def main(paths: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        ready = len(paths) == 1 and paths[0].endswith(".db")
        database = brinedb.open(paths[0] if ready else Path(folder) / "minerals.db")
        against_phreeqc(database)
        for path in [] if ready else paths:
            database.import_files(path)
        if paths:
            against_measurements(database)


if __name__ == "__main__":
    main(sys.argv[1:])
