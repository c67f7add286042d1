"""From a header's text to what it says: `t (°C)`, `rho in g/cm^3`, `10^3 η/Pa s`, `u(rho)`, `m=0.5`."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from brinedb.chemistry.solutes import NO_SOLUTES, Solutes
from brinedb.chemistry.units import AMOUNT
from brinedb.formats.numbers import either_number
from brinedb.formats.tables.roles import ROLE_UNITS, VALUE_UNITS, Heading, any_unit, state_of_unit, with_unit
from brinedb.formats.tables.vocabulary import (
    FILLERS,
    IMPLIED_UNITS,
    OTHER,
    SOLVENT,
    plain,
    roles_mentioned,
    roles_named,
    take_salts,
    without_scale,
    words_of,
)

Fixed = tuple[Heading, str]
_MAX_LENGTH = 300
_POWER = r"(?:10\^\(?|10(?=-)|1[eE])([+-]?\d{1,2})\)?"
_FACTOR_BEFORE = re.compile(rf"(?:{_POWER}|1(0{{2,6}})(?![\d.,]))\s*[*·⋅×x]?\s*(?=[^\W\d])")
_FACTOR_AFTER = re.compile(rf"\s*(?:[*·⋅×]|(?<![A-Za-z])x)\s*(?:{_POWER}|1(0{{1,6}})(?![\d.,^]))")
_UNIT_START = re.compile(
    r"\s+(?:in|en)\s+|_in_|\s*[/,_:]\s*|\s*(?=[(\[{°%])|\s+|(?<=[a-z]{3})(?=[A-Z])|(?<=^T)"
)
_NUMBER = re.compile(r"(?<![^\s_=:@(\[,;])(?<!\d,)-?\d+(?:[.,]\d+)*(?:[eE][+-]?\d+)?(?![\d^])")
_RANGE_BEFORE = re.compile(r"(?:\b(?:to|bis|from|between|above|below)|\d\s*(?:[-,]|and)|[±<>≤≥/])\s*\(?$")
_RANGE_AFTER = re.compile(r"\s*(?:to|bis|-)\s*\d")
_STANDARD = (
    r"standard (?:uncertainty|deviation|error)|std\.?[ _]?(?:dev|err)?|st\.?dev|s\.?d\.?|sem"
    r"|sigma(?=[_(])|σ(?=.)"
)
_UNCERTAINTY = re.compile(
    rf"(?<![^\W_])(?:(?P<standard>(?i:{_STANDARD}))|(?i:uncertainty|uncert|unc|error|err|(?:mess)?unsicherheit"
    r"|fehler|incertitude))(?![^\W\d_])|±|\+/?-|^(?P<symbol>[uU])(?:_?(?P<kind>rel|[rc]|95))?(?![^\W\d_])|_[uU]$"
)


def tidy(text: str) -> str:
    """One spelling for superscripts, minus signs, spaces and LaTeX."""
    text = re.sub(r"(?<=10)(?=[⁰¹²³⁴-⁹⁻])", "^", text[:_MAX_LENGTH].replace("º", "°").replace("˚", "°"))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    text = re.sub(r"\^?\{?\\circ\}?", "°", text).replace("\\cdot", "·")
    text = re.sub(r"\\(?:mathrm|text|rm)|\$|\\(?=rho|eta|mu|lambda|phi|%)|(?<=[\^_])\{|(?<=\w)\}", "", text)
    return " ".join(text.split()).strip("#\"' ")


def parse_header(text: str, solutes: Solutes = NO_SOLUTES) -> Heading:
    salts, text = take_salts(without_scale(tidy(text)), solutes)
    text = text.strip(" _")
    if (number := either_number(text)) and not number.unit:
        return Heading("value", salts=salts, fixed=((Heading(), text),))
    decades, text = _take_factor(text)
    if uncertainty := _uncertainty(text):
        return replace(uncertainty, decades=decades)
    fixed, text = take_conditions(text)
    heading = _quantity(text)
    if bare := re.search(r"(?:= ?|(?<=[a-z])[ _]?(?=\d\d))(-?\d[\d.,]*)$", text):
        rest = _quantity(text[: bare.start()])
        if rest.holds_values or not (bare.start() or rest.role):
            heading, fixed = rest, [*fixed, (Heading(), bare[1])]
    unnamed = heading.match == "hint" or (heading.role is None and not _name_words(text))
    if fixed and (unnamed or (heading.role is None and heading.unit)):
        heading = Heading("value", heading.unit)
    elif salts and unnamed:
        heading = Heading(heading.role if heading.variable == "composition" else AMOUNT, heading.unit)
    elif salts and heading.role == AMOUNT and words_of(text)[:1] == ["x"] and heading.unit is None:
        heading = Heading("mole_fraction")
    return replace(heading, decades=decades, salts=salts, fixed=tuple(fixed))


def _take_factor(text: str) -> tuple[int, str]:
    for match in (_FACTOR_BEFORE.match(text), _FACTOR_AFTER.search(text)):
        if match is None or (match.start() == 0 and not match[1] and state_of_unit(text[match.end() :])):
            continue
        decades = int(match[1]) if match[1] else len(match[2])
        in_unit = re.search(r"[(\[/]\s*$", text[: match.start()])
        return -decades if in_unit else decades, text[: match.start()] + " " * (not in_unit) + text[
            match.end() :
        ]
    return 0, text


def _unbracket(text: str) -> str:
    text = text.strip(" ,:*")
    text = re.sub(r"(?<=[)\]])\s?\^?[a-d]$", "", text)  # a footnote's letter
    while re.fullmatch(r"\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|\{[^{}]*\}", text):
        text = text[1:-1].strip()
    return text.removeprefix("in ")


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part the text into a name and a unit, longest unit first."""
    for match in _UNIT_START.finditer(text):
        name, unit = text[: match.start()], _unbracket(text[match.end() :])
        if name and unit and len(re.findall(r"[(\[]", name)) == len(re.findall(r"[)\]]", name)):
            yield name, unit
    for match in re.finditer(r"\([^()]+\)|\[[^\[\]]+\]", text):
        yield f"{text[: match.start()]} {text[match.end() :]}", _unbracket(match[0])


def _name_words(name: str) -> list[str]:
    return [word for word in words_of(name) if word not in FILLERS and (not word.isdigit() or word == "0")]


def _named(name: str) -> list[str]:
    words = _name_words(name)
    if len(words) == 2 and (shared := [r for r in roles_named(words[:1]) if r in roles_named(words[1:])]):
        return shared  # "viscosity eta"
    roles = roles_named(words_of(name)) or roles_named(words)
    # A capital M may be mol/L; and "salt" or "mass" before a unit is an amount.
    if (
        (words == ["m"] and "M" in name)
        or words in (["mass"], ["weight"])
        or (not words and "salt" in plain(name))
    ):
        return [*(role for role in roles if role == "system"), AMOUNT]
    return roles


def _quantity(text: str) -> Heading:
    """A name and its unit."""
    text = text.strip(" ,:_*")
    whole = _unbracket(text)
    if (whole != text or "%" in text) and (state := state_of_unit(whole)):
        return Heading(*state, match="exact" if state[0] != AMOUNT and "%" in state[1] else "hint")
    splits = list(_splits(text))
    for name, unit in splits:
        for role in _named(name):
            if (fit := with_unit(role, unit)) and not re.search(r"[δΔ∆]", name):
                return Heading(*fit) if not _is_other_name(text, unit) else Heading(_named(text)[0])
    if roles := _named(text):
        is_letter = _name_words(text) in ([letter] for letter in "dhkuv")
        return Heading() if is_letter else Heading(roles[0], IMPLIED_UNITS.get(" ".join(words_of(text))))
    if any_unit(whole):
        hinted, unit = state_of_unit(whole) or (None, whole)
        return Heading(hinted, unit, match="exact" if hinted and unit == "%" else "hint")
    return _loosely(text, splits)


def _is_other_name(text: str, unit: str) -> bool:
    """Whether "c_p" or "T_f" is a name in itself, and not c in poise or T in °F."""
    return unit.islower() and len(unit) == 1 and bool(_named(text))


def _loosely(text: str, splits: list[tuple[str, str]]) -> Heading:
    name, unit = next(((n, u) for n, u in splits if any_unit(u) and not u.isdigit()), (text, None))
    if OTHER.search(plain(" ".join(name.split("_")))) or re.search(r"\w\s?-\s?[ρη]|rho\s?-\s?rho", name):
        return Heading("ignore", unit)
    for before, after in splits:
        roles = _named(before)
        is_bracketed = text[len(before) :].lstrip().startswith(("(", "[", "/", "in "))
        if (
            roles
            and roles[0] in ROLE_UNITS | {AMOUNT: ""}
            and is_bracketed
            and not SOLVENT & {*words_of(after)}
        ):
            # A letter with another quantity's unit is another quantity: "m (g)", "k (mS/cm)".
            is_sure = roles[0] in ("T", "p") or len("".join(_name_words(before))) > 2
            if is_sure and _name_words(before) not in (["conductivity"], ["cond"]):
                return Heading(roles[0], after)
    words = _name_words(name)
    for role in roles_mentioned(words):
        is_electrical = role == "thermal_conductivity" and "thermal" not in words
        fit = with_unit(role, unit) if unit else None if is_electrical else (role, None)
        if fit and (role in ROLE_UNITS or role == AMOUNT):
            is_solvent = SOLVENT & set(words) and role not in ("T", "p", "vapor_pressure", "water_activity")
            return Heading("ignore", unit) if is_solvent else Heading(fit[0], fit[1], match="loose")
    if unit and (state := state_of_unit(unit)) and state[0] != AMOUNT and not SOLVENT & set(words):
        return Heading(*state, match="hint")
    is_amount = re.match(r"[mbwx][_(][A-Za-z]{3}", name) and unit is None and not SOLVENT & set(words[1:])
    return Heading(AMOUNT, match="hint") if is_amount else Heading(None, unit)


def _uncertainty(text: str) -> Heading | None:
    text = text.strip()
    match = _UNCERTAINTY.search(text)
    if match is None or _quantity(text).role == "speed_of_sound":
        return None
    rest = f"{text[: match.start()]} {text[match.end() :]}"
    stated = re.compile(r"\(?(?:k ?= ?2|95 ?%|expanded)\)?", re.IGNORECASE)
    relative = re.compile(r"(?i)(?<![a-z])rel(?:ative)?(?![a-z])\.?")
    is_standard = (match["standard"] or "u" in (match["symbol"], match[0][1:])) and match["kind"] != "95"
    coverage = 2 if (is_standard and not stated.search(rest)) or re.search(r"k ?= ?1\b", rest) else 1
    is_relative = match["kind"] in ("r", "rel") or relative.search(rest)
    rest = re.sub(r"\(?k ?= ?1\)?", "", relative.sub("", stated.sub("", rest))).strip(" _")
    if "%" in rest or re.search("percent|pct", rest):
        return Heading("uncertainty", "%", of=_target(re.sub("%|percent|pct", "", rest)), coverage=coverage)
    splits = [("", _unbracket(rest.lstrip("/"))), *_splits(rest)]
    name, unit = next(
        ((n, u) for n, u in splits if any_unit(u) and (n.strip() or not _target(u))), (rest, None)
    )
    if _target(name) is None and _name_words(name):
        return Heading("ignore")
    return Heading("uncertainty", "1" if is_relative else unit, of=_target(name), coverage=coverage)


def _target(name: str) -> str | None:
    return next(iter(_named(name)), None) if _name_words(name) else None


def take_conditions(text: str) -> tuple[list[Fixed], str]:
    """The states that a text fixes ("at 25 °C", "m = 0.5", "p/MPa = 10"), and the text without them."""
    fixed, rest, position = [], "", 0
    for match in _NUMBER.finditer(text):
        before, after = text[position : match.start()], text[match.end() :]
        if match.start() < position or _RANGE_BEFORE.search(before) or not either_number(match[0]):
            continue
        label, start = _label(before)
        if label is None and before.rstrip().endswith("="):
            continue  # the value of something else, such as u(T)
        heading, end = _condition(label, after)
        if heading and not _RANGE_AFTER.match(after[end:]):
            fixed.append((heading, match[0]))
            rest, position = rest + before[:start], match.end() + end
    return fixed, re.sub(r"\(\s*\)|\[\s*\]|@|\bat\s*$", "", rest + text[position:]) if fixed else text


def _label(before: str) -> tuple[Heading | None, int]:
    """The state variable named before an equals sign or a colon, and where its name starts."""
    if name := re.fullmatch(r"(.*?)\s*[=:]\s*", before):
        for start in [0, *(m.end() for m in re.finditer(r"[\s,;]+\(?|_", name[1]))]:
            heading = _quantity(name[1][start:])
            is_wrapped = _UNCERTAINTY.search(name[1][start:]) or OTHER.search(plain(name[1][:start])[-12:])
            if heading.variable and heading.match == "exact" and not is_wrapped:
                return heading, start
    return None, len(before)


def _condition(label: Heading | None, after: str) -> tuple[Heading | None, int]:
    """The label with the unit that follows the number, and that unit's length."""
    ends = [m.end() for m in re.finditer(r"[^\s,;_)\]]+(?=[)\]])|[^\s,;_]+", after)][:5]
    for end in sorted({*ends, *(e + 1 for e in ends if after[e : e + 1] in (")", "]"))}, reverse=True):
        unit = _unbracket(after[:end].lstrip("_"))
        if label and label.role and (fit := with_unit(label.role, unit)):
            return Heading(*fit), end
        if label is None and (fit := state_of_unit(unit)):
            return Heading(*fit), end
    return label, 0


def property_named(text: str) -> str | None:
    """The one property that a title names; "ignore" if it names another quantity."""
    text = tidy(text).replace("_", " ")
    words = [re.sub(r"ities$", "ity", re.sub(r"(?<=ient|sure|oint)s$", "", w)) for w in _name_words(text)]
    named = [role for role in roles_mentioned(words) or roles_named(words) if role in VALUE_UNITS]
    if OTHER.search(re.sub(r"calc\w*|ambient|room|literature|reference|model\w*", "", plain(text))):
        return "ignore"
    return named[0] if len(named) == 1 and len("".join(words)) > 1 else None


def unit_named(text: str, role: str) -> str | None:
    """The unit that a title gives to a property, as in "Density (g/cm3) of NaCl solutions"."""
    found = re.findall(
        r"\(((?:[^()]|\([^()]*\))+)\)|\[([^\[\]]+)\]|(?:\bin |/)([^,;]+?)(?= of | at |[,;]|$)", tidy(text)
    )
    return next((fit[1] for parts in found if (fit := with_unit(role, _unbracket("".join(parts))))), None)
