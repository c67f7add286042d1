"""From the ions of an analysis to neutral salts."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from brinedb.chemistry.formulas import molar_mass
from brinedb.chemistry.solutes import salt_of
from brinedb.chemistry.systems import Ion, Solute, Species
from brinedb.errors import InputError

Moles = Mapping[Species, float]

_SODIUM, _POTASSIUM = Species("Na", 1), Species("K", 1)
_MAGNESIUM, _CALCIUM = Species("Mg", 2), Species("Ca", 2)
_CHLORIDE, _NITRATE, _SULFATE = Species("Cl", -1), Species("NO3", -1), Species("SO4", -2)
# What rounding leaves of an ion that is used up, as a fraction of it.
_ROUNDING = 1e-12


def charges(moles: Moles) -> tuple[float, float]:
    """The equivalents of the cations, and of the anions."""
    equivalents = [n * ion.charge for ion, n in moles.items()]
    return sum(e for e in equivalents if e > 0), -sum(e for e in equivalents if e < 0)


def spread(moles: Moles) -> dict[Species, float]:
    """Scale all cations by one factor and all anions by another, to neutrality at the same total mass."""
    cations, anions = charges(moles)
    side = {ion: cations if ion.charge > 0 else anions for ion, n in moles.items() if ion.charge and n}
    masses = {ion: moles[ion] * molar_mass(ion.formula) for ion in side}
    if cations == anions:
        return dict(moles)
    common = sum(masses.values()) / sum(masses[ion] / side[ion] for ion in side)
    return {ion: n * common / side[ion] if ion in side else n for ion, n in moles.items()}


def balanced_on(moles: Moles, ion: Species) -> dict[Species, float]:
    """Change one ion to make the whole neutral."""
    cations, anions = charges({other: n for other, n in moles.items() if other != ion})
    needed = (anions - cations) / ion.charge
    if needed < -_ROUNDING * (cations + anions):
        other = "an anion, such as Cl" if ion.charge > 0 else "a cation, such as Na"
        raise InputError(f"Balancing on {ion} would take more than all of it away. Balance on {other}.")
    return {**moles, ion: max(needed, 0.0)}


def _preferences(ions: list[Species]) -> Iterator[tuple[Species, Species]]:
    """Pairs in the order in which they form, which leads to the salts with the widest correlations."""
    cations, anions = [i for i in ions if i.charge > 0], [i for i in ions if i.charge < 0]
    strong = (_CHLORIDE, _NITRATE, _SULFATE)
    yield from product((c for c in cations if c not in (_SODIUM, _POTASSIUM, _MAGNESIUM, _CALCIUM)), strong)
    yield from product((_SODIUM, _POTASSIUM), (a for a in anions if a not in strong))
    yield from product((_CALCIUM,), (_CHLORIDE, _NITRATE))
    yield _SODIUM, _SULFATE
    yield from product((_MAGNESIUM, _POTASSIUM, _SODIUM), strong)
    yield from product(cations, anions)


def pair(moles: Moles) -> dict[Solute, float]:
    """The moles of each salt in a neutral set of ions. Each pair takes all that it can."""
    left = {ion: n * abs(ion.charge) for ion, n in sorted(moles.items())}
    least = {ion: _ROUNDING * equivalents for ion, equivalents in left.items()}
    salts: dict[Solute, float] = {}
    for cation, anion in _preferences(list(left)):
        if all(ion in left and left[ion] > least[ion] for ion in (cation, anion)):
            taken = min(left[cation], left[anion])
            left[cation] -= taken
            left[anion] -= taken
            try:
                salt = salt_of(Ion(cation.formula, cation.charge), Ion(anion.formula, anion.charge))
            except InputError:
                raise InputError(f"{cation} and {anion} react. Give what they leave instead.") from None
            salts[salt] = salts.get(salt, 0) + taken / math.lcm(cation.charge, anion.charge)
    return salts
