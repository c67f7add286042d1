"""Excel's binary workbook, written here record by record."""

import io
import struct
import zipfile

import pytest

from brinedb.errors import InputError
from brinedb.formats.grids import grids_of


def record(kind, data=b""):
    head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
    return head + bytes([len(data)]) + data


def string(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def row(line, *cells):
    """Each cell is its record's type, its column, its style and its value."""
    records = (record(kind, struct.pack("<II", column, style) + data) for kind, column, style, data in cells)
    return record(0, struct.pack("<I", line - 1)) + b"".join(records)


def workbook(sheet):
    fonts = b"".join(record(43, struct.pack("<4H", 220, 0, 400, raised)) for raised in (0, 1))
    general_percent_date = b"".join(record(47, struct.pack("<HH", 0, number)) for number in (0, 9, 14))
    parts = {
        "workbook.bin": record(156, bytes(8) + string("rId1") + string("Runs")),
        "_rels/workbook.bin.rels": '<R><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></R>',
        "styles.bin": fonts + record(617) + general_percent_date,
        "sharedStrings.bin": record(19, b"\1" + string("252") + struct.pack("<IHH", 1, 2, 1)),
        "worksheets/sheet1.bin": sheet,
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in parts.items():
            archive.writestr(f"xl/{name}", data)
    return file.getvalue()


def test_cells_are_read_as_they_are_shown():
    real, hundredths = struct.Struct("<d").pack, struct.pack("<i", 114780 << 2 | 3)
    sheet = row(1, (6, 0, 0, string("w")), (6, 2, 0, string("t")))
    sheet += row(3, (5, 0, 1, real(0.2)), (2, 1, 0, hundredths), (7, 2, 0, bytes(4)))
    sheet += row(4, (9, 1, 0, real(1139.5)), (5, 2, 2, real(36526)))
    (grid,) = grids_of(workbook(sheet + record(176, struct.pack("<4I", 2, 3, 0, 0))))
    assert grid.name == "Runs"
    assert grid.rows == [
        (1, ["w", "", "t"]),
        (3, ["20%", "1147.8", "25²"]),
        (4, ["20%", "1139.5", "2000-01-01 00:00:00"]),
    ]


def test_a_damaged_workbook_is_refused():
    with pytest.raises(InputError, match="not a readable spreadsheet"):
        grids_of(workbook(row(1, (5, 0, 0, b"\0"))))
