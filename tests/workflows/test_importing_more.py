"""NIST's documents on gases, acids, coolants and the newer properties, from import to report."""

import tarfile

import pytest
from CoolProp.CoolProp import PropsSI

import brinedb
from brinedb.query.observations import stored_observations
from brinedb.store.snapshot import snapshot
from tests.support.shared import shared

PAPERS = {
    "acs.jced.5b00651": "CO2 in NaCl, by molality",
    "j.fluid.2015.02.012": "CO2 at its partial pressure",
    "j.fluid.2014.12.043": "bubble pressures",
    "je034041x": "gas-loaded viscosity",
    "je034260i": "gas-saturated density",
    "je049708_": "ammonia",
    "acs.jced.6b00293": "phosphoric acid",
    "j.jct.2016.11.007": "boric acid",
    "je900903w": "molar conductivities",
    "je8001255": "dilute conductivities",
    "j.jct.2003.10.008": "apparent molar heat capacities",
    "j.jct.2015.04.001": "activity coefficients in a mixture",
    "acs.jced.6b00928": "solubility in a mixture",
    "acs.jced.8b00403": "propylene glycol",
}


@pytest.fixture(scope="module")
def database(db, tmp_path_factory):
    folder = tmp_path_factory.mktemp("papers")
    for name in ("sample.tgz", "more.tgz"):
        with tarfile.open(shared(f"thermoml/{name}")) as archive:
            for member in archive:
                paper = member.name.rpartition("/")[2]
                if paper.removesuffix(".xml").replace("+", "_") in PAPERS:
                    (folder / paper).write_bytes(archive.extractfile(member).read())
    path = tmp_path_factory.mktemp("more") / "more.db"
    snapshot(db.store, path)
    with brinedb.open(path) as opened:
        assert len(opened.import_files(folder).sources) == len(PAPERS)
        yield opened


@pytest.fixture(scope="module")
def rows(database):
    points = database.points()

    def select(paper, property, **cells):
        found = points[points.source.str.endswith(paper) & (points.property == property)]
        for column, wanted in cells.items():
            found = found[found[column] == wanted]
        assert len(found)
        return found

    return select


@pytest.mark.parametrize(
    ("paper", "system", "property"),
    [
        ("je049708_", "NH3", "vapor_pressure"),
        ("acs.jced.6b00293", "H3PO4", "boiling_point"),
        ("j.jct.2016.11.007", "H3BO3", "electrical_conductivity"),
        ("acs.jced.8b00403", "MPG", "viscosity"),
        ("j.fluid.2014.12.043", "CO2+NaCl", "vapor_pressure"),
        ("je034041x", "CO2", "viscosity"),
    ],
)
def test_solutes_that_are_no_salts_are_kept_with_their_amounts(rows, paper, system, property):
    assert rows(paper, property, system=system)[["value", "molality"]].notna().all(axis=None)


def test_a_gas_s_molality_in_a_brine_is_to_the_water(rows):
    row = rows("acs.jced.5b00651", "gas_solubility", temperature=273.15, pressure=30e6, value=1.167).iloc[0]
    assert (row.composition, row.selected) == ("CO2=1.167; NaCl=3", "CO2")


def test_a_partial_pressure_becomes_a_total(rows):
    row = rows("j.fluid.2015.02.012", "gas_solubility", temperature=288.15, pressure_printed="182").iloc[0]
    assert row.pressure == pytest.approx(182e3 + PropsSI("P", "T", 288.15, "Q", 0, "Water"), abs=5)


def test_a_gas_saturated_water_has_no_invented_composition(rows):
    found = rows("je034260i", "density", system="CO2")
    assert found.molality.isna().all() and set(found["sample"]) == {"CO2"}


def test_a_molar_conductivity_becomes_a_conductivity(rows):
    row = rows("je900903w", "electrical_conductivity", temperature=298.15, molality=0.00034976).iloc[0]
    assert row.value == pytest.approx(0.012603 * 0.00034976 * 997.05, rel=5e-4)


def test_an_apparent_molar_heat_capacity_is_kept_as_it_is(rows):
    found = rows("j.jct.2003.10.008", "apparent_molar_heat_capacity", temperature=278.15, molality=1.0097)
    assert found.value.iloc[0] == -85.65


def test_an_activity_coefficient_names_its_salt(rows):
    assert rows("j.jct.2015.04.001", "activity_coefficient", value=0.9316).selected.iloc[0] == "CaCl2"


def test_a_solubility_in_a_mixture_is_the_saturating_salt_s_own(rows):
    row = rows("acs.jced.6b00928", "solubility").iloc[0]
    assert (row.value, row.molality) == (0.00045, pytest.approx(0.51145))


@pytest.mark.parametrize(
    ("name", "column", "expected"),
    [("two-assessments", "uncertainty", 0.2), ("variable-68", "temperature_uncertainty", 0.02)],
)
def test_each_value_has_its_own_level_of_confidence(database, name, column, expected):
    (key,) = database.import_files(shared(f"faults/tables/{name}.xml")).sources
    (row,) = database.store.rows(
        "SELECT p.uncertainty, d.temperature_uncertainty FROM points AS p "
        "JOIN datasets AS d ON d.id = p.dataset_id WHERE d.source = :key",
        key=key,
    )
    assert row[column] == expected


def test_the_checks_find_no_fault_in_a_volatile_solute_or_in_a_conductivity_that_vanishes(database):
    assert database.check().problems == []
    findings = database.findings()
    own = findings[findings.source.fillna("").str.startswith("10.")]
    assert "implausible_osmotic_coefficient" not in set(own.kind)
    assert own.query("kind == 'outlier' and property == 'electrical_conductivity' and percent > 10").empty


def test_a_gas_solubility_is_judged_at_the_gas_free_state(database):
    system = database.catalogue.system("CO2+NaCl")
    points = stored_observations(database.store, database.catalogue.solution(system), "gas_solubility")
    assert len(points) and points.state.selected.key == "CO2" and not points.state.molalities["CO2"].any()


OF_ONE_SOLUTE = {
    "CO2+NaCl": "gas_solubility",
    "Ca(NO3)2+CaCl2": "activity_coefficient",
    "Mg(OH)2+MgCl2": "solubility",
}


@pytest.mark.parametrize("name", ["points.csv", "papers.zip"])
def test_an_export_brings_back_which_solute_each_value_is_of(database, db, tmp_path, name):
    snapshot(db.store, tmp_path / "copy.db")
    with brinedb.open(tmp_path / "copy.db") as copy:
        for system, property in OF_ONE_SOLUTE.items():
            database.export(tmp_path / f"{property}-{name}", system=system, property=property)
            copy.import_files(tmp_path / f"{property}-{name}")
            before, after = (
                x.points(system, property).query("value > 0").sort_values("value") for x in (database, copy)
            )
            assert after.value.to_list() == pytest.approx(before.value.to_list())
            assert set(after.selected.dropna()) == set(before.selected.dropna())
