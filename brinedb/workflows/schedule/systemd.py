"""A systemd service and its timer."""

import re

from brinedb.workflows.schedule.job import NAME, Job

_CALENDAR = {
    "hour": "*-*-* *:{minute:02}:00",
    "day": "*-*-* {hour:02}:{minute:02}:00",
    "week": "Mon *-*-* {hour:02}:{minute:02}:00",
}


def units(job: Job) -> str:
    command = job.command()
    if re.search(r"""["'\\$]""", command[0]):
        command.insert(0, "/usr/bin/env")  # systemd takes these in an argument, but not in a program's path
    return f"""\
# ~/.config/systemd/user/{NAME}.service
[Unit]
Description=brinedb consistency report

[Service]
Type=oneshot
ExecStart={" ".join(map(_quoted, command))}

# ~/.config/systemd/user/{NAME}.timer
[Unit]
Description=brinedb consistency report, every {job.every}

[Timer]
OnCalendar={_CALENDAR[job.every].format(hour=job.hour, minute=job.minute)}
Persistent=true

[Install]
WantedBy=timers.target
"""


def _quoted(word: str) -> str:
    if re.fullmatch(r"[\w@+=:,./-]+", word):
        return word
    return '"' + re.sub(r"[%$]", r"\g<0>\g<0>", re.sub(r'["\\]', r"\\\g<0>", word)) + '"'
