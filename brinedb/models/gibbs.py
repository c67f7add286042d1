"""The properties that follow from a specific Gibbs energy g(T, p), written once for every family.

A family supplies `g(i, j)`, the derivative ∂ⁱ⁺ʲg/∂Tⁱ∂pʲ at constant composition, in J/kg, K and Pa.
Numbers may be arrays or plain floats.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from brinedb.chemistry.constants import GAS_CONSTANT

Order = tuple[int, int]
Derivative = Callable[[int, int], Any]


class Relation(NamedTuple):
    orders: tuple[Order, ...]  # the derivatives that it needs
    formula: Callable[..., Any]  # of T, and then those derivatives
    latex: str


RELATIONS = {
    "gibbs_energy": Relation(((0, 0),), lambda T, g: g, "g"),
    "density": Relation(((0, 1),), lambda T, g_p: 1 / g_p, r"\rho = 1/g_p"),
    "entropy": Relation(((1, 0),), lambda T, g_T: -g_T, "s = -g_T"),
    "enthalpy": Relation(((0, 0), (1, 0)), lambda T, g, g_T: g - T * g_T, "h = g - T g_T"),
    "heat_capacity": Relation(((2, 0),), lambda T, g_TT: -T * g_TT, "c_p = -T g_{TT}"),
    "expansivity": Relation(((0, 1), (1, 1)), lambda T, g_p, g_Tp: g_Tp / g_p, r"\alpha = g_{Tp}/g_p"),
    "compressibility": Relation(
        ((0, 1), (0, 2)), lambda T, g_p, g_pp: -g_pp / g_p, r"\kappa_T = -g_{pp}/g_p"
    ),
    "speed_of_sound": Relation(
        ((0, 1), (2, 0), (1, 1), (0, 2)),
        lambda T, g_p, g_TT, g_Tp, g_pp: g_p * _root(g_TT / (g_Tp * g_Tp - g_TT * g_pp)),
        r"w = g_p \sqrt{g_{TT} / (g_{Tp}^2 - g_{TT} g_{pp})}",
    ),
}


def _root(square: Any) -> Any:
    """NaN for a negative number, as NumPy gives, where Python would give a complex one."""
    return float("nan") if type(square) is float and square < 0 else square**0.5


def from_gibbs(property: str, T: Any, g: Derivative) -> Any:
    """One of the properties in `RELATIONS`. It asks for each derivative that it needs once."""
    relation = RELATIONS[property]
    return relation.formula(T, *(g(*order) for order in relation.orders))


def osmotic_coefficient(T: Any, lowering: Any, particles: Any) -> Any:
    """From how far water's chemical potential is below pure water's (J/kg), and Σ m over all species."""
    return lowering / (particles * GAS_CONSTANT * T)


def from_helmholtz(density: Any, f: Derivative) -> Derivative:
    """The Gibbs energy's derivatives, from `f(i, j)` = ∂ⁱ⁺ʲf/∂Tⁱ∂ρʲ of a specific Helmholtz energy."""

    def stiffness() -> Any:
        """∂p/∂ρ."""
        return density * (2 * f(0, 1) + density * f(0, 2))

    formulas: dict[Order, Callable[[], Any]] = {
        (0, 0): lambda: f(0, 0) + density * f(0, 1),
        (1, 0): lambda: f(1, 0),
        (0, 1): lambda: 1 / density,
        (2, 0): lambda: f(2, 0) - (density * f(1, 1)) ** 2 / stiffness(),
        (1, 1): lambda: f(1, 1) / stiffness(),
        (0, 2): lambda: -1 / (density**2 * stiffness()),
    }
    return lambda i, j: formulas[i, j]()
