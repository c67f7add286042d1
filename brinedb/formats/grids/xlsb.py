"""The records of Excel's binary workbook, after Microsoft's specification [MS-XLSB].

The libraries that read it drop number formats, without which a cell that shows 20 % is 0.2.
"""

import posixpath
import struct
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

_ROW, _RK, _ERROR, _BOOLEAN, _REAL, _STRING, _SHARED = 0, 2, 3, 4, 5, 6, 7
_SHARED_ITEM, _FONT, _FORMAT, _STYLE, _RICH_STRING = 19, 43, 44, 47, 62
_BOOK_PROPERTIES, _SHEET, _MERGE, _CELL_STYLES = 153, 156, 176, 617
# A formula's record starts as that of its saved value does.
_FORMULAS = {8: _STRING, 9: _REAL, 10: _BOOLEAN, 11: _ERROR}
# These leave out the column, which is the next one. Each is numbered 11 above its full record.
_SHORT_CELLS = range(12, 19)

# Pieces of text, each raised or not.
Runs = list[tuple[str, bool]]


class Cell(NamedTuple):
    line: int  # from 1
    column: int  # from 0
    value: Any  # a number, a date, a truth value or Runs
    number_format: str | None


class BinaryWorkbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._formats: list[str | None] = []
        self._raised_fonts: list[bool] = []
        self._read_styles()
        self._shared = [
            self._runs(data) for kind, data in self._records("sharedStrings.bin") if kind == _SHARED_ITEM
        ]
        self._from_1904 = any(
            data[0] & 1 for kind, data in self._records("workbook.bin") if kind == _BOOK_PROPERTIES
        )

    def _records(self, part: str) -> Iterator[tuple[int, bytes]]:
        member = posixpath.normpath(posixpath.join("/xl", part))[1:].lower()
        names = [name for name in self._archive.namelist() if name.lower() == member]
        data, at = self._archive.read(names[0]) if names else b"", 0
        while at < len(data):
            kind, at = _varying_integer(data, at)
            size, at = _varying_integer(data, at)
            yield kind, data[at : at + size]
            at += size

    def _read_styles(self) -> None:
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        formats, of_cells = dict(BUILTIN_FORMATS), False
        for kind, data in self._records("styles.bin"):
            of_cells |= kind == _CELL_STYLES
            if kind == _FORMAT:
                formats[int.from_bytes(data[:2], "little")] = _string(data, 2)[0]
            elif kind == _FONT:
                self._raised_fonts.append(data[6] == 1)
            elif kind == _STYLE and of_cells:
                self._formats.append(formats.get(int.from_bytes(data[2:4], "little")))

    def _runs(self, data: bytes) -> Runs:
        text, at = _string(data, 1)
        count = struct.unpack_from("<I", data, at)[0] if data[0] & 1 else 0
        starts = [(0, False)]
        for start, font in struct.iter_unpack("<HH", data[at + 4 : at + 4 + 4 * count]):
            starts.append((start, any(self._raised_fonts[font : font + 1])))
        ends = [*(start for start, _ in starts[1:]), None]
        return [(text[start:end], is_raised) for (start, is_raised), end in zip(starts, ends, strict=True)]

    def sheets(self) -> Iterator[tuple[str, str]]:
        """Each worksheet's name, and the part that holds it."""
        from lxml import etree

        parser = etree.XMLParser(resolve_entities=False)
        links = etree.fromstring(self._archive.read("xl/_rels/workbook.bin.rels"), parser)
        parts = {link.get("Id"): link.get("Target", "") for link in links}
        for kind, data in self._records("workbook.bin"):
            if kind == _SHEET:
                link, at = _string(data, 8)
                if "worksheets" in parts.get(link, ""):
                    yield _string(data, at)[0], parts[link]

    def merges(self, part: str) -> list[tuple[int, ...]]:
        """The first and last row, and the first and last column, of each merged area, from 0."""
        return [struct.unpack_from("<4I", data) for kind, data in self._records(part) if kind == _MERGE]

    def cells(self, part: str) -> Iterator[Cell]:
        from openpyxl.styles.numbers import is_date_format
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        dates = {text for text in self._formats if text and is_date_format(text)}
        line, column = 1, -1
        for kind, data in self._records(part):
            if kind == _ROW:
                line, column = struct.unpack_from("<I", data)[0] + 1, -1
                continue
            if kind in _SHORT_CELLS:
                kind, column = kind - 11, column + 1
            elif kind < _SHORT_CELLS.start or kind == _RICH_STRING:
                column, data = struct.unpack_from("<I", data)[0], data[4:]
            else:
                continue
            style = int.from_bytes(data[:3], "little")
            number_format = self._formats[style] if style < len(self._formats) else None
            value = self._value(_FORMULAS.get(kind, kind), data[4:])
            if isinstance(value, float) and number_format in dates:
                value = from_excel(value, MAC_EPOCH if self._from_1904 else WINDOWS_EPOCH)
            if value is not None:
                yield Cell(line, column, value, number_format)

    def _value(self, kind: int, data: bytes) -> Any:
        if kind == _RK:  # 30 bits of an integer or of a double, perhaps in hundredths
            (bits,) = struct.unpack_from("<i", data)
            number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
            return number / (100 if bits & 1 else 1)
        if kind == _REAL:
            return struct.unpack_from("<d", data)[0]
        if kind == _SHARED:
            return self._shared[struct.unpack_from("<I", data)[0]]
        if kind == _RICH_STRING:
            return self._runs(data)
        if kind in (_STRING, _ERROR):
            return [(_string(data, 0)[0] if kind == _STRING else "#N/A", False)]
        return bool(data[0]) if kind == _BOOLEAN else None


def _varying_integer(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, for as long as the eighth is set; and where it ends."""
    value = 0
    for count, byte in enumerate(data[at : at + 4]):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return value, at + count + 1
    raise ValueError("a record is cut short")


def _string(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", data, at)[0], 0)
    return data[at + 4 : end].decode("utf-16-le", "replace"), end
