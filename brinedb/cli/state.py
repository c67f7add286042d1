"""The options that give a system and its state, for `calc`, `solve` and `table`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from brinedb.chemistry.brine import Brine
from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.units import parse_quantity
from brinedb.errors import InputError

Decorator = Callable[[Callable[..., None]], Callable[..., None]]
# Reads an option's text as numbers in the given unit.
Reader = Callable[[str, str], Any]

_COMPOSITIONS = {
    "molality": "In mol/kg of water. For a mixture: NaCl=2,KCl=0.5, or repeat the option.",
    "mass_fraction": "A fraction or a percentage: 0.25, 25%.",
    "mole_fraction": "Of undissociated salt.",
    "molarity": "In mol/L at --molarity-T.",
    "salinity": "Absolute Salinity, in g/kg.",
}
_OPTIONS: list[Decorator] = [
    click.argument("system", required=False),
    click.option("-T", "--temperature", "T", metavar="T", help="25C, 77F or 298.15K. A bare number is in K."),
    click.option(
        "-p", "--pressure", "p", metavar="P", help="30MPa, 300bar or 14.7psi. A bare number is in Pa."
    ),
    *(
        click.option(f"--{basis.replace('_', '-')}", basis, multiple=True, metavar="X", help=text)
        for basis, text in _COMPOSITIONS.items()
    ),
    click.option("--molarity-T", "molarity_T", metavar="T", help="By default 293.15 K."),
    click.option(
        "--analysis",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        help="A water analysis, in place of SYSTEM and a composition.",
    ),
    click.option("--unit", metavar="UNIT", help="The analysis's unit, if its file doesn't say: mg/L."),
    click.option("--balance", metavar="ION", help="The ion that absorbs the analysis's charge imbalance."),
    click.option("--model", metavar="KEY", help="Evaluate this model exactly as published."),
    click.option(
        "--extrapolate", is_flag=True, help="Give a number outside the range, or the liquid region."
    ),
]


def state_options(function: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        function = option(function)
    return function


def read_state(options: dict[str, Any], read: Reader = parse_quantity) -> tuple[str | Brine, dict[str, Any]]:
    """The system, and the keyword arguments of `evaluate`."""
    arguments = {"model": options["model"], "extrapolate": options["extrapolate"]}
    for name, unit in (("T", "K"), ("p", "Pa"), ("molarity_T", "K")):
        if options[name] is not None:
            with InputError.located("--molarity-T" if name == "molarity_T" else f"-{name}"):
                arguments[name] = read(options[name], unit)
    for basis, unit in BASIS_UNITS.items():
        if options.get(basis):
            with InputError.located(f"--{basis.replace('_', '-')}"):
                arguments[basis] = _composition(options[basis], unit, read)
    return _system(options), arguments


def _system(options: dict[str, Any]) -> str | Brine:
    if (options["system"] is None) == (options["analysis"] is None):
        raise InputError("Name a system, such as CaCl2, or give --analysis FILE, but not both.")
    if options["analysis"] is None:
        if options["unit"] or options["balance"]:
            raise InputError(
                "--unit and --balance describe an --analysis. Write other units on the number: 25C."
            )
        return options["system"]
    from brinedb.api.analyses import analyses

    found = analyses(options["analysis"], options["unit"], options["balance"])
    with InputError.located(options["analysis"].name):
        if len(found) > 1:
            raise InputError(f"it holds {len(found)} samples. Keep one.")
        return found[0]


def _composition(texts: tuple[str, ...], unit: str, read: Reader) -> Any:
    if len(texts) == 1 and "=" not in texts[0]:
        return read(texts[0], unit)
    # A comma starts the next solute only if a name follows it, so "NaCl=1,5" keeps its decimal comma.
    amounts: dict[str, str] = {}
    for text in texts:
        if "=" not in text.split(",")[0]:
            raise InputError(f"name the solute of each amount, as in NaCl={text}")
        for piece in text.split(","):
            if "=" in piece:
                name, amount = (part.strip() for part in piece.split("=", 1))
                if name in amounts:
                    raise InputError(f"{name} is given twice")
                amounts[name] = amount
            else:
                amounts[name] += f",{piece}"
    return {name: read(amount, unit) for name, amount in amounts.items()}
