"""Giving each column of a block its role, from its header, its cells, the titles and the options."""

import re
from collections import Counter
from dataclasses import replace

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.gases import GASES
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.solutes import Solutes
from brinedb.chemistry.units import AMOUNT
from brinedb.chemistry.validation import SOLUBILITIES
from brinedb.errors import InputError
from brinedb.formats.grids.grid import MAX_CELLS, is_uncalculated
from brinedb.formats.numbers import either_number, is_placeholder
from brinedb.formats.tables.context import Context
from brinedb.formats.tables.headers import as_uncertainty, parse_header, tidy
from brinedb.formats.tables.layout import Block, fitted_header
from brinedb.formats.tables.options import Options, as_given
from brinedb.formats.tables.roles import Column, Heading, is_plausible, option, properties_of_unit, with_unit
from brinedb.formats.tables.vocabulary import read_system, words_of


class NoValues(InputError):
    """A table holds none of brinedb's properties, as far as can be told."""


def make_columns(block: Block, separator: str | None, options: Options, solutes: Solutes) -> list[Column]:
    """The block's columns that hold anything."""
    header = fitted_header(block, separator)
    if len(header) * len(block.rows) > MAX_CELLS:
        raise InputError(f"more than the limit of {MAX_CELLS:,} cells, empty ones included. Split the table.")
    named, counts = options.positions(header), Counter(header)
    columns: list[Column] = []
    for n, text in enumerate(header):
        cells = [row.cells[n] if n < len(row.cells) else "" for row in block.rows]
        if all(map(is_placeholder, cells)):
            continue
        heading = parse_header(text, solutes) if text else Heading()
        is_unique = text and counts[text] == 1 and text not in ("headers", "values", "decimal")
        label = f'column "{text[:80]}"' if is_unique else f'column {n + 1} "{text[:80]}"'.removesuffix(' ""')
        column = Column(label, text if is_unique else f"#{n + 1}", heading, cells, n in named, header=text)
        if n in named:
            column.heading = as_given(named[n], heading)
        elif columns and heading.holds_values and columns[-1].role == heading.role and is_unique:
            column.heading = as_uncertainty(tidy(text)) or heading  # "c (m/s)", then "u (m/s)"
        columns.append(column if column.given else _by_cells(column, solutes))
    return columns


def _by_cells(column: Column, solutes: Solutes) -> Column:
    """Correct the header's meaning by what the cells hold."""
    counts = Counter(cell for cell in column.cells[:2000] if not is_placeholder(cell))
    numbers = [number for cell in counts if (number := either_number(cell))]
    heading = column.heading
    if not numbers and any(map(is_uncalculated, counts)):
        return column  # which is refused if it is needed
    if heading.role is None and heading.match == "hint" and heading.unit and numbers:
        return _by_unit(column, [float(number.text) for number in numbers])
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
    elif not numbers and heading.role not in ("property", "unit", "p", "solvent"):
        is_unreadable = heading.match == "exact" and any(c.isdigit() for cell in counts for c in cell)
        heading = heading if is_unreadable else Heading()
    column.heading = heading
    return column


def _by_unit(column: Column, numbers: list[float]) -> Column:
    """A header that is a unit alone, or has lost its symbol, heads the one property that fits."""
    unit = column.heading.unit
    names = properties_of_unit(unit or "")
    if len(names) == 1 and (fit := with_unit(names[0], unit or "")) and is_plausible(*fit, numbers):
        column.heading = replace(column.heading, role=fit[0], unit=fit[1], match="loose")
        column.remark("the header names no quantity, and only this one fits its unit and numbers")
    return column


def _is_system(cell: str, solutes: Solutes) -> bool:
    try:
        read_system(cell, solutes, suggest=False)
    except InputError:
        return False
    return True


def name_values(columns: list[Column], context: Context, options: Options, wanted: str | None) -> None:
    """Settle the property of each column of values. `wanted` is what --property says they are."""
    named, unit, place = context.property() or (None, None, "")
    if wanted and wanted != named:
        named, unit, place = wanted, None, "the options"
    _prefer_exact(columns)
    gas = context.gas() or next((name for name in options.system or () if name in GASES), None)
    if not any(column.heading.holds_values for column in columns):
        if named in (None, *SOLUBILITIES):
            _find_dissolved_gas(columns)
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
        title_unit = unit if named == column.role else None
        if column.role in SOLUBILITIES:
            _name_gas(column, columns, gas, context)
        stated = options.values.get(column.role) if not column.given else None
        own = column.heading.unit
        fit = with_unit(column.role, own) if own and not column.heading.basis else None
        if stated:
            column.heading, column.given = (
                replace(column.heading, unit=stated, decades=0, doubt=None, basis=None),
                True,
            )
        else:
            column.heading = replace(column.heading, unit=fit[1] if fit else own or title_unit)
    if not any(column.heading.holds_values for column in columns):
        raise NoValues(_advice(columns))


def _prefer_exact(columns: list[Column]) -> None:
    """Beside "density", a "density of Smith" is something else."""
    exact = {column.role for column in columns if column.heading.match == "exact"}
    for column in columns:
        if column.role in PROPERTIES and column.heading.match != "exact" and column.role in exact:
            column.heading = Heading()


def _as_solubility(column: Column, role: str) -> None:
    basis = column.role if column.heading.variable == "composition" else None
    column.heading = replace(column.heading, role=role, basis=basis)


def _find_dissolved_gas(columns: list[Column]) -> None:
    """In a table of no other property, the amount of one gas is its solubility."""
    found = [c for c in columns if c.heading.variable == "composition" and c.heading.match != "derived"]
    found = [c for c in found if len(c.heading.salts) == 1 and c.heading.salts[0] in GASES]
    if len({column.heading.salts for column in found}) == 1:
        bases = [*BASIS_UNITS, AMOUNT]
        best = min(found, key=lambda column: (column.heading.match != "exact", bases.index(column.role)))
        _as_solubility(best, "gas_solubility")


def _name_gas(column: Column, columns: list[Column], gas: str | None, context: Context) -> None:
    """Tell a gas's solubility from a salt's, and put the gas among its heading's solutes."""
    salts = column.heading.salts
    if not any(name in GASES for name in salts):
        has_amount = bool(column.heading.fixed) or any(c.heading.variable == "composition" for c in columns)
        in_title = re.compile(rf"(?i)solubilit\w+ of (?:{gas}|carbon diox|methane)|{gas}\W+solubilit")
        is_of_gas = any(in_title.search(clue.said.replace("_", " ")) for clue in context.clues())
        if gas and (column.role == "gas_solubility" or is_of_gas or (has_amount and not salts)):
            salts = (*salts, gas)
        elif column.role == "gas_solubility":
            raise InputError(f"nothing says which gas {column.label} is of. Name it, as in --system CO2+NaCl")
        else:
            return
    column.heading = replace(column.heading, role="gas_solubility", salts=salts)


def _find_values(columns: list[Column], name: str) -> None:
    """Find the values of a table that names its property elsewhere."""
    determined = [c for c in columns if c.heading.variable == (PROPERTIES[name].determines or "none")]
    salts = [c for c in columns if c.heading.salts and c.heading.variable == "composition" and not c.given]
    salts = [c for c in salts if c.heading.salts[0] not in GASES]
    unknown = [c for c in columns if c.heading.role is None and either_number(c.cells[0])]
    fitting = [c for c in unknown if c.heading.unit and with_unit(name, c.heading.unit)]
    has_amount = any(c.heading.variable == "composition" and c not in salts for c in columns)
    if salts and name != "gas_solubility" and (has_amount or name == "solubility"):
        found = salts
    else:
        found = next((group for group in (determined, fitting, unknown) if len(group) == 1), [])
    for column in found:
        if name in SOLUBILITIES:
            _as_solubility(column, "value")
        column.heading = replace(column.heading, role="value")
        if column in unknown and re.fullmatch(r"[^\W\d_]+", column.heading.doubt or ""):
            column.heading = replace(column.heading, doubt=None)  # the title says what the name means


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
