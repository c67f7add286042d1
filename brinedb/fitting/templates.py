"""What to fit: an equation, with a starting value for each coefficient and a list of those that are free."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

import msgspec

from brinedb.chemistry.records import Correlation, Range
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.fitting.sample import Sample
from brinedb.models.expressions.parser import Call, Name, parse, walk
from brinedb.models.ion_interaction import label

_STATE_NAMES = ("T", "p", "m", "w", "x", "S", "composition")
# By form: the coefficients that are water's or a convention, which a fit leaves alone unless told to.
_CONSTANTS = {
    "melinder": r"wm|Tm",
    "tammann-tait": r"[ab][1-6]|Tc|pc|rhoc",
    "water-surface": r"T0|p0",
}
# By form: the digit of a coefficient's name that is the power of the composition.
_POWERS = {"safarov-density": 2, "double-polynomial": 1}
# Options that describe the old coefficients, not the equation.
_STALE_OPTIONS = ("sound_from", "sound_to", "uncertainty", "measured_pressure")
_UNSET = Range(temperature=(0.0, 0.0))


@dataclass(frozen=True)
class Template:
    correlation: Correlation
    free: tuple[str, ...]
    description: str
    # Free coefficients whose value in `correlation` is only a placeholder.
    unstarted: frozenset[str] = frozenset()

    @property
    def takes_pressure(self) -> bool:
        return self.correlation.range.pressure is not None

    def with_values(self, values: Mapping[str, float]) -> "Template":
        coefficients = self.correlation.coefficients | dict(values)
        correlation = msgspec.structs.replace(self.correlation, coefficients=coefficients)
        return replace(self, correlation=correlation, unstarted=self.unstarted - values.keys())

    def holding(self, names: Collection[str]) -> "Template":
        return replace(self, free=tuple(name for name in self.free if name not in names))

    def adjusted(
        self, start: Mapping[str, float], fix: Mapping[str, float | None], free: Sequence[str]
    ) -> "Template":
        """With the user's choices, in which a name may be a pattern such as "a?5"."""
        template = self
        if free:
            chosen = {name for pattern in free for name in self._matching(pattern)}
            names = self.correlation.coefficients
            template = replace(self, free=tuple(name for name in names if name in chosen))
        for pattern, value in (*start.items(), *fix.items()):
            if value is not None:
                template = template.with_values(dict.fromkeys(self._matching(pattern), value))
        template = template.holding([name for pattern in fix for name in self._matching(pattern)])
        if valueless := sorted(template.unstarted - set(template.free)):
            raise InputError(f"{valueless[0]} has no value to be held at. Give one: --fix {valueless[0]}=1.5")
        if not template.free:
            raise InputError(f"Nothing to fit: {self.description} has no free coefficient.")
        return template

    def _matching(self, pattern: str) -> list[str]:
        names = list(self.correlation.coefficients)
        if found := [name for name in names if fnmatchcase(name, pattern)]:
            return found
        listed = ", ".join((self.free or names)[:40]) or "none"
        raise InputError(f"No coefficient matches {pattern!r}. The equation's are: {listed}.")


def from_correlation(original: Correlation, system: System, degree: int | None) -> Template:
    """A stored or seeded equation, stripped of all that was said about its old coefficients."""
    coefficients: dict[str, str | float] = dict(original.values())
    if degree is not None:
        coefficients = _with_degree(original.form, coefficients, degree)
    correlation = Correlation(
        model=original.model,
        system=system.key,
        property=original.property,
        form=original.form,
        units=original.units,
        range=original.range,
        coefficients=coefficients,
        options={name: text for name, text in original.options.items() if name not in _STALE_OPTIONS},
        uses={
            role: reference.replace(f":{original.system}:", f":{system.key}:")
            if original.system != "water"
            else reference
            for role, reference in original.uses.items()
        },
    )
    if original.form == "pitzer":
        return _pitzer(correlation, system)
    free = tuple(name for name in coefficients if not re.fullmatch(_CONSTANTS.get(original.form, ""), name))
    shortened = "" if degree is None else f", of degree {degree}"
    return Template(correlation, free, f"the equation of {original.model}{shortened}")


def _with_degree(form: str, coefficients: dict[str, str | float], degree: int) -> dict[str, str | float]:
    if form not in _POWERS:
        raise InputError(
            f"--degree is for the default series, {' and '.join(_POWERS)}. To shorten the form {form}, "
            "hold terms at zero: --fix NAME=0"
        )
    digit = _POWERS[form]
    names = {f"{name[:digit]}{n}{name[digit + 1 :]}" for name in coefficients for n in range(degree + 1)}
    return {name: coefficients.get(name, 0.0) for name in sorted(names)}


def _pitzer(correlation: Correlation, system: System) -> Template:
    """Of a table that holds every pair of ions, only this salt's are free."""
    ions = sorted((ion for solute in system.solutes for ion in solute.ions), key=lambda ion: -ion.charge)
    pair = [label(ion) for ion in ions]
    coefficients = dict(correlation.coefficients)
    own = [name for name in coefficients if sorted(name.split()[1:-1]) == sorted(pair)]
    if not own:
        own = [f"{kind} {' '.join(pair)} A0" for kind in ("B0", "B1", "C0")]
        coefficients |= dict.fromkeys(own, 0.0)
    with_pair = msgspec.structs.replace(correlation, coefficients=coefficients)
    return Template(with_pair, tuple(own), "Pitzer's equation")


def from_expression(text: str, data: Sample, water: str | None, compressed: bool) -> Template:
    """Every name that isn't a state variable or `water` is a coefficient. `water` is its reference."""
    with InputError.located("The expression"):
        nodes = list(walk(parse(text)))
    names = dict.fromkeys(node.name for node in nodes if isinstance(node, Name))
    uses_water = any(isinstance(node, Name | Call) and node.name == "water" for node in nodes)
    if uses_water and water is None:
        raise InputError(f"Pure water has no stored {data.property.label}, so leave `water` out.")
    free = tuple(name for name in names if name not in (*_STATE_NAMES, "water"))
    takes_pressure = data.property.takes_pressure and ("p" in names or ("water" in names and compressed))
    correlation = Correlation(
        model="fit",
        system=data.state.system.key,
        property=data.property.name,
        form="expression",
        range=msgspec.structs.replace(_UNSET, pressure=(0.0, 0.0) if takes_pressure else None),
        coefficients=dict.fromkeys(free, 0.0),
        options={"expression": text},
        uses={"water": water} if uses_water and water else {},
    )
    return Template(correlation, free, " ".join(text.split()), frozenset(free))
