"""What is to run and when, whatever the scheduler."""

import re
import shutil
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

from brinedb.errors import InputError

NAME = "brinedb-report"
_CRON_FIELDS = {"hour": "{minute} * * * *", "day": "{minute} {hour} * * *", "week": "{minute} {hour} * * 1"}


@dataclass(frozen=True)
class Job:
    database: Path | str  # an absolute path, or a URL with no password
    out: Path
    watched: Path | None
    fail_on_new: bool
    every: str  # "hour", "day" or "week", which means on Mondays
    hour: int
    minute: int

    def __post_init__(self) -> None:
        if self.every not in _CRON_FIELDS:
            raise InputError(f"A report can run every hour, day or week, not every {self.every!r}.")
        for word in self.command():
            if re.search("[\x00-\x1f\x7f\ud800-\udfff]", word):
                raise InputError(f"{word!r} has a character that a scheduler can't take. Use another name.")

    def command(self) -> list[str]:
        return [*_program(), "--db", str(self.database), *self.arguments(), "--quiet"]

    def arguments(self) -> list[str]:
        watched = ["--import", str(self.watched)] if self.watched else []
        return ["report", "--out", str(self.out), *watched, *["--fail-on-new"] * self.fail_on_new]

    def cron_time(self) -> str:
        return _CRON_FIELDS[self.every].format(hour=self.hour, minute=self.minute)


def parse_time(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])", text.strip())
    if not found:
        raise InputError(f"{text!r} is not a time of day. Write it as 06:30 or 18:00.")
    return int(found[1]), int(found[2])


def job_url(location: str) -> str:
    """A server's URL as it is shown, less the masked passwords, which a driver would try."""
    address, _, query = location.partition("?")
    kept = [part for part in query.split("&") if part and not part.endswith("=***")]
    return f"{address}?{'&'.join(kept)}" if kept else address


def _program() -> list[str]:
    """This installation of brinedb, since a scheduler has neither the user's PATH nor their environment."""
    script = shutil.which("brinedb", path=sysconfig.get_path("scripts"))
    # -P: a folder named brinedb in the scheduler's working folder is not to be imported.
    return [script] if script else [sys.executable, "-P", "-m", "brinedb"]
