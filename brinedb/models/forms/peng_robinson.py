"""A dry gas by Peng and Robinson's equation of state, with a volume shift."""

from collections.abc import Sequence

import numpy as np

from brinedb.chemistry.constants import GAS_CONSTANT, Array, Mask
from brinedb.chemistry.state import State
from brinedb.models.base import Model, within
from brinedb.models.gases.cubic import log_fugacity_coefficients, peng_robinson

_T0 = 400.0  # K


class PengRobinson(Model):
    """p = RT/(v + c − b) − a/[(v + c)² + 2b(v + c) − b²], with a = a0·exp(a1·t + a2·t²), t = T/400 K − 1.

    All is in SI. The system names the gas. `k X` is its binary parameter with the gas X, by default 0, and
    cp0 + cp1·T is its heat capacity as an ideal gas.
    """

    latex = (
        r"p = \frac{RT}{v + c - b} - \frac{a}{(v + c)^2 + 2b(v + c) - b^2}",
        r"a = a_0 e^{a_1 t + a_2 t^2},\quad t = T/400\,\mathrm{K} - 1",
    )

    def __call__(self, state: State) -> Array:
        return np.exp(self.logarithm(state.T, state.p))

    def covers(self, state: State, value: Array) -> Mask:
        return within(state.T, self.range.temperature)

    def logarithm(self, T: Array, p: Array) -> Array:
        """ln φ of the pure gas, or of its liquid where that is stable."""
        A, B, C = self.reduced(T, p)
        excess, free, attraction = peng_robinson(A, B)
        return excess - free - attraction - C

    def reduced(self, T: Array, p: Array) -> tuple[Array, Array, Array]:
        """a·p/(RT)², b·p/(RT) and c·p/(RT)."""
        a0, a1, a2, b, c = self.coefficient_array(["a0", "a1", "a2", "b", "c"])
        t, inverse = T / _T0 - 1, 1 / (GAS_CONSTANT * T)
        density = p * inverse
        return a0 * np.exp(t * (a1 + a2 * t)) * density * inverse, b * density, c * density


def mixed(gases: Sequence[PengRobinson], T: Array, p: Array, fractions: Sequence[Array]) -> list[Array]:
    """ln φ of each gas in their dry mixture."""
    A, B, C = zip(*(gas.reduced(T, p) for gas in gases), strict=True)
    k = [[gas.coefficients.get(f"k {other.system.key}", 0.0) for other in gases] for gas in gases]
    return [ln - c for ln, c in zip(log_fugacity_coefficients(A, B, k, fractions), C, strict=True)]


FORM = PengRobinson
