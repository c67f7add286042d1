"""A document's compounds and their samples."""

from functools import cached_property

import msgspec

from brinedb.chemistry.solutes import find_component
from brinedb.chemistry.systems import Component
from brinedb.errors import InputError
from brinedb.formats.thermoml import vocabulary as words
from brinedb.formats.thermoml.elements import Element, content, identifiers, tag, text, texts
from brinedb.formats.thermoml.salts import identify, is_built_in, names_water

_PURITIES = {
    tag("nPurityMass"): "mass %",
    tag("nPurityMol"): "mol %",
    tag("nPurityVol"): "volume %",
    tag("nUnknownPerCent"): "%",
}


def component_name(part: Component) -> str:
    return f"{part.solute.key}.{part.waters:g}H2O" if part.waters else part.solute.key


def identifier(part: Component) -> str:
    """How brinedb's exports identify a solute, which may be a natural water's salt and have no InChI."""
    return component_name(part) if is_built_in(part.solute) else msgspec.json.encode(part).decode()


def _identified(identifier: str) -> Component:
    if not identifier.startswith("{"):
        return find_component(identifier)
    try:
        part = msgspec.json.decode(identifier, type=Component)
    except msgspec.DecodeError as error:
        raise InputError(f"a solute's definition is damaged: {error}") from None
    if not part.solute.molar_mass > 0:
        raise InputError(f"the molar mass of {part.solute.key} must be positive")
    return part


class Compound:
    def __init__(self, element: Element) -> None:
        self._element = element
        self._inchi = text(element, "sStandardInChI") or ""
        self._formula = text(element, "sFormulaMolec") or ""
        self.is_water = names_water(self._inchi, self._formula, () if self._inchi else self._names())
        self._purities: dict[str, str | None] = {}

    def _names(self) -> tuple[str, ...]:
        kinds = ("sCommonName", "sIUPACName", "sCASName")
        return tuple(name for kind in kinds for name in texts(self._element, kind))

    @cached_property
    def part(self) -> Component | None:
        for label in self._element.iterchildren(tag("sOrgID")):
            if text(label, "sOrganization") == words.OWN_MARK:
                with InputError.located(f"line {label.sourceline}"):
                    return _identified(text(label, "sOrgIdentifier") or "")
        return None if self.is_water else identify(self._inchi, self._formula, self._names())

    @cached_property
    def name(self) -> str:
        """As an `Amount` names it."""
        return component_name(self.part) if self.part else "water"

    @property
    def is_salt(self) -> bool:
        return self.part is not None and bool(self.part.solute.ions)

    @property
    def is_gas(self) -> bool:
        return self.name in words.GASES.values()

    @cached_property
    def needs_defining(self) -> bool:
        return self.part is not None and not is_built_in(self.part.solute)

    def purity(self, sample_number: str) -> str | None:
        """The last figure that the sample's steps of purification state."""
        if sample_number not in self._purities:
            samples = list(self._element.iterchildren(tag("Sample")))
            if sample_number or len(samples) > 1:
                samples = [sample for sample in samples if text(sample, "nSampleNm") == sample_number]
            figures = [figure for sample in samples for figure in sample.iter(*_PURITIES)]
            stated = [f"{self.name} {content(x)} {_PURITIES[str(x.tag)]}" for x in figures[-1:]]
            self._purities[sample_number] = stated[0] if stated else None
        return self._purities[sample_number]


class Compounds:
    """The compounds, by whichever of their numbers an element uses."""

    def __init__(self, root: Element) -> None:
        self._by_number: dict[tuple[object, str], Compound] = {}
        for element in root.iterchildren(tag("Compound")):
            compound = Compound(element)
            for own in element.iterchildren(tag("nCompIndex"), tag("RegNum")):
                self._by_number.update(dict.fromkeys(identifiers(own), compound))
        self.has_water = any(compound.is_water for compound in self._by_number.values())

    def named_in(self, element: Element | None) -> list[Compound]:
        if element is None:
            return []
        try:
            return list({self._by_number[number]: None for number in identifiers(element)})
        except KeyError:
            raise InputError(
                f"line {element.sourceline}: refers to a compound that the document lacks"
            ) from None

    def one_in(self, element: Element | None) -> Compound | None:
        return next(iter(self.named_in(element)), None)
