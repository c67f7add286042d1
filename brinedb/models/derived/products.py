"""Properties that are a product of powers of others."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import Evidence
from brinedb.chemistry.state import State
from brinedb.models.base import Model
from brinedb.models.derived.base import Derived, relative_uncertainty


class Product(Derived):
    """Its parent's value, times each of the properties in `also` to its power. It takes the parent's key."""

    also: ClassVar[dict[str, int]]

    def __init__(self, parent: Model, others: Sequence[Model]) -> None:
        super().__init__(parent, {})
        self.others = list(others)

    def __call__(self, state: State) -> Array:
        value = self.parent(state)
        for model, power in zip(self.others, self.also.values(), strict=True):
            value = value * model(state) ** power
        return value

    def covers(self, state: State, value: Array) -> Mask:
        inside = super().covers(state, value)
        for model in self.others:
            inside = inside & model.covers(state, value)
        return inside

    def uncertainty(self, state: State, value: Array) -> Array:
        squares = sum(relative_uncertainty(model, state) ** 2 for model in (self.parent, *self.others))
        return value * np.sqrt(squares)

    def evidence(self) -> Sequence[Evidence]:
        return [paper for model in self.others for paper in model.evidence()]

    def method(self) -> str:
        return f"with the {' and the '.join(PROPERTIES[name].label for name in self.also)}."


class KinematicViscosity(Product):
    gives, needs, also = "kinematic_viscosity", "viscosity", {"density": -1}
    inherits_verification = True
    latex = (r"\nu = \eta/\rho",)


class PrandtlNumber(Product):
    gives, needs, also = "prandtl_number", "viscosity", {"heat_capacity": 1, "thermal_conductivity": -1}
    latex = (r"\mathrm{Pr} = \eta\,c_p/\lambda",)


COMBINATIONS = {product.gives: product for product in Product.__subclasses__()}
