import json
import math

import numpy as np
import pytest

import brinedb

ROOM = 298.15


def cacl2(molality, **more):
    return brinedb.evaluate("density", "CaCl2", **{"T": ROOM, "p": 1e5, "molality": molality, **more})


def test_a_named_model_is_verified_among_its_own_points():
    result = cacl2(3.00344, model="safarov-cacl2")
    assert result.value == pytest.approx(1226.254, abs=1e-3)
    assert result.status == "verified"
    assert 0 < result.uncertainty < 5
    assert "Safarov" in result.citation


def test_a_named_model_gives_its_published_value_where_it_is_refuted():
    result = cacl2(4, model="safarov-cacl2")
    assert result.value == pytest.approx(1241.174, abs=1e-3)
    assert result.status == "refuted"
    with pytest.raises(brinedb.OutOfRange, match="refuted"):
        brinedb.density("CaCl2", T=ROOM, p=1e5, molality=4, model="safarov-cacl2", extrapolate=True)


def test_the_default_never_comes_from_a_refuted_region():
    assert 1283 < cacl2(4).value < 1292


@pytest.mark.parametrize(("system", "top"), [("CaCl2", 6.00687), ("Ca(NO3)2", 3.28155)])
@pytest.mark.parametrize(("T", "p"), [(ROOM, 1e5), (348.15, 30e6), (398.15, 60e6)])
def test_the_founding_salts_answer_smoothly_at_every_molality(system, top, T, p):
    rise = np.diff(brinedb.density(system, T=T, p=p, molality=np.linspace(0, top, 400)))
    assert (rise > 0).all()
    # The first step is left out: Debye and Hückel's law bends without limit towards pure water.
    assert np.abs(np.diff(rise[1:])).max() < 0.02


def test_an_equation_with_no_liquid_root_has_no_solution():
    result = cacl2(5.5, model="safarov-cacl2")
    assert result.status == "no_solution"
    assert math.isnan(result.value)


def test_out_of_range_names_the_limit_and_what_covers_the_state():
    result = cacl2(3.00344, T=450, p=10e6, model="safarov-cacl2")
    assert result.status == "out_of_range"
    assert (
        "Too hot: safarov-cacl2 gives CaCl2 density up to 398.15 K, and you asked for 450 K."
        in result.notes[0]
    )
    assert "alghafri-2012" in result.notes[0]


@pytest.mark.parametrize(
    ("state", "word"),
    [
        ({"T": 260, "molality": 1}, "freezes"),
        ({"T": ROOM, "molality": 6.5}, "crystallises"),
        ({"T": 390, "p": 1e5, "molality": 1}, "boils"),
    ],
)
def test_each_phase_boundary_is_named(state, word):
    result = brinedb.evaluate("density", "NaCl", **state)
    assert result.status == "not_liquid"
    assert word in result.notes[0]


def test_the_phase_margins_are_two_per_cent_and_fifty_millikelvin():
    def liquid(**state):
        return (brinedb.evaluate("density", "NaCl", **state).status != "not_liquid").tolist()

    near = np.array([0.019, 0.021])
    vapor = brinedb.vapor_pressure("NaCl", T=380, molality=2)
    assert liquid(T=380, p=vapor * (1 - near), molality=2) == [True, False]
    assert liquid(T=ROOM, molality=brinedb.solubility("NaCl", T=ROOM) * (1 + near)) == [True, False]
    assert liquid(T=brinedb.freezing_point("NaCl", molality=2) - np.array([0.04, 0.06]), molality=2) == [
        True,
        False,
    ]


def test_a_model_with_no_pressure_term_holds_to_two_bar_above_the_default_pressure():
    for T in (ROOM, 400):
        state = {"T": T, "molality": 1, "model": "laliberte-2009"}
        default = brinedb.evaluate("density", "NaCl", **state).p
        result = brinedb.evaluate("density", "NaCl", p=default + np.array([0.19e6, 0.21e6]), **state)
        assert (result.status == "out_of_range").tolist() == [False, True]


def test_model_and_citation_are_per_element_only_where_models_differ():
    assert isinstance(brinedb.evaluate("density", "NaCl", T=[300, 310], molality=1).model, str)
    result = brinedb.evaluate("heat_capacity", "MEG", T=[270, 420, 900], mass_fraction=0.28)
    assert result.model.tolist() == ["melinder-2010", "brinedb-recommended", None]
    assert "Melinder" in result.citation[0]


def test_a_mixture_shows_its_rule_and_its_total_molality():
    result = brinedb.evaluate(
        "density", "NaCl+KCl", T=350, molality={"NaCl": 2, "KCl": 0.5}, model="laliberte-2009"
    )
    assert result.molality == 2.5
    assert any(note.startswith("Mixing rule") for note in result.notes)


def test_json_has_null_for_what_is_unknown():
    plain = json.loads(json.dumps(cacl2([1, -1]).to_dict(), allow_nan=False))
    assert plain["value"][1] is None
    assert plain["uncertainty"][1] is None
    assert plain["data_version"] == brinedb.open().data_version()


@pytest.mark.parametrize(
    ("property", "system", "state", "message"),
    [
        ("densty", "NaCl", {"T": ROOM, "molality": 1}, "Did you mean density"),
        ("density", "NaCl", {"molality": 1}, "needs a temperature"),
        ("density", "NaCl", {"T": ROOM}, "needs a composition"),
        ("density", "NaCl", {"T": ROOM, "molality": 1, "salinity": 3}, "not as both"),
        ("density", "NaCl", {"T": "25C", "molality": 1}, "must be a number"),
        ("density", "NaCl", {"T": ROOM, "P": 1e5, "molality": 1}, "Unknown argument P"),
        ("density", "NaCl", {"T": [1, 2], "molality": [1, 2, 3]}, "don't broadcast"),
        ("density", "NaCl", {"T": ROOM, "molality": 1, "model": "safarov-cacl2"}, "Choose from"),
        ("density", "NaCl+KCl", {"T": ROOM, "molality": 1}, "each solute"),
        ("density", "NaCl+KCl", {"T": ROOM, "molality": {"NaCl": 1}}, "KCl is missing"),
        ("density", "NaCl", {"T": ROOM, "molality": {"NaCl": 1, "KCl": 1}}, "not in the system"),
        ("density", "water", {"T": ROOM, "molality": 1}, "Pure water has no"),
        ("density", "", {"T": ROOM}, "Unknown solute"),
        ("vapor_pressure", "NaCl", {"T": ROOM, "p": 1e5, "molality": 1}, "takes no p"),
        ("freezing_point", "NaCl", {"T": ROOM, "molality": 1}, "takes no T"),
        ("solubility", "NaCl", {"T": ROOM, "molality": 1}, "no composition"),
    ],
)
def test_a_malformed_call_says_what_is_wrong(property, system, state, message):
    with pytest.raises(ValueError, match=message):
        brinedb.evaluate(property, system, **state)
