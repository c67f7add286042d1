"""A CSV file of water analyses to densities, beside PHREEQC in one run; and how the cost grows.

The analyses are made up, with a laboratory's habits: non-detects, gaps, Na + K and bookkeeping columns.
PHREEQC (pitzer.dat) gets the same waters as one batch that is already written, so only its run is timed. It
is also told each density, to convert from mg/L: solving for that, as brinedb does, would slow it severalfold.

Run: python benchmarks/analyses.py [SAMPLES]
"""

import csv
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from phreeqc import Phreeqc

import brinedb
from brinedb.chemistry.constants import Array

SAMPLES = 16_000
CELSIUS = 25
# Each ion's name in PHREEQC, its grams an equivalent, and the most that it makes of its side's equivalents.
CATIONS = {
    "K": ("K", 39.098, 0.02),
    "Ca": ("Ca", 20.039, 0.2),
    "Mg": ("Mg", 12.153, 0.08),
    "Sr": ("Sr", 43.81, 0.003),
}
ANIONS = {"SO4": ("S(6)", 48.03, 0.02), "HCO3": ("Alkalinity", 61.017, 0.004), "Br": ("Br", 79.904, 0.003)}
SODIUM, CHLORIDE = 22.990, 35.453

Water = dict[str, float]


def waters(count: int) -> list[Water]:
    """In mg/L, from brackish to 240 g/L, with a charge imbalance of up to 2 %."""
    random, found = np.random.default_rng(0), []
    for equivalents in random.uniform(50, 4000, count):
        water = {}
        for main, weight, others in (("Na", SODIUM, CATIONS), ("Cl", CHLORIDE, ANIONS)):
            shares = {
                ion: random.uniform(0, most) * (random.random() > 0.1) for ion, (_, _, most) in others.items()
            }
            water[main] = equivalents * weight * (1 - sum(shares.values())) * random.uniform(0.98, 1.02)
            water |= {ion: equivalents * share * others[ion][1] for ion, share in shares.items()}
        found.append({ion: round(amount, 1) for ion, amount in water.items()})
    return found


def write(path: Path, samples: list[Water], bookkeeping: int = 8, ragged: bool = False) -> Path:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        extra = [f"code {n}" for n in range(bookkeeping)]
        writer.writerow(["Well", "Units", "TDS", *samples[0], "KNa", *extra])
        for n, water in enumerate(samples):
            cells = {ion: amount or ("<MDL" if n % 2 else "") for ion, amount in water.items()}
            cells |= {"KNa": ""} if n % 3 else {"Na": "", "KNa": round(water["Na"] + water["K"], 1)}
            codes = [n * k % 9973 for k in range(n % (bookkeeping + 1) if ragged else bookkeeping)]
            writer.writerow([f"W-{n}", "mg/L", round(sum(water.values())), *cells.values(), *codes])
    return path


def seconds(run: Callable[[], object], rounds: int = 2) -> float:
    times = []
    for _ in range(rounds):
        start = time.process_time()
        run()
        times.append(time.process_time() - start)
    return min(times)


def densities(path: Path) -> Array:
    return brinedb.density(brinedb.analyses(path), T=CELSIUS + 273.15, errors="nan").to_numpy()


def phreeqc_input(samples: list[Water], known: Array) -> str:
    names = {ion: name for ion, (name, _, _) in (CATIONS | ANIONS).items()}
    blocks = (
        f"SOLUTION {n}\n units mg/L\n temp {CELSIUS}\n density {known[n] / 1000:.5f}\n"
        + "".join(
            f" {names.get(ion, ion)} {amount}{' as HCO3' * (ion == 'HCO3')}\n"
            for ion, amount in water.items()
        )
        for n, water in enumerate(samples)
    )
    return (
        "SELECTED_OUTPUT\n -reset false\nUSER_PUNCH\n -headings rho\n 10 PUNCH RHO\n"
        + "".join(blocks)
        + "END\n"
    )


def against_phreeqc(folder: Path, samples: list[Water]) -> None:
    path, phreeqc = write(folder / "wells.csv", samples), Phreeqc()
    phreeqc.LoadBuiltInDatabase("pitzer.dat")
    found = densities(path)  # this also opens the database and loads the libraries
    text = phreeqc_input(samples, np.nan_to_num(found, nan=1100))
    ours, theirs = seconds(lambda: densities(path)), seconds(lambda: phreeqc.RunString(text), 1)
    reading = seconds(lambda: brinedb.analyses(path))
    difference = np.abs(found / (1000 * np.array(phreeqc.GetSelectedOutput()["rho"])) - 1)
    each = 1e6 / len(samples)
    print(f"{len(samples):,} analyses, {np.isfinite(found).sum():,} answered")
    print(f"  brinedb  {ours * each:6.1f} µs a sample, of which reading {reading * each:.1f}")
    print(
        f"  PHREEQC  {theirs * each:6.1f} µs a sample: brinedb is {theirs / ours:.1f} times as fast (target "
        f"2)"
    )
    print(f"  their densities differ by a median of {100 * np.nanmedian(difference):.3f} %")


def growth(folder: Path, samples: list[Water]) -> None:
    few = samples[: len(samples) // 10]
    pairs = {
        "rows": (write(folder / "a.csv", few), write(folder / "b.csv", samples)),
        "columns": (write(folder / "c.csv", few, 7), write(folder / "d.csv", few, 187)),
        "ragged rows": (write(folder / "e.csv", few, 40, True), write(folder / "f.csv", samples, 40, True)),
    }
    for name, paths in pairs.items():
        small, large = (seconds(partial(densities, path)) for path in paths)
        print(f"ten times the {name}: {large / small:.1f} times the time (target about 10, or less)")


if __name__ == "__main__":
    made_up = waters(int(sys.argv[1]) if len(sys.argv) > 1 else SAMPLES)
    with tempfile.TemporaryDirectory() as scratch:
        against_phreeqc(Path(scratch), made_up)
        growth(Path(scratch), made_up)
