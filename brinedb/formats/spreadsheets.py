"""Writing DataFrames as CSV, Parquet and Excel, with users' text kept as text."""

import errno
import math
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from brinedb.errors import InputError
from brinedb.formats.atomic import replacing

if TYPE_CHECKING:
    import pandas as pd

FRAME_FORMATS = ("csv", "parquet", "xlsx")

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_EXCEL_ROWS = 2**20 - 1


def as_text(cell: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if not isinstance(cell, str) or not cell.lstrip(" ").startswith(_FORMULA_STARTS):
        return cell
    try:
        return cell if math.isfinite(float(cell)) else f"'{cell}"
    except ValueError:
        return f"'{cell}"


def frame_as_csv(frame: "pd.DataFrame") -> str:
    safe = frame.rename(columns=as_text)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map(as_text)
    # The writer quotes only the line ends that it uses itself, and a bare \r would start a row.
    return safe.replace("\r\n?", "\n", regex=True).to_csv(index=False, lineterminator="\n")


def write_frame(frame: "pd.DataFrame", path: Path, format: str | None = None) -> None:
    """Write the whole file or none of it, in the format that its suffix names."""
    format = format or path.suffix.lower().removeprefix(".")
    if format not in FRAME_FORMATS:
        raise InputError(f"Can't tell the format of {path.name!r}. End its name in .csv, .parquet or .xlsx.")
    with replacing(path) as draft:
        if format == "csv":
            draft.write_text(frame_as_csv(frame), encoding="utf-8", newline="")
        elif format == "parquet":
            frame.to_parquet(draft, index=False)
        else:
            write_workbook({"brinedb": frame}, draft)


def write_workbook(sheets: Mapping[str, "pd.DataFrame"], path: Path) -> None:
    from lxml.etree import SerialisationError
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    if (rows := max(map(len, sheets.values()))) > _EXCEL_ROWS:
        raise InputError(f"{rows:,} rows are more than Excel's {_EXCEL_ROWS:,}. Write CSV or Parquet.")
    book = Workbook(write_only=True)

    def typed(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        cell.data_type = "s"
        if as_text(value) != value:
            cell.quotePrefix = True  # it stays text when someone edits it, too
        return cell

    try:
        for title, frame in sheets.items():
            sheet = book.create_sheet(title)
            sheet.freeze_panes = "A2"
            sheet.append([typed(str(name)) for name in frame.columns])
            for row in frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None):
                sheet.append([typed(value) for value in row])
        book.save(path)
    except SerialisationError as error:  # how lxml reports a failed write, as in "IO_ENOSPC"
        # Left open, the sheet would fail again when it is collected.
        with suppress(SerialisationError):
            sheet._writer.close()
        code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        raise OSError(code, os.strerror(code), str(path)) from None
