"""Writing a file or a folder so that it appears whole or not at all."""

import errno
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from brinedb.errors import InputError

_PREFIX = ".brinedb-"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path at which to build the file or folder that then takes the place of `path`."""
    from filelock import FileLock

    path = path.resolve()
    if path.exists() and not (path.is_file() or path.is_dir()):
        raise InputError(f"{path} is not a file or a folder.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _clear_abandoned(path)
        scratch = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=path.parent))
    except OSError as error:
        raise InputError(f"Can't write in {path.parent}: {error.strerror}.") from None
    draft, lock = scratch / path.name, FileLock(_lock_file(scratch, path))
    try:
        lock.acquire()
        yield draft
        if path.exists() and path.is_dir() != draft.is_dir():
            raise InputError(f"{path} is a {'folder' if path.is_dir() else 'file'}. Choose another name.")
        if path.is_dir():
            path.rename(scratch / f"{path.name}~")
        draft.replace(path)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise InputError(
            f"{path} can't be written: the disk is full. Nothing was changed. Free some space."
        ) from None
    finally:
        lock.release()
        _discard(scratch, path)


def _lock_file(scratch: Path, path: Path) -> Path:
    return scratch / f"{path.name}.lock"


def _discard(scratch: Path, path: Path) -> None:
    previous = scratch / f"{path.name}~"
    if previous.exists() and not path.exists():
        previous.rename(path)
    shutil.rmtree(scratch, ignore_errors=True)


def _clear_abandoned(path: Path) -> None:
    """What a killed writer of this path left behind. A living one holds its lock."""
    from filelock import FileLock

    for scratch in path.parent.glob(f"{_PREFIX}*"):
        with suppress(OSError):  # a timeout is one
            if any((scratch / name).exists() for name in (path.name, f"{path.name}~")):
                FileLock(_lock_file(scratch, path)).acquire(timeout=0).lock.release()
                _discard(scratch, path)
