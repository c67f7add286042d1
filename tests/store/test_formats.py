"""Every released format opens, whole. `scripts/dump-format` writes the dumps."""

import pytest

import brinedb
from brinedb.store.stamp import revisions
from tests.support.dumps import DUMPS, load_dump, stored


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.stem)
def test_a_released_database_keeps_its_users_sources_fits_and_decisions(dump, tmp_path):
    path = load_dump(dump, tmp_path / "lab.db")
    before = stored(path)
    assert all(before)
    with brinedb.open(path) as database:
        assert database.check().problems == []
        # Safarov's table has 1026.3 kg/m³ here.
        fitted = database.density("CaCl2", T=298.15, p=30e6, molality=0.18388, model="my-fit")
        assert fitted == pytest.approx(1026.3, abs=0.5)
        assert "outlier" not in set(database.findings("CaCl2").query("decision != 'dismissed'")["kind"])
        assert database.evaluate("density", "KCl", T=300, molality=1).model == "brinedb-recommended"
    assert stored(path) == before


def test_the_present_schema_has_a_dump():
    stamp = f"""INSERT INTO "alembic_version" VALUES('{revisions()[-1]}');"""
    assert any(stamp in dump.read_text(encoding="utf-8") for dump in DUMPS)
