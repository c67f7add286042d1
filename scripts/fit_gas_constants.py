"""Refit the dry gases' equations of state, and write their coefficients into the seed.

    python scripts/fit_gas_constants.py [SEEDS]

The fitted values are CoolProp's reference equations. Everything else in the seed is kept.
"""

import sys
from pathlib import Path

import numpy as np
from CoolProp import CoolProp
from msgspec.structs import replace
from scipy.optimize import least_squares

from brinedb.chemistry.constants import GAS_CONSTANT, Array
from brinedb.chemistry.records import Accuracy, Check, Correlation
from brinedb.chemistry.solutes import find_system
from brinedb.formats.seeds import read_seed, write_seed
from brinedb.models.forms.peng_robinson import PengRobinson
from brinedb.resources import SEEDS

# The size of each coefficient, which scales it for the solver.
SIZES = {"a0": 0.1, "a1": 1.0, "a2": 1.0, "b": 1e-5, "c": 1e-5}
CHECKED = ((298.15, 2e6), (323.15, 10e6), (473.15, 60e6))


def log_phi(gas: str, T: float, p: float) -> float:
    fluid = CoolProp.AbstractState("HEOS", gas)
    fluid.update(CoolProp.PT_INPUTS, p, T)
    return float(np.log(fluid.fugacity_coefficient(0)))


def refitted(correlation: Correlation) -> Correlation:
    gas, (coldest, hottest) = correlation.system, correlation.range.temperature
    T, p = (
        axis.ravel() for axis in np.meshgrid(np.geomspace(coldest, hottest, 30), np.geomspace(5e5, 8e7, 30))
    )
    target = np.array([log_phi(gas, *state) for state in zip(T, p, strict=True)])

    def coefficients(scaled: Array) -> dict[str, str | float]:
        return {name: size * x for (name, size), x in zip(SIZES.items(), scaled, strict=True)}

    def errors(scaled: Array) -> Array:
        model = PengRobinson(replace(correlation, coefficients=coefficients(scaled)), find_system(gas), {})
        return model.logarithm(T, p) - target

    Tc, pc = CoolProp.PropsSI("Tcrit", gas), CoolProp.PropsSI("pcrit", gas)
    start = [4 * (GAS_CONSTANT * Tc) ** 2 / pc, -0.8, 0, 8e3 * GAS_CONSTANT * Tc / pc, 0]
    # A free volume shift would trade against b, and b sets how the gases mix.
    fit = least_squares(lambda x: np.append(errors(x), 0.02 * x[4]), start)
    cp1, cp0 = np.polyfit(T, CoolProp.PropsSI("Cp0molar", "T", T, "P", 1e3, gas), 1)
    found = coefficients(fit.x) | {"cp0": cp0, "cp1": cp1}
    worst = float(np.ceil(1000 * np.abs(errors(fit.x)).max()) / 10)
    return replace(
        correlation,
        coefficients=correlation.coefficients | {name: float(f"{x:.6g}") for name, x in found.items()},
        accuracy=Accuracy(percent=worst, note="the largest deviation from CoolProp's reference equation."),
        checks=tuple(
            Check(
                T=T, p=p, value=round(float(np.exp(log_phi(gas, T, p))), 5), tolerance=0.01, origin="CoolProp"
            )
            for T, p in CHECKED
        ),
    )


def main(seeds: Path) -> None:
    folder = seeds / "brinedb-gas-constants"
    source = read_seed(folder)
    fitted = (refitted(each) if each.form == "peng-robinson" else each for each in source.correlations)
    write_seed(replace(source, correlations=tuple(fitted)), folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else SEEDS)
