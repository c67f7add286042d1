"""Where a table keeps its ions: one to a row, or one to a column."""

import re
from itertools import zip_longest

from brinedb.errors import InputError
from brinedb.formats.analysis.entries import Entry, analyte_of, is_amount, is_undetected, split_unit
from brinedb.formats.grids import SPACES, Grid, Row

_MAX_CELLS = 20_000
_HEADING = re.compile(
    r"\b(?:ions?|analytes?|param\w+|species|components?|constituents?|elements?|values?|results?|conc\w*"
    r"|amounts?|units?|wert)\b",
    re.IGNORECASE,
)
_UNIT_HEADING = re.compile(r"units?|uom|einheit|unité|unidad", re.IGNORECASE)
_NOT_A_RESULT = re.compile(
    r"limit|\b(?:lo[dqr]|[mi]?dl|m?rl|pql|mcl|no|nr|id|index|row|sd|mw|z)\b|uncert|error|±|charge|valence"
    r"|mol(?:ar|ecular) (?:mass|weight)|method|dilution|date|year|#|unnamed",
    re.IGNORECASE,
)
_TEXT_LINE = re.compile(
    r"(.+?)(?:\s*[:=]\s*|\s+)((?:[<>≤]\s*)?[-+]?[.,]?\d(?![+-]).*|n\.?d\.?(?:\s.*)?)", re.I
)


def _cell(row: Row | None, column: int) -> str:
    return row.cells[column] if row and column < len(row.cells) else ""


def _count_species(cells: list[str] | tuple[str, ...]) -> int:
    analytes = (analyte_of(cell) for cell in set(cells) if cell and not is_amount(cell))
    return len({analyte.species for analyte in analytes if analyte and analyte.species.known})


def _as_text(row: Row) -> Row:
    """Split "Alkalinity as CaCO3: 150 mg/L" where its number starts, not at every space."""
    text = " ".join(filter(None, row.cells))
    match = _TEXT_LINE.fullmatch(text) if len(text) < 300 else None
    if match is None:
        return Row(row.line, re.split(r"\s+(?![(\[]|in\b|\w+/)", text))
    return Row(row.line, [match[1], *re.split(r"(?<![<>≤±])\s+(?=[<>≤]?\d)", match[2])])


def table_entries(grid: Grid, unit: str | None) -> list[Entry]:
    """The labelled values of a sheet; none if it names no ion. `unit` picks between columns of results."""
    if sum(len(row.cells) for row in grid.rows) > _MAX_CELLS:
        raise InputError(f"more than {_MAX_CELLS:,} cells is too many for the analysis of one sample.")
    rows = [row for row in grid.rows if not (row.cells[0].startswith("#") and len(row.cells[0]) > 1)]
    listed = [_as_text(row) if grid.separator == SPACES or len(row.cells) == 1 else row for row in rows]
    down = [_count_species(column) for column in zip_longest(*(row.cells for row in listed), fillvalue="")]
    across = [_count_species(row.cells) for row in rows]
    if max(across, default=0) > max(down, default=0):
        entries = _wide(rows[across.index(max(across)) :])
    elif any(down):
        entries = _long(listed, down.index(max(down)), unit)
    else:
        return []
    stated = None if unit else _stated_unit(grid)
    return [entry._replace(unit=entry.unit or stated) for entry in entries]


def _stated_unit(grid: Grid) -> str | None:
    """The unit of a title or footnote such as "All results in mg/L", if there is just one."""
    remarks = (row for row in grid.rows if not any(is_amount(cell) or analyte_of(cell) for cell in row.cells))
    found = [
        split_unit(" ".join(row.cells))
        for row in remarks
        if sum(map(bool, row.cells)) < 3 or grid.separator == SPACES
    ]
    units = {unit for rest, unit in found if unit and not re.search(r"\d\s*$", rest)}
    return units.pop() if len(units) == 1 else None


def _wide(rows: list[Row]) -> list[Entry]:
    header, *below = rows
    ions = [column for column, label in enumerate(header.cells) if analyte_of(label)]
    samples = [row for row in below if any(is_amount(_cell(row, column)) for column in ions)]
    if not samples:
        raise InputError(f"line {header.line} names the ions, but no row of numbers follows.")
    if len(samples) > 1:
        lines = f"lines {samples[0].line} to {samples[-1].line}"
        raise InputError(f"{lines} hold {len(samples)} samples. Keep the row of one.")
    (sample,) = samples
    if len(sample.cells) > len(header.cells):
        raise InputError(f"line {sample.line} has more cells than its header. Is a comma inside a number?")
    units = next(
        (row for row in below if row != sample and any(split_unit(c)[1] for c in row.cells[1:])), None
    )
    shared = next(
        (_cell(sample, n) for n, name in enumerate(header.cells) if _UNIT_HEADING.fullmatch(name)), ""
    )
    return [
        Entry(f"line {sample.line}", label, _cell(sample, column), _cell(units, column) or shared or None)
        for column, label in enumerate(header.cells)
        if not _UNIT_HEADING.fullmatch(label) and (label or is_amount(_cell(sample, column)))
    ]


def _long(rows: list[Row], labels: int, unit: str | None) -> list[Entry]:
    ions = [row for row in rows if analyte_of(_cell(row, labels))]
    headers = [
        row
        for row in rows[: rows.index(ions[0])]
        if len(row.cells) > 1
        and not any(map(is_amount, row.cells))
        and any(_HEADING.search(cell) or split_unit(cell)[1] for cell in row.cells)
    ]
    header = headers[-1] if headers else None
    columns = [n for n in range(max(len(row.cells) for row in ions)) if n != labels]
    values = _value_column(header, ions, labels, columns, unit)
    units = [
        n
        for n in columns
        if _UNIT_HEADING.fullmatch(_cell(header, n))
        or any(
            split_unit(_cell(row, n))[1] and not is_amount(_cell(row, n)) for row in ions if n == values + 1
        )
    ]
    rest, shared = split_unit(_cell(header, values))
    if shared and (formula := re.search(r"\bas \w+", rest)):
        shared += f" {formula[0]}"
    entries = []
    for row in rows[rows.index(header) + 1 :] if header else rows:
        own = _cell(row, min(units, key=lambda n: abs(n - values - 0.5))) if units else ""
        value = _cell(row, values)
        # Some reports keep the "<" in a column of its own.
        if "<" in row.cells and not is_undetected(value):
            value = f"<{value}"
        if row in ions or is_amount(value):
            entries.append(Entry(f"line {row.line}", _cell(row, labels), value, own or shared))
    return entries


def _value_column(
    header: Row | None, ions: list[Row], labels: int, columns: list[int], unit: str | None
) -> int:
    numeric = [n for n in columns if any(is_amount(_cell(row, n)) for row in ions)]
    results = [n for n in numeric if not _NOT_A_RESULT.search(_cell(header, n))]
    results = [n for n in results if n > labels] or results
    if not results:
        raise InputError(f"line {ions[0].line}: no amount follows {_cell(ions[0], labels)!r}.")
    for row in ions:
        if len(results) > 1 and any(is_amount(_cell(row, n)) and not _cell(header, n) for n in results[1:]):
            raise InputError(
                f"line {row.line} has several numbers and no heading for them. Keep one sample's, and write "
                "38400, not 38,400 or 38 400."
            )
    split = {n: split_unit(_cell(header, n)) for n in results}
    # One sample may be given in several units.
    if len(results) > 1 and not (
        len({rest for rest, _ in split.values()}) == 1
        and len({own for _, own in split.values() if own}) == len(results)
    ):
        names = ", ".join(repr(_cell(header, n)) for n in results[:6])
        raise InputError(f"the columns {names} could each be the results. Keep one.")
    return next((n for n in results if unit and (split[n][1] or "").lower() == unit.lower()), results[0])
