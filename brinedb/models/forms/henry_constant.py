"""IAPWS's Henry constant of a gas in water."""

import numpy as np

from brinedb.chemistry.constants import WATER_MOLAR_MASS, Array
from brinedb.chemistry.state import State
from brinedb.models.forms._published_gas import PublishedSolubility


class HenryConstant(PublishedSolubility):
    """ln(kH/ps) = A/Tr + B·τ^0.355/Tr + C·Tr^−0.41·exp(τ), with Tr = T/Tc and τ = 1 − Tr.

    ps is the role `vapor_pressure`. The solubility is Henry's law for an ideal gas, m = (p − ps)/(M·kH).
    """

    ions = ()
    latex = (
        r"\ln\frac{k_H}{p_s} = \frac{A}{T_r} + \frac{B\,\tau^{0.355}}{T_r} + C\,T_r^{-0.41} e^\tau",
        r"m = \frac{p - p_s}{M_w k_H}",
    )

    def __call__(self, state: State) -> Array:
        A, B, C, Tc = self.coefficient_array(["A", "B", "C", "Tc"])
        Tr, ps = state.T / Tc, self.used("vapor_pressure")(state.water())
        kH = ps * np.exp((A + B * (1 - Tr) ** 0.355) / Tr + C * Tr**-0.41 * np.exp(1 - Tr))
        return np.maximum(state.p - ps, 0) / (WATER_MOLAR_MASS * kH)


FORM = HenryConstant
