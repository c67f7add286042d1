"""Nothing is lost: not to a new release, and not to a kill."""

import os
import shutil
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest
from msgspec.structs import replace
from sqlalchemy import text

import brinedb
from brinedb.chemistry.records import Check, Source
from brinedb.store.connection import Store
from brinedb.store.read import read_source, source_digests
from brinedb.store.stamp import read_stamp, revisions
from brinedb.workflows.ingest import ingest
from tests.support.dumps import RELEASED, load_dump, on_server, stored
from tests.support.postgres import new_database
from tests.support.processes import run_until, spread, with_file_size_limit
from tests.support.records import all_rows, correlation, lab_source, put
from tests.support.seeds import seed

KILLS = 12
DATA_TABLES = ("sources", "datasets", "amounts", "compositions", "molalities", "points", "survey_entries")
MINE = lab_source("mine", count=20, title="My own")


@pytest.fixture
def lab(edition, empty_location):
    """The location of a database with one bundled source and one of the user's."""
    with brinedb.open(empty_location, create=True) as database:
        put(database.store, MINE)
    return empty_location


@pytest.fixture
def copy_of(tmp_path_factory):
    with ExitStack() as stack:

        def copy(location):
            if "://" in location:
                return stack.enter_context(new_database(copy_of=location))
            return str(shutil.copy(location, tmp_path_factory.mktemp("copy")))

        yield copy


def contents(location, opener=lambda location: brinedb.open(location).store):
    store = opener(location)
    try:
        return {key: read_source(store, key) for key in source_digests(store)}
    finally:
        store.close()


def test_new_seeds_replace_the_bundled_sources_and_keep_the_users(edition, lab):
    edition.ship(lab_source("paper", count=4), lab_source("added"))
    assert contents(lab) == {
        "paper": lab_source("paper", count=4),
        "added": lab_source("added"),
        "mine": MINE,
    }
    edition.ship(lab_source("added"))
    assert contents(lab) == {"added": lab_source("added"), "mine": MINE}


def test_a_new_release_converts_the_bundled_points_again(edition, lab):
    with Store(lab).transaction() as connection:
        connection.execute(text("UPDATE points SET value = 1"))
    edition.set_version("99.0.0")
    assert brinedb.open(lab).points(source="paper")["value"][0] == 1039


def test_a_users_source_keeps_its_key_when_a_bundled_one_arrives_with_it(edition, lab):
    edition.ship(lab_source("mine"))
    with pytest.warns(UserWarning, match="bundled source mine is left out"):
        assert contents(lab) == {"mine": MINE}


def test_a_retired_source_stays_while_a_users_fit_uses_it(edition, lab):
    store = Store(lab)
    put(
        store,
        Source(key="old", correlations=(replace(seed("safarov-cacl2").correlations[0], model="a"),)),
        "bundled",
    )
    fit = correlation(
        "b", form="expression", options={"expression": "a*old"}, uses={"old": "a:CaCl2:density"}
    )
    put(store, Source(key="fit", correlations=(replace(fit, system="CaCl2"),)), "fitted")
    edition.ship()
    assert sorted(contents(lab)) == ["fit", "mine", "old"]


def test_a_model_can_move_between_bundled_sources(edition, lab):
    models = seed("safarov-cacl2").correlations
    edition.ship(Source(key="a"), Source(key="b", correlations=models))
    brinedb.open(lab).close()
    edition.ship(Source(key="a", correlations=models), Source(key="b"))
    assert list(brinedb.open(lab).models()["source"]) == ["a"]


def test_a_faulty_new_seed_leaves_the_old_data(edition, lab):
    before = contents(lab)
    edition.ship(lab_source("paper", datasets=(replace(MINE.datasets[0], system="NaXy"),)))
    with pytest.raises(brinedb.InputError, match="NaXy"):
        brinedb.open(lab)
    assert contents(lab, Store) == before


def test_a_migration_backs_up_first_and_keeps_every_row(edition, lab, tmp_path):
    before, old_revision = all_rows(Store(lab)), revisions()[-1]
    edition.add_revision()
    with brinedb.open(lab) as database:
        assert read_stamp(database.store).revision > old_revision
        assert all_rows(database.store, DATA_TABLES) == {name: before[name] for name in DATA_TABLES}
        assert len(database.points()) == 23
    folder = Path(os.environ["XDG_DATA_HOME"], "brinedb", "backups") if "://" in lab else tmp_path
    [backup] = folder.glob(f"*.schema-{old_revision}.bak")
    assert read_stamp(Store(backup)).revision == old_revision
    assert all_rows(Store(backup)) == before
    assert contents(backup)["mine"] == MINE


def test_a_users_own_views_survive_a_migration(edition, lab):
    with Store(lab).transaction() as connection:
        connection.execute(text("CREATE VIEW warm AS SELECT * FROM flat_points WHERE temperature > 290.185"))
        connection.execute(
            text("CREATE VIEW a_count AS SELECT count(*) AS n FROM warm WHERE unit LIKE 'kg%'")
        )
    edition.add_revision()
    assert brinedb.open(lab).store.rows("SELECT n FROM a_count") == [{"n": 1}]


def test_a_failed_migration_changes_nothing(edition, lab):
    before, stamp = all_rows(Store(lab)), read_stamp(Store(lab))
    edition.add_revision(last_step="op.execute('DELETE FROM systems')")
    with pytest.raises(brinedb.DatabaseError, match="foreign key"):
        brinedb.open(lab)
    assert (all_rows(Store(lab)), read_stamp(Store(lab))) == (before, stamp)


def test_no_migration_starts_without_room_for_its_backup(edition, lab):
    stamp = read_stamp(Store(lab))
    edition.add_revision()
    with pytest.raises(brinedb.DatabaseError, match="not upgraded, because its backup failed"):
        with_file_size_limit(50_000, lambda: brinedb.open(lab))
    assert read_stamp(Store(lab)) == stamp


def test_a_database_with_a_newer_schema_is_refused(edition, lab):
    revision = edition.add_revision()
    brinedb.open(lab).close()
    revision.unlink()
    with pytest.raises(brinedb.DatabaseError, match=r"newer brinedb.*Upgrade brinedb"):
        brinedb.open(lab, create=True)


def test_a_database_from_a_newer_release_is_refused(edition, lab):
    edition.set_version("99.10.0")
    brinedb.open(lab).close()
    edition.set_version("99.9.0")
    with pytest.raises(brinedb.DatabaseError, match=r"newer brinedb \(version 99\.10\.0"):
        brinedb.open(lab)


def test_a_killed_import_stores_all_or_nothing(lab, copy_of):
    sources = [lab_source("mine", count=50), lab_source("more", count=50)]
    before = contents(lab)
    after = before | {source.key: source for source in sources}

    def killed_at(step):
        location = copy_of(lab)
        steps = run_until(lambda: ingest(brinedb.open(location), sources, origin="imported"), step)
        return steps, contents(location)

    steps, finished = killed_at(None)
    assert finished == after
    for step in spread(steps, KILLS):
        assert killed_at(step) in [(None, before), (None, after)]


def test_a_killed_import_of_a_table_leaves_the_old_table_or_the_new(lab, copy_of, tmp_path):
    table = tmp_path / "mine.csv"
    rows = (f"{290 + n / 10},1.0,{1037 - n / 30:.3f}" for n in range(80))
    table.write_text("\n".join(["T (K),molality (mol/kg),density (kg/m3)", *rows]))

    def import_table(location):
        with brinedb.open(location) as database:
            database.import_files(table, system="NaCl", source="mine")

    def killed_at(step):
        location = copy_of(lab)
        steps = run_until(partial(import_table, location), step)
        return steps, contents(location)

    import_table(copy_of(lab))  # here, so that no child has to load the readers
    before, (steps, after) = contents(lab), killed_at(None)
    assert len(after["mine"].datasets[0].points) == 80
    outcomes = [killed_at(step) for step in spread(steps, KILLS)]
    assert all(outcome in [(None, before), (None, after)] for outcome in outcomes)
    assert (outcomes[0][1], outcomes[-1][1]) == (before, after)


def test_a_killed_migration_from_the_released_format_is_finished_by_the_next_open(
    edition, empty_location, copy_of, tmp_path
):
    released = load_dump(RELEASED, tmp_path / "released.db")
    before = stored(released)
    if "://" in empty_location:
        released = on_server(released, empty_location)
    assert stored(released) == before
    edition.ship(lab_source("paper"), seed("iapws-water"))  # which the user's fit uses
    after = contents(copy_of(released))
    steps = run_until(partial(brinedb.open, copy_of(released)))
    assert {"my-lab", "my-fit", "paper"} <= after.keys()
    for step in spread(steps, KILLS):
        location = copy_of(released)
        assert run_until(partial(brinedb.open, location), step) is None
        assert stored(location) == before
        assert contents(location) == after
        assert stored(location) == before


def test_a_new_seeds_check_values_rest_on_the_new_parents(edition, lab):
    def ship(level):
        def density(model, expression, **fields):
            options = {"expression": expression}
            made = correlation(model, property="density", form="expression", options=options, **fields)
            return replace(made, range=replace(made.range, composition=(0.0, 2.0)))

        check = Check(T=290, composition=1, value=2 * level, origin="twice the parent")
        child = density("child", "a*parent", coefficients={"a": "2"}, checks=(check,))
        edition.ship(
            Source(key="child", correlations=(replace(child, uses={"parent": "parent:RbI:density"}),)),
            Source(
                key="parent", correlations=(density("parent", "a + 0*T", coefficients={"a": str(level)}),)
            ),
        )

    for level in (550, 560):
        ship(level)
        with brinedb.open(lab) as database:
            assert database.density("RbI", T=290, molality=1, model="child") == 2 * level


def test_a_killed_upgrade_is_whole_and_the_next_open_finishes_it(edition, lab, copy_of):
    before = contents(lab)
    after = {"added": lab_source("added"), "mine": MINE}
    edition.add_revision()
    edition.ship(after["added"])
    steps = run_until(partial(brinedb.open, copy_of(lab)))
    for step in spread(steps, KILLS):
        location = copy_of(lab)
        assert run_until(partial(brinedb.open, location), step) is None
        assert contents(location, Store) in (before, after)
        assert contents(location) == after


def test_a_killed_first_build_is_invisible_and_leaves_no_litter(edition, tmp_path):
    steps = run_until(lambda: brinedb.open(tmp_path / "whole.db", create=True))
    path = tmp_path / "killed" / "lab.db"
    for step in spread(steps, 6)[:-1]:
        assert run_until(lambda: brinedb.open(path, create=True), step) is None
        assert not path.exists()
    brinedb.open(path, create=True).close()
    assert {file.name for file in path.parent.iterdir()} <= {"lab.db", "lab.db.lock"}
    assert list(contents(path)) == ["paper"]


def test_a_first_answer_waits_only_for_the_jobs_that_bear_on_statuses(db, tmp_path, monkeypatch):
    def regions(database):
        rows = database.store.tuples("SELECT * FROM flat_regions")
        return sorted(map(repr, rows))

    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(tmp_path))
    with brinedb.open() as first:
        assert not first.store.rows("SELECT * FROM deviations WHERE kind = 'models'")
        assert regions(first) == regions(db)
        assert first.deviations(kind="all").equals(db.deviations(kind="all"))
        assert set(first.findings()["finding"]) == set(db.findings()["finding"])


def test_a_servers_views_in_other_schemas_and_materialised_ones_survive_a_migration(edition):
    with new_database() as url:
        with brinedb.open(url, create=True) as database, database.store.transaction() as connection:
            for statement in (
                'CREATE SCHEMA "My lab"',
                'CREATE VIEW "My lab".warm AS SELECT * FROM flat_points WHERE temperature > 0',
                'CREATE MATERIALIZED VIEW counted AS SELECT count(*) AS n FROM "My lab".warm',
                "CREATE UNIQUE INDEX counted_n ON counted (n)",
                'GRANT SELECT ON "My lab".warm, flat_points TO PUBLIC',
            ):
                connection.execute(text(statement))
        edition.add_revision()
        with brinedb.open(url) as database:
            rows = database.store.rows
            assert rows("SELECT n FROM counted") == rows("SELECT count(*) AS n FROM points") != [{"n": 0}]
            assert rows("SELECT 1 FROM pg_indexes WHERE indexname = 'counted_n'")
            granted = rows(
                "SELECT table_name FROM information_schema.table_privileges WHERE grantee = 'PUBLIC'"
            )
            assert {"warm", "flat_points"} <= {row["table_name"] for row in granted}
