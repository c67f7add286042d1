import io
import json

import openpyxl
import pandas as pd
import pytest

import brinedb
from tests.support.shared import shared

WELLS = (
    "Well,API,Temp (°F),Na (mg/L),Ca (mg/L),Cl (mg/L)\n"
    "A,0030015,77,21000,1500,35000\n=B+1,0030016,140,52000,5100,89200\nC,0030017,77,52000,5100,9000\n"
    "D,0030018,1500,21000,1500,35000\n"
)
A = brinedb.Brine({"Na": 21000, "Ca": 1500, "Cl": 35000})
B = brinedb.Brine({"Na": 52000, "Ca": 5100, "Cl": 89200})


@pytest.fixture
def wells(tmp_path):
    (tmp_path / "wells.csv").write_text(WELLS, encoding="utf-8")
    return tmp_path / "wells.csv"


def test_each_sample_has_a_line_with_its_value_or_its_reason(run, wells):
    done = run("calc", "density,viscosity", "--analysis", wells, "--to", "cP,g/cm3")
    header, a, _, c, d = done.stdout.splitlines()
    assert done.exit_code == 0
    assert "density [g/cm3]" in header and "viscosity [cP]" in header
    assert f"{brinedb.density(A, T=298.15) / 1000:.3f}"[:4] in a
    assert "bad_analysis" in c and "--balance Cl" in c
    assert "out_of_range" in d or "not_liquid" in d
    assert done.stderr.count("API") == 1


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_users_rows_are_written_back_beside_the_results(run, wells, suffix):
    out = wells.with_name(f"results.{suffix}")
    assert run("calc", "density", "--analysis", wells, "--out", out).exit_code == 0
    frame = (pd.read_csv if suffix == "csv" else pd.read_excel)(out, dtype={"API": str})
    assert list(frame.columns[:6]) == WELLS.splitlines()[0].split(",")
    assert list(frame["API"]) == ["0030015", "0030016", "0030017", "0030018"]
    expected = [brinedb.density(A, T=298.15), brinedb.density(B, T=333.15)]
    assert list(frame["density [kg/m3]"][:2]) == pytest.approx(expected)
    assert frame["density_uncertainty [kg/m3]"][0] > 0
    assert frame["charge_imbalance [%]"][2] == pytest.approx(81.7, abs=0.1)
    assert list(frame["reason"].notna()) == [False, False, True, True]


def test_text_stays_text_and_numbers_numbers_in_a_workbook(run, wells):
    run("calc", "density", "--analysis", wells, "--out", wells.with_suffix(".xlsx"))
    sheet = openpyxl.load_workbook(wells.with_suffix(".xlsx")).active
    assert (sheet["A3"].value, sheet["A3"].data_type, sheet["D3"].value) == ("=B+1", "s", 52000)


def test_one_sample_can_be_picked_and_keeps_its_own_temperature(run, wells):
    done = run("calc", "density,viscosity", "--analysis", wells, "--sample", "#2", "--json")
    assert [each["value"] for each in json.loads(done.stdout)] == pytest.approx(
        [brinedb.density(B, T=333.15), brinedb.viscosity(B, T=333.15)]
    )


def test_json_has_a_record_for_each_sample(run, wells):
    records = json.loads(run("calc", "density", "--analysis", wells, "-T", "25C", "--json").stdout)
    assert [(record["sample"], record["density"] is None) for record in records][1:3] == [
        ("=B+1", False),
        ("C", True),
    ]


def test_several_properties_share_one_state(run):
    done = run(
        "calc", "density,freezing_point,vapor_pressure", "NaCl", "-T25C", "-p1bar", "--molality=1", "--json"
    )
    assert [each["property"] for each in json.loads(done.stdout)] == [
        "density",
        "freezing_point",
        "vapor_pressure",
    ]


def test_a_single_reports_pressure_goes_with_its_temperature(run, tmp_path):
    (tmp_path / "well.csv").write_text(
        "Na,21000,mg/L\nCl,32400,mg/L\nTemperature,80,degC\nPressure,200,bar\n"
    )
    command = ("calc", "density", "--analysis", tmp_path / "well.csv", "--json")
    assert json.loads(run(*command).stdout)["p"] == 2e7
    assert json.loads(run(*command, "-T", "20C").stdout)["p"] == 101325


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("calc", "density", "--sample", "Z"), "No sample is named 'Z'"),
        (("calc", "density", "--sample", "C"), "imbalance"),
        (("calc", "density", "--out", "results.doc"), ".xlsx or .csv"),
        (("calc", "density", "--explain"), "--sample"),
        (("calc", "density", "--to", "cP"), "can't be converted"),
        (("calc", "density", "-T", "2000C"), "No sample has an answer"),
        (("table", "density", "-T", "300"), "4 samples. Pick one with --sample"),
    ],
)
def test_a_faulty_command_is_refused_with_its_cause(run, wells, words, message):
    done = run(*words, "--analysis", wells)
    assert done.exit_code != 0 and message in done.stderr


def test_the_analyses_are_never_overwritten(run, wells):
    assert run("calc", "density", "--analysis", wells, "--out", wells).exit_code != 0
    assert wells.read_text(encoding="utf-8") == WELLS


def test_the_usgs_produced_waters_agree_with_their_measured_gravities(run):
    path = shared("tables/usgs-new-mexico.xlsx")
    done = run("calc", "density", "--analysis", path, "-T", "60F", "--format", "csv")
    frame = pd.read_csv(io.StringIO(done.stdout), low_memory=False)
    density = frame["density [kg/m3]"]
    assert len(frame) == 8055 and density.notna().sum() > 4000
    assert (density.notna() | frame["reason"].notna()).all()
    assert (density / 999.0 / pd.to_numeric(frame["SG"]) - 1).abs().median() < 0.003
