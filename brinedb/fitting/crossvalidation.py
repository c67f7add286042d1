"""How well a fit predicts whole molalities, and whole papers, that it hasn't seen."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brinedb.chemistry.constants import Array, Mask
from brinedb.fitting.regression import Candidate, Regression, Undetermined, regress
from brinedb.fitting.sample import Sample, Variable

# With more groups than this, a fold leaves out several that are far apart.
MOST_FOLDS = 12


class Validation(NamedTuple):
    left_out: str  # "molality", "temperature" or "source"
    folds: int
    # The folds without which the rest don't determine the coefficients.
    undetermined: int
    # Each point's deviation when it was left out; NaN where it wasn't, and infinite where it had no value.
    percent: Array

    @property
    def scored(self) -> Array:
        return self.percent[~np.isnan(self.percent)]


def inner_folds(data: Sample) -> tuple[Variable, NDArray[np.intp]]:
    """Each point's fold, by molality or failing that by isotherm. The two ends, marked −1, stay in."""
    variable: Variable = "molality" if data.count("molality") > 2 else "temperature"
    levels = data.levels(variable)
    return variable, np.where((levels > 0) & (levels < levels.max()), levels % MOST_FOLDS, -1)


def cross_validate(candidate: Candidate, data: Sample, whole: Regression) -> Iterator[Validation]:
    variable, fold = inner_folds(data)
    if fold.max() >= 0:
        yield _validate(variable, candidate, data, whole, fold)
    if data.source.max() > 0:
        yield _validate("source", candidate, data, whole, data.source % MOST_FOLDS)


def _leverage(responses: Array, kept: Mask) -> Array:
    """The variance of a fit to the kept points at every point, over that of one measurement."""
    sizes, directions = np.linalg.eigh(responses[kept].T @ responses[kept])
    return np.sum((responses @ directions) ** 2 / np.fmax(sizes, 1e-14), axis=1)


def _validate(
    left_out: str, candidate: Candidate, data: Sample, whole: Regression, fold: NDArray[np.intp]
) -> Validation:
    percent, folds, undetermined = np.full(len(data), np.nan), 0, 0
    responses = whole.sensitivity.determined().responses
    for number in np.unique(fold[fold >= 0]):
        kept: Mask = fold != number
        rest = data[kept]
        # A fit to the rest wouldn't answer beyond their range.
        tested = ~kept & data.spanned_by(rest)
        if left_out == "source":
            # Nor can other papers speak for a corner of the range that only this one reaches.
            tested &= _leverage(responses, kept) <= 1
        if not tested.any():
            continue
        folds += 1
        try:
            refit = regress(candidate, rest, whole.coefficients, whole.sensitivity.at(kept))
        except Undetermined:
            undetermined += 1
            continue
        deviations = data[tested].percent(candidate.values(refit.coefficients, data.state[tested]))
        percent[tested] = np.where(np.isnan(deviations), np.inf, deviations)
    return Validation(left_out, folds, undetermined, percent)
