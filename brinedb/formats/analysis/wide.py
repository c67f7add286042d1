"""Tables with a sample in each row, and an ion in each column."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

import numpy as np

from brinedb.chemistry.brine import Bookkeeping
from brinedb.formats.analysis.labels import FACTOR, species_of, split_unit, words_of
from brinedb.formats.analysis.options import Options
from brinedb.formats.analysis.sheet import Field, Sheet, by_unit, cell, flagged, is_amount, is_flag, is_result
from brinedb.formats.analysis.titles import read_titles
from brinedb.formats.grids import Row
from brinedb.formats.numbers import is_placeholder

# The best column to name the samples by comes first.
_NAMING = (
    r"^(?:sample|probe)\w*(?: (?:id|name|n[or]|number|code))?$",
    "name",
    r"^(?!lab).*id\b",
    "^(?!lab)",
    "",
)
_HEADER_WORD = re.compile(r"(?i)\(?(?:as \w+|diss\w*\.?|tot\w*\.?)\)?")
_NOT_A_SAMPLE = re.compile(
    r"(?i)(?:(?:\D* )?limit|lo[dqr]|[mi]?dl|m?rl|pql|mcl|\w*grenz\w+|guideline\D*|method"
    r"|total|sum|summe|mean|average|median|min(?:imum)?|max(?:imum)?|std\.? ?dev\w*|mittelwert)s?:?"
)


def count_ions(row: Row, options: Options) -> int:
    """How many ions the row names, if it is a header. A report's row has an amount for each."""
    named = {text for n, text in enumerate(row.cells) if options.names_species(text.lstrip("# "), n)}
    return len(named) if named and sum(map(is_amount, row.cells)) < len(named) / 2 else 0


def wide_sheet(rows: Sequence[Row], start: int, options: Options) -> Sheet:
    """The samples under the header at `start`, and under any further header."""
    sheet = Sheet(Bookkeeping([]), [])
    names: list[str] = []
    lines: list[int] = []
    written: list[Sequence[str]] = []
    # Each column to write back, by its header and how many before it have that header.
    places: dict[tuple[str, int], int] = {}
    name_columns: dict[int, None] = {}
    titles = list(rows[:start])
    for above, header, body in _blocks(rows, start, options):
        block = _Block(above, header, body, options)
        sheet.fields += block.fields(len(lines))
        sheet.unused += [
            f"the row {row.cells[0]}" for row in block.titles if _NOT_A_SAMPLE.fullmatch(row.cells[0][:60])
        ]
        sheet.problems |= {len(lines) + n: why for n, why in block.problems()}
        own = [places.setdefault(key, len(places)) for key in _numbered(block.written_header())]
        naming = block.name_columns()
        name_columns |= dict.fromkeys(own[n] for n in naming)
        names += [(cell(row, naming[0]) if naming else "") or f"line {row.line}" for row in block.samples]
        lines += [row.line for row in block.samples]
        in_order = own == list(range(len(own)))
        written += [row.cells if in_order else _placed(row.cells, own) for row in block.samples]
        titles = [row for row in titles if row is not above or not any(block.group_units)] + block.titles
    sheet.lines = lines
    sheet.bookkeeping = Bookkeeping(names, [text for text, _ in places], written, tuple(name_columns))
    read_titles(titles, sheet, options)
    return sheet


def _numbered(texts: Sequence[str]) -> Iterator[tuple[str, int]]:
    seen: Counter[str] = Counter()
    for text in texts:
        yield text, seen[text]
        seen[text] += 1


def _placed(cells: Sequence[str], places: Sequence[int]) -> list[str]:
    placed = [""] * (max(places) + 1)
    for place, text in zip(places, cells, strict=False):
        placed[place] = text
    return placed


def _blocks(rows: Sequence[Row], start: int, options: Options) -> Iterator[tuple[Row | None, Row, list[Row]]]:
    """Each header, with the row above it and those below."""
    while start < len(rows):
        header = rows[start]
        ions = [n for n, text in enumerate(header.cells) if options.names_species(text.lstrip("# "), n)]
        headers = (n for n in range(start + 1, len(rows)) if _is_header(rows[n], ions, options))
        end = next(headers, len(rows))
        yield rows[start - 1] if start else None, header, list(rows[start + 1 : end])
        start = end


def _is_header(row: Row, ions: Sequence[int], options: Options) -> bool:
    if cell(row, ions[0])[:1].isdigit():
        return False
    words = (text for text in row.cells[ions[0] : ions[-1] + 2] if text[:1].isalpha() and text != "NA")
    return sum(species_of(text) is not None for text in words) > 1 and count_ions(row, options) > 1


class _Block:
    """A header and its rows."""

    def __init__(self, above: Row | None, header: Row, body: list[Row], options: Options) -> None:
        self.options, self.width = options, len(header.cells)
        self.texts = [header.cells[0].lstrip("# ") or header.cells[0], *header.cells[1:]]
        self.ions = [n for n, text in enumerate(self.texts) if options.names_species(text, n)]
        self.units = [""] * self.width
        while body and self._continues_header(body[0]):
            self._extend_header(body.pop(0))
        self.labels = [options.label(text, n) for n, text in enumerate(self.texts)]
        self.group_units = _group_units(above, self.width)
        self.samples: list[Row] = []
        self.titles: list[Row] = []
        for row in body:
            (self.titles if self._is_title(row) else self.samples).append(row)
        columns = list(islice(zip_longest(*(row.cells for row in self.samples), fillvalue=""), self.width))
        self.columns = columns + [("",) * len(self.samples)] * (self.width - len(columns))

    def _continues_header(self, row: Row) -> bool:
        texts = [text for n in self.ions if (text := cell(row, n)) and not is_placeholder(text)]
        return not any(map(is_result, texts)) and any(
            split_unit(text)[1] or FACTOR.search(text) or _HEADER_WORD.fullmatch(text) for text in texts
        )

    def _extend_header(self, row: Row) -> None:
        for n, text in enumerate(row.cells[: self.width]):
            if is_placeholder(text) or text.lower() in ("unit", "units"):
                continue
            if split_unit(text)[1] or (n not in self.ions and self.texts[n]):
                self.units[n] = text
            else:
                self.texts[n] = f"{self.texts[n]} {text}".strip()

    def written_header(self) -> list[str]:
        units = [own or (n in self.ions and self.group_units[n]) for n, own in enumerate(self.units)]
        return [f"{text} ({unit})" if unit else text for text, unit in zip(self.texts, units, strict=True)]

    def _is_title(self, row: Row) -> bool:
        """Whether the row is a remark, or holds limits or statistics, rather than a sample."""
        first = row.cells[0]
        if first[:1].isdigit() or not first:
            return False
        if len(row.cells) > 1:
            is_comment = first[0] == "#" and not first[1:2].isdigit() and len(first) > 1
            is_setting = len(row.cells) < 4 and self.options.label(first).role in ("dilution", "unit")
            return is_comment or is_setting or bool(_NOT_A_SAMPLE.fullmatch(first[:60]))
        # A lone cell is a sample with no results, unless it reads like a sentence.
        is_sentence = first.count(" ") > 1 or not first[0].isalpha() or ":" in first
        return not is_result(first) and bool(
            0 in self.ions or is_sentence or split_unit(first)[1] or FACTOR.search(first)
        )

    def problems(self) -> Iterator[tuple[int, str]]:
        for number, row in enumerate(self.samples):
            if len(row.cells) > self.width and any(map(is_amount, row.cells[self.width - 1 :])):
                yield number, f"line {row.line} has more cells than its header. Is a comma inside a number?"

    def name_columns(self) -> list[int]:
        """The columns that name the samples, the best first."""
        named = [n for n, label in enumerate(self.labels) if label.role == "sample" and any(self.columns[n])]

        def order(n: int) -> tuple[bool, int]:
            rank = next(k for k, pattern in enumerate(_NAMING) if re.search(pattern, words_of(self.texts[n])))
            return self.options.given(self.texts[n], n) is None, rank

        return sorted(named, key=order) + [0] * (self.labels[0].role in ("other", "unknown"))

    def fields(self, offset: int) -> Iterator[Field]:
        samples, lines = offset + np.arange(len(self.samples)), [row.line for row in self.samples]
        companions = self._companions()
        taken = {n for columns in companions.values() for n in columns}
        row_units = next((self.columns[n] for n in companions.get(None, ())), None)
        for n, text in enumerate(self.texts):
            if n in taken:
                continue
            cells: Sequence[str] = self.columns[n]
            own_units = None
            for other in companions.get(n, ()):
                if self.labels[other].role == "unit":
                    own_units = self.columns[other]
                else:
                    pairs = zip(cells, self.columns[other], strict=True)
                    cells = [flagged(own, flag, self.texts[other]) if flag else own for own, flag in pairs]
            whole = Field(text, cells, samples, lines, n, self.units[n], self.group_units[n], n)
            units = own_units or row_units
            yield from by_unit(whole, units, shared=not own_units) if units and any(cells) else [whole]

    def _companions(self) -> dict[int | None, list[int]]:
        """The columns of units and qualifiers that belong to each column. None has the whole row's unit."""
        found: dict[int | None, list[int]] = defaultdict(list)
        units = [n for n, label in enumerate(self.labels) if label.role == "unit" and self._holds_units(n)]
        flags = [n for n in range(self.width) if self._holds_flags(n)]
        nameless = {n for n in (*units, *flags) if self.labels[n].analyte is None}
        # Qualifiers may stand before their numbers or after them. The two ends of the ions tell which.
        ends = (self.ions[0] - 1, self.ions[-1] + 1)
        before = ends[1] not in flags and (
            ends[0] in flags or all(set(self.columns[n]) <= {"", "<", ">"} for n in flags)
        )
        row_wide = [
            n for n in units if n in nameless and self.labels[n - 1].role not in ("T", "p", "density")
        ]
        for n in (*units, *flags):
            neighbour = n + 1 if n in flags and before else n - 1
            if (ion := self._ion_named_by(n)) is not None:
                found[ion].append(n)
            elif row_wide == [n]:
                found[None].append(n)
            elif 0 <= neighbour < self.width and self.labels[neighbour].role not in ("other", "sample"):
                # Past the unit that stands between a number and its qualifier, or the other way round.
                found[neighbour - (neighbour in nameless and not before)].append(n)
        return found

    def _ion_named_by(self, companion: int) -> int | None:
        named = self.labels[companion].analyte
        ions = [
            n for n in self.ions if named and (own := self.labels[n].analyte) and own.species == named.species
        ]
        text = self.texts[companion]
        return min(ions, key=lambda n: (self.labels[n].name not in text, abs(n - companion)), default=None)

    def _holds_units(self, column: int) -> bool:
        """A column headed "Unit" may also name a rock unit."""
        follows_numbers = column > 0 and self.labels[column - 1].role in ("ion", "T", "p", "TDS", "density")
        texts = islice(dict.fromkeys(self.columns[column]), 50)
        given = self.options.given(self.texts[column], column)
        return follows_numbers or given is not None or any(split_unit(text)[1] for text in texts)

    def _holds_flags(self, column: int) -> bool:
        role = self.labels[column].role
        if role not in ("qualifier", "unknown"):
            return False
        beside_ion = any(
            0 <= n < self.width and self.labels[n].role == "ion" for n in (column - 1, column + 1)
        )
        if role == "qualifier" and self.labels[column].analyte:
            return True
        texts = set(self.columns[column]) - {""}
        are_codes = all(
            is_flag(text) or (len(text) < 6 and not is_amount(text)) for text in islice(texts, 50)
        )
        if role == "qualifier":
            return are_codes
        return beside_ion and are_codes and (any(map(is_flag, texts)) or not (texts or self.texts[column]))


def _group_units(above: Row | None, width: int) -> list[str]:
    """The units of a row such as "Major ions (mg/L),,,Traces (µg/L)" over the header, for each column."""
    cells = above.cells if above else []
    units = [text if FACTOR.search(text) else split_unit(text)[1] for text in cells]
    is_setting = len(cells) == 2 and "unit" in cells[0].lower()
    if not any(units[1:]) or is_setting or any(map(is_amount, cells)):
        return [""] * width
    spread = [""]
    for text, unit in islice(zip_longest(cells, units, fillvalue=""), width):
        spread.append(unit if text else spread[-1])
    return spread[1:] + spread[-1:] * (width + 1 - len(spread))
