"""Text that makes the platform's own scheduler run the report."""

import json
import os
import re
import shlex
import shutil
import sys
import sysconfig
from dataclasses import dataclass, replace
from pathlib import Path
from subprocess import list2cmdline

from brinedb.errors import InputError
from brinedb.store.connection import Store
from brinedb.workflows.report.folder import report_folders

NAME = "brinedb-report"
_CRON_FIELDS = {"hour": "{minute} * * * *", "day": "{minute} {hour} * * *", "week": "{minute} {hour} * * 1"}

# Vixie cron's limit.
_LONGEST_COMMAND = 998

_CALENDAR = {
    "hour": "*-*-* *:{minute:02}:00",
    "day": "*-*-* {hour:02}:{minute:02}:00",
    "week": "Mon *-*-* {hour:02}:{minute:02}:00",
}

_TRIGGERS = {
    "hour": "-Once -At '00:{minute:02}' -RepetitionInterval (New-TimeSpan -Hours 1)",
    "day": "-Daily -At '{hour:02}:{minute:02}'",
    "week": "-Weekly -DaysOfWeek Monday -At '{hour:02}:{minute:02}'",
}

_DATABASE = "${{ runner.temp }}/brinedb/brinedb.db"
_CACHE = """\
        with:
          path: ${{ runner.temp }}/brinedb
          key: brinedb-${{ github.run_id }}-${{ github.run_attempt }}
"""
# The database remembers what was reported, so it must outlast the run, a failed one too.
_RESTORE = f"      - uses: actions/cache/restore@v5\n{_CACHE}          restore-keys: brinedb-\n"
_SAVE = f"      - uses: actions/cache/save@v5\n        if: always()\n{_CACHE}"
# GitHub drops a cache that has not been read for 7 days, so a weekly report reads its own on Thursdays too.
_MIDWEEK = "17 3 * * 4"
_MIDWEEK_CRON = f'    - cron: "{_MIDWEEK}" # only keeps the cache from expiring\n'
_NOT_MIDWEEK = f"    if: github.event.schedule != '{_MIDWEEK}'\n"
_KEEP_JOB = (
    f"  keep-history:\n{_NOT_MIDWEEK.replace('!=', '==')}    runs-on: ubuntu-latest\n    steps:\n{_RESTORE}"
)
_INIT = '          mkdir -p "$(dirname "$BRINEDB_DB")"\n          brinedb init\n'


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


def schedule(
    store: Store,
    scheduler: str,
    out: str | os.PathLike[str],
    import_from: str | os.PathLike[str] | None,
    every: str,
    at: str,
    *,
    fail_on_new: bool,
) -> str:
    if scheduler not in SCHEDULERS:
        raise InputError(f"Unknown scheduler {scheduler!r}. Choose from {', '.join(SCHEDULERS)}.")
    database = store.path or job_url(store.location)
    job = Job(database, *report_folders(out, import_from), fail_on_new, every, *parse_time(at))
    return SCHEDULERS[scheduler](job)


def _crontab_line(job: Job) -> str:
    command = " ".join(map(_cron_quoted, job.command()))
    if len(command.encode()) > _LONGEST_COMMAND:
        raise InputError("These paths are too long for a crontab line. Use shorter ones, or systemd.")
    return f"{job.cron_time()} {command}\n"


def _cron_quoted(word: str) -> str:
    """Quoted so that it means the same to every cron, and when pasted into a shell.

    cron ends the command at a bare %, even within quotes, and crons differ over a doubled backslash.
    """
    pieces = filter(None, re.split(r"(%)|(?<=\\)", word))
    return "".join("\\%" if piece == "%" else shlex.quote(piece) for piece in pieces)


def _systemd_units(job: Job) -> str:
    command = job.command()
    if re.search(r"""["'\\$]""", command[0]):
        command.insert(0, "/usr/bin/env")  # systemd takes these in an argument, but not in a program's path
    return f"""\
# ~/.config/systemd/user/{NAME}.service
[Unit]
Description=brinedb consistency report

[Service]
Type=oneshot
ExecStart={" ".join(map(_systemd_quoted, command))}

# ~/.config/systemd/user/{NAME}.timer
[Unit]
Description=brinedb consistency report, every {job.every}

[Timer]
OnCalendar={_CALENDAR[job.every].format(hour=job.hour, minute=job.minute)}
Persistent=true

[Install]
WantedBy=timers.target
"""


def _systemd_quoted(word: str) -> str:
    if re.fullmatch(r"[\w@+=:,./-]+", word):
        return word
    return '"' + re.sub(r"[%$]", r"\g<0>\g<0>", re.sub(r'["\\]', r"\\\g<0>", word)) + '"'


def _windows_task(job: Job) -> str:
    program, *arguments = job.command()
    for word in (program, *arguments):
        if variable := re.search(r"%[A-Za-z_][\w()]{2,}%", word):
            raise InputError(f"Task Scheduler would take {variable[0]} for a variable. Rename {word}.")
    return f"""\
$action = New-ScheduledTaskAction -Execute {_powershell_quoted(list2cmdline([program]))} `
    -Argument {_powershell_quoted(list2cmdline(arguments))}
$trigger = New-ScheduledTaskTrigger {_TRIGGERS[job.every].format(hour=job.hour, minute=job.minute)}
$settings = New-ScheduledTaskSettingsSet -StartWhenAvailable -AllowStartIfOnBatteries
Register-ScheduledTask -TaskName '{NAME}' -Action $action -Trigger $trigger -Settings $settings -Force
"""


def _powershell_quoted(text: str) -> str:
    # PowerShell also ends a string at a typographic quote.
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", text) + "'"


def _github_workflow(job: Job) -> str:
    """It runs on another machine, so its paths are relative to the repository."""
    job = replace(job, out=_in_repository(job.out), watched=job.watched and _in_repository(job.watched))
    is_file = isinstance(job.database, Path)
    keep = is_file and job.every == "week"
    return f"""\
# .github/workflows/{NAME}.yml
name: brinedb report
on:
  schedule:
    - cron: "{job.cron_time()}" # UTC
{_MIDWEEK_CRON * keep}\
  workflow_dispatch:
permissions:
  contents: read
concurrency: {NAME}
jobs:
{_KEEP_JOB * keep}\
  report:
{_NOT_MIDWEEK * keep}\
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install brinedb
        env:
          PACKAGE: ${{{{ vars.BRINEDB_PACKAGE || '.' }}}}
        run: pip install "$PACKAGE"{"" if is_file else ' "psycopg[binary]"'}
{_RESTORE * is_file}\
      - name: Report
        env:
          BRINEDB_DB: {_DATABASE if is_file else "${{ secrets.BRINEDB_DB }}"}
        run: |
{_INIT * is_file}\
          brinedb {shlex.join(job.arguments())}
{_SAVE * is_file}\
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: {NAME}
          path: {json.dumps(job.out.as_posix(), ensure_ascii=False)}
"""


def _in_repository(path: Path) -> Path:
    here = Path.cwd()
    root = next((folder for folder in (here, *here.parents) if (folder / ".git").exists()), here)
    if not path.is_relative_to(root):
        raise InputError(f"A workflow sees only its repository, and {path} is outside {root}.")
    if "${{" in str(path):
        raise InputError(f"GitHub would take part of {path} for an expression. Use another name.")
    return path.relative_to(root)


SCHEDULERS = {
    "cron": _crontab_line,
    "systemd": _systemd_units,
    "windows": _windows_task,
    "github": _github_workflow,
}
