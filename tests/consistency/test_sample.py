"""The jobs on NIST's sample."""

import pytest

import brinedb
from brinedb.store.snapshot import snapshot
from tests.support.shared import shared


@pytest.fixture(scope="module")
def sample(db, tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "sample.db"
    snapshot(db.store, path)
    with brinedb.open(path) as database:
        database.import_files(shared("thermoml/sample.tgz"))
        assert database.check().problems == []
        yield database


def test_safarovs_cacl2_is_above_al_ghafris_near_6_molal(sample):
    pairs = sample.deviations("CaCl2", source="10.1021_je2013704", kind="sources")
    (row,) = pairs[(pairs["source"] == "safarov-cacl2") | (pairs["other"] == "safarov-cacl2")].itertuples()
    assert (row.bias > 0) == (row.source == "safarov-cacl2")
    assert (abs(row.bias), row.molality) == pytest.approx((0.3, 6), abs=0.06)
    assert row.verdict == "inconsistent"
    messages = sample.findings("CaCl2", source="safarov-cacl2")["message"]
    # Gates's densities side with Al Ghafri's, which settles it.
    (verdict,) = (message for message in messages if "odd one out" in message)
    assert "above" in verdict and "6.0069 mol/kg" in verdict


def test_a_bad_paper_takes_no_answer_away(db, sample):
    # One paper puts this boiling point 3.6 K too high.
    state = {"p": 101325, "molality": 1.9013}
    assert sample.boiling_point("NaCl", **state) == db.boiling_point("NaCl", **state)


def test_the_shipped_regions_outlast_the_run(db, sample):
    count = "SELECT count(*) FROM regions WHERE origin = 'seed'"
    assert sample.store.tuples(count)[0][0] == db.store.tuples(count)[0][0] > 0
