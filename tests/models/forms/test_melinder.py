import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.state import State
from tests.support.seeds import library

MODELS = library("melinder-2010")
FLUIDS = {
    "CaCl2": "MCA",
    "KCH3CO2": "MKA",
    "KCHO2": "MKF",
    "K2CO3": "MKC",
    "LiCl": "MLI",
    "MgCl2": "MMG",
    "NaCl": "MNA",
    "MEG": "MEG",
    "MPG": "MPG",
    "CH3CH2OH": "MEA",
    "CH3OH": "MMA",
    "glycerol": "MGL",
}
OUTPUTS = {
    "density": "D",
    "viscosity": "V",
    "heat_capacity": "C",
    "thermal_conductivity": "L",
    "freezing_point": "T_freeze",
}


def coolprop(salt, name, T, w):
    return PropsSI(OUTPUTS[name], "T", T, "P", 2e5, f"INCOMP::{FLUIDS[salt]}[{w}]")


def state_of(model, T, w):
    return State.of(model.system, T, molality=model.molality_of(np.asarray(w)))


@pytest.mark.parametrize("name", OUTPUTS)
@pytest.mark.parametrize("salt", FLUIDS)
def test_it_agrees_with_coolprop_on_a_random_grid(salt, name):
    model, random = MODELS[f"melinder-2010:{salt}:{name}"], np.random.default_rng(2010)
    w = random.uniform(*model.range.composition, 40)
    hottest = PropsSI("Tmax", f"INCOMP::{FLUIDS[salt]}[0.1]")
    T = random.uniform([coolprop(salt, "freezing_point", 300, each) for each in w], hottest)
    state = state_of(model, T, w)
    values = model(state)
    expected = [coolprop(salt, name, *point) for point in zip(T, w, strict=True)]
    np.testing.assert_allclose(values, expected, rtol=1e-9)
    assert model.covers(state, values).all()


def test_the_range_stops_at_each_solutions_own_freezing_point():
    model = MODELS["melinder-2010:CaCl2:viscosity"]
    freezing = coolprop("CaCl2", "freezing_point", 300, 0.1)
    state = state_of(model, [freezing - 1, freezing, freezing - 1], [0.1, 0.1, 0.25])
    assert model.covers(state, model(state)).tolist() == [False, True, True]


def test_magnesium_chloride_does_not_freeze_at_minus_100_celsius():
    model = MODELS["melinder-2010:MgCl2:freezing_point"]
    state = state_of(model, np.nan, [0.2, 0.3])
    assert model.covers(state, model(state)).tolist() == [True, False]


@pytest.mark.parametrize(
    ("name", "fluid"),
    [
        ("ethylene glycol", "MEG"),
        ("meg", "MEG"),
        ("1,2-propanediol", "MPG"),
        ("Propylene Glycol", "MPG"),
        ("glycerine", "MGL"),
        ("methanol", "MMA"),
    ],
)
def test_a_coolant_goes_by_its_everyday_names(db, name, fluid):
    expected = PropsSI("T_freeze", "T", 300, "P", 101325, f"INCOMP::{fluid}[0.3]")
    assert db.freezing_point(name, mass_fraction=0.3) == pytest.approx(expected)
