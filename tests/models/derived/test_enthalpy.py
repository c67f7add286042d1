import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.state import State
from brinedb.models.derived.thermal import Enthalpy
from tests.support.derived import answer, derive, made_up, water


def test_waters_heat_capacity_integrates_to_its_enthalpy():
    T = np.linspace(274, 372, 9)
    value, _, covered = answer(derive(water()["heat_capacity"], Enthalpy), T)
    assert value == pytest.approx(PropsSI("H", "T", T, "P", 101325, "Water"), abs=0.01)
    assert covered.all()


def test_the_reference_moves_into_the_range_and_is_stated():
    model = derive(made_up("heat_capacity", "3000 + T - 100*m", temperature=(320.0, 400.0)), Enthalpy)
    value, uncertainty, covered = answer(model, [360, 300], molality=2)
    rise = 2800 * 40 + (360**2 - 320**2) / 2
    assert value[0] == pytest.approx(PropsSI("H", "T", 320, "P", 101325, "Water") + rise)
    assert uncertainty[0] == pytest.approx(0.01 * rise)
    assert covered.tolist() == [True, False]
    assert "at 320 K and 101325 Pa" in model.notes(State.of(model.system, 360, molality=2))[0]


def test_enthalpy_claims_no_pressure_range_even_where_the_heat_capacity_has_one():
    assert derive(water()["heat_capacity"], Enthalpy).range.pressure is None
