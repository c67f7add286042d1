"""One system's models: which exist, in what order they are tried, and how they make one default."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any, get_args

import numpy as np

from brinedb.caching import Resolving, cached
from brinedb.chemistry.constants import Array
from brinedb.chemistry.gases import gases_in
from brinedb.chemistry.properties import PROPERTIES, Property
from brinedb.chemistry.records import Tier
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import WATER, Solute, System
from brinedb.errors import InputError
from brinedb.models.base import Model
from brinedb.models.derived import CARRIERS, COMBINATIONS, DERIVATIONS, Enthalpy, Integral, Pumped
from brinedb.models.mixture import Mixture
from brinedb.query.joins import Paired, Principal, Shifted, all_pairings, on_one_reference, zero_of
from brinedb.query.phases import Phases
from brinedb.query.selection import Default, DefaultPressure, Selection, Values

if TYPE_CHECKING:
    from brinedb.query.catalogue import Catalogue

# The recommended model that comes with brinedb, and the one that `recommend` stores.
SHIPPED, REGENERATED = "brinedb-recommended", "local-recommended"
# The densities that carry a model to pressure. The first keeps such models' values as they were released.
_CARRYING = ("brinedb-surfaces", SHIPPED)
_TIERS = get_args(Tier)
# The tiers that a minor solute doesn't displace.
LEADING_TIERS = ("preferred", "standard")


class Solution(Resolving):
    """Each property's models are resolved once, when first wanted. Pickled, it needs no database."""

    _source: "Catalogue"

    def __init__(self, system: System, catalogue: "Catalogue") -> None:
        self.system, self._source = system, catalogue
        self.default_pressure, self.phases = DefaultPressure(self), Phases(self)
        self._models: dict[str, list[Model]] = {}
        self._selections: dict[str, Selection] = {}

    def __getstate__(self) -> dict[str, Any]:
        for name in PROPERTIES:
            self.models(name)
            self.selection(name)
        return super().__getstate__()

    def of(self, system: System) -> "Solution":
        return self._source.solution(system)

    @property
    def water(self) -> "Solution":
        return self.of(WATER)

    def models(self, property: str) -> list[Model]:
        """Every model that can be named, stored, mixed or derived, the preferred one first."""
        if property not in self._models:
            found = self._ranked(PROPERTIES[property], self._gathered(property, {property}))
            self._models[property] = sorted([*found, *self._carried(property, found)], key=self._precedence)
        return self._models[property]

    def candidates(self, property: str) -> list[Model]:
        """Those that may answer without being named. With a gas, that is a family which knows of gases."""
        models = [model for model in self.models(property) if model.correlation.tier != "named"]
        if gases_in(self.system) and any(map(self._is_open, models)):
            return [m for m in models if self._is_open(m) or m.correlation.tier == "preferred"]
        return models

    def stored(self, property: str) -> list[Model]:
        """Those of the candidates that are stored for just this system. No family is asked."""
        models = [m for m in self._source.published(property, self.system) if m.correlation.tier != "named"]
        return sorted(models, key=lambda model: (self._precedence(model), _typical_uncertainty(model)))

    def selection(self, property: str, model: str | None = None) -> Selection:
        """The model of that key, or else the default."""
        if model is not None:
            by_key = {each.key: each for each in self.models(property)}
            if model in by_key:
                return self.alone(by_key[model])
            advice = f"Choose from {', '.join(by_key)}." if by_key else "No model does."
            label = PROPERTIES[property].label
            raise InputError(f"No model {model!r} gives the {label} of {self.system.key}. {advice}")
        if property not in self._selections:
            self._selections[property] = self._default(PROPERTIES[property])
        return self._selections[property]

    def alone(self, model: Model) -> Selection:
        return Selection(model.property, [model], self.default_pressure, named=True)

    def at(self, model: Model | Property, state: State) -> Values:
        """One model, or a property's default, at these states."""
        return (self.alone(model) if isinstance(model, Model) else self.selection(model.name)).at(state)

    def best(self, property: str, state: State, *, extrapolate: bool = False) -> Array:
        """The default's bare value at each state; NaN where it has none."""
        return self.selection(property).at(state, extrapolate=extrapolate).value

    def default(self, property: str) -> Model | None:
        """The default as one model."""
        selection = self.selection(property)
        return Default(selection) if selection else None

    # Which models exist.

    def _gathered(self, property: str, wanted: set[str]) -> list[Model]:
        """`wanted` holds the properties further up the chain, which can't be parents in their turn."""
        catalogue = self._source
        found = {
            model.key: model for model in (*self._mixed(property), *catalogue.own(property, self.system))
        }
        for derivation in DERIVATIONS:
            if derivation.gives == property and derivation.needs not in wanted:
                for parent in self._gathered(derivation.needs, wanted | {derivation.needs}):
                    if parent.key not in found and derivation.supports(parent):
                        found[parent.key] = catalogue.with_regions(derivation(parent, catalogue.water))
        if combination := COMBINATIONS.get(property):
            for parent in self.models(combination.needs):
                own = [
                    next((m for m in self.models(n) if m.key == parent.key), None) for n in combination.also
                ]
                others = [
                    Default(self.alone(model)) if model else self.default(name)
                    for model, name in zip(own, combination.also, strict=True)
                ]
                if parent.key not in found and all(others):
                    found[parent.key] = catalogue.with_regions(
                        combination(parent, list(filter(None, others)))
                    )
        return list(found.values())

    def _mixed(self, property: str) -> Iterator[Model]:
        by_key: dict[str, dict[str, Model]] = defaultdict(dict)
        for solute in self.system.solutes if len(self.system.solutes) > 1 else ():
            for model in self._source.published(property, System.of([solute])):
                by_key[model.key][solute.key] = model
        for parts in by_key.values():
            if mixture := next(iter(parts.values())).mix(self.system, parts):
                if not mixture.parents:
                    mixture.descend_from(*parts.values())
                yield self._source.with_regions(mixture)

    def _carried(self, property: str, models: Sequence[Model]) -> list[Model]:
        """Those of the models that have no pressure term, carried to pressure, in the same order."""
        carrier = CARRIERS.get(property)
        parents = [model for model in models if carrier and carrier.supports(model)]
        densities = {model.key: model for model in self.models("density")} if parents else {}
        density = next((densities[key] for key in _CARRYING if key in densities), None)
        water, solutes = self._source.water, self.system.solutes
        if gases_in(self.system) or not solutes or any(solute.ions for solute in solutes):
            return [carrier(parent, water, density) for parent in parents if carrier and density]
        # A coolant, which the recommended model of ions leaves out.
        if density is None and property == "enthalpy":
            density = next((model for model in densities.values() if isinstance(model, Pumped)), None)
        carried = [carrier(parent, water, density) for parent in parents if carrier and density]
        return [*carried, *(Pumped(model, water) for model in models if Pumped.supports(model))]

    # In what order.

    def _precedence(self, model: Model) -> float:
        """By tier. A system with a standard of its own keeps its own models ahead of an open family."""
        tier = model.correlation.tier
        if tier == "recommended" and (self._is_open(model) or model.key == SHIPPED) and self._has_standard:
            return _TIERS.index("published") + 0.5 + 0.1 * (model.key == SHIPPED)
        return _TIERS.index(tier) + 0.1 * (model.key == SHIPPED)

    def _is_open(self, model: Model) -> bool:
        is_ours = model.key in (SHIPPED, REGENERATED)
        return self.system != WATER and (is_ours or model.stored_as[1] == WATER.key)

    @cached
    def _has_standard(self) -> bool:
        return "standard" in self._source.leading.get(self.system, ())

    def _ranked(self, property: Property, models: Sequence[Model]) -> list[Model]:
        """Within a tier, in the order of the property that this one follows; else the surest first."""
        order: list[Model] = []
        by_key = sorted(models, key=lambda model: (self._precedence(model), model.key))
        for _, group in groupby(by_key, self._precedence):
            peers = list(group)
            if len(peers) > 1:
                leaders = [model.key for model in self.models(property.follows)] if property.follows else []
                peers.sort(
                    key=lambda m: (
                        (0, leaders.index(m.key)) if m.key in leaders else (1, _typical_uncertainty(m))
                    )
                )
            order += peers
        return order

    # How they make one default.

    def _default(self, property: Property) -> Selection:
        pressure = self.default_pressure
        if (combination := COMBINATIONS.get(property.name)) is not None:
            # From the defaults of its factors, unless the user prefers a model of the product itself.
            own = [model for model in self.candidates(property.name) if not isinstance(model, combination)]
            others = list(filter(None, map(self.default, combination.also)))
            parents = self.selection(combination.needs) if len(others) == len(combination.also) else ()
            products = [self._source.with_regions(combination(parent, others)) for parent in parents]
            return Selection(
                property, sorted([*products, *own], key=lambda m: m.correlation.tier != "preferred"), pressure
            )
        general = Selection(property, self._consistent(property), pressure)
        if property.has_reference_state:
            general = general.among(on_one_reference(general.first, general))
        first = general.first
        if leaders := list(self._leaders(property)):
            if property.has_reference_state and (shifts := _shifts(leaders, general, self.system)):
                general = general.among([Shifted(model, shifts) for model in first])
            own = [model for model in general.first if model.correlation.tier == "preferred"]
            first = [
                *own,
                *(Principal(model, self.system, general) for model in leaders),
                *general.first[len(own) :],
            ]

        def reserves() -> list[Model]:
            models = [Principal(model, self.system) for model in self._of_main_solutes(property)]
            return on_one_reference(models, general, first) if property.has_reference_state else list(models)

        return Selection(property, first, pressure, reserves=reserves)

    def _consistent(self, property: Property) -> list[Model]:
        """The candidates, each made to agree with the property that it follows."""
        models = self._however_paired(property.name)
        if property.has_reference_state and property.name in Integral.powers:
            return self._integrals(property, models)
        if property.follows == "water_activity" and property.determines:
            # A paper may fit a vapour pressure apart from its osmotic coefficient. One of them must lead.
            derivation = next(each for each in DERIVATIONS if each.gives == property.name)
            parents = {model.key: model for model in self._consistent(PROPERTIES[derivation.needs])}
            for number, model in enumerate(models):
                parent = parents.get(model.key)
                if parent and _is_loose(model) and not model.parents and model not in parent.ancestry():
                    models[number] = self._source.with_regions(derivation(parent, self._source.water))
        return models

    def _however_paired(self, property: str) -> list[Model]:
        """The candidates, with each mixing rule given salts that depend on the ions alone."""
        models, every_salt = self.candidates(property), all_pairings(self.system)
        if every_salt is None or not any(map(_is_by_rule, models)):
            return models
        rules = [
            Paired(model, self.system)
            for model in self.of(every_salt).candidates(property)
            if _is_by_rule(model)
        ]
        others = [model for model in models if not _is_by_rule(model)]
        return sorted([*others, *map(self._source.with_regions, rules)], key=self._precedence)

    def _integrals(self, property: Property, models: list[Model]) -> list[Model]:
        """For each heat capacity, its family's own enthalpy or entropy if that is exact, else its integral.

        An integral starts from the families that know the heat of mixing.
        """
        whole = [model for model in models if not any(isinstance(m, Enthalpy) for m in model.ancestry())]
        if not whole:
            return models
        empty = Selection(property, (), self.default_pressure)
        start = Default(empty.among(on_one_reference(whole, empty)))
        exact = {model.key: model for model in whole if model is whole[0] or not _is_loose(model)}
        found = {model.key: model for model in whole if model.correlation.tier == "preferred"}
        for capacity in self._however_paired("heat_capacity"):
            found.setdefault(capacity.key, exact.get(capacity.key) or Integral(capacity, start))
        return [*found.values(), *(model for model in whole if model.key not in found)]

    def _has_minor_solutes(self, property: Property) -> bool:
        """No gas is minor, since a trace can make a solution bubble. Nor is any ion of a selected solid."""
        return not (property.selector or property.determines == "composition" or gases_in(self.system))

    def _leaders(self, property: Property) -> Iterator[Model]:
        """The standard and preferred models of a part of the system."""
        if self._has_minor_solutes(property):
            for part in self._source.leading:
                if part.solutes and part != self.system and self.system.holds(part):
                    models = self.of(part).selection(property.name).first
                    yield from (
                        m
                        for m in models
                        if m.correlation.tier in LEADING_TIERS and not isinstance(m, Principal)
                    )

    def _of_main_solutes(self, property: Property) -> Iterator[Model]:
        """The defaults of parts of the system: all that the recommended model knows, each salt, and water."""
        if not self._has_minor_solutes(property):
            return
        solutes = self.system.solutes
        known = [
            s for s in solutes if any(m.key == SHIPPED for m in self.of(System.of([s])).models(property.name))
        ]
        parts = [System.of(known), *(System.of([solute]) for solute in solutes)]
        for part in dict.fromkeys([*(p for p in parts if p.solutes), *[WATER] * property.tends_to_water]):
            if part != self.system:
                yield from self.of(part).selection(property.name).first


def _is_by_rule(model: Model) -> bool:
    return any(isinstance(each, Mixture) for each in model.ancestry())


def _is_loose(model: Model) -> bool:
    """Whether its family's properties may have been fitted one by one."""
    return model.correlation.tier in ("published", "fallback")


def _shifts(leaders: Sequence[Model], general: Selection, system: System) -> dict[Solute, float]:
    """How far the zero of each salt's own family is from the general one, per kilogram of the salt."""
    shifts: dict[Solute, float] = {}
    for model in leaders:
        if len(model.system.solutes) == 1 and model.system.solutes[0] not in shifts:
            shifts[model.system.solutes[0]] = zero_of(model, lambda s: general.at(s.within(system)).value)
    return {solute: shift for solute, shift in shifts.items() if shift}


def _typical_uncertainty(model: Model) -> float:
    """The relative uncertainty in the middle of the model's range; infinite if unknown."""
    solutes = model.system.solutes
    if model.property.selector and (model.property.selector != "solute" or len(solutes) != 1):
        return math.inf
    molality = np.mean(model.molality_range) / max(len(solutes), 1)
    state = State.of(model.system, np.mean(model.range.temperature), molality=molality)
    state = state.selecting(solutes[0] if model.property.selector else None)
    with np.errstate(all="ignore"):
        value = model(state)
        relative = float(model.uncertainty(state, value)[0] / abs(value[0]))
    return relative if math.isfinite(relative) else math.inf
