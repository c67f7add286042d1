"""The report for other programs: JSON and CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import msgspec

from brinedb.consistency.results import Results
from brinedb.formats.spreadsheets import as_text
from brinedb.store.connection import Row
from brinedb.store.results import DEVIATION_COLUMNS
from brinedb.store.views import VIEWS
from brinedb.workflows.report.history import Changes


def summary(report: Row, since: int, results: Results, changes: Changes, failures: Sequence[str]) -> str:
    content = {
        "generator": "brinedb report",
        "report": report["id"],
        "previous_report": since or None,
        **{name: report[name] for name in ("written", "version", "data_version")},
        "run": results.run,
        "counts": {name: report[name] for name in ("findings", "new", "changed", "resolved")},
        "import_failures": failures,
        **changes._asdict(),
        "inputs": {key: source["digest"] for key, source in results.sources.items()},
    }
    return msgspec.json.format(msgspec.json.encode(content), indent=1).decode() + "\n"


def deviations_csv(results: Results) -> str:
    return _csv(DEVIATION_COLUMNS, results.deviations)


def findings_csv(changes: Changes) -> str:
    columns = ["change", *VIEWS["flat_findings"].columns]
    return _csv(columns, [*changes.findings, *changes.resolved, *changes.dismissed])


def _csv(columns: Sequence[str], rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_cell(row.get(name)) for name in columns] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    # The writer quotes only the line end that it uses itself, and a bare \r would start a row.
    return re.sub("\r\n?", "\n", as_text(value)) if isinstance(value, str) else value
