"""What a record must satisfy beyond its types. Each check raises `InputError` with the cause."""

import math
from typing import NamedTuple

from brinedb.chemistry.composition import BASIS_UNITS, VOLUME_BASES
from brinedb.chemistry.properties import PROPERTIES, find_property
from brinedb.chemistry.records import Correlation, Dataset, Point, SurveyEntry
from brinedb.chemistry.units import convert, convertible, parse_unit
from brinedb.errors import InputError

# The properties whose values are one more column of the composition.
SOLUBILITIES = ("solubility", "gas_solubility")

# What a work in a literature table can have reached, in K, Pa and mol/kg.
_SURVEYED_TEMPERATURES = (150.0, 1500.0)
_HOTTEST_AMBIENT = 500.0
_HIGHEST_SURVEYED_PRESSURE = 1e10
_LOWEST_LIQUID_PRESSURE = 5000.0
_LOWEST_VAPOUR_PRESSURE = 100.0
_HIGHEST_SURVEYED_MOLALITY = 250.0
_OF_VAPOUR = ("vapo", "boiling", "activity", "osmotic")


def _check_number(name: str, text: str | float) -> None:
    try:
        finite = math.isfinite(float(text))
    except ValueError:
        finite = False
    if not finite:
        raise InputError(f"{name} {text!r} is not a number")


def _check_interval(name: str, low: float | None, high: float | None) -> None:
    if low is not None and high is not None and not 0 <= low <= high < math.inf:
        raise InputError(f"the {name} range, {low:g} to {high:g}, must run upwards from zero or more")


def _property_unit(name: str) -> str:
    if name not in PROPERTIES:
        raise InputError(f"write the property {name!r} as {find_property(name).name!r}")
    return PROPERTIES[name].unit


class PrintedQuantity(NamedTuple):
    """What a dataset's values are, where that may be a relative of its property."""

    unit: str
    # The power of the solution's mean molar mass that the value holds beyond the property.
    per_mole: int = 0
    inverse: bool = False
    # Whether it is the property divided by the solutes' amount concentration.
    per_concentration: bool = False


_RELATIVES = {
    "density": (
        PrintedQuantity("m3/kg", inverse=True),
        PrintedQuantity("m3/mol", per_mole=1, inverse=True),
        PrintedQuantity("mol/m3", per_mole=-1),
    ),
    "viscosity": (PrintedQuantity("1/(Pa s)", inverse=True),),
    "electrical_conductivity": (
        PrintedQuantity("S m2/mol", per_concentration=True),
        PrintedQuantity("ohm m", inverse=True),
    ),
    "heat_capacity": (PrintedQuantity("J/(mol K)", per_mole=1),),
    "enthalpy": (PrintedQuantity("J/mol", per_mole=1),),
    "second_virial_coefficient": (PrintedQuantity("m3/mol", per_mole=1),),
}


def printed_quantity(dataset: Dataset) -> PrintedQuantity:
    unit = _property_unit(dataset.property)
    if dataset.presentation in ("ratio", "relative_difference"):
        return PrintedQuantity("1")
    if dataset.presentation == "direct":
        for relative in _RELATIVES.get(dataset.property, ()):
            if convertible(dataset.unit, relative.unit):
                return relative
    return PrintedQuantity(unit)


def check_dataset(dataset: Dataset) -> None:
    unit = printed_quantity(dataset).unit
    if dataset.selected and PROPERTIES[dataset.property].selector is None:
        raise InputError(f"{dataset.property} belongs to the whole solution, so nothing can be selected")
    if dataset.property in SOLUBILITIES:
        if dataset.presentation != "direct":
            raise InputError("a solubility can't be given relative to pure water")
        if len(dataset.amounts) > dataset.system.count("+"):
            last = dataset.amounts[-1]
            unit = last.unit or BASIS_UNITS[last.basis]
            if parse_unit(dataset.unit) != parse_unit(unit):
                raise InputError(f"a solubility has the unit of its last amount, {unit}, not {dataset.unit}")
    convert(1.0, dataset.unit, unit)
    convert(1.0, dataset.temperature_unit, "K")
    convert(1.0, dataset.pressure_unit, "Pa")
    for amount in dataset.amounts:
        convert(1.0, amount.unit or BASIS_UNITS[amount.basis], BASIS_UNITS[amount.basis])
    for stated in (dataset.uncertainty, dataset.uncertainty_percent):
        if stated is not None and not 0 < stated < math.inf:
            raise InputError(f"a stated uncertainty must be positive, not {stated}")


def check_point(point: Point, dataset: Dataset) -> None:
    if point.flag == "illegible":
        return
    fields = {"value": point.value, "temperature": point.temperature}
    if PROPERTIES[dataset.property].determines == "T":
        del fields["temperature"]
    fields |= {amount.component: text for amount, text in zip(dataset.amounts, point.amounts, strict=True)}
    for name, text in fields.items():
        if not text:
            raise InputError(f"the column {name!r} is missing or empty")
        _check_number(name, text)
    for name, text in (("pressure", point.pressure), ("uncertainty", point.uncertainty)):
        if text is not None:
            _check_number(name, text)


def check_survey_entry(entry: SurveyEntry, advice: str = "These columns are in K, Pa and mol/kg.") -> None:
    _check_interval("temperature", entry.temperature_min, entry.temperature_max)
    _check_interval("pressure", entry.pressure_min, entry.pressure_max)
    _check_interval("molality", entry.molality_min, entry.molality_max)
    # An archive's row repeats what its points say, and those have had their own checks.
    if entry.work is None and (doubt := _implausible(entry)):
        raise InputError(f"{doubt} {advice}")


def _implausible(entry: SurveyEntry) -> str | None:
    """What no work on a brine has, and a mistaken unit gives."""
    is_of_vapour = any(word in name for name in entry.properties for word in _OF_VAPOUR)
    for name, unit, low, high in (
        ("temperature", "K", *_SURVEYED_TEMPERATURES),
        ("pressure", "Pa", 0.0, _HIGHEST_SURVEYED_PRESSURE),
        ("molality", "mol/kg", 0.0, _HIGHEST_SURVEYED_MOLALITY),
    ):
        for end in (getattr(entry, f"{name}_min"), getattr(entry, f"{name}_max")):
            if end is not None and not low <= end <= high:
                return f"a {name} of {end:g} {unit} is implausible for a brine."
    top = entry.pressure_min if entry.pressure_max is None else entry.pressure_max
    if top is not None and top < (_LOWEST_VAPOUR_PRESSURE if is_of_vapour else _LOWEST_LIQUID_PRESSURE):
        return f"a pressure of at most {top:g} Pa is implausible for a brine. Is it {top:g} MPa?"
    coldest = entry.temperature_min or 0
    if entry.pressure_max and entry.pressure_max < 2e5 and coldest > _HOTTEST_AMBIENT and not is_of_vapour:
        return f"a brine at {coldest:g} K and {entry.pressure_max / 1e6:g} MPa is implausible: it would boil."
    return None


def check_correlation(correlation: Correlation) -> None:
    limits = correlation.range
    targets = {
        "T": "K",
        "p": "Pa",
        "composition": BASIS_UNITS[limits.basis],
        "value": _property_unit(correlation.property),
    }
    for symbol, unit in correlation.units.items():
        if symbol not in targets:
            raise InputError(f"units has {symbol!r}; it takes {', '.join(targets)}")
        convert(1.0, unit, targets[symbol])
    if limits.basis in VOLUME_BASES:
        raise InputError("a range can't be per volume; give it as a molality or a mass fraction")
    _check_interval("temperature", *limits.temperature)
    _check_interval("pressure", *(limits.pressure or (None, None)))
    _check_interval("composition", *limits.composition)
    if limits.basis in ("mass_fraction", "mole_fraction") and limits.composition[1] >= 1:
        raise InputError(f"the range of a {limits.basis} lies below 1; write 25 % as 0.25")
    for name, printed in correlation.coefficients.items():
        _check_number(f"the coefficient {name} =", printed)
    for name, row in correlation.covariance.items():
        if name not in correlation.coefficients or len(row) != len(correlation.covariance):
            raise InputError(f"covariance.{name} must be a coefficient's row of a square matrix")
        for entry in row:
            _check_number(f"covariance.{name} has", entry)
    for erratum in correlation.errata:
        if erratum.subject in correlation.coefficients and erratum.corrected is not None:
            _check_number(f"the corrected {erratum.subject} =", erratum.corrected)
