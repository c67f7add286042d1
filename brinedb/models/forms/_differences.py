"""Derivatives in temperature and pressure, by central differences."""

from collections.abc import Callable
from functools import cache

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.state import State
from brinedb.models.gibbs import Derivative

# These steps, in K and Pa, give a liquid's second derivatives to about one part in a million.
_T_STEP, _P_STEP = 0.05, 5e4
# For each order of derivative, the weight of the value at each number of steps.
_STENCILS = ({0: 1.0}, {-1: -0.5, 1: 0.5}, {-1: 1.0, 0: -2.0, 1: 1.0})


def differentiated(f: Callable[[State], Array], state: State) -> Derivative:
    """∂ⁱ⁺ʲf/∂Tⁱ∂pʲ for i and j up to 2. It evaluates f once at each neighbour that is needed."""

    @cache
    def moved(i: int, j: int) -> Array:
        return f(state.replace(T=state.T + i * _T_STEP, p=state.p + j * _P_STEP))

    def derivative(i: int, j: int) -> Array:
        terms = (u * v * moved(k, n) for k, u in _STENCILS[i].items() for n, v in _STENCILS[j].items())
        return sum(terms, np.zeros(len(state))) / (_T_STEP**i * _P_STEP**j)

    return derivative
