"""A set of analyses, in the property functions."""

import pickle

import numpy as np
import pandas as pd
import pytest

from brinedb import Brine, InputError, OutOfRange, analyses

WELLS = {
    "north": {"Na": 21000, "Ca": 1500, "Cl": 35000},
    "south": {"Na": 52000, "K": 900, "Mg": 1200, "Ca": 5100, "Cl": 93000, "SO4": 600, "HCO3": 150, "H2S": 20},
    "spring": {"Na": 40, "Ca": 80, "Cl": 62, "HCO3": 243, "SiO2": 20},
}
BRINES = [Brine(ions) for ions in WELLS.values()]
FRAME = pd.DataFrame(WELLS).T


@pytest.mark.parametrize(
    ("property", "state"),
    [
        ("density", {"T": 300.0}),
        ("viscosity", {"T": 330.0, "p": 1e7}),
        ("heat_capacity", {"T": 300.0}),
        ("vapor_pressure", {"T": 350.0}),
        ("freezing_point", {}),
    ],
)
def test_each_sample_has_the_value_that_it_has_alone(db, property, state):
    found = getattr(db, property)(analyses(FRAME, unit="mg/L"), errors="nan", **state)
    alone = [getattr(db, property)(brine, errors="nan", **state) for brine in BRINES]
    assert list(found.index) == list(WELLS)
    assert list(found) == pytest.approx(alone, rel=1e-4, nan_ok=True)
    assert found.notna().any()


@pytest.mark.parametrize("state", [{"T": 298.15}, {"T": 600.0, "p": 5e7}])
def test_the_other_samples_solutes_change_nothing_about_an_answer(db, state):
    simple = {"halite": {"Na": 21000, "Cl": 32400}, "completion": {"Ca": 100000, "Cl": 177000}}
    table = db.evaluate("density", analyses(pd.DataFrame(WELLS | simple).T.fillna(0), unit="mg/L"), **state)
    models = pd.Series(table.model, index=table.value.index)
    for name, ions in (simple | {"north": WELLS["north"]}).items():
        alone = db.evaluate("density", Brine(ions), **state)
        assert table.status[name] == alone.status
        assert table.value[name] == pytest.approx(alone.value, rel=1e-6, nan_ok=True)
        assert table.uncertainty[name] == pytest.approx(alone.uncertainty, rel=1e-3, nan_ok=True)
        assert np.isnan(alone.value) or models[name] == alone.model


def test_the_first_refused_sample_is_the_one_named(db):
    wells = analyses(pd.DataFrame({"salt": {"Na": 2300, "Cl": 3545}} | WELLS).T, unit="mg/L")
    with pytest.raises(OutOfRange, match=r"Element \[0\]"):
        db.density(wells, T=250)


def test_a_bad_sample_is_refused_alone(db):
    wells = analyses(FRAME.assign(Cl=[35000, 9300, 62]), unit="mg/L")
    with pytest.raises(InputError, match=r"imbalance.*Element \[1\]"):
        db.density(wells, T=300)
    assert list(db.density(wells, T=300, errors="nan").isna()) == [False, True, False]
    result = db.evaluate("density", wells, T=300)
    assert result.status["south"] == "bad_analysis" and result.uncertainty["north"] > 0


def test_a_table_of_bad_samples_is_not_water(db):
    wells = analyses(pd.DataFrame({"Na": [23, 46], "Cl": [3, 5]}), unit="mg/L")
    assert db.density(wells, T=300, errors="nan").isna().all()


def test_the_state_comes_from_columns_unless_it_is_given(db):
    wells = analyses(FRAME.assign(**{"T (°F)": [140, 248, None], "P (bar)": [200, None, 1]}), unit="mg/L")
    result = db.evaluate("density", wells)
    alone = [db.density(BRINES[0], T=333.15, p=2e7), db.density(BRINES[1], T=393.15)]
    assert list(result.value[:2]) == pytest.approx(alone, rel=1e-4)
    assert result.status["spring"] == "bad_analysis"
    assert db.density(wells, T=300, p=1e6)["north"] == pytest.approx(
        db.density(BRINES[0], T=300, p=1e6), rel=1e-4
    )


def test_a_temperature_with_no_unit_stops_only_a_call_that_needs_it(db):
    frame = FRAME.assign(Temp=[140, 100, 60])
    assert db.density(analyses(frame, unit="mg/L"), T=300).notna().all()
    with pytest.raises(InputError, match="--column Temp=T:degC"):
        db.density(analyses(frame, unit="mg/L"))
    settled = analyses(frame, unit="mg/L", columns={"Temp": "T:degF"})
    assert db.evaluate("density", settled).T["north"] == pytest.approx(333.15)


def test_a_series_of_temperatures_is_matched_by_its_labels(db):
    wells, T = analyses(FRAME, unit="mg/L"), pd.Series([300.0, 320.0, 340.0], index=list(WELLS))
    assert list(db.evaluate("density", wells, T=T[::-1]).T) == [300, 320, 340]
    with pytest.raises(InputError, match="different indexes"):
        db.density(wells, T=T.reset_index(drop=True))
    with pytest.raises(InputError, match="2 values for 3 samples"):
        db.density(wells, T=[300, 320])


def test_samples_broadcast_against_a_column_of_temperatures(db):
    grid = db.density(analyses(FRAME, unit="mg/L"), T=np.array([[300.0], [340.0]]))
    assert grid[1] == pytest.approx([db.density(brine, T=340.0) for brine in BRINES], rel=1e-4)


def test_the_inverse_and_a_pickled_model_take_analyses(db):
    wells = analyses(FRAME, unit="mg/L")
    viscosity = pickle.loads(pickle.dumps(db.model("viscosity", wells)))(T=320.0)
    assert list(db.solve("T", wells, viscosity=viscosity)) == pytest.approx([320] * 3)
