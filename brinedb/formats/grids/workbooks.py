"""Spreadsheets, with each cell as it is shown: .xlsx through openpyxl, .xls through xlrd, .xlsb and .ods.

A cell's stored value can mislead. 20 % is stored as 0.2, a merged cell's value only in its corner, and
"25²" in rich text as "252"; a formula may have no saved value at all.
"""

import io
import re
import warnings
import zipfile
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from brinedb.errors import InputError
from brinedb.formats.grids.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_UNPACKED_BYTES,
    UNCALCULATED,
    Grid,
    Row,
    filled_rows,
)
from brinedb.formats.grids.xlsb import BinaryWorkbook
from brinedb.formats.numbers import either_number

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

ZIP_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_ROWS = 2**20
_RAISE = str.maketrans("0123456789-−+()abcdefgh", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰ")
# Spreadsheet programs add this part to an .xls file. Libraries don't, and they save each formula as "".
_XLS_SUMMARY = "SummaryInformation".encode("utf-16-le")
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)


class _Merged(NamedTuple):
    lines: range
    columns: range  # from 0


def cell_text(value: Any) -> str:
    """A typed cell as text. A number keeps the 15 digits that a spreadsheet holds."""
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)


def read_workbook(data: bytes) -> list[Grid]:
    try:
        if data.startswith(XLS_START):
            return _read_xls(data)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_members(archive)
            if "xl/workbook.xml" in archive.namelist():
                return _read_xlsx(data, archive)
            if "xl/workbook.bin" in archive.namelist():
                return list(_read_xlsb(BinaryWorkbook(archive)))
            if "content.xml" not in archive.namelist():
                raise ValueError("it is not .xlsx, .xlsb or .ods")
            return list(_read_ods(archive.open("content.xml")))
    except (InputError, ImportError):
        raise
    except Exception as error:  # a damaged file fails in as many ways as these libraries have layers
        raise InputError(
            f"not a readable spreadsheet ({error}). If it opens, save it again as .xlsx or CSV, "
            "without a password."
        ) from None


def _check_members(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB.")
    for member in archive.infolist():
        with archive.open(member) as file:
            if b"<!ENTITY" in file.read(2**16).replace(b"\0", b""):
                raise InputError("declares XML entities, which no spreadsheet needs.")


def _shown(value: Any, number_format: str | None) -> str:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if is_number and number_format and "%" in number_format:
        # A per cent sign in quotation marks, or escaped, is shown and doesn't multiply.
        multiplies = "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)
        return f"{Decimal(f'{value:.15g}').scaleb(2 * multiplies):f}%"
    return cell_text(value)


def _rich_text(runs: Iterable[tuple[str, bool]]) -> str:
    """From pieces of text, each raised or not."""
    return "".join(text.translate(_RAISE) if is_raised else text for text, is_raised in runs)


def _uncalculated(line: int, column: int) -> str:
    from openpyxl.utils import get_column_letter

    return f"{UNCALCULATED}{get_column_letter(column + 1)}{line}"


def _put(cells: list[str], column: int, text: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def _fill_merged(rows: list[Row], merged: list[_Merged]) -> list[Row]:
    """Give each row of data the value of the merged cells that reach into it.

    Titles and headers stay in their corner, from which the readers of layouts let them span.
    """
    lines = [row.line for row in rows] if merged else []
    budget = MAX_CELLS
    for area in merged:
        covered = rows[bisect_left(lines, area.lines.start) : bisect_left(lines, area.lines.stop)]
        budget -= len(covered) * len(area.columns)
        if budget < 0:
            raise InputError(f"merged cells cover more than the limit of {MAX_CELLS:,} cells.")
        left = area.columns.start
        if not covered or covered[0].line != area.lines.start or left >= len(covered[0].cells):
            continue
        text = covered[0].cells[left]
        number = either_number(text)
        columns = area.columns if number and number.unit in (None, "%") else area.columns[:1]
        for _, cells in covered if text else []:
            if any(either_number(cell) for n, cell in enumerate(cells) if n not in area.columns):
                for column in columns[: MAX_COLUMNS - left]:
                    _put(cells, column, text)
    return rows


def _elements(file: IO[bytes], *tags: str) -> Iterator["Element"]:
    """The elements with these tags as each ends. Its content is dropped afterwards."""
    from lxml import etree

    for _, element in etree.iterparse(file, tag=tags, resolve_entities=False):
        yield element
        element.clear()
        while (parent := element.getparent()) is not None and element.getprevious() is not None:
            del parent[0]


def _read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions that don't matter here
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        raised = _raised_strings(archive)
        grids = []
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state them wrongly
            member = sheet._worksheet_path  # type: ignore[attr-defined]
            hidden, merged = _beyond_values(archive, member, raised)
            rows = zip(range(1, _MAX_ROWS + 1), sheet.iter_rows(), strict=False)
            texts = ((line, _xlsx_cells(row, hidden.get(line, {}))) for line, row in rows)
            grids.append(Grid(sheet.title, _fill_merged(filled_rows(texts), merged)))
        return grids


def _xlsx_cells(row: Iterable[Any], hidden: dict[int, str]) -> list[str]:
    cells = ["" if cell.value is None else _shown(cell.value, cell.number_format) for cell in row]
    for column, text in hidden.items():
        _put(cells, column, text)
    return cells


def _mentions(archive: zipfile.ZipFile, member: str, pattern: bytes) -> bool:
    """A quick look that spares most sheets a second parsing."""
    with archive.open(member) as file:
        tail = b""
        while chunk := file.read(2**20):
            if re.search(pattern, tail + chunk):
                return True
            tail = chunk[-20:]
    return False


def _raised_text(string: "Element") -> str | None:
    runs = [
        (run.findtext("{*}t") or "", run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None)
        for run in string.iterfind("{*}r")
    ]
    return _rich_text(runs) if any(is_raised for _, is_raised in runs) else None


def _raised_strings(archive: zipfile.ZipFile) -> dict[str, str]:
    """The workbook's shared strings that hold a superscript, by their number."""
    member = next((name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")), None)
    if member is None or not _mentions(archive, member, b"superscript"):
        return {}
    strings = enumerate(map(_raised_text, _elements(archive.open(member), "{*}si")))
    return {str(number): text for number, text in strings if text}


def _beyond_values(
    archive: zipfile.ZipFile, member: str, raised: dict[str, str]
) -> tuple[dict[int, dict[int, str]], list[_Merged]]:
    """What openpyxl's stream doesn't tell: the true text of some cells by line and column, and the merges."""
    from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

    texts: dict[int, dict[int, str]] = {}
    merged: list[_Merged] = []
    if not raised and not _mentions(archive, member, rb"mergeCell|superscript|[<:]f[ >/]"):
        return texts, merged
    line = 0
    for element in _elements(archive.open(member), "{*}row", "{*}mergeCell"):
        if area := element.get("ref"):
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(area))
            merged.append(_Merged(range(top, bottom + 1), range(left - 1, right)))
            continue
        line, column = int(element.get("r") or line + 1), -1
        for cell in element.iterfind("{*}c"):
            address, kind, value = cell.get("r"), cell.get("t"), cell.findtext("{*}v")
            column = coordinate_to_tuple(address)[1] - 1 if address else column + 1
            text = raised.get(value or "") if kind == "s" else None
            if (inline := cell.find("{*}is")) is not None:
                text = _raised_text(inline)
            elif not value and (kind != "str" or value is None) and cell.find("{*}f") is not None:
                text = _uncalculated(line, column)
            if text:
                texts.setdefault(line, {})[column] = text
    return texts, merged


def _read_xls(data: bytes) -> list[Grid]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    lacks_results = _XLS_SUMMARY not in data

    def text(sheet: Any, row: int, column: int) -> str:
        cell = sheet.cell(row, column)
        style = book.xf_list[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return _shown(cell.value, getattr(book.format_map.get(style.format_key), "format_str", None))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and lacks_results:
            return _uncalculated(row + 1, column)
        if runs := sheet.rich_text_runlist_map.get((row, column)):
            starts = [(0, style.font_index), *runs]
            ends = [*(start for start, _ in runs), None]
            return _rich_text(
                (cell.value[start:end], book.font_list[font].escapement == 1)
                for (start, font), end in zip(starts, ends, strict=True)
            )
        return cell_text(cell.value)

    grids = []
    for sheet in book.sheets():
        rows = filled_rows(
            (row + 1, [text(sheet, row, column) for column in range(sheet.row_len(row))])
            for row in range(sheet.nrows)
        )
        merged = [_Merged(range(a + 1, b + 1), range(c, d)) for a, b, c, d in sheet.merged_cells]
        grids.append(Grid(sheet.name, _fill_merged(rows, merged)))
    return grids


def _read_xlsb(book: BinaryWorkbook) -> Iterator[Grid]:
    def rows(part: str) -> Iterator[tuple[int, list[str]]]:
        for line, cells in groupby(book.cells(part), lambda cell: cell.line):
            texts: list[str] = []
            for _, column, value, style in cells:
                text = _rich_text(value) if isinstance(value, list) else _shown(value, style)
                _put(texts, min(column, MAX_COLUMNS), text)
            yield line, texts

    for name, part in book.sheets():
        merged = [_Merged(range(a + 1, b + 2), range(c, d + 1)) for a, b, c, d in book.merges(part)]
        yield Grid(name, _fill_merged(filled_rows(rows(part)), merged))


def _read_ods(file: IO[bytes]) -> Iterator[Grid]:
    raised: set[str | None] = set()
    elements = _elements(file, f"{_STYLE}style", f"{_TABLE}table-row", f"{_TABLE}table")
    names: list[str | None] = []

    def sheet_rows(merged: list[_Merged]) -> Iterator[tuple[int, list[str]]]:
        line = 1
        for element in elements:
            if element.tag == f"{_TABLE}table":
                names.append(element.get(f"{_TABLE}name"))
                return
            if element.tag == f"{_STYLE}style":
                if any(re.match("super|[1-9]", part.get(f"{_STYLE}text-position", "")) for part in element):
                    raised.add(element.get(f"{_STYLE}name"))
                continue
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if cells := _ods_cells(element, line, raised, merged):
                yield from ((line + n, cells) for n in range(repeats))
            line += repeats

    while True:
        merged: list[_Merged] = []
        rows = filled_rows(sheet_rows(merged))
        if not names:
            return
        yield Grid(names.pop(), _fill_merged(rows, merged))


def _ods_cells(row: "Element", line: int, raised: set[str | None], merged: list[_Merged]) -> list[str]:
    cells: list[str] = []
    column = 0
    for cell in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        height, width = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if height * width > 1:
            merged.append(_Merged(range(line, line + height), range(column, column + width)))
        text = _ods_text(cell, raised) if cell.tag == f"{_TABLE}table-cell" else ""
        if text is None:
            text = _uncalculated(line, column)
        for place in range(column, column + repeats) if text else ():
            _put(cells, min(place, MAX_COLUMNS), text)
            if place >= MAX_COLUMNS:
                return cells  # which is refused for its width
        column += repeats
    return cells


def _ods_text(cell: "Element", raised: set[str | None]) -> str | None:
    """None for a formula with no saved value."""

    def runs(element: "Element", is_raised: bool) -> Iterator[tuple[str, bool]]:
        is_space = element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield element.text or " " * is_space, is_raised
        for child in element:
            yield from runs(child, is_raised or child.get(f"{_TEXT}style-name") in raised)
            yield child.tail or "", is_raised

    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    lines = [_rich_text(runs(paragraph, False)) for paragraph in cell.iterchildren(f"{_TEXT}p")]
    # An error is saved as the number 0, under its text.
    if value and kind != "string" and not (lines and lines[0].startswith(("#", "Err:"))):
        return _shown(float(value), "%" if kind == "percentage" else None)
    text = cell.get(f"{_OFFICE}date-value") or "\n".join(lines) or cell.get(f"{_OFFICE}string-value")
    if text is None and not lines and cell.get(f"{_TABLE}formula"):
        return None
    return text or ""
