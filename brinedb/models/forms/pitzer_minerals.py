"""Saturation indices from one of PHREEQC's Pitzer databases, as it is published."""

from collections.abc import Mapping

import numpy as np

from brinedb.caching import cached
from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.minerals import Mineral, find_mineral
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import System
from brinedb.models.base import Model, within
from brinedb.models.family import Family
from brinedb.models.ion_interaction import Table
from brinedb.models.minerals.index import SaturationIndex
from brinedb.models.minerals.pressure import Compression
from brinedb.models.minerals.products import LN_10, PitzerRoute, Products
from brinedb.models.mixture import TRACE_SHARE


class PitzerMinerals(Family):
    """The solubility products of `Products`, the volumes of `Compression`, and the λ and ζ of silica.

    `uses.ions` is any correlation that holds the database's ion-interaction parameters.
    """

    gives = ("saturation_index",)
    latex = SaturationIndex.latex

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        neutral = {name: c for name, c in self.coefficients.items() if name.startswith(("LAMBDA ", "ZETA "))}
        self.interactions = self.used("ions").coefficients | neutral
        self.products = Products(self.coefficients)
        self.compression = Compression(self.coefficients) if self.range.pressure else None

    @cached
    def route(self) -> PitzerRoute:
        return PitzerRoute(Table(self.interactions), self.products, self.compression, self.range.temperature)

    def model(self, property: str, system: System) -> Model | None:
        species = set(system.species)
        minerals = {name: m for name, m in self.products.minerals.items() if m.species.keys() <= species}
        correlation = self.correlation_for(property, system)
        return PublishedIndex(correlation, system, minerals, self.route) if minerals else None


class PublishedIndex(Model):
    """In range within each solid's own temperatures, for ions that the database has."""

    latex = SaturationIndex.latex

    def __init__(
        self, correlation: Correlation, system: System, minerals: Mapping[str, Mineral], route: PitzerRoute
    ) -> None:
        super().__init__(correlation, system, {})
        self.minerals = minerals
        self.route = route

    def _mineral(self, state: State) -> Mineral | None:
        return (
            self.minerals.get(find_mineral(state.selected).name) if isinstance(state.selected, str) else None
        )

    def __call__(self, state: State) -> Array:
        if (mineral := self._mineral(state)) is None:
            return np.full(len(state), np.nan)
        return self.route(state, [mineral])[mineral.name] / LN_10

    def covers(self, state: State, value: Array) -> Mask:
        if (mineral := self._mineral(state)) is None:
            return np.zeros(len(state), dtype=bool)
        temperatures = self.route.products.range(mineral)
        known = self.route.foreign(state) <= TRACE_SHARE * state.total("equivalents")
        return known & within(state.T, temperatures) & within(state.molality, self.molality_range)


FORM = PitzerMinerals
