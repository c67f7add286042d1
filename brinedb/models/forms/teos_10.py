"""TEOS-10, the thermodynamic equation of seawater, through the `gsw` library."""

from collections.abc import Mapping, Sequence

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, CELSIUS_ZERO, Array, Mask
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.models.base import Model, within
from brinedb.models.gibbs import RELATIONS, from_gibbs, osmotic_coefficient

_PASCALS_PER_DECIBAR = 1e4
# Below this salinity, in g/kg, rounding swamps the osmotic coefficient's difference from 1.
_PURE_WATER_SALINITY = 1e-8


_GIVES = (*RELATIONS, "osmotic_coefficient", "freezing_point")


class Teos10(Model):
    """Derivatives of the Gibbs function g(S, t, p), in Absolute Salinity (g/kg), °C and sea pressure (dbar).

    Its pressure terms were fitted in the ocean's range, up to `T_ocean` (K) and `S_ocean` (g/kg). Beyond
    that, a property holds only up to the pressure `p_ambient` (Pa).
    """

    latex = (
        r"\mu_w = g - S g_S, \quad \phi = \frac{g(0, T, p) - \mu_w}{m R T},"
        r" \quad \mu_w(S, T_f, p) = g_\mathrm{ice}(T_f, p)",
    )

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        if self.property.name not in _GIVES:
            raise InputError(f"the form teos-10 gives only {', '.join(_GIVES)}")
        self.T_ocean, self.S_ocean, self.p_ambient = self.coefficient_array(
            ["T_ocean", "S_ocean", "p_ambient"]
        )

    def __call__(self, state: State) -> Array:
        import gsw

        # gsw would take a negative salinity as zero.
        S = np.where(state.molality >= 0, state.salinity, np.nan)
        sea_pressure = (state.p - ATMOSPHERE) / _PASCALS_PER_DECIBAR
        t = state.T - CELSIUS_ZERO
        if self.property.name == "freezing_point":
            return gsw.t_freezing(S, sea_pressure, saturation_fraction=0) + CELSIUS_ZERO
        if self.property.name == "osmotic_coefficient":
            # In J/kg; gsw gives the chemical potential per gram.
            lowering = gsw.gibbs(0, 0, 0, 0, t, sea_pressure) - 1000 * gsw.chem_potential_water_t_exact(
                S, t, sea_pressure
            )
            phi = osmotic_coefficient(state.T, lowering, state.molality)
            return np.where(S < _PURE_WATER_SALINITY, 1 + 0 * lowering, phi)
        return from_gibbs(self.property.name, state.T, lambda i, j: gsw.gibbs(0, i, j, S, t, sea_pressure))

    def equation(self) -> Sequence[str]:
        return [RELATIONS[self.property.name].latex] if self.property.name in RELATIONS else self.latex

    def covers(self, state: State, value: Array) -> Mask:
        T = value if self.property.determines == "T" else state.T
        ocean = within(T, (0, self.T_ocean)) & within(state.salinity, (0, self.S_ocean))
        return super().covers(state, value) & (ocean | ~(state.p > self.p_ambient))

    def uncertainty(self, state: State, value: Array) -> Array:
        """The stated figure is for the ocean's salinities; `brine_uncertainty`, in SI, serves above them."""
        ocean = within(state.salinity, (0, self.S_ocean))
        return np.where(
            ocean, super().uncertainty(state, value), self.coefficients.get("brine_uncertainty", np.nan)
        )


FORM = Teos10
