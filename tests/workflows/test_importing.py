import functools
import http.server
import threading

import pandas as pd
import pytest

from brinedb.chemistry.records import Source
from brinedb.errors import InputError
from brinedb.formats.seeds import write_seed
from brinedb.formats.thermoml import read_thermoml, write_thermoml
from tests.support.seeds import seed
from tests.support.thermoml import block, document, tar_of

KEY = "10.5555_test.1"


@pytest.fixture
def save(tmp_path):
    def write(content, name="paper.xml"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


def values(database, key=KEY):
    points = database.points()
    return list(points[points.source == key].value)


def test_importing_twice_changes_nothing(any_db, save):
    assert any_db.import_files(save(document())).sources == {KEY: "added"}
    token = any_db.store.change_token()
    assert any_db.import_files(save(document(), "renamed.xml")).sources == {KEY: "unchanged"}
    assert (any_db.store.change_token(), values(any_db)) == (token, [1036.2])


@pytest.mark.parametrize(
    ("changed", "expected"), [(block([(298.15, 2, 1072.3)]), [1072.3]), (block(phase="Gas"), [])]
)
def test_a_changed_document_replaces_its_source(any_db, save, changed, expected):
    any_db.import_files(save(document()))
    assert any_db.import_files(save(document(changed))).sources == {KEY: "replaced"}
    assert values(any_db) == expected


def test_a_damaged_new_version_leaves_the_old_one(fresh_db, save):
    fresh_db.import_files(save(document()))
    with pytest.raises(InputError, match=r"paper\.xml: not well-formed"):
        fresh_db.import_files(save(document()[:-9]))
    assert values(fresh_db) == [1036.2]


def test_a_dry_run_stores_nothing(fresh_db, save):
    report = fresh_db.import_files(save(document()), dry_run=True)
    assert (report.sources, report.kept, values(fresh_db)) == ({KEY: "added"}, 1, [])


def test_one_bad_document_is_reported_and_the_rest_go_in(fresh_db, save, run):
    members = {"1.xml": document(), "2.xml": b"<oops", "3.xml": document(doi="10.5555/3"), "1.json": b"{}"}
    result = run("--db", fresh_db.store.location, "import", save(tar_of(members), "all.tgz"))
    assert result.exit_code == 1 and "all.tgz/2.xml: not well-formed" in result.stderr
    assert "2 sources: 2 added" in result.stdout
    assert values(fresh_db) == values(fresh_db, "10.5555_3") == [1036.2]


def test_two_different_documents_with_one_doi_dont_overwrite_each_other(fresh_db, save, tmp_path):
    save(document(), "a.xml"), save(document(), "b.xml"), save(document(title="Other"), "c.xml")
    with pytest.warns(UserWarning, match=r"c\.xml: differs from .*a\.xml"):
        report = fresh_db.import_files(tmp_path)
    assert (report.sources, len(report.failures)) == ({KEY: "added"}, 1)


def test_a_source_that_the_store_refuses_doesnt_take_the_others_with_it(fresh_db, tmp_path):
    good = read_thermoml(document()).source
    write_seed(good, tmp_path / "good")
    write_seed(Source(key="bad", datasets=good.datasets * 2), tmp_path / "bad")
    with pytest.warns(UserWarning, match="given 2 times"):
        assert fresh_db.import_files(tmp_path).sources == {KEY: "added"}


def test_a_source_is_removed_by_its_doi(any_db, any_location, save, run):
    any_db.import_files(save(document()))
    assert run("--db", any_location, "remove", "10.5555/TEST.1").exit_code == 0
    assert values(any_db) == []
    assert "No source" in run("--db", any_location, "remove", KEY).stderr


def test_a_bundled_source_is_neither_replaced_nor_removed_by_accident(fresh_db, save):
    before = values(fresh_db, "safarov-cacl2")
    with pytest.raises(InputError, match="bundled"):
        fresh_db.import_files(save(document()), source="safarov-cacl2")
    with pytest.raises(InputError, match="--force"):
        fresh_db.remove("safarov-cacl2")
    report = fresh_db.import_files(save(write_thermoml(seed("safarov-cacl2"))))
    assert report.sources == {"safarov-cacl2-thermoml": "added"}
    assert values(fresh_db, "safarov-cacl2") == pytest.approx(before, nan_ok=True)
    assert values(fresh_db, "safarov-cacl2-thermoml") == pytest.approx(before, nan_ok=True)


def test_a_table_is_explained_and_its_absurd_value_named_by_line(fresh_db, save, run):
    table = save(b"T/K,m/(mol/kg),viscosity/mPa s\n298.15,1,0.97\n298.15,2,1.07\n298.15,3,1e9\n", "lab.csv")
    result = run("--db", fresh_db.store.location, "import", table, "--system", "NaCl", "--source", "mine")
    assert (
        result.exit_code == 0
        and "T/K" in result.stderr
        and "lab.csv, line 4: flagged absurd" in result.stderr
    )
    assert values(fresh_db, "mine")[:2] == pytest.approx([0.00097, 0.00107])


def test_a_tables_counts_add_up(fresh_db, save):
    table = save(b"T/K,m/(mol/kg),viscosity/mPa s\n298.15,1,0.97\n298.15,2,0\n298.15,3,n/a\n", "lab.csv")
    report = fresh_db.import_files(table, system="NaCl", dry_run=True)
    assert (report.kept, report.skipped.total()) == (1, 2)


@pytest.mark.parametrize(
    ("header", "columns", "celsius"),
    [
        ("t (IPTS-68)/°C", [], 99.974),
        ("t (°C, IPTS-68)", [], 99.974),
        ("t68 (°C)", [], 99.974),
        ("Temperatures are on IPTS-68\nt/°C", [], 99.974),
        ("t/°C", ["scale=IPTS-68"], 99.974),
        ("Converted from IPTS-68\nt/°C (ITS-90)", [], 100),
        ("Converted from IPTS-68 to ITS-90\nt/°C", ["scale=ITS-90"], 100),
    ],
)
def test_an_old_temperature_scale_is_converted_and_the_printed_value_kept(
    fresh_db, save, header, columns, celsius
):
    # Water boils at 100 °C on IPTS-68, and at 99.974 °C on ITS-90.
    table = save(f"{header};m/(mol/kg);rho/(kg/m3)\n100;1;996,2\n".encode(), "old.csv")
    fresh_db.import_files(table, system="NaCl", columns=columns)
    point = fresh_db.points(source="old").iloc[0]
    assert (point.temperature, point.temperature_printed) == (
        pytest.approx(273.15 + celsius, abs=1e-3),
        "100",
    )


@pytest.mark.parametrize(
    ("head", "cause"),
    [("From IPTS-68 to ITS-90\nT/K,m", "scale=ITS-90"), ("T/K,I (mol/kg)", "is an ionic strength")],
)
def test_what_only_the_author_knows_is_asked(fresh_db, save, head, cause):
    with pytest.raises(InputError, match=cause):
        fresh_db.import_files(save(f"{head},rho\n298.15,3,1081.2\n".encode(), "lab.csv"), system="CaCl2")


def test_a_dataframe_is_imported(fresh_db):
    frame = pd.DataFrame({"Temp": [25.0], "molality (mol/kg)": [1.0], "density (kg/m3)": [1036.2]})
    fresh_db.import_files(frame, system="NaCl", source="mine", columns=["Temp=T:degC"])
    assert list(fresh_db.points(source="mine").temperature) == [298.15]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"system": "NaCl"}, "--system doesn't apply"),
        ({"source": "mine"}, "only one"),
        ({"source": "a b"}, "can't be"),
    ],
)
def test_an_option_that_cant_apply_is_refused(fresh_db, save, options, cause):
    with pytest.raises(InputError, match=cause):
        fresh_db.import_files(save(tar_of({"1.xml": document()}), "all.tgz"), **options)
    assert values(fresh_db) == []


@pytest.mark.parametrize(("name", "cause"), [("absent.xml", "No such file"), (".", "holds no ThermoML")])
def test_nothing_to_import_is_an_error(fresh_db, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        fresh_db.import_files(tmp_path / name)


class Handler(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.path.startswith("/moved"):
            self.send_response(302)
            self.send_header("Location", "/all.tgz")
            self.end_headers()
        elif self.path in ("/short.tgz", "/huge.tgz"):
            self.send_response(200)
            self.send_header("Content-Length", "1000" if self.path == "/short.tgz" else str(2**40))
            self.end_headers()
        else:
            super().do_GET()


@pytest.fixture
def server(tmp_path, save, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    save(tar_of({"10.5555/Test.1.xml": document(), "10.5555/Test.1.json": b"{}"}), "all.tgz")
    with http.server.HTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=tmp_path)) as local:
        threading.Thread(target=local.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{local.server_port}"
        local.shutdown()


@pytest.mark.parametrize("path", ["all.tgz", "moved?id=1"])
def test_a_url_is_downloaded(fresh_db, server, path):
    assert fresh_db.import_files(f"{server}/{path}").sources == {KEY: "added"}


@pytest.mark.parametrize(
    ("path", "cause"), [("absent.tgz", "404"), ("short.tgz", "stopped"), ("huge.tgz", "limit")]
)
def test_a_failed_download_names_its_cause(fresh_db, server, path, cause):
    with pytest.raises(InputError, match=cause):
        fresh_db.import_files(f"{server}/{path}")
