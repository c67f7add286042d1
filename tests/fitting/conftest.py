"""Made-up measurements whose true equation is known."""

import itertools

import numpy as np
import pandas as pd
import pytest

from tests.support.labs import withhold_prediction


def truth(T, m):
    return 997.0 + 40.0 * m - 1.2 * m**2 - 0.4 * (T - 298.15)


@pytest.fixture
def linear():
    """The expression that `table` follows, and its true coefficients."""
    return "a + b*m + c*m^2 + d*(T - 298.15)", {"a": 997.0, "b": 40.0, "c": -1.2, "d": -0.4}


@pytest.fixture
def table(tmp_path, monkeypatch):
    """Writes a file of densities of RbI, which brinedb has no model of. `offset` is a fraction."""
    withhold_prediction(monkeypatch, "RbI")

    def write(
        name="lab",
        *,
        molalities=(0.5, 1, 1.5, 2, 2.5, 3),
        temperatures=(288.15, 298.15, 308.15, 318.15),
        noise=0.05,
        offset=0.0,
        stated=0.1,
        seed=0,
        change=None,
    ):
        m, T = np.array(list(itertools.product(molalities, temperatures)), dtype=float).T
        density = truth(T, m) * (1 + offset) + np.random.default_rng(seed).normal(0, noise, len(m))
        frame = pd.DataFrame({"T (K)": T, "m (mol/kg)": m, "density (kg/m3)": density.round(6)})
        frame["U(density) (kg/m3)"] = stated
        path = tmp_path / f"{name}.csv"
        (change(frame) if change else frame).to_csv(path, index=False)
        return path

    return write
