"""Reading a column's cells as numbers in one unit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from brinedb.chemistry.units import AMOUNT, convert
from brinedb.errors import InputError
from brinedb.formats.numbers import Mark, Number, decimal_marks, parse_number
from brinedb.formats.tables.roles import (
    ROLE_UNITS,
    VALUE_UNITS,
    Column,
    Heading,
    is_plausible,
    option,
    possible_units,
    usual_unit,
    with_unit,
)

_SENTINEL = re.compile(r"-99+(?:\.[09]*)?|9999+(?:\.[09]*)?")
_SIGNED = ("enthalpy", "expansivity", "apparent_molar_volume")
_TEMPERATURES = ("freezing_point", "boiling_point", "crystallization_point")
_FOOTNOTE_MARK = re.compile("[a-f]")
_DITTO = ('"', "″", "〃", "''", "”", "ditto")
# Below this, water at 240 °F boils.
_PRESSURISED = 1.5e5  # Pa


def is_sentinel(number: Number, role: str) -> bool:
    """Whether the number stands for a missing value: -999, or 0 or -1 where that is impossible."""
    if _SENTINEL.fullmatch(number.text):
        return role != "enthalpy" and (role in VALUE_UNITS or number.text[0] == "-")
    return role in VALUE_UNITS and role not in (*_SIGNED, *_TEMPERATURES) and float(number.text) in (0, -1)


def read_numbers(columns: Sequence[Column], marks: set[Mark], *, pressurised: bool = True) -> None:
    """Give columns that share a meaning their numbers and one known unit. `marks` are the file's."""
    first = columns[0]
    cells = {cell for column in columns for cell in column.cells}
    heading = _with_unit_of_cells(first, cells)
    mark = _decimal_mark(first, heading, cells, marks)
    other: Mark = "," if mark == "." else "."
    read = {cell: _in_unit(parse_number(cell, mark) or parse_number(cell, other), heading) for cell in cells}
    for column in columns:
        column.numbers = [read[cell] for cell in column.cells]
    numbers = [n for column in columns for n in column.numbers if n and not is_sentinel(n, first.role)]
    unit, remarks = _unit(first, heading, [float(number.text) for number in numbers], pressurised)
    for column in columns:
        column.heading = replace(column.heading, role=heading.role, unit=unit)
        column.remarks += remarks


def _with_unit_of_cells(column: Column, cells: set[str]) -> Heading:
    """The heading, with the unit that its cells carry if it has none, and with its basis settled."""
    heading, role = column.heading, column.role
    if heading.unit is None:
        numbers = (parse_number(cell) or parse_number(cell, ",") for cell in sorted(cells))
        units = [number.unit for number in numbers if number and number.unit]
        fits = [with_unit(role, unit) for unit in units if not _FOOTNOTE_MARK.fullmatch(unit)]
        if fit := next(filter(None, fits), None):
            heading = replace(heading, role=fit[0], unit=fit[1])
    elif not with_unit(role, heading.unit):
        role = "molality" if role == AMOUNT else role
        raise InputError(
            f"{column.label}: {heading.unit!r} is not a unit of {role.replace('_', ' ')} that brinedb knows. "
            f"Give the unit, as in {column.settle(role, usual_unit(role))}"
            + ("" if column.is_constant else f", or leave the column out: {option(column.name, 'ignore')}")
        )
    if heading.role == AMOUNT:
        choices = [("mass_fraction", "%"), ("mole_fraction", "%")]
        if heading.unit != "%":
            choices = [("molality", "mol/kg"), ("molarity", "mol/L"), choices[0], ("mass_fraction", "1")]
            choices.append(("mole_fraction", "1"))
        raise InputError(
            f"{column.label}: the basis of the composition is not stated. Say which: "
            + " or ".join(column.settle(*choice) for choice in choices)
        )
    return heading


def _in_unit(number: Number | None, heading: Heading) -> Number | None:
    """A cell's number in the column's unit, where the cell has a unit of its own."""
    if number is None or number.unit is None:
        return number
    fit = with_unit(heading.role or "", number.unit)
    if _FOOTNOTE_MARK.fullmatch(number.unit) and not (fit and heading.unit):
        return number
    if fit is None or heading.unit is None or fit[0] != heading.role or heading.role == "uncertainty":
        return number if fit == (heading.role, heading.unit) else None
    if fit[1] == heading.unit:
        return number
    spread = number.uncertainty and convert(float(number.uncertainty), fit[1], heading.unit, difference=True)
    return Number(
        f"{convert(float(number.text), fit[1], heading.unit):.12g}", f"{spread:.6g}" if spread else None
    )


def _decimal_mark(column: Column, heading: Heading, cells: set[str], file_marks: set[Mark]) -> Mark:
    """The mark for cells such as "1,036": the column's own, the only possible one, or the file's."""
    if len(own := decimal_marks(cells)) == 1:
        return own.pop()
    readings = {
        cell: (parse_number(cell, "."), parse_number(cell, ","))
        for cell in cells
        if "," in cell or "." in cell
    }
    unclear = {cell: (a, b) for cell, (a, b) in readings.items() if a and b and a.text != b.text}
    if not unclear or ("," not in file_marks and not any("," in cell for cell in unclear)):
        return "."
    candidates: tuple[Mark, Mark] = (".", ",")
    possible = {
        mark
        for side, mark in enumerate(candidates)
        if is_plausible(
            heading.role or "", heading.unit, [float(pair[side].text) for pair in unclear.values()]
        )
    }
    for marks in (possible, file_marks):
        if len(marks) == 1:
            return next(iter(marks))
    cell = min(unclear)
    if (heading.unit is None and heading.holds_values) or not possible or heading.role == "uncertainty":
        return "," if "," in cell else "."  # any unit then follows from the numbers
    raise InputError(
        f"{column.label}: {cell!r} could be {unclear[cell][0].text} or {unclear[cell][1].text}. "
        f"Say which: {option('decimal', 'point')} or {option('decimal', 'comma')}"
    )


def _unit(
    column: Column, heading: Heading, numbers: list[float], pressurised: bool
) -> tuple[str | None, list[str]]:
    role, unit = heading.role or "", heading.unit
    if role not in ROLE_UNITS:
        return unit, []
    if heading.decades:
        base = unit or ROLE_UNITS[role]
        literal, reverse = (f"10^{sign * heading.decades} ({base})" for sign in (-1, 1))
        if is_plausible(role, literal, numbers) or not is_plausible(role, reverse, numbers):
            return literal, []
        return reverse, ["the header's power of ten is possible only as part of the unit"]
    if unit:
        return unit, []
    units = possible_units(role, numbers, pressurised=pressurised)
    if len(units) == 1:
        return units[0], [] if units[0] == "1" or column.given else [
            "no unit is stated, and only this one fits"
        ]
    low, high = min(numbers, default=0), max(numbers, default=0)
    span = f"values {low:g} to {high:g}" if low < high else f"the value {low:g}"
    cause = f"could be {' or '.join(units)}. Say which" if units else "fit no usual unit. Give it, as in"
    choices = " or ".join(column.settle(role, unit) for unit in units or [usual_unit(role)])
    raise InputError(f"{column.label}: {span} {cause}: {choices}")


def fill_down(columns: list[Column]) -> None:
    """Repeat a state that is written once for a group of rows, as papers and merged cells do."""
    rows = list(zip(*(column.cells for column in columns), strict=True))
    gaps = [all(cell in ("", *_DITTO) for cell in row) for row in rows]
    written = [row for row, gap in zip(rows, gaps, strict=True) if not gap]
    repeats = any(row == before for before, row in pairwise(written))
    is_grouped = not gaps[0] and not repeats and 2 * len(written) <= len(rows)
    for column in columns:
        filled = [
            n for n, gap in enumerate(gaps) if n and ((gap and is_grouped) or column.cells[n] in _DITTO)
        ]
        for n in filled:
            column.cells[n] = column.cells[n - 1]
        if filled:
            column.remarks.append(f"{len(filled)} cells repeat the one above")


def highest(column: Column, unit: str) -> float:
    return convert(max((float(n.text) for n in column.numbers if n), default=0.0), column.unit, unit)


def read_all(columns: list[Column], marks: set[Mark]) -> None:
    """Columns with one meaning share a unit: the molalities of a wide table, say, or its densities."""
    pools: dict[object, list[Column]] = defaultdict(list)
    for column in columns:
        if column.role != "system":
            heading = column.heading
            pools[heading.role, heading.unit, heading.decades, column.given, column.is_constant].append(
                column
            )
    pressurised, problems = False, []
    for pool in sorted(pools.values(), key=lambda pool: pool[0].role != "p"):
        first = pool[0]
        is_ocean = first.heading.unit == "dbar" and any(column.role == "salinity" for column in columns)
        if is_ocean and not first.given:
            first.heading = replace(first.heading, unit="dbarg")
            first.remarks.append("above the atmosphere's, as in oceanography")
        try:
            read_numbers(pool, marks, pressurised=pressurised)
        except InputError as error:
            problems.append(str(error))
            pressurised |= first.role == "p"
            continue
        if first.role == "p":
            pressurised |= max(highest(column, "Pa") for column in pool) > _PRESSURISED
    if problems:
        raise InputError("\n".join(dict.fromkeys(problems)))
