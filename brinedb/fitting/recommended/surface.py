"""Fitting one salt's surface to its correlations and papers."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.records import Range
from brinedb.chemistry.state import State
from brinedb.fitting.recommended.extent import extent
from brinedb.fitting.recommended.material import Anchor, Material, Points
from brinedb.fitting.recommended.regression import Witness, regress
from brinedb.fitting.recommended.witnesses import Design
from brinedb.models.forms.salt_surface import AMBIENT

# A paper is set aside when most of it is further off than this many standard deviations.
_REJECTION = 5.0
# It is set aside before any fit when it is this many times the tolerable deviation from a correlation.
_BLUNDER = 8.0
# A lesser correlation is left to answer for itself if the surface misses it by this many times as much.
_JOINABLE = 2.0
# Factors on a correlation's error variance: for the best one, where its level is kept as it is, and for
# a lesser one, which is the only evidence where it speaks.
_KEPT, _FOLLOWED = 1e-4, 0.15
# A gain counts if it is this many standard errors, or this share of the loss.
_SIGNIFICANT, _CLEAR = 2.0, 0.1
# Below this mass fraction the solution is as good as pure water, whose value is known.
_TRACE = 1e-3


class Surface:
    """A fit over one range. `set_aside` gives the median deviation of each paper that was left out of it."""

    def __init__(self, material: Material, limits: Range, set_aside: dict[str, float]) -> None:
        self.material, self.limits, self.set_aside = material, limits, set_aside
        self.design = design = Design(material, limits)
        inside = {key: points.inside(limits) for key, points in material.papers.items()}
        self.papers = {key: points for key, points in inside.items() if len(points)}
        anchors = [design.anchor(anchor, best=not n) for n, anchor in enumerate(material.anchors)]
        papers = [design.paper(points) for points in self.papers.values()]
        # The uncertainty comes from this fit, in which no correlation is held.
        self._posterior = fit = regress([*anchors, *papers])
        self.corrected = False
        if anchors:
            if material.prior.fragile or not papers:
                anchors[0].groups = [slice(None)]
            for lesser in anchors[1:]:
                lesser.shrinkage = _KEPT if material.prior.fragile else _FOLLOWED
            self.corrected = self._correction_gains(anchors, papers)
            anchors[0].shrinkage = 1.0 if self.corrected else _KEPT
            fit = regress([*anchors, *papers])
        self.coefficients: Array = design.baseline + design.factor @ fit.z
        self._withheld = design.factor @ (self._posterior.z - fit.z)

    def __call__(self, state: State) -> Array:
        excess = self.design.terms(state) @ self.coefficients
        return self.design.scale.raised(self.material.water(state.water()), excess)

    def _correction_gains(self, anchors: Sequence[Witness], papers: Sequence[Witness]) -> bool:
        """Whether papers, left out in turn, are predicted better with the best anchor's level corrected."""
        model = self.material.anchors[0].model
        covered = [model.covers(points.state, points.value) for points in self.papers.values()]
        tests = [(paper, mask) for paper, mask in zip(papers, covered, strict=True) if mask.any()]
        if len(tests) < 2:
            return False
        losses = np.empty((2, len(tests)))
        for row, shrinkage in zip(losses, (_KEPT, 1.0), strict=True):
            anchors[0].shrinkage = shrinkage
            parts = [witness.information() for witness in (*anchors, *papers)]
            precision = self._posterior.prior_precision + sum(part[0] for part in parts)
            pull = sum(part[1] for part in parts)
            for number, (paper, mask) in enumerate(tests):
                own_precision, own_pull = paper.information()
                z = np.linalg.solve(precision - own_precision, pull - own_pull)
                misses = np.abs(paper.target - paper.design @ z)[mask] / paper.scatter
                row[number] = np.log1p(misses).sum() / np.sqrt(len(misses))
        gains = losses[0] - losses[1]
        noise = gains.std(ddof=1) / np.sqrt(len(gains))
        return bool(gains.mean() > min(_SIGNIFICANT * noise, _CLEAR * losses[0].mean()))

    def standard_error(self, state: State) -> Array:
        """As a fraction: the fit's own error, and the error that one more sound paper would seem to show."""
        w, errors = state.mass_fraction, self.material.prior.paper
        terms = self.design.terms(state) * self.design.scale.leverage(self(state))[:, None]
        design = terms @ self.design.factor
        fit = np.sum(design @ self._posterior.covariance * design, axis=1)
        between = (errors.offset * w / (w + _TRACE)) ** 2 * (1 + 4 * w)
        return np.sqrt(fit + between + (errors.composition * terms @ self.coefficients) ** 2)

    def conflict(self, state: State) -> Array:
        """As a fraction: how far the papers would have moved the value, had no correlation been held."""
        return self.design.terms(state) @ self._withheld * self.design.scale.leverage(self(state))

    def followed(self) -> tuple[Anchor, ...]:
        """The anchors, less any lesser one that no smooth surface could join to the best."""

        def miss(samples: Points) -> float:
            return float(np.median(np.abs(samples.value / self(samples.state) - 1)))

        anchors, limit = self.material.anchors, _JOINABLE * self.material.prior.tolerable
        return (*anchors[:1], *(anchor for anchor in anchors[1:] if miss(anchor.samples) <= limit))

    def outliers(self) -> dict[str, float]:
        """The papers that disagree with the other evidence, each with its median deviation."""
        found = {}
        for source, points in self.papers.items():
            deviation = np.abs(points.value / self(points.state) - 1)
            stated = np.nan_to_num(points.uncertainty / points.value) / 2
            limit = _REJECTION * np.hypot(self.standard_error(points.state), stated)
            if not np.median(deviation / np.maximum(limit, self.material.prior.tolerable)) <= 1:
                found[source] = float(np.median(deviation))
        return found


def blunders(material: Material) -> dict[str, float]:
    """The papers that are too far from a correlation for either to be a correction of the other."""
    found = {}
    for source, points in material.papers.items():
        for model in (anchor.model for anchor in material.anchors):
            ambient = points[(points.state.p <= AMBIENT) & model.covers(points.state, points.value)]
            deviation = np.median(np.abs(ambient.value / model(ambient.state) - 1)) if len(ambient) else 0.0
            if deviation > _BLUNDER * material.prior.tolerable:
                found[source] = float(deviation)
            points = points[~model.covers(points.state, points.value)]
    return found


def fit_surface(material: Material) -> Surface | None:
    """Every choice is made from the material alone: the range, the papers to set aside, the correction."""
    set_aside = {s: math.nan for s in material.papers if s in material.distrusted} | blunders(material)
    material = material.without(set_aside)
    while (limits := extent(material)) is not None:
        surface = Surface(material, limits, set_aside)
        if len(followed := surface.followed()) < len(material.anchors):
            material = replace(material, anchors=followed)
            continue
        if not (outliers := surface.outliers()):
            return surface
        set_aside = set_aside | outliers
        material = material.without(outliers)
    return None
