import pytest
from msgspec.structs import replace

from brinedb.chemistry.records import (
    Accuracy,
    Amount,
    Check,
    Correlation,
    Dataset,
    Erratum,
    Evidence,
    Point,
    Range,
    Region,
    Source,
    SurveyEntry,
)
from brinedb.errors import InputError
from brinedb.formats.seeds import read_seed, seed_folders, write_seed
from brinedb.resources import SEEDS

TOML = """key = "lab"
[[datasets]]
key = "rho"
system = "NaCl"
property = "density"
unit = "kg/m3"
amounts = [{component = "NaCl", basis = "molality"}]
"""
CSV = "NaCl,temperature,value\n1,298.15,1036.20\n"


def seed(folder, toml=TOML, csv=CSV):
    (folder / "source.toml").write_text(toml)
    if csv is not None:
        (folder / "rho.csv").write_bytes(csv if isinstance(csv, bytes) else csv.encode())
    return read_seed(folder)


@pytest.mark.parametrize("folder", seed_folders(SEEDS), ids=lambda folder: folder.name)
def test_every_bundled_seed_is_written_and_read_back_unchanged(tmp_path, folder):
    source = read_seed(folder)
    write_seed(source, tmp_path)
    assert read_seed(tmp_path) == source


def test_awkward_names_and_text_come_back_unchanged(tmp_path):
    amounts = (Amount(component="NaCl", basis="molality"), Amount(component="NaCl", basis="mass_fraction"))
    points = tuple(
        Point(row=9, temperature="298", amounts=("1", "0.05"), value="-1e3", note=note)
        for note in ("=1+1", "'quoted", 'a, "b"\nc', "a\rb", " padded ")
    )
    dataset = Dataset(
        key="survey", system="NaCl", property="enthalpy", unit="J/kg", amounts=amounts, points=points
    )
    source = Source(key="odd", datasets=(dataset,), survey=(SurveyEntry(system="NaCl", author="@home"),))
    write_seed(source, tmp_path)
    assert read_seed(tmp_path) == source
    assert "'@home" in (tmp_path / "survey.csv").read_text()


def test_a_seed_saved_by_windows_keeps_its_printed_text(tmp_path):
    source = seed(tmp_path, csv=b"\xef\xbb\xbf" + CSV.replace("\n", "\r\n\r\n").encode())
    assert source.datasets[0].points == (Point(row=3, temperature="298.15", amounts=("1",), value="1036.20"),)


@pytest.mark.parametrize(
    ("toml", "csv", "message"),
    [
        (TOML + "oops", CSV, r"source\.toml: Expected '='"),
        (TOML + "colour = 1", CSV, r"source\.toml: .*unknown field `colour`"),
        (TOML.replace("kg/m3", "bar"), CSV, r"source\.toml, dataset rho: .*'bar'"),
        (TOML.replace('"rho"', '"../rho"'), CSV, r"source\.toml: .*datasets\[0\]\.key"),
        (TOML, None, r"rho\.csv: No such file"),
        (TOML, "NaCl,temperature,value\n", r"rho\.csv: no points"),
        (TOML, CSV + "2,298.15,abc\n", r"rho\.csv, row 3: value 'abc' is not a number"),
        (TOML, CSV + "2,298.15,1072,3\n", r"rho\.csv, row 3: 4 cells under 3 columns"),
        (TOML, CSV + ",298.15,1072\n", r"rho\.csv, row 3: the column 'NaCl' is missing"),
        (TOML, CSV.replace("value", "rho"), r"rho\.csv, row 2: .*unknown field `rho`"),
        (TOML, CSV.replace(",", ";"), r"rho\.csv, row 1: separate the columns with commas"),
        (TOML, CSV.encode() + b"\xb0", r"rho\.csv, line 3: not UTF-8"),
    ],
    ids=lambda value: "",
)
def test_a_malformed_seed_names_the_file_the_row_and_the_cause(tmp_path, toml, csv, message):
    with pytest.raises(InputError, match=message):
        seed(tmp_path, toml, csv)


def test_a_dataset_without_points_is_not_written(tmp_path):
    source = seed(tmp_path)
    with pytest.raises(InputError, match="no points"):
        write_seed(replace(source, datasets=(replace(source.datasets[0], points=()),)), tmp_path / "out")


def generated(count=30, **changes):
    """A big source with every part that a table can hold, its properties interleaved."""
    return Source(
        key="big",
        correlations=tuple(
            Correlation(
                model="big",
                system=f"Salt{n // 2}",
                property=("density", "viscosity")[n % 2],
                form="surface",
                range=Range(temperature=(250, 300 + n), pressure=(1e5, 1e8) if n % 3 else None),
                accuracy=Accuracy(percent=0.1 * n, note='=a, "b"') if n % 5 else None,
                coefficients={f"a{i}_{j}": (n - 7) / (1 + i + j) for i in range(9) for j in range(i, 9)},
                covariance={"a0_0": (1.0, -0.5), "a0_1": (-0.5, 2.0 + n)},
                options={"grid": f"0 1; {n} 3"},
                fitted_to=("10.1021_je1", "lab")[: n % 3],
                checks=(Check(T=298.15, value=1000.0 + n, origin="+a table"),),
                regions=(Region(status="refuted", temperature=(250, 260), molality=(0, n), reason="cold"),),
                evidence=(Evidence(citation="Åberg, 1999", n=n, bias=-0.25),) * (n % 3),
                errata=(Erratum(subject="range", printed="1,5", reason="a comma"),) * (n == 4),
            )
            if n != 3 or not changes
            else replace(generated().correlations[3], **changes)
            for n in range(count)
        ),
    )


def test_a_big_source_is_written_as_tables_and_keeps_its_coefficients_order(tmp_path):
    source = generated()
    write_seed(source, tmp_path)
    read = read_seed(tmp_path)
    assert read == source
    assert [list(c.coefficients) for c in read.correlations] == [
        list(c.coefficients) for c in source.correlations
    ]
    assert len((tmp_path / "source.toml").read_text().splitlines()) < 25
    assert "'+a table" in (tmp_path / "correlations/surface.checks.csv").read_text()


@pytest.mark.parametrize(
    "changes",
    [{"coefficients": {"a0_0": "1.50", "a0_1": 2.0}}, {"note": ""}, {"options": {"grid": "1 " * 100_000}}],
    ids=["printed and computed", "empty text", "long text"],
)
def test_what_a_cell_cannot_hold_still_comes_back(tmp_path, changes):
    source = generated(**changes)
    write_seed(source, tmp_path)
    assert read_seed(tmp_path) == source


def test_writing_a_seed_again_leaves_no_table_of_the_old_one(tmp_path):
    write_seed(generated(), tmp_path)
    write_seed(generated(2), tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["source.toml"]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("source.toml", "correlations/surface.csv", "../surface.csv", "must name a file such as"),
        ("source.toml", "surface.checks", "other", r"other\.csv: No such file"),
        ("correlations/surface.csv", "250 to 301", "301 to 250", r"surface\.csv, row 3 .*must run upwards"),
        (
            "correlations/surface.csv",
            "options.grid",
            "colour",
            r"surface\.csv, row 2 .*unknown field `colour`",
        ),
        (
            "correlations/surface.checks.csv",
            "Salt1,",
            "Slat1,",
            "row 4: the entry has no correlation for Slat1",
        ),
        ("correlations/surface.coefficients.csv", ",-7.0,", ",-7.O,", r"row 2: '-7.O' is not a number"),
        ("correlations/surface.coefficients.csv", ",a1,", ",a0,", "row 3: a0_1 is given twice"),
        ("correlations/surface.coefficients.csv", "*_0", "first", "the heading 'first' needs a"),
    ],
)
def test_a_slip_in_a_table_of_correlations_is_named(tmp_path, file, old, new, message):
    write_seed(generated(), tmp_path)
    (tmp_path / file).write_text((tmp_path / file).read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        read_seed(tmp_path)
