"""The module-level functions: `Database`'s methods, on the default database."""

import inspect
import os
import threading
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar, cast

from brinedb.api import opening
from brinedb.api.database import Database
from brinedb.api.evaluation import PropertyFunction

P = ParamSpec("P")
R = TypeVar("R")

# Missing a key in os.environ takes a quarter of a scalar call's time. The dict behind it is far quicker.
_ENVIRONMENT = getattr(os.environ, "_data", os.environ)
_VARIABLE = "BRINEDB_DB" if _ENVIRONMENT is os.environ else os.environ.encodekey("BRINEDB_DB")

_opened: dict[object, Database] = {}
_opening = threading.Lock()


def _default_database() -> Database:
    location = _ENVIRONMENT.get(_VARIABLE)
    if location not in _opened:
        with _opening:
            if location not in _opened:
                _opened[location] = opening.open()
    return _opened[location]


def _on_default(method: Callable[Concatenate[Database, P], R]) -> Callable[P, R]:
    def function(*args: P.args, **kwargs: P.kwargs) -> R:
        return method(_default_database(), *args, **kwargs)

    signature = inspect.signature(method)
    vars(function)["__signature__"] = signature.replace(parameters=list(signature.parameters.values())[1:])
    function.__name__ = function.__qualname__ = method.__name__
    function.__doc__ = method.__doc__
    return function


def _property_function(name: str) -> PropertyFunction:
    return cast(PropertyFunction, _on_default(getattr(Database, name)))


density = _property_function("density")
viscosity = _property_function("viscosity")
thermal_conductivity = _property_function("thermal_conductivity")
speed_of_sound = _property_function("speed_of_sound")
heat_capacity = _property_function("heat_capacity")
enthalpy = _property_function("enthalpy")
expansivity = _property_function("expansivity")
compressibility = _property_function("compressibility")
apparent_molar_volume = _property_function("apparent_molar_volume")
water_activity = _property_function("water_activity")
osmotic_coefficient = _property_function("osmotic_coefficient")
vapor_pressure = _property_function("vapor_pressure")
boiling_point = _property_function("boiling_point")
freezing_point = _property_function("freezing_point")
crystallization_point = _property_function("crystallization_point")
solubility = _property_function("solubility")
entropy = _property_function("entropy")
osmotic_pressure = _property_function("osmotic_pressure")
activity_coefficient = _property_function("activity_coefficient")
kinematic_viscosity = _property_function("kinematic_viscosity")
prandtl_number = _property_function("prandtl_number")
electrical_conductivity = _property_function("electrical_conductivity")
surface_tension = _property_function("surface_tension")
refractive_index = _property_function("refractive_index")
gas_solubility = _property_function("gas_solubility")
saturation_index = _property_function("saturation_index")
evaluate = _on_default(Database.evaluate)
evaluate_all = _on_default(Database.evaluate_all)
solve = _on_default(Database.solve)
model = _on_default(Database.model)
table = _on_default(Database.table)
