"""Which source a table is stored as, and what it replaces."""

from brinedb.store import write_parts


def table(folder, name, *densities):
    folder.mkdir(exist_ok=True)
    rows = "".join(f"278.15,{n % 2 + 1},{density}\n" for n, density in enumerate(densities))
    (folder / name).write_text(f"T/K,m KBr,rho\n{rows}")
    return folder / name


def test_files_with_different_names_never_replace_each_other(fresh_db, tmp_path):
    names = ["run +5C.csv", "run -5C.csv", "run +5C.txt"]
    files = [table(tmp_path, name, 1080 + n) for n, name in enumerate(names)]
    assert len(fresh_db.import_files(*files, dry_run=True).sources) == 3
    keys = [key for file in files for key in fresh_db.import_files(file).sources]
    assert keys[0] == "run-5C"
    assert [fresh_db.points(source=key)["value"].item() for key in keys] == [1080, 1081, 1082]

    fresh_db.remove(keys[0])
    assert fresh_db.import_files(files[1]).sources == {keys[1]: "unchanged"}


def test_the_same_name_in_another_folder_replaces_and_warns_of_what_goes(fresh_db, tmp_path):
    first = fresh_db.import_files(table(tmp_path / "may", "run.csv", 1080, 1160))
    second = fresh_db.import_files(table(tmp_path / "june", "run.csv", 1081))
    assert second.sources == {"run": "replaced"}
    assert not any("Warning" in note for note in first.notes)
    assert any("Warning" in note and "KBr density (2)" in note for note in second.notes)


def test_a_table_that_is_written_in_blocks_is_stored_whole(any_db, tmp_path, monkeypatch):
    monkeypatch.setattr(write_parts, "_POINTS_AT_ONCE", 2)
    densities = [1080, 1160, 1081, 1161, 1082]
    any_db.import_files(table(tmp_path, "run.csv", *densities))
    stored = any_db.points(source="run").sort_values("value")
    assert stored["value"].tolist() == sorted(densities)
    assert stored["molality"].tolist() == [1, 1, 1, 2, 2]
