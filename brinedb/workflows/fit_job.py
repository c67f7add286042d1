"""One fit: its arguments checked, and its result stored."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import msgspec

from brinedb.chemistry.properties import find_property
from brinedb.chemistry.records import Interval, Key, Source, Tier
from brinedb.errors import InputError
from brinedb.fitting.fit import Fit
from brinedb.fitting.outcome import Outcome
from brinedb.store.read import source_digests
from brinedb.store.write import digest
from brinedb.workflows.fit_inputs import FitInputs
from brinedb.workflows.ingest import ingest
from brinedb.workflows.session import Session

_HIGHEST_DEGREE = 9


class FitJob:
    def __init__(self, session: Session, property: str, system: str, name: str | None) -> None:
        self._session, self._store, self._catalogue = session, session.store, session.catalogue
        self._property, self._system = find_property(property), self._catalogue.system(system)
        if len(self._system.solutes) > 1:
            raise InputError(
                f"{self._system.key} is a mixture, and an equation in the total molality would ignore its "
                "proportions. Fit one solute, or declare the blend as a solute in a seed folder."
            )
        self._name = name
        self._inputs = FitInputs(session, self._property, self._system)
        if name is not None:
            self._check_name(name)

    def choose_points(
        self,
        tables: Sequence[Any],
        sources: Sequence[str],
        exclude: Sequence[str],
        limits: Mapping[str, Interval | None],
        columns: Sequence[str],
        sheet: str | None,
    ) -> None:
        if not tables and (columns or sheet):
            raise InputError("--column and --sheet say how to read a table. Name the table too.")
        spans = {name: _interval(name, given) for name, given in limits.items() if given is not None}
        if "p" in spans and self._property.determines == "p":
            raise InputError(f"The {self._property.label} takes no p. Limit T or the molality instead.")
        options = {"columns": _listed(columns), "sheet": sheet}
        self._data = self._inputs.points(tables, _listed(sources), _listed(exclude), spans, options)

    def choose_equation(
        self,
        form: str | os.PathLike[str] | None,
        expression: str | None,
        degree: int | None,
        start: Mapping[str, float],
        fix: Mapping[str, float | None] | Sequence[str],
        free: Sequence[str],
    ) -> None:
        if expression is not None and (form is not None or degree is not None):
            raise InputError("An expression is the whole equation. Leave out --form and --degree.")
        if degree is not None and not (isinstance(degree, int) and 1 <= degree <= _HIGHEST_DEGREE):
            raise InputError(f"The degree is a whole number from 1 to {_HIGHEST_DEGREE}, not {degree!r}.")
        held = fix if isinstance(fix, Mapping) else dict.fromkeys(_listed(fix))
        self._template = self._inputs.template(self._data, form, expression, degree).adjusted(
            {name: _number(name, value) for name, value in start.items()},
            {name: None if value is None else _number(name, value) for name, value in held.items()},
            _listed(free),
        )
        self._data = self._inputs.within_reach(self._data, self._template)

    def run(self, *, prefer: bool, force: bool, dry_run: bool) -> Fit:
        inputs, phases = self._inputs, self._catalogue.phases(self._system)
        if self._name in inputs.new:
            raise InputError(f"The table will be stored as {self._name}. Give the fit another --name.")
        papers = {key: inputs.reference(key) for key, _ in self._data.points.by_source()}
        rivals = [offer for offer in phases.fluid.offers(self._property.name) if offer.key != self._name]
        outcome = Outcome(self._template, self._data, papers, self._catalogue.resolve, phases, rivals)
        if prefer and outcome.warnings and not force:
            raise InputError(
                "\n".join(
                    ["This fit is too poor to be the default, so nothing was stored.", *outcome.warnings]
                )
                + "\nLeave out --prefer to store it by name only, or add --force."
            )
        tier: Tier = "preferred" if prefer else "named"
        notes = [*inputs.explanations, *inputs.omissions]
        if dry_run:
            return outcome.fit(self._named(outcome, tier), None, notes)
        # The name is settled under the write lock, so that two fits can't both take it.
        with self._store.transaction():
            source, stored = self._named(outcome, tier), source_digests(self._store)
            if changed := [key for key in papers if stored.get(key, "") not in self._expected(key)]:
                raise InputError(f"The source {changed[0]} changed during the fit. Run it again.")
            tables = [table for key, table in inputs.new.items() if key in papers]
            ingest(self._session, tables, origin="imported")
            (written,) = ingest(self._session, [source], origin="fitted")
        notes += [f"Stored {table.read_from} as the source {table.key}." for table in tables]
        if not self._session._after_import():
            notes.append("Next, run `brinedb check`: it weighs the fit against the stored points.")
        return outcome.fit(source, written.outcome, notes)

    def _expected(self, key: str) -> tuple[str, ...]:
        """The digests that a fitted source may be stored with; "" is for one that isn't stored."""
        return (self._inputs.digests[key], *([""] if key in self._inputs.new else []))

    def _named(self, outcome: Outcome, tier: Tier) -> Source:
        """Under the given name; else under a default that replaces nothing."""
        inputs = self._inputs
        if self._name is not None:
            self._check_name(self._name)
            return outcome.source(self._name, tier, inputs.digests, inputs.omissions)
        stem = re.sub(r"[^A-Za-z0-9._()-]", "-", f"fit-{self._system.key}-{self._property.name}")
        stored = source_digests(self._store)
        keys = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        sources = (outcome.source(key, tier, inputs.digests, inputs.omissions) for key in keys)
        return next(s for s in sources if s.key not in inputs.new and stored.get(s.key) in (None, digest(s)))

    def _check_name(self, name: str) -> None:
        """A name may replace only an earlier fit of the same property of the same system."""
        try:
            msgspec.convert(name, Key)
        except msgspec.ValidationError:
            raise InputError(f"{name!r} can't name a fit. Use letters, digits, '.', '_' and '-'.") from None
        rows = self._store.rows(
            "SELECT s.key, s.origin, c.system, c.property FROM sources AS s "
            "LEFT JOIN correlations AS c ON c.source = s.key WHERE s.key = :name OR c.model = :name",
            name=name,
        )
        for row in rows:
            if (row["key"], row["origin"]) != (name, "fitted"):
                raise InputError(
                    f"The name {name} is taken by the {row['origin']} source {row['key']}. Choose another."
                )
            if (row["system"], row["property"]) != (self._system.key, self._property.name):
                raise InputError(
                    f"{name} is a fit of {row['system']} {row['property']}. Choose another name."
                )


def _listed(given: Sequence[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _number(name: str, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a number, not {value!r}.")
    return number


def _interval(name: str, given: Any) -> Interval:
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != 2:
        raise InputError(f"{name} must be two numbers, (low, high), not {given!r}.")
    low, high = sorted(_number(name, end) for end in given)
    return low, high
