"""Model against model, over grids of the liquid states that both cover."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, Array, Mask
from brinedb.chemistry.properties import Property
from brinedb.chemistry.records import Interval
from brinedb.chemistry.state import State
from brinedb.consistency.against_models import Prediction, related
from brinedb.consistency.statistics import Deviation, Differences
from brinedb.models.base import Model
from brinedb.query.solution import Solution


def grid(solution: Solution, models: Sequence[Model], shape: tuple[int, int, int] = (7, 3, 9)) -> State:
    """Temperatures × pressures × molalities over the range that the models share. A mixture is equimolal."""
    property, system = models[0].property, solution.system
    T = _levels((model.range.temperature for model in models), shape[0] * (4 if property.determines else 1))
    molality = _levels((model.molality_range for model in models), shape[2])
    p = np.array([ATMOSPHERE])
    pressures = [model.range.pressure for model in models]
    ambient = None in pressures or not property.takes_pressure
    if not ambient:
        p = _levels(((max(low, ATMOSPHERE), high) for low, high in filter(None, pressures)), shape[1])
    if property.determines == "T":
        T = np.array([np.nan])
    elif property.determines == "composition":
        molality = np.array([np.nan])
    state = State.of(system, T[:, None, None], p[:, None], molality / max(len(system.solutes), 1))
    if ambient and property.takes_pressure and property.determines != "T":
        with np.errstate(all="ignore"):
            return state.replace(p=solution.default_pressure(state))
    return state


def _levels(intervals: Iterable[Interval], count: int) -> Array:
    lows, highs = zip(*intervals, strict=True)
    low, high = max(lows), min(highs)
    return np.linspace(low, high, count if high > low else int(high == low))


def is_liquid(solution: Solution, property: Property, state: State) -> Mask:
    liquid = np.ones(len(state), dtype=bool)
    if property.determines in ("T", "composition"):
        return liquid
    with np.errstate(all="ignore"):
        for boundary in solution.phases.test(property.name, state):
            liquid &= ~boundary.crossed
    return liquid


class ModelPair(NamedTuple):
    first: Model
    second: Model
    differences: Differences
    unrefuted: Mask  # the states at which neither is already known to be wrong

    def summary(self) -> Deviation:
        independent = not related(self.first, self.second)
        return self.differences.summary(
            "models", self.first.key, other=self.second.key, independent=independent
        )


def between_models(solution: Solution, models: Sequence[Model]) -> Iterator[ModelPair]:
    """Each model against every one that is preferred to it."""
    # Each enthalpy has its own reference state.
    if len(models) < 2 or models[0].property.has_reference_state:
        return
    property = models[0].property
    grids = {pair: grid(solution, [models[i] for i in pair]) for pair in combinations(range(len(models)), 2)}
    # One call for each model serves all its pairs.
    state = State.joined(list(grids.values()))
    if not len(state):
        return
    predicted = [Prediction.of(solution, model, state) for model in models]
    trusted = [prediction.unrefuted(state).covered for prediction in predicted]
    ends = np.cumsum([len(own) for own in grids.values()])
    spans = dict(zip(grids, np.split(np.arange(len(state)), ends[:-1]), strict=True))
    liquid = np.zeros(len(state), dtype=bool)
    for (better, worse), at in spans.items():
        liquid[at] = predicted[better].covered[at] & predicted[worse].covered[at]
    # The phase test costs more than the models do.
    if liquid.any():
        liquid[liquid] = is_liquid(solution, property, state[liquid])
    for (better, worse), span in spans.items():
        first, second, at = predicted[worse], predicted[better], span[liquid[span]]
        if len(at):
            ratio = first.value[at] / second.value[at]
            differences = Differences(
                state[at].solved(property.determines, second.value[at]),
                100 * (ratio - 1),
                first.uncertainty[at] * np.abs(ratio),
                second.uncertainty[at],
            )
            yield ModelPair(first.model, second.model, differences, trusted[worse][at] & trusted[better][at])
