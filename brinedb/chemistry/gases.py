"""The solutes that are gases, and a solution without them."""

import contextlib

from brinedb.chemistry.solutes import find_solute
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Solute, System
from brinedb.errors import InputError

GASES = ("CO2", "CH4", "N2", "H2", "H2S", "O2")


def find_gas(name: str) -> Solute:
    """By its formula or its name."""
    with contextlib.suppress(InputError):
        if (solute := find_solute(name)).key in GASES:
            return solute
    raise InputError(f"Unknown gas {name!r:.60}. Choose from {', '.join(GASES)}.")


def gases_in(system: System) -> tuple[Solute, ...]:
    return tuple(solute for solute in system.solutes if solute.key in GASES)


def gas_free(system: System) -> System:
    return System.of(solute for solute in system.solutes if solute.key not in GASES)


def degassed(state: State) -> State:
    """The same water and salts, with the gases taken out."""
    salts = {key: amount for key, amount in state.molalities.items() if key not in GASES}
    return State(gas_free(state.system), state.T, state.p, salts, state.selected)
