"""A brine given by a water analysis."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from brinedb.chemistry.analytes import Per, find_analyte, find_unit
from brinedb.chemistry.constants import Array
from brinedb.chemistry.formulas import molar_mass
from brinedb.chemistry.pairing import balanced_on, charges, pair, spread
from brinedb.chemistry.solutes import find_solute
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Solute, Species, System
from brinedb.errors import InputError

LAB_TEMPERATURE = 293.15
MAX_IMBALANCE = 5.0  # per cent
# The share of the dissolved mass that may be left out because brinedb can't tell what it is.
MAX_LEFT_OUT = 0.01
_DENSITIES = (600.0, 3500.0)
_PER = {"volume": "per litre", "solution": "per kilogram of solution", "water": "per kilogram of water"}


@dataclass(frozen=True, init=False, repr=False)
class Brine:
    """A water analysis, which the property functions take in place of a system and its composition.

    `ions` maps a laboratory's labels ("Na", "Ca2+", "sulfate") to amounts in `unit`, which is one unit or
    one for each label. `balance` names the ion that absorbs the charge imbalance. `density`, in kg/m³,
    is the sample's; without it, a unit per litre uses the calculated density at 20 °C. `notes` are
    repeated with every answer.
    """

    system: System
    # 100·(cations − anions)/(cations + anions), in equivalents, as analysed.
    imbalance: float
    density: float | None
    _per: Per
    _moles: tuple[tuple[Solute, float], ...]
    _notes: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        ions: Mapping[str, float],
        unit: str | Mapping[str, str] = "mg/L",
        balance: str | None = None,
        density: float | None = None,
        *,
        notes: Iterable[str] = (),
    ) -> None:
        moles, per, assumptions = _read(ions, unit)
        moles, left_out = _without_unknown(moles)
        cations, anions = charges(moles)
        imbalance = 100 * (cations - anions) / (cations + anions) if cations + anions else 0.0
        moles, balancing = _neutral(moles, imbalance, balance)
        solutes = pair(moles)
        for species, n in moles.items():
            if n and not species.charge:
                solute = find_solute(species.formula)
                solutes[solute] = solutes.get(solute, 0) + n
        system = System.of(solutes)
        density = None if density is None else _checked_density(density)
        basis = f"The analysis is {_PER[per]}"
        if per == "volume":
            basis += f", at {density:g} kg/m3" if density else ", at the density calculated for 20 °C"
        said = (f"{basis}; its ions were paired as {system.key}.", balancing, *assumptions, *left_out, *notes)
        amounts = tuple((solute, solutes[solute]) for solute in system.solutes)
        # The class is frozen, so its fields can't be assigned.
        vars(self).update(
            system=system, imbalance=imbalance, density=density, _per=per, _moles=amounts, _notes=said
        )
        if per != "volume" or density:
            self._molalities_at(density or math.nan)

    @property
    def notes(self) -> list[str]:
        """What was assumed, changed or left out."""
        return list(self._notes)

    def molalities(self, density: Callable[[State], Array]) -> dict[str, float]:
        """Each solute's molality. `density` serves an analysis per litre that came without its own."""
        if self._per != "volume" or self.density:
            return self._molalities_at(self.density or math.nan)

        def excess(trial: float) -> float:
            state = State.of(self.system, LAB_TEMPERATURE, molality=self._molalities_at(trial))
            return float(density(state)[0]) - trial

        # The secant method: plain substitution diverges for the heaviest brines.
        trial, slope = 1000 + 0.7 * self._dissolved_mass(), -1.3
        miss = excess(trial)
        for _ in range(50):
            if not math.isfinite(miss) or not slope < 0:
                break
            if abs(miss) < 1e-9:
                return self._molalities_at(trial)
            step, before = -miss / slope, miss
            trial += step
            miss = excess(trial)
            slope = (miss - before) / step
        raise InputError(
            f"An analysis per litre needs the density of {self.system.key} at 20 °C, which no model gives "
            "at this strength. Check the unit, give the sample's density, or give the analysis in mg/kg."
        )

    def _dissolved_mass(self) -> float:
        return sum(n * solute.molar_mass for solute, n in self._moles)

    def _molalities_at(self, density: float) -> dict[str, float]:
        whole = density if self._per == "volume" else 1.0
        water = 1.0 if self._per == "water" else whole - self._dissolved_mass()
        if not water > 0:
            raise InputError("The dissolved solids weigh more than the whole sample. Check the unit.")
        return {solute.key: n / water for solute, n in self._moles}

    def __repr__(self) -> str:
        return f"<Brine {self.system.key}, charge imbalance {self.imbalance:+.2f} %>"


def _number(given: Any) -> float:
    try:
        return math.nan if isinstance(given, bool | str) else float(given)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _checked_density(given: Any) -> float:
    density = _number(given)
    if not _DENSITIES[0] <= density <= _DENSITIES[1]:
        hint = (
            f" Did you mean {1000 * density:g}?" if _DENSITIES[0] <= 1000 * density <= _DENSITIES[1] else ""
        )
        raise InputError(f"The density is in kg/m3, and {given!r:.40} is not a brine's.{hint}")
    return density


def _read(
    ions: Mapping[str, float], unit: str | Mapping[str, str]
) -> tuple[dict[Species, float], Per, list[str]]:
    """The moles of each species, what they are per, and what their labels left to assume."""
    if not hasattr(ions, "items") or not len(ions):
        raise InputError("Give the ions and their amounts, as in ions={'Na': 10800, 'Cl': 16650}.")
    moles: dict[Species, float] = {}
    labels: dict[Species, str] = {}
    units: dict[Per, str] = {}
    assumptions = []
    for label, given in ions.items():
        analyte, amount = find_analyte(str(label)), _number(given)
        if analyte.species in labels:
            raise InputError(
                f"{labels[analyte.species]!r} and {label!r} are both {analyte.species}. Keep one."
            )
        if not 0 <= amount < 1e30:
            raise InputError(f"The amount of {label} must be a number, zero or more, not {given!r:.40}.")
        text = unit.get(label) if isinstance(unit, Mapping) else unit
        if not isinstance(text, str):
            raise InputError(f"{label} needs a unit, such as 'mg/L'.")
        concentration = find_unit(text)
        with InputError.located(str(label)):
            moles[analyte.species] = amount * concentration.moles(analyte)
        labels[analyte.species], units[concentration.per] = label, text
        if analyte.assumption and amount:
            assumptions.append(analyte.assumption)
    if len(units) > 1:
        mixed = " and ".join(f"{text} is {_PER[per]}" for per, text in units.items())
        raise InputError(f"The units don't share a basis: {mixed}. Convert them to one.")
    return moles, next(iter(units)), assumptions


def _without_unknown(moles: dict[Species, float]) -> tuple[dict[Species, float], list[str]]:
    unknown = [species for species, n in moles.items() if n and not species.known]
    known = {species: n for species, n in moles.items() if species.known}
    if not unknown:
        return known, []
    masses = {
        s: n * (find_solute(s.formula).molar_mass if s.known and not s.charge else molar_mass(s.formula))
        for s, n in moles.items()
    }
    names, share = ", ".join(map(str, unknown)), sum(masses[s] for s in unknown) / sum(masses.values())
    if share > MAX_LEFT_OUT:
        raise InputError(
            f"{names}: {100 * share:.2g} % of the dissolved mass is too much to leave out, and the form "
            "that it takes in water isn't known. Give it as an ion, such as MoO4."
        )
    return known, [f"Left out, as their dissolved form isn't known: {names} ({100 * share:.2g} % by mass)."]


def _neutral(
    moles: dict[Species, float], imbalance: float, balance: str | None
) -> tuple[dict[Species, float], str]:
    reported = f"The charge imbalance is {imbalance:+.2f} %"
    if balance is not None:
        with InputError.located("balance"):
            ion = find_analyte(str(balance)).species
        if not ion.charge:
            raise InputError(f"{ion} has no charge to balance with. Name an ion, such as Cl or Na.")
        neutral, before = balanced_on(moles, ion), moles.get(ion)
        change = f"changed by {100 * (neutral[ion] / before - 1):+.2f} %" if before else "added"
        return neutral, f"{reported}; {ion} was {change} to balance it."
    if abs(imbalance) > MAX_IMBALANCE + 1e-9:
        short, ion_name = ("anions", "Cl") if imbalance > 0 else ("cations", "Na")
        raise InputError(
            f"{reported}, beyond {MAX_IMBALANCE:g} %: {short} are missing. Check the analysis, or name an "
            f"ion to balance on: balance={ion_name!r} in Python, --balance {ion_name} on the command line."
        )
    return spread(moles), f"{reported}; cations and anions were each scaled to remove it, at constant mass."
