"""The recommended Gibbs energy as it ships: its identities, and its values beside outside ones."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.constants import GAS_CONSTANT, WATER_MOLAR_MASS
from brinedb.query.solution import SHIPPED
from tests.support.phreeqc import osmotic_coefficients

WATERS = {
    "NaCl": {"NaCl": 3.0},
    "CaBr2": {"CaBr2": 1.0},
    "NaCl+CaCl2+KBr+MgSO4+SiO2": {"NaCl": 2.0, "CaCl2": 0.6, "KBr": 0.1, "MgSO4": 0.002, "SiO2": 0.001},
}
each_water = pytest.mark.parametrize("system", WATERS)
T, P = np.array([280.0, 330.0, 420.0, 470.0]), np.array([5e6, 90e6, 20e6, 40e6])


def at(db, system, property, dT=0.0, dp=0.0, molality=None, **more):
    state = {"T": T + dT, "p": P + dp, "molality": molality or WATERS[system]}
    return getattr(db, property)(system, model=SHIPPED, **state, **more)


@each_water
def test_the_thermal_and_volumetric_properties_are_derivatives_of_one_function(db, system):
    def slope_in_T(property):
        return (at(db, system, property, dT=0.01) - at(db, system, property, dT=-0.01)) / 0.02

    def slope_in_p(property):
        return (at(db, system, property, dp=1e4) - at(db, system, property, dp=-1e4)) / 2e4

    density, capacity, alpha, kappa = (
        at(db, system, name) for name in ("density", "heat_capacity", "expansivity", "compressibility")
    )
    assert slope_in_T("enthalpy") == pytest.approx(capacity, rel=1e-6)
    assert T * slope_in_T("entropy") == pytest.approx(capacity, rel=1e-6)
    assert -slope_in_T("density") / density == pytest.approx(alpha, rel=1e-5)
    assert slope_in_p("density") / density == pytest.approx(kappa, rel=1e-5)
    assert slope_in_p("enthalpy") == pytest.approx((1 - alpha * T) / density, rel=1e-5)
    assert slope_in_p("entropy") == pytest.approx(-alpha / density, rel=1e-5)
    isentropic = kappa - T * alpha**2 / (density * capacity)
    assert at(db, system, "speed_of_sound") == pytest.approx((density * isentropic) ** -0.5, rel=1e-9)


def per_kilogram_of_water(db, system, property, scale):
    molality = {key: scale * amount for key, amount in WATERS[system].items()}
    solutes = db.catalogue.system(system).solutes
    mass = 1 + sum(solute.molar_mass * molality[solute.key] for solute in solutes)
    value = at(db, system, property, molality=molality)
    return mass / value if property == "density" else mass * value


def of_water(db, system, property):
    """Water's partial value in the solution, less pure water's, for a mole."""
    less, whole, more, pure = (per_kilogram_of_water(db, system, property, s) for s in (0.999, 1, 1.001, 0))
    return WATER_MOLAR_MASS * (whole - (more - less) / 0.002 - pure)


@each_water
def test_the_heat_and_volume_of_dilution_are_the_slopes_of_the_waters_activity(db, system):
    def logarithm(**step):
        return np.log(at(db, system, "water_activity", **step))

    heat = -GAS_CONSTANT * T**2 * (logarithm(dT=0.01) - logarithm(dT=-0.01)) / 0.02
    volume = GAS_CONSTANT * T * (logarithm(dp=1e4) - logarithm(dp=-1e4)) / 2e4
    assert of_water(db, system, "enthalpy") == pytest.approx(heat, rel=1e-4)
    assert of_water(db, system, "density") == pytest.approx(volume, rel=1e-4)


def test_a_mixtures_activities_obey_gibbs_and_duhem(db):
    system, amounts, particles = "NaCl+CaCl2", {"NaCl": 2.0, "CaCl2": 1.0}, {"NaCl": 2, "CaCl2": 3}

    def potentials(calcium):
        molality = amounts | {"CaCl2": calcium}
        chloride = molality["NaCl"] + 2 * calcium
        products = {"NaCl": molality["NaCl"] * chloride, "CaCl2": calcium * chloride**2}
        salts = sum(
            amounts[salt]
            * (
                nu * np.log(at(db, system, "activity_coefficient", molality=molality, solute=salt))
                + np.log(products[salt])
            )
            for salt, nu in particles.items()
        )
        return salts, np.log(at(db, system, "water_activity", molality=molality)) / WATER_MOLAR_MASS

    salts, water = np.subtract(potentials(1.001), potentials(0.999))
    assert salts == pytest.approx(-water, rel=1e-5)


def test_a_dilute_solution_follows_the_limiting_law_and_has_the_stated_reference(db):
    # A_φ is 0.3915 at 25 °C, and IAPWS-95 is CoolProp's water.
    gamma = db.activity_coefficient("MgCl2", T=298.15, molality=1e-8)
    assert np.log(gamma) == pytest.approx(-3 * 0.3915 * 2 * np.sqrt(3e-8), rel=0.01)
    water, mass = PropsSI("H", "T", 298.15, "P", 101325, "Water"), 1 + 1e-4 * 0.058443
    pure = db.enthalpy("NaCl", T=298.15, molality=0)
    assert pure == pytest.approx(water, abs=20)
    assert (
        abs(mass * db.enthalpy("NaCl", T=298.15, molality=1e-4) - pure) / 1e-4 < 40
    )  # J/mol, of 20 from dilution


@pytest.mark.parametrize(
    ("property", "tolerance"), [("density", 0.003), ("heat_capacity", 0.015), ("osmotic_coefficient", 0.01)]
)
def test_sodium_chloride_follows_archer_to_275_celsius(db, property, tolerance):
    T, p, m = np.meshgrid(np.linspace(273.15, 548.15, 23), [7e6, 20e6, 50e6, 100e6], [0.1, 0.5, 1, 2, 4, 6])
    ours, archer = (
        getattr(db, property)("NaCl", T=T, p=p, molality=m, model=model) for model in (None, "archer-1992")
    )
    assert np.abs(ours / archer - 1).max() < tolerance


@pytest.mark.parametrize("T", [298.15, 373.15])
def test_a_mixtures_osmotic_coefficient_is_near_phreeqcs(db, T):
    molality = {
        "NaCl": [0.5, 2, 3],
        "CaCl2": [0.1, 1, 0.2],
        "MgCl2": [0.05, 0.3, 0.8],
        "KCl": [0.01, 0.2, 0.5],
    }
    system = "+".join(molality)
    state = db.model("osmotic_coefficient", system).request({"T": T, "molality": molality}).state
    assert db.osmotic_coefficient(system, T=T, molality=molality) == pytest.approx(
        osmotic_coefficients(state), rel=0.015
    )


def test_a_hot_brines_water_is_in_equilibrium_with_real_steam(db):
    T, molality = np.array([400.0, 500.0, 570.0]), 5.0
    p = db.vapor_pressure("NaCl", T=T, molality=molality)
    steam = PropsSI("Gmolar", "T", T, "P|gas", p, "Water")
    saturation = PropsSI("P", "T", T, "Q", 0, "Water")
    liquid = PropsSI("Gmolar", "T", T, "Q", 0, "Water") + (p - saturation) / PropsSI(
        "Dmolar", "T", T, "Q", 0, "Water"
    )
    activity = db.water_activity("NaCl", T=T, p=p, molality=molality)
    assert activity == pytest.approx(np.exp((steam - liquid) / (GAS_CONSTANT * T)), rel=2e-4)


def test_seawaters_ions_give_teos_10s_values(db):
    own, standard = (
        {
            name: getattr(db, name)("seawater", T=283.15, p=10e6, salinity=35, model=model)
            for name in ("density", "heat_capacity", "speed_of_sound")
        }
        for model in (SHIPPED, "teos-10")
    )
    assert own["density"] == pytest.approx(standard["density"], abs=0.2)
    assert own["heat_capacity"] == pytest.approx(standard["heat_capacity"], rel=2e-3)
    assert own["speed_of_sound"] == pytest.approx(standard["speed_of_sound"], rel=1e-3)
