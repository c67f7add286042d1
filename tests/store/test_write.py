import msgspec
import pytest
from msgspec.structs import replace

from brinedb.chemistry import records as r
from brinedb.chemistry.records import Source
from brinedb.chemistry.systems import Ion, Solute
from brinedb.errors import DatabaseError, InputError
from brinedb.store import catalogue
from brinedb.store.connection import Store
from brinedb.store.read import read_source, source_digests
from brinedb.store.snapshot import snapshot
from brinedb.store.write import digest, remove_source
from tests.support.records import all_rows, correlation, lab_source, put

ODD = 'Ə\'; "DROP" %3B :name \\N\t%s\n'
LAKE = Solute("lake", "lake salt", 0.06, (Ion("Na", 1), Ion("Cl", -1, 1.0)), "0-0-0")
ERRATA = (r.Erratum(subject="a", printed="1.50", corrected="1.05", reason=ODD, row=2),)
CLAIMS = (r.Claim(statistic="max", percent=0.1, against="other", note=ODD),)
REGION = r.Region(
    status="refuted", temperature=(280, 290), pressure=(1e5, 2e5), molality=(1, 2), percent=3, reason=ODD
)


def filled(kind, /, **fields):
    """A record with text in each text field, and a different number in each numeric one."""
    for number, field in enumerate(msgspec.structs.fields(kind), 1):
        samples = {str: f"{field.name} {ODD}", float: number + 0.1, int: number}
        for type_, sample in samples.items():
            if field.type in (type_, type_ | None):
                fields.setdefault(field.name, sample)
    return kind(**fields)


FULL = filled(
    r.Source,
    key="full",
    authors=("Doe, J.", ODD),
    printings=(filled(r.Printing), r.Printing(title="second")),
    errata=ERRATA,
    solutes=(LAKE,),
    works=(filled(r.Work, key="cited", authors=(ODD,)),),
    survey=(
        filled(
            r.SurveyEntry,
            system="lake",
            work="cited",
            kind="review",
            properties=("density", "refractive_index"),
        ),
        r.SurveyEntry(system="water", author="Roe"),
    ),
    datasets=(
        filled(
            r.Dataset,
            key="mixed",
            system="KCl+NaCl",
            property="density",
            amounts=(
                filled(r.Amount, component="NaCl", basis="molarity", within=("water", "KCl")),
                r.Amount(component="KCl", basis="molality"),
            ),
            presentation="ratio",
            kind="smoothed",
            temperature_scale="IPTS-68",
            pressure_kind="partial",
            claims=CLAIMS,
            errata=ERRATA,
            points=(
                filled(r.Point, amounts=(ODD, ""), flag="illegible"),
                r.Point(row=1, temperature="300.0", amounts=("2.0", "0.50"), value="1.1"),
            ),
        ),
        r.Dataset(
            key="a", system="water", property="density", unit="g/L", points=(r.Point(row=1, value="1"),)
        ),
    ),
    correlations=(
        filled(
            r.Correlation,
            model="z",
            system="lake",
            property="density",
            tier="fallback",
            units={"T": "degC", "p": "bar"},
            range=r.Range(temperature=(1, 2), pressure=(3, 4), basis="salinity", composition=(5, 6)),
            accuracy=filled(r.Accuracy),
            coefficients={"b": 0.1 + 0.2, "a": "1.50", "c": 0.0},
            covariance={"b": (0.1, -0.02), "a": (-0.02, 3.0)},
            options={"expression": ODD},
            uses={"other": "bare:RbI:viscosity"},
            fitted_to=("full", "absent"),
            claims=CLAIMS,
            errata=ERRATA,
            checks=(filled(r.Check), r.Check(value=1, origin="table")),
            regions=(REGION, replace(REGION, pressure=None), replace(REGION, of="KCl")),
            evidence=(filled(r.Evidence),),
        ),
        correlation("bare"),
    ),
)


def remove(store, key):
    with store.transaction() as connection:
        remove_source(connection, key)


def test_the_example_sets_every_field_of_every_record():
    """So that a new field fails here until it is stored."""
    given = {}

    def visit(value):
        if isinstance(value, r.Record):
            fields = msgspec.structs.fields(value)
            given.setdefault(type(value), set()).update(
                f.name for f in fields if getattr(value, f.name) not in (f.default, {})
            )
            visit(msgspec.structs.astuple(value))
        elif isinstance(value, tuple):
            for item in value:
                visit(item)

    visit(FULL)
    assert given == {
        kind: set(kind.__struct_fields__)
        for kind in (*r.Record.__subclasses__(), r.Source)
        if kind.__module__ == r.__name__
    }


def test_a_source_comes_back_as_it_was_written(store):
    assert put(store, FULL) == "added"
    stored = read_source(store, "full")
    assert stored == FULL
    assert list(stored.correlations[0].coefficients) == ["b", "a", "c"]
    assert source_digests(store) == {"full": digest(stored)}


def test_a_snapshot_holds_every_row(store, tmp_path):
    put(store, FULL)
    (tmp_path / "copy.db").write_text("an older copy")
    snapshot(store, tmp_path / "copy.db")
    copy = Store(tmp_path / "copy.db")
    assert all_rows(copy) == all_rows(store)
    assert len(copy.rows("SELECT * FROM flat_points")) == 3
    assert [file.name for file in tmp_path.glob("copy*")] == ["copy.db"]


def test_the_catalogue_reads_what_a_model_needs(store):
    put(store, FULL)
    model = FULL.correlations[0]
    assert catalogue.read_solutes(store) == {"lake": LAKE}
    assert catalogue.read_index(store) == [("bare", "RbI", "viscosity"), ("z", "lake", "density")]
    assert catalogue.read_correlations(store, "lake", "density") == [
        (replace(model, checks=(), regions=(), evidence=()), "full", FULL.citation(), FULL.doi)
    ]
    assert catalogue.read_regions(store, "lake", "density") == {"z": list(model.regions[:2])}
    assert catalogue.read_regions(store, "KCl", "density") == {"z": [REGION]}
    assert catalogue.read_evidence(store, "z", "lake", "density") == list(model.evidence)


def test_a_mixture_has_its_total_molality_and_lists_its_solutes(store):
    put(store, FULL)
    illegible, point = store.rows("SELECT * FROM flat_points WHERE dataset = 'mixed' ORDER BY point_id")
    assert (point["molality"], point["composition"]) == (2.5, "KCl=0.5; NaCl=2")
    grams = 2 * 58.443 + 0.5 * 74.551
    assert point["salinity"] == pytest.approx(1000 * grams / (1000 + grams), rel=1e-4)
    assert [illegible[name] for name in ("molality", "value", "temperature")] == [None] * 3


def test_a_bundled_solutes_spelling_outlasts_an_imports_whichever_came_first(store):
    def declaring(key, ammonium):
        ions = (Ion(ammonium, 1), Ion("N3O4", -1))
        return Source(key=key, solutes=(Solute("ADN", "ammonium dinitramide", 0.124056, ions),))

    put(store, declaring("before", "H4N"))
    put(store, declaring("shipped", "NH4"), "bundled")
    put(store, declaring("after", "H4N"))
    assert catalogue.read_solutes(store)["ADN"].ions[0].formula == "NH4"


def test_writing_the_same_source_again_changes_nothing(store):
    put(store, FULL)
    before = all_rows(store)
    assert put(store, FULL) == "unchanged"
    assert all_rows(store) == before


def test_a_changed_source_replaces_all_of_the_old_one(store):
    put(store, replace(FULL, key="lab"))
    version = catalogue.read_data_version(store)
    assert put(store, lab_source()) == "replaced"
    replaced = all_rows(store)
    assert catalogue.read_data_version(store) != version
    remove(store, "lab")
    assert [name for name, rows in all_rows(store).items() if rows] == ["properties"]
    put(store, lab_source())
    assert all_rows(store) == replaced


def test_equal_coefficient_sets_are_stored_once(store):
    put(store, r.Source(key="one", correlations=(correlation("a"), correlation("b"))))
    put(store, r.Source(key="two", correlations=(correlation("c"),)))
    assert len(store.rows("SELECT * FROM coefficients")) == 1
    remove(store, "one")
    assert read_source(store, "two").correlations[0].coefficients == {"a": "1.50"}


def test_a_correlation_in_use_can_be_updated_but_not_removed(store):
    put(store, r.Source(key="base", correlations=(correlation("a"),)))
    put(store, r.Source(key="fit", correlations=(correlation("b", uses={"x": "a:RbI:viscosity"}),)))
    assert put(store, r.Source(key="base", correlations=(correlation("a", note="new"),))) == "replaced"
    with pytest.raises(InputError, match="which the source fit uses"):
        remove(store, "base")
    with pytest.raises(InputError, match="which the source fit uses"):
        put(store, r.Source(key="base"))
    remove(store, "fit")
    remove(store, "base")
    assert source_digests(store) == {}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (r.Source(key="full"), "key of a bundled source"),
        (r.Source(key="x", correlations=(correlation("bare"),)), "full already has a model bare"),
        (r.Source(key="x", solutes=(replace(LAKE, molar_mass=0.07),)), "full already defines the solute"),
        (
            r.Source(key="x", correlations=(correlation("b", uses={"x": "no:RbI:viscosity"}),)),
            "(?i)foreign key",
        ),
        (lab_source(datasets=lab_source().datasets * 2), "dataset rho 2 times"),
        (lab_source(year=10**30), "year"),
        (lab_source(title="a\0b"), "NUL"),
    ],
)
def test_a_source_that_does_not_fit_is_refused_whole(store, source, message):
    put(store, FULL, origin="bundled")
    before = all_rows(store)
    with pytest.raises((InputError, DatabaseError), match=message):
        put(store, source)
    assert all_rows(store) == before
    assert put(store, lab_source("next")) == "added"


def test_a_dataset_yields_a_survey_row_unless_it_was_calculated(store):
    [measured] = lab_source(count=101).datasets
    points = [replace(point, uncertainty="0.104") for point in measured.points]
    points.append(replace(points[0], temperature="2900", flag="absurd"))
    datasets = (
        replace(measured, method="pycnometer", points=tuple(points)),
        replace(measured, key="c", kind="calculated"),
    )
    put(store, lab_source(authors=("Doe, J.", "Roe, R."), year=2001, datasets=datasets))
    [row] = store.rows("SELECT * FROM flat_survey")
    expected = {"author": "Doe", "year": 2001, "method": "pycnometer", "origin": "dataset", "molality_max": 1}
    expected |= {
        "temperature_min": 290,
        "temperature_max": 291,
        "pressure_max": None,
        "uncertainty_percent": 0.01,
    }
    assert {name: row[name] for name in expected} == expected
