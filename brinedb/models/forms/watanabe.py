"""The electrical conductivity of aqueous NaCl, from a viscosity (Watanabe and others 2021)."""

from collections.abc import Mapping

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.models.base import Model
from brinedb.models.forms.iapws_viscosity import IapwsViscosity


class Watanabe(Model):
    """σ = c·(A + B/η + C/η²) in SI, where c is the molarity and A, B and C depend on the molality.

    η is water's viscosity at the brine's density and at Klyukin's scaled temperature, taken in K and in the
    mole fraction as the first author's code does. That isn't the brine's viscosity, but the fit needs it.
    """

    latex = (
        r"\sigma = c\,(A + B/\eta + C/\eta^2),\quad \eta = \eta_w(T^*, \rho),\quad C = c_1 + c_2 m",
        r"A = a_1 + \frac{a_2 - a_1}{1 + (m/a_3)^{a_4}},\quad"
        r" \frac{10^{-6}}{B} = b_1 + \frac{b_2 - b_1}{1 + (\sqrt{m}/b_3)^{b_4}}",
        r"T^* = k_1 x^{k_2} + T - (k_3 + k_5 x^{k_2})\,T^{1 + k_4}",
    )

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        self.density, water = self.used("density"), self.used("water")
        if not isinstance(water, IapwsViscosity):
            raise InputError("the form watanabe needs uses.water to have the form iapws-viscosity")
        self.water = water
        self.a, self.b, self.c, self.k = (
            self.coefficient_array(f"{letter}{n + 1}" for n in range(count))
            for letter, count in (("a", 4), ("b", 4), ("c", 2), ("k", 5))
        )

    def __call__(self, state: State) -> Array:
        m, T, density = state.molality, state.T, self.density(state)
        (k1, k2, k3, k4, k5), (c1, c2) = self.k, self.c
        salt = state.mole_fraction**k2
        scaled = k1 * salt + T - (k3 + k5 * salt) * T ** (1 + k4)
        fluidity = 1 / self.water.at(scaled, density, np.zeros(len(state)))
        A, B, C = _logistic(self.a, m), 1e-6 / _logistic(self.b, np.sqrt(m)), c1 + c2 * m
        return state.amount_content * density * (A + fluidity * (B + fluidity * C))


def _logistic(coefficients: Array, x: Array) -> Array:
    end, start, middle, power = coefficients
    return end + (start - end) / (1 + (x / middle) ** power)


FORM = Watanabe
