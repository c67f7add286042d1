"""What a block's property is in brinedb's terms, or why it is none of brinedb's."""

from typing import NamedTuple

from msgspec.structs import replace

from brinedb.chemistry.composition import Basis
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import Amount, Presentation
from brinedb.chemistry.validation import SOLUBILITIES
from brinedb.formats.thermoml import vocabulary as words
from brinedb.formats.thermoml.blocks import Column, Measured, Phase, Skip
from brinedb.formats.thermoml.compounds import Compound

_AS_VARIABLE = {entry.variable: basis for basis, entry in words.COMPOSITIONS.items()}
_OF_SOLVENT = {entry.of_solvent: basis for basis, entry in words.COMPOSITIONS.items()}
_AS_PROPERTY = {entry.property: basis for basis, entry in words.COMPOSITIONS.items()}
_FREQUENCY = "Frequency, MHz"  # without effect on brinedb's properties
_OF_GASES_ONLY = (words.PARTIAL_PRESSURE, words.LIQUID_LIQUID)
_OTHER_SCALES = ("molarity", "mass_concentration", "mole_fraction")
_UNWANTED = "not one of brinedb's properties"
_ONE_ATMOSPHERE = Column("", words.PRESSURE, None, "", [], "101.325")
_OF_VAPOUR_AND_LIQUID = ("vapor_pressure", "boiling_point", "water_activity", "osmotic_coefficient")


class Plan(NamedTuple):
    """Which column supplies each field of a point. One of them is the property's own."""

    property: str
    unit: str
    presentation: Presentation
    selected: str | None
    value: Column
    temperature: Column | None
    pressure: Column | None
    is_partial: bool  # whether that pressure is the gas's own
    wavelength: Column | None
    amounts: list[tuple[Amount, Column]]
    has_gas: bool
    # The solids or gases that saturate the solution.
    beside: str | None
    # True where the solid might be ice, so that only points above water's melting point can be trusted.
    solid_is_unknown: bool
    at_vapour_pressure: bool


def check_wanted(name: str) -> None:
    if name not in words.QUANTITIES and name not in _AS_PROPERTY and name not in _OF_GASES_ONLY:
        raise Skip(_UNWANTED)


def _is_solid(phase: str) -> bool:
    return "Crystal" in phase or phase == "Metastable crystal"


def _is_liquid(phase: str) -> bool:
    return phase == "Liquid" or phase.startswith(("Liquid mixture", "Solution"))


def _solid_name(phase: Phase) -> str:
    if phase.compound is None:
        return phase.name
    return "ice" if phase.compound.is_water else phase.compound.name


def _solvent(measured: Measured, compositions: list[Column], members: list[Compound]) -> list[Compound]:
    """The solvent that molalities and the solvent's own composition refer to."""
    declared = measured.column.solvent
    described = [column.compound for column in compositions if column.name in _OF_SOLVENT]
    if declared and all(compound in declared for compound in described):
        return declared
    if not described:
        return [member for member in members if member.is_water]
    dissolved = [column.compound for column in compositions if column.name not in _OF_SOLVENT]
    return [member for member in members if member not in dissolved]


def _amount(column: Column, basis: Basis, solvent: list[Compound], members: list[Compound]) -> Amount:
    if column.compound not in members or column.compound is None:
        raise Skip("a composition that names none of the block's components")
    group = column.solvent or solvent
    if basis in words.RATIO_BASES:
        group = [x for x in group if x is not column.compound] or [
            x for x in members if x is not column.compound
        ]
        is_default = all(member.is_water for member in group)
    else:
        group = group if column.name in _OF_SOLVENT else members
        # Water's share of a mixture with a hydrate is a share of both, which the system's key can't say.
        hydrated = column.compound.is_water and any(x.part and x.part.waters for x in members)
        is_default = len(group) == len(members) and not hydrated
    within = () if is_default else tuple(member.name for member in group)
    return Amount(
        component=column.compound.name, basis=basis, unit=words.COMPOSITIONS[basis].unit, within=within
    )


def _presentation(measured: Measured, name: str, solvent: list[Compound]) -> Presentation:
    presentation = words.PRESENTATIONS.get(measured.presentation or "Direct value, X")
    if presentation == "direct":
        return presentation
    against_water = measured.reference_state in (words.SAME_STATE, words.SAME_EQUILIBRIUM)
    if presentation is None or not against_water or not all(member.is_water for member in solvent):
        raise Skip("relative to something other than pure water at the same state")
    if name in (*SOLUBILITIES, "crystallization_point") or name.startswith("apparent_molar"):
        raise Skip("relative to a value that pure water doesn't have")
    return presentation


def _check_subject(
    name: str, unit: str, own: Column, members: list[Compound], solvent: list[Compound]
) -> None:
    """Refuse a value that belongs to something else than brinedb's property of that name."""
    if name == "water_activity" and not (own.compound and own.compound.is_water):
        raise Skip("the activity of a salt, not of water")
    if name.startswith("apparent_molar"):
        of_one_among_several = len(members) > 2 and (own.compound is not None or len(solvent) > 1)
        if of_one_among_several or (own.compound and own.compound.is_water):
            raise Skip("an apparent molar quantity of one component in a mixed solvent")
    if name == "electrical_conductivity" and "mol" in unit and len(members) > 2:
        raise Skip("the molar conductivity of one component in a mixed solvent")
    if name == "activity_coefficient" and not all(x.is_salt or x.is_water for x in members):
        raise Skip("an activity coefficient whose standard state may not be in pure water")
    # A mole of a hydrate holds a mole of the salt, but it is not a mole of the solution's particles.
    counts_the_whole = "mol" in unit and name not in (*SOLUBILITIES, "electrical_conductivity")
    if counts_the_whole and any(x.part and x.part.waters for x in members):
        raise Skip("a molar quantity that counts a hydrate as one component")


class _State(NamedTuple):
    """A block's variables and constraints, by what they give."""

    temperature: Column | None
    pressure: Column | None
    wavelength: Column | None
    compositions: list[Column]


def _state(own: Column, columns: list[Column], liquid: str) -> _State:
    temperature = wavelength = None
    pressure, compositions = _ONE_ATMOSPHERE if own.name.startswith("Normal") else None, []
    for column in columns:
        if column.name == words.TEMPERATURE:
            temperature = column
        elif column.name in (words.PRESSURE, words.PARTIAL_PRESSURE):
            pressure = column
        elif column.name == words.WAVELENGTH:
            wavelength = column
        elif column.name in _AS_VARIABLE or column.name in _OF_SOLVENT:
            if column.phase not in (liquid, ""):
                raise Skip("the composition is that of another phase")
            compositions.append(column)
        elif column.name != _FREQUENCY:
            raise Skip("the state is given by a variable that brinedb lacks, such as a volume fraction")
    return _State(temperature, pressure, wavelength, compositions)


def _is_partial(pressure: Column | None, gases: list[Compound]) -> bool:
    """Whether a pressure is the one gas's own. NIST marks that by naming the gas beside the pressure."""
    if pressure is None:
        return False
    if gases == [pressure.compound]:
        return True
    if pressure.name == words.PARTIAL_PRESSURE or (gases and pressure.compound):
        raise Skip("a partial pressure that doesn't give the total pressure")
    return False


def _amounts(
    measured: Measured, compositions: list[Column], members: list[Compound], is_export: bool
) -> list[tuple[Amount, Column]]:
    solvent = _solvent(measured, compositions, members)
    amounts = []
    for column in compositions:
        basis = _AS_VARIABLE.get(column.name) or _OF_SOLVENT.get(column.name) or _AS_PROPERTY[column.name]
        if column.compound is None and len(members) == 2 and not basis.endswith("_fraction"):
            column.compound = next(member for member in members if not member.is_water)
        amounts.append((_amount(column, basis, solvent, members), column))
    named = [amount.component for amount, _ in amounts]
    if len(set(named)) < len(named):
        raise Skip("one component's amount is given twice")
    if not is_export and all(amount.basis == "molality" for amount, _ in amounts):
        # NIST calls a brine the gas's solvent, but a paper in molalities counts the gas to the water too.
        return [(replace(a, within=()) if x.compound and x.compound.is_gas else a, x) for a, x in amounts]
    return amounts


def _gas_solubility(
    own: Column, state: _State, phases: list[Phase], gases: list[Compound]
) -> tuple[Column, _State] | None:
    """Where a block describes saturation with a gas: the gas's column, and the state with that one last.

    A paper may call any of the amount, the temperature and the partial pressure its result.
    """
    temperature, pressure, wavelength, compositions = state
    if own.name in _AS_PROPERTY:
        compositions = [*compositions, own]
    elif own.name == words.LIQUID_LIQUID or (_property_of(own) == "boiling_point" and len(gases) == 1):
        temperature = own
    elif own.name == words.PARTIAL_PRESSURE or (_property_of(own) == "vapor_pressure" and own.compound):
        pressure = own
    else:
        return None
    if len(gases) > 1:
        raise Skip("a solubility under a mixture of gases")
    if len(phases) < 2 or pressure is None:
        raise Skip("a gas's amount without the pressure that saturates it")
    amount = next((column for column in compositions if column.compound in (None, *gases)), None)
    if amount is None:
        raise Skip("the phase is rich in gas, not in water")
    others = [column for column in compositions if column is not amount]
    return amount, _State(temperature, pressure, wavelength, [*others, amount])


def _property_of(own: Column) -> str:
    return words.QUANTITIES[own.name].property if own.name in words.QUANTITIES else "solubility"


def _liquid(own: Column, phases: list[Phase], is_export: bool) -> str:
    """The phase that is the brine."""
    name = _property_of(own)
    liquids = [phase.name for phase in phases if _is_liquid(phase.name)]
    if is_export or (_is_liquid(own.phase) and name != "second_virial_coefficient"):
        return own.phase
    # A temperature or pressure of equilibrium belongs to all its phases, whichever it is filed under.
    if liquids and (PROPERTIES[name].determines in ("T", "p") or name in _OF_VAPOUR_AND_LIQUID):
        return liquids[0]
    if liquids and own.name == words.PARTIAL_PRESSURE:
        return liquids[0]
    raise Skip("a property of a gas, a solid or a supercritical fluid")


def _check_gas_loaded(name: str, amounts: list[Amount], phases: list[Phase]) -> None:
    """Refuse what isn't plainly a property of the water with its gas."""
    if any(_is_solid(phase.name) for phase in phases):
        raise Skip("an equilibrium of a gas with a solid, such as a hydrate")
    if name == "surface_tension":
        raise Skip("a tension against a compressed gas")
    if any(amount.component == "water" and amount.basis in words.RATIO_BASES for amount in amounts):
        raise Skip("the phase is rich in gas, not in water")
    has_two_liquids = sum(_is_liquid(phase.name) for phase in phases) > 1
    if not amounts and (has_two_liquids or PROPERTIES[name].determines):
        raise Skip("a state with a gas, whose amount is not given")


def _selected(
    name: str, value: Column, members: list[Compound], amounts: list[Amount], is_export: bool
) -> str | None:
    if PROPERTIES[name].selector is None:
        return None
    solutes = [member for member in members if not member.is_water]
    subject = value.compound or (solutes[0] if len(solutes) == 1 else None)
    if subject is None or subject.part is None:
        raise Skip("a value of one solute, which is not named")
    if name == "activity_coefficient" and not is_export and any(x.basis in _OTHER_SCALES for x in amounts):
        raise Skip("an activity coefficient that may not be on the molal scale")
    return subject.part.solute.key


def plan(
    measured: Measured, columns: list[Column], phases: list[Phase], members: list[Compound], is_export: bool
) -> Plan:
    own = value = measured.column
    gases = [member for member in members if member.is_gas]
    solids = [phase for phase in phases if _is_solid(phase.name)]
    has_ice = any(phase.compound and phase.compound.is_water for phase in solids)
    if own.name in _OF_GASES_ONLY and not gases:
        raise Skip(_UNWANTED)
    name = _property_of(own)
    state = _state(own, columns, _liquid(own, phases, is_export))
    # An export is taken at its word.
    is_saturation = gases and not solids and (name == "solubility" or not is_export)
    if is_saturation and (found := _gas_solubility(own, state, phases, gases)):
        name, (value, state) = "gas_solubility", found
    elif name in ("solubility", "crystallization_point") and not solids:
        raise Skip("a phase equilibrium without a crystal")
    elif own.name in _OF_GASES_ONLY:
        raise Skip("an equilibrium of a gas with a solid, such as a hydrate")
    elif name == "solubility":
        state.compositions.append(own)
    temperature, pressure, wavelength, compositions = state
    if temperature is None and PROPERTIES[name].determines != "T":
        raise Skip("no temperature")
    if own.name == words.OTHER_WAVELENGTH and wavelength is None:
        raise Skip("a refractive index at another wavelength than the sodium D line")

    solvent = _solvent(measured, compositions, members)
    amounts = _amounts(measured, compositions, members, is_export)
    given = [amount for amount, _ in amounts]
    if name in SOLUBILITIES and len(amounts) < len(members) - 1:
        raise Skip("a saturated solution whose composition is given only in part")
    if name == "gas_solubility" and len(amounts) >= len(members):
        raise Skip("one component's amount is given twice")
    unit = (given[-1].unit or "1") if name in SOLUBILITIES else words.QUANTITIES[own.name].unit
    if not is_export:
        _check_subject(name, unit, own, members, solvent)
        if gases:
            _check_gas_loaded(name, given, phases)

    if has_ice and name == "crystallization_point":
        name = "freezing_point"
    presentation = _presentation(measured, name, own.solvent or solvent)
    if name == "solubility" and has_ice and len(solids) == 1 and temperature:
        # The composition of a solution in equilibrium with ice alone is no salt's solubility.
        name, unit, value, temperature = "freezing_point", "K", temperature, None
    unnamed = any(x.compound is None and "intercomponent" not in x.name for x in solids)
    is_on_a_curve = PROPERTIES[name].determines is not None or name in _OF_VAPOUR_AND_LIQUID
    beside_gas = [x.name for x in gases] if len(phases) > 1 and name != "gas_solubility" else []
    return Plan(
        property=name,
        unit="1" if presentation in ("ratio", "relative_difference") else unit,
        presentation=presentation,
        selected=_selected(name, value, members, given, is_export),
        value=value,
        temperature=temperature,
        pressure=pressure,
        is_partial=_is_partial(pressure, gases),
        wavelength=wavelength if name == "refractive_index" else None,
        amounts=amounts,
        has_gas=bool(gases),
        beside=" + ".join([*map(_solid_name, solids), *beside_gas]) or None,
        solid_is_unknown=unnamed and name in ("solubility", "crystallization_point"),
        at_vapour_pressure=pressure is None and not is_on_a_curve and any(x.name == "Gas" for x in phases),
    )
