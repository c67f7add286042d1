"""Papers and correlations as the regression sees them: what each says, and how each may be wrong."""

import itertools

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.records import Range
from brinedb.chemistry.state import State
from brinedb.fitting.recommended.baseline import is_salt
from brinedb.fitting.recommended.basis import ROOM, basis_over
from brinedb.fitting.recommended.material import Anchor, Material, Points
from brinedb.fitting.recommended.regression import Witness
from brinedb.models.forms._scales import SCALES

# Tammann's rule says nothing of acids and molecules, so their response to pressure is less sure.
_MOLECULAR_DOUBT = 2.5


class Design:
    """One salt over one range. Its coefficients are `baseline + factor @ z`, with z standard normal."""

    def __init__(self, material: Material, limits: Range) -> None:
        (solute,) = material.system.solutes
        self.prior, self.basis = material.prior, basis_over(limits)
        self.scale = SCALES[self.prior.property]
        doubt = 1.0 if is_salt(solute) else _MOLECULAR_DOUBT
        self.factor = self.basis.factor(
            part._replace(size=part.size * doubt) if part.pressure_power else part
            for part in self.prior.surface
        )
        self.baseline = self.basis.projection @ material.baseline(solute, *self.basis.nodes)

    def terms(self, state: State) -> Array:
        """The matrix that takes coefficients to g − g_water."""
        w = state.mass_fraction
        return self.basis.terms(state.T, state.p, w) * w[:, None]

    def _relative(self, points: Points) -> tuple[Array, Array]:
        """The terms and the salt's effect, both as fractions of the value."""
        leverage = self.scale.leverage(points.value)
        effect = self.scale.of(points.value) - self.scale.of(points.water)
        return self.terms(points.state) * leverage[:, None], effect * leverage

    def anchor(self, anchor: Anchor, *, best: bool) -> Witness:
        prior, (terms, effect) = self.prior, self._relative(anchor.samples)
        level = terms @ self.basis.factor(prior.correlation)
        if "water" not in anchor.model.uses:
            level = np.column_stack([level, np.full(len(effect), prior.paper.offset)])
        trends = [[prior.correlation_drift._replace(side=side)] for side in (-1, 1)]
        if anchor.model.range.pressure:
            trends.append(
                [part._replace(size=part.size / 2) for part in prior.surface if part.pressure_power]
            )
        blocks = [level, *(terms @ self.basis.factor(parts) for parts in trends if parts)]
        edges = list(itertools.accumulate((block.shape[1] for block in blocks), initial=0))
        return Witness(
            design=terms @ self.factor,
            target=effect - terms @ self.baseline,
            shared=np.column_stack(blocks) * anchor.looseness,
            scatter=prior.paper.scatter * anchor.looseness,
            is_paper=False,
            groups=[slice(*pair) for pair in itertools.pairwise(edges)] if best else [slice(None)],
        )

    def paper(self, points: Points) -> Witness:
        errors, state, (terms, effect) = self.prior.paper, points.state, self._relative(points)
        w, warmth = state.mass_fraction, (state.T - ROOM) / 100
        offset = max(errors.offset, float(np.median(np.nan_to_num(points.uncertainty / points.value))) / 4)
        # Smoothed, or an error of composition could explain the paper's scatter away.
        proportional = errors.composition * w * np.average(effect / w, weights=w * w)
        level = [
            np.full(len(w), offset),
            2 * offset * np.sqrt(w),
            proportional,
            proportional * (np.sqrt(w) - np.sqrt(w).mean()),
        ]
        drift = max(errors.drift, offset) * warmth
        trends = [drift, drift * (warmth - 1), errors.compression * state.p / 1e8]
        return Witness(
            design=terms @ self.factor,
            target=effect - terms @ self.baseline,
            shared=np.column_stack([*level, *trends]),
            scatter=errors.scatter,
            is_paper=True,
            # A paper's level can be far off, but hardly its trends.
            groups=[slice(len(level))],
        )
