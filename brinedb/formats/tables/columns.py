"""Reading a column's cells as numbers in one unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from brinedb.chemistry.units import convert
from brinedb.errors import InputError
from brinedb.formats.numbers import Mark, Number, decimal_marks, parse_number
from brinedb.formats.tables.options import option
from brinedb.formats.tables.plausible import is_plausible, possible_units, usual_unit
from brinedb.formats.tables.roles import ROLE_UNITS, VALUE_UNITS, Heading, with_unit
from brinedb.formats.tables.vocabulary import AMOUNT

_SENTINEL = re.compile(r"-99+(?:\.[09]*)?|9999+(?:\.[09]*)?")
_SIGNED = ("enthalpy", "expansivity", "apparent_molar_volume")
_TEMPERATURES = ("freezing_point", "boiling_point", "crystallization_point")
_FOOTNOTE_MARK = re.compile("[a-f]")


@dataclass(eq=False)
class Column:
    """A column of the file, or a state that a header, a title or an option fixes for every row."""

    label: str  # for messages
    name: str  # by which --column refers to it
    heading: Heading
    cells: list[str]
    given: bool = False  # by an option
    is_constant: bool = False
    numbers: list[Number | None] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def role(self) -> str:
        return self.heading.role or ""

    @property
    def unit(self) -> str:
        return self.heading.unit or "1"

    def settle(self, role: str, unit: str) -> str:
        """The option that gives the column this meaning."""
        if self.is_constant and self.name not in ("headers", "values"):
            return option(role, f"{self.cells[0].split()[0]} {unit}".removesuffix(" 1"))
        return option(self.name, f"{role}:{unit}")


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
