"""Every property of the registry can be read, gases and solubilities among them."""

import pytest

from brinedb.chemistry.properties import PUBLIC_PROPERTIES
from brinedb.chemistry.units import convert
from brinedb.chemistry.validation import SOLUBILITIES
from brinedb.errors import InputError
from tests.support.tables import points, read

STATE = {"T": ("T/K", "298.15"), "p": ("p/MPa", "0.1"), "composition": ("m", "1")}
USUAL = [
    (entry, unit)
    for entry in PUBLIC_PROPERTIES.values()
    for unit in (*entry.usual, *entry.shown_in)
    if entry.headings and entry.name not in SOLUBILITIES
]


@pytest.mark.parametrize(("entry", "unit"), USUAL, ids=str)
def test_a_property_is_read_by_its_name_in_each_of_its_units(tmp_path, entry, unit):
    value = sum(entry.usual[entry.unit]) / 2 or 1.0
    columns = [column for variable, column in STATE.items() if variable != entry.determines]
    columns.append((f"{entry.label} [{unit}]", repr(convert(value, entry.unit, unit))))
    [point] = points(read(tmp_path, "\n".join(map(";".join, zip(*columns, strict=True))), system="KCl"))
    assert (point.property, point.value) == (entry.name, pytest.approx(value))


def test_a_bare_conductivity_is_thermal_only_in_its_si_unit(tmp_path):
    [point] = points(read(tmp_path, "T/K,m,Conductivity\n298.15,2,0.59\n", system="KCl"))
    assert point.property == "thermal_conductivity"
    with pytest.raises(InputError, match="electrical_conductivity:mS/cm"):
        read(tmp_path, "T/K,m,Conductivity\n298.15,2,210\n", system="KCl")


def test_an_activity_coefficient_in_a_mixture_is_of_the_salt_that_it_names(tmp_path):
    [dataset] = read(tmp_path, "T/K,m NaCl,m KCl,γ± KCl\n298.15,1,1,0.59\n").source.datasets
    assert (dataset.system, dataset.selected) == ("KCl+NaCl", "KCl")
    with pytest.raises(InputError, match="does not name one solute"):
        read(tmp_path, "T/K,m NaCl,m KCl,γ±\n298.15,1,1,0.59\n")


def stored(database, folder, text):
    (folder / "lab.csv").write_text(text, encoding="utf-8")
    database.import_files(folder / "lab.csv")
    return database.points(source="lab").iloc[0]


def test_a_solubility_keeps_the_other_salts_of_its_row(tmp_path):
    [point] = points(read(tmp_path, "T/K,m KCl,Solubility of NaCl (mol/kg)\n298.15,1,5.6\n"))
    assert (point.system, point.amounts) == ("KCl+NaCl", {"KCl molality": 1, "NaCl molality": 5.6})


@pytest.mark.parametrize(
    ("text", "options", "gas"),
    [
        ("T/K,p/MPa,m NaCl,CO2 solubility (mol/kg)\n323.15,10,1,0.9", {}, {"CO2 molality": 0.9}),
        ("T/K,p/MPa,m NaCl,m CO2\n323.15,10,1,0.9", {}, {"CO2 molality": 0.9}),
        ("T/K,p/MPa,m,100 xCO2,yCO2\n323.15,10,1,1.6,0.99", {"system": "NaCl"}, {"CO2 mole_fraction": 0.016}),
        ("T/K,p/MPa,m,Solubility (mmol/kg)\n323.15,10,1,90", {"system": "NaCl+CH4"}, {"CH4 molality": 0.09}),
        ("T/K,p/MPa,m NaCl,N2 solubility (mole fraction)\n323.15,10,1,7e-4", {}, {"N2 mole_fraction": 7e-4}),
        (
            "Solubility of methane in NaCl(aq)\nT/K,p/MPa,m,x CH4\n323.15,10,1,1e-3",
            {},
            {"CH4 mole_fraction": 1e-3},
        ),
        ("H2 solubility (mol/kg) in NaCl\nT/K,p/MPa,m=1\n323.15,10,0.06", {}, {"H2 molality": 0.06}),
    ],
)
def test_a_gass_solubility_is_read_in_any_basis(tmp_path, text, options, gas):
    reading = read(tmp_path, text, **options)
    [point], [dataset] = points(reading), reading.source.datasets
    assert (point.property, point.T, point.p) == ("gas_solubility", 323.15, 1e7)
    assert point.amounts == {"NaCl molality": 1, **gas}
    assert dataset.selected == dataset.amounts[-1].component == next(iter(gas)).split()[0]


def test_a_bubble_pressure_is_the_vapour_pressure_of_the_system_with_its_gas(tmp_path):
    [point] = points(read(tmp_path, "T/K,m,m CO2,Bubble pressure (MPa)\n323.15,1,0.5,3.6", system="NaCl"))
    assert point == ("CO2+NaCl", "vapor_pressure", 323.15, None, point.amounts, 3.6e6, None)
    assert point.amounts == {"NaCl molality": 1, "CO2 molality": 0.5}


def test_a_gas_beside_another_property_is_a_solute(tmp_path):
    [point] = points(read(tmp_path, "T/K,p/MPa,m NaCl,m CO2,rho\n323.15,20,1,0.5,1039"))
    assert (point.system, point.property) == ("CO2+NaCl", "density")


def test_a_salt_free_fraction_and_a_partial_pressure_are_converted(fresh_db, tmp_path):
    row = stored(fresh_db, tmp_path, "T/K,pCO2 (bar),m NaCl,x CO2 (salt-free)\n373.15,10,1,0.002\n")
    assert (row["system"], row["property"]) == ("CO2+NaCl", "gas_solubility")
    assert row["value"] == pytest.approx(0.002 / 0.998 / 0.018015, rel=1e-4)
    assert row["pressure"] == pytest.approx(1.1e6, rel=0.005)  # with water's one bar


def test_a_resistivity_is_stored_as_a_conductivity(fresh_db, tmp_path):
    row = stored(fresh_db, tmp_path, "T/K,m NaCl,Resistivity (ohm-m)\n298.15,1,0.125\n")
    assert (row["property"], row["value"]) == ("electrical_conductivity", 8)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T/K,m NaCl,m CO2\n323.15,1,0.9", "needs a pressure"),
        ("T/K,p/MPa,m NaCl,gas solubility (mol/kg)\n323.15,10,1,0.9", "which gas"),
        ("T/K,p/MPa,m NaCl,CO2 solubility (mol/kg),rho\n323.15,10,1,0.9,1039", "with the gas"),
        ("T/K,pCO2/MPa,m NaCl,rho\n323.15,10,1,1039", "total one"),
        ("CO2 in NaCl(aq)\nT/K,p/MPa,x CO2\n323.15,10,0.016", "no composition"),
    ],
)
def test_a_gas_table_that_leaves_something_open_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)
