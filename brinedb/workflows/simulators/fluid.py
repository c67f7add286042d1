"""A brine on its way into another program: its trustworthy values, and the record of what gave them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from brinedb.chemistry.constants import CELSIUS_ZERO, Array
from brinedb.chemistry.properties import PROPERTIES, find_property
from brinedb.chemistry.state import State
from brinedb.errors import InputError, OutOfRange
from brinedb.query.calculator import Calculator
from brinedb.query.catalogue import Catalogue
from brinedb.query.request import BASES, Given, Request, selector_in
from brinedb.query.result import Result, pressure_text
from brinedb.version import __version__

Properties = str | Sequence[str] | None


@dataclass(frozen=True)
class SimulatorInput:
    """What `brinedb.simulator` wrote. As a string it is the file's text; for GEOS, that of the XML file."""

    files: dict[str, str]  # the text of each, by a fitting name
    summary: list[str]  # the comment at the top: range, models, errors
    warnings: list[str]  # what a user should act on

    def __str__(self) -> str:
        return next(iter(self.files.values()))


class Fluid:
    """A named `model` gives the properties that it has, and the defaults give the rest."""

    def __init__(self, catalogue: Catalogue, system: Given, model: str | None = None) -> None:
        self.catalogue, self.given, self.model = catalogue, system, model
        self.subject = catalogue.calculator("density", system).subject
        if any(component.waters for component in self.subject.components):
            raise InputError(
                f"A simulator counts the salt itself. Name {self.subject.system.key}, not a hydrate."
            )
        self.warnings: list[str] = []
        self._results: dict[str, Result] = {}
        self._deviations: dict[str, str] = {}

    def calculator(self, property: str, selected: object = None) -> Calculator:
        default = self.catalogue.calculator(property, self.given, None, selected)
        if self.model and any(rival.key == self.model for rival in default.rivals):
            return self.catalogue.calculator(property, self.given, self.model, selected)
        return default

    def request(self, composition: Mapping[str, Any]) -> Request:
        """The composition, checked and converted."""
        return self.calculator("density").request({"T": CELSIUS_ZERO, **composition})

    def composition(self, states: State) -> dict[str, Any]:
        """That of some states, as a call's argument."""
        return {"molality": dict(states.molalities)} if self.subject.components else {}

    def sample(self, property: str, **state: Any) -> Array:
        """The values, with NaN wherever brinedb refuses."""
        return np.asarray(self.calculator(property, selector_in(state)).values(state, False, "nan"))

    def values(self, property: str, **state: Any) -> Array:
        """Values that go into the file, which then names their models. None may be refused."""
        calculator, result = self.calculator(property, selector_in(state)), self._result(property, state)
        refused = np.flatnonzero(np.isnan(result.value) | (np.asarray(result.status) == "refuted"))
        if len(refused):
            (refusal,) = calculator.refusals(calculator.request(state), refused[:1])
            T, p, molality = (np.ravel(x)[refused[0]] for x in (result.T, result.p, result.molality))
            place = f"{T - CELSIUS_ZERO:.6g} °C, {pressure_text(p)} and {molality:.4g} mol/kg"
            others = f", nor at {len(refused) - 1:,} more of its states" if len(refused) > 1 else ""
            raise OutOfRange(
                f"The file has no {PROPERTIES[property].label} at {place}{others}. {refusal}", refusal
            )
        self._results[property] = result
        self.warnings += result.warnings
        return np.asarray(result.value)

    def cite(self, property: str, **state: Any) -> None:
        """Name the models of a property that the file rests on, but doesn't hold."""
        result = self._result(property, state)
        if np.isfinite(result.value).any():
            self._results[property] = result

    def _result(self, property: str, state: Mapping[str, Any]) -> Result:
        calculator = self.calculator(property, selector_in(state))
        return calculator.result(state, False, lambda model: [], self.catalogue.data_version)

    def compare(self, property: str, theirs: Array, ours: Array) -> None:
        """Record how far the program's own arithmetic will be from brinedb, where brinedb answers."""
        self._deviations[property] = _largest(property, theirs - ours, ours)

    def name(self, given: str | None) -> str:
        """One that every program takes, and that none has for a fluid of its own."""
        if given is None:
            key = "brine" if self.subject.brine else self.subject.system.key
            return "brinedb_" + re.sub(r"\W+", "_", key, flags=re.ASCII).strip("_")
        if not isinstance(given, str) or not re.fullmatch(r"[A-Za-z]\w{0,63}", given, re.ASCII):
            raise InputError(f"The name must be a letter and then letters, digits or _, not {given!r:.70}.")
        return given

    def header(self, *lines: str) -> list[str]:
        """The comment for the file, around the lines that give its range and use."""
        header = [f"Written by brinedb {__version__}, data version {self.catalogue.data_version}.", *lines]
        sources: dict[str, str] = {}
        for property, result in self._results.items():
            pairs = zip(np.ravel(result.model), np.ravel(result.citation), strict=True)
            used = {key: citation for key, citation in pairs if key}
            error = f"uncertainty (95 %) up to {_largest(property, result.uncertainty, result.value)}"
            if np.any(np.isnan(result.uncertainty) & np.isfinite(result.value)):
                error = "uncertainty not known everywhere"
            if deviation := self._deviations.get(property):
                error += f"; the file is within {deviation} of brinedb"
            header.append(f"{property}: model {', '.join(used)}; {error}.")
            sources |= used
        if self.model and self.model not in sources:
            raise InputError(
                f"The model {self.model!r:.60} gives none of this file's properties for "
                f"{self.subject.system.key}. `brinedb models` lists those that do."
            )
        cited = [f"{key}: {citation}" for key, citation in sources.items()]
        return [*header, *cited, *(f"Note: {text}" for text in dict.fromkeys(self.warnings))]

    def finished(self, header: list[str], files: dict[str, str]) -> SimulatorInput:
        return SimulatorInput(files, header, list(dict.fromkeys(self.warnings)))


def _largest(property: str, differences: Any, values: Any) -> str:
    entry = PROPERTIES[property]
    if entry.has_reference_state or entry.determines == "T" or np.any(np.asarray(values) <= 0):
        largest, unit = np.fmax.reduce(np.abs(np.ravel(differences))), entry.unit
    else:
        largest, unit = 100 * np.fmax.reduce(np.abs(np.ravel(differences / values))), "%"
    if np.isfinite(largest):  # rounded up, so that it stays a bound, and no finer than a file's digits
        largest = max(largest, 1e-4)
        digit = 10.0 ** (np.floor(np.log10(largest)) - 1)
        largest = np.ceil(largest / digit) * digit
    return f"{largest:.6g} {unit}".removesuffix(" 1")


def property_names(properties: str | Sequence[str]) -> list[str]:
    names = properties.split(",") if isinstance(properties, str) else properties
    return list(dict.fromkeys(find_property(name).name for name in names))


def composition_in(state: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in state.items() if name in (*BASES, "molarity_T")}


def span(values: Iterable[float] | Array, unit: str) -> str:
    numbers = np.ravel(np.asarray(values))
    ends = dict.fromkeys(f"{end:.6g}" for end in (numbers.min(), numbers.max()))
    return f"{' to '.join(ends)} {unit}".strip()


def composition_text(states: State) -> str:
    amounts = [f"{key} {span(values, 'mol/kg')}" for key, values in states.molalities.items()]
    return ", ".join(amounts) or "pure water"
