"""Sources on their way into the store: several to a transaction, and a bad one never holding up the rest."""

from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from brinedb.chemistry.records import Source
from brinedb.errors import InputError
from brinedb.workflows.import_report import ImportReport
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    from brinedb.workflows.ingest import Ingested

_POINTS_PER_TRANSACTION = 3_000


class _Waiting(NamedTuple):
    name: str  # of the file, for messages
    source: Source
    skipped: Counter[str]
    row_word: str


def _size(source: Source) -> int:
    return sum(len(dataset.points) for dataset in source.datasets)


class ImportQueue:
    def __init__(self, session: Session, report: ImportReport) -> None:
        self._session = session
        self._report = report
        rows = session.store.rows("SELECT key, digest, origin FROM sources")
        self._digests = {row["key"]: row["digest"] for row in rows}
        self.origins = {row["key"]: row["origin"] for row in rows}
        # Held on to, as each commit would otherwise have the models built anew.
        self.catalogue = session.catalogue
        self._seen: dict[str, tuple[str, int]] = {}
        self._waiting: list[_Waiting] = []
        self._points = 0
        self.changed: list[str] = []

    def add(self, name: str, source: Source, skipped: Counter[str], row_word: str = "line") -> None:
        key, content = source.key, hash(msgspec.msgpack.encode(source))
        if key in self._seen:
            if self._seen[key][1] != content:
                raise InputError(
                    f"differs from {self._seen[key][0]}, but has the same source key, {key}. "
                    "Import it by itself to replace that source, or give it another key with --source."
                )
            self._count(source, skipped)
            return
        if self._is_stored(source):
            self._report.sources[key] = "unchanged"
            self._count(source, skipped)
        elif self.origins.get(key, "imported") != "imported":
            raise InputError(f"{key} is the key of a {self.origins[key]} source. Give another with --source.")
        else:
            self._waiting.append(_Waiting(name, source, skipped, row_word))
            self._points += _size(source)
        self._seen[key] = name, content
        if self._points >= _POINTS_PER_TRANSACTION:
            self.flush()

    def _is_stored(self, source: Source) -> bool:
        if source.key not in self._digests:
            return False
        from brinedb.store.write import digest

        return self._digests[source.key] == digest(source)

    def flush(self) -> None:
        waiting, self._waiting, self._points = self._waiting, [], 0
        if waiting:
            self._store(waiting)

    def refresh(self) -> None:
        """Let the next input use the solutes and models of those before it."""
        self.flush()
        self.catalogue = self._session.catalogue

    def _store(self, waiting: list[_Waiting]) -> None:
        # Imported here, so that reading is under way while SQLAlchemy loads.
        from brinedb.workflows.ingest import ingest

        sources = [item.source for item in waiting]
        try:
            done = ingest(
                self._session,
                sources,
                origin="imported",
                dry_run=self._report.dry_run,
                catalogue=self.catalogue,
            )
        except InputError as error:
            if len(waiting) == 1:
                self._report.failures.append(f"{waiting[0].name}: {error}")
                return
            for item in waiting:
                self._store([item])
                if item.source.correlations:
                    self.catalogue = self._session.catalogue
            return
        for item, ingested in zip(waiting, done, strict=True):
            self._record(item, ingested)

    def _count(self, source: Source, skipped: Counter[str]) -> None:
        self._report.kept += _size(source)
        self._report.skipped.update(skipped)

    def _record(self, item: _Waiting, ingested: "Ingested") -> None:
        source, outcome, report = ingested.source, ingested.outcome, self._report
        if report.dry_run:
            outcome = "replaced" if source.key in self._digests else "added"
            outcome = "unchanged" if self._is_stored(source) else outcome
        elif outcome != "unchanged":
            self.changed.append(source.key)
        report.sources[source.key] = outcome
        self._count(source, item.skipped)
        for dataset in source.datasets:
            si = ingested.measurements[dataset.key]
            if not any(si.flags):
                continue
            for point, flag, note in zip(dataset.points, si.flags, si.notes, strict=True):
                if flag == "unconverted":
                    report.flagged[f"unconverted: {(note or '').removeprefix(f'{point.note}; ')}"] += 1
                elif flag == "absurd":
                    report.flagged["absurd"] += 1
                    place = f"{item.row_word.format(dataset=dataset.key)} {point.row}"
                    report.notes.append(f"{item.name}, {place}: flagged absurd: {note}")
