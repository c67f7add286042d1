"""What every layout gives: the samples of a file, and its labelled fields."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brinedb.chemistry.brine import Bookkeeping
from brinedb.chemistry.remarks import Positions
from brinedb.formats.grids import Row
from brinedb.formats.numbers import Mark, is_placeholder, parse_result

# What a cell becomes when the laboratory rejects its result.
REJECTED = "rejected"
# Joins a cell to the dilution factor that is to multiply it.
TIMES = ", diluted by "
# Joins a cell to a qualifier that isn't known, so that it is no number.
UNKNOWN_FLAG = "; qualifier "

_BELOW_FLAG = re.compile(
    r"[<≤]=? ?[A-Za-z]*|(?:[JBD*]+[ ,;]*)?U(?:[ ,;]*[JBDH*]+[+-]?)?"
    r"|(?i:n\.?d\.?|b[dqr]l|lt|(?:not?n?|un)[ -]?detect\w*.*|(?:present )?(?:below|less than)\D*"
    r"|detected,? not quant\w+|unter \D*)"
)
_ABOVE_FLAG = re.compile(r"[>≥]=?|(?i:gt|(?:present )?(?:above|greater than)\D*)")
_REJECTED_FLAG = re.compile(r"U?R|(?i:rejected|invalid|systematic contamination)")
# Estimated, found in a blank, diluted, past its holding time and the like: the number stands.
_HARMLESS_FLAG = re.compile(
    r"(?:[ABDEFHJMQSTV*+^=-]\d?[ ,;]*){1,4}|(?i:y|yes|ok|detect(?:ed)?|estimated?|accepted|valid\w*|final)"
)
_UNDETECTED_HEADING = re.compile(
    r"(?i:(?:no[nt]|below|under|un).*detect|censor|^(?:is.?)?(?:b[dqr]l|(?:<|below) ?\w{2,3})\??$)|^ND\??$"
)
YES_OR_NO = frozenset({"n", "no", "false", "0", "y", "yes", "true", "1"})
_MAX_FLAG_LENGTH = 80


class Field(NamedTuple):
    """One label's cells: a column of a table of samples, or a row of a report."""

    label: str
    cells: Sequence[str]
    samples: Positions
    lines: Sequence[int] = ()  # of each cell
    position: int = 0  # among the fields, in the file's order
    unit: str = ""  # written for this label
    shared_unit: str = ""  # written for a whole row, column or section
    column: int | None = None  # in a table of samples, from 0

    def where(self, cell: int, name: str) -> str:
        return f"line {self.lines[cell]}, {name}" if self.lines else name


@dataclass
class Sheet:
    bookkeeping: Bookkeeping
    fields: list[Field]
    # Titles and footnotes, which may state a unit or a dilution.
    statements: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: dict[int, str] = field(default_factory=dict)
    separator: str | None = None
    mark: Mark | None = None
    # Each sample's line, where samples are rows.
    lines: Sequence[int] = ()
    # What a file made for a program settles itself, by sample: the ion to balance on, and the density.
    balance: dict[int, str] = field(default_factory=dict)
    density: dict[int, float] = field(default_factory=dict)
    # Whether an ion that a sample doesn't list is absent, rather than not measured.
    complete: bool = False


def cell(row: Row | None, column: int) -> str:
    return row.cells[column] if row and column < len(row.cells) else ""


@lru_cache(maxsize=4096)
def is_result(text: str) -> bool:
    """Whether the cell is a number or a limit, such as "<0.5" or "ND"."""
    return bool(parse_result(text, ".") or parse_result(text, ","))


def is_amount(text: str) -> bool:
    return any(map(str.isdigit, text)) and is_result(text)


def is_flag(text: str) -> bool:
    """Whether the cell says that the number beside it isn't the amount."""
    patterns = (_BELOW_FLAG, _ABOVE_FLAG, _REJECTED_FLAG)
    return len(text) < _MAX_FLAG_LENGTH and any(pattern.fullmatch(text) for pattern in patterns)


def asks_if_detected(heading: str) -> bool:
    """Whether a yes or a no under this heading tells a result from a limit."""
    return "detect" in heading.lower() or _UNDETECTED_HEADING.search(heading) is not None


def flagged(text: str, flag: str, heading: str = "") -> str:
    """The cell with its qualifier in it. One that isn't known leaves the cell unreadable."""
    flag = flag[:_MAX_FLAG_LENGTH]
    if flag.lower() in YES_OR_NO and asks_if_detected(heading):
        negated = _UNDETECTED_HEADING.search(heading) is not None
        flag = "<" if (flag.lower()[0] in "nf0") != negated else ""
    if _BELOW_FLAG.fullmatch(flag):
        return f"<{text.lstrip('<≤ ')}" if is_amount(text) else "ND"
    if is_placeholder(flag) or is_placeholder(text) or _HARMLESS_FLAG.fullmatch(flag):
        return text
    if _REJECTED_FLAG.fullmatch(flag):
        return REJECTED
    return f">{text}" if _ABOVE_FLAG.fullmatch(flag) else f"{text}{UNKNOWN_FLAG}{flag}"


def by_unit(whole: Field, units: Sequence[str], *, shared: bool) -> Iterator[Field]:
    """A field for each of the units that stand beside its cells."""
    groups: dict[str, list[int]] = defaultdict(list)
    if len(set(units)) == 1:
        groups[units[0]] = []
    else:
        for number, unit in enumerate(units):
            groups[unit].append(number)
    for unit, numbers in groups.items():
        part = whole
        if numbers:
            cells, lines = [whole.cells[n] for n in numbers], [whole.lines[n] for n in numbers]
            part = whole._replace(cells=cells, lines=lines, samples=whole.samples[np.array(numbers)])
        if is_placeholder(unit):
            yield part
        else:
            yield part._replace(shared_unit=unit) if shared else part._replace(unit=unit)
