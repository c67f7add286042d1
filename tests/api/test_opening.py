import os
import pickle
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import brinedb
from brinedb.store.read import source_digests
from brinedb.workflows.ingest import ingest
from tests.support.processes import in_child, start, with_file_size_limit, without_root
from tests.support.records import all_rows, lab_source, put

# The reference value of the founding CaCl2 equation.
STATE = {"T": 298.15, "p": 30e6, "molality": 3.00344, "model": "safarov-cacl2"}
DENSITY = pytest.approx(1236.603, abs=1e-3)


def keys(location=None):
    with brinedb.open(location) as database:
        return sorted(source_digests(database.store))


@pytest.fixture
def public_folder():
    """A folder that another user can enter, unlike `tmp_path`."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    yield folder
    folder.chmod(0o755)
    shutil.rmtree(folder)


def test_a_named_database_is_created_only_on_request(edition, empty_location, tmp_path):
    with pytest.raises(brinedb.DatabaseError, match=r"no database at .* init"):
        brinedb.open(empty_location)
    assert list(tmp_path.iterdir()) == []
    put(brinedb.open(empty_location, create=True).store, lab_source("mine"))
    brinedb.open(empty_location, create=True).close()
    assert keys(empty_location) == ["mine", "paper"]


def test_the_argument_wins_over_the_environment_which_wins_over_the_default(edition, tmp_path, monkeypatch):
    assert brinedb.open().store.path == Path(os.environ["XDG_DATA_HOME"], "brinedb", "brinedb.db")
    monkeypatch.setenv("BRINEDB_DB", str(tmp_path / "env.db"))
    assert brinedb.open(create=True).store.path == tmp_path / "env.db"
    odd = tmp_path / "new" / "Ə #1 ?.db"
    assert brinedb.open(odd, create=True).store.path == odd
    assert brinedb.open(f"sqlite:///{tmp_path}/env.db").store.path == tmp_path / "env.db"


def test_opening_an_up_to_date_database_loads_nothing_heavy(db):
    code = "import sys, brinedb; brinedb.open().data_version(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"sqlalchemy", "alembic", "pandas", "filelock"} & set(loaded.split())


def test_a_malformed_seed_is_located_and_writes_nothing(edition, empty_location):
    file = edition.seeds / "paper" / "rho.csv"
    file.write_text(file.read_text().replace("290.01", "29O.01"))
    with pytest.raises(brinedb.InputError, match=r"rho\.csv, row 3: temperature '29O\.01'"):
        brinedb.open(empty_location, create=True)
    with pytest.raises(brinedb.DatabaseError, match="no database"):
        brinedb.open(empty_location)


@pytest.mark.parametrize("kind", ["text", "sqlite"])
def test_a_file_that_is_not_ours_is_refused_and_left_alone(tmp_path, kind):
    path = tmp_path / "other.db"
    if kind == "text":
        path.write_text("T,rho\n" * 100)
    else:
        with closing(sqlite3.connect(path)) as other:
            other.execute("CREATE TABLE alembic_version (version_num)")
    before = path.read_bytes()
    with pytest.raises(brinedb.DatabaseError, match="not a brinedb database"):
        brinedb.open(path, create=True)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


def test_a_folder_and_a_truncated_database_are_refused(fresh_db, tmp_path):
    with pytest.raises(brinedb.DatabaseError, match="is a folder"):
        brinedb.open(tmp_path, create=True)
    (tmp_path / "cut.db").write_bytes(fresh_db.store.path.read_bytes()[:20_000])
    with pytest.raises(brinedb.DatabaseError, match="is damaged"):
        brinedb.open(tmp_path / "cut.db")


def test_a_deleted_databases_log_does_not_reach_the_new_one(edition, tmp_path):
    path = tmp_path / "lab.db"

    def write_and_die():
        database = brinedb.open(path, create=True)
        put(database.store, lab_source("old"))
        os._exit(0)

    in_child(write_and_die)
    assert (tmp_path / "lab.db-wal").stat().st_size
    path.unlink()
    brinedb.open(path, create=True).close()
    assert keys(path) == ["paper"]


def test_a_full_disk_stops_a_build_and_leaves_no_database(edition, tmp_path):
    with pytest.raises(brinedb.DatabaseError, match=r"lab\.db .*disk"):
        with_file_size_limit(50_000, lambda: brinedb.open(tmp_path / "lab.db", create=True))
    assert {file.name for file in tmp_path.iterdir()} <= {"lab.db.lock"}


def test_a_full_disk_stops_an_import_but_not_reading(edition, tmp_path):
    with brinedb.open(tmp_path / "lab.db", create=True) as database:
        before = all_rows(database.store)
        with pytest.raises(brinedb.DatabaseError, match=r"(?i)nothing was changed"):
            with_file_size_limit(
                100_000, lambda: ingest(database, [lab_source(count=3000)], origin="imported")
            )
        assert all_rows(database.store) == before
    assert with_file_size_limit(0, lambda: keys(tmp_path / "lab.db")) == ["paper"]


def test_a_read_only_folder_can_be_read_but_not_written(fresh_db, public_folder):
    path = public_folder / "lab.db"
    put(fresh_db.store, lab_source())
    fresh_db.density("CaCl2", **STATE)
    fresh_db.close()
    shutil.copy(fresh_db.store.path, path)
    public_folder.chmod(0o555)
    assert without_root(lambda: brinedb.open(path).density("CaCl2", **STATE)) == DENSITY
    assert "lab" in without_root(lambda: keys(path))
    with pytest.raises(brinedb.DatabaseError, match="read-only"):
        without_root(lambda: put(brinedb.open(path).store, lab_source("more")))
    with pytest.raises(brinedb.DatabaseError, match="read-only"):
        without_root(lambda: brinedb.open(public_folder / "new.db", create=True))


def test_with_no_writable_home_evaluating_works_and_storing_is_refused(db, public_folder, monkeypatch):
    (public_folder / "closed").mkdir(mode=0)
    (public_folder / "tmp").mkdir()
    (public_folder / "tmp").chmod(0o777)
    public_folder.chmod(0o555)
    monkeypatch.setenv("XDG_DATA_HOME", str(public_folder / "data"))
    monkeypatch.setattr(tempfile, "tempdir", str(public_folder / "tmp"))
    assert without_root(lambda: brinedb.open().density("CaCl2", **STATE)) == DENSITY
    monkeypatch.setenv("XDG_DATA_HOME", str(public_folder / "closed"))
    with pytest.raises(brinedb.DatabaseError, match=r"no writable home.*BRINEDB_DB"):
        without_root(lambda: put(brinedb.open().store, lab_source()))


def test_eight_processes_make_first_use_at_once(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    children = [start(lambda: brinedb.open().density("CaCl2", **STATE)) for _ in range(8)]
    assert [wait() for wait in children] == [DENSITY] * 8


def test_several_processes_create_one_database_at_once(edition, empty_location):
    def create_and_add(n):
        return put(brinedb.open(empty_location, create=True).store, lab_source(f"lab-{n}"))

    children = [start(lambda n=n: create_and_add(n)) for n in range(4)]
    assert [wait() for wait in children] == ["added"] * 4
    assert keys(empty_location) == ["lab-0", "lab-1", "lab-2", "lab-3", "paper"]


def test_threads_share_a_database_while_it_is_written(any_db):
    def work(n):
        if n % 4 == 0:
            ingest(any_db, [lab_source(f"lab-{n}")], origin="imported")
        return any_db.evaluate("density", "CaCl2", **STATE).value

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(24))) == [DENSITY] * 24
    assert sum(key.startswith("lab-") for key in source_digests(any_db.store)) == 6


def test_a_database_survives_pickling_and_forking(any_db):
    assert any_db.density("CaCl2", **STATE) == DENSITY
    assert pickle.loads(pickle.dumps(any_db)).density("CaCl2", **STATE) == DENSITY
    assert in_child(lambda: len(any_db.points(source="safarov-cacl2"))) == 240
    assert len(any_db.points(source="safarov-cacl2")) == 240


def test_a_read_only_server_can_be_read_but_not_written(postgres_url):
    with brinedb.open(f"{postgres_url}?options=-cdefault_transaction_read_only%3Don") as database:
        assert database.density("CaCl2", **STATE) == DENSITY
        with pytest.raises(brinedb.DatabaseError, match="read-only"):
            put(database.store, lab_source())
