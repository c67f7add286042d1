"""Numbers as people read them."""

import math
import re


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def unit_text(unit: str | None) -> str:
    """As it is typeset: kg/m³, mPa·s, °C. A pure number has none."""
    if unit is None or unit == "1":
        return ""
    unit = re.sub(r"(?:[°º] ?|\bdeg ?|\b)([CF])\b", r"°\1", unit.replace("1/kK", "10⁻³/K"))
    unit = re.sub(r"(?<=[a-z])[23]\b", lambda power: "²³"[int(power[0]) - 2], unit)
    return re.sub(r"(?<=[^\W\d]) (?=°?\w{1,2}\b)", "·", unit)


def with_uncertainty(value: float, uncertainty: float) -> str:
    """The value, rounded at the second digit of its uncertainty: "1236.60 ± 0.43"."""
    if not math.isfinite(value):
        return "no value"
    if not 0 < uncertainty < math.inf:
        return f"{value:.7g}"
    places = 1 - math.floor(math.log10(uncertainty))
    size = max(abs(value), uncertainty)
    if 1e-4 <= size < 1e9:
        return " ± ".join(f"{round(x, places):.{max(places, 0)}f}" for x in (value, uncertainty))
    power = math.floor(math.log10(size))
    return f"({with_uncertainty(value / 10**power, uncertainty / 10**power)})e{power}"
