"""What built a database, and so whether it is ours, whole, up to date, or from a newer brinedb."""

import hashlib
import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from brinedb.chemistry.properties import PROPERTIES
from brinedb.errors import DatabaseError
from brinedb.resources import MIGRATIONS
from brinedb.store.connection import Store
from brinedb.store.views import VIEWS
from brinedb.version import __version__

_SQLITE_TABLES = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"
_POSTGRES_TABLES = """
    SELECT relname AS name FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE nspname = current_schema() AND relkind IN ('r', 'p')
"""


class Stamp(NamedTuple):
    revision: str
    version: str | None
    # A hash of the seeds, the views and the property registry; None until they are all stored.
    bundle: str | None


def revisions() -> list[str]:
    """The revisions in order, read from their file names since importing Alembic is slow."""
    return sorted(file.name[:4] for file in (MIGRATIONS / "versions").glob("[0-9][0-9][0-9][0-9]_*.py"))


def current_stamp(seeds: Path) -> Stamp:
    """The stamp of a database that this brinedb would build from these seeds."""
    registry = [(entry.name, entry.unit, entry.description) for entry in PROPERTIES.values()]
    bundle = hashlib.sha256(repr((registry, VIEWS)).encode())
    for folder, subfolders, names in os.walk(seeds):
        subfolders.sort()
        for name in sorted(name for name in names if name.endswith((".toml", ".csv"))):
            file = Path(folder, name)
            bundle.update(f"\0{file.parent.name}/{name}\0".encode())
            bundle.update(file.read_bytes())
    return Stamp(revisions()[-1], __version__, bundle.hexdigest())


def _release(version: str | None) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version or "")[:3]]


def _is_absent(path: Path) -> bool:
    try:
        status = path.stat()
    except FileNotFoundError:
        return True
    except OSError as error:
        raise DatabaseError(f"{path} can't be opened: {error.strerror}.") from None
    # A device such as /dev/null looks empty, and must not be replaced.
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
        raise DatabaseError(f"{path} is {kind}. Name a file, such as lab.db.")
    return status.st_size == 0


def read_stamp(store: Store) -> Stamp | None:
    """None where there is no database yet. One that isn't ours, or is too new, is refused."""
    if store.path is not None and _is_absent(store.path):
        return None
    with store.reading():
        tables = {row["name"] for row in store.rows(_SQLITE_TABLES if store.path else _POSTGRES_TABLES)}
        if not tables and store.path is None:
            return None
        if not tables >= {"brinedb_meta", "alembic_version"}:
            raise DatabaseError(f"{store.location} is not a brinedb database. Name another, or an empty one.")
        applied = [row["version_num"] for row in store.rows("SELECT version_num FROM alembic_version")]
        meta = {row["name"]: row["value"] for row in store.rows("SELECT name, value FROM brinedb_meta")}
    stamp = Stamp(max(applied, default=""), meta.get("version"), meta.get("bundle"))
    if stamp.revision not in revisions() or _release(stamp.version) > _release(__version__):
        raise DatabaseError(
            f"{store.location} was written by a newer brinedb (version {stamp.version}, schema "
            f"{stamp.revision}) than this one ({__version__}, schema {revisions()[-1]}). "
            "Upgrade brinedb to open it."
        )
    return stamp


def damage(store: Store) -> Iterator[str]:
    """A server enforces its constraints itself; any program may write to a file without."""
    if store.path is None:
        return
    for (message,) in store.tuples("PRAGMA quick_check(5)"):
        if message != "ok":
            yield f"The file is damaged: {message}"
    for table, parent in sorted({(row[0], row[2]) for row in store.tuples("PRAGMA foreign_key_check")}):
        yield f"The table {table} refers to rows of {parent} that are gone."
