"""Where a database is: a file's path, or a server's URL whose password must never be shown."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

from brinedb.errors import DatabaseError, InputError

_URL = re.compile(r"([A-Za-z][A-Za-z0-9]+)(?:\+\w+)?://(.*)", re.DOTALL)
_SHARE = re.compile(r"\\\\[^\\?.][^\\]*\\")
_QUERY_PASSWORD = re.compile(r"(?<=password=)[^&]*", re.IGNORECASE)
# Greedy, since people leave @, : and / in a password unescaped.
_USER_PASSWORD = re.compile(r"(//[^:/]*):(.*)@", re.DOTALL)


def parse_location(location: str | os.PathLike[str]) -> Path | str:
    """The absolute path of a SQLite file, or a postgresql:// URL."""
    text = os.fspath(location)
    if url := _URL.fullmatch(text.strip()):
        scheme, rest = url[1].lower(), url[2]
        if scheme in ("postgresql", "postgres"):
            return f"postgresql://{rest}"
        if scheme != "sqlite" or not rest.startswith("/"):
            raise InputError(
                f"{without_password(text)} can't hold a database. "
                "Give a file's path, sqlite:///PATH or postgresql://USER@HOST/NAME."
            )
        text = unquote(rest[1:])
    elif re.match(r"postgres(ql)?(\+\w+)?:", text) or re.search(r"\bpassword\s*=", text):
        raise InputError("Write a server's address as postgresql://USER@HOST/NAME.")
    if text in ("", ":memory:") or "\0" in text:
        raise InputError("A database needs a file. Give its path, such as lab.db.")
    path = os.path.realpath(os.path.expanduser(text))  # noqa: PTH111 (Path's raises without a home)
    if any(map(_SHARE.match, (text, path))):
        raise InputError(
            f"{text} is on a network share, where SQLite can't lock it safely. Keep the file on a local "
            "disk, or share a PostgreSQL database."
        )
    return Path(path)


def without_password(url: str) -> str:
    return _USER_PASSWORD.sub(r"\1@", _QUERY_PASSWORD.sub("***", url))


def hide_passwords(message: str, url: str) -> str:
    """A driver's message without the URL's passwords."""
    secrets = _QUERY_PASSWORD.findall(url) + [found[2] for found in _USER_PASSWORD.finditer(url)]
    for secret in filter(None, secrets):
        message = message.replace(secret, "***").replace(unquote(secret), "***")
    return message


def data_folder() -> Path:
    """The per-user folder: the default database, and the backups of databases on servers."""
    import platformdirs

    try:
        folder = platformdirs.user_data_path("brinedb", appauthor=False)
    except RuntimeError:
        folder = None
    if folder is None or not folder.is_absolute():
        raise DatabaseError("This user has no home folder.")
    return folder
