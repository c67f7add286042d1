"""Fetching a URL to a file, going on from where a broken download stopped."""

import hashlib
import json
import re
import shutil
import time
import urllib.request
from collections.abc import Callable
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import unquote, urlsplit

from filelock import FileLock

from brinedb.errors import InputError
from brinedb.version import __version__

MAX_DOWNLOAD_BYTES = 4 * 2**30
TIMEOUT_SECONDS = 60
# Attempts in a row that may bring nothing new, and the pause after each.
_IDLE_ATTEMPTS = 2
_PAUSE_SECONDS = 1.0

Progress = Callable[[int, int | None], None]


def _opener() -> urllib.request.OpenerDirector:
    """With no handler for file: or ftp:, where a redirect could otherwise lead."""
    opener = urllib.request.OpenerDirector()
    for handler in (
        urllib.request.ProxyHandler,
        urllib.request.UnknownHandler,
        urllib.request.HTTPHandler,
        urllib.request.HTTPSHandler,
        urllib.request.HTTPDefaultErrorHandler,
        urllib.request.HTTPRedirectHandler,
        urllib.request.HTTPErrorProcessor,
    ):
        opener.add_handler(handler())
    opener.addheaders = [("User-Agent", f"brinedb/{__version__}")]
    return opener


class _Partial:
    """What has arrived so far, with what tells whether the server still has the same file."""

    def __init__(self, stem: Path) -> None:
        self.file, self._record = stem.with_suffix(".part"), stem.with_suffix(".json")
        self.version: str | None
        self.total: int | None
        try:
            self.version, self.total = json.loads(self._record.read_bytes())
        except (OSError, ValueError, TypeError):
            self.discard()

    @property
    def size(self) -> int:
        return self.file.stat().st_size if self.file.exists() else 0

    def request(self, url: str) -> urllib.request.Request:
        headers = {}
        if self.size and (self.version or self.total):
            headers = {"Range": f"bytes={self.size}-"} | ({"If-Range": self.version} if self.version else {})
        return urllib.request.Request(url, headers=headers)

    def is_continued_by(self, response: HTTPResponse) -> bool:
        part = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", response.headers.get("Content-Range", ""))
        if not part or int(part[1]) != self.size or _version(response) not in (None, self.version):
            return False
        self.total = self.total or int(part[2])
        return self.total == int(part[2])

    def start(self, response: HTTPResponse) -> None:
        self.discard()
        self.version, self.total = _version(response), response.length
        self._record.write_text(json.dumps([self.version, self.total]))

    def discard(self) -> None:
        self.version = self.total = None
        self.file.unlink(missing_ok=True)
        self._record.unlink(missing_ok=True)


def _version(response: HTTPResponse) -> str | None:
    """A weak tag doesn't promise the same bytes."""
    tag = response.headers.get("ETag")
    return tag if tag and not tag.startswith("W/") else response.headers.get("Last-Modified")


def download(url: str, folder: Path, on_progress: Progress, partials: Path | None = None) -> Path:
    """Save the URL in `folder`. `on_progress` gets the bytes so far, and the total if the server says.

    A download that fails stays in the folder `partials`, for the next call to go on with.
    """
    stem = (partials or folder) / hashlib.sha256(url.encode(errors="replace")).hexdigest()[:16]
    with FileLock(stem.with_name("downloads.lock")):
        partial, idle, furthest = _Partial(stem), 0, 0
        while cause := _attempt(url, partial, on_progress):
            idle, furthest = (0, partial.size) if partial.size > furthest else (idle + 1, furthest)
            if idle >= _IDLE_ATTEMPTS:
                if not partial.size:
                    partial.discard()
                    raise InputError(cause)
                advice = "Run the command again to go on from there" if partials else "Try again"
                raise InputError(f"{cause}, with {partial.size:,} bytes saved. {advice}.")
            time.sleep(_PAUSE_SECONDS * idle)
        name = re.sub(r"[^A-Za-z0-9._-]", "_", unquote(urlsplit(url).path).rpartition("/")[2])[-100:]
        file = Path(shutil.move(partial.file, folder / (name.strip(".") or "download")))
        partial.discard()
    return file


def _attempt(url: str, partial: _Partial, on_progress: Progress) -> str | None:
    """Fetch the rest. Returns why it broke off, if another attempt may help."""
    try:
        with _opener().open(partial.request(url), timeout=TIMEOUT_SECONDS) as response:
            if response.status != 206:
                partial.start(response)
            elif not partial.is_continued_by(response):
                partial.discard()
                return "the file changed on the server during the download"
            _receive(response, partial, on_progress)
    except InputError:
        partial.discard()
        raise
    except HTTPError as error:
        answer = f"the server answered {error.code} {error.reason}"
        if error.code == 416:
            partial.discard()
        elif error.code < 500:
            raise InputError(f"{answer}; check the address") from None
        return answer
    except ValueError as error:
        raise InputError(f"can't be downloaded ({error})") from None
    except (OSError, HTTPException) as error:
        return f"can't be downloaded ({getattr(error, 'reason', error)})"
    if partial.total is not None and partial.size != partial.total:
        return f"the download of {partial.total:,} bytes stopped"
    return None


def _receive(response: HTTPResponse, partial: _Partial, on_progress: Progress) -> None:
    with partial.file.open("ab") as output:
        while max(output.tell(), partial.total or 0) <= MAX_DOWNLOAD_BYTES:
            on_progress(output.tell(), partial.total)
            if not (piece := response.read1(2**20)):
                return
            output.write(piece)
    raise InputError(f"larger than the limit of {MAX_DOWNLOAD_BYTES // 2**20} MiB for a download")
