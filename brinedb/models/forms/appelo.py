"""The density of any mixture of ions, from their apparent volumes (Appelo, Parkhurst and Post 2014)."""

from collections.abc import Mapping

import numpy as np

from brinedb.chemistry.constants import GAS_CONSTANT, Array
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.models.base import Model
from brinedb.models.forms._differences import differentiated
from brinedb.models.forms._standard_ions import THETA, StandardIons

# Debye and Hückel's B is this times √(ρ/(ε·T)), in 1/Å: √(2·N_A·e²/(ε₀·k)), from the SI constants.
_SCREENING = 1.5903


class Appelo(StandardIons):
    """V = V°(T, p) + ½·z²·A_V·√I/(1 + å·B·√I) + (i₁ + i₂/(T − 228) + i₃·(T − 228))·I^i₄ for each ion.

    V° is Helgeson, Kirkham and Flowers's. The coefficients are those of PHREEQC's -Vm lines, in cm³/mol.
    """

    gives = ("density",)
    columns = ("a1", "a2", "a3", "a4", "omega", "a0", "i1", "i2", "i3", "i4")
    latex = (
        r"\rho = \frac{1 + \sum m_i M_i}{1/\rho_w + \sum m_i V_i}",
        r"V_i = V_i^\circ(T, p) + \frac{z_i^2 A_V\sqrt{I}}{2\,(1 + a_0 B\sqrt{I})}"
        r" + \left(i_1 + \frac{i_2}{T - 228} + i_3\,(T - 228)\right) I^{i_4}",
    )

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        self.density, self.A_phi = self.used("density"), self.used("A_phi")

    def value(self, property: str, state: State) -> Array:
        density, born = self.density(state.water()), self.born(state)
        A_V = -4 * GAS_CONSTANT * state.T * differentiated(self.A_phi, state.water())(0, 1)
        B = _SCREENING * np.sqrt(density * born(0, 0) / state.T)
        strength, t = state.ionic_strength, state.T - THETA
        root, volume = np.sqrt(strength), 1 / density
        for species, molality in state.species.items():
            ion = self.ions[str(species)]
            limiting = species.charge**2 / 2 * A_V * root / (1 + ion["a0"] * B * root)
            fitted = 1e-6 * (ion["i1"] + ion["i2"] / t + ion["i3"] * t) * strength ** ion["i4"]
            volume = volume + molality * (self.standard_volume(ion, state, born) + limiting + fitted)
        return (1 + state.mass_ratio) / volume


FORM = Appelo
