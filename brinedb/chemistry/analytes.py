"""What a laboratory's labels and units mean: "Ca++", "nitrate as N", "meq/L"."""

import difflib
import re
import unicodedata
from functools import cache
from typing import Literal, NamedTuple

from brinedb.chemistry.formulas import count_atoms, molar_mass
from brinedb.chemistry.solutes import find_solute, ion_names, listed_solute
from brinedb.chemistry.systems import Species
from brinedb.errors import InputError

# What an amount is per: a cubic metre or a kilogram of solution, or a kilogram of water.
Per = Literal["volume", "solution", "water"]


class Analyte(NamedTuple):
    species: Species
    # The kilograms reported for each mole of the species: nitrogen's alone, for "nitrate as N".
    reported_mass: float
    assumption: str | None = None


class Concentration(NamedTuple):
    """A unit. `factor` gives kilograms, moles or equivalents, per cubic metre or kilogram."""

    factor: float
    measure: Literal["g", "mol", "eq"]
    per: Per

    def moles(self, analyte: Analyte) -> float:
        """The moles in one of this unit."""
        if self.measure == "eq" and not analyte.species.charge:
            raise InputError("it has no charge, so it can't be in equivalents. Give its mass or moles.")
        sizes = {"g": analyte.reported_mass, "mol": 1, "eq": abs(analyte.species.charge)}
        return self.factor / sizes[self.measure]


_PREFIXES = {"": 1.0, "k": 1e3, "m": 1e-3, "u": 1e-6, "μ": 1e-6, "n": 1e-9}
_UNIT_NAMES = {
    "ppm": "mg/kg",
    "ppmw": "mg/kg",
    "ppb": "ug/kg",
    "molal": "mol/kg",
    "M": "mol/l",
    "mM": "mmol/l",
}
_DIVISOR = r"l|liter|litre|dm3|m3|kgw|kgwater|kgh2o|kg"
_UNIT = re.compile(rf"([kmuμn]?)(g|mol|eq|val)(?:(?:/|per|_)({_DIVISOR})|(l|kg|dm|m)-[13])")

# Labels that stand for another species, and the formula whose mass they report.
_STAND_INS = {
    "H3BO3": {"B": "B", "boron": "B", "B2O3": "B2O3", "HBO2": "HBO2", "B(OH)3": "H3BO3"},
    "SiO2": {"Si": "Si", "silicon": "Si", "H4SiO4": "H4SiO4", "H2SiO3": "H2SiO3"},
    "PO4": {"P": "P", "phosphorus": "P", "orthophosphate": "PO4"},
    "CH3CO2": dict.fromkeys(("CH3COO", "CH3COO-", "C2H3O2", "C2H3O2-"), "CH3CO2"),
    "CHO2": dict.fromkeys(("HCOO", "HCOO-"), "CHO2"),
    "Na": {"natrium": "Na"},
    "K": {"kalium": "K"},
    "Br": {"bromine": "Br"},
    "I": {"iodine": "I"},
}
_QUALIFIER = re.compile(r"\b(?:dissolved|diss|total|tot|soluble|filtered|ions?|aq)\b\.?", re.IGNORECASE)
_REPORTED_AS = re.compile(r"(.+?)(?:\W+as\s+|\s*[-(,_]\s*|\s+)([A-Za-z][\w\s+^-]*)\)?", re.IGNORECASE)
_DASHES = str.maketrans(dict.fromkeys("−–‐‑", "-"))
_MAX_LENGTH = 100


def find_unit(text: str) -> Concentration:
    compact = re.sub(r"[\s·⋅*^.()\[\]]", "", unicodedata.normalize("NFKC", text).translate(_DASHES))
    match = _UNIT.fullmatch(_UNIT_NAMES.get(compact) or _UNIT_NAMES.get(compact.lower()) or compact.lower())
    if match is None:
        raise InputError(
            f"Unknown unit {text!r} for an analysis. Use mg/L, g/L, mmol/L, meq/L, mg/kg, ppm or mol/kg."
        )
    prefix, measure, divisor = _PREFIXES[match[1]], match[2], match[3] or match[4]
    factor = prefix * (1e-3 if measure == "g" else 1) * (1 if divisor[0] in "km" else 1e3)
    per: Per = "volume" if divisor[0] != "k" else "solution" if (measure, divisor) == ("g", "kg") else "water"
    return Concentration(factor, "g" if measure == "g" else "mol" if measure == "mol" else "eq", per)


def _spelling(label: str) -> str:
    return re.sub(r"[\s^(){}\[\],_]", "", label).lower().replace("sulph", "sulf")


def _itself(species: Species, assumption: str | None = None) -> Analyte:
    mass = molar_mass(species.formula) if species.charge else find_solute(species.formula).molar_mass
    return Analyte(species, mass, assumption)


@cache
def _by_spelling() -> dict[str, Analyte]:
    index: dict[str, Analyte] = {}
    for ion, names in ion_names().items():
        size, sign = abs(ion.charge), "+" if ion.charge > 0 else "-"
        charges = ["", sign * size, f"{size}{sign}", f"{sign}{size}", *["I" * size] * (ion.charge > 1)]
        # "Chlorid", "chloride" and "chlorides".
        words = [form for name in names for form in (name, name.removesuffix("e"), f"{name}s")]
        analyte = _itself(Species(ion.formula, ion.charge))
        for spelling in (*(ion.formula + charge for charge in charges), *words):
            index.setdefault(_spelling(spelling), analyte)
    index["fe"] = index["iron"] = index["fe"]._replace(assumption="Iron was taken as Fe+2.")
    del index["s"]  # sulfur alone could be sulfate or sulfide
    for formula, labels in _STAND_INS.items():
        analyte = index.get(_spelling(formula)) or _itself(Species(formula))
        for label, reported in labels.items():
            counted = _reported_as(analyte, reported)
            note = f"{label} was taken as {analyte.species}." if reported != formula else None
            index[_spelling(label)] = counted._replace(assumption=note)
    return index


def _reported_as(analyte: Analyte, formula: str) -> Analyte:
    """The analyte, when its mass is given as that of another formula."""
    if formula.lower() == "caco3" and analyte.species.charge:
        return analyte._replace(reported_mass=molar_mass("CaCO3") * abs(analyte.species.charge) / 2)
    own, other = count_atoms(analyte.species.formula), count_atoms(formula)
    shared = sorted((own.keys() & other.keys()) - {"H", "O"})
    if not shared or other.keys() - own.keys() - {"H", "O"}:
        raise InputError(f"{analyte.species} can't be reported as {formula}.")
    return analyte._replace(reported_mass=molar_mass(formula) * own[shared[0]] / other[shared[0]])


def _simple(label: str) -> Analyte | None:
    if analyte := _by_spelling().get(_spelling(label)):
        typed = re.match("Co|CO(?![Bb])", label)
        return analyte if not typed or analyte.species.formula.startswith(typed[0]) else None
    if re.fullmatch(r"[A-Z][a-z]?", label) and label not in ("S", "N", "C", "O"):
        return _element(label)
    if not re.fullmatch(r"[\w ]{3,}", label):
        return None
    solute = listed_solute(label)
    return _itself(Species(solute.key)) if solute and not solute.ions else None


def _element(symbol: str) -> Analyte | None:
    try:
        return Analyte(Species(symbol, known=False), molar_mass(symbol))
    except InputError:
        return None


def _compound(label: str) -> Analyte | None:
    """Read "Sodium (Na+)", "NO3-N" or "alkalinity as CaCO3"."""
    match = _REPORTED_AS.fullmatch(label)
    if match is None:
        return None
    name, formula = match[1].strip(" ,("), match[2].strip()
    if name.lower() in ("alkalinity", "alk"):
        first: Analyte | None = _by_spelling()["hco3"]._replace(assumption="Alkalinity was taken as HCO3-.")
    else:
        first = _simple(name)
    second = _simple(formula)
    if first is None:
        # An element's name, which only its symbol identifies: "Arsenic (As)".
        return second if second and not second.species.known and name.isalpha() else None
    if second and second.species.formula == first.species.formula:
        return first if first.assumption is None and second.reported_mass == first.reported_mass else second
    try:
        return _reported_as(first, formula)
    except InputError:
        return None


def known_analyte(label: str) -> Analyte | None:
    if len(label) > _MAX_LENGTH:
        return None
    text = _QUALIFIER.sub(" ", unicodedata.normalize("NFKC", label).translate(_DASHES))
    text = re.sub(r"\(\s*\)|\[\s*\]", " ", text).strip(" ,:_*[]")
    return _simple(text) or _compound(text)


def find_analyte(label: str) -> Analyte:
    if analyte := known_analyte(label):
        return analyte
    close = difflib.get_close_matches(_spelling(label[:_MAX_LENGTH]), _by_spelling(), 3, 0.75)
    names = " or ".join(dict.fromkeys(str(_by_spelling()[like].species) for like in close))
    advice = (
        f"Did you mean {names}?" if names else "Write ions as Na, Ca+2, sulfate or 'alkalinity as CaCO3'."
    )
    raise InputError(f"Unknown ion {label[:_MAX_LENGTH]!r}. {advice}")
