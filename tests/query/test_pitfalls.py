"""Faults that have hurt users of other property libraries."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import brinedb

ROOM = 298.15


def refusal(property, system, **state):
    """The message, having checked that `evaluate` and the bare function both refuse."""
    result = brinedb.evaluate(property, system, **state)
    assert result.status in ("not_liquid", "out_of_range")
    assert math.isnan(result.value)
    assert math.isnan(result.uncertainty)
    with pytest.raises(brinedb.OutOfRange) as error:
        getattr(brinedb, property)(system, **state)
    assert str(error.value) in result.notes
    return str(error.value)


@pytest.mark.parametrize("same", [{"molality": 1.9012}, {"mole_fraction": 0.03312}, {"salinity": 100}])
def test_composition_bases_agree(same):
    expected = brinedb.density("NaCl", T=ROOM, mass_fraction=0.10)
    assert brinedb.density("NaCl", T=ROOM, **same) == pytest.approx(expected, rel=2e-5)


def test_molarity_is_per_litre_at_its_own_temperature():
    for reference in (293.15, 343.15):
        molarity = 0.10 * brinedb.density("NaCl", T=reference, mass_fraction=0.10) / 58.44277
        result = brinedb.evaluate("density", "NaCl", T=ROOM, molarity=molarity, molarity_T=reference)
        assert result.molality == pytest.approx(1.9012, abs=1e-4)


def test_per_cent_given_as_a_fraction_is_refused():
    assert "0.25" in refusal("density", "CaCl2", T=ROOM, mass_fraction=25)


def test_celsius_given_as_kelvin_is_refused():
    assert "298.15" in refusal("density", "CaCl2", T=25, molality=1)


def test_megapascals_given_as_pascals_are_refused():
    assert "p is in Pa" in refusal("density", "CaCl2", T=ROOM, p=30, molality=1)


def test_a_hydrates_water_joins_the_solvent():
    hydrate = brinedb.density("CaCl2.2H2O", T=ROOM, mass_fraction=0.30)
    assert hydrate == pytest.approx(brinedb.density("CaCl2", T=ROOM, mass_fraction=0.2265), rel=5e-5)


def test_a_two_to_one_salt_lowers_water_activity_with_three_ions():
    state = {"T": ROOM, "molality": 1, "model": "pitzer"}
    expected = math.exp(-3 * 0.018015268 * brinedb.osmotic_coefficient("CaCl2", **state))
    assert brinedb.water_activity("CaCl2", **state) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["cacl2", "CaCl₂", "calcium chloride", "10043-52-4"])
def test_names_are_recognised(name):
    assert brinedb.evaluate("density", name, T=ROOM, molality=1).system == "CaCl2"


def test_a_near_miss_lists_candidates():
    with pytest.raises(ValueError, match="CaCl2"):
        brinedb.evaluate("density", "calcium cloride", T=ROOM, molality=1)


def test_pressure_is_never_ignored():
    state = {"T": ROOM, "mass_fraction": 0.25}
    assert 1.01 < brinedb.density("CaCl2", p=60e6, **state) / brinedb.density("CaCl2", **state) < 1.02
    message = refusal("density", "CaCl2", p=60e6, model="laliberte-2009", **state)
    assert "no pressure term" in message
    assert "alghafri-2012" in message.partition("Covered by:")[2]


def test_extrapolation_is_never_silent():
    refusal("density", "NaCl", T=ROOM, molality=30)
    result = brinedb.evaluate("density", "NaCl", T=ROOM, molality=30, extrapolate=True)
    assert math.isfinite(result.value)
    assert math.isnan(result.uncertainty)
    assert result.status == "not_liquid"


@pytest.mark.parametrize("basis", ["molality", "mass_fraction", "mole_fraction", "molarity", "salinity"])
def test_a_negative_concentration_has_no_value_even_when_extrapolating(basis):
    assert "negative" in refusal("density", "NaCl", T=ROOM, extrapolate=True, **{basis: -0.01})


def test_steam_is_not_returned_as_liquid():
    assert "boils" in refusal("density", "water", T=400, p=101325)
    assert brinedb.evaluate("density", "water", T=400, p=101325).status == "not_liquid"


def test_with_no_pressure_hot_water_is_the_saturated_liquid():
    result = brinedb.evaluate("density", "water", T=450)
    assert result.p == pytest.approx(932203.564, rel=1e-5)
    assert 850 < result.value < 900


@pytest.mark.parametrize("property", ["density", "viscosity", "vapor_pressure"])
@pytest.mark.parametrize("system", ["NaCl", "CaCl2", "Ca(NO3)2", "LiBr", "MgSO4"])
def test_recommended_values_reach_pure_water_without_a_step(property, system):
    function = getattr(brinedb, property)
    values = function(system, T=313.15, molality=[0, 1e-12, 1e-7], model="brinedb-recommended")
    water = function("water", T=313.15)
    assert values == pytest.approx(water, rel=2e-5)


def test_a_missing_property_is_refused():
    assert "no model" in refusal("solubility", "TiOSO4", T=ROOM)


def test_a_nan_stays_in_its_own_element():
    values = brinedb.density("NaCl", T=[ROOM, math.nan, ROOM], molality=[1, 1, math.nan])
    assert np.isnan(values).tolist() == [False, True, True]
    assert brinedb.evaluate("density", "NaCl", T=math.nan, molality=1).status == "no_solution"


def test_one_bad_state_spoils_only_itself():
    values = brinedb.density("NaCl", T=ROOM, molality=[1, 30, math.inf], errors="nan")
    assert np.isnan(values).tolist() == [False, True, True]
    with pytest.raises(brinedb.OutOfRange, match=r"Element \[1\]"):
        brinedb.density("NaCl", T=ROOM, molality=[1, 30])


def test_arrays_give_the_scalars_values_in_the_inputs_shape():
    one = brinedb.density("NaCl", T=300.0, molality=2.0)
    assert type(one) is float
    assert brinedb.density("NaCl", T=300, molality=2) == one
    assert brinedb.density("NaCl", T=[300], molality=2) == pytest.approx([one], rel=1e-12)
    grid = brinedb.density("NaCl", T=[[300], [310]], molality=[1, 2, 3])
    assert grid.shape == (2, 3)
    assert grid[0, 1] == pytest.approx(one, rel=1e-12)
    assert brinedb.density("NaCl", T=np.empty((0, 3)), molality=2).shape == (0, 3)
    assert brinedb.evaluate("density", "NaCl", T=[], molality=2).status.shape == (0,)


def test_a_series_keeps_its_index():
    T = pd.Series([300, None], index=["well a", "well b"], dtype="Float64")
    values = brinedb.density("NaCl", T=T, molality=2)
    assert values.index.tolist() == ["well a", "well b"]
    assert values.isna().tolist() == [False, True]
    with pytest.raises(ValueError, match="different indexes"):
        brinedb.density("NaCl", T=T, molality=pd.Series([1, 2], index=["well b", "well a"]))


def test_a_model_reaches_a_worker_that_has_no_database():
    model = brinedb.model("density", "CaCl2")
    worker = (
        "import pickle, sys\n"
        "print(repr(pickle.load(sys.stdin.buffer)(T=390.0, molarity=2)))\n"
        "assert 'sqlite3' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", worker], input=pickle.dumps(model), capture_output=True)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout) == brinedb.density("CaCl2", T=390.0, molarity=2)
