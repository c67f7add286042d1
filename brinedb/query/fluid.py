"""One system's models put to work: which of them answers at each state."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brinedb.chemistry.constants import ATMOSPHERE, Array, Mask
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import WATER, System
from brinedb.models.base import Model, within
from brinedb.query.offers import AMBIENT_LIMIT, Offer, Shelf, solved_state

# How far above the default pressure a model with no pressure term holds.
PRESSURE_ALLOWANCE = 0.2e6
# Below this temperature no solution's vapour pressure reaches one atmosphere.
BELOW_BOILING = 373.0
NO_MODEL = -1


class Choice(NamedTuple):
    value: Array  # NaN where no model answered
    offer: NDArray[np.int16]  # the answering offer's position, or NO_MODEL


class Fluid:
    """A system and the shelf that holds its models. Nothing here tests the phase."""

    def __init__(self, system: System, shelf: Shelf) -> None:
        self.system = system
        self.shelf = shelf

    @cached_property
    def water(self) -> "Fluid":
        return self if self.system == WATER else Fluid(WATER, self.shelf)

    def offers(self, property: str) -> Sequence[Offer]:
        """The models that may answer when none is named, the preferred one first."""
        return [offer for offer in self.all_offers(property) if offer.model.correlation.tier != "named"]

    def all_offers(self, property: str) -> Sequence[Offer]:
        return self.shelf.offers(property, self.system)

    def best(self, property: str, state: State, *, extrapolate: bool = False) -> Array:
        """The preferred model's value at each state; NaN where none covers it."""
        offers = self.offers(property)
        with np.errstate(all="ignore"):
            choice = self.choose(offers, state)
            if extrapolate and (missing := choice.offer == NO_MODEL).any():
                choice.value[missing] = self.nearest(offers, state[missing]).value
        return choice.value

    def choose(self, offers: Sequence[Offer], state: State) -> Choice:
        """At each state, the first offer that is in range, has a value and isn't refuted."""
        choice = Choice(np.full(len(state), np.nan), np.full(len(state), NO_MODEL, dtype=np.int16))
        pending = None
        for number, offer in enumerate(offers):
            remaining = state if pending is None else state[pending]
            value = offer.model(remaining)
            usable = self.in_range(offer.model, remaining, value) & self._trusted(offer, remaining, value)
            if pending is None and usable.all():
                choice.value[:], choice.offer[:] = value, number
                break
            positions = np.arange(len(state)) if pending is None else pending
            choice.value[positions[usable]] = value[usable]
            choice.offer[positions[usable]] = number
            pending = positions[~usable]
            if not pending.size:
                break
        return choice

    def nearest(self, offers: Sequence[Offer], state: State) -> Choice:
        """For extrapolation: at each state, the unrefuted offer whose range is closest."""
        choice = Choice(np.full(len(state), np.nan), np.full(len(state), NO_MODEL, dtype=np.int16))
        least = np.full(len(state), np.inf)
        for number, offer in enumerate(offers):
            value = offer.model(state)
            distance = _distance(offer.model, solved_state(offer.model, state, value))
            closer = (distance < least) & self._trusted(offer, state, value)
            choice.value[closer], choice.offer[closer], least[closer] = (
                value[closer],
                number,
                distance[closer],
            )
        return choice

    @staticmethod
    def _trusted(offer: Offer, state: State, value: Array) -> Mask:
        return np.isfinite(value) & ~offer.is_("refuted", state, value)

    def in_range(self, model: Model, state: State, value: Array) -> Mask:
        return model.covers(state, value) & self.pressure_in_range(model, state)

    def pressure_in_range(self, model: Model, state: State) -> Mask:
        limits = model.range.pressure
        if not model.property.takes_pressure or (limits is None and model.property.name == "boiling_point"):
            return np.ones(len(state), dtype=bool)
        if limits is not None:
            return within(state.p, (0.0 if limits[0] <= AMBIENT_LIMIT else limits[0], limits[1]))
        holds = within(state.p, (0.0, ATMOSPHERE + PRESSURE_ALLOWANCE))
        if (hot := ~holds & (state.T > BELOW_BOILING)).any():
            holds[hot] = state.p[hot] <= self.default_pressure(state[hot]) + PRESSURE_ALLOWANCE
        return holds

    def default_pressure(self, state: State) -> Array:
        """One atmosphere, or the vapour pressure where that is higher: water's, failing the solution's."""
        p = np.full(len(state), ATMOSPHERE)
        if (hot := state.T > BELOW_BOILING).any():
            warm = state[hot].replace(p=p[hot])
            vapor = self.best("vapor_pressure", warm)
            if (unknown := np.isnan(vapor)).any():
                vapor[unknown] = self.water.best("vapor_pressure", warm[unknown].water(), extrapolate=True)
            p[hot] = np.fmax(vapor, ATMOSPHERE)
        return p


class Default(Model):
    """The answer when no model is named, as one model: the nearest one's where none covers the state."""

    def __init__(self, fluid: Fluid, offers: Sequence[Offer]) -> None:
        super().__init__(offers[0].model.correlation, fluid.system, {})
        self._fluid, self._offers = fluid, offers

    def __call__(self, state: State) -> Array:
        return self._fluid.best(self.property.name, state, extrapolate=True)

    def covers(self, state: State, value: Array) -> Mask:
        return self._fluid.choose(self._offers, state).offer != NO_MODEL

    def uncertainty(self, state: State, value: Array) -> Array:
        index, spread = self._fluid.choose(self._offers, state).offer, np.full(len(state), np.nan)
        for number in np.unique(index[index != NO_MODEL]):
            mine = index == number
            spread[mine] = self._offers[number].model.uncertainty(state[mine], value[mine])
        return spread


def _distance(model: Model, state: State) -> Array:
    """How far outside the model's range each state is, counting 100 K, 50 MPa and its top molality as 1."""

    def beyond(values: Array, limits: tuple[float, float], scale: float) -> Array:
        return np.fmax(np.fmax(limits[0] - values, values - limits[1]), 0) / scale

    distance = beyond(state.T, model.range.temperature, 100)
    if model.property.takes_pressure:
        distance += beyond(state.p, model.range.pressure or (0, ATMOSPHERE + PRESSURE_ALLOWANCE), 50e6)
    if model.property.determines != "composition":
        distance += beyond(state.molality, model.molality_range, model.molality_range[1] or 1)
    return distance


class Reference:
    """The values that turn printed points into SI: pure water's properties and a solution's density."""

    def __init__(self, fluid: Callable[[System], Fluid]) -> None:
        self._fluid = fluid

    def water(self, property: str, T: Array, p: Array) -> Array:
        fluid, state = self._fluid(WATER), State.of(WATER, T, p)
        return fluid.best(property, state.replace(p=np.where(np.isnan(p), fluid.default_pressure(state), p)))

    def density(self, state: State) -> Array:
        return self._fluid(state.system).best("density", state)
