"""What is new, changed or resolved since an earlier report, and the record of reports."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from brinedb.consistency.results import Results, worst_first
from brinedb.store.connection import Row, Store

if TYPE_CHECKING:
    from sqlalchemy import Connection

# A finding whose size moves by less than this share, in the same words, hasn't changed.
_NOTICEABLE = 0.05
_TOLD = ("finding", "kind", "system", "property", "source", "model", "severity", "percent", "message")


class Changes(NamedTuple):
    """Each list has the worst first. Every row has `new` and `change`; a changed one says what it `was`."""

    findings: list[Row]  # all that are open, without the dismissed ones
    resolved: list[Row]
    dismissed: list[Row]

    def of(self, change: str | None) -> list[Row]:
        return [row for row in (*self.findings, *self.resolved) if row["change"] == change]


def last_report(store: Store) -> int:
    """The number of the last report; 0 before the first."""
    return store.tuples("SELECT max(id) FROM reports")[0][0] or 0


def read_history(store: Store) -> list[Row]:
    return store.rows("SELECT * FROM reports ORDER BY id DESC")


def changes_since(store: Store, report: int, results: Results) -> Changes:
    rows = store.rows("SELECT * FROM report_changes WHERE report_id <= :id ORDER BY report_id", id=report)
    last_told = {row["finding"]: row for row in rows}
    told = {key: row for key, row in last_told.items() if row["change"] != "resolved"}
    findings = [_marked(row, told.get(row["finding"])) for row in results.findings]
    gone = told.keys() - {row["finding"] for row in (*results.findings, *results.dismissed)}
    resolved = [{name: told[key][name] for name in _TOLD} for key in gone]
    return Changes(findings, _not_new(worst_first(resolved), "resolved"), _not_new(results.dismissed, None))


def _not_new(findings: Iterable[Row], change: str | None) -> list[Row]:
    return [row | {"new": False, "change": change} for row in findings]


def _marked(finding: Row, told: Row | None) -> Row:
    if told is None:
        return finding | {"new": True, "change": "new", "was": None}
    sizes = finding["percent"] or 0.0, told["percent"] or 0.0
    if finding["message"] == told["message"] and math.isclose(*sizes, rel_tol=_NOTICEABLE, abs_tol=1e-9):
        return finding | {"new": False, "change": None, "was": None}
    return finding | {"new": False, "change": "changed", "was": told["message"]}


def record(connection: "Connection", report: Row, changes: Changes) -> None:
    from brinedb.store.batch import Batch
    from brinedb.store.tables.reports import report_changes, reports

    batch = Batch(connection)
    batch.add(reports, report)
    for row in (*changes.findings, *changes.resolved):
        if row["change"]:
            batch.add(report_changes, row, report_id=report["id"])
    batch.insert()
