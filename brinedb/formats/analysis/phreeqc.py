"""The `SOLUTION` and `SOLUTION_SPREAD` blocks of a PHREEQC input file, as written: nothing reacts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from brinedb.chemistry.analytes import find_analyte, known_analyte
from brinedb.chemistry.brine import Bookkeeping, checked_density
from brinedb.chemistry.formulas import molar_mass
from brinedb.chemistry.units import Concentration, concentration_unit
from brinedb.errors import InputError
from brinedb.formats.analysis.sheet import Field, Sheet
from brinedb.formats.numbers import parse_number

_START = re.compile(
    r"(?im)(?:^|;)[ \t]*SOLUTION(?:_S(?:PREAD)?[ \t]*(?:#.*)?$|(?:[ \t]+[^\s,;:=][^\n]*|[ \t]*)(?:$|;))"
)
_KEYWORD = re.compile(
    r"(?i)end|title|comment|use|save|copy|delete|dump|mix|print|knobs|database|pitzer|sit|rates|phases"
    r"|kinetics"
    r"|transport|advection|reaction|exchange|surface|isotopes|solution|equilibri\w+|pure|include\$"
    r"|[a-z]{3,}(?:_[a-z]+)+"
)
_PASSIVE = re.compile(r"END|TITLE|PRINT|KNOBS|DATABASE|SELECTED_OUT\w*|USER_\w+|SOLUTION(?:_S|_SPREAD)?")
# Each element or valence: what it is taken as, and the formula whose mass phreeqc.dat counts unless told.
_ELEMENTS = {
    "s": ("SO4", "SO4"),
    "s(6)": ("SO4", "SO4"),
    "s(-2)": ("H2S", "S"),
    "c": ("DIC", "HCO3"),
    "c(4)": ("DIC", "HCO3"),
    "c(-4)": ("CH4", "CH4"),
    "n": ("NO3", "N"),
    "n(5)": ("NO3", "N"),
    "n(3)": ("NO2", "N"),
    "n(0)": ("N2 as N", "N"),
    "n(-3)": ("NH4", "N"),
    "amm": ("NH4", "NH3"),
    "o(0)": ("O2 as O", "O"),
    "h(0)": ("H2 as H", "H"),
    "si": ("SiO2", "SiO2"),
    "fe(2)": ("Fe2+", "Fe"),
    "fe(3)": ("Fe3+", "Fe"),
    "mn(2)": ("Mn", "Mn"),
    "cu(2)": ("Cu", "Cu"),
    "mtg": ("CH4", "CH4"),
    "ntg": ("N2", "N2"),
    "oxg": ("O2", "O2"),
    "hdg": ("H2", "H2"),
    "sg": ("H2S", "H2S"),
    "alkalinity": ("Alkalinity as HCO3", "CaCO3"),
}
_OPTIONS = (
    "temperature",
    "pressure",
    "units",
    "density",
    "water",
    "redox",
    "isotope",
    "potential",
    "ph",
    "pe",
)
_MOLAR_UNITS = {"volume": "mol/m3", "solution": "mol/kgs", "water": "mol/kgw"}
_NAMING = ("number", "description")

Line = tuple[int, list[str]]


@dataclass
class _Solution:
    number: str
    description: str
    lines: list[Line] = field(default_factory=list)


def is_phreeqc(text: str, suffix: str) -> bool:
    """A report may be titled "Solution 1" too, so lower case needs a second sign."""
    start = _START.search(text)
    if start is None:
        return False
    block = text[start.end() : start.end() + 2000]
    is_marked = suffix in ("pqi", "phr", "pqm") or re.search(
        r"(?im)^\s*(?:END\s*$|-?units\s+[\w/]+\s*(?:[;#]|$))", block
    )
    is_shouted = "SOLUTION" in start[0] and (
        "_S" in start[0] or re.search(r"(?m)(?:^|;)\s*-?[\w()+-]+[ \t]+[\d.]", block)
    )
    return bool(is_marked or is_shouted)


def phreeqc_sheet(text: str) -> Sheet:
    solutions, others = _solutions(text)
    if not solutions:
        raise InputError("its SOLUTION_SPREAD has no solutions.")
    names = [solution.description or solution.number for solution in solutions]
    rows = [[solution.number, solution.description] for solution in solutions]
    sheet = Sheet(Bookkeeping(names, ["solution", "description"], rows, (0,)), [], mark=".", complete=True)
    cells: dict[tuple[str, str], list[tuple[str, int, int]]] = {}
    for sample, solution in enumerate(solutions):
        try:
            for line, label, value, unit in list(_entries(solution, sample, sheet)):
                cells.setdefault((label, unit), []).append((repr(value), sample, line))
        except InputError as error:
            sheet.problems[sample] = str(error)
    for (label, unit), entries in cells.items():
        texts, samples, lines = zip(*entries, strict=True)
        sheet.fields.append(Field(label, texts, np.array(samples), lines, unit=unit))
    if others:
        sheet.notes.append(f"Only the solutions as written were read, not {', '.join(others)}.")
    sheet.notes = list(dict.fromkeys(sheet.notes))
    return sheet


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """A semicolon ends a line, and a backslash continues it."""
    pending = ""
    for number, line in enumerate(text.split("\n"), 1):
        line = pending + line.partition("#")[0]
        pending = line.rstrip()[:-1] + " " if line.rstrip().endswith("\\") else ""
        if not pending:
            yield from ((number, part) for part in line.split(";") if part.strip())


def _solutions(text: str) -> tuple[list[_Solution], list[str]]:
    """The solutions, and the keywords of the blocks that would change them."""
    blocks: list[tuple[str, list[str], list[tuple[int, str]]]] = []
    for number, line in _lines(text):
        first, *rest = line.split()
        if _KEYWORD.fullmatch(first) and (
            first.isupper() or "\t" not in line.strip() or first.lower() == "solution"
        ):
            blocks.append((first.upper(), rest, []))
        elif blocks:
            blocks[-1][2].append((number, line))
    solutions = []
    for keyword, words, lines in blocks:
        if keyword == "SOLUTION":
            name = words.pop(0) if words and re.fullmatch(r"\d+(?:-\d+)?", words[0]) else "1"
            solutions.append(_Solution(name, " ".join(words), [(n, line.split()) for n, line in lines]))
        elif keyword in ("SOLUTION_SPREAD", "SOLUTION_S"):
            solutions += _spread(lines)
    return solutions, list(
        dict.fromkeys(keyword for keyword, _, _ in blocks if not _PASSIVE.fullmatch(keyword))
    )


def _spread(lines: list[tuple[int, str]]) -> Iterator[_Solution]:
    """Defaults, a row of headings, perhaps one of subheadings, and then a solution a row, between tabs."""
    defaults: list[Line] = []
    headings: list[str] = []
    subheadings: list[str] = []
    count = 0
    for number, line in lines:
        cells, words = [text.strip() for text in line.split("\t")], line.split()
        is_default = (
            _option(words[0]) and len(words) == 2 and not known_analyte(words[1]) and not _option(words[1])
        )
        if re.match(r"-[a-zA-Z]", words[0]) or (not headings and is_default):
            defaults.append((number, words))
        elif not headings:
            headings = cells
        elif not count and not subheadings and not any(map(parse_number, cells)):
            subheadings = cells
        else:
            count += 1
            own = {heading.lower(): text for heading, text in zip(headings, cells, strict=False)}
            entries = [
                (number, [heading, *text.split(), *"".join(subheadings[n : n + 1]).split()])
                for n, (heading, text) in enumerate(zip(headings, cells, strict=False))
                if text and heading and heading.lower() not in _NAMING
            ]
            yield _Solution(own.get("number") or str(count), own.get("description", ""), defaults + entries)


def _option(word: str) -> str | None:
    """An option may be cut short after a hyphen. "temp", "dens", "press" and "unit" need none."""
    name = word.lower().removeprefix("-")
    short = word.startswith("-") or len(name) > 3
    return (
        name
        if name in _OPTIONS
        else next((o for o in _OPTIONS if short and name and o.startswith(name)), None)
    )


def _number(words: list[str], n: int) -> float:
    number = parse_number("".join(words[n : n + 1]).replace(",", "?"))
    if number is None or number.unit:
        raise InputError(f"{' '.join(words)[:60]!r} needs a number.")
    return float(number.text)


def _unit(text: str) -> Concentration | None:
    spelled = re.sub(r"moles?|mols", "mol", text.lower()).replace("milli", "m").replace("micro", "u")
    return concentration_unit(spelled.replace("liter", "l")) if re.search("/|^pp[mbt]$", spelled) else None


def _entries(solution: _Solution, sample: int, sheet: Sheet) -> Iterator[tuple[int, str, float, str]]:
    """Each line's number, label, value and unit. PHREEQC's defaults are mmol/kgw and 25 °C."""
    options = {name: line for line in solution.lines if (name := _option(line[1][0]))}
    number, words = options.get("units", (0, ["units", "mmol/kgw"]))
    default = _unit("".join(words[1:]))
    if default is None:
        raise InputError(f"line {number}: {' '.join(words[1:])[:40]!r} is not one of PHREEQC's units.")
    if "units" not in options:
        sheet.notes.append("Where a solution names no units, they are PHREEQC's default: mmol/kgw.")
    options.setdefault("temperature", (0, ["temp", "25"]))
    for name, (number, words) in options.items():
        with InputError.located(f"line {number}"):
            if name in ("temperature", "pressure"):
                yield number, name, _number(words, 1), "degC" if name == "temperature" else "atm"
            elif name == "density" and not any(word.lower().startswith("c") for word in words[1:]):
                sheet.density[sample] = checked_density(1000 * _number(words, 1))
            elif name == "ph" and "charge" not in words and parse_number("".join(words[1:2])):
                yield number, "pH", _number(words, 1), ""
            elif name == "ph":
                sheet.unused.append("pH")
    for number, words in solution.lines:
        if not _option(words[0]):
            with InputError.located(f"line {number}"):
                yield number, *_amount(words, default, sample, sheet)


def _amount(words: list[str], unit: Concentration, sample: int, sheet: Sheet) -> tuple[str, float, str]:
    """Read "S(6) 800 [unit] [as formula | gfw mass] [redox couple] [charge | phase [index]]" as moles."""
    element = words[0].lstrip("-")
    label, formula = _ELEMENTS.get(element.lower().replace("+", ""), (element.partition("(")[0],) * 2)
    value, mass, rest = _number(words, 1), None, words[2:]
    while rest:
        word = rest.pop(0)
        if own := _unit(word):
            unit = own
        elif word.lower() == "as" and rest:
            formula = rest.pop(0)
        elif word.lower() in ("gfw", "gfm"):
            mass = _number(rest, 0) / 1000
            rest.pop(0)
        elif word.lower() == "charge":
            sheet.balance[sample] = label
        elif word[0].isalpha() and "/" not in word:
            sheet.notes.append(f"{element} was taken as written, not brought to equilibrium with {word}.")
            rest = [text for text in rest if not parse_number(text)]
        elif "/" not in word:
            raise InputError(f"{word[:40]!r} isn't understood after the amount of {element}.")
    analyte = known_analyte(label) or find_analyte(element)
    if unit.counts == "mass":
        mass = mass or _formula_mass(formula, analyte.total == "alkalinity")
        if not mass > 0:
            raise InputError(f"the gfw of {element} must be positive.")
        value /= mass
    elif unit.counts == "equivalents" and analyte.total != "alkalinity":
        raise InputError(f"only alkalinity can be in equivalents, not {element}.")
    return label, value * unit.factor, _MOLAR_UNITS[unit.per]


def _formula_mass(formula: str, of_alkalinity: bool) -> float:
    if re.fullmatch(r"Ca0?\.5\(CO3\)0?\.5", formula) or (of_alkalinity and formula == "CaCO3"):
        return molar_mass("CaCO3") / 2
    return molar_mass(re.sub(r"[+-]+\d?$", "", formula))
