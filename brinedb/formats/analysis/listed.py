"""Reports with an ion in each row: of one sample, of a sample a column, or of samples one after another."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, zip_longest

import numpy as np

from brinedb.chemistry.brine import Bookkeeping
from brinedb.errors import InputError
from brinedb.formats.analysis.headings import CELLS_TRIED, LABELS_HEADING, Headings, Result
from brinedb.formats.analysis.labels import MAJOR_IONS, species_of, split_unit, words_of
from brinedb.formats.analysis.options import Options, dilution_doubt
from brinedb.formats.analysis.sheet import TIMES, Field, Sheet, cell, flagged, is_amount, is_flag, is_result
from brinedb.formats.analysis.titles import read_titles, stated_units
from brinedb.formats.grids import Row, is_uncalculated
from brinedb.formats.numbers import is_placeholder

_NOT_WATER = re.compile(r"(?i)suspended|sediment|tissue|\bsoil|\bbed\b|\bair\b|biolog")
_FRACTIONS = {
    "dissolved": re.compile(r"(?i)(?:d|diss\w*|filtered.*|filterable|gelöst)"),
    "total": re.compile(r"(?i)(?:t|total(?: recov\w+)?|unfiltered.*|recoverable|gesamt)"),
}
_HEADING_LINES = 30

# A field's label, its own unit and the one that it shares.
_Key = tuple[str, str, str]


def label_columns(rows: Sequence[Row], options: Options) -> tuple[list[int], int]:
    """The columns that list ions, side by side, and how many different ions the best has."""
    found: dict[int, tuple[bool, bool, int]] = {}
    columns = list(zip_longest(*(row.cells for row in rows), fillvalue=""))
    for n, column in enumerate(columns):
        top = column[:_HEADING_LINES]
        given = any((label := options.given(text, n)) and label.role == "analyte" for text in top)
        headed = given or any(len(text) < 40 and LABELS_HEADING.search(words_of(text)) for text in top)
        texts = islice(dict.fromkeys(column), None if headed else CELLS_TRIED)
        if count := len({species_of(text) or text for text in texts if options.names_species(text)}):
            found[n] = (given, headed and count > 1, count)
    if not found:
        return [], 0
    best = max(found, key=lambda n: found[n])
    beside = [best]
    for n in found:
        low, high = sorted((n, best))
        apart = any(is_amount(text) for column in columns[low + 1 : high] for text in column[:CELLS_TRIED])
        if apart and _lists_other_ions(columns[n][:CELLS_TRIED], columns[best][:CELLS_TRIED]):
            beside.append(n)
    # A column of names beside one of symbols is one list.
    return [n for n in sorted(beside) if n - 1 not in beside], found[best][2]


def _lists_other_ions(column: Sequence[str], first: Sequence[str]) -> bool:
    """The states "CA" and "CO", and the qualifiers "B" and "K", are no second list."""
    named = {species_of(text) for text in column if len(text) > 2 or (len(text) == 2 and text.istitle())}
    named -= {None, *map(species_of, first)}
    return bool(named & MAJOR_IONS) or len(named) > 1


def listed_sheet(rows: Sequence[Row], labels: Sequence[int], options: Options) -> Sheet:
    sheet = Sheet(Bookkeeping([]), [])
    samples: dict[tuple[object, ...], int] = {}
    names: list[str] = []
    keys: list[Sequence[str]] = []
    header: list[str] = []
    titles: dict[int, Row] = {}
    edges = [0, *labels[1:], max(len(row.cells) for row in rows)]
    for label, (left, right) in zip(labels, pairwise(edges), strict=True):
        part = _List(rows, label, [n for n in range(left, right) if n != label], options)
        several = len({result.sample for result in part.headings.results}) > 1
        entries: dict[_Key, list[tuple[str, int, int]]] = defaultdict(list)
        for row, key, result, field in part.entries():
            sample = samples.setdefault((key, result.sample if several else None), len(samples))
            if sample == len(names):
                names.append(" ".join(filter(None, key)) or result.sample[0] or f"#{sample + 1}")
                keys.append(key)
            entries[field].append((part.value(row, result), sample, row.line))
        sheet.fields += _fields(entries, len(sheet.fields))
        header = header or [part.headings.text(n) for n in part.headings.keys]
        sheet.unused += part.headings.unused
        sheet.notes += part.headings.notes
        titles |= {row.line: row for row in part.titles}
    index = np.array(names, dtype=object)
    if header:
        sheet.bookkeeping = Bookkeeping(names, header, keys, range(len(header)), index=index)
    else:
        sheet.bookkeeping = Bookkeeping(names, *_turned(sheet.fields, names), index=index)
    read = {line for field in sheet.fields for line in field.lines}
    read_titles((row for line, row in titles.items() if line not in read), sheet, options)
    return sheet


def _fields(entries: dict[_Key, list[tuple[str, int, int]]], start: int) -> Iterator[Field]:
    positions = {label: n for n, label in enumerate(dict.fromkeys(key[0] for key in entries), start)}
    for (label, unit, shared), found in entries.items():
        cells, samples, lines = zip(*found, strict=True)
        yield Field(label, cells, np.array(samples), lines, positions[label], unit, shared)


def _turned(fields: Sequence[Field], names: Sequence[str]) -> tuple[list[str], list[list[str]]]:
    """A table with a sample a column, turned to have one a row."""
    rows = [[name, *[""] * len(fields)] for name in names]
    for n, field in enumerate(fields, 1):
        for sample, text in zip(field.samples.tolist(), field.cells, strict=True):
            rows[sample][n] = text
    units = [field.unit or (field.shared_unit if species_of(field.label) else "") for field in fields]
    return [
        "sample",
        *(f"{f.label} ({u})" if u else f.label for f, u in zip(fields, units, strict=True)),
    ], rows


class _List:
    """A column of labels, and the columns that go with it."""

    def __init__(self, rows: Sequence[Row], labels: int, columns: list[int], options: Options) -> None:
        self.labels, self.options = labels, options
        self.rows = [row for row in rows if not _is_commented_out(row)]
        self.ions = [row for row in self.rows if options.names_species(cell(row, labels))]
        self.headings = Headings(self.rows, self.ions, labels, columns, options)
        self.titles: list[Row] = []

    def entries(self) -> Iterator[tuple[Row, tuple[str, ...], Result, _Key]]:
        """Each cell of amounts: its row, the row's sample, its column and its field."""
        headings, ions = self.headings, {row.line for row in self.ions}
        shared = {result.column: result.unit for result in headings.results}
        key: tuple[str, ...] = ()
        for row in self.rows:
            if row is headings.row or row is headings.names_row:
                continue
            if row.line not in ions and not self._has_amounts(row):
                if not headings.keys or (headings.row and row.line < headings.row.line):
                    shared |= self._section_units(row)
                    self.titles.append(row)
                continue
            own = tuple(cell(row, n) for n in headings.keys)
            # A sample's name may be written on its first row only.
            key = own if any(own) or not key else key
            label = self._label(row)
            for result in headings.results:
                unit = "" if result.units is None else cell(row, result.units)
                if is_placeholder(unit) or (result.unit and len(headings.results) > 1 and row.line in ions):
                    unit = ""
                yield row, key, result, (label, unit, shared[result.column])

    def _has_amounts(self, row: Row) -> bool:
        texts = [cell(row, result.column) for result in self.headings.results]
        role = self.options.label(cell(row, self.labels)).role
        if self.headings.row and row.line < self.headings.row.line:
            # Over the heading, only a row with a number for every sample is the samples' own.
            return len(texts) > 1 and all(map(is_result, texts)) and role != "unknown"
        return any(
            is_result(text) or is_uncalculated(text) or (text and role == "dilution") for text in texts
        )

    def _section_units(self, row: Row) -> dict[int, str]:
        """What a line such as "Trace metals (µg/L)" or "Anions, meq/L" says of the rows under it."""
        results, heading = self.headings.results, self.headings.row
        if row.line > self.ions[-1].line or (heading and row.line < heading.line):
            return {}
        own = {result.column: unit for result in results if (unit := split_unit(cell(row, result.column))[1])}
        units = stated_units(" ".join(row.cells[: results[-1].column + 2]))
        return own or ({result.column: units[0] for result in results} if len(set(units)) == 1 else {})

    def _label(self, row: Row) -> str:
        """The label, with the fraction and the formula that other columns give it."""
        label, formula = cell(row, self.labels), ""
        for n in self.headings.descriptions:
            text = cell(row, n)
            if _NOT_WATER.search(text):
                return "sediment and suspended matter"
            if text.startswith("as ") and " as " not in label:
                formula = f" {text}"
            label += "".join(f", {word}" for word, pattern in _FRACTIONS.items() if pattern.fullmatch(text))
        return label + formula

    def value(self, row: Row, result: Result) -> str:
        """The cell, with its qualifiers and its dilution."""
        headings, text = self.headings, cell(row, result.column)
        for n in result.flags:
            flag = cell(row, n)
            if flag and (headings.roles[n] == "qualifier" or is_flag(flag)):
                text = flagged(text, flag, headings.text(n))
        if headings.dilution is None or self.options.dilution is not None or not is_amount(text):
            return text
        factor = cell(row, headings.dilution)
        if is_placeholder(factor) or re.fullmatch(r"1(?:[.,]0*)?", factor):
            return text
        if not headings.is_given(headings.dilution):
            raise InputError(f"line {row.line}: {dilution_doubt(headings.text(headings.dilution), factor)}")
        return f"{text}{TIMES}{factor}"


def _is_commented_out(row: Row) -> bool:
    return row.cells[0][:1] == "#" and len(row.cells) > 1 and species_of(row.cells[0][1:].strip()) is not None
