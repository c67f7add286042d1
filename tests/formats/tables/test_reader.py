import re

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from brinedb.errors import InputError
from brinedb.formats.tables import read_table
from tests.support.shared import shared
from tests.support.tables import Read, points, points_by_line, read


def density(T, molality, value, p=None, salt="NaCl", uncertainty=None):
    return Read(salt, "density", T, p, {f"{salt} molality": molality}, value, uncertainty)


FOUR = [
    density(298.15, 1, 1036.2),
    density(298.15, 2, 1072.3),
    density(323.15, 1, 1025.9),
    density(323.15, 2, 1060.9),
]
BODY = "25,1,1036.2\n25,2,1072.3\n50,1,1025.9\n50,2,1060.9\n"
HEAD = "t (°C),m (mol/kg),rho (kg/m3)\n"

LAYOUTS = {
    "clean": HEAD + BODY,
    "titles and footnotes": f"Lab 3, run 7\nDate,2024\n\n{HEAD}\n{BODY}\nMean,1.5,1048\n* measured twice\n",
    "a row of units": "t,m,rho\n°C,mol/kg,kg/m3\n" + BODY,
    "commented header": f"# my data\n# {HEAD}{BODY}# 60,2,1055.6\n",
    "repeated header": f"{HEAD}25,1,1036.2\n25,2,1072.3\n\n{HEAD}50,1,1025.9\n50,2,1060.9\n",
    "units change": f"{HEAD}25,1,1036.2\n25,2,1072.3\nT/K,m,rho/(g/cm3)\n323.15,1,1.0259\n323.15,2,1.0609\n",
    "empty columns": ",t (°C),,m,rho\n,25,,1,1036.2\n,25,,2,1072.3\n,50,,1,1025.9\n,50,,2,1060.9\n",
    "German": "Temperatur [°C];Molalität;Dichte [kg/m³]\n25,0;1,000;1.036,2\n25,0;2,000;1.072,3\n"
    "50,0;1,000;1.025,9\n50,0;2,000;1.060,9\n",
    "no units": "T,molality,density\n298.15,1,1.0362\n298.15,2,1.0723\n323.15,1,1.0259\n323.15,2,1.0609\n",
    "units in cells": "T,m,rho\n25 °C,1,1036.2 kg/m3\n25 °C,2,1.0723 g/cm3\n50 °C,1,1025.9 kg/m3\n"
    "50 °C,2,1060.9 kg/m3\n",
    "spaces": "My brine\nt (°C)  m (mol/kg) rho / kg m-3\n" + BODY.replace(",", "   "),
    "spaces and decimal commas": "t/°C m rho\n" + BODY.replace(",", " ").replace(".", ","),
    "padded tabs": "t (°C)\tm (mol/kg)\trho\n" + BODY.replace(",", "\t\t"),
    "Markdown": "| t (°C) | m | rho |\n|---|:-:|---|\n"
    + "".join(f"|{r.replace(',', '|')}|\n" for r in BODY.split()),
    "R": '"t_C","m","rho"\n' + "".join(f'"{n}",{row}\n' for n, row in enumerate(BODY.split(), 1)),
    "written once a group": HEAD + "25,1,1036.2\n,2,1072.3\n50,1,1025.9\n,2,1060.9\n",
    "subtitles": "m,rho\nT = 298.15 K\n1,1036.2\n2,1072.3\nT/K = 323.15\n1,1025.9\n2,1060.9\n",
    "a table a temperature": "25 °C\nm,rho\n1,1036.2\n2,1072.3\n\n50 °C\nm,rho\n1,1025.9\n2,1060.9\n",
    "a column a molality": "Density (kg/m3)\nt (°C),m=1,m=2\n25,1036.2,1072.3\n50,1025.9,1060.9\n",
    "a column a temperature": "m,rho_25C,rho_50C\n1,1036.2,1025.9\n2,1072.3,1060.9\n",
    "bare kelvins": "Density\nm,298.15,323.15\n1,1036.2,1025.9\n2,1072.3,1060.9\n",
    "spanning molality": "Density\n,Molality (mol/kg),\nt (°C),1,2\n25,1036.2,1072.3\n50,1025.9,1060.9\n",
    "spanning above": "Density\nt (°C),Molality (mol/kg),\n,1,2\n25,1036.2,1072.3\n50,1025.9,1060.9\n",
    "spanning property": ",rho (kg/m3),\nm,25 °C,50 °C\n1,1036.2,1025.9\n2,1072.3,1060.9\n",
    "corner": "Density\nt (°C) \\ m (mol/kg),1,2\n25,1036.2,1072.3\n50,1025.9,1060.9\n",
    "side by side": "t/°C,m,rho,t/°C,m,rho\n25,1,1036.2,50,1,1025.9\n25,2,1072.3,50,2,1060.9\n",
    "panels": "T = 298.15 K,,T = 323.15 K,\nm,rho,m,rho\n1,1036.2,2,1060.9\n2,1072.3,1,1025.9\n",
    "a property a row": "t/°C,m,property,value,unit\n25,1,density,1036.2,kg/m3\n25,2,density,1.0723,g/cm3\n"
    "50,1,density,1025.9,kg/m3\n50,2,density,1060.9,kg/m3\n",
    "ragged labels": "t/°C\tm\trho\n25\t1\t1036.2\t0.1\t3\n25\t2\t1072.3\tKCl\t0.2\n50\t1\t1025.9\t0.3\n"
    "50\t2\t1060.9\t0.4\tLiCl\n",
    "several bases": "Sample,t/°C,wt%,m,rho\nS1,25,5.5,1,1036.2\nT2,25,10.5,2,1072.3\nS1,50,5.5,1,1025.9\n"
    "T2,50,10.5,2,1060.9\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_points_of_the_clean_file(tmp_path, layout):
    found = points(read(tmp_path, LAYOUTS[layout], system="NaCl"))
    assert sorted(found, key=lambda point: (point.T, point.value)) == FOUR


def test_a_point_keeps_its_line_and_printed_text(tmp_path):
    reading = read(tmp_path, f"Title\n\n{HEAD}25.00,1.0,1036.20\n", system="NaCl")
    [point] = reading.source.datasets[0].points
    assert (point.row, point.temperature, point.amounts, point.value) == (4, "25.00", ("1.0",), "1036.20")
    assert 'column "t (°C)": temperature in °C' in reading.explanations


@pytest.mark.parametrize(
    "text",
    [
        "salt,T/K,m,rho\nNaCl,298.15,1,1036.2\npotassium chloride,298.15,1,1041.4\n",
        "T/K,m_NaCl,m_KCl,rho\n298.15,1,,1036.2\n298.15,0,1,1041.4\n",
        "T/K,m,rho\nNaCl\n298.15,1,1036.2\nKCl\n298.15,1,1041.4\n",
        "T/K,m,rho NaCl,rho KCl\n298.15,1,1036.2,1041.4\n",
        "Density at 25 °C\nm,NaCl,KCl\n1,1036.2,1041.4\n",
    ],
)
def test_each_value_goes_to_its_own_salt(tmp_path, text):
    both = [density(298.15, 1, 1036.2), density(298.15, 1, 1041.4, salt="KCl")]
    assert points(read(tmp_path, text)) == both
    chosen = read(tmp_path, text, system="KCl")
    assert points(chosen) == both[1:]
    assert any("another system than KCl" in line for line in chosen.explanations)


def test_the_files_name_gives_salt_and_property_and_is_credited(tmp_path):
    reading = read(tmp_path, "T/K,m=1\n298.15,1041.4\n", "KCl_density.csv")
    assert points(reading) == [density(298.15, 1, 1041.4, salt="KCl")]
    assert sum("file's name" in line for line in reading.explanations) == 2


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("rho", "1036.2(3)", 0.3),
        ("rho", "1036.2 ± 0.3", 0.3),
        ("rho,±", "1036.2,0.3", 0.3),
        ("rho,u(rho)", "1036.2,0.3", 0.6),
        ("rho (g/cm3),U(rho)/(kg/m3)", "1.0362,0.3", 0.3),
        ("rho,U (%)", "1036.2,0.1", 1.0362),
        ("U(rho),rho", "0.3,1036.2", 0.3),
        ("u(T),rho", "0.01,1036.2", None),
    ],
)
def test_uncertainties_come_out_expanded(tmp_path, header, cells, expected):
    reading = read(tmp_path, f"m,T/K,{header}\n1,298.15,{cells}\n", system="NaCl")
    assert points(reading) == [density(298.15, 1, 1036.2, uncertainty=expected)]


@pytest.mark.parametrize("cell", ["0", "-1", "-999", "n/a", "—", "", "#N/A", "1.O2", "<0.5"])
def test_a_missing_value_is_counted_with_its_line(tmp_path, cell):
    reading = read(tmp_path, f"T/K,m,eta/cP\n298.15,1,0.97\n298.15,2,{cell}\n298.15,3,1.2\n", system="NaCl")
    assert [line for line, _ in points_by_line(reading)] == [2, 4]
    assert reading.explanations[-1].startswith("left out 1 value, on line 3")


def test_a_gap_in_a_state_column_is_not_filled_in(tmp_path):
    text = "T/K,p/MPa,m,rho\n298.15,10,1,1040\n,20,1,1044\n308.15,,1,1044\n318.15,sat,1,1028\n"
    reading = read(tmp_path, text, system="NaCl")
    assert [(point.row, point.flag) for point in reading.source.datasets[0].points] == [
        (2, None),
        (5, "saturation"),
    ]


AMBIGUOUS = [
    ("T,m,rho\n25,1,1036.2\n", "could be degC or degF", {}),
    ("T/K,c,rho\n298.15,1,1036.2\n", "basis", {}),
    ("Density\nT/K,1\n298.15,1036.2\n", "basis", {}),
    ("Density\nm,25\n1,1036.2\n", "degC or degF", {}),
    ("T/K,m,y\n298.15,1,1.0362\n", "no column is recognised", {}),
    ("m,rho\n1,1036.2\n", "no temperature", {"pick": -1}),
    ("T/K,m=1\n298.15,1.0362\n", "which property", {}),
    ("T/K,m,rho (stones)\n298.15,1,1036.2\n", "not a unit", {}),
    ("T/K,m,rho,Pcell/MPa\n298.15,1,1036.2,10\n", "may give the pressure", {"p": 1e7}),
    ("T/K,m,rho,p\n298.15,1,1036.2,100\n", "could be bar or MPa", {"p": 1e7}),
    ("T/K,m,rho,w_glycol\n298.15,1,1036.2,0.1\n", "another solute", {"pick": -1}),
    ("T/K,m,rho,glycol (mol/kg)\n298.15,1,1036.2,1\n", "another solute", {"pick": -1}),
    ("T/K\tm\trho\tp/bar\n298\t1\t1036\t1,000\n", "1000 or 1.000", {"p": 1e8, "T": 298, "value": 1036}),
]


@pytest.mark.parametrize(("text", "cause", "changes"), AMBIGUOUS)
def test_an_ambiguity_names_its_cause_and_an_option_that_settles_it(tmp_path, text, cause, changes):
    with pytest.raises(InputError, match=cause) as refusal:
        read(tmp_path, text, system="NaCl")
    changes = dict(changes)
    offered = re.findall(r"--column '([^']+)'", str(refusal.value))[changes.pop("pick", 0)]
    assert points(read(tmp_path, text, system="NaCl", columns=[offered])) == [FOUR[0]._replace(**changes)]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (HEAD + BODY, {}, "--system"),
        (HEAD + "25,1,1036,2\n", {"system": "NaCl"}, "line 2 has 4 cells under 3"),
        (HEAD + BODY, {"system": "NaCl+KCl"}, "one amount"),
        (HEAD + BODY, {"system": "NaCl", "columns": ["Tmp=T:K"]}, "the columns are"),
        (HEAD + BODY, {"system": "NaCl", "columns": ["t=T:bar"]}, "not a unit of T"),
        (HEAD + BODY, {"system": "NaCl", "columns": ["t=colour"]}, "unknown role"),
        (HEAD + BODY, {"system": "NaCl", "columns": ["T=300K"]}, "already gives"),
        (HEAD + BODY, {"system": "NaCl", "source": "../x"}, "source key"),
        ("T/K,m1,m2,rho\n298,1,2,1100\n", {"system": "NaCl+KCl"}, "both look like"),
        ("m,rho\nT = 298 K\n1,1036\nwarmer\n1,1030\n", {"system": "NaCl"}, "line 4.*not understood"),
        ("T/K m rho eta\n298 1 1036 0.97\n298 2 1.07\n", {"system": "NaCl"}, "line 3 has 3 cells"),
        (BODY, {"system": "NaCl"}, "no header"),
        (HEAD, {"system": "NaCl"}, "no table"),
    ],
)
def test_what_cant_be_read_is_refused_with_its_cause(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **options)


def test_options_name_columns_by_number_and_give_constants(tmp_path):
    columns = ["#1=NaCl:mol/kg", "#2=density:g/cm3", "KCl=0.5 mol/kg", "T=25C", "p=10MPa"]
    assert points(read(tmp_path, "1,1.06\n", columns=columns)) == [
        Read("KCl+NaCl", "density", 298.15, 1e7, {"NaCl molality": 1, "KCl molality": 0.5}, 1060)
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Vapour pressure\nT/K,m,p/kPa\n298.15,1,3.06",
            ("vapor_pressure", 298.15, None, {"NaCl molality": 1}, 3060),
        ),
        ("m,Freezing point (°C)\n1,-3.4", ("freezing_point", None, None, {"NaCl molality": 1}, 269.75)),
        ("t/°C,Solubility (g/100 g H2O)\n25,36", ("solubility", 298.15, None, {"NaCl mass_ratio": 0.36}, 36)),
    ],
)
def test_a_property_that_fixes_a_state_variable_needs_no_column_for_it(tmp_path, text, expected):
    assert points(read(tmp_path, text, system="NaCl")) == [Read("NaCl", *expected)]


def test_an_oceanographers_pressure_is_above_the_atmospheres(tmp_path):
    [point] = points(read(tmp_path, "SA,t (°C),p (dbar),rho\n34.7,28.8,10,1021.8\n", system="seawater"))
    assert point.p == 201325


def test_frames_are_read_like_files_and_get_keys_of_their_own():
    frame = pd.DataFrame(
        {"t (°C)": [25, 25, 50, 50], "m": [1, 2, 1, 2], "rho": [point.value for point in FOUR]}
    )
    whole, part = (read_table(f, solutes={}, system="NaCl") for f in (frame.set_index("m"), frame[:2]))
    assert points(whole) == FOUR
    assert whole.source.key != part.source.key


def test_a_laboratorys_table_of_three_salts():
    reading = read_table(shared("tables/BrineLabMeasurements_Hoffert.csv"), solutes={})
    found = points_by_line(reading)
    state = (293.15, 1e5, {"NaCl molality": 0.99914})
    assert {p.property: p for line, p in found if line == 7} == {
        "viscosity": Read("NaCl", "viscosity", *state, 0.0011075),
        "density": Read("NaCl", "density", *state, 1039.22),
    }
    systems = [point.system for _, point in found if point.property == "density"]
    assert (len(systems), sum("+" in system for system in systems), systems.count("water")) == (552, 280, 16)
    assert reading.explanations[-1].startswith("left out 393 values")


def test_a_published_table_with_a_column_a_molality():
    found = points_by_line(
        read_table(shared("tables/pitzer_15.csv"), solutes={}, system="NaCl", property="density")
    )
    assert len(found) == 1920
    assert (5, density(298.15, 1, 1036.23, p=1e5)) in found


def test_a_workbook_gives_only_the_sheets_that_name_our_properties():
    columns = ["headers=molality", "values=enthalpy:kJ/kg"]
    reading = read_table(shared("tables/pitzer_data.xlsx"), solutes={}, system="NaCl", columns=columns)
    sizes = {dataset.property: len(dataset.points) for dataset in reading.source.datasets}
    assert sizes == dict.fromkeys(
        ["activity_coefficient", "osmotic_coefficient", "density", "enthalpy"], 1920
    )
    assert (4, density(293.15, 2, 1074.21, p=1e5)) in points_by_line(reading)
    assert len({line.split('"')[1] for line in reading.explanations}) == 17


CELLS = [
    "",
    "-",
    "1",
    "0",
    "25",
    "298.15",
    "1,5",
    "1036(2)",
    "T/K",
    "m",
    "rho",
    "p",
    "u",
    "NaCl",
    "m=1",
    "25 °C",
    "K",
    "#",
]
CELLS += ["salt", "value", "property", "solubility", "c (M)", "1e300", "T\\m", "5%", '"']


@settings(
    derandomize=True, max_examples=300, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(
    st.sampled_from(["", "T/K;m;rho\n", "Density\nT/K;m=1\n"]),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5).map(";".join), max_size=6).map("\n".join),
)
def test_any_table_is_read_or_refused(tmp_path, start, text):
    try:
        assert points(read(tmp_path, start + text, system="NaCl"))
    except InputError as error:
        assert str(error).startswith("lab.csv: ")
