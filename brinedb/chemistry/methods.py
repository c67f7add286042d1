"""One readable name for each method of measurement, however a source spells it.

`methods.csv` gives each name with NIST's codes for it and a pattern of its words. It is model-labelled.
"""

import re
from functools import cache, lru_cache

from brinedb.chemistry.formulas import read_table

_UNSTATED = re.compile(r"|other|unknown|none( described)?|no description|not (stated|given|specified)|n a")


@cache
def _methods() -> list[tuple[str, list[str], re.Pattern[str]]]:
    rows = read_table("methods.csv")
    return [
        (r["name"], r["codes"].split(), re.compile(f"{r['words']}|^{plain_words(r['name'])}$")) for r in rows
    ]


def known_methods() -> list[str]:
    return [name for name, _, _ in _methods()]


def plain_words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


@lru_cache(maxsize=4096)
def method_name(printed: str | None) -> str | None:
    """Methods used together are joined by " + ". One that isn't known keeps its own words."""
    # NIST files some under a code, with its own weights or the authors' words after a colon.
    text = (printed or "").partition(":sMethod:")[2] or re.sub(r"^([A-Z]{3,}):\S+$", r"\1", printed or "")
    words = plain_words(text)
    if _UNSTATED.fullmatch(words):
        return None
    names = [
        name for name, codes, pattern in _methods() if text.strip().upper() in codes or pattern.search(words)
    ]
    return " + ".join(names) or " ".join(text.split())
