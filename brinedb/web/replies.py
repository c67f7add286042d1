"""What a page's function may give, and what is then sent."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from brinedb.errors import InputError
from brinedb.formats.spreadsheets import frame_as_csv, write_frame

# A template, or None for JSON, and what goes into it.
Content = tuple[str | None, dict[str, Any]]

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Reply(NamedTuple):
    body: str | bytes
    status: int = 200
    content_type: str = "text/html; charset=utf-8"
    headers: Mapping[str, str] = {}


class Redirect(NamedTuple):
    page: str
    arguments: Mapping[str, str]


class Download(NamedTuple):
    name: str
    frame: pd.DataFrame
    format: str

    def reply(self) -> Reply:
        headers = {"content-disposition": f'attachment; filename="{self.name}.{self.format}"'}
        if self.format == "csv":
            # Without the mark, Excel would misread °C.
            return Reply(f"\ufeff{frame_as_csv(self.frame)}", 200, "text/csv; charset=utf-8", headers)
        if self.format != "xlsx":
            raise InputError("A download's format is csv or xlsx.")
        with tempfile.TemporaryDirectory() as folder:
            write_frame(self.frame, path := Path(folder, "download.xlsx"))
            return Reply(path.read_bytes(), 200, _EXCEL, headers)
