"""A field's cells as numbers, and the decimal mark that a sheet is written with."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.errors import InputError
from brinedb.formats.analysis.options import option
from brinedb.formats.analysis.sheet import REJECTED, TIMES, UNKNOWN_FLAG, Field
from brinedb.formats.grids import is_uncalculated
from brinedb.formats.numbers import Mark, decimal_marks, is_placeholder, parse_result, plain_numbers

_MISSING = re.compile(
    rf"(?i)unk(?:nown)?|{REJECTED}|-9{{3,}}(?:[.,][09]*)?|n\.? ?[brst]\.?|not \w+|no sample"
)
# So many different cells settle the decimal mark. Any later one that disagrees is unreadable.
_CELLS_TRIED = 2000


class Numbers(NamedTuple):
    """`values` is NaN wherever there is no amount. The lists hold positions in the field."""

    values: Array
    undetected: list[int]
    unreadable: list[int]
    marked: list[int]  # estimated, or with a footnote
    units: dict[str, list[int]]  # those written in the cells


def read_numbers(field: Field, mark: Mark) -> Numbers:
    values, others = plain_numbers(field.cells, mark)
    numbers = Numbers(values, [], [], [], defaultdict(list))
    for n in np.flatnonzero(values < -998).tolist():
        if _MISSING.fullmatch(field.cells[n]):
            values[n] = np.nan
    positions = defaultdict(list)
    for n in others:
        positions[field.cells[n]].append(n)
    for text, own in positions.items():
        text, _, times = text.partition(TIMES)
        result, factor = parse_result(text, mark), dilution_factor(times, mark) if times else 1.0
        if result and result.qualifier == "below":
            numbers.undetected.extend(own)
        elif is_placeholder(text) or _MISSING.fullmatch(text) or (result and result.qualifier == "rejected"):
            continue
        elif result is None or result.number is None or result.qualifier == "above" or not factor > 0:
            numbers.unreadable.extend(own)
        else:
            values[own if len(own) > 1 else own[0]] = float(result.number.text) * factor
            if result.number.unit:
                numbers.units[result.number.unit].extend(own)
            if result.qualifier or result.number.footnote:
                numbers.marked.extend(own)
    return numbers


def why_unreadable(text: str) -> str:
    if is_uncalculated(text):
        return f"this is {text[1:]}. Open the workbook and save it again."
    if UNKNOWN_FLAG in text:
        flag, remedy = text.rpartition(UNKNOWN_FLAG)[2], option("HEADING", "ignore")
        return f"the qualifier {flag!r} isn't known. If the numbers stand, give {remedy} for its column."
    return f"{text[:40]!r} is not an amount. Give a number, zero or more."


def dilution_factor(text: str, mark: Mark) -> float:
    """Read "100", "100x", "×100" or "1:100"; NaN if it is none of these."""
    result = parse_result(re.sub(r"^(?:1 ?[:/]|[x×])|(?:[xX×]|-?fold)$", "", text).strip(), mark)
    plain = result and not result.qualifier and result.number and not result.number.unit and result.number
    return float(plain.text) if plain else np.nan


def _separated(fields: Iterable[Field]) -> dict[str, tuple[Field, int]]:
    """The first cells that hold a point or a comma, and where each is."""
    found: dict[str, tuple[Field, int]] = {}
    for field in fields:
        cells = ((text, (field, n)) for n, text in enumerate(field.cells) if "." in text or "," in text)
        found |= islice(cells, _CELLS_TRIED // 10)
    return {text.partition(TIMES)[0]: place for text, place in found.items()}


def decimal_mark(
    ions: Sequence[Field], others: Sequence[Field], separator: str | None, largest: float, notes: list[str]
) -> Mark:
    """The mark that the amounts prove, else the other numbers. No amount can be more than `largest`."""
    cells = _separated(ions)
    votes = Counter(mark for text in islice(cells, _CELLS_TRIED) for mark in decimal_marks([text]))
    if len(votes) == 2 and min(votes.values()) * 4 > max(votes.values()):
        raise InputError("some amounts have a decimal point and some a decimal comma. Use one of them.")
    if votes:
        return votes.most_common(1)[0][0]
    proven = decimal_marks(islice(_separated(others), _CELLS_TRIED))
    readings = {
        text: (point.number.text, comma.number.text)
        for text in cells
        if (point := parse_result(text, ".")) and (comma := parse_result(text, ","))
        if point.number and comma.number and float(point.number.text) != float(comma.number.text)
    }
    if len(proven) == 1 or not readings:
        return proven.pop() if len(proven) == 1 else "."
    # What is left is "38.400" or "38,400", with nothing else to go by.
    text, (point_reading, comma_reading) = next(iter(readings.items()))
    ends_in_zero = [
        decimals.endswith("0") for pair in readings.values() for decimals in pair if "." in decimals
    ]
    beside_whole = any(
        cell.isdecimal() and int(cell[:9]) for field in ions for cell in field.cells[:_CELLS_TRIED]
    )
    grouped = all(ends_in_zero) or (any(ends_in_zero) and beside_whole)
    impossible = max(float(reading) for pair in readings.values() for reading in pair) > largest
    if any("," in text for text in readings):
        settled = separator == "," and (grouped or beside_whole) and not impossible
    else:
        settled = impossible or (separator in (",", None) and not grouped)
    field, n = cells[text]
    if not settled:
        raise InputError(
            f"{field.where(n, field.label)}: {text!r} could be {point_reading} or {comma_reading}. Give "
            f"{option('decimal', 'point')} for the first, or {option('decimal', 'comma')} for the second."
        )
    if not impossible and separator:
        notes.append(f"Numbers such as {text} were read as {point_reading}.")
    return "."
