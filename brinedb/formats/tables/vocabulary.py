"""The words with which people head a column, in lower case and without accents."""

import difflib
import re
import unicodedata

from brinedb.chemistry.properties import PROPERTIES

# A concentration whose basis the name leaves open.
AMOUNT = "amount"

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
