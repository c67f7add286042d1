import numpy as np
import pytest
from lxml import etree

from brinedb.chemistry.normalise import normalise, selected_solute
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import Amount, Dataset, Point, Source
from brinedb.errors import InputError
from brinedb.formats.thermoml import read_thermoml, write_thermoml
from brinedb.formats.thermoml.stream import read_files
from tests.support.seeds import seed
from tests.support.shared import shared


@pytest.fixture(scope="module")
def round_trip(db):
    schema = etree.XMLSchema(file=shared("thermoml/ThermoML.xsd"))

    def measurements(source):
        solutes = {**db.catalogue.solutes, **{solute.key: solute for solute in source.solutes}}
        return [normalise(dataset, solutes, db.catalogue.reference) for dataset in source.datasets]

    def identity(dataset):
        selected = (
            selected_solute(dataset, db.catalogue.solutes) if dataset.selected is None else dataset.selected
        )
        return dataset.key, dataset.system, dataset.property, dataset.kind, selected

    def check(source):
        content = write_thermoml(source, db.catalogue.solutes)
        schema.assertValid(etree.fromstring(content))
        back, skipped = read_thermoml(content)
        assert not skipped and back.key == source.key
        assert list(map(identity, back.datasets)) == list(map(identity, source.datasets))
        for before, after in zip(measurements(source), measurements(back), strict=True):
            for field in ("temperature", "pressure", "value", "uncertainty"):
                np.testing.assert_allclose(getattr(after, field), getattr(before, field), rtol=1e-9)
            for key, molality in before.molalities.items():
                np.testing.assert_allclose(after.molalities[key], molality, rtol=1e-9)
            assert after.flags == before.flags
        return back

    return check


def table(system="NaCl", amounts=(("NaCl", "molality", "1.5"),), value="1.05", point=None, **fields):
    columns = tuple(Amount(component=name, basis=basis, **dict(*more)) for name, basis, _, *more in amounts)
    printed = {
        "temperature": "25",
        "pressure": "1.5",
        "amounts": tuple(x[2] for x in amounts),
        **(point or {}),
    }
    fields = {
        "property": "density",
        "unit": "g/cm3",
        "temperature_unit": "degC",
        "pressure_unit": "bar",
        **fields,
    }
    if PROPERTIES[fields["property"]].determines == "T":
        del printed["temperature"]
    points = (Point(row=2, value=value, **printed),)
    return Source(
        key="lab", datasets=(Dataset(key="run", system=system, amounts=columns, points=points, **fields),)
    )


@pytest.mark.parametrize("key", ["safarov-cacl2", "safarov-calcium-nitrate", "mirzaliyev-caspian"])
def test_the_founding_papers_come_back(round_trip, key):
    assert round_trip(seed(key)).citation() == seed(key).citation()


@pytest.mark.parametrize(("archive", "step"), [("sample.tgz", 8), ("more.tgz", 3)])
def test_nists_documents_come_back(round_trip, archive, step):
    sources = [outcome.source for outcome in read_files([(str(shared(f"thermoml/{archive}")), archive)])]
    for source in sources[::step]:
        round_trip(source)


SOLVENT = {"within": ("water", "KCl")}
TWO_SALTS = [("KCl", "molality", "1"), ("NaCl", "molality", "2")]
TABLES = {
    "old scale": table(temperature_scale="IPTS-68", uncertainty_percent=0.01, temperature_uncertainty=0.02),
    "pure water": table("water", (), "0.997"),
    "seawater": table("seawater", [("seawater", "salinity", "35")], kind="smoothed"),
    "hydrate": table("CaCl2", [("CaCl2.2H2O", "mass_fraction", "30", {"unit": "%"})], kind="calculated"),
    "molarity": table(amounts=[("NaCl", "molarity", "1", {"reference_temperature": 293.15})]),
    "solvent": table(
        "KCl+NaCl", [("NaCl", "molality", "1", SOLVENT), ("KCl", "mass_fraction", "0.1", SOLVENT)]
    ),
    "difference": table(value="0.05", presentation="difference", uncertainty_percent=0.02),
    "ratio": table(property="viscosity", unit="1", presentation="ratio", uncertainty=0.01),
    "enthalpy": table(property="enthalpy", unit="kJ/kg", value="98", uncertainty=1),
    "compressibility": table(property="compressibility", unit="1/GPa", value="0.39"),
    "freezing": table(property="freezing_point", unit="degC", value="-5.1", uncertainty=0.1),
    "crystallising": table(property="crystallization_point", unit="degC", value="-15"),
    "solubility": table(
        amounts=(), property="solubility", unit="mol/kg", value="6.15", uncertainty_percent=1
    ),
    "activity": table(property="water_activity", unit="1", value="0.95"),
    "conductivity": table(property="electrical_conductivity", unit="mS/cm", value="115", uncertainty=1),
    "molar conductivity": table(property="electrical_conductivity", unit="S cm2/mol", value="80"),
    "surface tension": table(property="surface_tension", unit="mN/m", value="74.4"),
    "refractive index": table(property="refractive_index", unit="1", value="1.3467"),
    "kinematic viscosity": table(property="kinematic_viscosity", unit="mm2/s", value="0.97"),
    "osmotic pressure": table(property="osmotic_pressure", unit="bar", value="71"),
    "apparent heat capacity": table(property="apparent_molar_heat_capacity", unit="J/(mol K)", value="-27"),
    "activity coefficient": table(property="activity_coefficient", unit="1", value="0.657"),
    "activity coefficient in a mixture": table(
        "KCl+NaCl", TWO_SALTS, "0.6", property="activity_coefficient", unit="1", selected="KCl"
    ),
    "gas solubility": table("CO2+NaCl", property="gas_solubility", unit="mmol/kg", value="35", uncertainty=1),
    "gas at a partial pressure": table(
        "CH4", (), "0.002", property="gas_solubility", unit="mol/kg", pressure_kind="partial"
    ),
    "bubble pressure": table(
        "CO2", [("CO2", "molality", "0.1")], "3", {"pressure": None}, property="vapor_pressure", unit="bar"
    ),
    "gas-loaded": table("CO2", [("CO2", "mole_fraction", "0.0005")], "0.9973"),
    "glycol": table("MEG", [("MEG", "mass_fraction", "0.3")], "1.036"),
    "alcohol and salt": table("CH3OH+NaCl", [("CH3OH", "molality", "1"), ("NaCl", "molality", "1")]),
    "absurd": table(value="-1"),
    "odd text": table(method="a <b> & \x01", point={"flag": "suspect", "note": "?> --", "sample": "=A1"}),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_users_table_comes_back(round_trip, name):
    round_trip(TABLES[name])


def test_a_property_that_thermoml_lacks_is_refused_by_name():
    with pytest.raises(InputError, match="no prandtl number"):
        write_thermoml(table(property="prandtl_number", unit="1", value="6"))


def test_numbers_are_in_thermomls_units():
    root = etree.fromstring(write_thermoml(table()))
    assert [float(x.text) for x in root.iter("{*}nVarValue", "{*}nPropValue")] == [298.15, 150, 1.5, 1050]
