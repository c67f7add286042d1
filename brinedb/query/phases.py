"""The phase test: whether a state would boil, freeze or crystallise."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, CELSIUS_ZERO, WATER_MOLAR_MASS, Array, Mask
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.state import State, collapsed
from brinedb.chemistry.systems import WATER, Solute, System
from brinedb.models.mixture import TRACE_SHARE
from brinedb.query.fluid import Fluid

RELATIVE_MARGIN = 0.02
TEMPERATURE_MARGIN = 0.05
# The screens tabulate each whole kelvin up to here, just past water's critical point.
HOTTEST = 650


class Boundary(NamedTuple):
    """The outcome of one test."""

    name: str  # "boils", "freezes" or "crystallises"
    crossed: Mask
    limit: Array  # the vapour pressure, freezing point or solubility; NaN where no model gave it
    assumed: Mask  # where the test had no model to go on
    solute: Solute | None = None


class Phases:
    """Each test first screens the states against a table, and evaluates models only where that fails."""

    def __init__(self, fluid: Fluid) -> None:
        self.fluid = fluid
        self._floors: dict[Solute, Array] = {}

    def test(self, property: str, state: State) -> Iterator[Boundary]:
        """The boundaries that any of these states might be near. Temperatures must be positive."""
        if not len(state):
            return
        exempt = PROPERTIES[property].lies_on
        coldest, hottest = (min(int(T), HOTTEST) for T in (state.T.min(), state.T.max()))
        if "boils" not in exempt and (near := state.p < self.pressure_ceiling[hottest]).any():
            yield self._boiling(state, near)
        if "freezes" not in exempt and coldest <= CELSIUS_ZERO:
            yield self._freezing(state, state.T < CELSIUS_ZERO)
        if "crystallises" not in exempt:
            for solute in state.system.solutes:
                # NaN, where nothing is known, fails the screen too.
                molality = state.molalities[solute.key]
                floor = self.solubility_floor(solute)[coldest : hottest + 1].min()
                if not collapsed(molality).max() <= floor:
                    yield self._crystallising(state, ~(molality <= floor), solute)

    @cached_property
    def pressure_ceiling(self) -> Array:
        """Element k is a pressure above which nothing boils between k and k + 1 kelvin."""
        T = np.arange(1.0, HOTTEST + 2)
        vapor = self.fluid.water.best("vapor_pressure", State.of(WATER, T))
        return np.where(np.isnan(vapor), np.where(T < CELSIUS_ZERO, np.fmin.reduce(vapor), math.inf), vapor)

    def solubility_floor(self, solute: Solute) -> Array:
        """Element k is a molality that stays dissolved between k and k + 1 kelvin; NaN if unknown."""
        if solute not in self._floors:
            solubility = self._solubility(solute, np.arange(0.0, HOTTEST + 2))
            self._floors[solute] = np.minimum(solubility[:-1], solubility[1:])
        return self._floors[solute]

    def _solubility(self, solute: Solute, T: Array) -> Array:
        alone = System.of([solute])
        return Fluid(alone, self.fluid.shelf).best("solubility", State.of(alone, T, molality=math.nan))

    def _boiling(self, state: State, near: Mask) -> Boundary:
        near[near] = state.p[near] < self.pressure_ceiling[np.minimum(state.T[near], HOTTEST).astype(int)]
        limit = np.full(len(state), np.nan)
        crossed, assumed = np.zeros_like(near), np.zeros_like(near)
        if near.any():
            tested = state[near].ambient()
            limit[near] = vapor = self.fluid.best("vapor_pressure", tested)
            water = self.fluid.water.best("vapor_pressure", tested.water())
            ideal = water * _ideal_activity(tested)
            crossed[near] = state.p[near] < (1 - RELATIVE_MARGIN) * np.where(np.isnan(vapor), ideal, vapor)
            assumed[near] = np.isnan(vapor) & (state.p[near] < (1 - RELATIVE_MARGIN) * water)
        return Boundary("boils", crossed, limit, assumed)

    def _freezing(self, state: State, near: Mask) -> Boundary:
        limit = np.full(len(state), np.nan)
        crossed = np.zeros_like(near)
        if near.any():
            cold = state[near]
            ambient = cold.ambient()
            freezing = self.fluid.best("freezing_point", cold)
            if (pressed := np.isnan(freezing) & (cold.p > ATMOSPHERE)).any():
                freezing[pressed] = self.fluid.best("freezing_point", ambient[pressed])
            warmer = ambient.replace(T=cold.T + TEMPERATURE_MARGIN).water()
            ice = self.fluid.water.best("ice_water_activity", warmer)
            ideal = np.where(np.isnan(ice), warmer.T < CELSIUS_ZERO - 1, _ideal_activity(cold) > ice)
            limit[near] = freezing
            crossed[near] = np.where(np.isnan(freezing), ideal, freezing > warmer.T)
        return Boundary("freezes", crossed, limit, near & np.isnan(limit) & (state.molality > 0))

    def _crystallising(self, state: State, near: Mask, solute: Solute) -> Boundary:
        molality = state.molalities[solute.key]
        # Other salts change a trace solute's solubility many times over, so its own line says nothing.
        near &= molality * solute.molar_mass > TRACE_SHARE * state.mass_ratio
        limit = np.full(len(state), np.nan)
        if near.any():
            limit[near] = self._solubility(solute, state.T[near])
        crossed = molality > (1 + RELATIVE_MARGIN) * limit
        return Boundary("crystallises", crossed, limit, near & np.isnan(limit), solute)


def _ideal_activity(state: State) -> Array:
    return np.exp(-WATER_MOLAR_MASS * state.total("particles"))
