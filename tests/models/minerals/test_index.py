import pickle

import numpy as np
import pytest

import brinedb
from brinedb.chemistry.solutes import find_system
from brinedb.chemistry.state import State
from tests.support.phreeqc import saturation_indices

BRINE = "NaCl+KCl+CaCl2+MgCl2+Na2SO4+BaCl2+SrCl2+SiO2"
SCALES = ["Gypsum", "Anhydrite", "Barite", "Celestite", "SiO2(a)"]
SALTS = ["Halite", "Sylvite", "Bischofite", "Carnallite", "Thenardite", "Kieserite"]


def random_brines(seed, T, p, size=40):
    random = np.random.default_rng(seed)
    strength = 10 ** random.uniform(-1.5, 0, size)
    most = {"NaCl": 4, "KCl": 1, "CaCl2": 1.5, "MgCl2": 1.5, "Na2SO4": 0.2}
    molality = {salt: top * strength * random.uniform(0.01, 1, size) for salt, top in most.items()}
    molality |= {"BaCl2": 1e-5, "SrCl2": 1e-3, "SiO2": 1e-3}
    return {"T": random.uniform(*T, size), "p": random.uniform(*p, size), "molality": molality}


@pytest.mark.parametrize(("T", "p"), [((274, 370), (101325, 101325)), ((300, 473), (2e6, 100e6))])
def test_indices_are_within_a_twentieth_of_phreeqcs(db, T, p):
    brines = random_brines(1, T, p)
    expected = saturation_indices(State.of(find_system(BRINE), **brines), SALTS + SCALES)
    for phase, index in expected.items():
        assert db.saturation_index(BRINE, mineral=phase, **brines) == pytest.approx(index, abs=0.05), phase


def test_pitzer_by_name_is_phreeqc(db):
    brines = random_brines(2, (294, 380), (1e6, 100e6))
    expected = saturation_indices(State.of(find_system(BRINE), **brines), SALTS + SCALES)
    for phase, index in expected.items():
        ours = db.saturation_index(BRINE, mineral=phase, model="pitzer", **brines)
        assert ours == pytest.approx(index, abs=0.01), phase


def test_coldchem_by_name_is_phreeqc_and_the_default_follows_it_below_freezing(db):
    name, molality = "NaCl+KCl+CaCl2+MgCl2", {"NaCl": 1, "KCl": 0.2, "CaCl2": 2, "MgCl2": 1}
    T = np.linspace(243, 262, 5)
    phases = ["Halite", "Hydrohalite", "Sylvite", "Antarcticite", "Carnallite"]
    state = State.of(find_system(name), T, molality=molality)
    for phase, index in saturation_indices(state, phases, "ColdChem.dat").items():
        conditions = {"mineral": phase, "T": T, "molality": molality}
        assert db.saturation_index(name, model="coldchem", **conditions) == pytest.approx(index, abs=1e-3)
        default = db.evaluate("saturation_index", name, **conditions)
        assert (abs(default.value - index) < default.uncertainty).all(), phase


def test_pitzer_gives_phreeqcs_mean_activity_coefficients(db):
    gamma = db.activity_coefficient("NaCl", T=298.15, molality=[1, 6], model="pitzer")
    assert gamma == pytest.approx([0.65722, 0.99088], abs=2e-5)


@pytest.mark.parametrize("mineral", ["halite", "sylvite", "gypsum", "bischofite", "carnallite"])
def test_an_index_has_no_step_where_the_databases_meet(db, mineral):
    molality = {"NaCl": 2, "KCl": 0.3, "MgCl2": 2, "CaSO4": 0.01}
    T = np.arange(255, 300, 0.02)
    index = db.saturation_index("+".join(molality), mineral=mineral, T=T, molality=molality)
    assert abs(np.diff(index)).max() < 1e-3


@pytest.mark.parametrize(
    ("salt", "mineral", "T"),
    [
        ("NaCl", "halite", [280, 350, 450, 570]),
        ("NaCl", "hydrohalite", [255, 270]),
        ("K2SO4", "arcanite", [280, 370]),
        ("CaCl2", "antarcticite", [230, 268, 298]),
        ("CaCl2", "CaCl2.2H2O", [330, 370]),
        ("LiCl", "LiCl.H2O", [300, 360]),
        ("NaNO3", "NaNO3", [280, 330]),
        ("NaBr", "sodium bromide dihydrate", [280, 320]),
    ],
)
def test_the_index_is_zero_on_the_stored_line(db, salt, mineral, T):
    index = db.saturation_index(salt, mineral=mineral, T=T, molality=db.solubility(salt, T=T))
    assert index == pytest.approx(0, abs=2e-3)


def test_hot_halite_under_pressure_follows_driesner_where_pitzer_dat_fails(db):
    # pygcc's mole fractions at 20 MPa.
    x = np.array([0.12572, 0.15751])
    saturated = x / (1 - x) / 0.018015268
    result = db.evaluate(
        "saturation_index", "NaCl", mineral="halite", T=[473.15, 573.15], p=20e6, molality=saturated
    )
    assert result.value == pytest.approx(0, abs=0.01)
    assert (result.uncertainty < 0.1).all()


def test_doubt_widens_the_uncertainty_before_it_refuses(db):
    conditions = {"p": 30e6, "molality": {"NaCl": 1, "CaSO4": 0.002}}
    result = db.evaluate(
        "saturation_index", "NaCl+CaSO4", mineral="anhydrite", T=[350, 470, 530, 640], **conditions
    )
    assert list(result.status) == ["unverified"] * 3 + ["out_of_range"]
    assert result.uncertainty[0] < result.uncertainty[1] < result.uncertainty[2] / 2


@pytest.mark.parametrize(("other", "molality"), [("CH3OH", 1), ("HCl", 0.1), ("NaNO3", 1)])
def test_what_the_database_lacks_widens_the_uncertainty(db, other, molality):
    amounts = {"NaCl": 1, "CaSO4": 0.01, other: [0, molality]}
    result = db.evaluate("saturation_index", "+".join(amounts), mineral="gypsum", T=298.15, molality=amounts)
    assert result.uncertainty[1] > 1.5 * result.uncertainty[0]


@pytest.mark.parametrize(
    ("mineral", "message"),
    [
        ("halit", "Unknown mineral 'halit'. Did you mean halite"),
        ("unobtainium", "Unknown mineral"),
        ("", "Unknown mineral"),
        ("calcite", "Use PHREEQC"),
        ("ice", "first_solid_point"),
        ("gypsum", "has no Ca\\+2 or SO4-2"),
        ("NaCl.7H2O", "doesn't know the solubility of NaCl·7H2O"),
        (None, "needs a mineral"),
        (3, "must be one name"),
    ],
)
def test_a_bad_mineral_is_refused(db, mineral, message):
    with pytest.raises(brinedb.InputError, match=message):
        db.saturation_index("NaCl", mineral=mineral, T=298.15, molality=1)


def test_a_negative_amount_is_refused(db):
    with pytest.raises(brinedb.OutOfRange, match="negative"):
        db.saturation_index("NaCl+KCl", mineral="halite", T=298.15, molality={"NaCl": 1, "KCl": -1})


def test_an_index_pickles_with_all_that_it_needs(db):
    conditions = {"mineral": "NaNO3", "T": 298.15, "molality": {"NaCl": 2, "NaNO3": 3}}
    model = pickle.loads(pickle.dumps(db.model("saturation_index", "NaCl+NaNO3")))
    assert model(**conditions) == db.saturation_index("NaCl+NaNO3", **conditions)
