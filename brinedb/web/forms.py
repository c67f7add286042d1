"""Reading what visitors type. A bad value becomes a message beside its field."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from brinedb.api.database import Database
from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.properties import Property, find_property
from brinedb.chemistry.systems import System
from brinedb.chemistry.units import convert, parse_quantity, parse_unit, split_quantity
from brinedb.errors import InputError
from brinedb.web.views.calculation import VARIABLE_NAMES, Question
from brinedb.web.views.correlations import find_model
from brinedb.web.views.presentation import PRESSURE_UNITS, SCALES, TEMPERATURE_UNITS, value_units
from brinedb.web.views.systems import SurveyFilter

_LONGEST = 300
_QUESTION_FIELDS = {
    *("property", "system", "T", "T_unit", "p", "p_unit", "amount", "basis"),
    *("unit", "model", "extrapolate", "against"),
}
# Each variable of the literature filter: its fields' prefix, their unit, and the SI unit.
_SURVEY_RANGES = {
    "temperature": ("T", "K", "K"),
    "pressure": ("p", "MPa", "Pa"),
    "molality": ("m", "mol/kg", "mol/kg"),
}


class Slice(NamedTuple):
    """One page of a long list."""

    number: int
    last: int
    start: int
    size: int
    total: int

    def of(self, rows: Sequence[Any]) -> Sequence[Any]:
        return rows[self.start : self.start + self.size]


class Form:
    def __init__(self, values: dict[str, str]) -> None:
        self.values = {name: text for name, text in values.items() if text}
        self.errors: dict[str, str] = {}
        # The names in `errors` that have no field to stand beside.
        self.strays: list[str] = []

    def get(self, name: str, default: str = "") -> str:
        return self.values.get(name, default)

    def ticked(self, name: str) -> bool:
        return self.get(name).lower() in ("1", "on", "true", "yes")

    def changed(self, **changes: object) -> dict[str, object]:
        """The arguments of a link to the same page with these fields changed."""
        return {**self.values, **changes}

    @contextmanager
    def field(self, name: str) -> Iterator[None]:
        """Puts an `InputError` raised inside beside this field."""
        try:
            yield
        except InputError as error:
            self.errors.setdefault(name, str(error))

    def text(self, name: str, missing: str | None = None) -> str:
        text = self.get(name)
        if len(text) > _LONGEST:
            raise InputError(f"Keep this under {_LONGEST} characters.")
        if missing and not text:
            raise InputError(missing)
        return text

    def slice(self, total: int, size: int) -> Slice:
        last, text = max(-(-total // size), 1), self.get("page")
        number = min(max(int(text), 1), last) if text.isdecimal() and len(text) < 10 else 1
        return Slice(number, last, (number - 1) * size, size, total)


def quantity(text: str, unit: str, target: str) -> float:
    """A bare number is in `unit`; one with a unit of its own keeps it."""
    value = convert(parse_quantity(text, unit), unit, target)
    return round(value, 10) if target == "K" else value


def amounts(text: str, unit: str, target: str) -> float | dict[str, float]:
    """One amount, or a mixture's: "NaCl=2, KCl=0.5"."""
    if "=" not in text:
        return quantity(text, unit, target)
    # A comma starts the next solute only if a name follows it, so "NaCl=1,5" keeps its decimal comma.
    parts = [part.partition("=") for part in re.split(r";\s*|,\s*(?=[^,;]*=)", text) if part]
    found = {solute.strip(): quantity(amount, unit, target) for solute, _, amount in parts}
    if len(found) < len(parts):
        raise InputError("A solute is given twice.")
    return found


def read_question(form: Form, database: Database) -> Question | None:
    """None if a field is wrong. As on the command line, a number with no unit anywhere is in SI."""
    for basis in SCALES.keys() & form.values.keys():  # molality=3 is short for amount=3&basis=molality
        if "amount" in form.values:
            form.errors["amount"] = "Give the composition once."
        form.values |= {"amount": form.values.pop(basis), "basis": basis}
    for name in form.values.keys() - _QUESTION_FIELDS:
        # A mistyped P=30MPa must not leave an answer at ambient pressure. Trackers' tags are harmless.
        if not name.startswith(("utm_", "_")) and not name.endswith("clid"):
            form.errors[name] = f"The address has {name!r}, which is no field of the calculator."
            form.strays.append(name)
    property = system = None
    with form.field("property"):
        property = find_property(form.text("property", "Choose a property."))
        form.values["property"] = property.name
    with form.field("system"):
        system = database.catalogue.system(form.text("system", "Name a salt, a mixture or a water."))
    if property is None:
        return None
    _move_unit_to_list(form, "T", TEMPERATURE_UNITS)
    _move_unit_to_list(form, "p", PRESSURE_UNITS)
    units = {
        "T": form.values.setdefault("T_unit", "K"),
        "p": form.values.setdefault("p_unit", "Pa" if form.get("p")[-1:].isdigit() else "MPa"),
        "composition": form.get("basis", "molality"),
        "value": form.get("unit", value_units(property)[0]),
    }
    for name, unit, target in (("T", "T", "K"), ("p", "p", "Pa"), ("unit", "value", property.unit)):
        with form.field(name):
            convert(1.0, units[unit], target)
    state = _state(form, property, system, units)
    with form.field("model"):
        if system is not None and form.get("model"):
            find_model(database, form.text("model"), system, property)
    if form.errors:
        return None
    against = next((variable for variable in VARIABLE_NAMES if variable == form.get("against")), None)
    model, extrapolate = form.get("model") or None, form.ticked("extrapolate")
    return Question(property, form.get("system"), state, model, extrapolate, against, units)


def _move_unit_to_list(form: Form, name: str, listed: Sequence[str]) -> None:
    """So that "50C" never stands beside a list that says K."""
    if form.get(f"{name}_unit", listed[0]) not in listed:
        return
    with suppress(InputError):  # reading the field reports it
        digits, typed = split_quantity(form.text(name))
        for unit in listed:
            if typed and parse_unit(typed) == parse_unit(unit):
                form.values |= {name: digits, f"{name}_unit": unit}


def _state(form: Form, property: Property, system: System | None, units: dict[str, str]) -> dict[str, Any]:
    state: dict[str, Any] = {}
    unwanted = {"T": "T", "p": "p", "composition": "amount"}.get(property.determines or "")
    if unwanted and form.get(unwanted):
        form.errors[unwanted] = f"Leave this empty: the {property.label} determines it."
    with form.field("T"):
        if unwanted != "T":
            state["T"] = quantity(form.text("T", "Give a temperature."), units["T"], "K")
    with form.field("p"):
        if form.get("p"):
            state["p"] = quantity(form.text("p"), units["p"], "Pa")
    with form.field("amount"):
        if units["composition"] not in SCALES:
            raise InputError(f"Choose a basis from {', '.join(SCALES)}.")
        solutes, scale = system.solutes if system else (), SCALES[units["composition"]]
        if unwanted != "amount" and (solutes or form.get("amount")):
            text = form.text("amount", "Give a concentration.")
            if len(solutes) > 1 and "=" not in text:
                example = ", ".join(f"{solute.key}=1" for solute in solutes)
                raise InputError(f"Give each solute's amount, as in {example}.")
            state[scale.basis] = amounts(text, scale.unit, BASIS_UNITS[scale.basis])
    return state


def read_survey_filter(form: Form) -> SurveyFilter:
    ranges = {}
    for name, (prefix, unit, si) in _SURVEY_RANGES.items():
        with form.field(prefix):
            texts = (form.text(f"{prefix}_{end}") for end in ("min", "max"))
            low, high = (quantity(text, unit, si) if text else None for text in texts)
            if low is not None and high is not None and low > high:
                raise InputError("The lower end is above the upper one.")
            if name == "temperature" and (cold := [T for T in (low, high) if T is not None and T < 150]):
                raise InputError(f"This is in K. For °C, write {cold[0]:g}C.")
            ranges[name] = (low, high)
    return SurveyFilter(ranges, form.get("method"), form.get("measured"))
