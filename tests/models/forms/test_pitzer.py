import csv
import pickle
from importlib.resources import files

import gsw
import msgspec
import numpy as np
import pytest
from aquasol.solutions import water_activity
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.constants import GAS_CONSTANT, WATER_MOLAR_MASS
from brinedb.chemistry.solutes import find_system
from brinedb.chemistry.state import State
from brinedb.errors import InputError
from brinedb.models.forms.pitzer import Pitzer
from tests.support.phreeqc import osmotic_coefficients
from tests.support.seeds import library, seed
from tests.support.shared import shared

MODELS = library("pitzer-usgs", "may-2011", "frezchem", "coldchem", "teos-10")
SALTS = [each.system for each in seed("pitzer-usgs").correlations if each.system != "water"]


def model(name, key="pitzer"):
    system = find_system(name)
    references = {solute.key: f"{key}:{solute.key}:osmotic_coefficient" for solute in system.solutes}
    parts = {salt: MODELS[ref] for salt, ref in references.items() if ref in MODELS.correlations}
    return parts[name] if len(references) == 1 else Pitzer.mix(system, parts)


def mixture(T, key="pitzer", **molalities):
    mixed = model("+".join(molalities), key)
    state = State.of(mixed.system, T, molality=molalities)
    with np.errstate(all="ignore"):
        return mixed, state, mixed(state)


def phreeqc_tolerance(T):
    """PHREEQC's slope falls with the solution's vapour pressure, where ours stays at pure water's."""
    return np.select([T < 373, T < 475], [1e-5, 3e-4], 3e-3)


@pytest.mark.parametrize("source", ["pitzer-usgs", "may-2011", "frezchem", "coldchem"])
def test_check_values_are_reproduced(source):
    for correlation in seed(source).correlations:
        for check in correlation.checks:
            value = model(correlation.system, correlation.model).at_check(check)
            assert value == pytest.approx(check.value, rel=check.tolerance), correlation.system


def test_stored_parameters_are_those_of_pitzer_dat():
    text = (files("phreeqc") / "databases/pitzer.dat").read_text("latin-1")
    printed = {}
    for words in (
        line.split("#")[0].split() for line in text.split("\nPITZER")[1].split("GAS_")[0].splitlines()
    ):
        if len(words) == 1:
            kind = words[0][1:]
        ions = frozenset(word for word in words[:3] if word[0].isalpha())
        if len(words) > 1 and kind not in ("LAMBDA", "ZETA"):
            printed |= {(kind, ions, f"A{k}"): float(x) for k, x in enumerate(words[len(ions) :]) if float(x)}
    named = [
        (name.split(), value) for name, value in model("NaCl").coefficients.items() if " " in name and value
    ]
    stored = {(words[0], frozenset(words[1:-1]), words[-1]): value for words, value in named}
    known = frozenset().union(*(ions for _, ions, _ in stored))
    assert stored == {k: x for k, x in printed.items() if k[1] <= known and not {"H+", "SO4-2"} <= k[1]}


@pytest.mark.parametrize("salt", SALTS)
def test_salt_matches_phreeqc_throughout_its_range(salt):
    pitzer, random = model(salt), np.random.default_rng(1)
    T, top = random.uniform(*pitzer.range.temperature, 20), pitzer.molality_range[1]
    state = State.of(pitzer.system, T, molality=random.uniform(0.05 * top, top, 20))
    # In MgSO4, four charges and a small φ magnify the slope's fitting error of up to 7e-6.
    allowed = np.maximum(phreeqc_tolerance(T), 2e-5 if salt == "MgSO4" else 0)
    assert (abs(pitzer(state) / osmotic_coefficients(state) - 1) < allowed).all()


@pytest.mark.parametrize(
    "name",
    [
        "NaCl+KCl",
        "NaCl+CaCl2",
        "NaCl+Na2SO4",
        "NaCl+KCl+CaCl2+MgCl2+MgSO4",
        "KBr+NaCl+SrCl2+LiCl",
        "HCl+MgCl2+KCl",
        "Na2CO3+K2SO4+NaOH+NaCl",
    ],
)
def test_mixture_matches_phreeqc(name):
    random, salts = np.random.default_rng(2), name.split("+")
    molalities = {salt: random.uniform(0.01, 4 / len(salts), 25) for salt in salts}
    _, state, value = mixture(random.uniform(265, 370, 25), **molalities)
    assert value == pytest.approx(osmotic_coefficients(state), rel=1e-5)


@pytest.mark.parametrize(("key", "database"), [("frezchem", "frezchem.dat"), ("coldchem", "ColdChem.dat")])
def test_cold_mixture_matches_phreeqc(key, database):
    random = np.random.default_rng(3)
    molalities = {salt: random.uniform(0.01, 1, 15) for salt in ("NaCl", "KCl", "CaCl2", "MgCl2", "Na2SO4")}
    _, state, value = mixture(random.uniform(225, 298, 15), key, **molalities)
    assert value == pytest.approx(osmotic_coefficients(state, database, speciation=True), rel=2e-4)


def test_nacl_matches_the_tables_of_pitzer_peiper_and_busey():
    with shared("tables/pitzer_9.csv").open() as file:
        header, *rows = csv.reader(file)
    table = np.array(rows[:32], dtype=float)  # at 1 bar or the vapour pressure, from 0 to 300 °C
    molalities = [float(name.split()[0][2:]) for name in header[2:]]
    state = State.of(find_system("NaCl"), table[:, :1] + 273.15, molality=molalities)
    deviations = abs(table[:, 2:].ravel() / model("NaCl")(state) - 1)
    assert np.percentile(deviations, 95) < 0.002
    assert (deviations > 0.005).sum() <= 3  # the copy has typos, such as 1.016 for 1.076


@pytest.mark.parametrize(
    ("salt", "coolant", "fraction", "kelvin"),
    [
        ("NaCl", "MNA", 0.22, 0.1),
        ("CaCl2", "MCA", 0.21, 1.5),
        ("MgCl2", "MMG", 0.17, 0.7),
        ("LiCl", "MLI", 0.17, 0.7),
    ],
)
def test_ice_forms_near_melinders_freezing_point(salt, coolant, fraction, kelvin):
    pitzer = model(salt)
    (solute,) = pitzer.system.solutes
    T = PropsSI("T_freeze", "T", 293, "P", 1e5, f"INCOMP::{coolant}[{fraction}]") + np.array(
        [-kelvin, kelvin]
    )
    state = State.of(pitzer.system, T, molality=fraction / (1 - fraction) / solute.molar_mass)
    lowering = pitzer(state) * state.total("particles") * GAS_CONSTANT * T
    melting = gsw.gibbs(0, 0, 0, 0, T - 273.15, 0) - gsw.gibbs_ice(0, 0, T - 273.15, 0)
    assert list(melting > lowering) == [True, False]


@pytest.mark.parametrize("salt", ["NaCl", "LiCl", "LiBr"])
def test_may_agrees_with_aquasol(salt):
    m = np.linspace(0.1, 2.5, 10)
    expected = -np.log(water_activity(salt, m=m, source="Pitzer")) / (2 * m * WATER_MOLAR_MASS)
    assert model(salt, "may-2011")(State.of(find_system(salt), 298.15, molality=m)) == pytest.approx(
        expected, rel=0.01
    )


def test_sea_salts_agree_with_teos_10():
    teos = MODELS["teos-10:seawater:osmotic_coefficient"]
    sea = State.of(teos.system, [[271.5], [298.15], [333.15]], molality=[0.3, 1.16, 3.5])
    n = {ion.formula: ion.count * sea.molality for ion in teos.system.solutes[0].ions}
    mixed, state, value = mixture(
        sea.T, NaCl=n["Na"] - 2 * n["SO4"], Na2SO4=n["SO4"], MgCl2=n["Mg"], CaCl2=n["Ca"], KCl=n["K"]
    )
    assert mixed.covers(state, value).all()
    assert (abs(value - teos(sea)) < mixed.uncertainty(state, value)).all()


def test_pure_water_is_ideal_and_a_negative_molality_has_no_value():
    assert model("CaCl2")(State.of(find_system("CaCl2"), 300, molality=0))[0] == 1
    _, _, value = mixture(300, NaCl=[0, 1e-12, -1], MgSO4=[0, 1e-12, 0])
    assert value[:2] == pytest.approx(1, abs=1e-5)
    assert np.isnan(value[2])


def test_mixture_without_its_second_salt_is_the_first():
    _, _, value = mixture(330, MgSO4=2, NaCl=0)
    alone = State.of(find_system("MgSO4"), 330, molality=2)
    assert value == pytest.approx(model("MgSO4")(alone), rel=1e-12)


def test_traces_without_parameters_are_noted_and_do_not_veto():
    mixed, state, value = mixture(380, NaCl=2, CaCl2=0.5, NaI=0.002, FeCl3=0.001, BaCl2=0.003)
    plain, plain_state, plain_value = mixture(380, NaCl=2, CaCl2=0.5)
    assert mixed.covers(state, value)[0]
    assert value == pytest.approx(plain_value, rel=0.005)
    assert mixed.uncertainty(state, value) > plain.uncertainty(plain_state, plain_value)
    notes = " ".join(mixed.notes(state))
    assert "NaI has no pitzer model" in notes
    assert "BaCl2 is outside its own range" in notes
    assert "Fe+3 with Cl-" in notes


@pytest.mark.parametrize(
    ("first", "second"),
    [("NaCl", "NaNO3"), ("BaCl2", "Na2SO4"), ("HCl", "NaOH"), ("HCl", "Na2SO4"), ("NaOH", "NaHCO3")],
)
def test_major_solutes_that_react_or_lack_parameters_are_out_of_range(first, second):
    mixed, state, value = mixture(298.15, **{first: 0.5, second: [0.5, 1e-4]})
    assert list(mixed.covers(state, value)) == [False, True]


def test_uncertainty_is_wider_below_freezing():
    state = State.of(find_system("MgCl2"), [260, 280], molality=2)
    cold, warm = model("MgCl2").uncertainty(state, np.ones(2))
    assert cold > 2 * warm


def test_scalar_and_pickled_models_give_the_same_values():
    pitzer = model("MgSO4")
    expected = pitzer(State.of(pitzer.system, 350, molality=1.5))[0]
    assert pickle.loads(pickle.dumps(pitzer.scalar()))(350, 1e5, 1.5) == pytest.approx(expected, rel=1e-13)
    mixed, state, value = mixture(300, NaCl=1, MgSO4=1)
    assert pickle.loads(pickle.dumps(mixed))(state) == value


@pytest.mark.parametrize(
    ("system", "change", "message"),
    [
        ("NaCl", {"B0 Na Cl": 1}, "no coefficient 'B0 Na Cl'"),
        ("NaCl", {"PSI Na+ Cl- A0": 1}, "no coefficient 'PSI"),
        ("NaI", {}, "needs the coefficient 'B0 Na\\+ I- A0'"),
        ("NaCl+KCl", {}, "a salt of two ions"),
    ],
)
def test_malformed_correlation_is_refused(system, change, message):
    good = model("NaCl").correlation
    bad = msgspec.structs.replace(good, coefficients=good.coefficients | change)
    with pytest.raises(InputError, match=message):
        Pitzer(bad, find_system(system), {})
