"""A GitHub Actions workflow. It runs on another machine, so its paths are relative to the repository."""

import json
import shlex
from dataclasses import replace
from pathlib import Path

from brinedb.errors import InputError
from brinedb.workflows.schedule.job import NAME, Job

_DATABASE = "${{ runner.temp }}/brinedb/brinedb.db"
_CACHE = """\
        with:
          path: ${{ runner.temp }}/brinedb
          key: brinedb-${{ github.run_id }}-${{ github.run_attempt }}
"""
# The database remembers what was reported, so it must outlast the run, a failed one too.
_RESTORE = f"      - uses: actions/cache/restore@v5\n{_CACHE}          restore-keys: brinedb-\n"
_SAVE = f"      - uses: actions/cache/save@v5\n        if: always()\n{_CACHE}"
_INIT = '          mkdir -p "$(dirname "$BRINEDB_DB")"\n          brinedb init\n'


def workflow(job: Job) -> str:
    job = replace(job, out=_in_repository(job.out), watched=job.watched and _in_repository(job.watched))
    is_file = isinstance(job.database, Path)
    return f"""\
# .github/workflows/{NAME}.yml
name: brinedb report
on:
  schedule:
    - cron: "{job.cron_time()}" # UTC
  workflow_dispatch:
permissions:
  contents: read
concurrency: {NAME}
jobs:
  report:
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
