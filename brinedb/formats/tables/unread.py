"""The columns that are not read: each is harmless, counted as skipped, or a reason to stop."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.solutes import listed_solute
from brinedb.chemistry.units import convert, fitting_unit
from brinedb.errors import InputError
from brinedb.formats.grids import is_uncalculated
from brinedb.formats.numbers import either_number, is_placeholder, is_plain
from brinedb.formats.tables.options import Options
from brinedb.formats.tables.roles import NEAR_AMBIENT, Column, option
from brinedb.formats.tables.series import Series
from brinedb.formats.tables.vocabulary import (
    BOOKKEEPING,
    LIQUID,
    OTHER_SOLVENT,
    ROLES_OF,
    is_plain_water,
    words_of,
)

_SAMPLE_ROWS = 2000
_SAMPLE_SERIES = 5
# Values at one state that differ by this many times a property's routine difference are no replicates.
_BEYOND_SCATTER = 10
_FACTOR = re.compile(r"(?:scal\w+ |dilution )?fa[ck]tor|multiplier|dilution")
_MEDIUM = re.compile(r"(?i)medium|matrix|diluent|liquid")
_LIQUID = re.compile(LIQUID)


def count_numbers(cells: Iterable[str]) -> int:
    return sum(1 for cell in cells if is_plain(cell) or either_number(cell) or is_uncalculated(cell))


def _keeps_books(column: Column) -> bool:
    words = [word for word in words_of(column.header) if not word.isdigit()]
    if not column.header:
        return all(cell.isdigit() for cell in column.cells[:_SAMPLE_ROWS])
    return not words or bool(BOOKKEEPING & {words[0], words[-1]})


def is_missed(column: Column) -> bool:
    """Whether the numbers of an unread column may be measurements, and so count as skipped."""
    if column.heading.holds_values:
        return True
    return column.role in ("", "ignore") and not column.given and not _keeps_books(column)


def check_unread(unread: list[Column], series: list[Series], components: set[str], options: Options) -> None:
    """Refuse a column that shows the solutions to be other than the columns that were read say."""
    for column in unread:
        leave_out = option(column.name, "ignore")
        if not options.in_water and (other := _other_solvent(column)):
            raise InputError(
                f'{column.label} has "{other[:40]}", but brinedb holds solutions in ordinary water. '
                f"Keep the rows in water alone or, if all are, add {leave_out}"
            )
        if column.role in ("", "ignore") and _may_be_pressure(column, series):
            raise InputError(
                f"{column.label} may give the pressure. Say whether it does: "
                f"{option(column.name, 'p')} or {leave_out}"
            )
        if column.role or not any(either_number(c) and c.strip("0.,") for c in column.cells[:_SAMPLE_ROWS]):
            continue
        if _FACTOR.fullmatch(" ".join(words_of(column.header))) and set(column.cells) - {"1", "1.0", ""}:
            raise InputError(
                f"{column.label} may scale the other columns. Apply it to them or, if that is done, "
                f"add {leave_out}"
            )
        named = [solute.key for word in words_of(column.header) if (solute := listed_solute(word))]
        if salt := next((salt for salt in (*column.heading.salts, *named) if salt not in components), None):
            raise InputError(
                f"{column.label} may give an amount of {salt}. Say whether it does: "
                f"{option(column.name, f'molality({salt})')} or {leave_out}"
            )
        for one in series[:_SAMPLE_SERIES] if not _keeps_books(column) else []:
            if rows := _told_apart(column, one):
                first, second = (one.value.cells[n] for n in rows)
                raise InputError(
                    f"{one.value.label} has {first} and {second} at one state, in rows that {column.label} "
                    f"tells apart. Say what that is, as in {option(column.name, 'p:MPa')} or "
                    f"{option(column.name, 'molality(KCl)')}, or leave it out: {leave_out}"
                )


def _may_be_pressure(column: Column, series: list[Series]) -> bool:
    """Whether a column such as "Δp" is well above ambient, in a table that gives no pressure."""
    units = [column.heading.unit or "", *re.findall(r"[^\W\d_]{3,}", column.header)]
    unit = next(filter(None, (fitting_unit(text, "Pa") for text in units)), None)
    words = [word.removeprefix("δ") for word in words_of(column.header)]
    if not unit or not any("p" in ROLES_OF.get(word, []) for word in words):
        return False
    numbers = filter(None, map(either_number, column.cells[:_SAMPLE_ROWS]))
    is_high = any(convert(float(number.text), unit, "Pa") > NEAR_AMBIENT for number in numbers)
    return is_high and any(one.state.get("p") == [] for one in series)


def _other_solvent(column: Column) -> str | None:
    if column.role == "solvent":
        cells = (cell for cell in column.cells if not is_placeholder(cell) and cell.strip("0.,"))
        return next((cell for cell in cells if not is_plain_water(cell)), None)
    if column.role:
        return None
    for cell in dict.fromkeys(column.cells):
        name = re.sub(r"^(?:measured |dissolved )?in ", "", cell)
        if (name != cell or not _keeps_books(column)) and OTHER_SOLVENT.fullmatch(name):
            return cell
        if (name != cell or _MEDIUM.search(column.header)) and _LIQUID.fullmatch(name[:60]):
            return cell
    return None


def _told_apart(column: Column, series: Series) -> tuple[int, int] | None:
    """Two rows of one state and far different values, if that is usual where this column differs."""
    entry, values = PROPERTIES[series.value.role], series.value.values[:_SAMPLE_ROWS].tolist()
    if entry.bounds[0] < 0 or entry.determines == "T":  # a ratio of these values means nothing
        return None
    state = list(chain(*series.state.values()))
    groups = defaultdict(list)
    for n, value in enumerate(values):
        if value > 0:
            groups[tuple(other.cells[n] for other in state)].append(n)
    ends = [(min(g, key=values.__getitem__), max(g, key=values.__getitem__)) for g in groups.values()]
    pairs = [(low, high) for low, high in ends if column.cells[low] != column.cells[high]]
    limit = 1 + _BEYOND_SCATTER * entry.routine / 100
    apart = [(low, high) for low, high in pairs if values[high] > limit * values[low]]
    return apart[0] if 2 * len(apart) > len(pairs) else None
