"""What titles, subtitles, footnotes and the names of the sheet and the file say of a table."""

import re
import unicodedata
from bisect import bisect
from dataclasses import dataclass, field, replace

from brinedb.chemistry.gases import GASES
from brinedb.chemistry.solutes import Solutes, find_component, is_water, listed_solute
from brinedb.chemistry.units import AMOUNT, convert, fitting_unit, is_unit
from brinedb.errors import InputError
from brinedb.formats.numbers import either_number
from brinedb.formats.tables.headers import Fixed, property_named, take_conditions, tidy, unit_named
from brinedb.formats.tables.layout import Block, Note
from brinedb.formats.tables.roles import NEAR_AMBIENT, Column, Heading, option
from brinedb.formats.tables.vocabulary import OTHER_SOLVENT, solvent_named, take_salts, unexplained

_SENTENCE_END = r"(?=;|\.\s+[A-Z]|$)"
_PROCEDURE = (
    r"calibrat|rins(?:e|ing)|clean|wash(?:ed|ing)|stored|dried|recrystall|purified|purged|degassed|prepared"
    r"|made up|rated|checked|compared|for (?:reference|comparison)"
)
# What is said of the apparatus or the chemicals is not said of the measurements.
_ASIDE = re.compile(rf"(?i:\b(?:{_PROCEDURE})).*?(?:{_SENTENCE_END}|(?=\bmeasured|[,(]\s*\w+ ?=))")
_APPARATUS = re.compile(
    rf"(?i:\b(?:calibrat|rated|checked|for reference)).*?(?:{_SENTENCE_END}|(?=\bmeasured))"
)
_QUALITY = r"(?:uncertaint|accura|precis|resolution|stab[il]|within|toleran|error|reproducib|drift|gave)\w*"
_T_OR_P = r"\d[\d.,]* ?(?:m?K|°? ?[CF]|[hkM]?Pa|m?bar|psi)\b"
_FIGURE_OF_MERIT = re.compile(
    rf"(?i:(?:{_QUALITY}|pressure of (?:pure )?water)(?:(?!\bat\b)[^,;]){{0,40}}?){_T_OR_P}"
    rf"|{_T_OR_P} (?i:{_QUALITY})"
)
_BEFORE_A_STATE = ("at", "and", "under", "in", "for", "bei", "und", "à", "isotherm", "isobar", "gauge")
_COOLANT = re.compile(r"(?i)\b(?:bath|thermostat|cool|standard|free\b|no\b|without|not\b)")
_PRESSURE = re.compile(r"(?i)(\d[\d.,]*) ?([kMG]Pa(?![ ·.*]?s\b)|k?barg?|psi[ag]?|atm)(?![a-z])")
_FACTOR = re.compile(r"(?i)(?:multiplied|divided|scaled) by \S+|(?<![\d.] )(?<![\w.])[×x] ?10(?:0+|\^\S+)?\b")
_GAUGE_PRESSURES = re.compile(r"(?i)gauge pressures?|pressures? (?:is|are|as|in) gauge")
_MARK = re.compile(r"[#\s]*([*†‡§¶]+|⁽?[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᶠᵍʰ]+⁾?|[(\[^]?[a-h1-9](?:[)\]]|(?=[.:]? [^\W\d]{2})))")
# A solute's name stands between these brackets. These patterns make it one more solute of the solution.
_SOLUTE = r"⟦([^⟧]+)⟧"
# What a solute is said to be in, or mixed with.
_MEDIUM = re.compile(
    r"⟧(?: ?\+ ?(?:H2O|water))?(?: solutions?)? ?(?:(?P<plus>\+)|in\b) ?(?:liquid |aqueous )?"
    r"(?P<amount>\d[\d.,]* ?(?:(?:wt|mass|vol|mol)\.? ?)?(?:%|M\b|mol/\w+) ?)?(?P<name>[^\W\d_]{4,})"
)
_CONTAINED = re.compile(r"(?i)\b(?:contain\w*|with|plus) [\d.,]+ ?\S{1,6}(?: %)? (?:of )?([a-z]{4,})")
_AS_HYDRATE = re.compile(r"(?i)\bas (?:the |its )?[a-z]*hydrate")
_ADDED = [
    re.compile(pattern)
    for pattern in (
        rf"{_SOLUTE}(?=\s*\+\s*⟦|[ -](?:saturated|background)|[^,;=⟦]{{0,12}}=\s*0*\.?0*[1-9])",
        rf"(?:⟧\s*\+|⟧[^,;⟦]{{0,20}}\bin|\b(?:with|containing|plus)(?: dissolved| added)?)\s*{_SOLUTE}",
        rf"[1-9]\d*\s*(?:[mM]|mM|mol\S*(?: kg\S*)?|(?:wt|mass)\.? ?%|%|m?g/\w+)(?: of)?\s*{_SOLUTE}",
        rf"\.\d*[1-9]0* ?(?:[mM]|mol\S*)\s*{_SOLUTE}",
    )
]


@dataclass(eq=False)
class Clue:
    """One text near the table, and what it fixes beyond doubt."""

    place: str
    text: str
    line: int
    said: str = ""  # the text without its asides
    system: str | None = None
    gas: str | None = None
    fixed: dict[str, Fixed] = field(default_factory=dict)
    added: tuple[str, ...] = ()  # the solutes that it says the solution holds
    solvent: str | None = None  # other than water
    mark: str | None = None  # that it starts with, as a footnote does

    @property
    def label(self) -> str:
        return f'{self.place}, "{self.text[:60]}"'

    def says(self, variable: str) -> str | None:
        if variable == "system":
            return self.system
        heading, number = self.fixed.get(variable, (None, ""))
        return f"{number} {heading.unit or ''}".strip() if heading else None


def read_clue(place: str, text: str, line: int, solutes: Solutes) -> Clue:
    mark = _MARK.match(text)
    is_raised = mark is not None and not mark[1].isascii()
    said = _FIGURE_OF_MERIT.sub("", _ASIDE.sub("", tidy(text[mark.end() :] if mark and is_raised else text)))
    named, rest = take_salts(said, solutes)
    clue = Clue(place, text, line, said, mark=_mark_key(mark[1]) if mark else None)

    found: dict[str, list[Fixed]] = {}
    for heading, number in take_conditions(_without_other_figures(rest) if line else rest)[0]:
        if heading.role != AMOUNT or named or "=" in rest:  # a lone per cent may be a purity
            found.setdefault(heading.variable or "", []).append((heading, number))
    clue.fixed = {name: every[0] for name, every in found.items() if len(set(every)) == 1}

    gases = [name for name in named if name in GASES]
    salts = [name for name in named if name not in GASES] or gases
    clue.gas = gases[0] if len(gases) == 1 else None
    if salts and (len(salts) == 1 or "+" in rest):
        clue.system = "+".join(salts)
    elif not salts and (is_water(text.strip("#: ")) or re.search(r"(?i)\bof pure water\b", said)):
        clue.system = "water"
    bracketed = take_salts(said, solutes, "⟦{}⟧")[1] if named else ""
    clue.added = tuple(dict.fromkeys(name for pattern in _ADDED for name in pattern.findall(bracketed)))
    clue.added += tuple(solute.key for word in _CONTAINED.findall(said) if (solute := listed_solute(word)))
    for sentence in re.split(r";|\.\s", said):
        if (solvent := solvent_named(sentence)) and not _COOLANT.search(sentence):
            clue.solvent = solvent
    for medium in _MEDIUM.finditer(bracketed):
        if solute := listed_solute(medium["name"]):
            clue.added += (solute.key,)
        elif (medium["plus"] or medium["amount"]) and unexplained(medium["name"], "T"):
            clue.solvent = medium["name"]
    return clue


def _without_other_figures(text: str) -> str:
    """Without the numbers that follow unknown words in prose, as in "NaCl, melting point 801 °C"."""

    def judge(match: re.Match[str]) -> str:
        words = match["words"].split()
        is_prose = len(words) > 2 or re.search(r"[,;.]\s*$", text[: match.start()])
        is_known = words[-1].lower() in _BEFORE_A_STATE or not any(map(_is_foreign, words[-2:]))
        return match["words"] if is_prose and not is_known else match[0]

    return re.sub(r"(?P<words>(?:\b[^\W\d_]+ )+)-?\d[\d.,]*", judge, text)


def _is_foreign(word: str) -> bool:
    is_of_state = any(unexplained(word, role) is None for role in ("T", "p", AMOUNT))
    return not (is_of_state or is_unit(word) or property_named(word) not in (None, "ignore"))


def _mark_key(mark: str) -> str:
    return unicodedata.normalize("NFKC", mark).strip("()[]^ ")


def read_clues(notes: list[Note], solutes: Solutes) -> list[Clue]:
    return [read_clue(f"line {note.line}", note.text, note.line, solutes) for note in notes]


class Context:
    """The clues to one block, nearest first."""

    def __init__(self, block: Block, wider: list[Clue], solutes: Solutes) -> None:
        self.solutes = solutes
        self.lines = [row.line for row in block.rows]
        self.titles = read_clues(block.titles, solutes)[::-1]
        notes = read_clues(block.notes, solutes)
        # The lines whose footnote gives them another state than their cells do, with that footnote.
        self.excepted = _marked_lines(block, notes)
        marked = set(self.excepted.values())
        self.subtitles = [clue for clue in notes if clue.line < self.lines[-1] and clue not in marked]
        self.footnotes = [clue for clue in notes if clue.line > self.lines[-1] and clue not in marked]
        self.wider = wider

    def clues(self) -> list[Clue]:
        return [*self.titles, *self.subtitles, *self.footnotes, *self.wider]

    def property(self, *, own: bool = False) -> tuple[str, str | None, str] | None:
        """The property that is named, any unit for it, and where. `own` leaves out the file's name."""
        for clue in [*self.titles, *(self.wider[:-1] if own else self.wider)]:
            if name := property_named(clue.said):
                return name, unit_named(clue.said, name), clue.place
        return None

    def gas(self) -> str | None:
        return next((clue.gas for clue in [*self.titles, *self.wider] if clue.gas), None)

    def column(self, variable: str) -> Column | None:
        """A column of "T", "p", "composition" or "system", if the clues give it."""
        # A footnote's temperature or salt is as likely a calibration's.
        footnotes = self.footnotes if variable == "p" else []
        general = [clue for clue in [*self.titles, *self.wider, *footnotes] if clue.says(variable)][:1]
        changes = [*general, *(clue for clue in self.subtitles if clue.says(variable))]
        if not changes:
            return None
        self._check_subtitles(variable, changes)
        starts = [0 if clue in general else clue.line for clue in changes]
        said = ["", *(clue.says(variable) or "" for clue in changes)]
        cells = [said[bisect(starts, line)] for line in self.lines]
        label = changes[0].label + (" and its like" if changes[1:] else "")
        if variable == "system":
            return Column(label, "", Heading("system"), cells, is_constant=True)
        heading = changes[0].fixed[variable][0]
        return Column(label, "", replace(heading, salts=()), cells, is_constant=True)

    def _check_subtitles(self, variable: str, changes: list[Clue]) -> None:
        """Refuse a subtitle that isn't understood, where it may end what an earlier one fixed."""
        understood = {
            bisect(self.lines, clue.line)
            for clue in self.subtitles
            if clue.system or clue.fixed or "continued" in clue.text.lower()
        }
        for clue in self.subtitles:
            if changes[-1].line and bisect(self.lines, clue.line) not in understood:
                raise InputError(
                    f'line {clue.line}: "{clue.text[:60]}" may change the {variable} that line '
                    f"{changes[0].line or changes[-1].line} gives, but is not understood. "
                    'Write it like "T = 298.15 K" or "NaCl", or delete it.'
                )

    def says_gauge(self) -> bool:
        return any(_GAUGE_PRESSURES.search(clue.said) for clue in self.clues())

    def check_ambient(self) -> None:
        """Refuse to take the pressure as ambient where a note speaks of a higher one."""
        for clue in self.clues():
            for digits, printed in _PRESSURE.findall(
                _FIGURE_OF_MERIT.sub("", _APPARATUS.sub("", tidy(clue.text)))
            ):
                number, unit = either_number(digits.rstrip(".,")), fitting_unit(printed, "Pa")
                if number and unit and convert(float(number.text), unit, "Pa") > NEAR_AMBIENT:
                    raise InputError(
                        f"{clue.label} speaks of {digits} {printed}, but no row is given a pressure. Add "
                        f"a column of pressures, or give one for all rows, as in {option('p', '1atm')}"
                    )

    def check_unscaled(self, value: Column) -> None:
        """Refuse a note's factor, unless it is part of the unit that the note gives."""
        for clue in self.clues()[:-1]:
            if (factor := _FACTOR.search(clue.said)) and not unit_named(clue.said, value.role):
                raise InputError(
                    f'{clue.label} has a factor, "{factor[0]}". Give the unit of {value.label} with any '
                    f"factor in it, as in {value.settle(value.role, f'10^-3 {value.unit}')}"
                )

    def check_solution(self, components: set[str]) -> None:
        """Refuse a table whose notes name a solvent or a solute beyond the `components` that it gives."""
        held = {find_component(name, self.solutes).solute for name in components}
        has_solvent = any(OTHER_SOLVENT.search(f"{solute.key} {solute.name}") for solute in held)
        otherwise = f"If the solutions hold none, add {option('solvent', 'water')}"
        for clue in self.clues():
            if clue.solvent and not has_solvent and listed_solute(clue.solvent) not in held:
                raise InputError(
                    f"{clue.label} names {clue.solvent}, but brinedb holds solutions in ordinary water, "
                    f"with an amount for all else. {otherwise}"
                )
            if _AS_HYDRATE.search(clue.said) and not any("H2O" in name for name in components):
                raise InputError(
                    f"{clue.label} says that amounts are of a hydrate. Name it, as in --system CaCl2.2H2O. "
                    f"If they are of the dry salt, add {option('solvent', 'water')}"
                )
            for name in clue.added:
                if find_component(name, self.solutes).solute not in held:
                    raise InputError(
                        f"{clue.label} names {name}, but no column gives its amount. Give it, as in "
                        f"{option(name, '0.5 mol/kg')}. {otherwise}"
                    )


def _marked_lines(block: Block, notes: list[Clue]) -> dict[int, Clue]:
    changing = {clue.mark: clue for clue in notes if clue.mark and (clue.fixed or clue.added or clue.solvent)}
    found = {}
    for line, cells in block.rows if changing else []:
        for number in filter(None, map(either_number, cells)):
            for mark in _mark_key(number.footnote or number.unit or "").split(","):
                if mark in changing:
                    found[line] = changing[mark]
    return found
