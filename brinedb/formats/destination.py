"""Where an export goes: it may replace an earlier export, and nothing else unasked."""

import hashlib
import zipfile
from collections.abc import Collection
from pathlib import Path

from brinedb.errors import InputError
from brinedb.formats.grids import read_grids

# What tells an exported folder, archive or document from someone's own.
CHECKSUMS = ".brinedb-export.sha256"
SIGNATURE = b"<!-- Written by brinedb export -->\n"


def _is_litter(file: Path) -> bool:
    """What a file manager leaves in any folder that it shows."""
    return file.name.lower() in (".ds_store", "thumbs.db", "desktop.ini")


def _files(folder: Path) -> dict[str, Path]:
    found = {file.relative_to(folder).as_posix(): file for file in folder.rglob("*") if not file.is_dir()}
    return {name: found[name] for name in sorted(found) if name != CHECKSUMS and not _is_litter(found[name])}


def _checksums(folder: Path) -> bytes:
    """In the format of sha256sum."""
    lines = [
        f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {name}\n" for name, file in _files(folder).items()
    ]
    return "".join(lines).encode()


def seal(folder: Path) -> None:
    (folder / CHECKSUMS).write_bytes(_checksums(folder))


def pack(folder: Path, path: Path) -> None:
    """Zip a folder's files, with no trace of when or where that was done."""
    with zipfile.ZipFile(path, "w") as archive:
        archive.comment = SIGNATURE
        for name, file in _files(folder).items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o100644 << 16
            archive.writestr(member, file.read_bytes(), zipfile.ZIP_DEFLATED)


def is_same(path: Path, other: Path) -> bool:
    if path.is_dir() and other.is_dir():
        return _checksums(path) == _checksums(other)
    return path.is_file() and other.is_file() and path.read_bytes() == other.read_bytes()


def is_vacant(path: Path) -> bool:
    return not path.exists() or (
        all(map(_is_litter, path.iterdir())) if path.is_dir() else path.stat().st_size == 0
    )


def check_replaceable(path: Path, columns: Collection[str], *, force: bool) -> None:
    """Refuse a path that holds something else than an export. `columns` are an exported table's."""
    if is_vacant(path):
        return
    if path.is_dir():
        if not (path / CHECKSUMS).is_file():
            raise InputError(f"{path} is a folder with other files in it. Name a new or empty one.")
        if not force and (path / CHECKSUMS).read_bytes() != _checksums(path):
            raise InputError(f"{path} has changed since it was exported. To replace all of it, add --force.")
    elif not force and not _is_export(path, columns):
        raise InputError(f"{path} exists, and is not an export of brinedb's. To replace it, add --force.")


def _is_export(path: Path, columns: Collection[str]) -> bool:
    headers = ([*columns], [name for name in columns if name != "selected"])  # which 0.1.0 didn't write
    with path.open("rb") as file:
        start = file.readline(10_000)
        file.seek(max(0, path.stat().st_size - len(SIGNATURE)))
        if file.read() == SIGNATURE or start.rstrip() in (",".join(x).encode() for x in headers):
            return True
    try:
        grids = read_grids(path) if start.startswith((b"PK", b"PAR1")) else []
        return [grid.rows[0].cells for grid in grids] in ([header] for header in headers)
    except InputError:
        return False
