"""The whole fit, on made-up salts whose truth is known."""

import numpy as np
import pytest

from brinedb.chemistry.solutes import find_system
from brinedb.chemistry.state import State
from brinedb.fitting.recommended.fit import Fit
from brinedb.fitting.recommended.gathering import waters_of
from brinedb.fitting.recommended.series import Reader, Series
from brinedb.models.ions.blend import solutes_of

# What each ion adds to the logarithm of the viscosity, for each mol/kg.
IONS = {"Li": 0.14, "Na": 0.09, "K": 0.0, "Cl": 0.0, "Br": -0.03, "I": -0.07}
UNMEASURED = "LiI"


def paper(db, source, molalities, error=0.0):
    system = find_system("+".join(molalities))
    state = State.of(system, np.array([[285.0], [300], [320]]), molality=molalities)
    effect = sum(IONS[species.formula] * m for species, m in state.species.items())
    noise = np.random.default_rng(list(source.encode())).normal(0, 2e-3, len(state))
    value = db.viscosity("water", T=state.T) * np.exp(effect * (1 + error) + noise)
    return Series(source, "viscosity", state, value, 4e-3 * value)


@pytest.fixture(scope="module")
def fit(db):
    molality = np.array([0.2, 0.5, 1, 2, 3])
    salts = [
        cation + anion
        for cation in ("Li", "Na", "K")
        for anion in ("Cl", "Br", "I")
        if cation + anion != UNMEASURED
    ]
    papers = [paper(db, f"{salt}-{n}", {salt: molality}) for salt in salts for n in range(3)]
    papers.append(paper(db, "wrong", {"NaCl": molality}, error=2.0))
    papers += [paper(db, f"mixed-{n}", {"NaCl": molality / 2, "KCl": molality / 2}) for n in range(2)]
    return Fit("viscosity", papers, waters_of(db.catalogue), lambda: None)


def test_only_the_wrong_paper_is_set_aside(fit):
    assert [w.series.source for solute in fit.solutes.values() for w in solute.set_aside] == ["wrong"]


def test_papers_that_are_left_out_are_predicted_and_covered(fit):
    sound = [trial for trial in fit.papers_left_out if trial.is_sound]
    assert len(sound) == 24
    assert np.median(np.concatenate([np.abs(trial.deviation) for trial in sound])) < 3e-3
    assert np.mean([trial.covered(fit.calibrations["viscosity"]).mean() for trial in sound]) >= 0.95


def test_an_unmeasured_salt_follows_from_its_ions_other_salts(db, fit):
    truth = paper(db, "truth", {UNMEASURED: np.array([0.5, 1, 2])})
    (members,) = solutes_of(truth.state.system.species)
    predicted = fit.hierarchy.marginal(fit.hierarchy.links(members, truth.state.system))
    reading = Reader(truth, fit.space, [members]).read(predicted.mean)
    assert np.abs(reading.effect).max() > 0.13
    assert np.abs(reading.deviation(predicted.mean)).max() < 0.02


def test_an_ideal_mixture_needs_no_mixing_term(fit):
    assert len(fit.mixtures_left_out) == 2
    assert all(np.abs(trial.deviation).max() < 0.01 for trial in fit.mixtures_left_out)
