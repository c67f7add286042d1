import numpy as np
import pytest
from chemicals.temperature import T_converter
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.normalise import normalise, selected_solute
from brinedb.chemistry.records import Amount, Dataset, Erratum, Point
from brinedb.errors import InputError

NACL, KCL, CACL2, WATER = 58.443, 74.551, 110.98, 18.015  # g/mol


@pytest.fixture
def convert(db):
    def one_point(system="NaCl", amounts=None, value="1000", point=None, **fields):
        amounts = {amount("NaCl"): 1} if amounts is None else amounts
        printed = {"temperature": "298.15", "amounts": tuple(map(str, amounts.values())), **(point or {})}
        fields = {"property": "density", "unit": "kg/m3", **fields}
        points = (Point(row=7, value=value, **printed),)
        dataset = Dataset(key="d", system=system, amounts=tuple(amounts), points=points, **fields)
        return normalise(dataset, db.catalogue.solutes, db.catalogue.reference)

    return one_point


def amount(component, basis="molality", **fields):
    return Amount(component=component, basis=basis, **fields)


def near(value, tolerance=2e-4):
    return pytest.approx([value], rel=tolerance)


def test_units_become_si_and_a_missing_pressure_stays_missing(convert):
    si = convert(value="1.0362", unit="g/cm3", temperature_unit="degC", point={"temperature": "25"})
    assert (si.temperature, si.value) == (near(298.15), near(1036.2))
    assert np.isnan([si.pressure, si.uncertainty]).all()


@pytest.mark.parametrize("T68", [250, 298.15, 373.15, 500, 650])
def test_ipts68_agrees_with_the_published_table(convert, T68):
    si = convert(temperature_scale="IPTS-68", point={"temperature": str(T68)})
    assert si.temperature == pytest.approx([T_converter(T68, "ITS-68", "ITS-90")], abs=0.0015)


def test_an_erratum_replaces_the_printed_value(convert):
    erratum = Erratum(subject="value", row=7, printed="1306.2", corrected="1036.2", reason="swapped digits")
    assert convert(value="1306.2", errata=(erratum,)).value == [1036.2]


@pytest.mark.parametrize(
    ("column", "printed"),
    [
        (amount("NaCl", "mass_fraction", unit="%"), 10),
        (amount("NaCl", "mole_fraction"), 0.033116),
        (amount("NaCl", "salinity"), 100),
        (amount("NaCl", "mass_ratio"), 1 / 9),
        (amount("NaCl", "mole_ratio"), 10 / NACL / (90 / WATER)),
        (amount("NaCl", "amount_content"), 100 / NACL),
        (amount("NaCl", "molarity"), 106.88 / NACL),
        (amount("NaCl", "mass_concentration"), 106.88),
        (amount("water", "mass_fraction"), 0.9),
        (amount("water", "mole_fraction"), 1 - 0.033116),
        (amount("water", "molality", within=("NaCl",)), 9000 / WATER),
    ],
)
def test_ten_per_cent_of_salt_in_every_basis(convert, column, printed):
    assert convert(amounts={column: printed}, value="1068.8").molalities["NaCl"] == near(1.9012)


def test_a_hydrates_water_joins_the_solvent(convert):
    si = convert("CaCl2", {amount("CaCl2.2H2O", "mass_fraction"): 0.30})
    assert si.molalities["CaCl2"] == near(226.5 / CACL2 / 0.7735, 5e-4)


def test_a_molality_in_a_mixed_solvent(convert):
    solvent = ("water", "KCl")
    amounts = {amount("NaCl", within=solvent): 2, amount("KCl", "mass_fraction", within=solvent): 0.1}
    si = convert("KCl+NaCl", amounts)
    assert si.molalities == {"NaCl": near(2 / 0.9), "KCl": near(100 / KCL / 0.9)}


@pytest.mark.parametrize("made_at", [None, 293.15])
def test_a_molarity_without_its_own_density_uses_a_model(convert, made_at):
    # 10 % NaCl has 1068.8 kg/m³ at 25 °C, and 1070.7 at 20 °C.
    grams = 107.07 if made_at else 106.88
    amounts = {amount("NaCl", "mass_concentration", reference_temperature=made_at): grams}
    si = convert(amounts=amounts, property="viscosity", unit="mPa s", value="1.07")
    assert si.molalities["NaCl"] == near(1.9012, 4e-4)


def test_a_molarity_beyond_every_model_is_unconverted(convert):
    amounts = {amount("NaCl", "molarity"): 1}
    si = convert(
        amounts=amounts, property="viscosity", unit="mPa s", value="0.1", point={"temperature": "1400"}
    )
    assert si.flags == ["unconverted"] and "density" in si.notes[0]
    assert np.isnan(si.molalities["NaCl"]).all() and si.value == near(1e-4)


@pytest.mark.parametrize(
    ("presentation", "unit", "printed", "uncertainty"),
    [
        ("difference", "g/cm3", "0.0997047", 1),
        ("ratio", "1", "1.1", 0.997),
        ("relative_difference", "%", "10", 0.00997),
    ],
)
def test_values_relative_to_water(convert, presentation, unit, printed, uncertainty):
    si = convert(value=printed, unit=unit, presentation=presentation, uncertainty=0.001)
    assert (si.value, si.uncertainty) == (near(1.1 * 997.047, 1e-5), near(uncertainty))


def test_molar_quantities_are_per_mole_of_solution(convert):
    grams = (1000 + NACL) / (1 + 1000 / WATER)
    assert convert(property="heat_capacity", unit="J/(mol K)", value="73").value == near(73000 / grams)
    assert convert(unit="cm3/mol", value="18.1").value == near(1000 * grams / 18.1)


def test_a_solubility_in_another_basis_becomes_a_molality(convert):
    amounts = {amount("NaCl", "mass_fraction"): 0.2645}
    si = convert(amounts=amounts, property="solubility", unit="1", value="0.2645", uncertainty=0.001)
    assert si.value == near(264.5 / NACL / 0.7355)
    assert si.uncertainty == near(1 / NACL / 0.7355**2, 1e-3)


@pytest.mark.parametrize(("own", "expected"), [("0.3", 0.3), ("0", 1.0), (None, 1.0)])
def test_a_points_own_uncertainty_comes_before_the_datasets(convert, own, expected):
    assert convert(uncertainty_percent=0.1, point={"uncertainty": own}).uncertainty == near(expected)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"property": "viscosity", "unit": "Pa s", "value": "0"}, "viscosity"),
        ({"value": "1.036"}, "density"),
        ({"point": {"temperature": "25"}}, "temperature"),
        ({"point": {"pressure": "-1"}}, "pressure"),
        ({"amounts": {amount("NaCl"): -1}}, "negative"),
        ({"amounts": {amount("NaCl", "mass_fraction"): 25}}, "no room for water"),
        ({"amounts": {amount("water", "mass_fraction"): 0}}, "no room for water"),
    ],
)
def test_the_absurd_is_flagged_and_never_a_number(convert, fields, cause):
    si = convert(**fields)
    assert si.flags == ["absurd"] and cause in si.notes[0]
    field = {
        "viscosity": si.value,
        "density": si.value,
        "temperature": si.temperature,
        "pressure": si.pressure,
    }
    assert np.isnan(field.get(cause, si.molalities["NaCl"])).all()


def test_an_illegible_point_is_all_missing(convert):
    si = convert(value="10#6", uncertainty=1, point={"flag": "illegible", "pressure": "101325"})
    assert np.isnan([si.temperature, si.pressure, si.molalities["NaCl"], si.value, si.uncertainty]).all()
    assert si.flags == ["illegible"]


def test_a_molar_conductivity_is_multiplied_by_the_concentration(convert):
    fields = {"property": "electrical_conductivity", "unit": "S cm2/mol", "value": "128.96"}
    assert convert("KCl", {amount("KCl", "molarity"): 0.1}, **fields).value == near(1.2896)


def test_a_gas_solubility_is_the_gas_s_own_molality(convert):
    amounts = {amount("NaCl"): 2, amount("CO2", "mole_fraction"): 0.01}
    si = convert("CO2+NaCl", amounts, "0.01", property="gas_solubility", unit="1")
    assert si.value == si.molalities["CO2"] == near((1000 / WATER + 2) / 99)


def test_a_partial_pressure_gains_the_water_vapour(convert):
    point = {"temperature": "363.15", "pressure": "30000"}
    fields = {"property": "gas_solubility", "unit": "mol/kg", "pressure_kind": "partial", "point": point}
    steam = PropsSI("P", "T", 363.15, "Q", 0, "Water")
    assert convert("CO2", {}, "0.003", **fields).pressure == near(30000 + steam)
    # The water activity of NaCl at 1 mol/kg is 0.967, by PHREEQC.
    assert convert("CO2+NaCl", None, "0.003", **fields).pressure == near(30000 + 0.967 * steam, 2e-3)


def test_a_solubility_in_a_mixture_is_that_salts_own(convert):
    si = convert("CaSO4+NaCl", {amount("NaCl"): 2}, "0.055", property="solubility", unit="mol/kg")
    assert si.value == near(0.055) and "CaSO4" in si.notes[0]


@pytest.mark.parametrize(
    ("system", "property", "selected", "advice"),
    [
        ("KCl+NaCl", "activity_coefficient", None, "KCl or NaCl"),
        ("NaCl", "activity_coefficient", "KCl", "must be NaCl"),
        ("NaCl", "gas_solubility", None, "needs the gas"),
    ],
)
def test_a_value_of_one_solute_must_say_which(system, property, selected, advice):
    with pytest.raises(InputError, match=advice):
        selected_solute(Dataset(key="d", system=system, property=property, unit="1", selected=selected), {})
