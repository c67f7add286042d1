"""The surfaces that the model is built from: water's, fitted to the standards, and the solutes' shapes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from brinedb.chemistry.constants import ATMOSPHERE, GAS_CONSTANT, WATER_MOLAR_MASS, Array
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import WATER
from brinedb.fitting.recommended.priors import PRIORS, Block, Variation
from brinedb.models.base import Model
from brinedb.models.forms.iapws_95 import Iapws95
from brinedb.models.forms.ion_transport import CONDUCTIVITY, LOGARITHMIC
from brinedb.models.gibbs import Order
from brinedb.models.ions.blend import FUNCTIONS, reduced, strength_functions
from brinedb.models.ions.steam import POWERS, Steam
from brinedb.models.ions.surfaces import GIBBS, SHAPE, TEMPERATURES, VOLUME, derivative, warmth
from brinedb.models.ions.terms import GIBBS_ENERGY, Basis

ROOM = 298.15
# Gives the standard model of a property of pure water.
Water = Callable[[str], Model]

_TRIPLE_POINT = 273.16
# Below this no dilute solution is liquid. Water's surfaces then level off, where real water's would diverge.
_COLDEST_WATER = 255.0
# Above this, water has none of the anomalies that solutes take away.
_REGULAR = 315.0
_SLOPE, _BEND = (1, 1), (2, 0)
_UNIT = np.eye(int(np.prod(SHAPE))).reshape(-1, *SHAPE)
_STRENGTH_FUNCTIONS = 8
# A coefficient is fitted if its shape and function together carry this share of their block's variation.
_FITTED, _BY_ION = 4e-3, 0.14
_DIGITS = 13


class _Demand(NamedTuple):
    """A surface's derivative is to have these values, within this tolerance."""

    design: Array
    target: ArrayLike
    tolerance: ArrayLike


def _design(order: Order, T: Array, p: Array) -> Array:
    return derivative(_UNIT, order, T, p).T


def _fitted(demands: Sequence[_Demand], *, thermal: bool = False) -> Array:
    """By least squares. A `thermal` surface has no volume."""
    rows = np.vstack([d.design / np.reshape(d.tolerance, (-1, 1)) for d in demands])
    target = np.concatenate(
        [np.broadcast_to(np.divide(d.target, d.tolerance), len(d.design)) for d in demands]
    )
    # T·A(x) can stand for B(x), all but its constant.
    free = np.ones(SHAPE, dtype=bool)
    free[1, 1:] = False
    free[2:] = not thermal
    size = np.linalg.norm(rows, axis=0)
    used = free.ravel() & (size > 0)
    surface = np.zeros(len(used))
    surface[used] = np.linalg.lstsq(rows[:, used] / size[used], target, rcond=1e-13)[0] / size[used]
    return surface.reshape(SHAPE)


def _at(surface: Array, order: Order, T: ArrayLike, p: ArrayLike = ATMOSPHERE) -> Array:
    T, p = np.broadcast_arrays(np.atleast_1d(T).astype(float), np.asarray(p, dtype=float))
    return derivative(surface[None], order, T, p)[0]


def _linear(per_kelvin: float, constant: float = 0.0) -> Array:
    surface = np.zeros(SHAPE)
    surface[0, 0], surface[1, 0] = per_kelvin, constant
    return surface


def _tangent(surface: Array, T: float = ROOM, p: float = ATMOSPHERE) -> Array:
    value, slope = (float(_at(surface, order, T, p)[0]) for order in (GIBBS, (1, 0)))
    return _linear(slope, value - slope * T)


def _mesh(T: Array, pressures: int = 12) -> tuple[Array, Array]:
    T, p = np.meshgrid(T, ATMOSPHERE + (100e6 - ATMOSPHERE) * np.linspace(0, 1, pressures) ** 2)
    return T.ravel(), p.ravel()


_NODES = np.linspace(TEMPERATURES[0] - 5, TEMPERATURES[1] + 5, 111)
_AMBIENT = np.full(len(_NODES), ATMOSPHERE)
_COLD = _mesh(np.linspace(TEMPERATURES[0] - 8, _COLDEST_WATER + 5, 20), 6)


def _levelling(tolerance: float) -> list[_Demand]:
    """In the cold, the volume rows run straight, and at last flat. `tolerance` is a slope."""
    T, p = _COLD
    slope = _design(_SLOPE, T, p)
    bend = _design(_SLOPE, T + 1, p) - slope
    return [_Demand(bend, 0, tolerance / 3), _Demand(slope, 0, tolerance * (1 + np.exp((T - 222) / 5)))]


def _thermal(heat_capacity: Array) -> Array:
    """The Gibbs energy that has this heat capacity at `_NODES`, and no enthalpy or entropy at 25 °C."""
    demand = _Demand(_design(_BEND, _NODES, _AMBIENT), -heat_capacity / _NODES, 1 / _NODES)
    surface = _fitted([demand], thermal=True)
    return surface - _tangent(surface)


def _volumetric(volume: Callable[[Array, Array], Array]) -> Array:
    T, p = _mesh(_NODES)
    surface = _fitted([_Demand(_design(VOLUME, T, p), volume(T, p), 1)])
    # What is left in rows that it doesn't need is rounding.
    return np.where(np.abs(surface) * 2.0 ** np.arange(SHAPE[1]) > 1e-9 * np.abs(surface).max(), surface, 0)


def _principal(covariance: Array, count: int) -> tuple[Array, Array]:
    """A random function's leading parts, each times its size; and their shares of the first's."""
    variances, vectors = np.linalg.eigh(covariance)
    sizes, vectors = np.sqrt(variances[::-1][:count]), vectors[:, ::-1][:, :count]
    # An eigenvector's sign is arbitrary, and the coefficients shouldn't change with it.
    signs = np.sign(np.linspace(1, 2, len(vectors)) @ vectors)
    return (vectors * sizes * signs).T, sizes / sizes[0]


def _similarity(values: Array, distance: float) -> Array:
    """Matérn's 5/2, which allows finer detail than a Gaussian does."""
    r = np.sqrt(5) * np.abs(values[:, None] - values) / distance
    return (1 + r + r * r / 3) * np.exp(-r)


def _covariance(part: Variation) -> Array:
    size = {
        "all": np.ones(len(_NODES)),
        "cold": 1 / (1 + np.exp((_NODES - 265) / 15)),
        "hot": (np.maximum(_NODES - ROOM, 0) / 200) ** 2,
    }[part.where] * part.size
    return _similarity(_NODES, part.kelvin) * np.outer(size, size)


def _rounded(values: Array) -> Array:
    return np.array([float(f"{x:.{_DIGITS}g}") for x in values.ravel().tolist()]).reshape(values.shape)


class Waters:
    """Pure water as surfaces."""

    def __init__(self, water: Water) -> None:
        self.water = water
        T, p = _mesh(np.linspace(_COLDEST_WATER, TEMPERATURES[1] + 3, 110), 16)
        # A brine boils below water's vapour pressure, so the surfaces reach some way under it.
        saturation = water("vapor_pressure")(State.of(WATER, T))
        self._state = State.of(WATER, T, np.maximum(p, 0.3 * saturation))
        T, p = self._state.T, self._state.p
        self._slack = (1 + np.exp((271 - T) / 2.5) + np.exp((T - 430) / 35)) * (1 + p / 30e6)
        self._slack *= np.where(p < saturation, 1 + 10 * (saturation - p) / 8e6, 1)

    def _demand(self, order: Order, target: Array, tolerance: Array | float) -> _Demand:
        known = np.isfinite(target)
        state = self._state[known]
        return _Demand(_design(order, state.T, state.p), target[known], (tolerance * self._slack)[known])

    def _values(self, property: str, warmer: float = 0.0, deeper: float = 0.0) -> Array:
        return self.water(property)(self._state.replace(T=self._state.T + warmer, p=self._state.p + deeper))

    def _gibbs(self, extra_pressure: float) -> Array:
        """Of water under so much more pressure, but for a part that is linear in T."""
        volume = 1 / self._values("density", deeper=extra_pressure)
        bend = -self._values("heat_capacity", deeper=extra_pressure) / self._state.T
        T, p = _COLD
        steady = (T[:, None] + 1) * _design(_BEND, T + 1, p) - T[:, None] * _design(_BEND, T, p)
        return _fitted(
            [
                self._demand(VOLUME, volume, 1e-6 * volume),
                self._demand(_BEND, bend, -1e-4 * bend / (1 + np.exp((self._state.T - 500) / 35))),
                _Demand(steady, 0, 2 + 2 * np.exp((T - 240) / 6)),
                *_levelling(2e-7),
            ]
        )

    @cached_property
    def gibbs(self) -> Array:
        # IAPWS's reference state: the liquid has no energy or entropy at the triple point.
        surface, p = self._gibbs(0.0), float(self.water("vapor_pressure")(State.of(WATER, _TRIPLE_POINT))[0])
        work = p * float(_at(surface, VOLUME, _TRIPLE_POINT, p)[0])
        return surface - _tangent(surface, _TRIPLE_POINT, p) + _linear(0, work)

    def _slope_change(self, factor: Callable[[Array], Array]) -> Array:
        """RT·ΔA, times a function of temperature."""

        def energy(warmer: float = 0.0, deeper: float = 0.0) -> Array:
            T = self._state.T + warmer
            return (
                GAS_CONSTANT
                * T
                * factor(T)
                * (self._values("debye_huckel_slope", warmer, deeper) - self.room_slope)
            )

        (T, p), step, middle = _COLD, 5e4, energy()
        lower, higher = energy(deeper=-step), energy(deeper=step)
        bend = energy(warmer=-1) - 2 * middle + energy(warmer=1)
        return _fitted(
            [
                self._demand(GIBBS, middle, 0.03),
                self._demand(VOLUME, (higher - lower) / (2 * step), 5e-10),
                self._demand((0, 2), (higher - 2 * middle + lower) / step**2, 3e-17),
                self._demand(_BEND, bend, 2e-4),
                _Demand(_design(_BEND, T + 1, p) - _design(_BEND, T, p), 0, 3e-4),
                *_levelling(3e-10),
            ]
        )

    @cached_property
    def room_slope(self) -> float:
        return float(self.water("debye_huckel_slope")(State.of(WATER, ROOM))[0])

    @cached_property
    def electrostatic(self) -> Array:
        return self._slope_change(np.ones_like)

    @cached_property
    def steam(self) -> Steam:
        equation, saturation = self.water("density"), self.water("vapor_pressure")
        assert isinstance(equation, Iapws95)
        ratio = np.linspace(0.05, 1, 20)
        T = np.repeat(_NODES, len(ratio))
        p = saturation(State.of(WATER, T)) * np.tile(ratio, len(_NODES))
        # Colder steam is all but ideal, and IAPWS-95 says nothing of it.
        gas = equation.log_fugacity_coefficient(np.maximum(T, 235), p)
        excess = gas - _at(self.gibbs, GIBBS, T, p) * WATER_MOLAR_MASS / (GAS_CONSTANT * T)
        excess = excess.reshape(-1, len(ratio))
        k = np.linalg.lstsq(ratio[:, None] ** np.arange(1, POWERS + 1) - 1, (excess - excess[:, -1:]).T)[0]
        polynomials = np.polynomial.polynomial.polyfit(warmth(_NODES), k.T, SHAPE[1] - 1)
        return Steam(_rounded(polynomials.T), saturation)

    def log_density(self, T: Array, p: Array) -> Array:
        return np.log(_at(self.gibbs, VOLUME, ROOM) / _at(self.gibbs, VOLUME, T, p))

    def transport(self, quantity: str) -> Array:
        if quantity == CONDUCTIVITY:
            # Walden's rule, which ions follow only in part, from about 0.012 S·m²/eq at room temperature.
            fluidity = self.transport("viscosity")
            return _volumetric(
                lambda T, p: (
                    np.log(12.0)
                    - 0.85 * (_at(fluidity, VOLUME, T, p) - _at(fluidity, VOLUME, ROOM))
                    + self.log_density(T, p)
                )
            )
        values = self._values(quantity)
        if quantity == "viscosity":
            # Its logarithm keeps rising in the cold, as any liquid's does.
            bend, _ = _levelling(1e-2)
            return _fitted([self._demand(VOLUME, np.log(values), 3e-5), bend])
        size = 1 if quantity in LOGARITHMIC else float(np.nanmedian(values))
        target = np.log(values) if quantity in LOGARITHMIC else values
        tolerance = (3e-6 if quantity == "refractive_index" else 1e-4) * size
        return _fitted([self._demand(VOLUME, target, tolerance), _levelling(30 * tolerance)[0]])

    def shapes(self, block: Block, water: Array) -> Iterator[tuple[Array, float]]:
        """Each with its share of the block's variation."""
        kind, _, power = block.kind.partition(" ")
        if not block.variations:
            yield self._shape(block.kind, water), 1.0
            return
        parts, shares = _principal(
            np.sum([_covariance(part) for part in block.variations], axis=0), block.shapes
        )
        for part, share in zip(parts, shares.tolist(), strict=True):
            if kind == "heat_capacity":
                yield _thermal(part), share
                continue

            def volume(T: Array, p: Array, part: Array = part) -> Array:
                squeezed = (p - ATMOSPHERE) / (p + 300e6) * 4
                return np.interp(T, _NODES, part) * squeezed ** int(power or 0)

            yield _volumetric(volume), share

    def _shape(self, kind: str, water: Array) -> Array:
        name, _, megapascals = kind.partition(" ")
        match name if megapascals.isdigit() else kind:
            case "activity":
                return _linear(GAS_CONSTANT)
            case "enthalpy":
                return _linear(-1 / ROOM, 1)
            case "cold volume":

                def anomaly(T: Array, p: Array) -> Array:
                    before, at, after = (_at(water, VOLUME, _REGULAR + step, p) for step in (-5, 0, 5))
                    steps = (T - _REGULAR) / 5
                    regular = (
                        at + steps * (after - before) / 2 + 0.35 * steps**2 * (after - 2 * at + before) / 2
                    )
                    return (_at(water, VOLUME, T, p) - regular) / (1 + np.exp((T - _REGULAR) / 8))

                return _volumetric(anomaly)
            case "cold heat_capacity":
                heat = -_NODES * _at(water, _BEND, _NODES)
                return _thermal(
                    (heat - np.interp(_REGULAR, _NODES, heat)) / (1 + np.exp((_NODES - _REGULAR) / 8))
                )
            case "water density":
                return _volumetric(lambda T, p: self.log_density(T, p) / (1 + np.exp((350 - T) / 30)))
            case "compressed":
                # Tammann's rule: the water in a brine behaves as pure water does under an extra pressure.
                surface = self._gibbs(float(megapascals) * 1e6) - water
                surface[2, 0] -= _at(surface, VOLUME, ROOM)[0]
            case "hot electrostatic":
                surface = self._slope_change(lambda T: (T - ROOM) / 275)
            case _:
                surface = self.electrostatic
        return surface - _tangent(surface)


@dataclass(frozen=True)
class Space:
    """One quantity's basis, and the prior over a term's fitted coefficients, θ.

    The shapes are scaled so that an ion's coefficients vary by about `ion`, and a pair's own by `own`.
    """

    quantity: str
    basis: Basis
    # For each coefficient, its shape, function of strength and block. Those that ions carry come first.
    shape: NDArray[np.intp]
    function: NDArray[np.intp]
    block: NDArray[np.intp]
    by_ion: int
    ion: Array
    own: Array
    trend: Array
    wildest: Array

    def __len__(self) -> int:
        return len(self.shape)

    def matrix(self, theta: Array) -> Array:
        matrix = np.zeros((len(self.basis.shapes), len(self.basis.functions)))
        matrix[self.shape, self.function] = theta
        return matrix

    def theta(self, matrix: Array) -> Array:
        return matrix[self.shape, self.function]


def _functions_of_strength(sizes: Sequence[float]) -> tuple[Array, Array]:
    u = np.linspace(0, 0.995, 80)
    raw = np.array(strength_functions(20 * u * u / (1 - u * u)))
    assert np.allclose(reduced(20 * u * u / (1 - u * u)), u)
    # Little is measured in the strongest solutions, so they count for less in choosing the parts.
    weight = 1 / (0.25 + u * u)
    linear, square, smooth, *knees = sizes
    parts = [linear * u, square * u * u, *(size * raw[n] for n, size in zip((-2, -1), knees, strict=True))]
    covariance = sum(np.outer(part, part) for part in parts) + smooth**2 * np.outer(
        u * u, u * u
    ) * _similarity(u, 0.4)
    values, shares = _principal(covariance * np.outer(weight, weight), _STRENGTH_FUNCTIONS - 1)
    used = np.arange(1 if linear else 2, FUNCTIONS)
    functions = np.zeros((_STRENGTH_FUNCTIONS, FUNCTIONS))
    functions[0, 0] = 1
    functions[1:, used] = np.linalg.lstsq((raw[used] * weight).T, values.T, rcond=None)[0].T
    return functions, np.append(1, shares)


def space_of(quantity: str, waters: Waters) -> Space:
    prior = PRIORS[quantity]
    if quantity == GIBBS_ENERGY:
        RT, electrostatic = _linear(GAS_CONSTANT), waters.electrostatic
        fixed = [waters.gibbs, RT, RT * waters.room_slope, electrostatic, _tangent(electrostatic)]
    else:
        fixed = [waters.transport(quantity)]
    functions, function_shares = _functions_of_strength(prior.strength)
    shapes: list[Array] = []
    places = []
    for number, block in enumerate(prior.blocks):
        for shape, share in waters.shapes(block, fixed[0]):
            for j, function_share in enumerate(function_shares.tolist()):
                size = (block.strong if j else block.standard) / block.strong
                weight = share * function_share
                if size and (weight > _FITTED or not j):
                    places.append(
                        (
                            bool(j) and weight < _BY_ION,
                            len(shapes),
                            j,
                            number,
                            size,
                            size * prior.own[bool(j)],
                        )
                    )
            shapes.append(shape * block.strong)
    table = np.array(sorted(places))
    (only_own, shape, function, block_numbers), (ion, own) = table[:, :4].T.astype(np.intp), table[:, 4:].T
    trend = ion * np.array([block.trend for block in prior.blocks])[block_numbers]
    wildest = np.array([block.wildest for block in prior.blocks])[block_numbers]
    basis = Basis(_rounded(np.array(fixed)), _rounded(np.array(shapes)), _rounded(functions))
    return Space(
        quantity, basis, shape, function, block_numbers, int((only_own == 0).sum()), ion, own, trend, wildest
    )
