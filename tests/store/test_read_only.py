"""An account that may only read gets right answers while the owner writes."""

import os
import shutil
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path

import pytest

from brinedb.errors import DatabaseError
from brinedb.store.connection import Store
from brinedb.store.sqlite import SQLite
from tests.support.processes import NOBODY, start

ROWS = 3000
SUMMARY = "SELECT count(*), min(version), max(version) FROM numbers"


def write(path, version):
    """As a command does: open, commit and close, which moves the log into the file."""
    with closing(sqlite3.connect(path, timeout=30)) as owner, owner:
        owner.execute("PRAGMA journal_mode = WAL")
        owner.execute("CREATE TABLE IF NOT EXISTS numbers (version, padding)")
        owner.execute("DELETE FROM numbers")
        owner.executemany("INSERT INTO numbers VALUES (?, ?)", [(version, "x" * (version % 7 * 40))] * ROWS)


@pytest.fixture
def path():
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    write(folder / "lab.db", 0)
    yield folder / "lab.db"
    shutil.rmtree(folder)


@pytest.fixture
def guest(path, monkeypatch):
    monkeypatch.setattr(SQLite, "_writable", lambda self: False)
    with closing(Store(path)) as store:
        yield store


def test_a_block_of_reads_goes_on_if_what_it_has_read_still_holds(path, guest):
    with guest.reading():
        assert guest.tuples("SELECT count(*) FROM numbers") == [(ROWS,)]
        write(path, 1)
        assert guest.tuples(SUMMARY) == [(ROWS, 1, 1)]


def test_a_block_of_reads_never_mixes_two_moments(path, guest):
    with pytest.raises(DatabaseError, match="changed by its owner"), guest.reading():
        assert guest.tuples(SUMMARY) == [(ROWS, 0, 0)]
        write(path, 1)
        guest.tuples(SUMMARY)


@pytest.mark.skipif(not hasattr(os, "getuid") or os.getuid() != 0, reason="needs a second account")
def test_another_account_reads_each_commit_whole(path):
    last = 120

    def read():
        os.setgid(NOBODY)
        os.setuid(NOBODY)
        seen, deadline = [0], time.monotonic() + 120
        while seen[-1] < last and time.monotonic() < deadline:
            with closing(Store(path)) as store:
                store.change_token()
                ((count, lowest, highest),) = store.tuples(SUMMARY)
            assert (count, lowest) == (ROWS, highest)
            assert lowest >= seen[-1]
            seen.append(lowest)
        return seen[-1]

    reader = start(read)
    for version in range(1, last + 1):
        write(path, version)
        time.sleep(version % 4 / 100)
    assert reader() == last
