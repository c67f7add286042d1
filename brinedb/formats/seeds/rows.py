"""A seed's files as text and as rows. Every error names the file and the row."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from brinedb.errors import InputError
from brinedb.formats.spreadsheets import as_text

MAX_FILE_BYTES = 256 * 2**20

R = TypeVar("R")


def read_text(file: Path) -> str:
    try:
        if file.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{file}: larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
        return file.read_bytes().decode("utf-8-sig")
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(f"{file}, line {line}: not UTF-8 text; save it as UTF-8") from None


def to_record(fields: Any, kind: type[R], where: str) -> R:
    try:
        return msgspec.convert(fields, kind, strict=False)
    except msgspec.ValidationError as error:
        raise InputError(f"{where}: {error}") from None


def read_rows(file: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line number and its filled cells."""
    reader = csv.reader(io.StringIO(read_text(file), newline=""), strict=True)
    try:
        header = [_unguarded(name) for name in next(reader, [])]
        if len(header) == 1 and (separator := re.search(r"[;\t|]", header[0])):
            raise InputError(f"{file}, row 1: separate the columns with commas, not {separator[0]!r}")
        if len(set(header)) < len(header):
            raise InputError(f"{file}, row 1: a column name is repeated")
        for cells in reader:
            if not "".join(cells).strip():
                continue
            if len(cells) != len(header):
                raise InputError(
                    f"{file}, row {reader.line_num}: {len(cells)} cells under {len(header)} columns"
                )
            named = zip(header, cells, strict=True)
            yield (
                reader.line_num,
                {name: _unguarded(cell) for name, cell in named if cell and not cell.isspace()},
            )
    except csv.Error as error:
        raise InputError(f"{file}, row {reader.line_num}: {error}") from None


def write_rows(file: Path, rows: Sequence[Mapping[str, Any]], order: Iterable[str] = ()) -> None:
    """A column that no row fills is left out."""
    filled = {name for row in rows for name, cell in row.items() if cell is not None}
    columns = [name for name in dict.fromkeys(chain(order, *rows)) if name in filled]
    with file.open("w", encoding="utf-8", newline="") as output:
        # The writer would leave a bare \r unquoted, to be read as the end of a row.
        has_return = any("\r" in cell for row in rows for cell in row.values() if isinstance(cell, str))
        quoting: Any = csv.QUOTE_ALL if has_return else csv.QUOTE_MINIMAL
        writer = csv.writer(output, lineterminator="\n", quoting=quoting)
        writer.writerow(map(_guarded, columns))
        writer.writerows([_guarded(row.get(name)) for name in columns] for row in rows)


def _guarded(cell: Any) -> Any:
    """After an apostrophe, text is read back exactly, with any spaces around it."""
    return f"'{cell}" if isinstance(cell, str) and cell != cell.strip() else as_text(cell)


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") else cell.strip()
