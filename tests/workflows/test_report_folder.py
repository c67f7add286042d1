"""The report's folder, against kills, overlapping runs, full disks and the user's own files."""

import json
import os
import signal
import time
from pathlib import Path

import pytest
from lxml import html

import brinedb
from brinedb.store.connection import Store
from brinedb.workflows.report import pages, writing
from brinedb.workflows.report.folder import ReportFolder
from tests.support.laboratory import write_densities
from tests.support.processes import in_child, start, with_file_size_limit

TOP = ("index.html", "report.json", "deviations.csv", "findings.csv")


@pytest.fixture
def out(fresh_db, tmp_path):
    """The folder of a good report, after which a faulty table has been imported."""
    fresh_db.report(tmp_path / "report")
    fresh_db.import_files(write_densities(fresh_db, tmp_path / "lab.csv", factors={13: 1.01}))
    return tmp_path / "report"


def contents(out):
    """The files at the top, and each page that the index links to."""
    links = html.parse(out / "index.html").xpath("//a/@href[starts-with(., 'systems/')]")
    return {name: (out / name).read_bytes() for name in (*TOP, *(link.partition("#")[0] for link in links))}


def new_sources(out):
    return {f["source"] for f in json.loads((out / "report.json").read_text())["findings"] if f["new"]}


def killed_at(owner, name, function, *, after=False):
    def doomed():
        original = getattr(owner, name)

        def kill(*arguments, **options):
            if after:
                original(*arguments, **options)
            os.kill(os.getpid(), signal.SIGKILL)

        setattr(owner, name, kill)
        function()
        return "survived"

    assert in_child(doomed) is None


@pytest.mark.parametrize(
    ("owner", "name"),
    [(ReportFolder, "add_page"), (writing, "write_report"), (pages, "index_page"), (os, "fsync")],
)
def test_a_killed_run_leaves_the_last_report_and_its_news_to_the_next(fresh_db, out, owner, name):
    before = contents(out)
    killed_at(owner, name, lambda: fresh_db.report(out), after=True)
    assert contents(out) == before
    assert fresh_db.report(out).number == 2
    assert new_sources(out) == {"lab"}
    assert not (out / ".brinedb-report" / "drafts").exists()


def test_news_is_told_again_if_the_run_is_killed_before_its_record(fresh_db, out):
    killed_at(ReportFolder, "publish", lambda: fresh_db.report(out), after=True)
    assert contents(out) and new_sources(out) == {"lab"}
    assert {finding["source"] for finding in fresh_db.report(out).new} == {"lab"}


def test_a_full_disk_leaves_the_last_report(fresh_db, out):
    before = contents(out)
    with pytest.raises((OSError, brinedb.DatabaseError)):
        with_file_size_limit(len(before["index.html"]) // 2, lambda: fresh_db.report(out))
    assert contents(out) == before
    fresh_db.report(out)
    assert new_sources(out) == {"lab"}


def test_a_run_that_waits_for_another_repeats_its_news(fresh_db, out, tmp_path, monkeypatch):
    locked = ReportFolder.locked

    def once_both_have_started(folder):
        (tmp_path / f"started-{os.getpid()}").touch()
        deadline = time.monotonic() + 60
        while len(list(tmp_path.glob("started-*"))) < 2 and time.monotonic() < deadline:
            time.sleep(0.01)
        return locked(folder)

    with monkeypatch.context() as patch:
        patch.setattr(ReportFolder, "locked", once_both_have_started)
        reports = [wait() for wait in [start(lambda: fresh_db.report(out)) for _ in range(2)]]
    assert sorted(report.number for report in reports) == [2, 3]
    assert contents(out) and new_sources(out) == {"lab"}
    assert fresh_db.report(out).new == []


def test_an_import_that_left_its_checks_for_later_is_checked_first(fresh_db, out, monkeypatch):
    monkeypatch.setattr("brinedb.workflows.importing.check_after_import", lambda store: False)
    fresh_db.remove("lab")
    assert fresh_db.report(out).new == []


def test_a_database_that_cannot_be_written_leaves_the_last_report(fresh_db, out):
    before = contents(out)
    with pytest.raises(brinedb.DatabaseError, match="read-only"):
        brinedb.Database(Store(fresh_db.store.location, "It is read-only.")).report(out)
    assert contents(out) == before


def test_the_users_own_files_are_kept_and_outdated_pages_go(fresh_db, out):
    own = [out / "notes.txt", out / "systems" / "mine.html", out / "systems" / f"KCl.{'0' * 16}.html"]
    for file in own:
        file.write_text("mine")
    (outdated,) = out.glob("systems/NaCl.*")
    fresh_db.report(out)
    assert [file.read_text() for file in own] == ["mine"] * 3
    assert not outdated.exists() and len(list(out.glob("systems/NaCl.*"))) == 1


@pytest.mark.parametrize("name", [*TOP, "systems"])
def test_a_folder_with_someone_elses_file_of_that_name_is_refused(fresh_db, tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(brinedb.InputError, match=f"{name} is not part of a report"):
        fresh_db.report(tmp_path)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {name: "mine"}


def test_a_damaged_or_copied_report_is_replaced(fresh_db, out, tmp_path):
    (copy := tmp_path / "copy").mkdir()
    for name in TOP:
        (copy / name).write_bytes((out / name).read_bytes())
    for file in (out / "report.json", *out.glob("systems/CaCl2.*")):
        file.write_text("")
    for folder in (out, copy):
        assert 'id="system-CaCl2"' in fresh_db.report(folder).path.read_text()


def test_a_file_as_the_folder_is_refused(run):
    for path, message in ((Path(__file__), "is a file"), (Path(__file__, "below"), "Can't write a report")):
        result = run("report", "--out", path)
        assert result.exit_code == 1 and message in result.stderr
