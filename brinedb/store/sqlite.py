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

from brinedb.errors import DatabaseError
from brinedb.store.backend import WAIT_SECONDS, Query

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

_RETRY_SECONDS = 0.01
_OWNER_SECONDS = 2.0
_CLOCK_TICK_NS = 20_000_000
_WHILE_OWNER_STARTS = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PROTOCOL)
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

    mark: tuple[int, int, int]  # of the file, when it was opened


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

    def _mark(self) -> tuple[int, int, int]:
        status = self.path.stat()
        return status.st_mtime_ns, status.st_size, status.st_ino

    def is_outdated(self, connection: sqlite3.Connection) -> bool:
        """Whether the file changed under a connection that has no lock, whose reads may then be torn."""
        return isinstance(connection, _Frozen) and connection.mark != self._mark()

    def is_passing(self, error: sqlite3.Error) -> bool:
        """A reader who may not write can't set up the log's index, and must wait for the owner to."""
        return not self._writable() and getattr(error, "sqlite_errorcode", 0) & 0xFF in _WHILE_OWNER_STARTS

    def connect_reader(self) -> sqlite3.Connection:
        deadline = time.monotonic() + _OWNER_SECONDS
        while True:
            try:
                if connection := self._try_reader():
                    return connection
            except sqlite3.Error as error:
                if not self.is_passing(error) or time.monotonic() > deadline:
                    raise
            time.sleep(_RETRY_SECONDS)

    def _try_reader(self) -> sqlite3.Connection | None:
        # Even a reader of a WAL database makes files beside it. Where it can't (a read-only folder,
        # a full disk) and no commit waits in the log, the file alone is the whole database.
        is_open = all(companion(self.path, suffix).exists() for suffix in ("-wal", "-shm"))
        if self._writable() or self._log_size() or is_open:
            connection = self._connect("mode=rw")
            try:
                connection.execute("PRAGMA query_only = ON")
                connection.execute("PRAGMA schema_version").fetchall()
                return connection
            except sqlite3.Error as error:
                connection.close()
                no_room = error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_FULL)
                if not (no_room or self.is_passing(error)) or self._log_size():
                    raise
        frozen = cast(_Frozen, self._connect("mode=ro&immutable=1", _Frozen))
        frozen.mark = self._mark()
        # A file's time is coarse, so a second write just after the first could leave it the same.
        if self._log_size() or abs(time.time_ns() - frozen.mark[0]) < _CLOCK_TICK_NS:
            frozen.close()
            return None
        return frozen

    @contextmanager
    def reader(self, *, consistent: bool) -> Iterator[Query]:
        try:
            connection = self._idle.pop()
        except IndexError:
            connection = self.connect_reader()
        reading = _Reading(self, connection, consistent)
        try:
            yield reading.query
        finally:
            reading.connection.rollback()
            if isinstance(reading.connection, _Frozen):
                reading.connection.close()
            else:
                self._idle.append(reading.connection)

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
                        return "frozen", connection.mark
                self._watcher = connection
                self._watcher_mark = object()
            try:
                return self._watcher_mark, self._watcher.execute("PRAGMA data_version").fetchall()[0][0]
            except sqlite3.Error as error:
                if not self.is_passing(error):
                    raise
                return object()  # as good as a change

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


class _Reading:
    """Queries on one connection, which is exchanged if the file changes under it."""

    def __init__(self, file: SQLite, connection: sqlite3.Connection, consistent: bool) -> None:
        self._file, self.connection, self._consistent = file, connection, consistent
        # What was read with no lock, and must still hold on the next connection.
        self._seen: list[tuple[str, Mapping[str, Any], tuple[list[str], list[Any]]]] = []

    def query(self, sql: str, params: Mapping[str, Any]) -> tuple[list[str], list[Any]]:
        deadline, renewed = time.monotonic() + _OWNER_SECONDS, False
        while True:
            try:
                if self._consistent and not self.connection.in_transaction:
                    self.connection.execute("BEGIN")
                holds = not renewed or all(_query(self.connection, *q[:2]) == q[2] for q in self._seen)
                found = _query(self.connection, sql, params)
                if not self._file.is_outdated(self.connection):
                    break
            except sqlite3.DatabaseError as error:
                again = self._file.is_outdated(self.connection) or self._file.is_passing(error)
                if not again or time.monotonic() > deadline:
                    raise
            renewal, renewed = self._file.connect_reader(), True
            self.connection.close()
            self.connection = renewal
        if not holds:
            raise DatabaseError(
                f"{self._file.location} was changed by its owner while it was read. Try again."
            )
        if self._consistent and isinstance(self.connection, _Frozen):
            self._seen.append((sql, params, found))
        return found
