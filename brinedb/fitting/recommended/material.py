"""What there is to fit for one salt: papers' points, and samples of the correlations that anchor it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, Array, Mask
from brinedb.chemistry.records import Range
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.fitting.recommended.baseline import Baseline
from brinedb.fitting.recommended.priors import Prior
from brinedb.models.base import Model, within
from brinedb.query.observations import Observations
from brinedb.query.solution import Solution

HIGHEST_PRESSURE = 100e6
# How large a correlation's error is expected to be beside Laliberté's, who compared all older papers.
_LOOSENESS = {
    "salt-surface": 0.5,
    "tammann-tait": 0.7,
    "laliberte-density": 1.0,
    "laliberte-viscosity": 1.0,
    "pitzer": 1.0,
    "melinder": 1.5,
}
_LOOSENESS_OF_STANDARD, _LOOSENESS_OF_OTHERS = 0.5, 2.0
_SAMPLES_IN_T, _SAMPLES_IN_W = 10, 14
_DILUTE = 0.08


@dataclass(frozen=True)
class Points:
    """States and values of one paper or correlation."""

    state: State
    value: Array
    water: Array  # pure water's value, as this source has it
    uncertainty: Array

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, mask: Mask) -> "Points":
        return Points(self.state[mask], self.value[mask], self.water[mask], self.uncertainty[mask])

    @classmethod
    def joined(cls, parts: Sequence["Points"]) -> "Points":
        """Of one salt, end to end."""
        columns = [(p.state.T, p.state.p, p.state.molality, p.value, p.water, p.uncertainty) for p in parts]
        T, p, molality, *values = map(np.concatenate, zip(*columns, strict=True))
        return cls(State.of(parts[0].state.system, T, p, molality), *values)

    def inside(self, limits: Range) -> "Points":
        state = self.state
        return self[within(state.T, limits.temperature) & within(state.mass_fraction, limits.composition)]


class Anchor(NamedTuple):
    model: Model
    samples: Points
    looseness: float

    @property
    def measured_pressure(self) -> float:
        """The highest pressure of the points behind it."""
        correlation = self.model.correlation
        claimed = correlation.range.pressure[1] if correlation.range.pressure else ATMOSPHERE
        return float(correlation.options.get("measured_pressure", claimed))

    @property
    def measured_temperatures(self) -> tuple[float, float]:
        options, (low, high) = self.model.correlation.options, self.model.range.temperature
        return float(options.get("measured_from", low)), float(options.get("measured_to", high))


@dataclass(frozen=True)
class Material:
    prior: Prior
    system: System
    water: Model
    baseline: Baseline
    anchors: tuple[Anchor, ...]  # the best first
    papers: dict[str, Points]
    # An earlier surface that stands in for papers which aren't at hand. It is then the only anchor.
    earlier: Model | None = None
    # Papers that blundered on another salt.
    distrusted: frozenset[str] = frozenset()

    def without(self, sources: Collection[str]) -> "Material":
        return replace(self, papers={key: p for key, p in self.papers.items() if key not in sources})


def papers_of(observations: Observations, water: Model) -> dict[str, Points]:
    """By source, the measured points of solutions within the range of the model of water."""
    state = observations.state
    usable = within(state.T, water.range.temperature) & within(state.p, (0, HIGHEST_PRESSURE))
    usable &= (state.molality > 0) & (observations.value > 0)
    kept = observations[usable & (observations.kind != "calculated") & (observations.flag != "suspect")]
    points = Points(kept.state, kept.value, water(kept.state.water()), kept.uncertainty)
    return {source: points[kept.source == source] for source, _ in kept.by_source()}


def anchors_of(
    models: Collection[Model], solution: Solution, water: Model, papers: Collection[str]
) -> tuple[Anchor, ...]:
    """Each speaks only where no better one does.

    A correlation whose own points are at hand is left out: they would count twice.
    """
    anchors: list[Anchor] = []
    for model in sorted(models, key=lambda model: _looseness(model)):
        if {model.source, *model.correlation.fitted_to} & set(papers):
            continue
        samples = _samples(model, solution, water)
        for better in (anchor.model for anchor in anchors):
            samples = samples[~solution.at(better, samples.state).covered]
        if len(samples):
            anchors.append(Anchor(model, samples, _looseness(model)))
    return tuple(anchors)


def _looseness(model: Model) -> float:
    if model.correlation.tier == "standard":
        return _LOOSENESS_OF_STANDARD
    return _LOOSENESS.get(model.correlation.form, _LOOSENESS_OF_OTHERS)


def _spread(low: float, high: float, count: int) -> Array:
    """Denser towards the ends, where a polynomial needs holding."""
    return np.unique(low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, count))) / 2)


def _grids(model: Model, solution: Solution, water: Model) -> Iterator[State]:
    (solute,) = model.system.solutes
    low, high = model.range.temperature
    low, high = max(low, water.range.temperature[0]), min(high, water.range.temperature[1])
    if low > high:
        return
    ends = State.of(model.system, low, molality=model.molality_range).mass_fraction
    weakest, strongest = np.sqrt(np.maximum(ends, ends[1] / 400))
    w = _spread(weakest, strongest, _SAMPLES_IN_W) ** 2
    T = _spread(low, high, _SAMPLES_IN_T)
    state = State.of(model.system, T[:, None], molality=w / (1 - w) / solute.molar_mass)
    if not model.property.takes_pressure:
        yield state
        return
    ambient = solution.water.default_pressure(state.water())
    yield state.replace(p=ambient)
    if model.range.pressure and (top := min(model.range.pressure[1], HIGHEST_PRESSURE)) > 5e6:
        yield from (state.replace(p=ambient + share * (top - ambient)) for share in (0.5, 1))


def _samples(model: Model, solution: Solution, water: Model) -> Points:
    """The correlation on a grid over its range, wherever it is sound and the solution is liquid."""
    grids = list(_grids(model, solution, water))
    columns = [np.ravel([getattr(grid, name) for grid in grids]) for name in ("T", "p", "molality")]
    state = State.of(model.system, columns[0], columns[1], columns[2])
    value = model(state)
    sound = model.covers(state, value) & (value > 0) & ~model.in_region("refuted", state, value)
    for boundary in solution.phases.test("vapor_pressure", state):
        # A correlation's range is a box, but nothing was measured in its corners.
        sound &= ~(boundary.crossed & np.isfinite(boundary.limit))
    pure = water(state.water())
    if "water" in model.uses and model.uses["water"].property == water.property:
        # Its own water's error shows in dilute solution. In strong ones, its fit has made up for it.
        pure += (model.uses["water"](state.water()) - pure) * np.exp(-state.mass_fraction / _DILUTE)
    return Points(state, value, pure, np.full(len(state), np.nan))[sound]
