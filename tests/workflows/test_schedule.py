import json
import shlex
import shutil
import subprocess
import time
from datetime import datetime, timedelta
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import yaml

import brinedb
from brinedb.workflows.schedule import SCHEDULERS
from tests.support.cron import cron_daemon

AWKWARD = 'Bob\'s 50% "lab" $HOME é'


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_real_cron_daemon_runs_the_printed_line(run, fresh_db, tmp_path):
    inbox, out = tmp_path / f"in {AWKWARD}", tmp_path / f"out {AWKWARD}"
    inbox.mkdir()
    (inbox / "dropped.csv").write_text("T/K,m NaCl (mol/kg),density (kg/m3)\n298.15,1,1036.2\n")
    # The next minute that the daemon will be up for.
    due = datetime.now() + timedelta(seconds=68)
    options = ["--out", out.name, "--import", inbox.name, "--at", f"{due:%H:%M}"]
    line = run("--db", fresh_db.store.location, "schedule", *options).stdout
    with cron_daemon(line, tmp_path / "cron") as daemon:
        deadline = time.monotonic() + 240
        while not fresh_db.store.rows("SELECT id FROM reports"):
            assert daemon.poll() is None and time.monotonic() < deadline
            time.sleep(0.5)
    assert "dropped" in json.loads((out / "report.json").read_text())["inputs"]
    assert (out / "index.html").is_file()


@pytest.mark.parametrize(
    ("every", "fields"), [("hour", "30 * * * *"), ("day", "30 18 * * *"), ("week", "30 18 * * 1")]
)
def test_the_crontab_line_has_the_time_and_absolute_paths(db, tmp_path, every, fields):
    line = db.schedule(out=AWKWARD, every=every, at="18:30", fail_on_new=True)
    assert line.startswith(f"{fields} /") and line.count("\n") == 1
    assert line.count("%") == line.count("\\%") == 1
    program, *words = shlex.split(line)[5:]
    assert Path(program).is_file()
    expected = ["--db", db.store.location, "report", "--out", str(tmp_path / AWKWARD), "--fail-on-new"]
    assert words[-7:-1] == expected


def test_the_command_prints_only_the_job_and_writes_nothing(run, db, tmp_path):
    result = run("schedule")
    assert result.stdout == db.schedule()
    assert "crontab -e" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd")
@pytest.mark.parametrize("every", ["hour", "day", "week"])
def test_systemd_accepts_the_units(db, tmp_path, every):
    files = []
    for part in db.schedule("systemd", out=AWKWARD, every=every).split("# ~/.config/systemd/user/")[1:]:
        name, _, content = part.partition("\n")
        files.append(tmp_path / name)
        files[-1].write_text(content)
    assert [file.suffix for file in files] == [".service", ".timer"]
    assert '50%% \\"lab\\" $$HOME' in files[0].read_text()
    checked = subprocess.run(["systemd-analyze", "verify", *files], capture_output=True, text=True)
    assert checked.returncode == 0 and "brinedb-report" not in checked.stderr


def test_the_windows_task_quotes_for_powershell_and_for_the_program(db, tmp_path):
    text = db.schedule("windows", out="Bob's lab", every="week", at="7:05")
    assert f"--out \"{tmp_path}/Bob''s lab\"" in text
    assert "-Weekly -DaysOfWeek Monday -At '07:05'" in text


def test_the_workflows_step_runs_in_a_checkout(db, tmp_path):
    (tmp_path / "new data").mkdir()
    flow = yaml.safe_load(db.schedule("github", out="site/report", import_from="new data"))
    assert flow[True]["schedule"] == [{"cron": "0 6 * * *"}]  # YAML 1.1 reads "on" as true
    steps = flow["jobs"]["report"]["steps"]
    (script,) = [step["run"] for step in steps if step.get("name") == "Report"]
    assert str(tmp_path) not in script
    # As when the cache has restored the last run's database.
    from brinedb.store.snapshot import snapshot

    snapshot(db.store, tmp_path / "cached.db")
    programs = Path(shlex.split(db.schedule())[5]).parent
    environment = {"PATH": f"{programs}:/usr/bin:/bin", "BRINEDB_DB": str(tmp_path / "cached.db")}
    subprocess.run(["bash", "-ec", script], env=environment, check=True, capture_output=True)
    assert (tmp_path / steps[-1]["with"]["path"] / "index.html").is_file()


@pytest.mark.parametrize("in_query", [False, True])
def test_no_password_is_printed(run, postgres_url, in_query):
    password = urlsplit(postgres_url).password
    url = postgres_url
    if in_query:
        url = url.replace(f":{password}@", "@") + f"?password={password}&application_name=lab"
    for scheduler in SCHEDULERS:
        result = run("--db", url, "schedule", scheduler)
        assert result.exit_code == 0
        assert password not in result.stdout + result.stderr
        assert "password=" not in result.stdout
    assert ("?application_name=lab" in run("--db", url, "schedule").stdout) == in_query


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scheduler": "launchd"}, "Choose from cron"),
        ({"at": "25:00"}, "not a time of day"),
        ({"every": "month"}, "hour, day or week"),
        ({"out": "two\nlines"}, "a scheduler can't take"),
        ({"out": ""}, "name is empty"),
        ({"out": "/".join(["long" * 50] * 6)}, "too long for a crontab"),
        ({"import_from": "absent"}, "no folder"),
        ({"import_from": ".", "out": "."}, "Use two folders"),
        ({"scheduler": "github", "out": "/"}, "only its repository"),
        ({"scheduler": "windows", "out": "%TEMP%"}, "for a variable"),
    ],
)
def test_a_job_that_would_not_work_is_refused(db, options, message):
    with pytest.raises(brinedb.InputError, match=message):
        db.schedule(**options)


def test_a_weekly_workflow_reads_its_cache_before_that_expires(db):
    flow = yaml.safe_load(db.schedule("github", every="week"))
    monday, midweek = (entry["cron"] for entry in flow[True]["schedule"])
    assert (monday[-1], midweek[-1]) == ("1", "4")
    assert flow["jobs"]["report"]["if"] == f"github.event.schedule != '{midweek}'"
    assert flow["jobs"]["keep-history"]["if"] == f"github.event.schedule == '{midweek}'"
    assert flow["jobs"]["keep-history"]["steps"][0] in flow["jobs"]["report"]["steps"]
