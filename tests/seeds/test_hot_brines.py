"""The seeds of points from GasBrineBench, against models that were not fitted to them."""

import tarfile

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from brinedb.chemistry.solutes import find_solute
from tests.support.shared import shared


@pytest.fixture(scope="module")
def sources(db):
    frame = db.sources()
    return frame[frame.read_from.str.contains("GasBrineBench", na=False)]


@pytest.fixture(scope="module")
def points(db, sources):
    frame = db.points()
    return frame[frame.source.isin(sources.source)]


def test_each_paper_is_credited_and_every_point_converts(sources, points):
    assert len(sources) > 0 and set(sources.terms) == {"CC-BY-4.0"} and sources.doi.is_unique
    assert points.value.notna().all() and set(points.flag.dropna()) <= {"suspect"}


@pytest.mark.parametrize("archive", ["sample.tgz", "more.tgz"])
def test_no_paper_is_also_in_the_thermoml_archives(sources, archive):
    with tarfile.open(shared(f"thermoml/{archive}")) as file:
        archived = {name.removeprefix("./").removesuffix(".xml").lower() for name in file.getnames()}
    assert "10.1021" in {doi.partition("/")[0] for doi in archived}
    assert archived.isdisjoint(sources.doi.str.lower())


@pytest.mark.parametrize("source", ["holmes-1994", "holmes-1996"])
def test_isopiestic_values_agree_with_the_sodium_chloride_beside_them(db, points, source):
    rows = points[points.source == source]
    rows = rows.assign(reference=rows["sample"].str.split().str[2].astype(float)).query("reference < 6")
    phi = db.osmotic_coefficient("NaCl", T=rows.temperature, molality=rows.reference, model="archer-1992")
    np.testing.assert_allclose(3 * rows.molality * rows.value, 2 * rows.reference * phi, rtol=0.01)


@pytest.mark.parametrize(
    ("source", "salt"), [("white-1987", "CaCl2"), ("call-2000", "MgCl2"), ("rogers-1981", "Na2SO4")]
)
def test_apparent_heat_capacities_give_laliberte_s_near_room_temperature(db, points, source, salt):
    rows = points[points.source == source].query("290 < temperature < 330 and molality < 1.1")
    T, m = rows.temperature.to_numpy(), rows.molality.to_numpy()
    water = PropsSI("C", "T", T, "P", 101325, "Water")
    whole = (water + m * rows.value) / (1 + m * find_solute(salt).molar_mass)
    expected = db.heat_capacity(salt, T=T, molality=m, model="laliberte-2009")
    np.testing.assert_allclose(whole, expected, rtol=0.01)


def test_hot_calcium_chloride_agrees_with_al_ghafri(db, points):
    rows = points[points.source == "gates-1989"].query("340 < temperature < 470 and 1 < molality < 6")
    rows = rows[rows.pressure > 1.5e6]
    state = {"T": rows.temperature, "p": rows.pressure, "molality": rows.molality}
    np.testing.assert_allclose(rows.value, db.density("CaCl2", **state, model="alghafri-2012"), rtol=3e-3)
