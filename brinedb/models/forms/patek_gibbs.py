"""Pátek and Klomfar's Gibbs energy of a salt solution."""

import math
from collections.abc import Mapping

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.models.base import Model
from brinedb.models.gibbs import RELATIONS, from_gibbs

# Terms of G that are linear in T and free of p, ideal mixing among them, add nothing to these.
_GIVES = ("density", "heat_capacity", "enthalpy")


class PatekGibbs(Model):
    """G/RT = (1 − x)·(b₂·ln τ + Σ bᵢ·τᵗ·πᵏ) + x·Σ aᵢ·τᵗ·πᵏ·sʲ, per mole of water and salt, in SI.

    x is the salt's mole fraction, s = √(x/(1 − x)), τ = T_c/T and π = p_0/p_c (Pátek and Klomfar 2008).
    The option `exponents` has a line "name t k j" for each term. One correlation holds the coefficients,
    and the family's others name it in `uses.equation`.
    """

    latex = (
        r"\frac{gM}{RT} = (1 - x)\Big(b_2\ln\tau + \sum_i b_i\tau^{t_i}\pi^{k_i}\Big)"
        r" + x\sum_i a_i\tau^{t_i}\pi^{k_i}\Big(\frac{x}{1 - x}\Big)^{j_i/2}",
    )

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        if self.property.name not in _GIVES:
            raise InputError(f"the form {correlation.form} gives only {', '.join(_GIVES)}")
        holder = uses.get("equation", self)
        try:
            rows = [line.split() for line in holder.correlation.options["exponents"].strip().splitlines()]
            self._terms = [
                (name[0], holder.coefficients[name], int(t), int(k), int(j)) for name, t, k, j in rows
            ]
        except (KeyError, ValueError):
            raise InputError("options.exponents needs a line 'coefficient t k j' for each term") from None
        self._constants = holder.coefficient_array(["b2", "T_c", "p_c", "p_0", "R", "M_s", "M_w"])

    def __call__(self, state: State) -> Array:
        b2, T_c, p_c, p_0, R, M_s, M_w = self._constants
        T, w = state.T, state.mass_fraction
        moles = {"a": w / M_s, "b": (1 - w) / M_w}
        tau, s = T_c / T, np.sqrt(moles["a"] / moles["b"])

        def g(in_T: int, in_p: int) -> Array:
            total = 0 * T if in_p else moles["b"] * b2 * (T * np.log(tau), np.log(tau) - 1, -1 / T)[in_T]
            for part, coefficient, t, k, j in self._terms:
                if factor := math.prod(1 - t - n for n in range(in_T)) * math.perm(k, in_p):
                    factor *= coefficient * p_0 ** (k - in_p) / p_c**k
                    total = total + factor * moles[part] * T ** (1 - in_T) * tau**t * s**j
            return R * total

        return from_gibbs(self.property.name, T, g)

    def equation(self) -> list[str]:
        return [*self.latex, RELATIONS[self.property.name].latex]


FORM = PatekGibbs
