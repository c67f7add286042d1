import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brinedb.chemistry.units import convertible, parse_unit
from brinedb.errors import InputError
from brinedb.formats.tables.headers import parse_header, property_named, take_conditions
from brinedb.formats.tables.options import parse_options

KNOWN = {
    (
        "T",
        "K",
    ): "T/K|T_K|T (K)|Temperature in K|temp_k|T, K|T [K]|TK|Temperatur / K|T90/K|$T$ / K|Bath temp. (K)",
    (
        "T",
        "degC",
    ): "t (°C)|T [°c]|T_C|Temp°C|t/℃|temperature_degC|Température (°C)|T (deg C)|TempC|θ/ºC|T (oC)"
    "|Water temperature (C)|T (Â°C)|Температура, °C",
    ("T", "degF"): "T (°F)|Temp_F|T_F",
    ("p", "MPa"): "p/MPa|P_MPa|pressure (mpa)|Druck [MPa]|PRESSURE (MPA)",
    ("p", "barg"): "p (barg)|Pressure bar(g)|p (bar g)|Gauge pressure (bar)|p_gauge/bar|P (bar, gauge)",
    ("molality", "mol/kg"): "m/(mol·kg⁻¹)|m / mol kg-1|b (mol/kg)|molality_mol_kg|Conc. (mol/kg H2O)"
    "|NaCl (m)|Molalität in mol/kg|molality_mol_per_kg|m(NaCl)/mol.kg-1",
    ("amount_content", "mol/kg"): "c (mol/kg solution)",
    ("molarity", "mol/L"): "c (M)|c/(mol dm-3)|NaCl [mol/l]",
    (
        "mass_fraction",
        "%",
    ): "wt%|w / %|100 w|NaCl (wt %)|wt.% NaCl|Mass %|Mass_prct|Conc (% w/w)|x (wt%)|Gew.-%",
    ("mass_ratio", "%"): "g NaCl/100 g water",
    ("mole_fraction", "%"): "x (mol%)",
    ("mass_concentration", "mg/L"): "TDS (mg/L)",
    ("salinity", "g/kg"): "S (g/kg)|Salinity [ppt]|S_A/(g kg-1)",
    ("salinity", "psu"): "Salinity (PSU)|SP",
    ("density", "kg/m3"): "density_kg_m3|ρ/(kg·m⁻³)|rho [kg m-3]|Dichte (kg/m³)|ρ_exp / kg m^-3|rho_kgm3"
    r"|$\rho$ (kg m$^{-3}$)|Density (kg/m3) mean|DENSITY (KG/M3)|ρ/(kg m–3)a",
    (
        "density",
        "g/cm3",
    ): "rho in g/cm^3|d (g/mL)|Density, g/cc|ρ·10^-3/(kg m-3)|10^-3 ρ/kg m-3|density_g_cm3",
    ("viscosity", "mPa s"): "η [mPa s]|dyn. viscosity eta  in mPa.s|10^3 η/Pa s|10³·η/(Pa·s)|mu_cP|visc_mPas"
    "|Viscosity (x10^-3 Pa s)|η × 10^3 (Pa s)|viscosity_mpa_s|Viskosität / mPa*s|viscosity (mPa-s)",
    ("thermal_conductivity", "W/(m K)"): "therm. cond. in W/m/K|k (W/mK)|λ/(W m-1 K-1)|k_W_mK|k (W/m-K)",
    ("speed_of_sound", "m/s"): "u/(m s-1)|c (m/s)|w [m/s]|Speed of sound (m/s)|sound_speed_m_s",
    ("heat_capacity", "kJ/(kg K)"): "cp (kJ/kg K)|c_p / J g-1 K-1|Specific heat [kJ/(kg·°C)]|cp_kJ_kgK",
    ("vapor_pressure", "kPa"): "Vapour pressure (kPa)|p_sat/kPa|Pv [kPa]",
    (
        "kinematic_viscosity",
        "mm2/s",
    ): "kinematic viscosity (mm2/s)|Viscosity (cSt)|ν/(mm² s⁻¹)|kin. visc. [cSt]",
    ("electrical_conductivity", "mS/cm"): "Conductivity (mS/cm)|κ/(mS cm-1)|EC (dS/m)|σ [mS/cm]",
    ("electrical_conductivity", "ohm m"): "Resistivity (ohm-m)|Rw (Ω·m)",
    ("surface_tension", "mN/m"): "σ (mN/m)|γ/(mN·m⁻¹)|Surface tension (dyn/cm)",
    ("refractive_index", "1"): "Refractive_index_n|nD|n_D",
    ("activity_coefficient", "1"): "γ±|mean ionic activity coefficient|gamma",
    ("osmotic_pressure", "bar"): "Osmotic pressure (bar)",
    ("density", "lb/gal"): "Density (ppg)|rho, lb/gal",
    ("freezing_point", "degC"): "Freezing point (°C)|T_f / °C",
}


@pytest.mark.parametrize(
    ("text", "role", "unit"), [(text, *key) for key, texts in KNOWN.items() for text in texts.split("|")]
)
def test_a_header_gives_its_role_and_unit(text, role, unit):
    heading = parse_header(text)
    read, expected = parse_unit(heading.unit or "1"), parse_unit(unit)
    assert (heading.role, read.dimension, read.offset) == (role, expected.dimension, expected.offset)
    assert heading.doubt is None
    assert read.factor / 10**heading.decades == pytest.approx(expected.factor)


@pytest.mark.parametrize(
    "text",
    [
        "Relative viscosity",
        "rho_calc (kg/m3)",
        "Δρ/(kg m-3)",
        "ρ-ρ0 / kg m-3",
        "Water density (kg/m3)",
        "Freezing point depression (K)",
        "Excess enthalpy (J/kg)",
        "Specific gravity",
        "pH",
        "Time (s)",
        "m (g)",
        "Molar mass (g/mol)",
        "Room temperature (°C)",
        "Mol_wt",
        "ΔT/K",
        "rho_w (kg/m3)",
        "Date",
        "T_freeze_supression",
        "Depth (m)",
        "Isentropic compressibility (1/Pa)",
    ],
)
def test_another_quantity_is_not_taken_for_one_of_ours(text):
    assert parse_header(text).role in (None, "ignore")


@pytest.mark.parametrize(
    ("text", "salt"),
    [
        ("Molalitity_CaCl2", "CaCl2"),
        ("m(Ca(NO3)2)/(mol/kg)", "Ca(NO3)2"),
        ("mKCl", "KCl"),
        ("w CaCl₂·2H₂O (%)", "CaCl2.2H2O"),
        ("Potassium chloride (mol/kg)", "KCl"),
        ("molality_nacl", "NaCl"),
        ("(NH4)2SO4 (mol/kg)", "(NH4)2SO4"),
    ],
)
def test_an_amount_names_its_salt(text, salt):
    heading = parse_header(text)
    assert (heading.variable, heading.salts) == ("composition", (salt,))


@pytest.mark.parametrize(
    ("text", "of", "unit", "coverage"),
    [
        ("u(rho)", "density", None, 2),
        ("U(ρ)/(kg m-3)", "density", "kg m-3", 1),
        ("±", None, None, 1),
        ("± %", None, "%", 1),
        ("u_r(η)", "viscosity", "1", 2),
        ("density_std", "density", None, 2),
        ("Uncertainty (95 %)", None, None, 1),
        ("u(T)/K", "T", "K", 2),
        ("Uncertainty (σ) Density [kg/m3]", "density", "kg/m3", 2),
        ("± 2σ", None, None, 1),
        ("Uncertainty (68 %)", None, None, 2),
        ("U(rho), k = 1", "density", None, 2),
        ("U(DENSITY) (KG/M3)", "density", "KG/M3", 1),
        ("rho_err", "density", None, 1),
        ("Uncertainty (kg/m3)", None, "kg/m3", 1),
    ],
)
def test_an_uncertainty_gives_its_owner_and_coverage(text, of, unit, coverage):
    heading = parse_header(text)
    assert (heading.role, heading.of, heading.unit, heading.coverage) == ("uncertainty", of, unit, coverage)


@pytest.mark.parametrize(
    ("text", "role", "number", "unit"),
    [
        ("m=0.25 [mol/kg]", "molality", "0.25", "mol/kg"),
        ("298.15 K", "T", "298.15", "K"),
        ("T/K = 298.15", "T", "298.15", "K"),
        ("rho_25C", "T", "25", "C"),
        ("Density at 20 °C (g/cm3)", "T", "20", "°C"),
        ("200 [bar]", "p", "200", "bar"),
        ("10 wt%", "mass_fraction", "10", "%"),
        ("100 MPa", "p", "100", "MPa"),
        ("100 °C", "T", "100", "°C"),
        ("0,5 mol/kg", "molality", "0,5", "mol/kg"),
    ],
)
def test_a_wide_header_fixes_a_state(text, role, number, unit):
    heading = parse_header(text)
    assert heading.holds_values
    assert [(h.role, n, h.unit) for h, n in heading.fixed] == [(role, number, unit)]


@pytest.mark.parametrize(
    "title", ["from 20 to 80 °C", "20-80 °C", "up to 100 MPa", "u(T) = 0.01 K", "Table 3", "20, 30 and 40 °C"]
)
def test_a_range_or_an_uncertainty_fixes_no_state(title):
    assert take_conditions(title)[0] == []


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("A15 - Density", "density"),
        ("Table 2. Viscosities of KCl(aq)", "viscosity"),
        ("A13 - Excess Enthalpy", "ignore"),
        ("Density and viscosity", None),
        ("Sheet1", None),
    ],
)
def test_a_title_names_a_property_only_beyond_doubt(title, expected):
    assert property_named(title) == expected


PIECES = [
    *"()[]/=_%±^·,.-:\\ ",
    *[
        "T",
        "rho",
        "u",
        "U",
        "m",
        "NaCl",
        "10",
        "25",
        "1e99",
        "K",
        "°C",
        "mol/kg",
        "in",
        "x",
        "wt",
        "0",
        "³",
        "Pa",
        "values",
        "headers",
    ],
]


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=10).map("".join))
def test_any_text_is_a_header_and_any_option_is_read_or_refused(text):
    for heading, _ in parse_header(text).fixed:
        assert heading.role != "T" or heading.unit is None or convertible(heading.unit, "K")
    try:
        parse_options([text], {})
    except InputError as error:
        assert "--column" in str(error)
