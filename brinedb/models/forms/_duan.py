"""What the gas solubilities of Duan and co-workers share."""

from collections.abc import Sequence

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.state import State
from brinedb.models.forms._published_gas import PublishedSolubility, molality_of_ion


class DuanSolubility(PublishedSolubility):
    ions = ("Na+", "K+", "Ca+2", "Mg+2", "Cl-", "SO4-2")

    def series(self, name: str, terms: Sequence[Array]) -> Array:
        """Σ cₖ·termₖ, with cₖ named "`name` k" from 1. One that isn't stored is zero."""
        return np.array([self.coefficients.get(f"{name} {k + 1}", 0.0) for k in range(len(terms))]) @ terms

    @staticmethod
    def cations(state: State) -> tuple[Array, Array]:
        """The molalities of those with one charge and with two."""
        sodium, potassium, calcium, magnesium = (
            molality_of_ion(state, ion) for ion in ("Na+", "K+", "Ca+2", "Mg+2")
        )
        return sodium + potassium, calcium + magnesium
