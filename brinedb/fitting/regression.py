"""Weighted, robust least squares for any form.

A published polynomial's terms may cancel to ten digits, which leaves nothing of a Jacobian taken one
coefficient at a time. So that Jacobian only finds the principal directions, and each of those is then
differenced with a step of its own.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from scipy.linalg import qr, solve_triangular
from scipy.optimize import least_squares

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.fitting.sample import Sample
from brinedb.fitting.weights import Weighting, standard_deviation, weigh
from brinedb.models.base import Model
from brinedb.models.covariance import remembered
from brinedb.models.registry import Resolver, form_class

# From coefficients to values of the order of one.
Function = Callable[[Array], Array]

# A step aims at this root-mean-square response, unless the equation bends by more than `_BEND` on the way.
_RESPONSE = 1e-5
_BEND = 2e-9
# A smaller response can't be told from rounding.
_NOISE = 2e-11
_MOST_CANCELLATION = 1e9
_TRIES = 8
_TAME_SHARE = 0.98

_ROUNDS = 12
_ROUNDS_OF_A_REFIT = 4
_STEPS_A_ROUND = 25
_STEPS_IN_A_VALLEY = 1000
# In standard deviations of a point: a departure from the linear problem, or a move, too small to matter.
_NEGLIGIBLE = 0.02
_DIFFERENCE = 1e-7


class Candidate:
    """`correlation` holds the fixed coefficients, and a starting value for each of the `free` ones."""

    def __init__(
        self, correlation: Correlation, system: System, resolve: Resolver, free: Sequence[str]
    ) -> None:
        self.correlation, self.system, self.free = correlation, system, list(free)
        self.start = np.array([correlation.values()[name] for name in free])
        self._form = form_class(correlation.form)
        self._uses: Mapping[str, Model] = {role: resolve(name) for role, name in correlation.uses.items()}
        self.model(self.start)
        self._uses = remembered(correlation, self._uses)

    def record(self, coefficients: Array) -> Correlation:
        fitted = dict(zip(self.free, coefficients.tolist(), strict=True))
        return replace(self.correlation, coefficients=self.correlation.coefficients | fitted)

    def model(self, coefficients: Array) -> Model:
        return self._form(self.record(coefficients), self.system, self._uses)

    def values(self, coefficients: Array, state: State) -> Array:
        return self.model(coefficients)(state)


class Sensitivity(NamedTuple):
    """Each column of `steps` is a change in the coefficients, and that of `responses` its effect."""

    steps: Array
    responses: Array

    def at(self, rows: Mask) -> "Sensitivity":
        return Sensitivity(self.steps, self.responses[rows])

    def determined(self) -> "Sensitivity":
        """The combinations that the data see, scaled so that their responses are orthonormal."""
        left, sizes, right = np.linalg.svd(self.responses, full_matrices=False)
        seen = sizes > _NOISE * np.sqrt(len(left))
        return Sensitivity(self.steps @ right[seen].T / sizes[seen], left[:, seen])


def _size(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _probe(function: Function, at: Array, centre: Array, step: Array, longest: float) -> tuple[Array, Array]:
    """A multiple of `step`, up to `longest`, that suits a central difference; and the response to it."""
    length = 1.0
    for _ in range(_TRIES):
        ahead, behind = function(at + length * step), function(at - length * step)
        # An implicit equation bends without limit at a point that is about to lose its root.
        bends = np.nan_to_num(np.abs((ahead + behind) / 2 - centre), nan=np.inf, posinf=np.inf)
        tame = bends <= 100 * np.sort(bends)[int(_TAME_SHARE * (len(bends) - 1))] + _BEND
        response, bend = np.where(tame, (ahead - behind) / 2, 0), _size(bends[tame])
        if not np.isfinite(bend):
            length /= 100
            continue
        factor = min(_RESPONSE / (_size(response) or 1e-300), np.sqrt(_BEND / (bend or 1e-300)))
        factor = min(factor, 1e4, longest / length)
        if 0.5 < factor < 10:
            return length * step, response
        length *= max(factor, 1e-6)
    return length * step, np.zeros(len(centre))


def _along(function: Function, at: Array, steps: Array, longest: Array) -> Sensitivity:
    centre = function(at)
    probes = [_probe(function, at, centre, *pair) for pair in zip(steps.T, longest, strict=True)]
    return Sensitivity(*(np.column_stack(part) for part in zip(*probes, strict=True)))


def one_by_one(function: Function, at: Array) -> Sensitivity:
    steps = _RESPONSE * np.where(at == 0, 1e-3, np.abs(at))
    return _along(function, at, np.diag(steps), 1e3 * np.fmax(np.abs(at), 1) / steps)


def linearise(function: Function, at: Array) -> Sensitivity:
    first = one_by_one(function, at)
    sizes = np.sqrt(np.mean(first.responses**2, axis=0))
    moves = sizes > 0
    if not moves.any():
        return first
    scale = _RESPONSE / sizes[moves]
    _, singular, right = np.linalg.svd(first.responses[:, moves] * scale, full_matrices=False)
    growth = 1 / np.fmax(singular / (_RESPONSE * np.sqrt(len(first.responses))), 1 / _MOST_CANCELLATION)
    steps = (first.steps[:, moves] * scale) @ right.T * growth
    return _along(function, at, steps, _MOST_CANCELLATION / growth)


def least_needed(function: Function, at: Array, count: int) -> list[int]:
    """The positions of the `count` coefficients whose effect the others come closest to having."""
    responses = one_by_one(function, at).responses
    sizes = np.linalg.norm(responses, axis=0)
    # Of two that do the same, the later one goes.
    preference = 1 - 1e-6 * np.arange(len(at))
    order = qr(responses * preference / np.where(sizes > 0, sizes, 1), mode="r", pivoting=True)[-1]
    return sorted(int(position) for position in order[len(at) - count :])


class Undetermined(InputError):
    """The data don't determine the coefficients. They would if those in `spare` were held."""

    def __init__(self, message: str, spare: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.spare = list(spare)


class Regression(NamedTuple):
    coefficients: Array
    # The covariance is this times its transpose. Multiplying out loses digits that a prediction needs.
    factor: Array
    offsets: dict[str, float]  # by source, in units of the values' scale; a lone source has none
    errors: Array  # what is left of each point's residual, in its standard deviations
    sensitivity: Sensitivity
    converged: bool


def scaled(candidate: Candidate, data: Sample) -> Function:
    scale = data.scale
    return lambda coefficients: candidate.values(coefficients, data.state) / scale


def regress(candidate: Candidate, data: Sample, start: Array, known: Sensitivity | None = None) -> Regression:
    """Fit from `start`, where `known` is the sensitivity if the caller has it. Raises `Undetermined`."""
    if (states := data.distinct_states()) <= len(start):
        raise Undetermined(
            f"{len(start)} coefficients need more than {len(start)} different states, and the data have "
            f"{states}. Add data, choose a shorter equation, or hold some coefficients with --fix."
        )
    if known is not None and known.determined().steps.shape[1] < len(start):
        raise Undetermined("These data don't determine the coefficients.")
    found = _descend(candidate, data, start, known)
    if not found.converged and known is None:
        second = _descend(candidate, data, _along_the_valley(candidate, data, found.coefficients))
        found = second if second.converged else found
    if missing := len(start) - found.factor.shape[1]:
        names = [
            candidate.free[n] for n in least_needed(scaled(candidate, data), found.coefficients, missing)
        ]
        raise Undetermined(
            f"The data ({data.describe()}) determine only {len(start) - missing} of the {len(start)} "
            f"coefficients. Add data, choose a shorter equation, or hold the rest: --fix '{','.join(names)}'",
            names,
        )
    return found


def _along_the_valley(candidate: Candidate, data: Sample, start: Array) -> Array:
    """Many small steps in the coefficients themselves, for a valley too curved for `_descend`'s few."""
    function, target = scaled(candidate, data), data.value / data.scale

    def residuals(coefficients: Array) -> Array:
        return np.nan_to_num((function(coefficients) - target) / data.stated, nan=1e6)

    return least_squares(residuals, start, x_scale="jac", loss="soft_l1", max_nfev=_STEPS_IN_A_VALLEY).x


def _descend(
    candidate: Candidate, data: Sample, start: Array, known: Sensitivity | None = None
) -> Regression:
    """Fit the combinations of coefficients that the data determine, and leave the others as they are."""
    function, target = scaled(candidate, data), data.value / data.scale
    coefficients, converged = start, False
    for _ in range(_ROUNDS if known is None else _ROUNDS_OF_A_REFIT):
        sensitivity, known = known or linearise(function, coefficients), None
        basis = sensitivity.determined()
        before = function(coefficients)
        weighting = weigh(basis.responses, target - before, data.stated, data.source)
        problem = _Problem(function, target, coefficients, basis, weighting)
        solution = problem.solve()
        coefficients = problem.coefficients(solution)
        after = function(coefficients)
        # A coefficient that had no effect at the start may have one now.
        complete = basis.steps.shape[1] == len(start)
        solved = problem.is_negligible(weighting.design @ (solution - weighting.solution))
        if problem.is_negligible(after - before) or (complete and solved and problem.is_linear(solution)):
            converged = True
            break
    count = basis.steps.shape[1]
    errors = target - after - weighting.design[:, count:] @ solution[count:]
    spread = standard_deviation(errors / weighting.scatter, count)
    offsets = dict(zip(np.unique(data.points.source).tolist(), solution[count:].tolist(), strict=False))
    factor = basis.steps @ np.linalg.qr(problem.whitening[:count].T).R.T * spread
    return Regression(coefficients, factor, offsets, errors / weighting.scatter, sensitivity, converged)


class _Problem:
    """One round, with its weights fixed. A solution is a move along each step, and then the offsets."""

    def __init__(
        self, function: Function, target: Array, start: Array, basis: Sensitivity, weighting: Weighting
    ) -> None:
        self._function, self._target, self._start = function, target, start
        self._basis, self._weighting = basis, weighting
        self._count = basis.steps.shape[1]
        self._before = function(start)
        # In the variables that the optimiser sees, each has a standard deviation of 1 and no correlation.
        triangle = np.linalg.qr(weighting.matrix(weighting.design), mode="r")
        self.whitening = solve_triangular(triangle, np.eye(len(triangle)))
        self._guess = triangle @ weighting.solution

    def coefficients(self, solution: Array) -> Array:
        return self._start + self._basis.steps @ solution[: self._count]

    def is_negligible(self, change: Array) -> bool:
        return bool(np.sqrt(np.mean((change / self._weighting.scatter) ** 2)) < _NEGLIGIBLE)

    def is_linear(self, solution: Array) -> bool:
        expected = self._before + self._basis.responses @ solution[: self._count]
        return self.is_negligible(self._function(self.coefficients(solution)) - expected)

    def solve(self) -> Array:
        if not self._count:
            return self._weighting.solution
        start = np.zeros(len(self._guess))
        if np.sum(self._residuals(self._guess) ** 2) < np.sum(self._residuals(start) ** 2):
            start = self._guess
        # The first trust region reaches as far as the linear solution does.
        reach = max(float(np.linalg.norm(self._guess)), 1)

        def residuals(move: Array) -> Array:
            return self._residuals(start + move)

        def jacobian(move: Array) -> Array:
            return self._jacobian(start + move)

        found = least_squares(
            residuals,
            np.zeros(len(start)),
            jacobian,
            x_scale=reach,
            ftol=1e-6,
            max_nfev=_STEPS_A_ROUND,
        )
        return self.whitening @ (start + found.x)

    def _residuals(self, variables: Array) -> Array:
        solution, weighting = self.whitening @ variables, self._weighting
        offsets = solution[self._count :]
        values = self._function(self.coefficients(solution)) + weighting.design[:, self._count :] @ offsets
        return np.concatenate([(values - self._target) * weighting.weight, offsets * weighting.prior])

    def _jacobian(self, variables: Array) -> Array:
        solution, design = self.whitening @ variables, self._weighting.design.copy()
        if not self.is_linear(solution):
            at = self.coefficients(solution)
            centre = self._function(at)
            for column, step in enumerate(self._basis.steps.T):
                slope = (self._function(at + _DIFFERENCE * step) - centre) / _DIFFERENCE
                design[:, column] = np.where(np.isfinite(slope), slope, 0)
        return self._weighting.matrix(design) @ self.whitening
