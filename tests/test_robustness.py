"""Forks, narrow encodings, full disks and killed writers."""

import os
import signal
import subprocess
import sys
import threading

import pytest

import brinedb
from brinedb.formats.atomic import replacing
from tests.support.processes import in_child, with_file_size_limit

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


def command(*arguments, **options):
    return subprocess.run(
        [sys.executable, "-m", "brinedb", *map(str, arguments)], capture_output=True, **options
    )


@needs_fork
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_children_answer_although_another_thread_was_using_the_database(fresh_db):
    def answer():
        return fresh_db.evaluate("viscosity", "KCl", T=300, molality=1).value

    def work():
        while not done.is_set():
            fresh_db.close()
            answer()

    def child():
        signal.alarm(30)
        return answer()

    expected, done = answer(), threading.Event()
    thread = threading.Thread(target=work)
    thread.start()
    try:
        assert all(in_child(child) == expected for _ in range(25))
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [(["deviations", "--help"], "(measured - model)"), (["sources", "--format", "csv"], "Laliberté")],
)
def test_output_in_a_narrow_encoding_is_spelled_out(db, arguments, expected):
    done = command(*arguments, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 0, done.stderr
    assert expected in " ".join(done.stdout.decode("cp1252").split())


@needs_fork
@pytest.mark.parametrize(
    "line",
    [
        "export out.xlsx",
        "export out.csv",
        "export out.parquet",
        "export out --format seed",
        "table density NaCl -T 280:360:0.05 --molality 1 --out out.xlsx",
        "fit density CaCl2 --source safarov-cacl2 --degree 2",
        "--db new.db init",
    ],
)
def test_a_full_disk_gets_one_message_and_leaves_nothing(fresh_db, tmp_path, line):
    environment = os.environ | {"BRINEDB_DB": fresh_db.store.location, "PYTHONDONTWRITEBYTECODE": "1"}
    done = with_file_size_limit(
        40_000, lambda: command(*line.split(), cwd=tmp_path, env=environment, text=True)
    )
    assert done.returncode == 1
    assert len(done.stderr.splitlines()) == 1, done.stderr
    assert "full" in done.stderr
    assert [file.name for file in tmp_path.iterdir() if file.suffix != ".lock"] == []


def test_a_share_is_refused_with_the_reason():
    with pytest.raises(brinedb.InputError, match="network share"):
        brinedb.open(r"\\server\lab\brine.db")


def test_a_file_managers_litter_does_not_protect_an_export(db, tmp_path):
    db.export(tmp_path / "out", "seed", source="safarov-cacl2")
    (tmp_path / "out/.DS_Store").write_bytes(b"\0")
    assert "in place of what was there" in db.export(tmp_path / "out", "seed", source="safarov-cacl2")[0]


@needs_fork
def test_the_next_writer_clears_what_a_killed_one_left_but_not_a_living_ones(tmp_path):
    def killed():
        with replacing(tmp_path / "out.csv") as draft:
            draft.write_text("half")
            os.kill(os.getpid(), signal.SIGKILL)

    in_child(killed)
    assert len(list(tmp_path.iterdir())) == 1
    with replacing(tmp_path / "out.csv") as slow:
        slow.write_text("slow")
        with replacing(tmp_path / "out.csv") as quick:
            quick.write_text("quick")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.csv", "slow")]
