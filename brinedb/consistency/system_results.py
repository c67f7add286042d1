"""The stored results, system by system."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import msgspec

from brinedb.chemistry.properties import PROPERTIES
from brinedb.formats.bibliography import source_label
from brinedb.store.catalogue import grouped
from brinedb.store.connection import Row
from brinedb.store.results import Results


@dataclass(frozen=True)
class SystemResults:
    """All that a system's page shows, or stands for."""

    key: str
    name: str
    subjects: dict[str, str]  # by property, the hash of its points and models
    measured: list[Row]
    listed: list[Row]
    deviations: list[Row]
    findings: list[Row]
    sources: dict[str, Row]
    refuted: list[str]  # where its models, and those that they rest on, are not to be plotted against
    design: str  # a hash of the code that draws the page

    @cached_property
    def page(self) -> str:
        """The name of its file, which changes whenever the page would."""
        digest = hashlib.sha256(msgspec.json.encode(self, order="sorted")).hexdigest()[:16]
        return f"{re.sub(r'[^A-Za-z0-9+-]+', '_', self.key)[:60]}.{digest}.html"

    @property
    def anchor(self) -> str:
        return f"system-{self.key}"

    @property
    def points(self) -> int:
        return sum(row["points"] for row in self.measured)

    @property
    def measuring_sources(self) -> int:
        return len({row["source"] for row in self.measured})

    @cached_property
    def verdicts(self) -> Counter[str]:
        return Counter(row["verdict"] for row in self.deviations)

    @property
    def measured_properties(self) -> list[str]:
        """Those with points here, or in a listed work."""
        named = {row["property"] for row in self.measured}.union(*(row["properties"] for row in self.listed))
        return [name for name in PROPERTIES if name in named]

    def label(self, source: str) -> str:
        return source_label(self.sources[source]) if source in self.sources else source


def by_system(results: Results, design: str) -> dict[str, SystemResults]:
    """The systems that have points, comparisons or findings."""
    subjects, measured, listed, deviations, findings = (
        grouped(rows, "system")
        for rows in (results.subjects, results.measured, results.listed, results.deviations, results.findings)
    )
    refuted = grouped(results.refuted, "system")
    return {
        key: SystemResults(
            key,
            results.system_names.get(key, key),
            {row["property"]: row["digest"] for row in subjects[key]},
            measured[key],
            listed[key],
            deviations[key],
            findings[key],
            {row["source"]: results.sources[row["source"]] for row in measured[key]},
            sorted(repr(row) for part in {key, "water", *key.split("+")} for row in refuted[part]),
            design,
        )
        for key in sorted({*measured, *deviations, *findings}, key=lambda key: (key.lower(), key))
    }
