"""Writing one report: the systems' pages, then the files at the top, and last its record."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from brinedb.consistency.results import Results
from brinedb.consistency.system_results import SystemResults, by_system
from brinedb.plots.drawings import draw_system
from brinedb.query.catalogue import Catalogue
from brinedb.store.connection import Store
from brinedb.store.results import is_current
from brinedb.version import __version__
from brinedb.workflows.report import files, history, pages
from brinedb.workflows.report.ahead import Drawn, drawn_during, inputs
from brinedb.workflows.report.folder import DEVIATIONS, FINDINGS, INDEX, SUMMARY, ReportFolder


@dataclass(frozen=True, repr=False)
class Report:
    """A report that was written. Its findings are those of report.json, the worst first."""

    path: Path  # of index.html
    number: int
    findings: list[dict[str, Any]]  # all that are open, without the dismissed ones
    new: list[dict[str, Any]]
    changed: list[dict[str, Any]]
    resolved: list[dict[str, Any]]
    failures: list[str]  # a message for each file of the watched folder that was refused

    def __repr__(self) -> str:
        counts = {"new": self.new, "changed": self.changed, "resolved": self.resolved, "open": self.findings}
        told = ", ".join(f"{len(findings):,} {word}" for word, findings in counts.items())
        return f"Report {self.number}: {told}. {self.path}"


def write_report(
    store: Store, folder: ReportFolder, refresh: Callable[[], object], since: int, failures: Sequence[str]
) -> Report:
    """Report what has changed since the report of that number. The caller holds the folder's lock."""
    results, systems = _draw_systems(store, folder, refresh)
    changes = history.changes_since(store, since, results)
    told = {change: changes.of(change) for change in ("new", "changed", "resolved")}
    # The record is committed last: if the run dies before that, the next one tells the same news again.
    with store.transaction() as connection:
        report: dict[str, Any] = {
            "id": history.last_report(store) + 1,
            "written": datetime.now(UTC).isoformat(timespec="seconds"),
            "version": __version__,
            "data_version": results.run["data_version"],
            "run_id": results.run["id"],
            "findings": len(changes.findings),
            **{change: len(findings) for change, findings in told.items()},
        }
        history.record(connection, report, changes)
        content = {"report": report, "since": since, "results": results, "changes": changes}
        index = pages.index_page(
            folder, systems, history=history.read_history(store), failures=failures, **content
        )
        texts = {
            DEVIATIONS: files.deviations_csv(results),
            FINDINGS: files.findings_csv(changes),
            SUMMARY: files.summary(report, since, results, changes, failures),
            INDEX: index,
        }
        folder.publish(texts, {system.page for system in systems.values()})
    return Report(folder.path / INDEX, report["id"], changes.findings, **told, failures=list(failures))


def _draw_systems(
    store: Store, folder: ReportFolder, refresh: Callable[[], object]
) -> tuple[Results, dict[str, SystemResults]]:
    """Bring the results up to date, and draw the pages that the folder lacks."""

    def run_jobs() -> None:
        # In a transaction, so that a database that can't be written is an error, not an outdated report.
        with store.transaction():
            refresh()

    drawn: Drawn = {}
    while True:
        with store.reading():
            if is_current(store):
                results, catalogue = Results(store), Catalogue(store)
                systems = by_system(results, pages.design())
                for system in systems.values():
                    if not folder.has_page(system.page):
                        ready = drawn.get(inputs(system, results.run["data_version"]))
                        drawings = ready or draw_system(store, catalogue, system)
                        folder.add_page(system.page, pages.system_page(system, drawings))
                return results, systems
        drawn = drawn_during(run_jobs, store)
