"""PowerShell that registers a task with Windows' Task Scheduler."""

import re
from subprocess import list2cmdline

from brinedb.errors import InputError
from brinedb.workflows.schedule.job import NAME, Job

_TRIGGERS = {
    "hour": "-Once -At '00:{minute:02}' -RepetitionInterval (New-TimeSpan -Hours 1)",
    "day": "-Daily -At '{hour:02}:{minute:02}'",
    "week": "-Weekly -DaysOfWeek Monday -At '{hour:02}:{minute:02}'",
}


def task(job: Job) -> str:
    program, *arguments = job.command()
    for word in (program, *arguments):
        if variable := re.search(r"%[A-Za-z_][\w()]{2,}%", word):
            raise InputError(f"Task Scheduler would take {variable[0]} for a variable. Rename {word}.")
    return f"""\
$action = New-ScheduledTaskAction -Execute {_quoted(list2cmdline([program]))} `
    -Argument {_quoted(list2cmdline(arguments))}
$trigger = New-ScheduledTaskTrigger {_TRIGGERS[job.every].format(hour=job.hour, minute=job.minute)}
$settings = New-ScheduledTaskSettingsSet -StartWhenAvailable -AllowStartIfOnBatteries
Register-ScheduledTask -TaskName '{NAME}' -Action $action -Trigger $trigger -Settings $settings -Force
"""


def _quoted(text: str) -> str:
    # PowerShell also ends a string at a typographic quote.
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", text) + "'"
