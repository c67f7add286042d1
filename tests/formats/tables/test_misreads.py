"""Whatever a table says beyond its names and units is understood, harmless, or a reason to stop."""

import re

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from brinedb.errors import InputError
from brinedb.formats.tables import read_table
from tests.support.tables import Read, points, points_by_line, read

HEADER = ("t (°C)", "m (mol/kg)", "density (kg/m3)")
ROWS = (("20", "0.5", "1021.0"), ("20", "1.5", "1063.6"), ("40", "0.5", "1014.5"))
TRUE = [
    Read("KCl", "density", T, None, {"KCl molality": m}, value)
    for T, m, value in ((293.15, 0.5, 1021.0), (293.15, 1.5, 1063.6), (313.15, 0.5, 1014.5))
]
seeded = settings(
    derandomize=True, max_examples=150, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def table(header=HEADER, rows=ROWS, above="", below=""):
    return above + "".join(";".join(row) + "\n" for row in (header, *rows)) + below


def with_header(position, text, rows=ROWS):
    return table([*HEADER[:position], text, *HEADER[position + 1 :]], rows)


def with_column(text, cells):
    return table([*HEADER, text], [[*row, cell] for row, cell in zip(ROWS, cells.split(), strict=True)])


def kcl(folder, text, *columns):
    return read(folder, text, system="KCl", columns=columns)


def scaled(position, function):
    return [[f"{function(float(c)):.10g}" if n == position else c for n, c in enumerate(row)] for row in ROWS]


def right_or_refused(folder, text):
    """Each stored point is true, and each other one is counted."""
    try:
        reading = kcl(folder, text)
    except InputError as error:
        assert re.search(r"--\w+|line \d", str(error)), text
        return
    found = points(reading)
    assert all(point in TRUE for point in found), text
    assert len(found) + reading.left_out >= len(TRUE), text


MARKS = [
    "¹",
    "²",
    "³",
    "¹²",
    "⁴⁾",
    "ᵃ",
    "ᶜ",
    "*",
    "†",
    " a",
    "b",
    "f",
    " (c)",
    " [2]",
    "^a",
    "①",
    "₂",
    "½",
    "?",
]


@seeded
@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 2), st.sampled_from(MARKS)), min_size=1, max_size=3)
)
def test_footnote_marks_anywhere_give_the_true_points_or_a_refusal(tmp_path, marks):
    cells = [list(row) for row in (HEADER, *ROWS)]
    for row, column, mark in {(row, column): (row, column, mark) for row, column, mark in marks}.values():
        if mark != "₂" or "." not in cells[row][column]:  # which is a last, doubtful decimal
            cells[row][column] += mark
    right_or_refused(tmp_path, table(cells[0], cells[1:]))


# Each with what it does to the numbers.
FACTORS = {
    "10^{n} {name} ({unit})": 1,
    "{ten} {name}/({unit})": 1,
    "{ten}*{name} ({unit})": 1,
    "{name} × {ten} ({unit})": 1,
    "{name} x 10^{n} [{unit}]": 1,
    "{name}·10^{n}/({unit})": 1,
    "{name} ({unit}) × {ten}": 1,
    "{name} times {ten} ({unit})": 1,
    "{name}_x{ten} ({unit})": 1,
    "{name} (10^-{n} {unit})": 1,
    "{name}/{ten} ({unit})": -1,
    "{name}/{ten} {unit}": -1,
    "{name}/10^{n} {unit}": -1,
    "{name} ({ten} {unit})": -1,
    "{name} ({unit})/{ten}": -1,
    "{name} ÷ {ten} ({unit})": -1,
    "{name} divided by {ten} ({unit})": -1,
}


@seeded
@given(st.sampled_from(sorted(FACTORS)), st.integers(1, 3), st.integers(0, 2))
def test_a_factor_in_a_header_is_applied_or_refused(tmp_path, form, n, position):
    name, unit = HEADER[position].rstrip(")").split(" (")
    header = form.format(name=name, unit=unit, n=n, ten=10**n)
    rows = scaled(position, lambda number: number * 10.0 ** (n * FACTORS[form]))
    right_or_refused(tmp_path, with_header(position, header, rows))


CHANGING = ["√", "log ", "ln ", "1/", "2 ", "Δ", "reduced ", "inverse ", "half ", "square root of ", "-"]
CHANGING_AFTER = [
    " squared",
    "^2",
    "^0.5",
    "½",
    " - 1000",
    "+1",
    " excess",
    " offset",
    "/2",
    " ratio to water",
]


@seeded
@given(
    st.integers(0, 2),
    st.sampled_from([(word, "") for word in CHANGING] + [("", word) for word in CHANGING_AFTER])
    | st.from_regex(r"[bcdfghjklmnpqrstvwxz]{5,8}", fullmatch=True).map(lambda word: ("", f" {word}")),
    st.sampled_from(["{} ({})", "{} [{}]", "{}, {}", "{} in {}"]),
)
def test_a_word_that_may_change_a_quantity_is_never_passed_over(tmp_path, position, words, form):
    name, unit = HEADER[position].rstrip(")").split(" (")
    symbol = ("t", "m", "rho")[position] if words[1].startswith("^") or words[0] == "2 " else name
    header = form.format(symbol.join(words), unit)
    right_or_refused(tmp_path, with_header(position, header, scaled(position, lambda number: number * 1.25)))


@seeded
@given(
    st.integers(0, 2),
    st.sampled_from(["measured", "Sample", "mean", "lab", "corrected", "this work", "run 10", "Smith 1999"]),
    st.sampled_from(["{word} {name} ({unit})", "{name} {word} [{unit}]", "{name} ({unit}) ({word})"]),
)
def test_a_harmless_word_changes_nothing(tmp_path, position, word, form):
    name = ("temperature", "molality", "density")[position]
    header = form.format(word=word, name=name, unit=HEADER[position].rstrip(")").split(" (")[1])
    assert points(kcl(tmp_path, with_header(position, header))) == TRUE


def test_a_footnote_mark_is_dropped_and_the_cell_is_kept_as_printed(tmp_path):
    reading = kcl(tmp_path, table(rows=[("20³", "0.5", "1021.0"), *ROWS[1:]]))
    assert points(reading) == TRUE
    first = reading.source.datasets[0].points[0]
    assert (first.temperature, first.note) == ("20", "printed as 20³")


def test_a_cell_in_a_unit_of_its_own_keeps_its_digits(tmp_path):
    reading = kcl(tmp_path, table(rows=[*ROWS[:2], ("104 °F", "0.5", "1.01450 g/cm3")]))
    assert points(reading) == TRUE
    last = reading.source.datasets[1]
    assert (last.unit, last.points[0].value, last.points[0].temperature) == ("g/cm3", "1.01450", "104")


def test_a_footnote_that_gives_another_state_takes_out_its_own_rows_alone(tmp_path):
    reading = kcl(tmp_path, table(rows=[*ROWS, ("40", "1.5", "1060.1*")], below="* at 10 MPa\n"))
    assert (points(reading), reading.left_out) == (TRUE, 1)


@pytest.mark.parametrize(("header", "factor"), [("ρ/100 kg m-3", 0.01), ("d/10 (kg/m3)", 0.1)])
def test_a_divisor_in_a_header_is_applied(tmp_path, header, factor):
    assert points(kcl(tmp_path, with_header(2, header, scaled(2, lambda rho: rho * factor)))) == TRUE


@pytest.mark.parametrize(
    ("text", "pascals"),
    [
        (with_column("P gauge (kPa)", "500 500 500"), 601325),
        (with_column("p [MPa g]", "2 2 2"), 2101325),
        (with_column("p (bar abs)", "5 5 5"), 5e5),
        (with_column("p (bar)", "5 5 5") + "Pressures are gauge.\n", 601325),
        (table(above="Gauge pressure: 5 bar\n"), 601325),
        (table(above="Prepared by mass and measured at 10 MPa\n"), 1e7),
        (table(above="Our standard oil has 35 mPa s\n"), None),
        (table(above="Calibrated with ethanol at 30 MPa\n"), None),
        (table(below="The pressure's accuracy is 0.5 MPa\n"), None),
        (table(above="KCl; pure water has 2.3 kPa\n"), None),
        (table(above="KCl solutions, cell pressure 10 MPa\n"), 1e7),
        (table(below="The cell is rated to 70 MPa\n"), None),
    ],
)
def test_the_pressure_is_the_measurements_own_and_absolute(tmp_path, text, pascals):
    assert points(kcl(tmp_path, text)) == [point._replace(p=pascals) for point in TRUE]


STOPS = [
    (with_header(1, "I (mol/kg)"), "ionic strength", "molality"),
    (with_header(1, "Ionic strength of KCl"), "ionic strength", "molality"),
    (with_header(1, "sqrt(molality)"), '"sqrt"', None),
    (with_header(1, "m^(1/2) (mol/kg)"), "not understood", "molality"),
    (with_header(2, "frobnicated density (kg/m3)"), '"frobnicated"', "density"),
    (with_column("log p", "1 2 3"), '"log"', "ignore"),
    (with_header(1, "KCl osmolality (mol/kg)"), '"osmolality"', "molality"),
    (with_column("Δp (MPa)", "20 20 20"), "may give the pressure", "ignore"),
    (with_column("sucrose (%)", "5 5 5"), "amount of sucrose", "ignore"),
    (table(above="KCl in 5 wt% polyacrylamide\n"), "polyacrylamide", "solvent"),
    (table(above="KCl + H2O + sucrose\n"), "sucrose", "solvent"),
    (table(above="KCl, bulk modulus 2.2 GPa\n"), "2.2 GPa", None),
    (with_column("x methanol", "0.1 0.1 0.1"), "second solvent", "ignore"),
    (with_column("glycerine (%)", "5 5 5"), "second solvent", "ignore"),
    (with_column("Solvent", "water D2O water"), '"D2O"', "ignore"),
    (with_column("Mass NaBr (g)", "1 2 3"), "amount of NaBr", "ignore"),
    (table(above="KCl in heavy water\n"), "heavy water", "solvent"),
    (table(below="Solvent: 20 % ethanol\n"), "ethanol", "solvent"),
    (table(above="KCl in 0.1 M HCl\n"), "names HCl", "solvent"),
    (table(above="CO2-saturated KCl\n"), "names CO2", "solvent"),
    (table(above="At pressures up to 40 MPa\n"), "40 MPa", None),
    (table(below="All values are multiplied by 1.01\n"), "factor", None),
]


@pytest.mark.parametrize(("text", "cause", "remedy"), STOPS)
def test_what_is_not_understood_stops_with_its_cause_and_an_option(tmp_path, text, cause, remedy):
    with pytest.raises(InputError, match=cause) as refusal:
        kcl(tmp_path, text)
    offered = re.findall(r"--column '([^']+)'", str(refusal.value))
    assert offered
    if remedy:
        assert points(kcl(tmp_path, text, next(option for option in offered if remedy in option))) == TRUE


def test_an_unknown_column_that_tells_rows_of_one_state_apart_stops(tmp_path):
    rows = [("20", "0.5", "1021.0", "0"), ("20", "0.5", "1003.0", "0.1")]
    with pytest.raises(InputError, match='column "q" tells apart'):
        kcl(tmp_path, table([*HEADER, "q"], rows))
    replicates = [rows[0], ("20", "0.5", "1021.2", "0.1")]
    assert len(points(kcl(tmp_path, table([*HEADER, "q"], replicates)))) == 2


def test_an_unnamed_amount_beside_a_named_one_is_a_total_only_if_it_adds_up(tmp_path):
    with pytest.raises(InputError, match="names no salt"):
        kcl(tmp_path, with_column("m NaCl (mol/kg)", "1 1 1"))
    assert points(kcl(tmp_path, with_column("m KCl (mol/kg)", "0.5 1.5 0.5"))) == TRUE


def test_a_per_cent_in_some_cells_does_not_rescale_the_fractions_in_others(tmp_path):
    with pytest.raises(InputError, match="some cells are in %"):
        kcl(tmp_path, "T/K;w;rho\n293.15;4%;1023.9\n293.15;0.1;1063.3\n")


@pytest.mark.parametrize(
    ("header", "cells", "skipped"),
    [
        ("pH", "6.1 6.2 6.3", 3),
        ("rho calc (kg/m3)", "1021 - 1014", 2),
        ("EC", "58 160 80", 3),
        ("Run no.", "1 2 3", 0),
        ("1000/T", "3.41 3.41 3.19", 0),
        ("√m", "0.71 1.22 0.71", 0),
        ("I (mol/kg)", "0.5 1.5 0.5", 0),
        ("Mass KCl (g)", "3.7 11.2 3.7", 3),
    ],
)
def test_an_unread_column_of_numbers_is_counted_unless_it_is_harmless(tmp_path, header, cells, skipped):
    reading = kcl(tmp_path, with_column(header, cells))
    assert (points(reading), reading.left_out) == (TRUE, skipped)


@pytest.mark.parametrize(
    "text",
    [
        table(["TEMP (DEG C)", "M KCL (MOL/KG)", "DENSITY (KG/M3)"]),
        table(["tc", "molal", "densi"]),
        table(["Temp..C.", "molality", "density.kg.m3"]),
        with_header(2, "? in g/cm³", scaled(2, lambda rho: rho / 1000)),
        with_header(2, "\ufffd (kg/m3)"),
    ],
)
def test_shouted_shortened_and_damaged_headers_are_read(tmp_path, text):
    reading = kcl(tmp_path, text)
    assert (points(reading), reading.left_out) == (TRUE, 0)


def test_a_lost_symbol_over_numbers_that_fit_no_property_is_not_guessed(tmp_path):
    with pytest.raises(InputError, match="no column is recognised"):
        kcl(tmp_path, with_header(2, "?? (kg/m3)", scaled(2, lambda rho: rho - 998)))


def test_shortened_names_of_properties(tmp_path):
    found = points(kcl(tmp_path, "T/K,m,osmotic,viscos\n298.15,1,0.897,0.89\n"))
    assert {p.property: p.value for p in found} == {"osmotic_coefficient": 0.897, "viscosity": 0.00089}


@pytest.mark.parametrize(
    ("header", "expected"), [("U(DENSITY) (KG/M3)", 0.1), ("Error (1σ) density", 0.2), ("±2σ", 0.1)]
)
def test_an_uncertainty_in_any_spelling_is_read(tmp_path, header, expected):
    assert {p.uncertainty for p in points(kcl(tmp_path, with_column(header, "0.1 0.1 0.1")))} == {expected}


def test_a_name_beside_a_formula_helps_and_must_agree(tmp_path):
    text = (
        "Compound,Formula,T/K,m,rho\nmuriate no. 2,KCl,293.15,0.5,1021\n"
        "thallium(I) nitrate,,293.15,0.1,1020\nsodium chloride,KBr,293.15,1,1080\n"
    )
    reading = read(tmp_path, text)
    assert [(line, point.system) for line, point in points_by_line(reading)] == [(2, "KCl"), (3, "TlNO3")]
    assert "name different salts" in reading.explanations[-1]


def workbook(folder, rows, merge=None):
    book = openpyxl.Workbook()
    for row in [["T/K", "m KCl", "m LiCl", "rho"], *rows]:
        book.active.append(row)
    if merge:
        book.active.merge_cells(merge)
    book.save(folder / "lab.xlsx")
    return read_table(folder / "lab.xlsx", solutes={})


def test_a_merged_amount_holds_for_all_its_rows(tmp_path):
    reading = workbook(tmp_path, [[298.15, 1, 0.5, 1052], [298.15, 2, None, 1092]], merge="C2:C3")
    assert [point.amounts["LiCl molality"] for point in points(reading)] == [0.5, 0.5]


def test_a_formula_with_no_saved_value_is_refused_by_its_address(tmp_path):
    with pytest.raises(InputError, match="no saved value, in cell C3"):
        workbook(tmp_path, [[298.15, 1, 0.5, 1052], [298.15, 2, "=C2", 1092]])


@pytest.mark.parametrize("header", ["p-p0 (MPa)", "p - p_atm (bar)", "(p − p0)/MPa"])
def test_a_pressure_above_a_reference_is_not_taken_as_ambient(tmp_path, header):
    with pytest.raises(InputError, match="pressure"):
        kcl(tmp_path, with_column(header, "10 20 30"))


@pytest.mark.parametrize(
    "note",
    [
        *("KCl in pyridine", "KCl in sulfolane", "KCl in N-methylacetamide", "KCl dissolved in formic acid"),
        *("Measured in ethylene carbonate", "KCl in water + urea", "KCl in water-pyridine mixtures"),
        *("KCl in [bmim][BF4]", "Solvent: PC", "solvent = NMP", "All solutions contain 5 % sucrose"),
    ],
)
def test_a_solvent_is_known_by_its_place_and_the_build_of_its_name(tmp_path, note):
    with pytest.raises(InputError, match="solvent=water"):
        kcl(tmp_path, table(above=f"{note}\n"))


@pytest.mark.parametrize(
    "note",
    [
        *("KCl in triplicate", "KCl in brine", "Solvent: deionised water", "Kept in polyethylene bottles"),
        *(
            "Brines in oil fields",
            "Measured in Berlin",
            "KCl in concentrated solutions",
            "Cell in an oil bath",
        ),
    ],
)
def test_other_words_after_in_are_no_solvent(tmp_path, note):
    assert points(kcl(tmp_path, table(above=f"{note}\n"))) == TRUE


@pytest.mark.parametrize(
    ("header", "cell"), [("Medium", "pyridine"), ("Note", "in D2O"), ("Dilution", "10"), ("Factor", "0.1")]
)
def test_a_spare_column_that_changes_the_meaning_stops(tmp_path, header, cell):
    text = table([*HEADER, header], [[*row, cell] for row in ROWS])
    with pytest.raises(InputError, match=f"{header}=ignore"):
        kcl(tmp_path, text)
    assert points(kcl(tmp_path, text, f"{header}=ignore")) == TRUE
