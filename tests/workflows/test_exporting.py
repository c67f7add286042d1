import json
import zipfile

import pandas as pd
import pytest

import brinedb
from brinedb.errors import InputError
from brinedb.formats.seeds import read_seed, seed_folders
from brinedb.store.write import digest

LAB = """sample,T/K,p/MPa,m_NaCl,m_KCl,rho,U(rho),eta/cP
=1+1,298.15,0.1,1,0,1036.2,0.3,0.972
b,323.15,10,1,0.5,1050.25,0.3,0.61
c,298.15,0.1,0,0,997.05,,0.890
"""
STATE = ["system", "property", "temperature", "pressure", "molality", "composition", "value", "uncertainty"]


@pytest.fixture
def lab(fresh_db, tmp_path):
    (tmp_path / "lab.csv").write_text(LAB)
    fresh_db.import_files(tmp_path / "lab.csv")
    return fresh_db


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@pytest.mark.parametrize(
    ("name", "format"),
    [(f"out.{suffix}", None) for suffix in ("csv", "parquet", "xlsx", "xml", "zip")]
    + [("out", "thermoml"), ("out", "seed")],
)
def test_an_export_imports_back_to_the_same_points_and_can_be_repeated(lab, tmp_path, name, format):
    before = lab.points(source="lab")
    lab.export(tmp_path / name, format, source="lab")
    assert "in place of" in lab.export(tmp_path / name, format, source="lab")[0]
    lab.remove("lab")
    lab.import_files(tmp_path / name, source=None if format or name == "out.zip" else "lab")
    after = lab.points(source="lab")
    assert len(after) == 6
    pd.testing.assert_frame_equal(after[[*STATE, "sample"]], before[[*STATE, "sample"]], rtol=1e-12)


def test_filters_choose_what_a_seed_holds_and_the_note_says_it_is_a_part(lab, tmp_path):
    notes = lab.export(tmp_path / "out", "seed", source="lab", system="nacl", property="density")
    assert [(d.system, d.property) for d in read_seed(tmp_path / "out").datasets] == [("NaCl", "density")]
    assert "only a part of lab" in notes[-1]


def test_several_sources_make_an_archive_but_not_one_document(lab, tmp_path):
    lab.export(tmp_path / "all.zip")
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert archive.namelist() == sorted(f"{key}.xml" for key in set(lab.points()["source"]))
    with pytest.raises(InputError, match="holds one source"):
        lab.export(tmp_path / "all.xml")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["all.zip", "lab.csv"]


@pytest.mark.parametrize("name", ["lab.csv", "mine.xml", "mine.xlsx"])
def test_someones_own_file_is_replaced_only_by_force(lab, tmp_path, name):
    (tmp_path / name).write_text(LAB)
    with pytest.raises(InputError, match="--force"):
        lab.export(tmp_path / name, source="lab")
    assert (tmp_path / name).read_text() == LAB
    lab.export(tmp_path / name, source="lab", force=True)
    assert (tmp_path / name).read_bytes() != LAB.encode()


def test_an_export_from_before_the_column_selected_is_replaced(lab, tmp_path):
    lab.points(source="lab").drop(columns="selected").to_csv(tmp_path / "old.csv", index=False)
    lab.export(tmp_path / "old.csv", source="lab")
    assert "selected" in (tmp_path / "old.csv").read_text()


def test_someones_own_folder_and_the_database_are_never_replaced(lab, tmp_path):
    with pytest.raises(InputError, match="other files"):
        lab.export(tmp_path, "seed", force=True)
    with pytest.raises(InputError, match="the database itself"):
        lab.export(lab.store.path, "csv", force=True)
    assert (tmp_path / "lab.csv").read_text() == LAB


def test_an_exported_folder_that_was_edited_is_kept(lab, tmp_path):
    lab.export(tmp_path / "out", "seed", source="lab")
    (tmp_path / "out" / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="has changed"):
        lab.export(tmp_path / "out", "seed", source="lab")
    assert (tmp_path / "out" / "notes.txt").exists()


def test_a_release_is_reproducible_complete_and_frozen(db, fresh_db, tmp_path):
    db.export(tmp_path / "a", "release")
    fresh_db.export(tmp_path / "b", "release")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    manifest = json.loads((tmp_path / "a" / "manifest.json").read_bytes())
    assert (manifest["data_version"], manifest["brinedb_version"]) == (db.data_version(), brinedb.__version__)
    sources = [read_seed(folder) for folder in seed_folders(tmp_path / "a")]
    # The archive's papers that aren't loaded are rows of the survey, which is a source itself.
    assert {source.key for source in sources} == set(db.sources().query("origin != 'archive'")["source"])
    assert {(s.citation(), digest(s)) for s in sources} == {
        (e["citation"], e["digest"]) for e in manifest["sources"]
    }

    (tmp_path / "lab.csv").write_text(LAB)
    fresh_db.import_files(tmp_path / "lab.csv")
    with pytest.raises(InputError, match="holds another export"):
        fresh_db.export(tmp_path / "b", "release")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["out"], "--format"),
        (["out", "--format", "pdf"], "Unknown format"),
        (["out.csv", "--format", "seed"], "doesn't go in"),
        (["out.csv", "--source", "nobody"], "No source"),
        (["out.csv", "--system", "RbBr"], "No stored point"),
        (["out", "--format", "release", "--system", "NaCl"], "whole database"),
    ],
)
def test_a_bad_command_writes_nothing(run, tmp_path, arguments, message):
    result = run("export", tmp_path / arguments[0], *arguments[1:])
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert message in result.stderr


def test_the_command_writes_what_points_prints(run, tmp_path):
    assert run("export", tmp_path / "out.csv", "--system", "CaCl2").exit_code == 0
    assert (tmp_path / "out.csv").read_text("utf-8") == run("points", "CaCl2", "--format", "csv").stdout
