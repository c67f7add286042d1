import numpy as np
import pytest
from aquasol.solutions import solubility as aquasol
from phreeqc import Phreeqc

from brinedb.chemistry.state import State
from brinedb.models.checks import failed_checks
from tests.support.seeds import library

MODELS = library("brinedb-solubility", "conde-solubility", "duvall-2001", "sparrow-2003", "ssc-1998")
LINES = [reference for reference in MODELS.correlations if reference.endswith(":solubility")]
FITTED = "brinedb-solubility"


def solubility(key, salt, T):
    model = MODELS[f"{key}:{salt}:solubility"]
    with np.errstate(all="ignore"):
        return model(State.of(model.system, T, molality=np.nan))


@pytest.mark.parametrize("reference", LINES)
def test_a_line_meets_its_checks_and_steps_only_where_a_hydrate_melts(reference):
    model = MODELS[reference]
    assert failed_checks(model) == []
    T = np.arange(*model.range.temperature, 0.01)
    changes = np.abs(np.diff(np.log(solubility(model.key, model.system.key, T))))
    melts = {"MgCl2": {256.5}, "CaCl2": {302.3}, "CaBr2": {307.8}}.get(model.system.key, set())
    assert np.isfinite(changes).all()
    assert set(T[1:][changes > 0.003].round(1)) == melts


@pytest.mark.parametrize(
    ("key", "crystal", "source", "low", "high", "tolerance"),
    [
        # The same equations. aquasol's molar masses differ in the fifth digit.
        ("sparrow-2003", "NaCl", "Sparrow", 273.15, 723.15, 1e-4),
        ("duvall-2001", "LiBr,3H2O", "Duvall", 248.2, 278.8, 1e-5),
        ("duvall-2001", "LiBr,2H2O", "Duvall", 278.9, 307.7, 1e-5),
        ("duvall-2001", "LiBr,H2O", "Duvall", 307.8, 373.1, 1e-5),
        # What the line was fitted to.
        (FITTED, "Na2SO4,10H2O", "Steiger 2008", 273.15, 305.5, 0.01),
        (FITTED, "Na2SO4", "Steiger 2008", 305.7, 323.15, 0.01),
        # Other work, within the 2 % margin of the phase test.
        (FITTED, "NaCl,2H2O", "Steiger 2008", 253.2, 273.15, 0.02),
        (FITTED, "NaCl", "Steiger 2008", 273.3, 323.15, 0.02),
        (FITTED, "KCl", "Steiger 2008", 273.15, 323.15, 0.02),
        ("conde-solubility", "LiCl", "CRC Handbook", 292.5, 298.15, 0.02),
    ],
)
def test_a_line_agrees_with_aquasol_on_a_random_grid(key, crystal, source, low, high, tolerance):
    T = np.random.default_rng(3).uniform(low, high, 12)
    expected = aquasol(crystal, T=T, unit="K", source=source)
    np.testing.assert_allclose(solubility(key, crystal.split(",")[0], T), expected, rtol=tolerance)


@pytest.mark.parametrize(
    ("key", "salt", "element", "solid", "database", "temperatures"),
    [
        (FITTED, "NaCl", "Na", "Hydrohalite", "frezchem.dat", [253, 263, 272]),
        (FITTED, "NaCl", "Na", "Halite", "pitzer.dat", [280, 340, 400, 450]),
        (FITTED, "KCl", "K", "Sylvite", "ColdChem.dat", [263, 280, 298]),
        (FITTED, "MgCl2", "Mg", "MgCl2:12H2O", "frezchem.dat", [241, 250]),
        (FITTED, "MgCl2", "Mg", "Bischofite", "frezchem.dat", [275, 298]),
        (FITTED, "K2SO4", "S(6)", "Arcanite", "frezchem.dat", [273, 285, 298]),
        (FITTED, "MgSO4", "Mg", "Epsomite", "frezchem.dat", [275, 285, 298]),
        (FITTED, "CaSO4", "Ca", "Gypsum", "frezchem.dat", [275, 298]),
        ("conde-solubility", "CaCl2", "Ca", "Antarcticite", "frezchem.dat", [224, 250, 273, 298]),
    ],
)
def test_a_line_is_within_its_uncertainty_of_a_model_it_was_not_fitted_to(
    key, salt, element, solid, database, temperatures
):
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase(database)
    percent = MODELS[f"{key}:{salt}:solubility"].correlation.accuracy.percent
    for T in temperatures:
        assert not phreeqc.RunString(
            f"SOLUTION 1\n temp {T - 273.15}\nEQUILIBRIUM_PHASES 1\n {solid} 0 100\n"
            f'SELECTED_OUTPUT\n -reset false\nUSER_PUNCH\n -headings m\n 10 PUNCH TOT("{element}")\nEND\n'
        ), phreeqc.GetErrorString()
        expected = phreeqc.GetSelectedOutput()["m"][-1]
        assert solubility(key, salt, T) == pytest.approx(expected, rel=percent / 100)


def test_sodium_sulfate_peaks_where_mirabilite_gives_way():
    T = np.arange(272, 398, 0.01)
    assert T[solubility(FITTED, "Na2SO4", T).argmax()] == pytest.approx(273.15 + 32.38, abs=0.2)


def test_by_default_the_line_refuses_a_supersaturated_state_and_gives_its_crystallization_point(db):
    # Feuerecker's fit to Boryta's measurements puts 66 % at 55 °C.
    assert db.evaluate("density", "LiBr", T=[313.15, 333.15], mass_fraction=0.66).status[0] == "not_liquid"
    assert db.density("LiBr", T=333.15, mass_fraction=0.66) > 1800
    assert db.crystallization_point("LiBr", mass_fraction=0.66) == pytest.approx(328.15, abs=1)
