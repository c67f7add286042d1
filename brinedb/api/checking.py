"""The consistency jobs: running them, reading their results, and deciding on their findings."""

import datetime
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

from brinedb.errors import DatabaseError, InputError
from brinedb.store import results
from brinedb.store.catalogue import count_contents, read_index
from brinedb.workflows.literature import Literature

if TYPE_CHECKING:
    import pandas as pd

    from brinedb.consistency.plan import Subject

Comparison = Literal["points", "sources", "models", "all"]
Decision = Literal["accepted", "dismissed", "open"]

# An import of more points than this leaves the jobs for later, since they would take longer than it did.
_CHECKED_AT_ONCE = 5000


@dataclass(frozen=True, repr=False)
class CheckReport:
    sources: int
    points: int
    correlations: int
    check_values: int
    # Faults of the database: damage, or a check value that is missed.
    problems: list[str]
    # Faults of the literature, as from `Database.findings`.
    findings: "pd.DataFrame"

    def __repr__(self) -> str:
        standing = int((self.findings["decision"] != "dismissed").sum())
        return (
            f"{self.sources:,} sources, {self.points:,} points, {self.correlations:,} correlations\n"
            f"{self.check_values:,} check values run, {len(self.problems) or 'no'} problems\n"
            f"{standing:,} findings, and {len(self.findings) - standing:,} dismissed"
        )


class Checking(Literature):
    def check(self, *, progress: bool = False) -> CheckReport:
        """Validate the stored data, run every check value, and bring the audits up to date."""
        from brinedb.consistency.validation import validate

        checks, problems = validate(self.store, self.catalogue)
        if not problems:
            self._refresh(progress=progress)
        counts = count_contents(self.store)
        findings = results.read_findings(self.store, {})
        return CheckReport(**counts, check_values=checks, problems=problems, findings=findings)

    def deviations(
        self,
        system: str | None = None,
        model: str | None = None,
        source: str | None = None,
        *,
        property: str | None = None,
        kind: Comparison = "points",
    ) -> "pd.DataFrame":
        """Deviations in per cent, as 100·(measured − model)/model.

        `kind` "sources" gives `source` against `other`, and "models" gives `model` against `other`.
        """
        if kind not in get_args(Comparison):
            raise InputError(f"kind must be one of {', '.join(get_args(Comparison))}, not {kind!r}.")
        filters = self._filters(system, property, source) | ({} if kind == "all" else {"kind": kind})
        if model is not None:
            if model not in {key for key, _, _ in read_index(self.store)}:
                raise InputError(f"No model is stored as {model!r}. `brinedb models` lists them.")
            filters["model"] = model
        self._refresh()
        return results.read_deviations(self.store, filters)

    def findings(
        self, system: str | None = None, property: str | None = None, source: str | None = None
    ) -> "pd.DataFrame":
        """The faults and disagreements that the audits find, the worst first."""
        filters = self._filters(system, property, source)
        self._refresh()
        return results.read_findings(self.store, filters)

    def decide(self, finding: str, decision: Decision, reason: str = "") -> None:
        """Accept a finding as real or dismiss it, with a reason. "open" takes a decision back.

        The decision outlasts later runs, and the answers' statuses follow it at once.
        """
        from brinedb.consistency.run import run_jobs
        from brinedb.store.tables.consistency import decisions

        if decision not in get_args(Decision):
            raise InputError(
                f"The decision must be one of {', '.join(get_args(Decision))}, not {decision!r}."
            )
        if decision != "open" and (not reason.strip() or "\0" in reason):
            raise InputError("Give a reason, in plain text: whoever reads the finding later will want it.")
        with self.store.transaction() as connection:
            if not self.store.rows("SELECT key FROM findings WHERE key = :key", key=finding):
                raise InputError(f"There is no finding {finding!r}. `brinedb findings` lists them.")
            connection.execute(decisions.delete().where(decisions.c.finding == finding))
            if decision != "open":
                now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
                row = {"finding": finding, "decision": decision, "reason": reason.strip(), "decided": now}
                connection.execute(decisions.insert().values(row))
            run_jobs(self.store)

    def _refresh(self, *, progress: bool = False) -> None:
        """Run the jobs if anything has changed. A reader who can't write gets the last run's results."""
        if results.is_current(self.store):
            return
        from brinedb.consistency.run import run_jobs

        entered = False
        try:
            with self.store.transaction():
                entered = True
                # Whoever held the lock may have done the work.
                if not results.is_current(self.store):
                    run_jobs(self.store, _with_bar if progress else iter)
        except DatabaseError as error:
            if entered:
                raise
            warnings.warn(f"These results are from before the latest import. {error}", stacklevel=3)

    def _after_seeding(self) -> None:
        self._refresh()

    def _after_import(self) -> bool:
        backlog = results.read_backlog(self.store)
        # An equation never answers before its audit.
        if backlog.points > _CHECKED_AT_ONCE and not backlog.correlations:
            return False
        self._refresh()
        return True


def _with_bar(subjects: "list[Subject]") -> "Iterable[Subject]":
    from tqdm import tqdm

    return tqdm(subjects, desc="Checking", unit="", leave=False, delay=1, disable=None)
