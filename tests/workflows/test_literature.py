import pandas as pd
import pytest

import brinedb
from brinedb.chemistry.records import Source, SurveyEntry
from tests.support.records import lab_source, put
from tests.support.seeds import seed


def test_the_survey_has_the_papers_43_rows_and_tells_them_from_stored_datasets(db):
    survey = db.survey()
    founding = survey[survey["source"].isin(["safarov-cacl2", "safarov-calcium-nitrate"])]
    listed = founding[founding["origin"] == "listed"]
    assert listed["source"].value_counts().to_dict() == {"safarov-cacl2": 23, "safarov-calcium-nitrate": 20}
    [own] = founding.query("origin == 'dataset' and system == 'CaCl2'").itertuples()
    assert (own.author, own.points, own.temperature_max, own.pressure_max) == ("Safarov", 240, 398.15, 60e6)


def test_a_pressure_keeps_just_the_works_that_reach_it(db):
    entries = seed("safarov-cacl2").survey
    reaching = [e.author for e in entries if e.pressure_max and e.pressure_min <= 50e6 <= e.pressure_max]
    found = db.survey(system="calcium chloride", p=50e6).query("origin == 'listed'")
    assert 0 < len(found) < len(entries)
    assert sorted(found["author"]) == sorted(reaching)


@pytest.mark.parametrize(
    ("state", "authors"),
    [
        ({"p": 101325}, "atm bar deep"),
        ({"p": 1e5}, "atm bar deep"),
        ({"p": 1.1e5}, "deep"),
        ({"p": 5e7}, "deep"),
        ({"p": 5.001e7}, ""),
        ({"T": 273.15 + 0.01}, "atm bar deep"),
        ({"T": 273.15}, ""),
        ({"property": "Refractive index"}, "silent"),
        ({"property": "density"}, "atm bar deep"),
        ({"property": "viscosity"}, ""),
    ],
)
def test_survey_filters_include_their_bounds(fresh_db, state, authors):
    ranges = {"atm": (101325, 101325), "bar": (1e5, 1e5), "deep": (1e5, 5e7)}
    shared = {"system": "RbI", "properties": ("density",), "temperature_min": 273.16, "temperature_max": 300}
    entries = [
        SurveyEntry(author=a, pressure_min=lo, pressure_max=hi, **shared) for a, (lo, hi) in ranges.items()
    ]
    entries.append(
        SurveyEntry(system="RbI", author="silent", properties=("refractive_index", "density_ratio"))
    )
    put(fresh_db.store, Source(key="review", survey=tuple(entries)))
    assert list(fresh_db.survey("RbI", **state)["author"]) == authors.split()


@pytest.mark.parametrize(
    ("listing", "filters", "message"),
    [
        ("survey", {"T": 25}, "298.15 K"),
        ("survey", {"p": 50}, "p is in Pa"),
        ("survey", {"p": [1e5, 2e5]}, "one number"),
        ("survey", {"property": "densty"}, "Did you mean density"),
        ("points", {"source": "safarov-cacl"}, "Did you mean safarov-cacl2"),
        ("models", {"system": "x' OR '1'='1"}, "Unknown solute"),
    ],
)
def test_a_mistaken_filter_is_refused_not_answered_with_nothing(db, listing, filters, message):
    with pytest.raises(brinedb.InputError, match=message):
        getattr(db, listing)(**filters)


def test_points_are_in_si_beside_their_printed_text(db):
    points = db.points("cacl2", "density", "safarov-cacl2")
    assert len(points) == 240
    assert (points["unit"] == "kg/m3").all() and points["pressure"].max() == 60e6
    assert points["composition_printed"].astype(float).tolist() == points["molality"].tolist()
    assert (points["flag"] == "saturation").sum() >= 3
    assert 13.945 in set(db.points("caspian")["salinity"])


def test_illegible_points_are_left_out_unless_asked_for(db):
    legible = db.points(source="safarov-calcium-nitrate")
    everything = db.points(source="safarov-calcium-nitrate", illegible=True)
    assert legible["value"].notna().all()
    assert len(everything) == 240 == len(legible) + (everything["flag"] == "illegible").sum() > len(legible)


def test_models_and_sources_are_found_by_system(db):
    models = db.models("caspian", "vapour pressure")
    assert {"mirzaliyev-caspian-clausius-clapeyron", "mirzaliyev-caspian-polynomial"} <= set(models["model"])
    sources = db.sources("CaCl2").set_index("source")
    assert sources.loc["safarov-cacl2", "points"] == 240 and "mirzaliyev-caspian" not in sources.index


def test_an_empty_answer_has_its_columns_and_types(db):
    empty = db.points("RbI", "viscosity")
    assert empty.empty and list(empty) == list(db.points("CaCl2")) and empty["value"].dtype == float


def test_postgresql_gives_the_same_frames_and_version(db, postgres_url):
    with brinedb.open(postgres_url) as server:
        for listing in ("survey", "points", "models", "sources"):
            pd.testing.assert_frame_equal(getattr(server, listing)(), getattr(db, listing)())
        pd.testing.assert_frame_equal(server.survey("CaCl2", p=5e7), db.survey("CaCl2", p=5e7))
        assert server.data_version() == db.data_version()


def test_the_data_version_follows_the_content(db, fresh_db):
    assert fresh_db.data_version() == db.data_version()
    put(fresh_db.store, lab_source())
    assert fresh_db.data_version() != db.data_version()
