import math

import gsw
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import constants

from brinedb.chemistry.units import concentration_unit, convert, parse_quantity, parse_unit
from brinedb.errors import InputError

seeded = settings(derandomize=True, max_examples=400, database=None)


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        ("psi", "Pa", constants.psi),
        ("Torr", "Pa", constants.torr),
        ("atm", "Pa", constants.atm),
        ("lb/ft3", "kg/m3", constants.pound / constants.foot**3),
        ("lb/gal", "kg/m3", constants.pound / constants.gallon),
        ("Btu/(lb °F)", "J/(kg K)", constants.Btu / constants.pound / constants.degree_Fahrenheit),
        ("cal/g K", "J/(kg K)", constants.calorie * 1000),
        ("ppg", "kg/m3", constants.pound / constants.gallon),
        ("BTU/lbm°F", "J/(kg K)", constants.Btu / constants.pound / constants.degree_Fahrenheit),
        ("Btu/hr-ft-°F", "W/(m K)", constants.Btu / 3600 / constants.foot / constants.degree_Fahrenheit),
        ("Btu·in/(h·ft²·°F)", "Btu/(h ft F)", 1 / 12),
        ("mS/cm", "S/m", 0.1),
        ("µS cm⁻¹", "S/m", 1e-4),
        ("umhos/cm", "uS/cm", 1),
        ("Ω·cm", "ohm m", 0.01),
        ("ohm-m", "(S/m)-1", 1),
        ("dynes/cm", "N/m", constants.dyne * 100),
        ("mJ/m2", "mN/m", 1),
        ("cSt", "mm2/s", 1),
        ("mPa·S", "Pa s", 1e-3),
        ("ms⁻¹", "m/s", 1),
        ("kgf/cm2", "Pa", constants.kgf * 1e4),
        ("g·cm⁻³", "kg/m3", 1000),
        ("10⁻³ Pa·s", "Pa s", 1e-3),
        ("µPa s", "Pa s", 1e-6),
        ("centipoise", "Pa s", 1e-3),
        ("W/mK", "W/(m K)", 1),
        ("W/m-K", "W/(m K)", 1),
        ("moles per litre", "mol/m3", 1000),
        ("g/100 g", "1", 0.01),
        ("g/100 mL", "g/L", 10),
        ("wt%", "1", 0.01),
        ("psu", "g/kg", gsw.SR_from_SP(1)),
    ],
)
def test_units_have_their_defined_sizes(unit, target, factor):
    assert convert(1.0, unit, target) == pytest.approx(factor, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "target", "value"),
    [
        ("25C", "K", 298.15),
        ("−40 °F", "K", 233.15),
        ("25 degrees Celsius", "K", 298.15),
        ("30mpa", "Pa", 30e6),
        ("1,5 bar", "Pa", 1.5e5),
        ("1 barg", "Pa", 201325),
        ("1 bar(g)", "Pa", 201325),
        ("1 bar g", "Pa", 201325),
        ("100 kPa (gauge)", "Pa", 201325),
        ("1 bar abs", "Pa", 100000),
        ("25%", "1", 0.25),
        ("300", "K", 300),
    ],
)
def test_quantities_are_read_as_typed(text, target, value):
    assert parse_quantity(text, target) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,000 bar", "ambiguous"),
        ("25C", "converted"),
        ("5 stones", "Unknown unit"),
        ("bar", "not a number"),
        ("1e999", "too large"),
    ],
)
def test_a_bad_pressure_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_quantity(text, "Pa")


@pytest.mark.parametrize(
    ("unit", "factor", "counts", "per"),
    [
        ("mg/L", 1e-3, "mass", "volume"),
        ("MG/L", 1e-3, "mass", "volume"),
        ("µg l-1", 1e-6, "mass", "volume"),
        ("meq/L", 1, "equivalents", "volume"),
        ("meq/kgw", 1e-3, "equivalents", "water"),
        ("mmol/kgs", 1e-3, "moles", "solution"),
        ("mol/kg", 1, "moles", "water"),
        ("mg/kgw", 1e-6, "mass", "water"),
        ("PPM", 1e-6, "mass", "solution"),
        ("wt %", 0.01, "mass", "solution"),
        ("mM", 1, "moles", "volume"),
    ],
)
def test_a_concentration_says_what_it_counts_and_in_what(unit, factor, counts, per):
    assert concentration_unit(unit) == (pytest.approx(factor), counts, per)


@pytest.mark.parametrize("unit", ["%", "mol%", "bar", "mg", "stones"])
def test_a_unit_that_leaves_the_basis_open_is_no_concentration(unit):
    assert concentration_unit(unit) is None


def test_a_difference_ignores_the_scales_zero():
    assert convert(9.0, "degF", "K", difference=True) == pytest.approx(5)


FAMILIES = [
    ("K", "degC", "degF"),
    ("Pa", "psig", "MPa", "mmHg"),
    ("cP", "Pa s", "P"),
    ("M", "mmol/L", "mol/m3"),
]


@seeded
@given(st.floats(-1e6, 1e6), st.sampled_from(FAMILIES).flatmap(st.permutations))
def test_a_conversion_and_its_reverse_give_the_value_back(value, units):
    there = convert(value, units[0], units[1])
    assert convert(there, units[1], units[0]) == pytest.approx(value, abs=1e-6)


PIECES = [*"()/^-.,· %°19", "kg", "m", "Pa", "K", "C", "10", "e99", "⁻³", "per", "100 g"]


@seeded
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=12).map("".join))
def test_any_text_is_a_finite_unit_or_quantity_or_is_refused(text):
    for read in (lambda: parse_unit(text).factor, lambda: parse_quantity(f"2{text}", "Pa")):
        try:
            assert math.isfinite(read())
        except InputError as error:
            assert str(error)
