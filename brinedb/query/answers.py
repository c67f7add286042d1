"""A value and a status for every state of a request."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.properties import Property
from brinedb.chemistry.state import State, collapsed
from brinedb.errors import InputError
from brinedb.query.fluid import NO_MODEL, Fluid
from brinedb.query.offers import Offer, solved_state
from brinedb.query.phases import Boundary, Phases
from brinedb.query.result import Status

# States are evaluated in blocks: long enough to hide the cost of Python, short enough to stay in the cache.
BLOCK = 24576


@dataclass
class Answers:
    """One block's answers. Nothing is marked verified yet: `Answerer.weigh` does that."""

    state: State  # with the default pressure filled in
    value: Array
    status: NDArray[np.int8]
    index: NDArray[np.int16]  # of the offer that gave the value, or NO_MODEL
    missing: Mask  # an input is NaN
    boundaries: list[Boundary]
    tested: Mask | slice  # the states that `boundaries` refer to


class Answerer:
    """Answers for one property of one system, from the named model or else the best at each state."""

    def __init__(self, property: Property, phases: Phases, model: str | None, extrapolate: bool) -> None:
        self.property = property
        self.phases = phases
        self.fluid: Fluid = phases.fluid
        self.named = model is not None
        self.extrapolate = extrapolate
        self.offers: Sequence[Offer] = self.fluid.offers(property.name)
        if model is not None:
            self.offers = self.fluid.all_offers(property.name)
            keys = [offer.key for offer in self.offers]
            if model not in keys:
                advice = f"Choose from {', '.join(keys)}." if keys else "No model does."
                raise InputError(
                    f"No model {model!r} gives the {property.label} of {self.fluid.system.key}. {advice}"
                )
            self.offers = [self.offers[keys.index(model)]]

    def blocks(self, state: State, pressure_given: bool) -> Iterator[tuple[slice, Answers]]:
        for start in range(0, len(state), BLOCK):
            span = slice(start, start + BLOCK)
            yield span, self.answer(state[span], pressure_given)

    def answer(self, state: State, pressure_given: bool) -> Answers:
        with np.errstate(all="ignore"):
            missing, possible = self._screen(state)
            if not pressure_given and self.property.takes_pressure:
                state = state.replace(p=self.fluid.default_pressure(state))
            answers = Answers(
                state,
                np.full(len(state), np.nan),
                np.full(len(state), Status.out_of_range, dtype=np.int8),
                np.full(len(state), NO_MODEL, dtype=np.int16),
                missing,
                [],
                slice(None),
            )
            answers.status[missing] = Status.no_solution
            where = _selection(possible)
            if self.named:
                self._from_named(answers, where)
            else:
                self._from_best(answers, where)
            self._test_phase(answers, possible)
            if not self.extrapolate and answers.status.min(initial=Status.unverified) <= Status.out_of_range:
                answers.value[answers.status <= Status.out_of_range] = np.nan
        return answers

    def weigh(self, answers: Answers) -> Array:
        """Mark the verified answers, and return every answer's uncertainty."""
        uncertainty = np.full(len(answers.value), np.nan)
        usable = np.isfinite(answers.value) & (answers.status != Status.out_of_range)
        for number, offer in enumerate(self.offers):
            mine = usable & (answers.index == number)
            if not mine.any():
                continue
            state, value, status = answers.state[mine], answers.value[mine], answers.status[mine]
            with np.errstate(all="ignore"):
                spread = np.where(
                    self.fluid.in_range(offer.model, state, value),
                    offer.model.uncertainty(state, value),
                    np.nan,
                )
                status[offer.model.verified(state, value) & (status == Status.unverified)] = Status.verified
                for region, mask in offer.regions_at("verified", state, value):
                    status[mask & (status == Status.unverified)] = Status.verified
                    spread = np.fmax(
                        spread, np.where(mask, np.abs(value) * (region.percent or np.nan) / 100, np.nan)
                    )
            # A refuted equation's stated uncertainty is just what has been disproved.
            spread[(status == Status.refuted) | ~(spread > 0)] = np.nan
            answers.status[mine], uncertainty[mine] = status, spread
        return uncertainty

    def _screen(self, state: State) -> tuple[Mask, Mask]:
        """Which states have a NaN among their inputs, and which could exist at all."""
        positive = [state.p] if self.property.determines == "T" else [state.T, state.p]
        amounts = [] if self.property.determines == "composition" else list(state.molalities.values())
        missing, possible = np.zeros(len(state), dtype=bool), np.ones(len(state), dtype=bool)
        for values, least in [*((v, np.finfo(float).tiny) for v in positive), *((v, 0.0) for v in amounts)]:
            if not (collapsed(values).min() >= least and collapsed(values).max() < np.inf):
                missing |= np.isnan(values)
                possible &= (values >= least) & (values < np.inf)
        return missing, possible

    def _from_named(self, answers: Answers, where: Mask | slice) -> None:
        (offer,) = self.offers
        state = answers.state[where]
        if not len(state):
            return
        value = offer.model(state)
        status = np.full(len(state), Status.unverified, dtype=np.int8)
        status[offer.is_("refuted", state, value)] = Status.refuted
        status[~np.isfinite(value)] = Status.no_solution
        status[~self.fluid.in_range(offer.model, state, value)] = Status.out_of_range
        answers.value[where] = np.where(np.isfinite(value), value, np.nan)
        answers.status[where], answers.index[where] = status, 0

    def _from_best(self, answers: Answers, where: Mask | slice) -> None:
        state = answers.state[where]
        if not len(state):
            return
        value, index = self.fluid.choose(self.offers, state)
        unanswered = index == NO_MODEL
        status = np.full(len(state), Status.unverified, dtype=np.int8)
        if unanswered.any():
            status[unanswered] = Status.out_of_range
            if self.extrapolate:
                value[unanswered], index[unanswered] = self.fluid.nearest(self.offers, state[unanswered])
        answers.value[where], answers.status[where], answers.index[where] = value, status, index

    def _test_phase(self, answers: Answers, possible: Mask) -> None:
        state = answers.state
        if self.property.determines and self.offers:
            state = solved_state(self.offers[0].model, state, answers.value)
        if self.property.determines in ("T", "composition"):
            # An extrapolated boundary says nothing about the phase.
            possible = possible & (answers.value > 0) & (answers.status != Status.out_of_range)
        answers.tested = _selection(possible)
        answers.boundaries = list(self.phases.test(self.property.name, state[answers.tested]))
        for boundary in answers.boundaries:
            if boundary.crossed.any():
                answers.status[np.arange(len(state))[answers.tested][boundary.crossed]] = Status.not_liquid


def _selection(mask: Mask) -> Mask | slice:
    """A slice where the mask is all true, since that selects without copying."""
    return slice(None) if mask.all() else mask
