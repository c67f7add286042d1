"""Finding the tables on a sheet: their titles, header rows, data and footnotes."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain, islice

from brinedb.errors import InputError
from brinedb.formats.grids import SPACES, Grid, Row, is_uncalculated
from brinedb.formats.numbers import either_number, is_placeholder, is_plain
from brinedb.formats.tables.headers import parse_header, property_named
from brinedb.formats.tables.roles import Heading, any_unit

_SAMPLE_ROWS = 500
_MOST_HEADER_ROWS = 4  # below the main one
_HEADER_REACH = 60  # lines of text above the data, among which its header is sought
_SUMMARY = re.compile(
    r"(?i)(?:mean|average|avg|total|sum|min|max|median|std|sd|st\.? ?dev|mittelwert|summe)\.?:?"
)


@dataclass
class Note:
    """A line of text around or between the data."""

    line: int
    text: str


@dataclass
class Block:
    """Rows under one header."""

    header: list[str]
    titles: list[Note]
    rows: list[Row] = field(default_factory=list)
    # Lines between the rows, such as "T = 298.15 K", and after them.
    notes: list[Note] = field(default_factory=list)


def find_blocks(grid: Grid) -> list[Block]:
    margin = min(next(n for n, cell in enumerate(row.cells) if cell) for row in grid.rows)
    rows = [Row(line, cells[margin:]) for line, cells in grid.rows] if margin else grid.rows
    numeric = _numeric_columns(rows)
    blocks: list[Block] = []
    pending: list[Row] = []
    named: list[int] = []  # the columns of the present table that its header gives to numbers
    for row, following in zip(rows, chain(islice(rows, 1, None), [None]), strict=True):
        if blocks and not pending and _fills(row, named):
            blocks[-1].rows.append(row)
            continue
        if all(re.fullmatch(r"[-=_:+ ]*", cell) for cell in row.cells):
            continue
        starts = bool(pending) or not blocks
        if not _is_data(row, numeric, bool(blocks)) or (starts and _is_axis(row, pending, following, blocks)):
            pending.append(row)
            continue
        if starts:
            _continue_or_start(blocks, pending, row, grid.separator)
            pending = []
            headings = enumerate(map(_heading, blocks[-1].header))
            named = [n for n, heading in headings if heading.variable or heading.holds_values]
        blocks[-1].rows.append(row)
    if blocks:
        blocks[-1].notes += [_note(row, grid.separator) for row in pending]
    return blocks


def _fills(row: Row, named: list[int]) -> bool:
    """Whether the row is data beyond doubt, whatever labels trail after its numbers."""
    cells = row.cells
    if len(named) > 1 and len(cells) > named[-1] and all(is_plain(cells[n]) for n in named):
        return not named[0] or not (cells[0].startswith(("#", "//")) or _SUMMARY.fullmatch(cells[0]))
    return len(cells) > 1 and all(map(is_plain, cells))


def _is_number(cell: str) -> bool:
    if is_plain(cell) or is_uncalculated(cell):
        return True
    number = either_number(cell) if cell else None
    return number is not None and (number.unit is None or len(number.unit) == 1 or any_unit(number.unit))


@lru_cache(maxsize=4096)
def _heading(cell: str) -> Heading:
    return parse_header(cell.partition("\\")[0] or cell)


def _names_state(cell: str) -> bool:
    heading = _heading(cell)
    return heading.variable is not None and not (heading.doubt and cell[0].isdigit() and not heading.unit)


def _numeric_columns(rows: list[Row]) -> set[int]:
    sample = [[_is_number(cell) for cell in row.cells] for row in rows[:_SAMPLE_ROWS]]
    numbers = Counter(n for row in sample if sum(row) > 1 for n, is_number in enumerate(row) if is_number)
    texts = Counter(
        n
        for row, kinds in zip(rows, sample, strict=False)
        for n, cell in enumerate(row.cells)
        if sum(kinds) > 1 and cell and not kinds[n]
    )
    return {n for n in numbers if numbers[n] >= texts[n]}


def _is_data(row: Row, numeric: set[int], within_table: bool) -> bool:
    first = next(cell for cell in row.cells if cell)
    if (first.startswith(("#", "//")) and not is_placeholder(first)) or _SUMMARY.fullmatch(first):
        return False
    numbers = {n for n, cell in enumerate(row.cells) if _is_number(cell)}
    labels = [row.cells[n] for n in range(len(row.cells)) if n in numeric and n not in numbers]
    labels = [cell for cell in labels if not is_placeholder(cell)]
    # A wide table's header names its states before its numbers. Later labels are a ragged row's.
    leading = row.cells[: sorted(numbers)[1]] if len(numbers) > 1 else row.cells
    if not numbers or any(_names_state(cell) or "\\" in cell for cell in labels if cell in leading):
        return False
    if len(numbers) > 1:
        return True
    # One number is a row with gaps, unless it is a subtitle such as "25 °C" or "Run, 3".
    number = either_number(first)
    return not labels and (within_table or sum(map(bool, row.cells)) > 1) and not (number and number.unit)


def _is_axis(row: Row, above: list[Row], following: Row | None, blocks: list[Block]) -> bool:
    """Whether a row of numbers heads a wide table, with nothing in its corner."""
    if row.cells[0] or following is None or not _is_number(following.cells[0]):
        return False
    if blocks and not any(_score(other) for other in above[-_HEADER_REACH:]):
        return row.cells[1:] == blocks[-1].header[1:]
    return all(sum(map(bool, other.cells)) < len(row.cells) - 1 for other in above[-2:]) or (
        len(above[-1].cells) < len(row.cells)
    )


def _score(row: Row) -> int:
    """How much the row looks like a header."""
    headings = [_heading(cell) for cell in row.cells if cell]
    known = [h for h in headings if h.role not in (None, "ignore") and h.match != "hint"]
    is_setting = len(row.cells) < 4 and (row.cells[0].endswith((":", "=")) or any_unit(row.cells[-1]))
    if len(headings) < 2 or (is_setting and any(map(_is_number, row.cells))):
        return 0
    return len(known) + sum(h.match == "exact" and h.variable is not None for h in known)


def _is_unit_row(row: Row) -> bool:
    cells = [cell.strip("#[]() ").removeprefix("in ") for cell in row.cells if cell]
    if any(_heading(cell).role not in (None, "ignore") for cell in cells if not any_unit(cell)):
        return False
    return 2 * sum(map(any_unit, cells)) >= len(cells) and not any(_is_number(c) and c != "1" for c in cells)


def _spans(row: Row) -> bool:
    """Whether a row above the header labels groups of columns, and is no title."""
    corner, *others = [_heading(cell) if cell else None for cell in row.cells]
    labels = [heading for heading in others if heading]
    if not labels or not all(h.role and h.match != "loose" and h.role != "ignore" for h in labels):
        return False
    if any(map(_is_number, row.cells)) and corner and not corner.fixed:
        return False
    return corner is None or (corner.match == "exact" and bool(corner.variable or corner.role == "value"))


def _header_rows(pending: list[Row], first: Row, is_first: bool) -> list[Row]:
    wide = [row for row in pending if 2 * len(row.cells) >= len(first.cells)] or pending
    main = max(reversed(wide), key=lambda row: _score(row) * (1 if _is_unit_row(row) else 3), default=None)
    if main is None or _score(main) < 2:
        # Names that mean nothing to us still head the table, for --column to refer to.
        full = [row for row in pending if len(row.cells) >= max(2, len(first.cells) - 1)]
        is_apart = bool(full) and full[-1].line + 1 == first.line and len(full[-1].cells) == len(first.cells)
        if not full or not (is_first or (is_apart and not any(map(_is_number, full[-1].cells)))):
            return []
        main = full[-2] if len(full) > 1 and _is_unit_row(full[-1]) else full[-1]
    start = pending.index(main)
    while start and pending[start - 1].line + 1 == pending[start].line and _spans(pending[start - 1]):
        start -= 1
    below = [
        row
        for row in pending[pending.index(main) + 1 :]
        if _is_unit_row(row)
        or (
            (len(row.cells) > 1 and sum(map(bool, row.cells)) > 1 and not _heading(row.cells[0]).fixed)
            and not row.cells[0].startswith("#")
        )
    ]
    return [*pending[start : pending.index(main) + 1], *below[:_MOST_HEADER_ROWS]]


def _join(rows: list[Row]) -> list[str]:
    """One text for each column, from a header of several rows whose upper cells may span columns."""
    width = max(len(row.cells) for row in rows)
    header = [""] * width
    for row in reversed(rows):
        cells = [*row.cells, *[""] * (width - len(row.cells))]
        units, spanning = _is_unit_row(row) and row is not rows[0], ""
        for n, cell in enumerate(cells):
            below = header[n]
            if cell and cell == below:  # merged over both rows
                continue
            spanning = cell or spanning
            if not cell and below and spanning and not below.startswith("["):
                upper, lower = _heading(spanning), _heading(below)
                cell = spanning if upper.fixed or upper.salts or lower.fixed or not lower.variable else ""
            if units and cell:
                cell = "" if is_placeholder(cell) else cell if cell[0] == "[" else f"[{cell.lstrip('# ')}]"
            is_bare = (number := either_number(below)) is not None and not number.unit
            header[n] = f"{cell} = {below}" if cell and is_bare else f"{cell} {below}".strip()
    corner = next(
        (n for n, cell in enumerate(header) if re.search(r"[\w)\]] ?\\ ?(?!rho|eta|mu)\w", cell)), None
    )
    if corner is not None and "$" not in header[corner]:  # as in "T \ m"
        header[corner], _, axis = (part.strip() for part in header[corner].partition("\\"))
        header = [f"{axis} = {cell}" if _is_number(cell) else cell for cell in header]
    return [" ".join(cell.split()).lstrip("# ") for cell in header]


def _note(row: Row, separator: str | None) -> Note:
    cells = [cell for cell in row.cells if cell]
    if len(cells) > 1 and _is_number(cells[1]) and not _is_number(cells[0]) and len(cells) < 4:
        return Note(row.line, f"{cells[0].rstrip(':=')} = {' '.join(cells[1:])}")  # "Pressure, 1, bar"
    text = (", " if separator == "," else " ").join(cells)
    return Note(row.line, re.sub(r"(?<=\d), (?=\d)", ",", text))


def _continue_or_start(blocks: list[Block], pending: list[Row], first: Row, separator: str | None) -> None:
    header_rows = _header_rows(pending[-_HEADER_REACH:], first, not blocks)
    notes = [_note(row, separator) for row in pending if row not in header_rows]
    header = _join(header_rows) if header_rows else blocks[-1].header if blocks else []
    if (
        blocks
        and not header_rows
        and (units := [row for row in pending if _is_unit_row(row) and len(row.cells) > 1])
    ):
        header = _join([Row(0, [re.sub(r" \[.*\]$", "", cell) for cell in header]), *units])
    names_property = any(property_named(note.text) for note in notes) and any(
        _heading(cell).role == "value" for cell in header
    )
    if blocks and header == blocks[-1].header and not names_property:
        blocks[-1].notes += notes
    else:
        blocks.append(Block(header, notes))


def fitted_header(block: Block, separator: str | None) -> list[str]:
    """The header, as wide as most rows. A row that a separator inside a number has widened is refused."""
    header, width = block.header, max(len(row.cells) for row in block.rows)
    if header and width == len(header) + 1 and separator:
        counted = [row.cells[0] for row in block.rows] == [str(n + 1) for n in range(len(block.rows))]
        if (
            counted
            and all(len(row.cells) == width for row in block.rows)
            and any("." in c for c in block.rows[0].cells)
        ):
            return ["", *header]  # R leaves its row names without a header
    for row in block.rows if separator in (",", SPACES) and len(header) > 1 else []:
        is_short = separator == SPACES and len(row.cells) < len(header)
        if is_short or (len(row.cells) > len(header) and any(map(either_number, row.cells[len(header) :]))):
            cause = "Write - for a missing value." if is_short else "A number may hold the separator."
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells under {len(header)} headers. {cause} "
                "Mend the line, or save the table with semicolons or tabs between its columns."
            )
    # Cells that stray beyond the header in a few rows make no column.
    usual = sorted(len(row.cells) for row in block.rows)[len(block.rows) * 3 // 4]
    return [*header, *[""] * (usual - len(header))]


def by_property(block: Block) -> list[Block]:
    """A block with columns "property" and "value", as one block for each property and unit."""
    roles = [parse_header(text).role for text in block.header]
    if "property" not in roles or "value" not in roles:
        return [block]
    places = [roles.index(role) for role in ("property", "unit") if role in roles]
    groups: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in block.rows:
        groups[tuple("".join(row.cells[n : n + 1]) for n in places)].append(row)
    blocks = []
    for (name, *unit), rows in groups.items():
        header = list(block.header)
        header[roles.index("value")] = f"{name} [{unit[0]}]" if any(unit) else name
        blocks.append(replace(block, header=header, rows=rows))
    return blocks
