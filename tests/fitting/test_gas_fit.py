"""Refitting the gases."""

import numpy as np
import pandas as pd
import pytest

from brinedb.chemistry.state import State
from brinedb.fitting.gases.regression import Estimate, Witness, regress
from brinedb.fitting.gases.source import GasFitter
from brinedb.formats.seeds import read_seed
from brinedb.models.library import Library
from brinedb.workflows.ingest import ingest


def line(source, offset, seed):
    x = np.linspace(0, 1, 20)
    target = 1 + 2 * x + offset + np.random.default_rng(seed).normal(0, 0.01, 20)
    size = np.full(20, 0.01)
    return Witness(source, "solubility", True, [], np.vander(x, 2, True), target, size[:, None], size, size)


def test_one_biased_paper_does_not_move_the_fit():
    papers = [line("a", 0, 1), line("b", 0.01, 2), line("c", -0.01, 3), line("wrong", 0.5, 4)]
    found = regress(Estimate(np.zeros(2), 100 * np.eye(2)), papers)
    assert found.mean == pytest.approx([1, 2], abs=0.015)


def test_a_new_paper_corrects_what_it_measured_and_nothing_else(fresh_db):
    assert GasFitter(fresh_db.store, fresh_db.catalogue).updated() is None
    at = {"gas": "CH4", "T": 323.15, "p": 10e6}
    molality = np.linspace(0.25, 3, 12)
    before = fresh_db.evaluate("gas_solubility", "CaCl2", molality=molality, **at)
    carbon = fresh_db.gas_solubility("water", gas="CO2", T=323.15, p=10e6)
    measured = before.value * np.exp(0.06 * molality)
    columns = {
        "T (K)": 323.15,
        "p (MPa)": 10,
        "CaCl2 (mol/kg)": molality,
        "CH4 solubility (mol/kg)": measured,
    }
    fresh_db.import_files(pd.DataFrame(columns), source="new-paper")

    ingest(fresh_db, [GasFitter(fresh_db.store, fresh_db.catalogue).updated()], origin="fitted")

    after = fresh_db.evaluate("gas_solubility", "CaCl2", molality=molality, **at)
    assert after.model == "local-gases"
    assert after.value == pytest.approx(measured, rel=0.03)
    assert after.uncertainty[-1] / after.value[-1] < before.uncertainty[-1] / before.value[-1]
    assert "new-paper" in {paper.source for paper in after.evidence}
    assert fresh_db.gas_solubility("water", gas="CO2", T=323.15, p=10e6) == carbon


def test_recommend_writes_the_seed_from_the_published_equations_alone(db, run, tmp_path):
    result = run("recommend", "--out", tmp_path / "brinedb-gases")
    assert result.exit_code == 0, result.stderr
    library = Library([read_seed(tmp_path / "brinedb-gases")], elsewhere=db.catalogue.resolve)
    oxygen = library["brinedb-gases:O2:henry_constant"]
    # IAPWS's constant at 50 °C is 5902.49 MPa.
    assert oxygen(State.of(oxygen.system, 323.15, 12350.0))[0] == pytest.approx(5902.49e6 / 55.508, rel=0.01)
