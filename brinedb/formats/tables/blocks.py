"""Reading one block, and saying how each of its columns was read."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from brinedb.errors import InputError
from brinedb.formats.grids import Row
from brinedb.formats.numbers import Mark
from brinedb.formats.tables.columns import Column, read_numbers
from brinedb.formats.tables.context import Context
from brinedb.formats.tables.headers import parse_header
from brinedb.formats.tables.layout import Block
from brinedb.formats.tables.options import Options, option
from brinedb.formats.tables.points import Harvest, SeriesReader, fill_down, highest
from brinedb.formats.tables.scale import find_scale
from brinedb.formats.tables.series import Series, find_series

_NAMES = {"T": "temperature", "p": "pressure", "system": "the salt", "sample": "the sample's name"}
# Below this, water at 240 °F boils.
_PRESSURISED = 1.5e5  # Pa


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


def read_block(
    columns: list[Column], context: Context, options: Options, marks: set[Mark], harvest: Harvest, place: str
) -> list[str]:
    """Add the block's points to the harvest, and explain the reading."""
    series = list(find_series(columns, context, options))
    for group in dict.fromkeys(tuple(group) for one in series for group in one.state.values() if group):
        if not any(column.is_constant for column in group):
            fill_down(list(group))
    used = list(dict.fromkeys(column for one in series for column in _columns_of(one)))
    _read_all(used, marks)
    sample = next((column for column in columns if column.role == "sample"), None)
    notes = [clue.text for clue in (*context.titles, *context.subtitles, *context.footnotes)]
    for one in series:
        T = one.one("T")
        scale = (options.scale or find_scale(T.name, notes)) if T else None
        if T and scale == "IPTS-68":
            T.remarks.append("on IPTS-68, so converted to ITS-90")
        SeriesReader(one, harvest, sample, scale).read(context.lines, place)
    used += [sample] if sample else []
    lines = list(_explain([*columns, *(column for column in used if column not in columns)], used))
    if any(one.state.get("p") == [] for one in series):
        lines.append(f"no pressure is given, so it is taken as ambient. To give one: {option('p', '10MPa')}")
    return lines


def _columns_of(series: Series) -> list[Column]:
    state = [column for group in series.state.values() for column in group]
    return [*state, series.value, *([series.uncertainty] if series.uncertainty else [])]


def _read_all(columns: list[Column], marks: set[Mark]) -> None:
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


def _explain(columns: list[Column], used: list[Column]) -> Iterator[str]:
    alike: dict[tuple[str, str], list[Column]] = defaultdict(list)
    for column in columns:
        alike[column.label, _meaning(column, column in used)].append(column)
    for (label, meaning), group in alike.items():
        if group[0].is_constant:
            cells = list(dict.fromkeys(cell for column in group for cell in column.cells if cell))
            meaning += f" ({', '.join(cells[:12])}{', …' * (len(cells) > 12)})"
        remarks = dict.fromkeys(remark for column in group for remark in column.remarks)
        yield "; ".join([f"{label}: {meaning}", *remarks])


def _meaning(column: Column, is_used: bool) -> str:
    heading = column.heading
    if column.role in ("property", "unit"):
        return f"each row's {column.role}"
    if not is_used:
        if column.role in ("", "ignore") and not column.given:
            return f"not read. To read it, give its role: {option(column.name, 'ROLE:UNIT')}"
        return "not read" if column.given else "not needed, and not read"
    text = _NAMES.get(column.role, column.role.replace("_", " "))
    text += f" of {'+'.join(heading.salts)}" if heading.salts else ""
    text += f" in {heading.unit}" if heading.unit not in (None, "1") else ""
    if column.role == "uncertainty":
        text = f"relative {text}" if heading.unit == "1" else text
        return text + (", standard, so doubled to give 95 %" if heading.coverage == 2 else ", taken as 95 %")
    if heading.holds_values and any(number and number.uncertainty for number in column.numbers):
        text += ", with uncertainties taken as 95 %"
    return text
