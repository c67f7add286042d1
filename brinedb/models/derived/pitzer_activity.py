"""Mean activity coefficients from the excess Gibbs energy behind a Pitzer model's osmotic coefficient."""

import numpy as np

from brinedb.caching import cached
from brinedb.chemistry.constants import Array
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Solute
from brinedb.models.base import Model
from brinedb.models.derived.base import Derived
from brinedb.models.ion_interaction import ExcessGibbs, Table

# An error in φ is taken to reach half its stated size at this ionic strength, in mol/kg.
_HALF_STRENGTH = 0.1


class PitzerActivity(Derived):
    gives, needs = "activity_coefficient", "osmotic_coefficient"
    latex = (r"\ln \gamma_\pm = \frac{1}{\nu} \sum_i \nu_i \frac{\partial (G^E/RT)}{\partial m_i}",)

    @classmethod
    def supports(cls, parent: Model) -> bool:
        return isinstance(getattr(parent, "table", None), Table)

    @cached
    def _gibbs(self) -> ExcessGibbs:
        return ExcessGibbs(vars(self.parent)["table"], self.system.species)

    def __call__(self, state: State) -> Array:
        solute = self.system.solutes[0] if len(self.system.solutes) == 1 else state.selected
        if not isinstance(solute, Solute) or not self._knows(solute):
            return np.full(len(state), np.nan)
        ln_gamma = self._gibbs.activities(state.T, state.species).ln_gamma
        return np.exp(sum(count * ln_gamma[ion] for ion, count in solute.species.items()) / solute.particles)

    def _knows(self, solute: Solute) -> bool:
        return bool(solute.ions) and not any(
            set(pair) <= solute.species.keys() for pair in self._gibbs.missing
        )

    def uncertainty(self, state: State, value: Array) -> Array:
        """By Gibbs and Duhem, ln γ takes up φ's error once directly, and about once in its integral."""
        share = state.ionic_strength / (state.ionic_strength + _HALF_STRENGTH)
        return 2 * share * value * self.parent_uncertainty(state, value)

    def method(self) -> str:
        return "both are gradients of Pitzer's excess Gibbs energy."
