"""The consistency report, and running it on a schedule."""

import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from brinedb.api.checking import Checking
from brinedb.api.importing import Importing, PartialImportWarning
from brinedb.errors import InputError

if TYPE_CHECKING:
    from brinedb.workflows.report.writing import Report

Folder = str | os.PathLike[str]


class Reporting(Checking, Importing):
    def report(self, out: Folder, *, import_from: Folder | None = None) -> "Report":
        """Check whatever has changed, and write the consistency report into the folder `out`.

        The result's `new`, `changed` and `resolved` hold the findings that differ from this database's
        previous report. `import_from` is a folder to import first; its refused files are in `failures`.
        """
        from brinedb.workflows.report.folder import ReportFolder
        from brinedb.workflows.report.history import last_report
        from brinedb.workflows.report.writing import write_report

        target, watched = _folders(out, import_from)
        # Read before waiting for another run, so that this report repeats that one's news, not hides it.
        since = last_report(self.store)
        folder = ReportFolder(target)
        with folder.locked():
            failures = self._import_watched(watched, target) if watched else []
            return write_report(self.store, folder, self._refresh, since, failures)

    def _import_watched(self, watched: Path, report_folder: Path) -> list[str]:
        """Import what the folder holds, and return a message for each file that is refused."""
        from brinedb.workflows.schedule.watched import watched_inputs

        if not (inputs := watched_inputs(watched, report_folder)):
            return []
        try:
            with warnings.catch_warnings(action="ignore", category=PartialImportWarning):
                failures = self.import_files(*inputs).failures
        except InputError as error:
            failures = [str(error)]
        # A file's name need not be valid Unicode.
        return [failure.encode(errors="replace").decode() for failure in failures]

    def schedule(
        self,
        scheduler: str = "cron",
        *,
        out: Folder = "brinedb-report",
        import_from: Folder | None = None,
        every: str = "day",
        at: str = "06:00",
        fail_on_new: bool = False,
    ) -> str:
        """The text that makes a scheduler run `report` on this database. Nothing is installed.

        `scheduler` is "cron", "systemd", "windows" or "github". `every` is "hour", "day" or "week".
        """
        from brinedb.workflows.schedule import SCHEDULERS
        from brinedb.workflows.schedule.job import Job, job_url, parse_time

        if scheduler not in SCHEDULERS:
            raise InputError(f"Unknown scheduler {scheduler!r}. Choose from {', '.join(SCHEDULERS)}.")
        database = self.store.path or job_url(self.store.location)
        job = Job(database, *_folders(out, import_from), fail_on_new, every, *parse_time(at))
        return SCHEDULERS[scheduler](job)


def _folders(out: Folder, import_from: Folder | None) -> tuple[Path, Path | None]:
    """The report's folder and the watched one, as absolute paths."""
    if "" in (os.fspath(out), import_from):
        raise InputError("A folder's name is empty. For the current folder, write a dot.")
    target = Path(out).expanduser().resolve()
    if target.exists() and not target.is_dir():
        raise InputError(f"{target} is a file. The report needs a folder.")
    if import_from is None:
        return target, None
    watched = Path(import_from).expanduser().resolve()
    if not watched.is_dir():
        raise InputError(f"There is no folder {watched} to import from. Create it, or name another.")
    if watched == target:
        raise InputError(f"The report's own files would be imported from {watched}. Use two folders.")
    return target, watched
