"""Published equations for one property of some salts, against peers and against one another."""

import numpy as np
import pytest
from aquasol import solutions, water
from chemicals import RI_IAPWS, sigma_IAPWS
from CoolProp.CoolProp import PropsSI

from tests.support.published import Published, random_states

ELECTRICAL, THERMAL = "electrical_conductivity", "thermal_conductivity"
equations = Published(
    "alghafri-2012",
    "archer-1992",
    "batzle-wang-1992",
    "conde-2004",
    "crc-handbook",
    "driesner-2007",
    "dutcher-2010",
    "kestin-1981",
    "laliberte-2009",
    "mao-duan-2008",
    "mao-duan-2009",
    "mccleskey-2011",
    "mckee-2009",
    "melinder-2010",
    "ozbek-phillips-1980",
    "sen-goode-1992",
    "tan-huang-2015",
    "ucok-1980",
    "watanabe-2021",
)


@pytest.mark.parametrize(
    ("reference", "source", "tolerance"),
    [
        *((f"mao-duan-2009:{salt}:viscosity", "Mao&Duan", 3e-4) for salt in ("NaCl", "KCl", "LiCl")),
        ("mckee-2009:KCl:electrical_conductivity", "McKee", 1e-10),
        *(
            (f"dutcher-2010:{salt}:surface_tension", "Dutcher", 1e-5)
            for salt in ("NaCl", "KCl", "CaCl2", "MgCl2", "Na2SO4")
        ),
        *((f"conde-2004:{salt}:surface_tension", "Conde", 1e-4) for salt in ("LiCl", "CaCl2")),
        *((f"tan-huang-2015:{salt}:refractive_index", "Tan", 1e-5) for salt in ("NaCl", "KCl", "CaCl2")),
    ],
)
def test_an_equation_agrees_with_aquasol(reference, source, tolerance):
    model = equations.models[reference]
    low, high = model.range.temperature
    T, m = random_states((max(low, 274), min(high, 372)), (0, 0.99 * model.molality_range[1]), count=20)
    peer = getattr(solutions, model.property.name)
    expected = [
        peer(solute=model.system.key, T=t, unit="K", m=x, source=source) for t, x in zip(T, m, strict=True)
    ]
    np.testing.assert_allclose(equations(reference, T, 101325, m), expected, rtol=tolerance)


@pytest.mark.parametrize(
    ("first", "second", "subject", "T", "p", "molality", "percent"),
    [
        ("mao-duan-2008", "archer-1992", "NaCl:density", (275, 523), (5e6, 5e7), (0, 6), 0.35),
        ("mao-duan-2008", "alghafri-2012", "KCl:density", (298, 473), (2e6, 3e7), (0, 4.5), 0.3),
        ("mao-duan-2008", "alghafri-2012", "CaCl2:density", (298, 373), (1e5, 3e7), (0, 6), 0.3),
        ("mao-duan-2008", "alghafri-2012", "MgCl2:density", (298, 373), (1e5, 3e7), (0, 3), 0.2),
        ("mao-duan-2009", "kestin-1981", "NaCl:viscosity", (293, 423), (1e6, 35e6), (0, 6), 1.9),
        ("mao-duan-2009", "kestin-1981", "KCl:viscosity", (298, 423), (1e6, 35e6), (0, 4.5), 4),
        ("batzle-wang-1992", "archer-1992", "NaCl:speed_of_sound", (275, 373), (1e5, 2e7), (0, 6), 1.8),
        ("ozbek-phillips-1980", "melinder-2010", f"NaCl:{THERMAL}", (293, 313), (1e5, 1e5), (0, 5), 1),
        ("mccleskey-2011", "mckee-2009", f"KCl:{ELECTRICAL}", (278, 328), (1e5, 1e5), (0, 1), 2.5),
        ("watanabe-2021", "sen-goode-1992", f"NaCl:{ELECTRICAL}", (313, 473), (2e6, 2e6), (0.5, 4), 10),
        ("watanabe-2021", "ucok-1980", f"NaCl:{ELECTRICAL}", (473, 623), (3e7, 3e7), (0.5, 5), 14),
    ],
)
def test_independent_equations_agree(first, second, subject, T, p, molality, percent):
    state = random_states(T, p, molality)
    values = [equations(f"{model}:{subject}", *state) for model in (first, second)]
    np.testing.assert_allclose(*values, rtol=percent / 100)


def test_ozbek_and_phillips_have_the_sign_that_their_table_demands():
    # At 200 °C, for 22.61 and 10.47 %. The ratio cancels their water, and the other sign gives 0.9718.
    strong, weak = equations("ozbek-phillips-1980:NaCl:thermal_conductivity", 473.15, 1.555e6, [5, 2])
    assert strong / weak == pytest.approx(0.633 / 0.649, abs=0.0011)


@pytest.mark.parametrize(("salt", "limit"), [("Na2CO3", 2 * 50.08 + 138.6), ("Zn(NO3)2", 105.6 + 2 * 71.42)])
def test_mccleskeys_corrected_salts_tend_to_their_ions_conductivities(salt, limit):
    # In S cm²/mol, from the CRC table in chemicals 1.5.2. The copy's factor would double them.
    conductivity = equations(f"mccleskey-2011:{salt}:electrical_conductivity", 298.15, 101325, 1e-6)
    assert conductivity[0] / 1e-3 * 1e4 == pytest.approx(limit, rel=0.25)


@pytest.mark.parametrize("salt", ["NaCl", "KCl", "Na2SO4"])
def test_the_fitted_refractive_indices_agree_with_tangs_molar_refractions(salt):
    index = equations(f"crc-handbook:{salt}:refractive_index", 298.15, 101325, 1.5)
    assert index[0] == pytest.approx(solutions.refractive_index(solute=salt, m=1.5, source="Tang"), abs=2e-3)


def test_waters_surface_tension_is_iapwss():
    T = np.linspace(250, 620, 20)
    np.testing.assert_allclose(equations("iapws-water:water:surface_tension", T), list(map(sigma_IAPWS, T)))


def test_waters_refractive_index_is_iapwss_over_that_of_air():
    T, p = random_states((274, 620), (2e7, 1e8))
    in_vacuum = list(map(RI_IAPWS, T, PropsSI("D", "T", T, "P", p, "Water")))
    index = equations("iapws-water:water:refractive_index", T, p)
    np.testing.assert_allclose(in_vacuum / index, 1.00027, rtol=1e-7)


@pytest.mark.parametrize(("model", "tolerance"), [("archer-wang-1990", 1e-4), ("bradley-pitzer-1979", 3e-3)])
def test_the_dielectric_constant_agrees_with_aquasol(model, tolerance):
    T = np.linspace(274, 372, 20)
    expected = water.dielectric_constant(T=T, unit="K")
    np.testing.assert_allclose(equations(f"{model}:water:dielectric_constant", T), expected, rtol=tolerance)
