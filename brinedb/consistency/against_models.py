"""Points against each model that covers them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.state import State
from brinedb.consistency.statistics import Deviation, Differences
from brinedb.models.base import Model
from brinedb.query.observations import Observations
from brinedb.query.solution import Solution


@dataclass(frozen=True)
class Prediction:
    """A model at some states, with no phase test. The arrays are NaN where it has no value in range."""

    model: Model
    value: Array
    uncertainty: Array  # expanded, in per cent

    @classmethod
    def of(cls, solution: Solution, model: Model, state: State) -> "Prediction":
        values = solution.at(model, state)
        value = np.where(values.value != 0, values.value, np.nan)
        return cls(model, value, 100 * values.uncertainty() / np.abs(value))

    @property
    def covered(self) -> Mask:
        return np.isfinite(self.value)

    def unrefuted(self, state: State) -> "Prediction":
        with np.errstate(all="ignore"):
            refuted = self.model.in_region("refuted", state, self.value)
        return replace(self, value=np.where(refuted, np.nan, self.value))

    def differences(self, points: Observations, at: NDArray[Any] | slice = slice(None)) -> Differences:
        value = self.value[at]
        return Differences(
            points.located[at],
            100 * (points.value[at] - value) / value,
            100 * points.uncertainty[at] / np.abs(value),
            self.uncertainty[at],
        )


def predictions(solution: Solution, points: Observations) -> list[Prediction]:
    """Of every model that covers any of the points, the preferred one first."""
    models = solution.models(points.property.name) if len(points) else ()
    found = (Prediction.of(solution, model, points.state) for model in models)
    return [prediction for prediction in found if prediction.covered.any()]


def against_models(points: Observations, predicted: Sequence[Prediction]) -> Iterator[Deviation]:
    """A row for each source and each model that covers any of its points."""
    sources = list(points.by_source())
    for prediction in predicted:
        model, covered = prediction.model, prediction.covered
        trained = training_sources(model)
        claims = own_claims(model)
        for source, positions in sources:
            if not len(at := positions[covered[positions]]):
                continue
            differences = prediction.differences(points, at)
            row = differences.summary("points", model.key, source=source, independent=source not in trained)
            if claims and source in trained:
                row = replace(
                    row, claimed_aad=claims.get("aad", math.nan), claimed_max=claims.get("max", math.nan)
                )
            yield row


def own_claims(model: Model) -> dict[str, float]:
    """By statistic, the deviations that its paper reports from the points that it was fitted to."""
    return {claim.statistic: claim.percent for claim in model.correlation.claims if claim.against is None}


def ancestry(model: Model) -> list[Model]:
    """The model, and every model of a solution that goes into it or that it evaluates."""
    found = model.ancestry()
    for each in found:
        found += [used for used in each.uses.values() if used.system.solutes and used not in found]
    return found


def training_sources(model: Model) -> set[str]:
    """The sources whose points can't confirm the model independently."""
    return {model.source, *(source for each in ancestry(model) for source in each.correlation.fitted_to)}


def related(first: Model, second: Model) -> bool:
    """Whether two models share an equation or data, so that their agreement proves nothing."""
    keys = [{each.key for each in ancestry(model)} for model in (first, second)]
    return bool(keys[0] & keys[1] or training_sources(first) & training_sources(second))
