"""Thermal properties carried to pressure."""

import pickle

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import brinedb

CARRIED = "laliberte-2009+pressure"


def rise(function, system, p, **state):
    return function(system, p=p, **state) - function(system, **state)


@pytest.mark.parametrize(("property", "code"), [("heat_capacity", "C"), ("enthalpy", "H")])
@pytest.mark.parametrize("T", [280, 360])
def test_without_salt_the_effect_is_that_of_iapws_water(db, property, code, T):
    expected = PropsSI(code, "T", T, "P", 80e6, "Water") - PropsSI(code, "T", T, "P", 101325, "Water")
    assert rise(getattr(db, property), "NaCl", 80e6, T=T, molality=0) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("property", "tolerance"), [("heat_capacity", 0.06), ("enthalpy", 0.005)])
def test_the_effect_in_nacl_is_that_in_seawater_of_its_strength(db, property, tolerance):
    function, state = getattr(db, property), {"T": [275, 298.15], "salinity": 35}
    expected = rise(function, "seawater", 100e6, model="teos-10", **state)
    assert rise(function, "NaCl", 100e6, **state) == pytest.approx(expected, rel=tolerance)


def test_conductivity_rises_as_waters_does(db):
    ambient = db.thermal_conductivity("CaCl2", T=330, molality=2, model="conde-2004")
    deep = db.thermal_conductivity("CaCl2", T=330, p=40e6, molality=2, model="conde-2004+pressure")
    water = PropsSI("L", "T", 330, "P", 40e6, "Water") / PropsSI("L", "T", 330, "P", 101325, "Water")
    assert deep / ambient == pytest.approx(water, rel=1e-4)


def test_a_pumped_mixture_gets_a_wider_unverified_answer_that_says_so(db):
    state = {"T": 333.15, "molality": {"NaCl": 1.6, "CaCl2": 0.2}}
    ambient = db.evaluate("heat_capacity", "NaCl+CaCl2", model="laliberte-2009", **state)
    deep = db.evaluate("heat_capacity", "NaCl+CaCl2", p=60e6, model=CARRIED, **state)
    assert deep.status == "unverified"
    assert deep.value < ambient.value
    assert deep.uncertainty > ambient.uncertainty
    assert "predicted" in deep.notes[0]
    worker = pickle.loads(pickle.dumps(db.model("heat_capacity", "NaCl+CaCl2", CARRIED)))
    assert worker(p=60e6, **state) == deep.value


def test_the_published_model_still_refuses_pressure_and_names_its_twin(db):
    with pytest.raises(brinedb.OutOfRange, match=r"no pressure term.*Covered by: .*laliberte-2009\+pressure"):
        db.heat_capacity("NaCl", T=333.15, p=20e6, molality=2, model="laliberte-2009")


def test_no_pressure_falls_between_a_model_and_its_twin(db):
    assert np.isfinite(db.enthalpy("NaCl", T=333.15, p=np.linspace(0.25e6, 0.35e6, 101), molality=2)).all()


@pytest.mark.parametrize("model", ["laliberte-2009+pressure"])
def test_a_refusal_under_pressure_names_the_temperature_that_a_solute_allows(db, model):
    with pytest.raises(brinedb.OutOfRange, match=r"Too hot: .* up to 373.15 K"):
        db.heat_capacity("NaCl+CaCl2", T=383.15, p=25e6, molality={"NaCl": 1.6, "CaCl2": 0.2}, model=model)


@pytest.mark.parametrize(
    ("property", "code"),
    [("density", "D"), ("viscosity", "V"), ("heat_capacity", "C"), ("thermal_conductivity", "L")],
)
def test_a_coolant_answers_at_loop_pressure_and_allows_for_what_that_does_to_pure_liquids(db, property, code):
    state = {"T": 273.2, "mass_fraction": 0.3}
    ambient, pumped = (db.evaluate(property, "ethylene glycol", p=p, **state) for p in (None, 8e6))
    assert ambient.value == pytest.approx(PropsSI(code, "T", 273.2, "P", 101325, "INCOMP::MEG[0.3]"))
    added = np.sqrt(pumped.uncertainty**2 - ambient.uncertainty**2)
    for liquid in ("Water", "Methanol", "Ethanol"):
        ratio = PropsSI(code, "T", 273.2, "P", 8e6, liquid) / PropsSI(code, "T", 273.2, "P", 101325, liquid)
        assert pumped.value == pytest.approx(ambient.value * ratio, abs=added)


def test_a_pumped_coolant_still_freezes(db):
    expected = PropsSI("T_freeze", "T", 300, "P", 101325, "INCOMP::MPG[0.3]")
    assert db.freezing_point("MPG", p=2e6, mass_fraction=0.3) == pytest.approx(expected)
    with pytest.raises(brinedb.OutOfRange, match="freezes"):
        db.viscosity("MPG", T=expected - 1, p=2e6, mass_fraction=0.3)
