"""ThermoML's words for what brinedb knows, spelled as in ThermoML.xsd."""

from typing import NamedTuple

from brinedb.chemistry.composition import Basis
from brinedb.chemistry.records import Presentation

NAMESPACE = "http://www.iupac.org/namespaces/ThermoML"
# The target of the processing instructions, and the organisation of the identifiers, that brinedb writes.
OWN_MARK = "brinedb"

TEMPERATURE = "Temperature, K"
PRESSURE = "Pressure, kPa"
PARTIAL_PRESSURE = "Partial pressure, kPa"
WAVELENGTH = "Wavelength, nm"
OTHER_WAVELENGTH = "Refractive index (other wavelength)"
LIQUID_LIQUID = "Liquid-liquid equilibrium temperature, K"
SOLID_LIQUID = "Solid-liquid equilibrium temperature, K"
SAME_STATE = "Pure solvent at the same temperature and pressure"
SAME_EQUILIBRIUM = "Pure solvent at the temperature of the same phase equilibrium"
UNKNOWN_CRYSTAL = "Crystal of unknown type"


class Quantity(NamedTuple):
    property: str
    unit: str
    group: str


_VOLUME, _HEAT = "VolumetricProp", "HeatCapacityAndDerivedProp"
_BOILING, _ACTIVITY = "VaporPBoilingTAzeotropTandP", "ActivityFugacityOsmoticProp"
_TRANSPORT, _SURFACE = "TransportProp", "RefractionSurfaceTensionSoundSpeed"
QUANTITIES = {
    "Mass density, kg/m3": Quantity("density", "kg/m3", _VOLUME),
    "Specific volume, m3/kg": Quantity("density", "m3/kg", _VOLUME),
    "Molar volume, m3/mol": Quantity("density", "m3/mol", _VOLUME),
    "Amount density, mol/m3": Quantity("density", "mol/m3", _VOLUME),
    "2nd virial coefficient, m3/mol": Quantity("second_virial_coefficient", "m3/mol", _VOLUME),
    "Apparent molar volume, m3/mol": Quantity("apparent_molar_volume", "m3/mol", _VOLUME),
    "Isothermal compressibility, 1/kPa": Quantity("compressibility", "1/kPa", _VOLUME),
    "Isobaric coefficient of expansion, 1/K": Quantity("expansivity", "1/K", _VOLUME),
    "Viscosity, Pa*s": Quantity("viscosity", "Pa s", _TRANSPORT),
    "Fluidity, 1/Pa/s": Quantity("viscosity", "1/(Pa s)", _TRANSPORT),
    "Kinematic viscosity, m2/s": Quantity("kinematic_viscosity", "m2/s", _TRANSPORT),
    "Thermal conductivity, W/m/K": Quantity("thermal_conductivity", "W/(m K)", _TRANSPORT),
    "Electrical conductivity, S/m": Quantity("electrical_conductivity", "S/m", _TRANSPORT),
    "Molar conductivity, S*m2/mol": Quantity("electrical_conductivity", "S m2/mol", _TRANSPORT),
    "Speed of sound, m/s": Quantity("speed_of_sound", "m/s", _SURFACE),
    "Surface tension liquid-gas, N/m": Quantity("surface_tension", "N/m", _SURFACE),
    "Refractive index (Na D-line)": Quantity("refractive_index", "1", _SURFACE),
    # Kept only where that wavelength is the D line after all.
    OTHER_WAVELENGTH: Quantity("refractive_index", "1", _SURFACE),
    "Apparent molar heat capacity, J/K/mol": Quantity(
        "apparent_molar_heat_capacity", "J/(mol K)", "ExcessPartialApparentEnergyProp"
    ),
    "Specific heat capacity at constant pressure, J/K/kg": Quantity("heat_capacity", "J/(kg K)", _HEAT),
    "Molar heat capacity at constant pressure, J/K/mol": Quantity("heat_capacity", "J/(mol K)", _HEAT),
    "Molar enthalpy, kJ/mol": Quantity("enthalpy", "kJ/mol", _HEAT),
    "(Relative) activity": Quantity("water_activity", "1", _ACTIVITY),
    "Osmotic coefficient": Quantity("osmotic_coefficient", "1", _ACTIVITY),
    "Osmotic pressure, kPa": Quantity("osmotic_pressure", "kPa", _ACTIVITY),
    "Mean ionic activity coefficient": Quantity("activity_coefficient", "1", _ACTIVITY),
    "Vapor or sublimation pressure, kPa": Quantity("vapor_pressure", "kPa", _BOILING),
    "Boiling temperature at pressure P, K": Quantity("boiling_point", "K", _BOILING),
    "Normal boiling temperature, K": Quantity("boiling_point", "K", _BOILING),
    # A freezing point where the solid is ice.
    SOLID_LIQUID: Quantity("crystallization_point", "K", "PhaseTransition"),
    "Normal melting temperature, K": Quantity("crystallization_point", "K", "PhaseTransition"),
}

# The properties that go by another's name.
ALIASES = {
    "freezing_point": "crystallization_point",
    "molar_volume": "density",
    "ice_water_activity": "water_activity",
}

# The solutes that aren't salts, by their standard InChI.
GASES = {
    "CO2/c2-1-3": "CO2",
    "CH4/h1H4": "CH4",
    "N2/c1-2": "N2",
    "H2/h1H": "H2",
    "H2S/h1H2": "H2S",
    "O2/c1-2": "O2",
}
# Kept as coolants, alone in water. Beside a salt they are the archive's mixed solvents, which are no brines.
ALCOHOLS = {
    "CH4O/c1-2/h2H,1H3": "CH3OH",
    "C2H6O/c1-2-3/h3H,2H2,1H3": "CH3CH2OH",
    "C3H8O3/c4-1-3(6)2-5/h3-6H,1-2H2": "glycerol",
}
MOLECULES = {
    **GASES,
    **ALCOHOLS,
    "C2H6O2/c3-1-2-4/h3-4H,1-2H2": "MEG",
    "C3H8O2/c1-3(5)2-4/h3-5H,2H2,1H3": "MPG",
    "C4H10O3/c5-1-3-7-4-2-6/h5-6H,1-4H2": "DEG",
    "C6H14O4/c7-1-3-9-5-6-10-4-2-8/h7-8H,1-6H2": "TEG",
    "H3N/h1H3": "NH3",
    "FH/h1H": "HF",
    "BH3O3/c2-1(3)4/h2-4H": "H3BO3",
    "H3O4P/c1-5(2,3)4/h(H3,1,2,3,4)": "H3PO4",
    "CH2O2/c2-1-3/h1H,(H,2,3)": "HCHO2",
    "C2H4O2/c1-2(3)4/h1H3,(H,3,4)": "HCH3CO2",
}
# InChI's connections for the anions of `ions.csv` that have isomers.
ANION_SKELETONS = {
    "CH3SO3": "1-5(2,3)4",
    "C3H5O2": "1-2-3(4)5",
    "C3H5O3": "1-2(4)3(5)6",
    "C4H4O4": "5-3(6)1-2-4(7)8",
    "C4H4O6": "5-1(3(7)8)2(6)4(9)10",
    "C6H5O7": "7-3(8)1-6(13,5(11)12)2-4(9)10",
}

PRESENTATIONS: dict[str, Presentation] = {
    "Direct value, X": "direct",
    "Difference with the reference state, X-X(REF)": "difference",
    "Ratio with the reference state, X/X(REF)": "ratio",
    "Ratio of difference with the reference state to the reference state, [X-X(REF)]/X(REF)": (
        "relative_difference"
    ),
}


class Composition(NamedTuple):
    """A basis, and its names as a variable, as a variable of the solvent and as a property."""

    unit: str
    variable: str
    of_solvent: str
    property: str


def _composition(unit: str, variable: str, of_solvent: str = "", property: str = "") -> Composition:
    return Composition(unit, variable, f"Solvent: {of_solvent or variable}", property or variable)


_TO_OTHER = "ratio of component to other component of binary solvent"
COMPOSITIONS: dict[Basis, Composition] = {
    "molality": _composition("mol/kg", "Molality, mol/kg"),
    "mass_fraction": _composition("1", "Mass fraction"),
    "mole_fraction": _composition("1", "Mole fraction"),
    "molarity": _composition("mol/dm3", "Amount concentration (molarity), mol/dm3"),
    "mass_ratio": _composition("1", "Mass ratio of solute to solvent", f"Mass {_TO_OTHER}"),
    "mole_ratio": _composition("1", "Amount ratio of solute to solvent", f"Amount {_TO_OTHER}"),
    "amount_content": _composition(
        "mol/kg",
        "Ratio of amount of solute to mass of solution, mol/kg",
        "Ratio of amount of component to mass of solvent, mol/kg",
    ),
    "mass_concentration": _composition(
        "kg/m3",
        "Ratio of mass of solute to volume of solution, kg/m3",
        "Ratio of component mass to volume of solvent, kg/m3",
        "Mass concentration, kg/m3",
    ),
}
# The bases whose denominator leaves the component itself out.
RATIO_BASES = ("molality", "mass_ratio", "mole_ratio")
