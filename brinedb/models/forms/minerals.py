"""brinedb's default for solids: the Pitzer databases, joined, and pinned to the stored solubility lines."""

from collections.abc import Mapping
from functools import cache
from itertools import product
from typing import Any

from brinedb.caching import cached
from brinedb.chemistry.minerals import Mineral
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.solutes import salt_of
from brinedb.chemistry.systems import Ion, Solute, Species, System
from brinedb.errors import InputError
from brinedb.models.base import Model
from brinedb.models.family import Family
from brinedb.models.forms.pitzer_minerals import PitzerMinerals
from brinedb.models.ion_interaction import Table
from brinedb.models.minerals.boundaries import Crystallization, FirstSolid, Solubility
from brinedb.models.minerals.index import SaturationIndex
from brinedb.models.minerals.lines import Line
from brinedb.models.minerals.products import DefaultRoute, PitzerRoute
from brinedb.models.minerals.saturation import Saturation
from brinedb.models.minerals.solid import Solid


class Minerals(Family):
    """`uses.warm` and `uses.cold` are of the form pitzer-minerals. The seed explains the coefficients."""

    gives = ("saturation_index", "solubility", "crystallization_point", "first_solid_point")
    latex = SaturationIndex.latex

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        warm, cold = self.used("warm"), self.used("cold")
        if not (isinstance(warm, PitzerMinerals) and isinstance(cold, PitzerMinerals) and warm.compression):
            raise InputError("the form minerals uses two pitzer-minerals, the warm one with a pressure range")
        self._warm, self._cold, self._compression = warm, cold, warm.compression
        self._lines: dict[Solute, Line | None] = {}
        self._solids: dict[Mineral, Solid] = {}
        self._saturations: dict[System, Saturation] = {}

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_saturations": {}}

    @cached
    def _databases(self) -> tuple[PitzerRoute, PitzerRoute]:
        """The cold database borrows the warm one's volumes, and its parameters for the ions that it lacks."""
        cold = self._cold.interactions
        own = {word for name in cold for word in name.split()[1:-1]}
        borrowed = {name: c for name, c in self._warm.interactions.items() if set(name.split()[1:-1]) - own}

        def route(database: PitzerMinerals, table: Table) -> PitzerRoute:
            temperatures, strongest = database.range.temperature, database.molality_range[1]
            return PitzerRoute(table, database.products, self._compression, temperatures, strongest)

        return route(self._warm, self._warm.route.table), route(self._cold, Table(cold | borrowed))

    def _line(self, salt: Solute) -> Line | None:
        if salt not in self._lines:
            self._lines[salt] = Line.of(salt, self.library.stored("solubility", System.of([salt])))
        return self._lines[salt]

    def _solid(self, mineral: Mineral) -> Solid:
        if mineral not in self._solids:
            line = self._line(mineral.salt) if mineral.salt else None
            self._solids[mineral] = Solid(mineral, self._databases, line)
        return self._solids[mineral]

    def _saturation(self, system: System) -> Saturation:
        if system not in self._saturations:
            lines = [line for salt in _salts_of(system) if (line := self._line(salt))]
            minerals = [branch.solid for line in lines for branch in line.branches]
            minerals += [*self._warm.products.minerals.values(), *self._cold.products.minerals.values()]
            species = set(system.species)
            solids = [self._solid(m) for m in dict.fromkeys(minerals) if m.species.keys() <= species]
            systems = [system, *(System.of([line.salt]) for line in lines)]
            routes = (*self._databases, DefaultRoute(self.library, systems, self._compression))
            self._saturations[system] = Saturation(
                system, solids, routes, self.coefficients, self.range.temperature
            )
        return self._saturations[system]

    def model(self, property: str, system: System) -> Model | None:
        if not system.solutes and property != "first_solid_point":
            return None
        correlation, saturation = self.correlation_for(property, system), self._saturation(system)
        if property == "saturation_index":
            return SaturationIndex(correlation, saturation)
        if property == "first_solid_point":
            freezing = self.library.default("freezing_point", system)
            return FirstSolid(correlation, saturation, freezing) if freezing else None
        if property == "solubility":
            return Solubility(correlation, saturation) if saturation.forming() else None
        return Crystallization(correlation, saturation) if saturation.forming("salt") else None


def _salts_of(system: System) -> list[Solute]:
    """Its own solutes, and every other salt that its ions can make."""
    salts = {solute.key: solute for solute in system.solutes}
    for cation, anion in product(system.species, repeat=2):
        if cation.charge > 0 > anion.charge and (salt := _salt(cation, anion)):
            salts.setdefault(salt.key, salt)
    return list(salts.values())


@cache
def _salt(cation: Species, anion: Species) -> Solute | None:
    try:
        return salt_of(Ion(cation.formula, cation.charge), Ion(anion.formula, anion.charge))
    except InputError:
        return None


FORM = Minerals
