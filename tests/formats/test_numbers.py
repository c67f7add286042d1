import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brinedb.formats.numbers import column_marks, decimal_marks, parse_number, parse_result, plain_numbers


@pytest.mark.parametrize(
    ("cell", "mark", "value", "uncertainty"),
    [
        ("1,036.2", ".", 1036.2, None),
        ("1.036,2", ",", 1036.2, None),
        ("1\u202f036,2", ",", 1036.2, None),
        ("1'036.2", ".", 1036.2, None),
        ("0.997 047", ".", 0.997047, None),
        ("−3,4", ",", -3.4, None),
        ("+.5", ".", 0.5, None),
        ("1.2×10^-3", ".", 0.0012, None),
        ("1,2·10⁻³", ",", 0.0012, None),
        ("1.2D-03", ".", 0.0012, None),
        ("1036.2(3)", ".", 1036.2, 0.3),
        ("1036.25(12)", ".", 1036.25, 0.12),
        ("1036.2(1.5)", ".", 1036.2, 1.5),
        ("1.23(4)e-3", ".", 0.00123, 0.00004),
        ("1036,2 +/- 0,3", ",", 1036.2, 0.3),
        ("(1.2 ± 0.1)×10^-3", ".", 0.0012, 0.0001),
        ("200 ± 1 %", ".", 200, 2),
    ],
)
def test_numbers_are_read_as_people_write_them(cell, mark, value, uncertainty):
    number = parse_number(cell, mark)
    assert (float(number.text), number.uncertainty and float(number.uncertainty)) == (value, uncertainty)


@pytest.mark.parametrize(
    "cell", ["", "inf", "1e999", "1,5", "20-30", "<5", "1.2.3", "2024-01-02", "(5)", "1_000"]
)
def test_other_text_is_no_number(cell):
    assert parse_number(cell) is None


@pytest.mark.parametrize(
    "mark", ["²", "¹²", "¹,²", " ³", "⁽¹⁾", "ᵃ", "ᶜ", "*", "**", "†", " (a)", "b)", "^a", " [3]", "①", "§"]
)
@pytest.mark.parametrize("digits", ["25", "110", "0.10", "1036.2"])
def test_a_footnote_mark_is_no_digit(digits, mark):
    assert parse_number(digits + mark) == (digits, None, None, mark.strip())


@pytest.mark.parametrize("cell", ["10³", "²5", "2²5", "25₂", "2½", "1.5⁻³", "25² °C"])
def test_a_raised_or_lowered_digit_in_doubt_is_refused(cell):
    assert parse_number(cell) is None


def test_a_power_is_no_footnote():
    assert parse_number("1.2×10³").text == "1.2e3"
    assert parse_number("1.04 g/cm³").unit == "g/cm3"


@pytest.mark.parametrize(
    ("cell", "text", "qualifier"),
    [
        ("12", "12", None),
        ("< 0.5", "0.5", "below"),
        ("0.5 U", "0.5", "below"),
        ("0.5UJ", "0.5", "below"),
        ("ND (<0.5)", "0.5", "below"),
        ("n.d.", None, "below"),
        ("<LOQ", None, "below"),
        (">1,000", "1000", "above"),
        ("12 J", "12", "estimated"),
        ("~40", "40", "estimated"),
        ("7 R", "7", "rejected"),
    ],
)
def test_a_result_keeps_its_qualifier(cell, text, qualifier):
    result = parse_result(cell)
    assert (result.number and result.number.text, result.qualifier) == (text, qualifier)


def test_a_column_decides_its_thousands_separator_or_leaves_it_open():
    assert column_marks(["38.400", "420"]) == {".", ","}
    assert column_marks(["38.400", "<0,5"]) == {","}
    assert column_marks(["38,400", "1,155,000"]) == {"."}
    assert column_marks(["38", "420"]) == {"."}
    assert column_marks(["0.5", "0,5"]) == set()


def test_the_quick_way_leaves_all_but_bare_digits_to_the_grammar():
    values, others = plain_numbers(["1.5", "", "<2", "1_0", "-3"])
    assert (values[[0, 4]].tolist(), others) == ([1.5, -3], [2, 3])
    assert plain_numbers(["38.400", "7"], ",")[1] == [0]


def test_only_an_unambiguous_cell_proves_a_decimal_mark():
    assert decimal_marks(["1,036", "25", "1.036"]) == set()
    assert decimal_marks(["1,036", "0,997"]) == {","}
    assert decimal_marks(["1,036", "997.0"]) == {"."}


@settings(derandomize=True, max_examples=500, database=None)
@given(st.text("0123456789.,' ()±e-×^%", max_size=14), st.sampled_from(".,"))
def test_whatever_is_read_is_finite(cell, mark):
    if number := parse_number(cell, mark):
        assert math.isfinite(float(number.text))
        assert math.isfinite(float(number.uncertainty or 0))
