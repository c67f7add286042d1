"""The families that add up ions: Appelo's volumes, Shock's standard states, and limiting conductivities."""

import pickle

import msgspec
import numpy as np
import pytest
from phreeqc import Phreeqc

from brinedb.chemistry.solutes import find_system
from brinedb.chemistry.state import State
from brinedb.errors import InputError
from brinedb.models.registry import build_model
from tests.support.published import Published

equations = Published("appelo-2014", "shock-1997", "archer-1992")
APPELO = equations.models["appelo-2014:water:density"]
SHOCK = equations.models["shock-1997:water:apparent_molar_volume"]


def phreeqc_density(T, p, totals):
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase("pitzer.dat")
    amounts = "".join(f" {element} {molality}\n" for element, molality in totals.items())
    failed = phreeqc.RunString(
        f"SOLUTION 1\n units mol/kgw\n temp {T - 273.15}\n pressure {p / 101325}\n{amounts}"
        "SELECTED_OUTPUT\n -reset false\nUSER_PUNCH\n -headings rho\n 10 PUNCH RHO\nEND\n"
    )
    assert not failed, phreeqc.GetErrorString()
    return 1000 * phreeqc.GetSelectedOutput()["rho"][0]


@pytest.mark.parametrize(("T", "p"), [(278.15, 101325), (298.15, 101325), (373.15, 2e7), (473.15, 8e7)])
@pytest.mark.parametrize(
    ("salts", "totals"),
    [
        ({"NaCl": 2, "CaCl2": 1}, {"Na": 2, "Ca": 1, "Cl": 4}),
        ({"KBr": 1, "LiCl": 1, "SrCl2": 0.1}, {"K": 1, "Br": 1, "Li": 1, "Sr": 0.1, "Cl": 1.2}),
        ({"MgCl2": 0.5, "Na2SO4": 0.3}, {"Mg": 0.5, "Cl": 1, "Na": 0.6, "S(6)": 0.3}),
    ],
)
def test_appelos_density_is_phreeqcs(db, T, p, salts, totals):
    density = db.density("+".join(salts), T=T, p=p, molality=salts, model="appelo-2014")
    assert density == pytest.approx(phreeqc_density(T, p, totals), rel=3e-4)


def test_appelos_range_is_in_ionic_strength():
    model = APPELO.model("density", find_system("CaCl2"))
    state = State.of(model.system, 298.15, molality=[2.1, 2.2])
    assert model.covers(state, model(state)).tolist() == [True, False]


def test_a_family_has_no_model_for_an_ion_that_it_lacks():
    assert APPELO.model("density", find_system("NaCl+CsI")) is None


def standard(name, salt, T=298.15, p=101325):
    model = pickle.loads(pickle.dumps(SHOCK.model(name, find_system(salt))))
    return model(State.of(model.system, T, p, 0.0))


@pytest.mark.parametrize("T", [298.15, 373.15, 473.15])
def test_shocks_nacl_is_archers_at_infinite_dilution(T):
    m, mass = 1e-4, np.array([1 + 1e-4 * 0.058443, 1])
    volume = mass / equations("archer-1992:NaCl:density", T, 1e7, [m, 0])
    heat = mass * equations("archer-1992:NaCl:heat_capacity", T, 1e7, [m, 0])
    assert standard("apparent_molar_volume", "NaCl", T, 1e7) == pytest.approx(
        -np.diff(volume) / m, abs=2.5e-6
    )
    assert standard("apparent_molar_heat_capacity", "NaCl", T, 1e7) == pytest.approx(
        -np.diff(heat) / m, abs=20
    )


def test_shocks_formate_has_the_heat_capacity_of_the_crc_handbook():
    # The table of aqueous ions in chemicals 1.5.2, which is relative to H⁺ too. Another
    # dielectric constant than the fit's moves the Born term by up to 10 J/(mol K).
    ion = SHOCK.ions["CHO2-"]
    state = State.of(SHOCK.system, 298.15)
    assert SHOCK.standard_heat_capacity(ion, state, SHOCK.born(state)) == pytest.approx([-87.9], abs=10)


def test_a_coefficient_that_the_form_would_ignore_is_refused():
    correlation = msgspec.structs.replace(APPELO.correlation, coefficients={"a9 Na+": 1.0})
    with pytest.raises(InputError, match="no coefficient 'a9 Na"):
        build_model(correlation, APPELO.system, equations.models.__getitem__)


@pytest.mark.parametrize("salt", ["KCl", "NaCl", "HCl", "CaCl2", "MgCl2", "Na2SO4", "NaOH", "KNO3"])
@pytest.mark.parametrize(("T", "tolerance"), [(278.15, 0.05), (298.15, 0.012), (323.15, 0.04)])
def test_the_ions_conductivities_add_up_to_mccleskeys(db, salt, T, tolerance):
    ours, his = (
        db.electrical_conductivity(salt, T=T, molality=1e-3, model=model)
        for model in ("limiting-conductivities", "mccleskey-2011")
    )
    assert ours == pytest.approx(his, rel=tolerance)


def test_dilute_conductivities_are_nearly_additive(db):
    def conductivity(system, molality):
        return db.electrical_conductivity(
            system, T=298.15, molality=molality, model="limiting-conductivities"
        )

    mixed = conductivity("NaCl+KNO3", {"NaCl": 5e-4, "KNO3": 5e-4})
    assert mixed == pytest.approx((conductivity("NaCl", 1e-3) + conductivity("KNO3", 1e-3)) / 2, rel=1e-3)
