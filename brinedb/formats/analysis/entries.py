"""One line of a report: what its label, value and unit say."""

import re
import unicodedata
from typing import NamedTuple

from brinedb.chemistry.analytes import Analyte, known_analyte
from brinedb.formats.numbers import either_number

_UNIT = re.compile(
    r"(?:\bin\s+)?(?<![^\W_])(?:(?P<named>pp[mb]w?|molal|(?-i:mM))|(?P<amount>[kmuμn]?(?:g|mol|eq|val))"
    r"[\s-]*(?P<formula>CaCO3|SiO2|Si|[NPSB])?\s*(?:/|per|_|[·⋅*])?\s*"
    r"(?P<per>liter|litre|l|dm3|m3|kg[ _]?\(?(?:water|H2O)\)?|kgw|kg)(?:\^?[-−]1)?)(?![^\W_])",
    re.IGNORECASE,
)
# What reports list beside the ions.
_OTHER = re.compile(
    r"(?<![^\W\d_])"
    r"(?:ph|tds|tss|toc|doc|[bc]od|ec|eh|orp|sg|sar|id|api|no|nr|t|temp\w*|pressure|bar|psi[ag]?"
    r"|[km]pa|solids|salinity|hardness|density|gravity|resistivity|conduct\w+|turbidity|viscosity|sum|balance"
    r"|cations|anions|strength|date|time|year|sample|well|depth|lab\w*|report|job|page|lat\w*|long?|longitude"
    r"|^total$)(?![^\W_]|-\w$)",
    re.IGNORECASE,
)
_BELOW = re.compile(r"[<≤].*|b\.?[dq]\.?l?\.?|lo[dq]|n\.?[dn]\.?|trace|not detected|absent", re.IGNORECASE)
_MAX_LENGTH = 200


class Entry(NamedTuple):
    where: str
    label: str
    value: str
    unit: str | None = None


def split_unit(text: str) -> tuple[str, str | None]:
    """Take the unit out of "Na (mg/L)". From "NO3, mg N/L" that leaves "NO3 as N"."""
    text = unicodedata.normalize("NFKC", text[:_MAX_LENGTH])
    match = _UNIT.search(text)
    if match is None:
        return text.strip(" :="), None
    before, after = text[: match.start()].rstrip(" ([/,_"), text[match.end() :].replace("]", ")")
    after = after.replace(")", "", max(0, after.count(")") - after.count("(")))
    rest = f"{before} {after.strip()}" + (f" as {match['formula']}" if match["formula"] else "")
    return rest.strip(" :="), match["named"] or f"{match['amount']}/{match['per']}"


def is_other(label: str) -> bool:
    """Whether the label names something that isn't one dissolved species: pH, TDS, a date."""
    other = _OTHER.search(label[:_MAX_LENGTH])
    if other is None or other[0].lower() == "hardness":
        return other is not None
    # "Chloride (lab)" is chloride still, and must not be passed over as a laboratory's name.
    return known_analyte(re.split(r"[\s(,]", label[: other.start()])[0]) is None


def analyte_of(label: str) -> Analyte | None:
    name = split_unit(label)[0]
    return None if not name or is_other(name) else known_analyte(name)


def is_undetected(value: str) -> bool:
    return _BELOW.fullmatch(value) is not None


def is_amount(cell: str) -> bool:
    """Whether the cell is a number or a limit, such as "<0.5"."""
    return either_number(cell.lstrip("<>≤≥ ")) is not None
