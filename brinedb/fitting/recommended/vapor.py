"""Vapour pressures, and the measurements that amount to one."""

from dataclasses import replace

import numpy as np

from brinedb.chemistry.constants import WATER_MOLAR_MASS
from brinedb.chemistry.properties import PROPERTIES
from brinedb.models.derived.activity import ActivityFromVaporPressure
from brinedb.query.observations import Observations, stored_observations
from brinedb.query.solution import Solution
from brinedb.store.connection import Store

EQUIVALENTS = ("vapor_pressure", "water_activity", "osmotic_coefficient", "boiling_point")
# Above this pressure, in Pa, an activity is no longer that of the boiling solution.
_NEAR_SATURATION = 2e6


def vapor_pressures(store: Store, solution: Solution) -> Observations:
    """Every stored point of the `EQUIVALENTS`, as a vapour pressure."""
    parts = [_converted(stored_observations(store, solution, name), solution) for name in EQUIVALENTS]
    return Observations.joined(parts)


def _converted(points: Observations, solution: Solution) -> Observations:
    name = points.property.name
    if name == "vapor_pressure":
        return points
    points = points[points.state.p <= _NEAR_SATURATION]
    state = points.located.ambient()
    if name == "boiling_point":
        water = solution.water.best("vapor_pressure", state.water())
        warmer = solution.water.best("vapor_pressure", state.replace(T=state.T + points.uncertainty).water())
        value, relative = points.state.p, warmer / water - 1
    else:
        activity, relative = points.value, points.uncertainty / points.value
        if name == "osmotic_coefficient":
            particles = WATER_MOLAR_MASS * state.total("particles")
            activity, relative = np.exp(-points.value * particles), points.uncertainty * particles
        models = (model for model in solution.water.candidates("water_activity"))
        equilibrium = next(model for model in models if isinstance(model, ActivityFromVaporPressure))
        value = equilibrium.pressure_at(state, activity)
    return replace(
        points, property=PROPERTIES["vapor_pressure"], state=state, value=value, uncertainty=value * relative
    )
