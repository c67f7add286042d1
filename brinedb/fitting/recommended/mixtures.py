"""The mixing rule's error, measured on mixtures, which no surface is fitted to."""

from collections.abc import Iterator, Mapping

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.fitting.recommended.gathering import measured_systems
from brinedb.fitting.recommended.material import Points, papers_of
from brinedb.fitting.recommended.priors import Prior
from brinedb.fitting.recommended.validation import COVERAGE, LEAST_PAPERS
from brinedb.models.base import Model
from brinedb.models.forms._surface_mixture import SurfaceMixture
from brinedb.models.forms.salt_surface import SaltSurface
from brinedb.query.catalogue import Catalogue
from brinedb.query.observations import stored_observations
from brinedb.store.connection import Store

# A paper whose median deviation is this many times the tolerable one is a blunder, not a test of the rule.
_BLUNDER = 4
# Nearly single salts say nothing of mixing.
_LEAST_BLEND = 1e-3


def mixed_papers(
    store: Store, catalogue: Catalogue, prior: Prior, surfaces: Mapping[str, Model]
) -> Iterator[tuple[SurfaceMixture, Points]]:
    """Each paper's points on each mixture, where the surfaces cover them."""
    water = catalogue.resolve(prior.water)
    for system in map(catalogue.system, sorted(measured_systems(store, prior.property))):
        parts = {solute.key: surfaces[solute.key] for solute in system.solutes if solute.key in surfaces}
        if len(system.solutes) < 2 or not isinstance(model := SaltSurface.mix(system, parts), SurfaceMixture):
            continue
        observations = stored_observations(store, catalogue.solution(system), prior.property)
        for points in papers_of(observations, water).values():
            if len(covered := points[model.covers(points.state, points.value)]):
                yield model, covered


def mixing_error(
    store: Store, catalogue: Catalogue, prior: Prior, surfaces: Mapping[str, Model]
) -> float | None:
    """The least that covers 95 % of the points, given surfaces that have none. None with too few papers."""
    needed: list[Array] = []
    for model, points in mixed_papers(store, catalogue, prior, surfaces):
        value, blend = model(points.state), model.blend(points.state)
        deviation = points.value / value - 1
        if (
            np.median(np.abs(deviation)) < _BLUNDER * prior.tolerable
            and (mixed := blend > _LEAST_BLEND).any()
        ):
            allowed = (
                np.hypot(model.uncertainty(points.state, value), np.nan_to_num(points.uncertainty)) / value
            )
            needed.append(np.sqrt(np.fmax(deviation**2 - allowed**2, 0))[mixed] / blend[mixed])
    if len(needed) < LEAST_PAPERS:
        return None
    return float(f"{np.quantile(np.concatenate(needed), COVERAGE):.2g}")
