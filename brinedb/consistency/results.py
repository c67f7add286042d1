"""What the consistency jobs stored, read at one moment and in the same order on every database."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from brinedb.store.connection import Row, Store
from brinedb.store.fields import unpack

_MEASURED = """
    SELECT system, property, source, sum(points) AS points FROM datasets GROUP BY system, property, source
"""
_LISTED = """
    SELECT system, author, year, properties, temperature_min, temperature_max, pressure_min, pressure_max,
        molality_min, molality_max
    FROM survey_entries WHERE dataset_id IS NULL AND kind = 'measurement' ORDER BY source, position
"""
_REFUTED = """
    SELECT system, property, model, temperature_min, temperature_max, pressure_min, pressure_max,
        molality_min, molality_max
    FROM flat_regions WHERE status = 'refuted'
"""
_FINDINGS = """
    SELECT flat_findings.*, runs.finished AS first_found
    FROM flat_findings JOIN runs ON runs.id = flat_findings.first_run
"""


def worst_first(findings: Iterable[Row]) -> list[Row]:
    return sorted(findings, key=lambda finding: (-finding["severity"], finding["finding"]))


def grouped(rows: Iterable[Row], column: str) -> dict[Any, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups


class Results:
    def __init__(self, store: Store) -> None:
        (self.run,) = store.rows("SELECT * FROM runs ORDER BY id DESC LIMIT 1")
        self.system_names = {row["key"]: row["name"] for row in store.rows("SELECT key, name FROM systems")}
        sources = store.rows("SELECT key, authors, year, citation, digest FROM sources")
        self.sources = {row["key"]: row for row in sorted(sources, key=lambda row: row["key"])}
        self.subjects = _sorted(store.rows("SELECT * FROM checked_subjects"), "system", "property")
        self.measured = _sorted(store.rows(_MEASURED), "system", "property", "source")
        self.listed = [row | {"properties": unpack(row["properties"])} for row in store.rows(_LISTED)]
        self.refuted = store.rows(_REFUTED)
        self.deviations = _sorted(store.rows("SELECT * FROM deviations"), "system", "property", "position")
        for row in self.deviations:
            row["independent"] = bool(row["independent"])
        findings = worst_first(store.rows(_FINDINGS))
        self.findings = [row for row in findings if row["decision"] != "dismissed"]
        self.dismissed = [row for row in findings if row["decision"] == "dismissed"]


def _sorted(rows: list[Row], *columns: str) -> list[Row]:
    return sorted(rows, key=lambda row: [row[column] for column in columns])
