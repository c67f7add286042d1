"""Every test gets a home folder of the run's own, so that the default database is built once a run."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from click.testing import CliRunner

import brinedb
from brinedb.cli.main import main
from brinedb.workflows.checking import refresh
from tests.support.postgres import new_database


def pytest_configure(config):
    if hasattr(config, "workerinput"):
        return  # an xdist worker inherits the environment, and with it the database
    home = Path(tempfile.mkdtemp(prefix="brinedb-tests-"))
    config.add_cleanup(lambda: shutil.rmtree(home, ignore_errors=True))
    patch = pytest.MonkeyPatch()
    config.add_cleanup(patch.undo)
    # Installed browsers, fonts and packages stay where they are cached.
    patch.setenv("XDG_CACHE_HOME", os.environ.get("XDG_CACHE_HOME") or str(Path.home() / ".cache"))
    patch.setenv("HOME", str(home))
    patch.setenv("XDG_DATA_HOME", str(home / "data"))
    patch.setenv("XDG_CONFIG_HOME", str(home / "config"))
    patch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(home / "data"))
    patch.delenv("BRINEDB_DB", raising=False)
    # No test may download the real archive.
    patch.setenv("BRINEDB_NIST_URL", "not-in-tests")


@pytest.fixture(scope="session")
def db():
    """The default database. All tests share it, so none may write to it."""
    with brinedb.open(create=True) as database:
        refresh(database.store)  # in case a test's first answer built it
        yield database


@pytest.fixture
def fresh_db(db, tmp_path_factory):
    """A private SQLite copy of the default database."""
    from brinedb.store.snapshot import snapshot

    path = tmp_path_factory.mktemp("database") / "fresh.db"
    snapshot(db.store, path)
    with brinedb.open(path) as database:
        yield database


@pytest.fixture(scope="session")
def postgres_template():
    with new_database() as url:
        brinedb.open(url, create=True).close()
        yield url


@pytest.fixture
def postgres_url(postgres_template):
    """The URL, with its password, of a private PostgreSQL copy of the bundled data."""
    with new_database(copy_of=postgres_template) as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def any_location(request):
    """The path or URL of a private copy of the bundled data, as `--db` takes it."""
    if request.param == "sqlite":
        return request.getfixturevalue("fresh_db").store.location
    return request.getfixturevalue("postgres_url")


@pytest.fixture
def any_db(any_location):
    """The open database at `any_location`."""
    with brinedb.open(any_location) as database:
        yield database


@pytest.fixture(params=["sqlite", "postgresql"])
def empty_location(request, tmp_path):
    """A path or URL that holds no database yet."""
    if request.param == "sqlite":
        yield str(tmp_path / "lab.db")
    else:
        with new_database() as url:
            yield url


@pytest.fixture
def run():
    """`run("calc", "density", …)` gives `.exit_code`, `.stdout` and `.stderr`. A crash is raised."""

    def invoke(*arguments, **options):
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **options)

    return invoke


@pytest.fixture
def edition(tmp_path_factory, monkeypatch):
    """Makes this brinedb a release that ships one small source, and has an empty home folder."""
    from tests.support.editions import Edition
    from tests.support.records import lab_source

    folder = tmp_path_factory.mktemp("edition")
    monkeypatch.setenv("XDG_DATA_HOME", str(folder / "data"))
    edition = Edition(folder, monkeypatch)
    edition.ship(lab_source("paper"))
    return edition
