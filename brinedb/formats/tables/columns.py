"""Giving each column of a block its role, from its header, its cells, the titles and the options."""

from collections import Counter
from dataclasses import replace

from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.solutes import Solutes
from brinedb.chemistry.units import AMOUNT
from brinedb.errors import InputError
from brinedb.formats.numbers import either_number, is_placeholder
from brinedb.formats.tables.context import Context
from brinedb.formats.tables.headers import parse_header
from brinedb.formats.tables.layout import Block, fitted_header
from brinedb.formats.tables.options import Options
from brinedb.formats.tables.roles import Column, Heading, option, with_unit
from brinedb.formats.tables.vocabulary import read_system, words_of


class NoValues(InputError):
    """A table holds none of brinedb's properties, as far as can be told."""


def make_columns(block: Block, separator: str | None, options: Options, solutes: Solutes) -> list[Column]:
    header = fitted_header(block, separator)
    columns = []
    for n, text in enumerate(header):
        cells = [row.cells[n] if n < len(row.cells) else "" for row in block.rows]
        heading = parse_header(text, solutes) if text else Heading()
        given = options.apply(header, n, heading)
        is_unique = text and header.count(text) == 1 and text not in ("headers", "values", "decimal")
        label = f'column "{text[:80]}"' if is_unique else f'column {n + 1} "{text[:80]}"'.removesuffix(' ""')
        column = Column(label, text if is_unique else f"#{n + 1}", given or heading, cells, given is not None)
        if not all(map(is_placeholder, cells)):
            columns.append(column if given else _by_cells(column, solutes))
    return columns


def _by_cells(column: Column, solutes: Solutes) -> Column:
    """Correct the header's meaning by what the cells hold."""
    counts = Counter(cell for cell in column.cells[:2000] if not is_placeholder(cell))
    numbers = [number for cell in counts if (number := either_number(cell))]
    heading = column.heading
    if heading.role in ("system", "sample") or (heading.role == AMOUNT and not numbers):
        if heading.role == "system" and len(numbers) == len(counts):
            heading = Heading(AMOUNT) if words_of(column.name) == ["salt"] else Heading("sample")
        elif heading.role != "system":
            names_salts = not numbers and all(_is_system(cell, solutes) for cell in counts)
            heading = Heading("system" if names_salts else "sample", match="loose")
    elif heading.role == "uncertainty" and any(
        number.text[0] == "-" and number.text[:3] not in ("-1", "-99") for number in numbers
    ):
        heading = Heading("ignore")  # a signed "error" is a deviation
    elif not numbers and heading.role not in ("property", "unit", "p"):
        is_unreadable = heading.match == "exact" and any(c.isdigit() for cell in counts for c in cell)
        heading = heading if is_unreadable else Heading()
    column.heading = heading
    return column


def _is_system(cell: str, solutes: Solutes) -> bool:
    try:
        read_system(cell, solutes)
    except InputError:
        return False
    return True


def name_values(columns: list[Column], context: Context, options: Options, wanted: str | None) -> None:
    """Settle the property of each column of values. `wanted` is what --property says they are."""
    named, unit, place = context.property() or (None, None, "")
    if wanted and wanted != named:
        named, unit, place = wanted, None, "the options"
    _prefer_exact(columns)
    if named in PROPERTIES and not any(column.heading.holds_values for column in columns):
        _find_values(columns, named)
    for column in (column for column in columns if column.role == "value"):
        if named not in PROPERTIES:
            if any(other.role in PROPERTIES for other in columns) and not column.heading.fixed:
                column.heading = Heading()
                continue
            raise NoValues(
                "nothing says which property the values are. Name it, as in --property density, "
                f"or with its unit, as in {option('values', 'density:g/cm3')}"
            )
        column.heading = replace(column.heading, role=named)
        column.remarks.append(f"the property is named by {place}")
        column.label, column.name = (
            ("the values", "values") if column.heading.fixed else (column.label, column.name)
        )
    for column in (column for column in columns if column.role in PROPERTIES):
        stated = options.values.get(column.role) if not column.given else None
        own = column.heading.unit
        fit = with_unit(column.role, own) if own else None
        if stated:
            column.heading, column.given = replace(column.heading, unit=stated, decades=0), True
        else:
            column.heading = replace(
                column.heading, unit=fit[1] if fit else own or (unit if named == column.role else None)
            )
    if not any(column.heading.holds_values for column in columns):
        raise NoValues(_advice(columns))


def _prefer_exact(columns: list[Column]) -> None:
    """Beside "density", a "density of Smith" is something else."""
    exact = {column.role for column in columns if column.heading.match == "exact"}
    for column in columns:
        if column.role in PROPERTIES and column.heading.match != "exact" and column.role in exact:
            column.heading = Heading()


def _find_values(columns: list[Column], name: str) -> None:
    """Find the values of a table that names its property elsewhere."""
    determined = [c for c in columns if c.heading.variable == (PROPERTIES[name].determines or "none")]
    salts = [c for c in columns if c.heading.salts and c.heading.variable and not c.given]
    unknown = [c for c in columns if c.heading.role is None and either_number(c.cells[0])]
    fitting = [c for c in unknown if c.heading.unit and with_unit(name, c.heading.unit)]
    has_amount = any(c.heading.variable == "composition" and c not in salts for c in columns)
    if salts and (has_amount or name == "solubility"):
        found = salts
    else:
        found = next((group for group in (determined, fitting, unknown) if len(group) == 1), [])
    for column in found:
        unit = column.heading.unit
        if name == "solubility" and column.role == "mass_fraction":
            unit = "wt%" if unit == "%" else unit
        elif name == "solubility" and column.role == "mass_ratio" and unit:
            unit += " water"
        column.heading = replace(column.heading, role="value", unit=unit)


def _advice(columns: list[Column]) -> str:
    spare = [column for column in columns if column.role in ("", "ignore") and either_number(column.cells[0])]
    if all(column.name.startswith("#") for column in columns):
        examples = " ".join(option(f"#{n}", role) for n, role in enumerate(("T:K", "molality", "density"), 1))
        return (
            f"the table has no header. Say what each column is, as in {examples}. "
            "If each quantity has a row instead, transpose the table"
        )
    pressure = next((column for column in columns if column.role == "p"), None)
    if pressure and not spare:
        return f"no property is found. If {pressure.label} is one, add --property vapor_pressure"
    names = ", ".join(f'"{column.name[:40]}"' for column in columns[:20])
    example = option(spare[-1].name if spare else "NAME", "density:g/cm3")
    return f"no column is recognised as a property, among {names}. Name it, as in {example}"
