"""Every model that a database can offer: stored, mixed and derived. Each is built when first asked for."""

from collections import defaultdict
from functools import cached_property
from typing import cast

from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import Evidence
from brinedb.chemistry.solutes import Solutes, find_system
from brinedb.chemistry.systems import WATER, System
from brinedb.errors import InputError
from brinedb.models.base import Model
from brinedb.models.derived import DERIVATIONS
from brinedb.models.derived.pressure import CARRIERS
from brinedb.models.family import Family
from brinedb.models.registry import build_model, form_class
from brinedb.query.fluid import Default, Fluid, Reference
from brinedb.query.offers import SHIPPED, Offer, ranked
from brinedb.query.phases import Phases
from brinedb.query.request import Subject
from brinedb.query.scalar import Shortcut, make_shortcut
from brinedb.store import catalogue as stored
from brinedb.store.connection import Store
from brinedb.store.results import read_backlog

STANDARD_WATER = "iapws-water"


class Catalogue:
    """A view of one database at one moment. Threads may share it: at worst two build the same model."""

    def __init__(self, store: Store, *, shipped_regions_only: bool = False) -> None:
        self._store = store
        self._origins = ("seed",) if shipped_regions_only else ("seed", "run")
        self._offers: dict[tuple[str, System], list[Offer]] = {}
        self._phases: dict[System, Phases] = {}
        self._shortcuts: dict[tuple[str, str], Shortcut] = {}
        self._records: dict[tuple[str, str], dict[str, stored.StoredCorrelation]] = {}
        self._mixtures: dict[tuple[str, System], list[Offer]] = {}
        self._built: dict[str, Model] = {}
        self._evidence: dict[Model, list[Evidence]] = {}
        self.reference = Reference(self.fluid)

    @cached_property
    def solutes(self) -> Solutes:
        return stored.read_solutes(self._store)

    @cached_property
    def data_version(self) -> str:
        return stored.read_data_version(self._store)

    @cached_property
    def unchecked_sources(self) -> int:
        return read_backlog(self._store).sources

    def system(self, name: str) -> System:
        return find_system(name, self.solutes)

    def fluid(self, system: System) -> Fluid:
        return self.phases(system).fluid

    def phases(self, system: System) -> Phases:
        if system not in self._phases:
            self._phases[system] = Phases(Fluid(system, self))
        return self._phases[system]

    def shortcut(self, property: str, system: str) -> Shortcut:
        shortcut = self._shortcuts.get((property, system))
        if shortcut is None:
            subject = Subject.of(system, self.solutes)
            shortcut = make_shortcut(PROPERTIES[property], subject, self.phases(subject.system))
            self._shortcuts[property, system] = shortcut
        return shortcut

    def models(self, property: str, system: System) -> list[Model]:
        return [offer.model for offer in self.offers(property, system)]

    def default(self, property: str, system: System) -> Model | None:
        offers = self.fluid(system).offers(property)
        return Default(self.fluid(system), offers) if offers else None

    def offers(self, property: str, system: System) -> list[Offer]:
        """The models of a property of a system, the preferred one first."""
        if (property, system) not in self._offers:
            offers = ranked(self._with_derived(property, system, {property}))
            self._offers[property, system] = offers + self._carried(property, system, offers)
        return self._offers[property, system]

    def resolve(self, reference: str) -> Model:
        """The stored model that "model:system:property" names."""
        if reference not in self._built:
            key, system, property = (*reference.split(":", 2), "", "")[:3]
            record = self._correlations(property, system).get(key)
            if record is None:
                raise InputError(f"no correlation is stored as {reference!r} (model:system:property)")
            self._built[reference] = build_model(record.correlation, self.system(system), self.resolve)
            if isinstance(family := self._built[reference], Family):
                family.library = self
        return self._built[reference]

    def evidence(self, offer: Offer) -> list[Evidence]:
        """The papers that a fitted model rests on, and those that it set aside."""
        model = offer.model
        if offer.parents:
            return list(dict.fromkeys(paper for parent in offer.parents for paper in self.evidence(parent)))
        if model not in self._evidence:
            self._evidence[model] = stored.read_evidence(
                self._store, model.key, model.system.key, model.property.name
            )
        return [*self._evidence[model], *model.evidence()]

    def _correlations(self, property: str, system: str) -> dict[str, stored.StoredCorrelation]:
        if (property, system) not in self._records:
            records = stored.read_correlations(self._store, system, property)
            self._records[property, system] = {record.correlation.model: record for record in records}
        return self._records[property, system]

    def _stored(self, property: str, system: System) -> list[Offer]:
        records = self._correlations(property, system.key)
        records = {k: r for k, r in records.items() if not issubclass(form_class(r.correlation.form), Family)}
        regions = stored.read_regions(self._store, system.key, property, self._origins) if records else {}
        return [
            Offer(
                self.resolve(f"{key}:{system.key}:{property}"),
                r.source,
                r.citation,
                tuple(regions.get(key, ())),
            )
            for key, r in records.items()
        ]

    @cached_property
    def _families(self) -> list[tuple[str, str, type[Family]]]:
        forms = ((key, name, form_class(form)) for key, name, form in stored.read_water_forms(self._store))
        return [(key, name, form) for key, name, form in forms if issubclass(form, Family)]

    def _open(self, property: str, system: System) -> list[Offer]:
        offers = []
        for key, stored_as, form in self._families:
            if property in form.gives:
                family = cast(Family, self.resolve(f"{key}:{WATER.key}:{stored_as}"))
                if model := family.model(property, system):
                    record = self._correlations(stored_as, WATER.key)[key]
                    regions = stored.read_regions(self._store, system.key, property, self._origins)
                    offers.append(Offer(model, record.source, record.citation, tuple(regions.get(key, ()))))
        return offers

    def _mixed(self, property: str, system: System) -> list[Offer]:
        if (property, system) in self._mixtures:
            return self._mixtures[property, system]
        by_model: dict[str, dict[str, Offer]] = defaultdict(dict)
        for solute in system.solutes:
            for offer in self._stored(property, System.of([solute])):
                by_model[offer.key][solute.key] = offer
        offers = []
        regions = stored.read_regions(self._store, system.key, property, self._origins) if by_model else {}
        for key, parts in by_model.items():
            first = next(iter(parts.values()))
            model = first.model.mix(system, {solute: offer.model for solute, offer in parts.items()})
            if model is not None:
                own = tuple(regions.get(key, ()))
                offers.append(Offer(model, first.source, first.citation, own, tuple(parts.values())))
        return offers

    def _with_derived(self, property: str, system: System, wanted: set[str]) -> list[Offer]:
        """`wanted` holds the properties further up the chain, which can't be parents in their turn."""
        offers = (
            {offer.key: offer for offer in self._mixed(property, system)} if len(system.solutes) > 1 else {}
        )
        offers |= {
            offer.key: offer for offer in self._open(property, system) + self._stored(property, system)
        }
        for derivation in DERIVATIONS:
            if derivation.gives != property or derivation.needs in wanted:
                continue
            parents = self._with_derived(derivation.needs, system, wanted | {derivation.needs})
            regions = stored.read_regions(self._store, system.key, property, self._origins) if parents else {}
            for parent in parents:
                if parent.key not in offers and derivation.supports(parent.model):
                    model = derivation(parent.model, self._water)
                    own = tuple(regions.get(parent.key, ()))
                    offers[parent.key] = Offer(model, parent.source, parent.citation, own, (parent,))
        return list(offers.values())

    def _carried(self, property: str, system: System, offers: list[Offer]) -> list[Offer]:
        """Those of the offers that have no pressure term, carried to pressure, in the same order."""
        carrier = CARRIERS.get(property)
        densities = self.offers("density", system) if carrier and offers else []
        density = next((offer.model for offer in densities if offer.key == SHIPPED), None)
        if carrier is None or density is None:
            return []
        return [
            Offer(carrier(parent.model, self._water, density), parent.source, parent.citation, (), (parent,))
            for parent in offers
            if carrier.supports(parent.model)
        ]

    @cached_property
    def _water(self) -> dict[str, Model]:
        return {
            property: self.resolve(f"{key}:{system}:{property}")
            for key, system, property in stored.read_index(self._store)
            if (key, system) == (STANDARD_WATER, WATER.key)
        }
