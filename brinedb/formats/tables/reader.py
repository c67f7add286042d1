"""From a user's table to a source, with an account of how it was read."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import msgspec

from brinedb.chemistry.properties import PROPERTIES, find_property
from brinedb.chemistry.records import Key, Source, TemperatureScale
from brinedb.chemistry.solutes import Solutes
from brinedb.errors import InputError
from brinedb.formats.grids import Grid, frame_grid, read_grids
from brinedb.formats.numbers import Mark, decimal_marks, either_number
from brinedb.formats.tables.columns import NoValues, make_columns, name_values
from brinedb.formats.tables.context import Clue, Context, read_clue, read_clues
from brinedb.formats.tables.exported import header_position, read_exported
from brinedb.formats.tables.headers import as_gauge, property_named
from brinedb.formats.tables.layout import Block, by_property, find_blocks, fitted_header
from brinedb.formats.tables.literature import lists_works, read_works
from brinedb.formats.tables.options import Options, parse_options
from brinedb.formats.tables.points import Harvest, SeriesReader, slug
from brinedb.formats.tables.quantities import UnitUnstated, fill_down, read_all
from brinedb.formats.tables.roles import Column, Heading, option
from brinedb.formats.tables.series import Series, find_series
from brinedb.formats.tables.unread import check_unread, count_numbers, is_missed
from brinedb.formats.tables.vocabulary import find_scale, read_system

if TYPE_CHECKING:
    import pandas as pd
_SAMPLE_ROWS = 2000
_MOST_REASONS = 40
_NAMES = {"T": "temperature", "p": "pressure", "system": "the salt", "sample": "the sample's name"}


class TableReading(NamedTuple):
    source: Source
    # How each column was read, and every line that was left out.
    explanations: list[str]
    left_out: int  # values


def _read(
    literature: bool,
    path_or_frame: "str | os.PathLike[str] | pd.DataFrame",
    *,
    solutes: Solutes,
    system: str | None = None,
    property: str | None = None,
    source: str | None = None,
    columns: Sequence[str] = (),
    sheet: str | None = None,
) -> TableReading:
    """Read a table of measurements. `columns` holds options such as "Temp=T:degC".

    `system` and `property` say what the table leaves unsaid, and choose among what it does say. With
    `literature`, a table that lists works is read too, as the source's survey.
    """
    options = parse_options(columns, solutes)
    options.system = read_system(system, solutes) if system else None
    harvest = Harvest(solutes, options.system)
    wanted = find_property(property).name if property else None
    if isinstance(path_or_frame, str | os.PathLike):
        path = Path(path_or_frame)
        name, stem, grids = path.name, path.stem, read_grids(path)
    else:
        name, stem, grids = "DataFrame", "", [frame_grid(path_or_frame)]
    with InputError.located(name):
        grids = _chosen_sheets(grids, sheet)
        if literature and not columns and lists_works(grids):
            survey, notes = read_works(grids, name, solutes, system, wanted)
            listing = Source(key=_checked(source or _key(stem, survey)), read_from=name, survey=survey)
            return TableReading(listing, notes, 0)
        reader = _Reader(options, harvest, wanted, stem)
        reader.read(grids)
        datasets = harvest.datasets()
        left_out = [f"left out {_lines(lines)}: {reason}" for reason, lines in harvest.left_out.items()]
        if len(left_out) > _MOST_REASONS:
            rest = [line for lines in [*harvest.left_out.values()][_MOST_REASONS:] for line in lines]
            left_out[_MOST_REASONS:] = [f"left out {_lines(rest)}: other such reasons"]
        if not datasets:
            raise InputError("no row could be read. " + "\n".join(left_out))
    read = Source(key=_checked(source or _key(stem, datasets)), read_from=name, datasets=datasets)
    explanations = [*dict.fromkeys(reader.explanations), *left_out]
    return TableReading(read, explanations, harvest.unread + sum(map(len, harvest.left_out.values())))


read_table = partial(_read, False)
read_table_or_works = partial(_read, True)


def _key(stem: str, content: object) -> str:
    # Tables without a usable name must not replace one another.
    fingerprint = hashlib.sha256(stem.encode() or msgspec.json.encode(content)).hexdigest()[:8]
    key = slug(stem)[:190] if stem.isascii() else slug(f"{slug(stem)[:180]}-{fingerprint}")
    return key or f"table-{fingerprint}"


def _checked(key: str) -> str:
    try:
        return msgspec.convert(key, Key)
    except msgspec.ValidationError:
        raise InputError(
            f"A source key is letters, digits and . _ ( ) -, such as lab-2024, not {key!r}."
        ) from None


def _chosen_sheets(grids: list[Grid], sheet: str | None) -> list[Grid]:
    if sheet is None:
        return grids
    names = [(grid.name or "").strip().lower() for grid in grids]
    wanted = str(sheet).strip().lower()
    found = [n for n, name in enumerate(names) if name == wanted] or [
        n for n, name in enumerate(names) if wanted in name
    ]
    if len(found) != 1:
        listed = ", ".join(f'"{grid.name}"' for grid in grids if grid.name) or "none"
        raise InputError(f"no one sheet is named {sheet!r}. Its sheets are: {listed}.")
    return [grids[found[0]]]


def _lines(lines: list[int]) -> str:
    """As in "7 values, on lines 2-6, 9"."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and runs[-1][-1] == line - 1:
            runs[-1][1:] = [line]
        else:
            runs.append([line])
    listed = ", ".join("-".join(map(str, run)) for run in runs[:20]) + ", …" * (len(runs) > 20)
    return f"{len(lines)} value{'s' * (len(lines) > 1)}, on line{'s' * (len(set(lines)) > 1)} {listed}"


class _Table(NamedTuple):
    block: Block
    context: Context
    separator: str | None
    marks: set[Mark]
    place: str  # to start a message with, where the file has several sheets


class _Reader:
    def __init__(self, options: Options, harvest: Harvest, wanted: str | None, stem: str) -> None:
        self.options, self.harvest, self.wanted, self.stem = options, harvest, wanted, stem
        self.explanations: list[str] = []

    def read(self, grids: list[Grid]) -> None:
        tables = []
        for grid in grids:
            place = f'sheet "{grid.name}": ' if len(grids) > 1 else ""
            if (start := header_position(grid)) is not None:
                read_exported(
                    grid, start, "," if "," in self._marks(grid) else ".", self.harvest, self.wanted
                )
                self.explanations.append(f"{place}read as brinedb's own table of points, in SI")
            elif place and property_named(grid.name or "") == "ignore":
                self.harvest.unread += count_numbers(cell for row in grid.rows for cell in row.cells)
                self.explanations.append(
                    f"{place}not read, as it names another quantity. To read it, use --sheet"
                )
            else:
                tables += self._tables(grid, place)
            grid.rows.clear()  # a large table is held only once
        skipped = self._read_tables(tables)
        headers = ", ".join(
            dict.fromkeys(f'"{text[:40]}"' for t in tables for text in t.block.header[:20] if text)
        )
        for name in self.options.columns.keys() - self.options.used:
            raise InputError(
                f"--column names {name!r}, but the columns are: {headers or '#1, #2 and so on'}."
            )
        if not self.harvest.points and not self.harvest.left_out:
            raise InputError(skipped[0] if skipped else "no table of numbers under a header was found.")

    def _tables(self, grid: Grid, place: str) -> list[_Table]:
        solutes = self.harvest.solutes
        wider: list[Clue] = [read_clue("the sheet's name", grid.name or "", 0, solutes)]
        wider.append(read_clue("the file's name", self.stem, 0, solutes))
        wider[-1].fixed.pop("composition", None)  # "run_2m" is no molality
        blocks = find_blocks(grid) if grid.rows else []
        if not blocks:
            self.explanations.append(f"{place}holds no table")
        # The first table's title is often the whole sheet's.
        top = read_clues(blocks[0].titles[:1], solutes) if blocks else []
        marks, tables = self._marks(grid), []
        for block in blocks:
            clues = [*(top if block is not blocks[0] and not block.titles else []), *wider]
            for part in by_property(block):
                tables.append(_Table(part, Context(part, clues, solutes), grid.separator, marks, place))
        return tables

    def _marks(self, grid: Grid) -> set[Mark]:
        if self.options.decimal:
            return {self.options.decimal}
        marks = decimal_marks(
            cell for row in grid.rows[:_SAMPLE_ROWS] for cell in row.cells if not cell[:1].isalpha()
        )
        return marks or ({","} if grid.separator == ";" else set())

    def _read_tables(self, tables: list[_Table]) -> list[str]:
        """Read them all, and return why any holds no values."""
        clues = [c for t in tables for c in (*t.context.titles, *t.context.subtitles, *t.context.wider[:-1])]
        named_systems = {clue.system for clue in clues} - {None}
        self.options.system_everywhere = self.harvest.system is not None and len(named_systems) < 2
        # Among several tables that name their properties, the options choose and don't rename.
        is_labelled = len(tables) > 1 and any(t.context.property(own=True) for t in tables)
        default = self.wanted or (next(iter(self.options.values)) if len(self.options.values) == 1 else None)
        skipped: list[str] = []
        for table in tables:
            try:
                self._read(table, None if is_labelled else default)
            except (NoValues, UnitUnstated) as error:
                skipped.insert(len(skipped) * isinstance(error, NoValues), f"{table.place}{error}")
                lines = table.context.lines
                self.explanations.append(f"{table.place}lines {lines[0]}-{lines[-1]} are not read: {error}")
            except InputError as error:
                advice = "\nTo read one sheet alone, name it with --sheet." if table.place else ""
                raise InputError(f"{table.place}{error}{advice}") from None
        return skipped

    def _read(self, table: _Table, default: str | None) -> None:
        block = table.block
        columns = make_columns(block, table.separator, self.options, self.harvest.solutes)
        width = len(fitted_header(block, table.separator))
        stray = [line for line, cells in block.rows for cell in cells[width:] if either_number(cell)]
        block.rows.clear()
        try:
            name_values(columns, table.context, self.options, default)
            self._keep_wanted(columns)
            lines = self._read_columns(columns, table)
        except (NoValues, UnitUnstated):
            self.harvest.unread += sum(count_numbers(c.cells) for c in columns if is_missed(c))
            raise
        if stray:
            self.harvest.left_out[f"{table.place}beyond the last column"] += stray
        notes = [*block.titles, *block.notes]
        lines += [f'line {note.line} holds no data: "{note.text[:60]}"' for note in notes[:_MOST_REASONS]]
        if more := notes[_MOST_REASONS:]:
            lines.append(f"{len(more)} more lines, from line {more[0].line} on, hold no data")
        self.explanations += [f"{table.place}{line}" for line in lines]

    def _keep_wanted(self, columns: list[Column]) -> None:
        wanted = (self.wanted, "gas_solubility" if self.wanted == "solubility" else None)
        for column in columns:
            if self.wanted and column.role in PROPERTIES and column.role not in wanted:
                column.heading, column.given = Heading("ignore"), True
        if not any(column.role in PROPERTIES for column in columns):
            raise NoValues(
                f"no column holds the {self.wanted}. To name one, use --column 'NAME={self.wanted}'"
            )

    def _read_columns(self, columns: list[Column], table: _Table) -> list[str]:
        """Add the table's points to the harvest, and explain the reading."""
        context, options = table.context, self.options
        for column in (c for c in columns if c.role == "p" and not c.given and context.says_gauge()):
            column.heading = as_gauge(column.heading)
        series = list(find_series(columns, context, options))
        for group in dict.fromkeys(tuple(group) for one in series for group in one.state.values() if group):
            if not any(column.is_constant for column in group):
                fill_down(list(group))
        unstated = read_all(list(_columns_of(series)), table.marks)
        series = [one for one in series if one.value not in unstated]
        if not series:
            raise UnitUnstated("\n".join(dict.fromkeys(unstated.values())))
        for column, advice in unstated.items():
            column.remark(advice.partition(f"{column.label}: ")[2])

        sample = next((column for column in columns if column.role == "sample"), None)
        notes = [clue.text for clue in (*context.titles, *context.subtitles, *context.footnotes)]
        scales: dict[Column | None, TemperatureScale | None] = {}
        for T in filter(None, {one.one("T") for one in series}):
            scales[T] = options.scale or find_scale(T.header, notes)
            if scales[T] == "IPTS-68":
                T.remark("on IPTS-68, so converted to ITS-90")
        for value in [one.value for one in series if not one.value.given][:1]:
            context.check_unscaled(value)
        components: set[str] = set()
        for one in series:
            reader = SeriesReader(one, self.harvest, sample, scales.get(one.one("T")))
            reader.read(context, table.place)
            components |= reader.components
        if not options.in_water:
            context.check_solution(components)

        used = _columns_of(series) | ({sample: None} if sample else {})
        unread = [column for column in columns if column not in used and not column.given]
        check_unread(unread, series, components, options)
        self.harvest.unread += sum(count_numbers(column.cells) for column in unread if is_missed(column))
        lines = list(_explain(dict.fromkeys(columns) | used, used))
        if any(one.state.get("p") == [] for one in series):
            lines.append(
                f"no pressure is given, so it is taken as ambient. To give one: {option('p', '10MPa')}"
            )
        return lines


def _columns_of(series: list[Series]) -> dict[Column, None]:
    return dict.fromkeys(
        column
        for one in series
        for column in (*chain(*one.state.values()), one.value, one.uncertainty)
        if column
    )


def _explain(columns: Collection[Column], used: Collection[Column]) -> Iterator[str]:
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
        if heading.holds_values:
            return "not read, and counted as skipped"
        if column.role in ("", "ignore") and not column.given:
            is_counted = is_missed(column) and any(map(either_number, column.cells))
            counted = ", and counted as skipped" if is_counted else ""
            return f"not read{counted}. To read it, give its role: {option(column.name, 'ROLE:UNIT')}"
        return "not read" if column.given else "not needed, and not read"
    text = _NAMES.get(column.role, column.role.replace("_", " "))
    text = f"partial {text}" if heading.is_partial else text
    text += f" of {'+'.join(heading.salts)}" if heading.salts else ""
    text += f" as a {heading.basis.replace('_', ' ')}" if heading.basis else ""
    text += f" in {heading.unit}" if heading.unit not in (None, "1") else ""
    if column.role == "uncertainty":
        text = f"relative {text}" if heading.unit == "1" else text
        how = {1.0: "taken as", 2.0: "standard, so doubled to give"}.get(heading.coverage)
        return f"{text}, {how or f'multiplied by {heading.coverage:.3g} to give'} 95 %"
    if heading.holds_values and any(number and number.uncertainty for number in column.written.values()):
        text += ", with uncertainties taken as 95 %"
    return text
