"""From a report's entries to a `Brine`, with a note for each that isn't used."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from brinedb.chemistry.analytes import find_analyte, find_unit
from brinedb.chemistry.brine import MAX_LEFT_OUT, Brine
from brinedb.errors import InputError
from brinedb.formats.analysis.documents import document_entries
from brinedb.formats.analysis.entries import Entry, analyte_of, is_other, is_undetected, split_unit
from brinedb.formats.analysis.layouts import table_entries
from brinedb.formats.grids import decode, read_grids
from brinedb.formats.numbers import Mark, decimal_marks, either_number, is_placeholder, parse_number

_MAX_BYTES = 5 * 2**20
_ALKALINITY = re.compile(r"\balk", re.IGNORECASE)
_CARBONATES = ("HCO3", "CO3")


class _Amount(NamedTuple):
    where: str
    label: str
    value: float
    unit: str


def read_analysis(path: Path | str, unit: str | None = None, balance: str | None = None) -> Brine:
    """Read one sample's analysis from a table, JSON or TOML. `unit` serves where the file gives none."""
    path = Path(path)
    if unit is not None:
        find_unit(unit)
    entries, separator, settings = _entries(path, unit)
    with InputError.located(path.name):
        amounts, notes = _amounts(entries, _decimal_mark(entries, separator), unit)
        if unit and find_unit(unit) not in {find_unit(amount.unit) for amount in amounts}:
            raise InputError(
                f"the file says {amounts[0].unit}, not {unit}. Leave the unit out, or mend the file."
            )
        try:
            return Brine(
                {amount.label: amount.value for amount in amounts},
                {amount.label: amount.unit for amount in amounts},
                balance or settings.get("balance"),
                settings.get("density"),
                notes=notes,
            )
        except InputError as error:
            # A row that wasn't used is the likeliest cause of an imbalance.
            raise InputError(" ".join([str(error), *notes])) from None


def _entries(path: Path, unit: str | None) -> tuple[list[Entry], str | None, dict[str, Any]]:
    """The file's entries, its separator and its settings."""
    with InputError.located(path.name):
        try:
            with path.open("rb") as file:
                data = file.read(_MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"{error.strerror}.") from None
        if len(data) > _MAX_BYTES:
            raise InputError(f"over {_MAX_BYTES // 2**20} MiB is too large for the analysis of one sample.")
        suffix = path.suffix.lower()
        if suffix in (".json", ".toml") or re.match(rb"(?:\xef\xbb\xbf)?[\s\[]*\{", data):
            entries, settings = document_entries(decode(data), toml=suffix == ".toml")
            return entries, None, settings
    grids = read_grids(path)
    with InputError.located(path.name):
        sheets = [(grid, entries) for grid in grids if (entries := table_entries(grid, unit))]
        if len(sheets) > 1:
            raise InputError(
                f"the sheets {', '.join(str(g.name) for g, _ in sheets)} all list ions. Keep one."
            )
        return (sheets[0][1], sheets[0][0].separator, {}) if sheets else ([], None, {})


def _located(entry: Entry | _Amount) -> str:
    return ", ".join(filter(None, (entry.where, entry.label[:60])))


def _decimal_mark(entries: list[Entry], separator: str | None) -> Mark:
    ions = [entry for entry in entries if analyte_of(entry.label)]
    cells = [entry.value.lstrip("<≤ ") for entry in ions]
    marks = decimal_marks(cells) or decimal_marks(entry.value for entry in entries)
    if len(marks) == 1:
        return marks.pop()
    if decimal_marks(cells):
        raise InputError("some amounts have a decimal point and some a decimal comma. Use one of them.")
    for entry in ions:
        point, comma = parse_number(entry.value, "."), parse_number(entry.value, ",")
        if point and comma and float(point.text) != float(comma.text):
            # Where commas also part the cells, "38,400" beside a plain "420" is in thousands.
            grouped = separator == "," and any(cell.isdigit() and len(cell) == 3 for cell in cells)
            if (not grouped) if "," in entry.value else separator == ";":
                raise InputError(
                    f"{_located(entry)}: {entry.value!r} could be {point.text} or {comma.text}. Write it "
                    "with no thousands separator, or with a fourth decimal."
                )
    return "."


def _amount(entry: Entry, mark: Mark, default: str | None) -> _Amount:
    number = parse_number(entry.value, mark)
    if number is None or (number.text.startswith("-") and float(number.text)):
        raise InputError(f"{entry.value[:40]!r} is not an amount. Give a number, zero or more.")
    label, in_label = split_unit(entry.label)
    text = number.unit or in_label or entry.unit or default
    if text is None:
        raise InputError("no unit is given. Put it in the file, or say which: --unit mg/L.")
    # A unit may also say what the mass is reported as: "mg/L as CaCO3".
    rest, unit = split_unit(text)
    if unit is None or not re.fullmatch(r"(?:as )?\w*", rest):
        rest, unit = "", text
    find_unit(unit)
    if rest and " as " not in label:
        label = f"{label} as {rest.removeprefix('as ')}"
    return _Amount(entry.where, label, float(number.text), unit)


def _amounts(entries: list[Entry], mark: Mark, unit: str | None) -> tuple[list[_Amount], list[str]]:
    amounts: dict[str, _Amount] = {}
    ignored, undetected, blank, unknown = [], [], [], []
    carbonate = any(
        (analyte := analyte_of(e.label)) and analyte.species.formula in _CARBONATES and not analyte.assumption
        for e in entries
        if either_number(e.value)
    )
    for entry in entries:
        name, known = split_unit(entry.label)[0], analyte_of(entry.label)
        alkalinity = _ALKALINITY.search(name) and not (known and not known.assumption)
        if is_other(name) or (alkalinity and carbonate):
            ignored.append(name)
        elif is_undetected(entry.value):
            undetected.append(f"{name} ({entry.value})")
        elif is_placeholder(entry.value):
            blank.append(name)
        else:
            with InputError.located(_located(entry)):
                try:
                    amount = _amount(entry, mark, unit)
                except InputError:
                    if known:
                        raise
                    ignored.append(name)
                    continue
                if not known and not analyte_of(amount.label):
                    unknown.append(amount)
                elif amounts.setdefault(amount.label, amount) is not amount:
                    raise InputError("it is given twice. Keep one sample, with one row for each ion.")
    if not amounts:
        raise InputError("found no ions with amounts. Give a row for each, as in: Na,38400,mg/L")
    total = sum(amount.value * find_unit(amount.unit).factor for amount in amounts.values())
    for amount in unknown:
        if amount.value * find_unit(amount.unit).factor > MAX_LEFT_OUT * total:
            with InputError.located(f"{_located(amount)} is too large to ignore; rename or remove it"):
                find_analyte(amount.label)
    lists = {
        "Below the detection limit, so taken as zero": undetected,
        "Without a value, so left out": blank,
        "Not recognised, and small enough to leave out": [amount.label for amount in unknown],
        "Not used": ignored,
    }
    return list(amounts.values()), [f"{why}: {', '.join(names)}." for why, names in lists.items() if names]
