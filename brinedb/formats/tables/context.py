"""What titles, subtitles, footnotes and the names of the sheet and the file say of a table."""

import re
from bisect import bisect
from dataclasses import dataclass, replace

from brinedb.chemistry.solutes import Solutes, is_water
from brinedb.errors import InputError
from brinedb.formats.tables.headers import Fixed, property_named, take_conditions, tidy, unit_named
from brinedb.formats.tables.layout import Block, Note
from brinedb.formats.tables.roles import Column, Heading
from brinedb.formats.tables.vocabulary import take_salts


@dataclass
class Clue:
    """One text near the table, and what it fixes beyond doubt."""

    place: str
    text: str
    line: int
    system: str | None
    fixed: dict[str, Fixed]

    def says(self, variable: str) -> str | None:
        if variable == "system":
            return self.system
        heading, number = self.fixed.get(variable, (None, ""))
        return f"{number} {heading.unit or ''}".strip() if heading else None


def read_clue(place: str, text: str, line: int, solutes: Solutes) -> Clue:
    salts, rest = take_salts(tidy(text), solutes)
    found: dict[str, list[Fixed]] = {}
    for heading, number in take_conditions(rest)[0]:
        if heading.role != "amount" or salts or "=" in rest:  # a lone per cent may be a purity
            found.setdefault(heading.variable or "", []).append((heading, number))
    system = "+".join(salts) if len(salts) == 1 or "+" in rest else None
    if not salts and (is_water(text.strip("#: ")) or re.search(r"(?i)\bof pure water\b", text)):
        system = "water"
    return Clue(
        place, text, line, system, {name: all_[0] for name, all_ in found.items() if len(set(all_)) == 1}
    )


class Context:
    """The clues to one block, nearest first."""

    def __init__(self, block: Block, wider: list[Clue], solutes: Solutes) -> None:
        def clues(notes: list[Note]) -> list[Clue]:
            return [read_clue(f"line {note.line}", note.text, note.line, solutes) for note in notes]

        self.lines = [row.line for row in block.rows]
        self.titles = clues(block.titles)[::-1]
        self.subtitles = clues([note for note in block.notes if note.line < self.lines[-1]])
        self.footnotes = clues([note for note in block.notes if note.line > self.lines[-1]])
        self.wider = wider

    def property(self, *, own: bool = False) -> tuple[str, str | None, str] | None:
        """The property that is named, any unit for it, and where. `own` leaves out the file's name."""
        for clue in [*self.titles, *(self.wider[:-1] if own else self.wider)]:
            if name := property_named(clue.text):
                return name, unit_named(clue.text, name), clue.place
        return None

    def column(self, variable: str) -> Column | None:
        """A column of "T", "p", "composition" or "system", if the clues give it."""
        # A footnote's temperature or salt is as likely a calibration's.
        footnotes = self.footnotes if variable == "p" else []
        general = [clue for clue in [*self.titles, *self.wider, *footnotes] if clue.says(variable)]
        changes = [*general[:1], *(clue for clue in self.subtitles if clue.says(variable))]
        if not changes:
            return None
        self._check_subtitles(variable, changes)
        starts = [clue.line if clue in self.subtitles else 0 for clue in changes]
        cells = [
            (changes[n - 1].says(variable) or "") if (n := bisect(starts, line)) else ""
            for line in self.lines
        ]
        label = f'{changes[0].place}, "{changes[0].text[:60]}"' + (" and its like" if changes[1:] else "")
        if variable == "system":
            return Column(label, "", Heading("system"), cells, is_constant=True)
        heading = changes[0].fixed[variable][0]
        return Column(label, "", replace(heading, salts=()), cells, is_constant=True)

    def _check_subtitles(self, variable: str, changes: list[Clue]) -> None:
        """Refuse a subtitle that isn't understood, where it may end what an earlier one fixed."""
        for clue in self.subtitles:
            beside = [
                other
                for other in self.subtitles
                if bisect(self.lines, other.line) == bisect(self.lines, clue.line)
            ]
            if changes[-1].line and not any(
                c.system or c.fixed or "continued" in c.text.lower() for c in beside
            ):
                raise InputError(
                    f'line {clue.line}: "{clue.text[:60]}" may change the {variable} that line '
                    f"{changes[0].line or changes[-1].line} gives, but is not understood. "
                    'Write it like "T = 298.15 K" or "NaCl", or delete it.'
                )
