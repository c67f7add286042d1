"""The words of headers and titles: names of quantities, of salts and of temperature scales."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import TemperatureScale
from brinedb.chemistry.solutes import Solutes, find_component, find_components, is_water
from brinedb.chemistry.systems import Component
from brinedb.chemistry.units import AMOUNT
from brinedb.errors import InputError

_NAMES = {
    "T": "t, temp, temperature, temperatur, temperatura, theta, θ, температура, 温度, t90, t68",
    "p": "p, pres, press, pressure, druck, pression, presion, pressione, pressao, давление, 压力",
    "molality": "m, b, molality, molal, molalitat, molalitaet, molalite, molalidad, моляльность",
    "mass_fraction": "w, ω, wt, mf, mfs, mass fraction, mass frac, weight fraction, wt frac, "
    "wt fraction, massenanteil, massenbruch, fraction massique, fraccion masica",
    "mole_fraction": "mole fraction, mol fraction, mole frac, mol frac, molar fraction, molenbruch, "
    "stoffmengenanteil, fraction molaire, fraccion molar",
    "molarity": "molarity, molar, molaritat, molarite, molaridad, stoffmengenkonzentration",
    "salinity": "s, sa, s a, sp, s p, sal, salinity, psal, practical salinity, salinitat, salzgehalt, "
    "salinite, salinidad",
    "amount_content": "amount content, molinity",
    "mass_concentration": "mass concentration, massenkonzentration",
    "mass_ratio": "mass ratio",
    "mole_ratio": "mole ratio",
    AMOUNT: "c, x, conc, concentration, konzentration, konz, gehalt, concentracion, concentrazione, "
    "content, amount, composition, tds, концентрация, 浓度",
    **{name: entry.headings for name, entry in PROPERTIES.items() if entry.headings},
    "system": "system, salt, salt name, solute, electrolyte, formula, compound, substance, species, "
    "fluid, salz, stoff, sel",
    "sample": "sample, sample id, sample name, label, name, probe, solution, brine, losung",
    "property": "property, quantity, variable, parameter",
    "value": "value, values, wert, result",
    "unit": "unit, units, einheit",
}
ROLES_OF: dict[str, list[str]] = {}
for _role, _names in _NAMES.items():
    for _name in _names.split(", "):
        ROLES_OF.setdefault(_name, []).append(_role)
# Names that are defined with a unit.
IMPLIED_UNITS = dict.fromkeys(["sa", "s a", "absolute salinity"], "g/kg")
IMPLIED_UNITS |= dict.fromkeys(["sp", "s p", "psal", "practical salinity"], "psu")
# Words that change nothing.
_FILLERS = (
    "abs absolute aq aqueous at average avg bath bei brine by cell data de del der dinamica du dyn "
    "dynamic dynamique dynamische exp experimental expt exptl for gemessen in isobaric isothermal liq "
    "liquid mean meas measured obs observed of rep replicate run salt sample situ sol soln solute "
    "solution solutions the total trial value von "
)
FILLERS = frozenset(_FILLERS.split())
# Words that make it another quantity, or a value that wasn't measured.
OTHER = re.compile(
    r"(?<![a-z])(?:kin|kinemati\w+|cinemati\w+|excess|standard|partial|relative?|rel|reduced|specific gravity"
    r"|molar (?:heat|enthalpy|mass|density|conduct\w+)|mol(?:ecular)? (?:wt|weight)|apparent(?! mola[rl] vol)"
    r"|calc\w*|cal|berechnet|fit|fitted|model\w*|pred\w*|lit|literature|ref|reference|theor\w*|dev|deviation"
    r"|abweichung|diff|difference|delta|residuals?|depression|sup+ression|elevation|lowering|anomaly|potential"
    r"|electric\w*|elektr\w*|isentropic|adiabatic|osmotic pressure|modulus|ionic strength|activity coeff\w*"
    r"|entropy|enthalpy of (?:sol|dil|mix|vap)\w*|air|gas|steam|solid|room|ambient"
    r"|min|max|depth|time|log|ln|sqrt)"
    r"(?![a-z])|[δ∆√]"
)
# A property of these is not the solution's.
SOLVENT = frozenset({"water", "wasser", "h2o", "solvent", "pure", "w", "0", "o", "vapor", "vapour"})
# Looking a name up is slow when it fails, so only what could be a salt is tried.
_CANDIDATE = re.compile(
    r"(?<![A-Za-z])(?:(?i:[a-z]+(?:\([iv]+\))?[ _](?:hydrogen )?[a-z]+(?:ide|ate|ite)"
    r"(?: [a-z]+hydrate)?)(?![a-z])"
    r"|(?:\([A-Z][A-Za-z0-9]{1,6}\)\d|[A-Za-z][A-Za-z0-9]*)(?:\([A-Za-z0-9]+\)\d|(?<=\d)[A-Z][A-Za-z0-9]*)*"
    r"(?:[.·*]\d*H2O)?)"
)
_FORMULA = re.compile(r".*[A-Z].*[A-Z].*|[A-Za-z]{1,4}\d?(?:cl|br|oh|no3|so4|co3)\d?|.+[ _].+")
_SPLIT_NAME = re.compile(r"(?i:(?<=sea)[ _](?=water))|(?:(?<=Na|Li|Ca|Mg)|(?<=K))[ _](?=Cl|Br)")
_SUFFIX = re.compile(r"\s*\(aq\)|\s+(?:solution|brine)$|^aqueous\s+", re.IGNORECASE)
_SCALES: dict[TemperatureScale, str] = {"IPTS-68": r"IPTS[-– ]?(?:19)?68", "ITS-90": r"ITS[-– ]?(?:19)?90"}
_ANY_SCALE = "|".join(_SCALES.values())
_SCALE_MENTION = re.compile(
    rf"\s*[(\[](?:{_ANY_SCALE})[)\]]|(?<=[(\[])(?:{_ANY_SCALE})[,;] ?|[,;_ ]+(?:on )?(?:{_ANY_SCALE})", re.I
)


def plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).lower()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(text: str) -> list[str]:
    """Splits at "massFraction" and "rho1" too."""
    return re.findall(r"h2o|t90|t68|[^\W\d_]+|\d+", plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text)))


def roles_named(words: list[str]) -> list[str]:
    """What these words name together, forgiving a slip in a long word."""
    phrase = " ".join(words)
    if phrase not in ROLES_OF and 7 < len(phrase) < 40:
        close = difflib.get_close_matches(phrase, ROLES_OF, 3, 0.88)
        close = [name for name in close if " " not in phrase or name.count(" ") == phrase.count(" ")]
        if len({ROLES_OF[name][0] for name in close}) == 1:
            phrase = close[0]
    return ROLES_OF.get(phrase, [])


def roles_mentioned(words: list[str]) -> list[str]:
    """The roles whose full names occur among other words. The longest name wins."""
    found, start = [], 0
    while start < len(words):
        phrases = [words[start : start + length] for length in (3, 2, 1)]
        phrase = next((p for p in phrases if " ".join(p) in ROLES_OF and len("".join(p)) > 3), [])
        found += ROLES_OF.get(" ".join(phrase), [])
        start += len(phrase) or 1
    return list(dict.fromkeys(found))


def component_name(component: Component) -> str:
    return component.solute.key + (f".{component.waters:g}H2O" if component.waters else "")


def take_salts(text: str, solutes: Solutes) -> tuple[tuple[str, ...], str]:
    """The salts that the text names, and the text without them."""
    found: list[str] = []

    def take(match: re.Match[str]) -> str:
        word = match[0]
        # The second try is for a symbol run into the formula, as in "mNaCl".
        for start in (0, 1) if re.match(r"[mbwxc][A-Z]", word) else (0,):
            if _FORMULA.fullmatch(word[start:]) or word.lower() in solutes:
                try:
                    found.append(component_name(find_component(word[start:].replace("_", " "), solutes)))
                except InputError:
                    continue
                return word[:start]
        first, *others = re.split(r"[ _]", word, maxsplit=1)
        return " ".join(_CANDIDATE.sub(take, part) for part in (first, *others)) if others else word

    rest = _CANDIDATE.sub(take, _SPLIT_NAME.sub("", text))
    return tuple(dict.fromkeys(found)), re.sub(r"\(\s*\)|\[\s*\]|\(aq\)", "", rest) if found else text


def read_system(cell: str, solutes: Solutes) -> tuple[str, ...]:
    """The components of a system's name, as in "NaCl+KCl" or "NaCl-KCl (aq)". Water has none."""
    name = _SUFFIX.sub("", cell.rstrip(".*"))
    parts = [part for part in re.split(r"\s*[-/&,]\s*", name) if not is_water(part)]
    if all(part[:1].isupper() for part in parts) and parts:
        name = "+".join(parts)
    return tuple(component_name(component) for component in find_components(name, solutes))


def without_scale(header: str) -> str:
    return _SCALE_MENTION.sub("", header)


def _scales_in(text: str) -> list[TemperatureScale]:
    return [scale for scale, name in _SCALES.items() if re.search(name, text, re.I)]


def find_scale(header: str, notes: Iterable[str]) -> TemperatureScale | None:
    """By the temperature's own header or, failing that, by the titles and footnotes."""
    if re.search(r"(?<![a-z])t_?68\b", header, re.I):
        return "IPTS-68"
    named = _scales_in(header) or _scales_in(" ".join(notes))
    if len(named) > 1:
        raise InputError(
            "both IPTS-68 and ITS-90 are named. Say which the printed temperatures are on: "
            "--column 'scale=IPTS-68' or --column 'scale=ITS-90'"
        )
    return named[0] if named else None
