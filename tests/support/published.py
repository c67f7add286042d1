"""Published equations, evaluated straight from their seeds."""

import numpy as np

from brinedb.chemistry.state import State
from tests.support.seeds import library

WATER_SEEDS = ("iapws-water", "archer-wang-1990", "bradley-pitzer-1979")


class Published:
    """`equations("archer-1992:NaCl:density", T, p, molality)` gives an array, in or out of range."""

    def __init__(self, *keys):
        self.models = library(*WATER_SEEDS, *keys)

    def __call__(self, reference, T, p=101325.0, molality=0.0):
        model = self.models[reference]
        with np.errstate(all="ignore"):
            return model(State.of(model.system, T, p, molality))


def random_states(*ranges, count=100):
    random = np.random.default_rng(12)
    return [random.uniform(low, high, count) for low, high in ranges]
