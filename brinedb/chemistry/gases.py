"""The solutes that are gases, and a solution without them."""

from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Solute, System

GASES = ("CO2", "CH4", "N2", "H2", "H2S", "O2")


def gases_in(system: System) -> tuple[Solute, ...]:
    return tuple(solute for solute in system.solutes if solute.key in GASES)


def gas_free(system: System) -> System:
    return System.of(solute for solute in system.solutes if solute.key not in GASES)


def degassed(state: State) -> State:
    """The same water and salts, with the gases taken out."""
    salts = {key: amount for key, amount in state.molalities.items() if key not in GASES}
    return State(gas_free(state.system), state.T, state.p, salts, state.selected)
