"""SQLite files that appear whole or not at all: a new database, and a copy of any as of one moment."""

import errno
import glob
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, MetaData, Table, select

from brinedb.errors import DatabaseError, InputError
from brinedb.store.connection import Store
from brinedb.store.migrate import migrate
from brinedb.store.sqlite import SQLite, companion

BACKUP_SUFFIX = ".schema-{}.bak"

_LOG_SUFFIXES = ("-wal", "-shm", "-journal")
_DRAFT = ".draft-"
_WAIT_SECONDS = 600

_ROWS_AT_ONCE = 10_000


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        advice = "Free some space." if full else "Use a folder that exists and isn't read-only."
        raise DatabaseError(f"{path} can't be written: {error.strerror or error}. {advice}") from None


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Be the only process that builds or upgrades this file. The lock ends with its holder."""
    from filelock import FileLock, Timeout

    lock = FileLock(companion(path, ".lock"), timeout=_WAIT_SECONDS)
    with _explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise DatabaseError(f"Another process is still preparing {path}. Try again later.") from None
    try:
        # What a killed holder left behind.
        for name in (glob.escape(path.name), glob.escape(path.name) + BACKUP_SUFFIX.format("*")):
            for leftover in path.parent.glob(f"{name}{_DRAFT}*"):
                leftover.unlink(missing_ok=True)
        yield
    finally:
        lock.release()


@contextmanager
def drafted(path: Path) -> Iterator[Path]:
    """An empty file beside `path`, which takes its place once the block has closed it."""
    draft = companion(path, _DRAFT + secrets.token_hex(4))
    try:
        with _explained(path):
            draft.touch(exist_ok=False)
        try:
            yield draft
        except DatabaseError as error:
            raise DatabaseError(str(error).replace(draft.name, path.name)) from None
        with _explained(path):
            # Closing folds the log into the file; where the disk is full, that fails silently.
            if companion(draft, "-wal").exists():
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            # SQLite would replay an earlier database's log into the new one.
            for suffix in _LOG_SUFFIXES:
                companion(path, suffix).unlink(missing_ok=True)
            draft.replace(path)
    finally:
        for suffix in ("", *_LOG_SUFFIXES):
            if companion(draft, suffix).exists():
                companion(draft, suffix).unlink()


def snapshot(store: Store, path: str | os.PathLike[str]) -> None:
    """Write the copy to `path`, which holds either what it did before or the whole copy."""
    target = Path(path).resolve()
    if target == store.path:
        raise InputError(f"{target} is the database itself. Name another file for the copy.")
    with drafted(target) as draft:
        try:
            if store.path is None:
                _copy_rows(store, draft)
            else:
                draft.chmod(store.path.stat().st_mode | 0o600)  # as private as the original
            with closing(sqlite3.connect(draft)) as output:
                while store.path is not None:
                    with closing((file := SQLite(store.path)).connect_reader()) as original:
                        original.backup(output)
                        if not file.is_outdated(original):
                            break
                # One self-contained file, which a reader needs no write access to open.
                output.execute("PRAGMA journal_mode = DELETE")
        except sqlite3.Error as error:
            raise DatabaseError(SQLite(draft).explain(error)) from None


def _copy_rows(store: Store, draft: Path) -> None:
    with closing(Store(draft)) as copy, store.server_snapshot() as original:
        # The copy has the original's revision, which for a backup is not the newest.
        migrate(copy, original.exec_driver_sql("SELECT version_num FROM alembic_version").scalar_one())
        with copy.transaction(migrating=True) as output:
            schema = MetaData()
            schema.reflect(output)
            for table in schema.tables.values():
                _copy_table(original, output, table)


def _copy_table(original: Connection, output: Connection, table: Table) -> None:
    output.execute(table.delete())
    rows = original.execute(
        select(table).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
    )
    for chunk in rows.mappings().partitions():
        output.execute(table.insert(), [dict(row) for row in chunk])
