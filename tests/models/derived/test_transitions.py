import gsw
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.solutes import find_system
from brinedb.models.derived.activity import (
    ActivityFromOsmotic,
    ActivityFromVaporPressure,
    VaporPressureFromActivity,
)
from brinedb.models.derived.transitions import BoilingPoint, CrystallizationPoint, FreezingPoint
from tests.support.derived import answer, bundled, derive, made_up, water


def test_water_boils_where_coolprop_says():
    p = np.geomspace(700, 16e6, 50)
    value, _, covered = answer(derive(water()["vapor_pressure"], BoilingPoint), p=p)
    assert value == pytest.approx(PropsSI("T", "P", p, "Q", 0, "Water"), abs=1e-4)
    assert covered.all()


def test_a_boiling_point_beyond_the_range_is_found_but_not_covered():
    model = derive(made_up("vapor_pressure", "exp(25 - 5000/T)"), BoilingPoint)
    value, uncertainty, covered = answer(model, p=np.exp(25 - 5000 / np.array([350, 400, 430, 900, np.nan])))
    np.testing.assert_allclose(value, [350, 400, 430, np.nan, np.nan])
    assert covered.tolist() == [True, True, False, False, False]
    assert uncertainty[0] == pytest.approx(0.01 * 350**2 / 5000)


def test_seawater_freezes_within_a_millikelvin_of_teos_10():
    osmotic = bundled("teos-10", "teos-10:seawater:osmotic_coefficient")
    salinity = np.linspace(0, 110, 12)
    value, _, covered = answer(
        derive(osmotic, ActivityFromOsmotic, FreezingPoint), molality=osmotic.molality_of(salinity)
    )
    assert value == pytest.approx(273.15 + gsw.t_freezing(salinity, 0, 0), abs=1e-3)
    assert covered.all()


def test_pressure_lowers_the_freezing_point_of_water():
    model = derive(water()["vapor_pressure"], ActivityFromVaporPressure, FreezingPoint)
    value, _, covered = answer(model, p=[101325, 101325 + 50e6])
    assert value == pytest.approx(273.15 + gsw.t_freezing(0, [0, 5000], 0), abs=1e-3)
    assert covered.all() and model.range.pressure == (0, 100e6)


def test_a_model_of_warm_solutions_gives_no_freezing_point():
    assert not FreezingPoint.supports(made_up("water_activity", "1 - 0.03*m", temperature=(298.15, 373.15)))


def test_a_mixture_boils_between_its_salts_and_is_not_covered_when_too_strong():
    parts = {salt: bundled("pitzer-usgs", f"pitzer:{salt}:osmotic_coefficient") for salt in ("KCl", "NaCl")}
    chain = (ActivityFromOsmotic, VaporPressureFromActivity, BoilingPoint)
    mixture = derive(parts["KCl"].mix(find_system("NaCl+KCl"), parts), *chain)
    value, _, covered = answer(mixture, molality={"NaCl": [2, 12], "KCl": [2, 2]})
    potassium, sodium = (answer(derive(part, *chain), molality=4)[0] for part in parts.values())
    assert potassium < value[0] < sodium
    assert covered.tolist() == [True, False]


def crystallization(expression, molality, p=101325.0, **limits):
    parent = made_up("solubility", expression, **{"composition": (0.0, 0.0)} | limits)
    return answer(derive(parent, CrystallizationPoint), p=p, molality=molality)


def test_a_salt_crystallises_where_its_solubility_is_the_molality():
    value, uncertainty, covered = crystallization("(T - 250)/20", [0.4, 0.5, 3, 7.5, 7.6, np.nan])
    np.testing.assert_allclose(value, [np.nan, 260, 310, 400, np.nan, np.nan])
    assert covered.tolist() == [False, True, True, True, False, False]
    assert uncertainty[2] == pytest.approx(0.03 * 20)


def test_a_retrograde_branch_is_passed_over_right_up_to_the_peak():
    # Like Na2SO4: a steep rise to 3.5 mol/kg at 305.5 K, then a slow fall.
    molality = np.array([1, 3.2, 3.49999, 3.51])
    value, *_ = crystallization("min(3.5 + (T - 305.5)/15, 3.5 - (T - 305.5)/150)", molality)
    np.testing.assert_allclose(value, np.r_[305.5 + 15 * (molality[:3] - 3.5), np.nan])


def test_of_two_crossings_on_cooling_the_warmer_is_the_answer():
    value, *_ = crystallization("3 + (T - 280)*(T - 330)*(T - 380)/200000", 3)
    assert value == pytest.approx(380)


def test_a_salt_that_cooling_only_dissolves_has_no_crystallization_point():
    value, _, covered = crystallization("5 - T/100", 2)
    assert np.isnan(value) and not covered


def test_a_step_between_two_branches_is_a_crossing():
    value, *_ = crystallization("T/100 + 0.1*(T - 300.01)/max(abs(T - 300.01), 1e-300)", 3.05)
    assert value == pytest.approx(300.01)


def test_a_solubility_with_a_pressure_term_is_solved_at_each_pressure():
    value, *_ = crystallization("(T - 250)/20 + p/1e8", 3, p=[50e6, 0, 10e6], pressure=(0.0, 1e8))
    assert value == pytest.approx([300, 310, 308])
