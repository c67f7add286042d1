"""Text for the platform's own scheduler that runs the report."""

from collections.abc import Callable

from brinedb.workflows.schedule.cron import crontab_line
from brinedb.workflows.schedule.github import workflow
from brinedb.workflows.schedule.job import Job
from brinedb.workflows.schedule.systemd import units
from brinedb.workflows.schedule.windows import task

SCHEDULERS: dict[str, Callable[[Job], str]] = {
    "cron": crontab_line,
    "systemd": units,
    "windows": task,
    "github": workflow,
}
