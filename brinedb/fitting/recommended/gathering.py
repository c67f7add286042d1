"""From a database to the material for each salt."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from brinedb.chemistry.systems import System
from brinedb.fitting.recommended.baseline import Baseline
from brinedb.fitting.recommended.material import Material, anchors_of, papers_of
from brinedb.fitting.recommended.priors import Prior
from brinedb.fitting.recommended.surface import blunders
from brinedb.fitting.recommended.vapor import EQUIVALENTS, vapor_pressures
from brinedb.models.base import Model
from brinedb.query.catalogue import STANDARD_WATER, Catalogue
from brinedb.query.observations import stored_observations
from brinedb.query.solution import SHIPPED
from brinedb.store.catalogue import read_index
from brinedb.store.connection import Store


def measured_systems(store: Store, property: str) -> set[str]:
    rows = store.rows("SELECT DISTINCT system FROM datasets WHERE property = :property", property=property)
    return {row["system"] for row in rows}


def _is_settled(system: System, models: Sequence[Model]) -> bool:
    """Whether a surface has nothing to add. To a standard or a natural water, it could add only pressure."""
    models = list(models)
    standards = [model for model in models if model.correlation.tier == "standard"]
    if models and not models[0].property.takes_pressure:
        return bool(standards) or any(ion.count % 1 for ion in system.solutes[0].ions)
    return any(model.range.pressure for model in standards)


def materials(store: Store, catalogue: Catalogue, prior: Prior) -> list[Material]:
    """For each single solute that has a correlation or points."""
    found = list(_materials(store, catalogue, prior))
    distrusted = frozenset(source for material in found if prior.fragile for source in blunders(material))
    return [replace(material, distrusted=distrusted) for material in found]


def _materials(store: Store, catalogue: Catalogue, prior: Prior) -> Iterator[Material]:
    property, water = prior.property, catalogue.resolve(prior.water)
    baseline = Baseline(catalogue.resolve(f"{STANDARD_WATER}:water:{property}"))
    related = EQUIVALENTS if property == "vapor_pressure" else (property,)
    keys = {system for _, system, stored in read_index(store) if stored in related}
    keys = keys.union(*(measured_systems(store, name) for name in related))
    sources = {row["key"] for row in store.rows("SELECT key FROM sources")}
    for system in map(catalogue.system, sorted(keys)):
        if len(system.solutes) != 1:
            continue
        solution = catalogue.solution(system)
        models = solution.candidates(property)
        if _is_settled(system, models):
            continue
        if property == "vapor_pressure":
            observations = vapor_pressures(store, solution)
        else:
            observations = stored_observations(store, solution, property)
        papers = papers_of(observations, water)
        shipped = next((model for model in models if model.key == SHIPPED), None)
        if shipped and not sources.issuperset(shipped.correlation.fitted_to):
            known = {paper.source for paper in catalogue.evidence(shipped)}
            papers = {source: points for source, points in papers.items() if source not in known}
            anchors = anchors_of([shipped], solution, water, ())
            yield Material(prior, system, water, baseline, anchors, papers, earlier=shipped)
        else:
            published = [o for o in models if o.correlation.tier in ("standard", "published")]
            yield Material(
                prior, system, water, baseline, anchors_of(published, solution, water, papers), papers
            )
