"""Schumpe's rule for the salting out of a gas, ion by ion."""

import numpy as np

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Species
from brinedb.models.base import Model, within

_T0 = 298.15  # K


class Schumpe(Model):
    """log₁₀(c₀/c) = Σ (hᵢ + hG0 + hT·(T − 298.15 K))·cᵢ, with each ion's cᵢ in mol/L.

    The system names the gas, and an ion's coefficient is named as "h Mg+2". The value is that for NaCl.
    """

    latex = (r"\log_{10}\frac{c_0}{c} = \sum_i \left(h_i + h_{G,0} + h_T (T - 298.15)\right) c_i",)

    def __call__(self, state: State) -> Array:
        sodium, chloride, gas, slope = self.coefficient_array(["h Na+", "h Cl-", "hG0", "hT"])
        return sodium + chloride + 2 * (gas + slope * (state.T - _T0))

    def covers(self, state: State, value: Array) -> Mask:
        return within(state.T, self.range.temperature)

    def lists(self, species: Species) -> bool:
        return f"h {species}" in self.coefficients

    def weight(self, species: Species) -> float:
        """The rise in ln γ for 1 mol/L at 25 °C. An unlisted ion takes the median of those of its charge."""
        if not species.charge:
            return 0.0
        if self.lists(species):
            h = self.coefficients[f"h {species}"]
        else:
            suffix = str(Species("", max(-3, min(species.charge, 3))))
            h = float(np.median([h for name, h in self.coefficients.items() if name.endswith(suffix)]))
        return float(np.log(10)) * (h + self.coefficients["hG0"])


FORM = Schumpe
