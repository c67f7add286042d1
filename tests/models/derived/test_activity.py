import pickle

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.state import State
from brinedb.models.derived.activity import (
    ActivityFromOsmotic,
    ActivityFromVaporPressure,
    OsmoticFromActivity,
    VaporPressureFromActivity,
)
from tests.support.derived import answer, bundled, derive, made_up, water

MW = 0.018015268


def pitzer(*derivations):
    return derive(bundled("pitzer-usgs", "pitzer:NaCl:osmotic_coefficient"), *derivations)


def test_a_two_to_one_salt_counts_three_ions():
    model = derive(made_up("osmotic_coefficient", "1.05 + 0*m", system="CaCl2"), ActivityFromOsmotic)
    value, uncertainty, _ = answer(model, 300, molality=[0, 1])
    assert value == pytest.approx([1, np.exp(-3 * 1.05 * MW)])
    assert uncertainty == pytest.approx([0, value[1] * 3 * 0.0105 * MW])


def test_the_caspian_papers_activity_and_osmotic_coefficient():
    # The paper divides 3147 Pa by water's pressure rounded to 3170 Pa, so the ratio is what carries over.
    pressure = 3147 / 3170 * PropsSI("P", "T", 298.15, "Q", 0, "Water")
    activity = derive(made_up("vapor_pressure", f"{pressure} + 0*m"), ActivityFromVaporPressure)
    osmotic = derive(activity, OsmoticFromActivity)
    assert answer(activity, 298.15, molality=0.22517)[0] == pytest.approx(0.99276, abs=5e-6)
    assert answer(osmotic, 298.15, molality=0.22517)[0] == pytest.approx(0.896, abs=5e-4)


@pytest.mark.parametrize("T", [300.0, 373.15, 450.0, 550.0])
def test_vapor_pressure_matches_the_equilibrium_with_iapws_95_steam(T):
    p = 0.8 * PropsSI("P", "T", T, "Q", 0, "Water")
    steam, liquid = (PropsSI("G", f"T|{phase}", T, "P", p, "Water") for phase in ("gas", "liquid"))
    activity = np.exp((steam - liquid) / (461.51805 * T))
    parent = made_up("water_activity", f"{activity} + 0*m", percent=1e-9)
    value, uncertainty, _ = answer(derive(parent, VaporPressureFromActivity), T, molality=5)
    assert abs(value - p) < uncertainty < 3 * abs(value - p) + 3e-4 * p


def test_a_round_trip_through_vapor_pressure_returns_the_osmotic_coefficient():
    back = pitzer(
        ActivityFromOsmotic, VaporPressureFromActivity, ActivityFromVaporPressure, OsmoticFromActivity
    )
    T, m = np.linspace(255, 570, 40), np.linspace(0, 6, 40)
    assert answer(back, T, molality=m)[0] == pytest.approx(answer(pitzer(), T, molality=m)[0], rel=1e-9)


def test_vapor_pressure_joins_waters_at_zero_molality():
    value, uncertainty, covered = answer(pitzer(ActivityFromOsmotic, VaporPressureFromActivity), 450)
    assert value == pytest.approx(932203.564) and covered
    assert uncertainty == pytest.approx(0.00025 * value)


def test_the_scalar_twin_and_a_pickled_copy_give_the_same_vapor_pressure():
    model = pitzer(ActivityFromOsmotic, VaporPressureFromActivity)
    T, m, twin = [260.0, 298.15, 500.0], [4.0, 0.0, 6.0], model.scalar()
    expected = answer(pickle.loads(pickle.dumps(model)), T, molality=m)[0]
    assert [twin(t, 101325.0, x) for t, x in zip(T, m, strict=True)] == pytest.approx(expected, rel=1e-13)


def test_an_osmotic_coefficient_is_not_covered_where_it_is_all_error():
    model = derive(made_up("water_activity", "0.9995 - 0.033*m", percent=0.1), OsmoticFromActivity)
    _, uncertainty, covered = answer(model, 300, molality=[0, 1e-3, 0.1, 2])
    assert covered.tolist() == [True, False, True, True]
    assert uncertainty[1:] == pytest.approx(0.001 / (2 * MW * np.array([1e-3, 0.1, 2])))


def test_an_unknown_uncertainty_stays_unknown():
    parent = made_up("osmotic_coefficient", "1 + 0*m", percent=None)
    assert np.isnan(
        answer(derive(parent, ActivityFromOsmotic, VaporPressureFromActivity), 300, molality=1)[1]
    )


def test_pure_water_has_unit_activity_and_no_osmotic_coefficient():
    activity = derive(water()["vapor_pressure"], ActivityFromVaporPressure)
    assert answer(activity, 300, 50e6)[0] == 1
    assert not OsmoticFromActivity.supports(activity)


def test_the_notes_give_each_step_and_say_whose_uncertainty_is_quoted():
    model = derive(made_up("osmotic_coefficient", "1 + 0*m"), ActivityFromOsmotic, VaporPressureFromActivity)
    first, second, third = model.notes(State.of(model.system, 300, molality=1))
    assert "from the water activity" in first and "from the osmotic coefficient" in second
    assert third == "Uncertainty of the osmotic coefficient: made up."
