"""A crontab line."""

import re
import shlex

from brinedb.errors import InputError
from brinedb.workflows.schedule.job import Job

# Vixie cron's limit.
_LONGEST_COMMAND = 998


def crontab_line(job: Job) -> str:
    command = " ".join(map(_quoted, job.command()))
    if len(command.encode()) > _LONGEST_COMMAND:
        raise InputError("These paths are too long for a crontab line. Use shorter ones, or systemd.")
    return f"{job.cron_time()} {command}\n"


def _quoted(word: str) -> str:
    """Quoted so that it means the same to every cron, and when pasted into a shell.

    cron ends the command at a bare %, even within quotes, and crons differ over a doubled backslash.
    """
    pieces = filter(None, re.split(r"(%)|(?<=\\)", word))
    return "".join("\\%" if piece == "%" else shlex.quote(piece) for piece in pieces)
