"""A database in a SQLite file. Reading it doesn't import SQLAlchemy."""

import os
import sqlite3
import threading
import time
from collections.abc import Hashable, Iterator, Mapping
from contextlib import closing, contextmanager
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from brinedb.store.backend import WAIT_SECONDS, Query

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

_RETRY_SECONDS = 0.01
_UNWRITABLE = (
    "can't be written: it or its folder is read-only. Copy it to a writable folder, and use the copy."
)
_ADVICE = {
    sqlite3.SQLITE_BUSY: "is being written by another process. Try again when that has finished.",
    sqlite3.SQLITE_CANTOPEN: "can't be opened. Check that it exists, and its and its folder's permissions.",
    sqlite3.SQLITE_CORRUPT: "is damaged. Restore it from a backup, or move it away and run `brinedb init`.",
    sqlite3.SQLITE_FULL: "can't be written: the disk is full. Nothing was changed. Free some space.",
    sqlite3.SQLITE_IOERR: "met a disk error, and nothing was changed. Is the disk full, or a quota reached?",
    sqlite3.SQLITE_NOTADB: "is not a brinedb database. Name another file.",
    sqlite3.SQLITE_READONLY: _UNWRITABLE,
}


class _Frozen(sqlite3.Connection):
    """A connection that takes no locks and can't see later commits, so it is never reused."""


def _query(
    connection: sqlite3.Connection, sql: str, params: Mapping[str, Any]
) -> tuple[list[str], list[Any]]:
    cursor = connection.execute(sql, params)
    return [column[0] for column in cursor.description or ()], cursor.fetchall()


def companion(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


class SQLite:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.location = str(path)
        self._idle: list[sqlite3.Connection] = []
        # data_version can be compared only on one connection, so one is kept for it.
        self._watcher: sqlite3.Connection | None = None
        self._watcher_mark = object()
        self._watching = threading.Lock()

    def _connect(self, mode: str, kind: type[sqlite3.Connection] = sqlite3.Connection) -> sqlite3.Connection:
        return sqlite3.connect(
            f"{self.path.as_uri()}?{mode}",
            uri=True,
            timeout=WAIT_SECONDS,
            isolation_level=None,
            check_same_thread=False,
            factory=kind,
        )

    def _writable(self) -> bool:
        return os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK)

    def _log_size(self) -> int:
        try:
            return companion(self.path, "-wal").stat().st_size
        except OSError:
            return 0

    def connect_reader(self) -> sqlite3.Connection:
        # Even a reader of a WAL database makes files beside it. Where it can't (a read-only folder,
        # a full disk) and no commit waits in the log, the file alone is the whole database.
        if self._writable() or self._log_size():
            connection = self._connect("mode=rw")
            try:
                connection.execute("PRAGMA query_only = ON")
                connection.execute("PRAGMA schema_version").fetchall()
                return connection
            except sqlite3.Error as error:
                connection.close()
                no_room = error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_FULL)
                if not no_room or self._log_size():
                    raise
        return self._connect("mode=ro&immutable=1", _Frozen)

    @contextmanager
    def reader(self, *, consistent: bool) -> Iterator[Query]:
        try:
            connection = self._idle.pop()
        except IndexError:
            connection = self.connect_reader()
        try:
            if consistent:
                connection.execute("BEGIN")
            yield partial(_query, connection)
        finally:
            connection.rollback()
            if isinstance(connection, _Frozen):
                connection.close()
            else:
                self._idle.append(connection)

    def _connect_writer(self) -> sqlite3.Connection:
        connection = self._connect("mode=rw" if self._writable() else "mode=ro&immutable=1")
        # In WAL mode NORMAL can't corrupt: at worst a power cut undoes the last whole transactions.
        settings = "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL"
        deadline = time.monotonic() + WAIT_SECONDS
        while True:
            try:
                connection.executescript(settings)
                return connection
            except sqlite3.Error as error:
                # Where two switch a restored backup to WAL at once, SQLite refuses one without waiting.
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    connection.close()
                    raise
                time.sleep(_RETRY_SECONDS)

    @cached_property
    def _engine(self) -> "Engine":
        from sqlalchemy import QueuePool, create_engine

        return create_engine("sqlite://", creator=self._connect_writer, poolclass=QueuePool, max_overflow=-1)

    @contextmanager
    def writer(self, *, migrating: bool) -> Iterator["Connection"]:
        with self._engine.connect() as connection:
            driver = cast(sqlite3.Connection, connection.connection.driver_connection)
            # Alembic alters a table by dropping it, which would delete its cascading children.
            driver.execute(f"PRAGMA foreign_keys = {'OFF' if migrating else 'ON'}")
            try:
                with connection.begin():
                    driver.execute("BEGIN IMMEDIATE")
                    yield connection
                    if migrating and driver.execute("PRAGMA foreign_key_check").fetchone():
                        raise sqlite3.IntegrityError("the migration would break a foreign key")
            except BaseException:
                # A failed COMMIT leaves SQLite's transaction open; closing ends it.
                connection.invalidate()
                raise

    def query_on(self, connection: "Connection") -> Query:
        return partial(_query, cast(sqlite3.Connection, connection.connection.driver_connection))

    def change_token(self) -> Hashable:
        with self._watching:
            if self._watcher is None:
                connection = self.connect_reader()
                if isinstance(connection, _Frozen):
                    with closing(connection):
                        return "frozen", self.path.stat().st_mtime_ns
                self._watcher = connection
                self._watcher_mark = object()
            return self._watcher_mark, self._watcher.execute("PRAGMA data_version").fetchall()[0][0]

    def explain(self, error: Exception) -> str | None:
        cause = getattr(error, "orig", error)
        if not isinstance(cause, sqlite3.Error):
            return None
        # On a full disk SQLite rolls everything back itself, and undoing a savepoint then fails too.
        if "no such savepoint" in str(cause):
            return f"{self.location} {_ADVICE[sqlite3.SQLITE_IOERR]}"
        advice = _ADVICE.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF)
        return f"{self.location} {advice}" if advice else f"{self.location}: {cause}"

    def close(self) -> None:
        with self._watching:
            if self._watcher is not None:
                self._watcher.close()
                self._watcher = None
            while True:
                try:
                    self._idle.pop().close()
                except IndexError:
                    break
        if "_engine" in vars(self):
            self._engine.dispose()
