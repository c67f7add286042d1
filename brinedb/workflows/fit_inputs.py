"""What a fit starts from: the points that the user chose, and the equation."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from brinedb.chemistry.constants import Mask
from brinedb.chemistry.properties import Property
from brinedb.chemistry.records import Correlation, Interval, Source
from brinedb.chemistry.systems import System
from brinedb.errors import InputError
from brinedb.fitting import templates
from brinedb.fitting.sample import SIGNED, Sample
from brinedb.fitting.series import series
from brinedb.fitting.templates import Template
from brinedb.formats.archives import holds_documents
from brinedb.formats.seeds import SOURCE_FILE, read_seed
from brinedb.formats.tables import read_table
from brinedb.models.base import within
from brinedb.query.catalogue import STANDARD_WATER
from brinedb.query.observations import Observations, stored_observations, unstored_observations
from brinedb.store.catalogue import correlations_where, read_index
from brinedb.store.read import read_reference, source_digests
from brinedb.store.write import digest
from brinedb.workflows.ingest import Ingested, ingest
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

    Table = str | os.PathLike[str] | pd.DataFrame


class FitInputs:
    def __init__(self, session: Session, property: Property, system: System) -> None:
        self._session, self._store, self._catalogue = session, session.store, session.catalogue
        self._property, self._system = property, system
        self._fluid = self._catalogue.fluid(system)
        self._subject = f"{system.key} {property.label}"
        self._stored = stored_observations(self._store, self._fluid, property.name)
        self.digests = source_digests(self._store)
        # The user's tables that aren't stored yet, by key.
        self.new: dict[str, Source] = {}
        # How the tables were read, and which points were left out.
        self.explanations: list[str] = []
        self.omissions: list[str] = []

    def reference(self, key: str) -> Source:
        return self.new.get(key) or read_reference(self._store, key)

    def points(
        self,
        tables: Sequence["Table"],
        sources: Sequence[str],
        exclude: Sequence[str],
        limits: Mapping[str, Interval],
        table_options: Mapping[str, Any],
    ) -> Sample:
        """Those of the tables and the named sources; with neither, every stored measurement."""
        stored, chosen = self._stored, {self._key(name) for name in sources}
        parts = []
        for table in tables:
            key, unstored = self._table(table, table_options)
            parts += unstored
            chosen.add(key)
        points = Observations.joined(
            [stored[np.isin(stored.source, list(chosen))] if chosen else stored, *parts]
        )
        if not chosen:
            points = self._without(points, points.kind == "calculated", "calculated, not measured")
        points = self._without(points, np.isin(points.source, [*map(self._key, exclude)]), "excluded by name")
        points = self._without(points, points.flag == "suspect", "flagged as suspect")
        if self._property.name not in SIGNED:
            points = self._without(points, points.value <= 0, "not positive")
        for name, (low, high) in limits.items():
            outside = ~within(getattr(points.located, name), (low, high))
            points = self._without(points, outside, f"outside {name} = {low:g} to {high:g}")
        return self._sample(points)

    def within_reach(self, data: Sample, template: Template) -> Sample:
        """An equation with no pressure term must not be bent to points under pressure."""
        if template.takes_pressure:
            return data
        why = "away from ambient pressure, for which the equation has no term"
        return self._sample(self._without(data.points, data.compressed(self._fluid), why))

    def _sample(self, points: Observations) -> Sample:
        if not len(points):
            advice = " ".join(self.omissions) or "Import some, or name a table of them."
            raise InputError(f"There are no points of {self._subject} to fit. {advice}")
        return Sample(points)

    def _without(self, points: Observations, unwanted: Mask, reason: str) -> Observations:
        if count := int(unwanted.sum()):
            self.omissions.append(f"Left out {count:,} point{'s' * (count != 1)}: {reason}.")
        return points[~unwanted]

    def _key(self, name: str) -> str:
        """Of the source with that key or DOI, which must have points to give."""
        rows = self._store.rows(
            "SELECT key FROM sources WHERE lower(doi) = :doi ORDER BY key", doi=name.lower()
        )
        key = rows[0]["key"] if rows and name not in self.digests else read_reference(self._store, name).key
        if key not in self._stored.source:
            most = ", ".join(key for key, _ in Counter(self._stored.source.tolist()).most_common(5))
            advice = f"Those with the most are {most}." if most else "No stored source has."
            raise InputError(f"{key} has no usable points of {self._subject}. {advice}")
        return key

    def _table(self, table: "Table", options: Mapping[str, Any]) -> tuple[str, list[Observations]]:
        """Its source key, and its points unless they are stored already."""
        source, _, measurements = self._read(table, options)
        key, name = source.key, source.read_from
        parts = [
            unstored_observations(key, dataset, measurements[dataset.key], self._fluid)
            for dataset in source.datasets
            if (dataset.system, dataset.property) == (self._system.key, self._property.name)
        ]
        if key in self.new:
            raise InputError(f"Two tables would be stored as {key}. Rename one.")
        if key not in self.digests:
            self.new[key], self.digests[key] = source, digest(source)
            return key, parts
        if not _same(Observations.joined(parts), self._stored[self._stored.source == key]):
            raise InputError(
                f"{name} differs from the stored source {key}. Rename the file to keep both, or replace that "
                f"source with `brinedb import {name}`."
            )
        return key, []

    def _read(self, table: "Table", options: Mapping[str, Any]) -> Ingested:
        """All of the table, as `import` would store it; the fit's subject fills in what it leaves unsaid."""
        if isinstance(table, str | os.PathLike):
            table = Path(table).expanduser()
            if not table.exists():
                raise InputError(f"{table}: no such file.")
            if table.is_dir() or holds_documents(table):
                raise InputError(f"{table} is not a table. Import it, and then choose it with --source.")
        subject = {"system": self._system.key, "property": self._property.name}
        for hints in ({}, {"system": self._system.key}, subject):
            try:
                reading = read_table(table, solutes=self._catalogue.solutes, **hints, **options)
            except InputError:
                if hints is subject:
                    raise
                continue
            (read,) = ingest(self._session, [reading.source], origin="imported", dry_run=True)
            if any(
                [dataset.system, dataset.property] == [*subject.values()] for dataset in read.source.datasets
            ):
                self.explanations += reading.explanations
                absurd = sum(
                    flag in ("absurd", "unconverted")
                    for si in read.measurements.values()
                    for flag in si.flags
                )
                if absurd:
                    self.omissions.append(
                        f"{read.source.read_from} has {absurd} absurd or unconverted values: left out."
                    )
                return read
        raise InputError(f"{reading.source.read_from} holds no {self._subject}.")

    def template(
        self, data: Sample, form: str | os.PathLike[str] | None, expression: str | None, degree: int | None
    ) -> Template:
        if form is not None:
            return templates.from_correlation(self._original(os.fspath(form)), self._system, degree)
        pure = (STANDARD_WATER, "water", self._property.name)
        water = ":".join(pure) if pure in read_index(self._store) else None
        compressed = bool(data.compressed(self._fluid).any())
        if expression is None:
            return series(data, self._catalogue.resolve(water) if water else None, compressed, degree)
        return templates.from_expression(expression, data, water, compressed)

    def _original(self, form: str) -> Correlation:
        """By a model's key, a form's name or a seed folder: this system's correlation, or else another's."""
        found = correlations_where(self._store, "c.property = :property", property=self._property.name)
        stored = [entry.correlation for entry in found.values()]
        # Water's equations are of no use for a brine, nor a brine's for water.
        stored = [c for c in stored if (c.system == "water") == (not self._system.solutes)]
        matches = [c for c in stored if c.model == form]
        matches = matches or [c for c in stored if c.form == form and form != "expression"]
        folder = Path(form).expanduser()
        folder = folder.parent if folder.name == SOURCE_FILE else folder
        if not matches and os.path.isfile(folder / SOURCE_FILE):  # noqa: PTH113 - False for any bad name
            matches = [c for c in read_seed(folder).correlations if c.property == self._property.name]
            if not matches:
                raise InputError(f"{folder} holds no correlation of the {self._property.label}.")
        if not matches:
            raise InputError(
                f"{form!r} is neither a seed folder nor a stored equation for the {self._property.label}. "
                f"Choose from {', '.join(sorted({c.model for c in stored})) or 'none'}, or give --expression."
            )
        return max(matches, key=lambda c: (c.system == self._system.key, c.system == "NaCl"))


def _same(first: Observations, second: Observations) -> bool:
    def table(points: Observations) -> Any:
        return np.array(
            [points.state.T, points.state.p, points.state.molality, points.value, points.uncertainty]
        )

    return len(first) == len(second) and np.allclose(table(first), table(second), 1e-9, 0, equal_nan=True)
