"""Osmotic coefficients and saturation indices from PHREEQC itself."""

import numpy as np
from phreeqc import Phreeqc

_ELEMENTS = {"SO4": "S(6)", "CO3": "C(4)", "HCO3": "C(4)", "SiO2": "Si"}
_SIDE_REACTIONS = (
    "SO4-2 + H+ = HSO4-",
    "Mg+2 + H2O = MgOH+ + H+",
    "Mg+2 + CO3-2 = MgCO3",
    "CO3-2 + 2 H+ = CO2 + H2O",
)


def _run(phreeqc, T, atmospheres, totals, pH):
    amounts = "".join(f" {element} {molality:.12g}\n" for element, molality in totals.items())
    failed = phreeqc.RunString(
        f"SOLUTION 1\n units mol/kgw\n temp {T - 273.15}\n pressure {atmospheres}\n pH {pH}\n{amounts}"
        "SELECTED_OUTPUT\n -reset false\nUSER_PUNCH\n -headings phi p\n 10 PUNCH OSMOTIC, PRESSURE\nEND\n"
    )
    assert not failed, phreeqc.GetErrorString()
    return {name: values[0] for name, values in phreeqc.GetSelectedOutput().items()}


def osmotic_coefficients(state, database="pitzer.dat", speciation=False):
    """At 1 atm or pure water's vapour pressure. Without `speciation`, the ions stay as weighed in."""
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase(database)
    ions = [(solute, ion) for solute in state.system.solutes for ion in solute.ions]
    formulas = {ion.formula for _, ion in ions}
    if not speciation:
        species = "".join(f"{reaction}\n log_k -30\n" for reaction in _SIDE_REACTIONS)
        species += f"CO3-2 + H+ = HCO3-\n log_k {30 if 'HCO3' in formulas else -30}\n"
        if "OH" not in formulas:
            species += "H2O = OH- + H+\n log_k -30\n"
        assert not phreeqc.RunString(f"SOLUTION_SPECIES\n{species}END\n"), phreeqc.GetErrorString()
    pH = "1 charge" if "H" in formulas else "13 charge" if "OH" in formulas else 7
    values = []
    for index, T in enumerate(state.T):
        totals = {}
        for solute, ion in ions:
            if ion.formula not in ("H", "OH"):
                element = _ELEMENTS.get(ion.formula, ion.formula)
                totals[element] = totals.get(element, 0) + ion.count * state.molalities[solute.key][index]
        pressure = _run(phreeqc, T, 1, {}, 7)["p"] if T > 373 else 1
        values.append(_run(phreeqc, T, pressure, totals, pH)["phi"])
    return values


def saturation_indices(state, phases, database="pitzer.dat"):
    """Each phase's index at each state, with PHREEQC's own speciation at pH 5.5."""
    phreeqc = Phreeqc()
    phreeqc.LoadBuiltInDatabase(database)
    text = f"SELECTED_OUTPUT\n -reset false\n -high_precision\n -saturation_indices {' '.join(phases)}\n"
    for n, (T, p) in enumerate(zip(state.T, state.p, strict=True)):
        text += f"SOLUTION 1\n units mol/kgw\n temp {T - 273.15}\n pressure {p / 101325}\n pH 5.5\n"
        for species, molality in state.species.items():
            text += f" {_ELEMENTS.get(species.formula, species.formula)} {molality[n]:.12g}\n"
        text += "END\n"
    assert not phreeqc.RunString(text), phreeqc.GetErrorString()
    output = phreeqc.GetSelectedOutput()
    return {phase: np.array(output[f"si_{phase}"]) for phase in phases}
