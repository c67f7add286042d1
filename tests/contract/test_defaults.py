"""The default answers obey thermodynamics together, and have no steps."""

import pickle

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.constants import GAS_CONSTANT, WATER_MOLAR_MASS
from brinedb.chemistry.properties import PUBLIC_PROPERTIES
from brinedb.store.catalogue import read_index
from tests.contract.laws import SLOPES, wrong_slopes

# Each kind of default, with the top of its total molality.
SYSTEMS = {
    "water": 0,
    "seawater": 6,
    "caspian": 0.3,
    "LiBr": 22,
    "NaCl": 6,
    "CaCl2": 8,
    "LiCl": 19,
    "KCHO2": 12,
    "MgSO4": 3,
    "MEG": 20,
    "CaCl2+NaCl": 5,
    "KBr+NaCl": 4,
}
AT_A_STATE = [
    name
    for name, entry in PUBLIC_PROPERTIES.items()
    if not entry.selector and entry.determines in (None, "p")
]
each_system = pytest.mark.parametrize("system", SYSTEMS)


def conditions(system, T, p, molality):
    salts = system.split("+")
    state = {"T": T} | ({} if p is None else {"p": p})
    return (
        state if system == "water" else state | {"molality": {salt: molality / len(salts) for salt in salts}}
    )


class Sample:
    """Seeded states over a system's whole range, and a little beyond."""

    def __init__(self, db, system, p, size=60):
        random = np.random.default_rng(0)
        self.db, self.system, self.p = db, system, p
        self.T, self.molality = (
            random.uniform(245, 580, size),
            SYSTEMS[system] * random.uniform(0.02, 1, size) ** 2,
        )
        self.T[::2] = random.uniform(274, 372, size // 2)

    def __call__(self, property, dT=0.0, p=None):
        pressure = None if property == "vapor_pressure" else p or self.p
        state = conditions(self.system, self.T + dT, pressure, self.molality)
        return getattr(self.db, property)(self.system, errors="nan", **state)

    def leeway(self, property, leader=None):
        """Nothing where the first model answers. Past its range, an identity holds within the uncertainty."""
        state = conditions(self.system, self.T, self.p, self.molality)
        result, first = (
            self.db.evaluate(property, self.system, **state),
            self.db.model(property, self.system).selection.model(0),
        )
        led = self.db.evaluate(leader, self.system, **state) if leader else result
        return np.where(
            (result.model == first.key) & (led.model == first.key), 0, np.nan_to_num(result.uncertainty)
        )


def agree(found, expected, rel, abs=0.0):
    """Wherever both are known."""
    off = np.abs(found - expected) > np.fmax(rel * np.abs(expected), abs)
    assert found[off].tolist() == expected[off].tolist()
    return np.isfinite(found + expected).sum()


@each_system
@pytest.mark.parametrize("p", [101325.0, 9e6])
def test_enthalpy_and_entropy_rise_by_the_heat_capacity(db, system, p):
    at = Sample(db, system, p)
    capacity, leeway = at("heat_capacity"), at.leeway("heat_capacity")
    # Pátek and Klomfar fitted LiBr's enthalpy apart from its heat capacity, for which they state 2 %.
    rel = 0.02 if system == "LiBr" else 1e-4
    compared = agree((at("enthalpy", 0.01) - at("enthalpy", -0.01)) / 0.02, capacity, rel, leeway)
    agree(at.T * (at("entropy", 0.01) - at("entropy", -0.01)) / 0.02, capacity, rel, leeway)
    assert compared


@pytest.mark.parametrize("system", [system for system in SYSTEMS if system != "MEG"])
def test_water_activity_osmotic_coefficient_and_vapour_pressure_say_the_same(db, system):
    at = Sample(db, system, 101325.0)
    activity, particles = at("water_activity"), sum(s.particles for s in db.catalogue.system(system).solutes)
    particles *= at.molality / len(system.split("+"))
    agree(np.exp(-at("osmotic_coefficient") * particles * WATER_MOLAR_MASS), activity, rel=1e-6)
    cool = np.clip(at.T, 273.16, 373)
    saturation, density = (PropsSI(name, "T", cool, "Q", 0, "Water") for name in "PD")
    # Below 100 °C steam's imperfection is under 1.6 %, and falls away with the lowering itself.
    ratio = np.where(cool == at.T, at("vapor_pressure") / saturation, np.nan)
    assert agree(1 - ratio, 1 - activity, rel=0.02, abs=3e-4)
    pressure = np.where(
        cool == at.T, -GAS_CONSTANT * at.T * density / WATER_MOLAR_MASS * np.log(activity), np.nan
    )
    agree(at("osmotic_pressure"), pressure, rel=0.05, abs=1.0)


@pytest.mark.parametrize("system", [system for system in SYSTEMS if system != "MEG"])
def test_a_solution_boils_at_its_vapour_pressure(db, system):
    at = Sample(db, system, None, size=20)
    state = conditions(system, None, at("vapor_pressure"), at.molality)
    assert agree(db.boiling_point(system, errors="nan", **state), at.T, rel=1e-6)


@each_system
def test_expansivity_and_compressibility_are_the_densitys_slopes(db, system):
    at = Sample(db, system, 9e6)
    agree(
        np.log(at("density", -0.01) / at("density", 0.01)) / 0.02,
        at("expansivity"),
        0.01,
        np.fmax(at.leeway("expansivity", "density"), 2e-6),
    )
    agree(
        np.log(at("density", p=9.01e6) / at("density", p=8.99e6)) / 2e4,
        at("compressibility"),
        0.02,
        at.leeway("compressibility", "density"),
    )


@each_system
def test_kinematic_viscosity_and_the_prandtl_number_are_products_of_the_defaults(db, system):
    at = Sample(db, system, 101325.0)
    viscosity = at("viscosity")
    agree(at("kinematic_viscosity"), viscosity / at("density"), rel=1e-12)
    expected = viscosity * at("heat_capacity") / at("thermal_conductivity")
    np.testing.assert_allclose(at("prandtl_number"), expected, rtol=1e-12)


def lines(system):
    """Paths across the whole range: each a function from 0…1 to T, p and molality."""
    top = SYSTEMS[system]
    for share in (0.15, 0.6):
        yield lambda x, m=share * top: (230 + 400 * x, None, m + 0 * x)
        yield lambda x, m=share * top: (230 + 400 * x, 20e6, m + 0 * x)
    for T in (300, 350):
        yield lambda x, T=T: (T + 0 * x, 1e5 * 1100**x, 0.15 * top + 0 * x)
        yield lambda x, T=T: (T + 0 * x, None, 1.3 * top * x)


@each_system
@pytest.mark.parametrize("property", AT_A_STATE)
def test_no_step_is_larger_than_the_combined_uncertainty(db, system, property):
    calculator = db.model(property, system)

    def along(line, x):
        T, p, molality = line(x)
        request = calculator.request(
            conditions(system, T, p if property != "vapor_pressure" else None, molality)
        )
        return calculator.answer(request.state, request.pressure_given)

    for line in lines(system):
        x = np.linspace(0, 1, 81)
        answers = along(line, x)
        index = np.where(np.isfinite(answers.value), answers.index, -1)
        for at in np.flatnonzero((index[:-1] != index[1:]) & (index[:-1] >= 0) & (index[1:] >= 0)):
            ends = x[at : at + 2]
            for _ in range(3):
                finer = np.linspace(*ends, 41)
                change = max(int(np.argmax(along(line, finer).index != index[at])), 1)
                ends = finer[change - 1 : change + 1]
            sides = along(line, ends)
            step, allowed = abs(sides.value[1] - sides.value[0]), np.hypot(*np.nan_to_num(sides.weigh()))
            if PUBLIC_PROPERTIES[property].has_reference_state:
                # Only differences are of use, so a step must be small beside a kelvin's worth.
                allowed = min(allowed or np.inf, 400 if property == "enthalpy" else 1.2)
            assert not step > 1.001 * allowed, (
                line(ends),
                [model.key for model, _ in sides.by_model(sides.covered)],
            )


@each_system
def test_one_state_gives_what_an_array_gives_refusals_included(db, system):
    """The temperatures recur, so that the short cut's lattice is in use."""
    random = np.random.default_rng(1)
    T = random.choice([264.0, 370.0], 32) + random.uniform(0, 9, 32)
    molality = random.choice(SYSTEMS[system] * np.array([0.1, 1.1]), 32)
    if "+" not in system:
        molality *= random.uniform(0, 1, 32)
    for property in ("density", "viscosity", "heat_capacity", "vapor_pressure"):
        function = getattr(db, property)
        for p in [None] * 32, (10 ** random.uniform(4.7, 8.1, 32)).tolist():
            if p[0] is None or property != "vapor_pressure":
                expected = function(system, errors="nan", **conditions(system, T, p[0] and p, molality))
                states = (
                    conditions(system, *state) for state in zip(T.tolist(), p, molality.tolist(), strict=True)
                )
                found = [function(system, errors="nan", **state) for state in states]
                np.testing.assert_allclose(found, expected, rtol=1e-7, err_msg=property)


@pytest.mark.parametrize("system", ["seawater", "LiBr", "KBr+NaCl"])
def test_a_solution_pickles_with_every_property(db, system):
    solution = db.catalogue.solution(db.catalogue.system(system))
    twin = pickle.loads(pickle.dumps(solution))
    state = db.model("density", system).request(conditions(system, [300.0, 400.0], 5e6, 1.0)).state
    for property in AT_A_STATE:
        np.testing.assert_array_equal(twin.best(property, state), solution.best(property, state))


@pytest.mark.parametrize("property", ["density", "viscosity", "water_activity"])
def test_slopes_are_physical_for_every_stored_solute(db, property):
    assert property in SLOPES
    systems = {system for _, system, _ in read_index(db.store)}
    solutions = (db.catalogue.solution(db.catalogue.system(system)) for system in sorted(systems))
    wrong = {
        solution.system.key: faults[0]
        for solution in solutions
        if (selection := solution.selection(property)).first
        and (faults := list(wrong_slopes(solution, selection)))
    }
    assert wrong == {}


@pytest.mark.parametrize("system", [system for system in SYSTEMS if system not in ("water", "MEG")])
def test_with_no_salt_every_default_is_pure_waters(db, system):
    T = np.array([280.0, 298.15, 340.0, 370.0])
    for property in AT_A_STATE:
        if PUBLIC_PROPERTIES[property].tends_to_water or PUBLIC_PROPERTIES[property].has_reference_state:
            own = db.evaluate(property, system, **conditions(system, T, None, 0.0))
            water = db.evaluate(property, "water", T=T)
            allowed = np.hypot(np.nan_to_num(own.uncertainty), water.uncertainty)
            allowed = np.fmax(allowed, np.abs(water.value) * PUBLIC_PROPERTIES[property].routine / 100)
            assert not (np.abs(own.value - water.value) > allowed).any(), property


@pytest.mark.parametrize("property", [name for name in AT_A_STATE if name != "apparent_molar_volume"])
def test_the_same_ions_give_the_same_answer_however_they_were_paired(db, property):
    T = [280.0, 298.15, 350.0]
    first = db.evaluate(property, "NaCl+KBr+MgSO4", T=T, molality={"NaCl": 1.0, "KBr": 1.0, "MgSO4": 0.25})
    second = db.evaluate(
        property,
        "NaBr+KCl+MgCl2+K2SO4",
        T=T,
        molality={"NaBr": 1.0, "KCl": 0.5, "MgCl2": 0.25, "K2SO4": 0.25},
    )
    np.testing.assert_allclose(first.value, second.value, rtol=1e-9)
    np.testing.assert_allclose(first.uncertainty, second.uncertainty, rtol=1e-6)
