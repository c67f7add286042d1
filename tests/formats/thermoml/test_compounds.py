import pytest
from chemicals.identifiers import search_chemical

from brinedb.chemistry.solutes import find_solute
from brinedb.formats.thermoml.compounds import identify, names_water
from brinedb.formats.thermoml.vocabulary import MOLECULES

ACETATE = "c1-2(3)4;/h1H3,(H,3,4);"
CITRATE = (
    "C6H8O7.3Na{}/c7-3(8)1-6(13,5(11)12)2-4(9)10;;;{}/h13H,1-2H2,(H,7,8)(H,9,10)(H,11,12);;;{}/q;3*+1{}/p-3"
)


def salt(inchi, name="x"):
    return identify(f"InChI=1S/{inchi}", "", (name,))


@pytest.mark.parametrize(
    ("inchi", "key", "waters"),
    [
        ("2ClH.Fe/h2*1H;/q;;+2/p-2", "FeCl2", 0),
        ("3ClH.Fe/h3*1H;/q;;;+3/p-3", "FeCl3", 0),
        ("ClH.H3N/h1H;1H3", "NH4Cl", 0),
        ("Ca.2H2O/h;2*1H2/q+2;;/p-2", "Ca(OH)2", 0),
        ("Li.2H2O/h;2*1H2/q+1;;/p-1", "LiOH", 1),
        ("Ca.2ClH.6H2O/h;2*1H;6*1H2/q+2;;;;;;;;/p-2", "CaCl2", 6),
        ("Cr.2K.4O/q;2*+1;;;2*-1", "K2CrO4", 0),
        (f"C2H4O2.H3N/{ACETATE}1H3", "NH4CH3CO2", 0),
        ("ClH/h1H", "HCl", 0),
        ("C3H6O3.Na/c1-2(4)3(5)6;/h2,4H,1H3,(H,5,6);/q;+1/p-1", "NaC3H5O3", 0),
        ("Na.H3O2P/c;1-3-2/h;3H2,(H,1,2)/q+1;/p-1", "NaH2PO2", 0),
    ],
)
def test_known_salts_get_brinedbs_key(inchi, key, waters):
    found = salt(inchi)
    assert (found.solute.key, found.waters) == (key, waters)


@pytest.mark.parametrize(
    ("inchi", "ions"),
    [
        ("6CN.Fe.3K/c6*1-2;;;;/q6*-1;+3;3*+1", {("K", 1, 3), ("Fe(CN)6", -3, 1)}),
        ("6CN.Fe.3K/c6*1-2;;;;/q;;;;;;-3;3*+1", {("K", 1, 3), ("Fe(CN)6", -3, 1)}),
        ("6CN.Fe.4Na/c6*1-2;;;;;/q6*-1;+2;4*+1", {("Na", 1, 4), ("Fe(CN)6", -4, 1)}),
        ("6CN.Co.3K/c6*1-2;;;;/q6*-1;+3;3*+1", {("K", 1, 3), ("C6CoN6", -3, 1)}),
        ("CN.K/c1-2;/q-1;+1", {("K", 1, 1), ("CN", -1, 1)}),
    ],
)
def test_a_cyanide_complex_is_one_ion(inchi, ions):
    assert {(ion.formula, ion.charge, ion.count) for ion in salt(inchi).solute.ions} == ions


@pytest.mark.parametrize("key", MOLECULES.values())
def test_each_molecule_is_the_one_that_its_cas_number_names(key):
    solute = find_solute(key)
    assert salt(search_chemical(solute.cas).InChI).solute == solute


def test_one_enantiomer_of_propylene_glycol_is_propylene_glycol_but_its_isomer_is_not():
    assert salt("C3H8O2/c1-3(5)2-4/h3-5H,2H2,1H3/t3-/m0/s1").solute.key == "MPG"
    assert salt("C3H8O2/c4-2-1-3-5/h4-5H,1-3H2") is None


def test_an_isomer_of_lactate_is_not_lactate():
    assert "-" in salt("C3H6O3.Na/c4-2-1-3(5)6;/h4H,1-2H2,(H,5,6);/q;+1/p-1").solute.key


def test_an_isomer_of_a_known_salt_is_another_solute():
    methylammonium_formate = salt("CH5N.CH2O2/c1-2;2-1-3/h2H2,1H3;1H,(H,2,3)").solute
    assert methylammonium_formate.key.startswith("C2H7NO2-")
    assert [(ion.formula, ion.charge) for ion in methylammonium_formate.ions] == [("CH6N", 1), ("CHO2", -1)]


def test_isomers_of_other_salts_get_keys_of_their_own():
    propyl, isopropyl = (
        salt(f"C3H9N.ClH/{x}1H") for x in ("c1-2-3-4;/h2-4H2,1H3;", "c1-3(2)4;/h3H,4H2,1-2H3;")
    )
    assert propyl.solute.key != isopropyl.solute.key


def test_an_organic_salt_and_its_hydrate_are_one_solute():
    dry = salt(CITRATE.format("", "", "", ""), "sodium citrate")
    wet = salt(CITRATE.format(".2H2O", ";;", ";2*1H2", ";;"), "sodium citrate dihydrate")
    assert (wet.solute, wet.waters) == (dry.solute, 2)
    assert (dry.solute.particles, dry.solute.ionic_strength) == (4, 6)
    assert dry.solute.molar_mass == pytest.approx(0.25807, rel=1e-4)


def test_ammonium_alum_has_four_ions():
    alum = salt("Al.H3N.2H2O4S/c;;2*1-5(2,3)4/h;1H3;2*(H2,1,2,3,4)/q+3;;;/p-3").solute
    assert (alum.particles, alum.ionic_strength) == (4, 9)
    assert {ion.formula for ion in alum.ions} == {"Al", "NH4", "SO4"}


@pytest.mark.parametrize(
    "inchi",
    ["C2H4O2/c1-4-2-3/h2H,1H3", "N2O/c1-2-3", "O.Zn/q-2;+2", "CH4O.H2O/c1-2;/h2H,1H3;1H2", "?"],
)
def test_molecules_and_oxides_are_no_salts(inchi):
    assert salt(inchi) is None


def test_heavy_water_is_not_water():
    assert not names_water("InChI=1S/H2O/h1H2/i/hD2", "D2O", ())


def test_without_an_inchi_the_formula_or_name_serves():
    assert identify("", "CaN2O6", ()).solute.key == "Ca(NO3)2"
    assert identify("", "C2H7NO2", ("methylammonium formate",)) is None
