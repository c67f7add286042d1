"""A run records its inputs, recomputes only what changed, and gives the same numbers on the same inputs."""

import json
import sqlite3

import numpy as np
import pandas as pd
import pytest

import brinedb
from brinedb.store.connection import Store
from tests.support.labs import SALT, add_equation, add_lab, table


def last_run(db):
    return db.store.rows("SELECT * FROM runs ORDER BY id DESC LIMIT 1")[0]


def results(db):
    regions = db.store.frame("SELECT * FROM flat_regions")
    ordered = regions.sort_values(list(regions.columns), ignore_index=True)
    return db.deviations(kind="all"), db.findings().drop(columns="first_run"), ordered


def test_only_what_changed_is_recomputed(any_db):
    add_lab(any_db, "a")
    run = last_run(any_db)
    assert (run["recomputed"], run["data_version"], run["version"]) == (
        1,
        any_db.data_version(),
        brinedb.__version__,
    )
    assert run["reused"] > 400
    inputs = any_db.store.rows("SELECT source, digest FROM run_inputs WHERE run_id = :run", run=run["id"])
    assert [(row["source"], len(row["digest"])) for row in inputs] == [("a", 64)]
    any_db.check()
    assert last_run(any_db) == run


def test_the_results_depend_on_the_inputs_and_not_on_their_history_or_the_database(
    fresh_db, postgres_url, tmp_path
):
    with brinedb.open(postgres_url) as other:
        add_lab(other, "b", offset=2)
        add_lab(other, "gone")
        for db, folder in ((fresh_db, tmp_path / "1"), (other, tmp_path / "2")):
            folder.mkdir()
            add_equation(db, folder)
            add_lab(db, "a", offset=1)
            add_lab(db, "b", offset=1)
        other.remove("gone")
        for mine, theirs in zip(results(fresh_db), results(other), strict=True):
            pd.testing.assert_frame_equal(mine, theirs, check_exact=True)


def test_a_finding_whose_cause_has_gone_is_kept_as_resolved(any_db):
    add_lab(any_db, "a")
    add_lab(any_db, "b", offset=0.5)
    (key,) = any_db.findings(SALT)["finding"]
    any_db.remove("b")
    assert any_db.findings(SALT).empty
    (row,) = any_db.store.rows("SELECT resolved_run FROM findings WHERE key = :key", key=key)
    assert row["resolved_run"] == last_run(any_db)["id"]


@pytest.fixture
def large_import(fresh_db, tmp_path):
    add_equation(fresh_db, tmp_path)
    frame = table(fresh_db, T=np.linspace(285, 320, 80).round(2), molality=np.linspace(0.1, 2, 70).round(3))
    return fresh_db.import_files(frame, system=SALT, source="large")


def test_a_large_import_says_that_its_checks_wait(fresh_db, large_import):
    assert any("brinedb check" in note for note in large_import.notes)
    result = fresh_db.evaluate("density", SALT, T=300, molality=1)
    assert result.status == "unverified"
    assert any("brinedb check" in note for note in result.notes)
    assert fresh_db.deviations(SALT)["n"].tolist() == [5600]
    result = fresh_db.evaluate("density", SALT, T=300, molality=1)
    assert result.status == "verified"
    assert not any("brinedb check" in note for note in result.notes)


def test_a_reader_who_cannot_write_is_told_that_the_results_are_old(fresh_db, large_import):
    reader = brinedb.Database(Store(fresh_db.store.location, write_refusal="It is read-only."))
    with pytest.warns(UserWarning, match="before the latest import"):
        assert len(reader.deviations("CaCl2"))
    reader.close()


def test_check_passes_on_the_bundled_data_and_shows_the_worst_findings(run):
    done = run("check")
    assert done.exit_code == 0
    assert "no problems" in done.stdout
    assert "safarov-cacl2 swings" in done.stdout


def test_check_notices_a_coefficient_changed_behind_its_back(fresh_db, run):
    connection = sqlite3.connect(fresh_db.store.path)
    with connection:
        connection.execute("UPDATE coefficients SET printed = '76.9' WHERE printed = '76.82990202'")
    connection.close()
    done = run("--db", fresh_db.store.path, "check")
    assert done.exit_code == 1
    assert "mirzaliyev-caspian has been changed" in done.stderr
    assert "check value 1" in done.stderr


def test_the_commands_list_and_decide(fresh_db, run):
    def call(*arguments):
        return run("--db", fresh_db.store.path, *arguments)

    (row,) = json.loads(
        call("deviations", "--model=safarov-cacl2", "--source=safarov-cacl2", "--format=json").stdout
    )
    assert (round(row["aad"], 4), row["claimed_max"], row["claimed_aad"]) == (0.0186, 0.035, None)
    assert "0.0186" in call("deviations", "CaCl2").stdout
    key = json.loads(call("findings", "CaCl2", "--format=json").stdout)[0]["finding"]
    assert call("decide", key, "accepted").exit_code == 1
    assert call("decide", key, "accepted", "--reason=Seen.").exit_code == 0
    assert "[accepted: Seen.]" in " ".join(call("findings", "CaCl2").stdout.split())
    assert "No model" in call("deviations", "--model=none").stderr
