import math
import re

import pytest

from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.units import convertible
from brinedb.web.views.calculation import Calculation, Question
from brinedb.web.views.presentation import value_units

STATE = {"property": "density", "system": "NaCl", "T": "25C", "amount": "1"}


def answer(site, **changes):
    return site.get("/calculator.json", **STATE | changes)


def test_the_json_twin_is_the_result_with_every_models_answer(site, db):
    twin = answer(site, system="CaCl2", p="30MPa", amount="3").json()
    state = {"T": 298.15, "p": 30e6, "molality": 3}
    assert twin["value"] == db.density("CaCl2", **state)
    assert twin.keys() == db.evaluate("density", "CaCl2", **state).to_dict().keys() | {"models"}
    by_model = {other["model"]: other for other in twin["models"]}
    assert by_model["laliberte-2009"]["status"] == "out_of_range"
    assert by_model["laliberte-2009"]["value"] is None


@pytest.mark.parametrize(
    "composition",
    [
        {"amount": "10", "basis": "mass_percent"},
        {"amount": "10%", "basis": "mass_fraction"},
        {"amount": "", "mass_fraction": "0,1"},
        {"amount": "100", "basis": "salinity"},
        {"amount": "0.03312", "basis": "mole_fraction"},
        {"system": "NaCl+KCl", "amount": "NaCl=1,5, KCl=0.4012"},
    ],
)
def test_each_basis_gives_the_same_molality(site, composition):
    assert answer(site, **composition).json()["molality"] == pytest.approx(1.9012, rel=2e-4)


def test_a_unit_typed_after_a_number_wins_over_the_menu(site):
    result = answer(site, T="300K", T_unit="degC", p="2 bar", p_unit="MPa").json()
    assert (result["T"], result["p"]) == (300, 2e5)


def test_the_menu_shows_a_unit_that_was_typed_after_the_number(site):
    (form,) = site.page("/calculator", **STATE | {"p": "300 bar"}).cssselect("form.calculator")
    assert [form.fields[name] for name in ("T", "T_unit", "p", "p_unit")] == ["25", "degC", "300", "bar"]


@pytest.mark.parametrize(
    ("changes", "field", "message"),
    [
        ({"T": ""}, "T", "Give a temperature"),
        ({"T": "3 bar"}, "T", "can't be converted"),
        ({"T_unit": "furlong"}, "T", "Unknown unit"),
        ({"p": "1e999"}, "p", "too large"),
        ({"system": "sodium chlorid"}, "system", "Did you mean"),
        ({"system": "N" * 400}, "system", "under 300"),
        ({"system": "NaCl+KCl"}, "amount", "KCl=1, NaCl=1"),
        ({"amount": "NaCl=1; NaCl=2"}, "amount", "twice"),
        ({"amount": "KCl=1"}, "amount", "not in the system"),
        ({"molality": "2"}, "amount", "once"),
        ({"basis": "spoons"}, "amount", "Choose a basis"),
        ({"property": "densty"}, "property", "Did you mean density"),
        ({"property": "vapor_pressure", "p": "1 bar"}, "p", "Leave this empty"),
        ({"unit": "cP"}, "unit", "can't be converted"),
        ({"model": "teos-10"}, "model", "Choose from"),
    ],
)
def test_a_bad_value_is_explained_at_its_field(site, changes, field, message):
    assert message in site.text("/calculator", f"#{field}-error", **STATE | changes)
    twin = answer(site, **changes)
    assert twin.status_code == 400
    assert list(twin.json()["fields"]) == [field]


def test_a_mistyped_argument_is_not_ignored(site):
    page = site.text("/calculator", **STATE, P="30MPa")
    assert "'P', which is no field" in page
    assert "±" not in page


def test_a_refused_state_has_no_number_until_extrapolation_is_asked_for(site):
    hot = STATE | {"system": "CaCl2", "T": "410", "amount": "0.5", "model": "safarov-cacl2", "p": "10MPa"}
    refused = site.text("/calculator", "#answer", **hot)
    assert "No value" in refused
    assert "Too hot: safarov-cacl2" in refused
    extrapolated = site.text("/calculator", "#answer", **hot, extrapolate="1")
    assert re.search(r"9\d\d\.\d+ kg/m³ uncertainty unknown", extrapolated)
    assert "out of range" in extrapolated


def test_the_papers_behind_a_fitted_answer_are_listed(site, db):
    evidence = db.evaluate("density", "NaCl", T=298.15, molality=1).evidence
    rows = site.page("/calculator", **STATE).cssselect("#papers tbody tr")
    assert len(rows) == len(evidence) > 0


@pytest.mark.parametrize(
    "property", [p for p in PROPERTIES.values() if not p.auxiliary], ids=lambda p: p.name
)
def test_every_property_has_an_answer_and_a_curve(site, property):
    assert all(convertible(unit, property.unit) for unit in value_units(property))
    fields = {"T": "T", "composition": "amount"}
    system = "seawater" if property.name in ("thermal_conductivity", "speed_of_sound") else "NaCl"
    query = STATE | {"property": property.name, "system": system}
    query["amount"] = "6.3" if property.name == "crystallization_point" else "1"
    query.pop(fields.get(property.determines), None)
    page = site.page("/calculator", **query)
    assert math.isfinite(float(page.cssselect("#answer .value b")[0].text.replace("−", "-")))
    assert page.cssselect("#curve svg.chart")


def test_nearby_points_are_moved_onto_the_curves_conditions(db):
    units = {"value": "kg/m3", "T": "K"}
    state = {"T": 323.15, "p": 22e6, "molality": 0.3}
    question = Question(PROPERTIES["density"], "CaCl2", state, "alghafri-2012", units=units)
    chart = Calculation(db, question).figures()[0].chart
    (points,) = (mark for mark in chart.marks if mark.label == "safarov-cacl2")
    # As measured, at 20 MPa and 0.18 or 0.47 mol/kg, they lie about 1 % from this curve.
    curve = db.density("CaCl2", **state | {"T": points.x}, model="alghafri-2012")
    assert points.y == pytest.approx(curve, rel=2e-3)
    assert any("at 323.15 K, 20 MPa, 0.1839 mol/kg" in tip for tip in points.tips)
