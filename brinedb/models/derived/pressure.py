"""Carrying a property from a model with no pressure term to higher pressures."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

import msgspec
import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, CELSIUS_ZERO, Array, Mask
from brinedb.chemistry.records import Range, Tier
from brinedb.chemistry.state import State
from brinedb.models.base import Model
from brinedb.models.derived.base import Derived, overlap

# No stored model's key has a plus sign, so this can't take one's place.
_SUFFIX = "+pressure"
_HIGHEST_PRESSURE = 100e6
_TEMPERATURE_STEP = 0.5
_GAUSS_NODES = 3


class Carried(Derived):
    """The parent's value at one atmosphere, plus the effect of pressure.

    It has a key of its own, because a named model is evaluated only as it was published.
    """

    # Up to here, the parent answers itself.
    lowest_pressure = 0.3e6
    # The uncertainty of the effect, as a share of the same effect in pure water.
    doubt: ClassVar[float]
    how: ClassVar[str]

    def __init__(self, parent: Model, water: Mapping[str, Model], density: Model) -> None:
        self.density = density
        super().__init__(parent, water)
        self.key = parent.key + _SUFFIX

    @classmethod
    def supports(cls, parent: Model) -> bool:
        return parent.range.pressure is None

    def own_range(self) -> Range:
        temperature = overlap(self.parent.range.temperature, self.density.range.temperature)
        pressure = self.lowest_pressure, _HIGHEST_PRESSURE
        return msgspec.structs.replace(self.parent.range, temperature=temperature, pressure=pressure)

    def own_tier(self) -> Tier:
        """A standard goes on answering under pressure, so that its properties stay one family."""
        tier = self.parent.correlation.tier
        return tier if tier in ("named", "standard") else "fallback"

    def parent_state(self, state: State, value: Array) -> State:
        return state.ambient()

    def __call__(self, state: State) -> Array:
        value = self.parent(state.ambient())
        return value + self.effect(state, value)

    def effect(self, state: State, ambient_value: Array) -> Array:
        raise NotImplementedError

    def covers(self, state: State, value: Array) -> Mask:
        return super().covers(state, value) & self.density.covers(state, self.density(state))

    def uncertainty(self, state: State, value: Array) -> Array:
        water, pure = self.water[self.gives], state.water()
        in_water = water(pure) - water(pure.ambient())
        return np.hypot(self.parent_uncertainty(state, value), self.doubt * in_water)

    def method(self) -> str:
        return f"the effect of pressure is predicted {self.how}."

    def notes(self, state: State) -> list[str]:
        own = (
            f"{self.parent.key} has no pressure term, so {self.method()} The uncertainty is widened by "
            f"{100 * self.doubt:g} % of that effect in pure water."
        )
        return [own, *self.parent.notes(state.ambient())]

    def _volumes(self, state: State) -> tuple[Array, Array, Array]:
        """∫v dp from one atmosphere: one step colder, at T, and one step warmer."""
        nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_NODES)
        half = (state.p - ATMOSPHERE) / 2

        def integral(T: Array) -> Array:
            volumes = [1 / self.density(state.replace(T=T, p=state.p + (x - 1) * half)) for x in nodes]
            return half * (weights @ np.array(volumes))

        return integral(state.T - _TEMPERATURE_STEP), integral(state.T), integral(state.T + _TEMPERATURE_STEP)


class CarriedHeatCapacity(Carried):
    gives = needs = "heat_capacity"
    doubt, how = 0.5, "from the curvature of the recommended density in temperature"
    latex = (r"c_p = c_p(p_0) - T\int_{p_0}^{p}\left(\frac{\partial^2 v}{\partial T^2}\right)_p dp",)

    def effect(self, state: State, ambient_value: Array) -> Array:
        colder, middle, warmer = self._volumes(state)
        return -state.T * (colder - 2 * middle + warmer) / _TEMPERATURE_STEP**2


class CarriedEnthalpy(Carried):
    gives = needs = "enthalpy"
    doubt, how = 0.05, "from the density and its slope in temperature"
    latex = (r"h = h(p_0) + \int_{p_0}^{p}\left[v - T\left(\frac{\partial v}{\partial T}\right)_p\right]dp",)

    def effect(self, state: State, ambient_value: Array) -> Array:
        colder, middle, warmer = self._volumes(state)
        return middle - state.T * (warmer - colder) / (2 * _TEMPERATURE_STEP)


class CarriedConductivity(Carried):
    gives = needs = "thermal_conductivity"
    doubt, how = 0.5, "as the same ratio as in pure water"
    latex = (r"\lambda = \lambda(p_0)\,\frac{\lambda_w(p)}{\lambda_w(p_0)}",)

    def effect(self, state: State, ambient_value: Array) -> Array:
        water, pure = self.water[self.gives], state.water()
        return ambient_value * (water(pure) / water(pure.ambient()) - 1)


class Pumped(Derived):
    """A coolant at the pressure of its loop, where no density with a pressure term is known.

    The density rises as water's does. The other properties keep their value, and grow less certain.
    """

    highest_pressure = 10e6
    # What a megapascal can change, at most, in water, methanol or ethanol: a share of the value, or K.
    drifts: ClassVar[Mapping[str, float]] = {
        "density": 9e-4,  # beyond water's rise
        "viscosity": 8e-3,
        "heat_capacity": 1.2e-3,
        "thermal_conductivity": 3.5e-3,
        "freezing_point": 0.08,
    }

    def __init__(self, parent: Model, water: Mapping[str, Model]) -> None:
        super().__init__(parent, water, parent.property.name)
        self.key = parent.key + "+loop"

    @classmethod
    def supports(cls, parent: Model) -> bool:
        return parent.range.pressure is None and parent.property.name in cls.drifts

    def own_range(self) -> Range:
        pressures = Carried.lowest_pressure, self.highest_pressure
        return msgspec.structs.replace(self.parent.range, pressure=pressures)

    def own_tier(self) -> Tier:
        return "named" if self.parent.correlation.tier == "named" else "fallback"

    def parent_state(self, state: State, value: Array) -> State:
        return super().parent_state(state, value).ambient()

    def __call__(self, state: State) -> Array:
        value = self.parent(state.ambient())
        if self.property.name != "density":
            return value
        # Supercooled water is far softer than any coolant.
        water, pure = self.water["density"], state.water().replace(T=np.maximum(state.T, CELSIUS_ZERO))
        return value * water(pure) / water(pure.ambient())

    def covers(self, state: State, value: Array) -> Mask:
        return super().covers(state, value) & (state.p <= self.highest_pressure)

    def uncertainty(self, state: State, value: Array) -> Array:
        drift = self.drifts[self.property.name] * np.abs(state.p - ATMOSPHERE) / 1e6
        return np.hypot(
            self.parent_uncertainty(state, value), drift * (1 if self.property.determines else value)
        )

    def notes(self, state: State) -> list[str]:
        how = "rises as water's does" if self.property.name == "density" else "is that at one atmosphere"
        own = f"{self.parent.key} has no pressure term, so the value {how}, with a wider uncertainty."
        return [own, *self.parent.notes(state.ambient())]

    def equation(self) -> Sequence[str]:
        rising = r"\rho = \rho(p_0)\,\frac{\rho_w(p)}{\rho_w(p_0)}"
        return [rising if self.property.name == "density" else "y(p) = y(p_0)", *self.parent.equation()]


CARRIERS = {carrier.gives: carrier for carrier in (CarriedHeatCapacity, CarriedEnthalpy, CarriedConductivity)}
