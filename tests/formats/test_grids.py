import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from brinedb.errors import InputError
from brinedb.formats.grids import UNCALCULATED, read_grids
from brinedb.formats.grids.grid import MAX_COLUMNS, MAX_UNPACKED_BYTES

ROWS = [(1, ["t/°C", "rho"]), (3, ["25", "1036.2"]), (4, ["50", "1025.9"])]
TEXT = "t/°C,rho\n\n25,1036.2\n50,1025.9\n"


def rows_of(folder, data):
    (folder / "table").write_bytes(data)
    return read_grids(folder / "table")[0].rows


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(tmp_path, encoding, end):
    assert rows_of(tmp_path, TEXT.replace("\n", end).encode(encoding)) == ROWS


@pytest.mark.parametrize("separator", [";", "\t", "|", " ", "   ", ", "])
def test_any_separator(tmp_path, separator):
    assert rows_of(tmp_path, TEXT.replace(",", separator).encode()) == ROWS


def test_a_declared_separator_keeps_the_line_numbers(tmp_path):
    assert rows_of(tmp_path, b"sep=~\nT~rho\n1~2") == [(2, ["T", "rho"]), (3, ["1", "2"])]


def test_a_gap_in_aligned_text_stays_in_its_column(tmp_path):
    rows = rows_of(tmp_path, b"T    rho    eta\n298  1036   0.97\n308         0.79\n318  1028   0.66\n")
    assert rows[2].cells == ["308", "", "0.79"]


def test_a_workbook_keeps_its_row_numbers_and_shows_per_cents(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "KCl"
    book.active["B3"], book.active["C3"] = 0.1 + 0.2, 0.055
    book.active["C3"].number_format = "0.0%"
    book.save(tmp_path / "book.xlsx")
    assert read_grids(tmp_path / "book.xlsx") == [("KCl", [(3, ["", "0.3", "5.5%"])], None)]


def write_xlsx(path):
    book = openpyxl.Workbook()
    for row in (["Title"], [20, 0.2, 1.5], [30, 0.125], [None, "=B3*2", 2]):
        book.active.append(row)
    book.active["A4"] = CellRichText("40", TextBlock(InlineFont(vertAlign="superscript"), "2"))
    book.active["B2"].number_format = book.active["B3"].number_format = "0%"
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("C2:C3")
    book.save(path)


def write_xls(path):
    book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0%")
    sheet = book.add_sheet("Sheet")
    sheet.write_merge(0, 0, 0, 2, "Title")
    sheet.write_merge(1, 2, 2, 2, 1.5)
    for row, (T, w) in enumerate([(20, 0.2), (30, 0.125)], 1):
        sheet.write(row, 0, T)
        sheet.write(row, 1, w, percent)
    sheet.write_rich_text(3, 0, ["40", ("2", xlwt.easyfont("escapement superscript"))])
    sheet.write(3, 1, xlwt.Formula("B3*2"))
    sheet.write(3, 2, 2)
    book.save(path)


def write_ods(path):
    def cell(value, kind="float", more=""):
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}/>'

    rows = [
        '<table:table-cell table:number-columns-spanned="3"><text:p>Title</text:p></table:table-cell>',
        cell(20) + cell(0.2, "percentage") + cell(1.5, more='table:number-rows-spanned="2"'),
        cell(30) + cell(0.125, "percentage") + "<table:covered-table-cell/>",
        '<table:table-cell><text:p>40<text:span text:style-name="T1">2</text:span></text:p>'
        '</table:table-cell><table:table-cell table:formula="of:=[.B3]*2"/>' + cell(2),
    ]
    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in names)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="T1">'
            '<style:text-properties style:text-position="super 58%"/></style:style></office:automatic-styles>'
            '<office:body><office:spreadsheet><table:table table:name="Sheet">'
            + "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
            + '<table:table-row table:number-rows-repeated="1048000">'
            '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_a_spreadsheets_cells_are_read_as_shown(tmp_path, write):
    write(tmp_path / "book")
    [grid] = read_grids(tmp_path / "book")
    assert grid.name == "Sheet"
    assert grid.rows == [
        (1, ["Title"]),
        (2, ["20", "20%", "1.5"]),
        (3, ["30", "12.5%", "1.5"]),
        (4, ["40²", f"{UNCALCULATED}B4", "2"]),
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02", "not a text file"),
        (b"PK\x03\x04 cut short", "not a readable spreadsheet"),
        (b"\xd0\xcf\x11\xe0 cut short", "not a readable spreadsheet"),
        (b"PAR1 cut short", "not a readable Parquet"),
        (b'T,m,note\n298,1,"wet\n308,2,dry\n318,3,dry\n', "line 2: a quotation mark"),
        (b"1;" * (MAX_COLUMNS + 1), "limit of 2,000 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        rows_of(tmp_path, data)


def test_a_workbook_that_would_unpack_past_the_limit_is_refused_unread(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<a/>")
        archive.infolist()[0].file_size = MAX_UNPACKED_BYTES + 1
    with pytest.raises(InputError, match="unpacks to more than"):
        read_grids(tmp_path / "bomb.xlsx")
