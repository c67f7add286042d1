"""Archer's, Driesner's and Klyukin's equations. Their seeds hold the check values of their own programs."""

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb import OutOfRange
from tests.support.published import Published, random_states
from tests.support.shared import shared

equations = Published("archer-1992", "driesner-2007")
MOLAR_MASS = 0.058443


def archer(name, *state):
    return equations(f"archer-1992:NaCl:{name}", *state)


@pytest.mark.parametrize(
    ("sheet", "name", "factor", "median"),
    [
        ("A15 - Density", "density", 1000, 3e-4),
        ("A9 - Osmotic Coefficient", "osmotic_coefficient", 1, 3e-3),
        ("A8 - Activity Coefficient", "activity_coefficient", 1, 6e-3),
    ],
)
def test_archer_agrees_with_pitzers_tables(sheet, name, factor, median):
    table = pd.read_excel(shared("tables/pitzer_data.xlsx"), sheet_name=sheet, engine="openpyxl")
    rows = table.melt(list(table.columns[:2])).apply(pd.to_numeric, errors="coerce").dropna()
    celsius, bar, molality, value = rows.to_numpy(float).T
    deviation = archer(name, celsius + 273.15, bar * 1e5, molality) / (factor * value) - 1
    assert len(rows) == 1920
    assert np.median(np.abs(deviation)) < median


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("density", "D"),
        ("heat_capacity", "C"),
        ("enthalpy", "H"),
        ("speed_of_sound", "A"),
        ("compressibility", "isothermal_compressibility"),
        ("expansivity", "isobaric_expansion_coefficient"),
    ],
)
def test_archer_without_salt_is_water(name, key):
    T, p = random_states((290, 573), (1e7, 1e8))
    np.testing.assert_allclose(archer(name, T, p, 0), PropsSI(key, "T", T, "P", p, "Water"), rtol=1e-4)


def test_archers_enthalpy_has_the_slopes_that_thermodynamics_demands():
    T, p, m = random_states((275, 570), (1e7, 1e8), (0, 6))
    in_T = (archer("enthalpy", T + 0.1, p, m) - archer("enthalpy", T - 0.1, p, m)) / 0.2
    in_p = (archer("enthalpy", T, p + 1e5, m) - archer("enthalpy", T, p - 1e5, m)) / 2e5
    np.testing.assert_allclose(in_T, archer("heat_capacity", T, p, m), rtol=1e-4)
    expected = (1 - T * archer("expansivity", T, p, m)) / archer("density", T, p, m)
    np.testing.assert_allclose(in_p, expected, atol=1e-7)


def test_archers_activities_obey_gibbs_and_duhem():
    T, p, m = random_states((275, 570), (1e7, 1e8), (0.01, 6))

    def slope(f):
        return (f(m * 1.0001) - f(m * 0.9999)) / (0.0002 * m)

    np.testing.assert_allclose(
        slope(lambda m: m * (archer("osmotic_coefficient", T, p, m) - 1)),
        m * slope(lambda m: np.log(archer("activity_coefficient", T, p, m))),
        atol=1e-6,
    )


def test_archers_salt_has_no_enthalpy_at_infinite_dilution_and_25_degrees():
    m = 1e-6
    solution, water = archer("enthalpy", 298.15, 101325, [m, 0])
    assert abs((solution * (1 + m * MOLAR_MASS) - water) / m) < 5  # J/mol; 1 mol/kg has -84


def test_driesners_density_stays_near_archers():
    state = random_states((275, 573), (1e7, 1e8), (0, 6))
    driesner = equations("driesner-2007:NaCl:density", *state)
    np.testing.assert_allclose(driesner, archer("density", *state), rtol=6e-3)


def test_driesners_vapor_pressure_without_salt_is_waters():
    T = np.linspace(374, 647, 50)
    expected = PropsSI("P", "T", T, "Q", 0, "Water")
    np.testing.assert_allclose(equations("driesner-2007:NaCl:vapor_pressure", T), expected, rtol=1e-4)


def test_driesners_vapor_pressure_has_no_step_at_waters_critical_point():
    below, above = (
        equations("driesner-2007:NaCl:vapor_pressure", T, np.nan, [0, 0.5, 3, 10]) for T in (647.095, 647.097)
    )
    np.testing.assert_allclose(below, above, rtol=1e-3)


def test_driesner_answers_by_name_past_waters_critical_point(db):
    # pygcc 1.5.4, at a mole fraction of 0.1.
    density = db.density("NaCl", T=673.15, p=50e6, mole_fraction=0.1, model="driesner-2007")
    assert density == pytest.approx(900.406, rel=1e-5)


def test_with_no_pressure_a_hot_brine_is_at_its_vapor_pressure(db):
    # The bubble point at 400 °C is from geofluidprop's tests.
    state = {"T": 673.15, "mole_fraction": 0.04631438, "model": "driesner-2007"}
    assert db.density("NaCl", **state) == pytest.approx(db.density("NaCl", p=26.00932e6, **state), rel=1e-3)


@pytest.mark.parametrize(
    ("T", "p", "molality", "cause"), [(673.15, 20e6, 3, "boils"), (623.15, 30e6, 15, "crystallises")]
)
def test_the_phase_is_tested_above_350_degrees(db, T, p, molality, cause):
    with pytest.raises(OutOfRange, match=cause):
        db.density("NaCl", T=T, p=p, molality=molality, model="driesner-2007")
