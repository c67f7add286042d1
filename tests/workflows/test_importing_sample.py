"""NIST's own documents, against the figures in the sample's README and the papers' tables."""

import csv
import tarfile

import pytest
from CoolProp.CoolProp import PropsSI

import brinedb
from brinedb.formats.thermoml import read_thermoml
from brinedb.store.snapshot import snapshot
from tests.support.shared import shared


@pytest.fixture(scope="module")
def imported(db, tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "sample.db"
    snapshot(db.store, path)
    with brinedb.open(path) as database:
        yield database, database.import_files(shared("thermoml/sample.tgz"))


@pytest.fixture(scope="module")
def points(imported):
    frame = imported[0].points()
    frame = frame[frame.source.isin(imported[1].sources)]
    return frame.assign(paper=frame.doi.str.partition("/")[2])


@pytest.fixture
def rows(points):
    def select(paper, property, **cells):
        found = points[(points.paper == paper) & (points.property == property)]
        for column, wanted in cells.items():
            found = found[found[column] == wanted]
        assert len(found)
        return found

    return select


def molalities(row):
    return {key: float(value) for key, value in (part.split("=") for part in row.composition.split("; "))}


def test_every_paper_has_at_least_a_plain_readers_points(points):
    counts = points[points.value.notna()].groupby(["paper", "property"]).size()
    with shared("thermoml/at-least.tsv").open() as file:
        floors = list(csv.DictReader(file, delimiter="\t"))
    assert [
        row for row in floors if counts.get((row["paper"], row["property"]), 0) < int(row["points"])
    ] == []


def test_the_counts_add_up_to_the_archives(imported, points):
    report = imported[1]
    with tarfile.open(shared("thermoml/sample.tgz")) as archive:
        values = sum(archive.extractfile(x).read().count(b"<PropertyValue>") for x in archive if x.isfile())
    assert (report.kept, report.kept + report.skipped.total()) == (len(points), values)
    assert (len(report.sources) + report.empty_documents, report.failures) == (489, [])


def test_a_difference_from_water(rows):
    row = rows("je500371u", "density", value_printed="231.63").iloc[0]
    assert row.value == pytest.approx(231.63 + PropsSI("D", "T", 298.15, "P", 1e5, "Water"), abs=0.005)
    assert (molalities(row), row.pressure) == ({"CaCl2": 3.001, "NaCl": 0.10014}, 1e5)


def test_a_ratio_to_water(rows):
    row = rows("je060202w", "viscosity", temperature=298.15, molality=0.7507).iloc[0]
    assert row.value == pytest.approx(1.14 * PropsSI("V", "T", 298.15, "P", 20e6, "Water"), rel=1e-3)


def test_a_molarity(rows):
    row = rows("s10765-011-0996-9", "viscosity", system="KCl", temperature=303.15).iloc[0]
    # s10765-008-0514-x measured 1087.5 kg/m³ for this solution.
    assert (row.value, row.molality) == (0.0008279, pytest.approx(2 / (1.0875 - 2 * 0.074551), rel=3e-3))
    dilute = rows("je030205y", "viscosity", system="NH4NO3", value=0.0008291).iloc[0]
    assert dilute.molality == pytest.approx(0.01241 / 0.9951, rel=1e-3)


def test_moles_per_kilogram_of_solution(rows):
    row = rows("je8001255", "density", value=999.18).iloc[0]
    assert row.molality == pytest.approx(0.01043 / (1 - 0.01043 * 0.20847), rel=1e-5)


def test_waters_own_mole_fraction(rows):
    row = rows("acs.jced.6b00357", "vapor_pressure", system="HNO3", value=3049).iloc[0]
    assert row.molality == pytest.approx(0.0177 / 0.9823 / 0.018015, rel=1e-4)


def test_a_mixed_solvent(rows):
    row = rows("acs.jced.7b01012", "solubility", value_printed="0.0001886").iloc[0]
    expected = {"Li2CO3": 0.0001886 / 0.07389 / (0.9998114 * 0.8695), "LiCl": 0.1305 / 0.04239 / 0.8695}
    assert molalities(row) == pytest.approx(expected, rel=3e-4)


def test_a_hydrates_formula(rows):
    row = rows("je201073e", "solubility", temperature=284.1, value_printed="0.0518").iloc[0]
    borax = 0.0518 / 0.38137
    water = 0.9482 * (1 - 0.0746) + 10 * borax * 0.018015
    expected = {"KCl": 0.9482 * 0.0746 / 0.074551 / water, "Na2B4O7": borax / water}
    assert molalities(row) == pytest.approx(expected, rel=3e-4)


def test_two_salts_by_mass_fraction(rows):
    found = rows("j.fluid.2013.01.004", "density", system="MgBr2+MgSO4", value=1387.2)
    assert molalities(found.iloc[0]) == pytest.approx(
        {"MgBr2": 0, "MgSO4": 0.338 / 0.12037 / 0.662}, rel=1e-4
    )


def test_a_missing_pressure_stays_missing_and_solubility_blocks_are_kept(rows):
    assert rows("j.fluid.2014.03.019", "density").pressure.isna().any()
    row = rows("j.fluid.2014.03.019", "solubility", value_printed="0.0187").iloc[0]
    assert row.value == pytest.approx(0.0187 / 0.04975 / 0.9813, rel=3e-4)


def test_a_saturated_solution_has_no_invented_composition(rows):
    row = rows("j.jct.2006.12.006", "vapor_pressure", system="NaClO4", temperature=278.65)
    assert row.molality.isna().all() and set(row.flag) == {"unconverted"} and row.value.iloc[0] == 453


def test_vapour_pressure_under_either_phase(rows):
    assert rows("j.fluid.2016.08.036", "vapor_pressure", molality=1.0749).value.iloc[0] == 3070
    row = rows("je0200766", "vapor_pressure", temperature=298.77).iloc[0]
    assert (row.value, molalities(row)) == (pytest.approx(3252.8), {"NaCl": 0.02484, "Na2SO4": 0.2484})


def test_a_salts_activity_is_not_taken_for_waters(points):
    assert points[(points.paper == "je2005006") & (points.property == "water_activity")].empty


def test_a_document_that_breaks_the_schema_is_read():
    with tarfile.open(shared("thermoml/sample.tgz")) as archive:
        content = next(archive.extractfile(x).read() for x in archive if x.name.endswith("je800606r.xml"))
    source, skipped = read_thermoml(content)
    # Its one block of brine is a diffusion coefficient.
    assert (source.doi, skipped.total()) == ("10.1021/je800606r", content.count(b"<PropertyValue>"))


def test_a_papers_table_spells_out_nists_method_codes(imported, run):
    latex = run("--db", imported[0].store.location, "survey", "KCl", "--format", "latex").stdout
    row = next(line for line in latex.splitlines() if "{10.1021_je020173z}" in line and "density" in line)
    assert "tube densimeter" in row.replace(r"\hspace{0pt}", "")
    assert "UFactor" not in latex


def test_each_dataset_is_in_the_survey_with_its_method(imported):
    survey = imported[0].survey(system="CaCl2+NaCl", property="density")
    assert set(survey[survey.author == "Zezin"].method) == {"vibrating-tube densimeter"}
