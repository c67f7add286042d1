"""Matching each column of values with the columns that give its state."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.units import AMOUNT
from brinedb.errors import InputError
from brinedb.formats.tables.context import Context
from brinedb.formats.tables.options import Options
from brinedb.formats.tables.roles import Column, Heading, option

_MATCHES = ("exact", "loose", "hint")
_VARIABLES = {"T": "temperature", "p": "pressure", "composition": "composition"}


@dataclass
class Series:
    value: Column
    uncertainty: Column | None
    # By "T", "p", "composition" and "system". Only a composition has several.
    state: dict[str, list[Column]]

    def one(self, variable: str) -> Column | None:
        return next(iter(self.state.get(variable, [])), None)


def find_series(columns: list[Column], context: Context, options: Options) -> Iterator[Series]:
    shared: dict[str, list[Column]] = {}
    constants: dict[str, list[Column]] = defaultdict(list)
    for heading, number in options.constants:
        cells = [number] * len(context.lines)
        constants[heading.variable or ""].append(Column("--column", "", heading, cells, True, True))
    titled: dict[str, Column | None] = {}
    for panel in _panels(columns):
        own = {variable: _choose(panel, variable) for variable in (*_VARIABLES, "system")}
        shared = shared | {variable: found for variable, found in own.items() if found}
        for value in (column for column in panel if column.heading.holds_values):
            entry = PROPERTIES[value.role]
            needed = [v for v in _VARIABLES if v != entry.determines and (v != "p" or entry.takes_pressure)]
            state = {v: shared[v] for v in (*needed, "system") if v in shared}
            _add_header_state(value, state, needed, constants, options)
            for variable in (*needed, "system"):
                if constants[variable] and variable in state and not constants[variable][0].heading.salts:
                    raise InputError(
                        f"{state[variable][0].label} already gives the {_VARIABLES[variable]}. "
                        f"Drop the constant, or add {option(state[variable][0].name, 'ignore')}"
                    )
                state[variable] = state.get(variable, []) + constants[variable]
                if not state[variable]:
                    if variable not in titled:
                        titled[variable] = _from_titles(variable, state, context, options)
                    state[variable] = [column for column in [titled[variable]] if column]
            _refuse_doubts(panel, state)
            if "T" in needed and not state["T"]:
                raise InputError(
                    f"no temperature is given for {value.label}. Name its column, as in "
                    f"{option(_spare(columns), 'T:degC')}, or give one for all rows: {option('T', '25degC')}"
                )
            yield Series(value, _uncertainty(value, panel), state)


def _from_titles(
    variable: str, state: dict[str, list[Column]], context: Context, options: Options
) -> Column | None:
    amounts = state.get("composition")
    if variable == "system" and (options.system_everywhere or (amounts and amounts[0].heading.salts)):
        return None
    return context.column(variable)


def _spare(columns: list[Column]) -> str:
    return next((column.name for column in columns if not column.heading.role), "NAME")


def _panels(columns: list[Column]) -> list[list[Column]]:
    """Tables printed side by side, such as m, ρ, m, ρ."""
    panels: list[list[Column]] = [[]]
    for n, column in enumerate(columns):
        earlier = {other.role for other in panels[-1] if other.heading.holds_values}
        is_state = column.heading.variable and column.heading.match == "exact"
        repeats_state = earlier and any(other.heading == column.heading for other in panels[-1])
        if is_state and (repeats_state or any(other.role in earlier for other in columns[n:])):
            panels.append([])
        panels[-1].append(column)
    return panels


def _choose(panel: list[Column], variable: str) -> list[Column]:
    """The columns that give a variable, of those that could."""
    found = [c for c in panel if variable in (c.heading.variable, c.role) and c.heading.match != "hint"]
    found.sort(key=lambda column: (not column.given, _MATCHES.index(column.heading.match)))
    if variable != "composition":
        return _first(found)
    found = [column for column in found if column.heading.match == "exact"] or found
    bases = [*BASIS_UNITS, AMOUNT]
    by_salt = defaultdict(list)
    for column in sorted(found, key=lambda column: (not column.given, bases.index(column.role))):
        by_salt[column.heading.salts].append(column)
    if len(by_salt) > 1 and () in by_salt:
        total = by_salt.pop(())[0]
        if len(by_salt) == 1 and not any(c.role == total.role for group in by_salt.values() for c in group):
            raise InputError(
                f"{total.label} names no salt, beside columns that do. Name it, as in "
                f"{option(total.name, 'molality(KCl)')}, or leave it out: {option(total.name, 'ignore')}"
            )
    return [column for group in by_salt.values() for column in _first(group)]


def _first(columns: list[Column]) -> list[Column]:
    """The first of several columns for one thing, unless another differs from it in nothing but numbers."""
    for other in columns[1:]:
        first = columns[0]
        is_twin = other.heading == first.heading and other.given == first.given and other.cells != first.cells
        if is_twin and first.role != "system":
            salts = f", or name each one's salt, as in {option(first.name, f'{first.role}(NaCl)')}"
            raise InputError(
                f"{first.label} and {other.label} both look like {first.role}. Leave one out, as in "
                f"{option(other.name, 'ignore')}{salts if first.heading.variable == 'composition' else ''}"
            )
    return columns[:1]


def _add_header_state(
    value: Column,
    state: dict[str, list[Column]],
    needed: list[str],
    constants: dict[str, list[Column]],
    options: Options,
) -> None:
    """Add what the value's own header fixes: a molality, a temperature, a salt."""
    size = len(value.cells)
    for heading, number in value.heading.fixed:
        is_open = heading.role in (None, AMOUNT) or heading.unit is None
        if options.headers and is_open and heading.variable in (None, options.headers.variable):
            heading = options.headers
        elif heading.role is None:
            missing = [v for v in needed if v not in state and not constants[v]]
            if (missing[:1] == ["T"] and "composition" not in missing) or missing == ["p"]:
                heading = Heading(missing[0])
            elif "T" not in missing and "composition" in missing:
                heading = Heading(AMOUNT)
            else:
                raise InputError(
                    f"{value.label}: the number in the header could be T, p or a composition. Say which, "
                    f"as in {option('headers', 'T:degC')} or {option('headers', 'molality:mol/kg')}"
                )
        column = Column(
            "the numbers in the headers",
            "headers",
            heading,
            [number] * size,
            heading is options.headers,
            True,
        )
        state[heading.variable or ""] = [column]
    if value.heading.salts:
        cells = ["+".join(value.heading.salts)] * size
        state["system"] = [Column(value.label, "", Heading("system"), cells, is_constant=True)]
    for amount in state.get("composition", []):
        for heading, number in amount.heading.fixed:
            if (
                heading.variable == "T"
                and "T" not in state
                and amount.role not in ("molarity", "mass_concentration")
            ):
                state["T"] = [
                    replace(amount, name="headers", heading=heading, cells=[number] * size, is_constant=True)
                ]


def _refuse_doubts(panel: list[Column], state: dict[str, list[Column]]) -> None:
    """A column that may be a pressure or another solute can't just be left out."""
    for column in panel:
        variable = column.heading.variable
        if variable not in state or column.heading.match == "exact" or column in state[variable]:
            continue
        if not state[variable] or (
            variable == "composition" and any(cell.strip("0.,") for cell in column.cells)
        ):
            if re.match(r"(?i)I\b|I_[mc]\b|ionic", column.name) and not state[variable]:
                raise InputError(
                    f"{column.label} is an ionic strength, which is not the molality of every salt. "
                    f"Add a column of molalities or, for a 1:1 salt, use {option(column.name, 'molality')}"
                )
            meaning = column.role.replace(AMOUNT, "molality") + ("(KCl)" if state[variable] else "")
            what = "another solute" if state[variable] else f"the {_VARIABLES[variable]}"
            raise InputError(
                f"{column.label} may give {what}. Say whether it does: "
                f"{option(column.name, meaning)} or {option(column.name, 'ignore')}"
            )


def _uncertainty(value: Column, panel: list[Column]) -> Column | None:
    """The column that names the value's property, or else the one right after it."""
    at = panel.index(value)
    for column in panel[at + 1 :]:
        if column.role == value.role:
            break
        is_next = column is panel[at + 1] and column.heading.of is None
        if column.role == "uncertainty" and (is_next or column.heading.of == value.role):
            return column
    # Elsewhere it counts if it can be no other's: it names the one such column, or follows no state.
    values = [column.role for column in panel if column.heading.holds_values]
    for before, column in zip([value, *panel], panel, strict=False):
        is_named = column.heading.of == value.role and values.count(value.role) == 1
        is_free = column.heading.of is None and len(values) == 1 and not before.heading.variable
        if column.role == "uncertainty" and (is_named or is_free):
            return column
    return None
