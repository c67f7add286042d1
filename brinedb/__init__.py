"""Thermophysical properties of brines, with uncertainties and the papers behind them.

The public interface is `__all__`. Everything in the submodules is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from brinedb.errors import Ambiguous, DatabaseError, ExtrapolationWarning, InputError, OutOfRange
from brinedb.version import __version__

if TYPE_CHECKING:
    from brinedb.api.analyses import analyses
    from brinedb.api.database import Database
    from brinedb.api.default import (
        activity_coefficient,
        apparent_molar_volume,
        boiling_point,
        compressibility,
        crystallization_point,
        density,
        electrical_conductivity,
        enthalpy,
        entropy,
        evaluate,
        evaluate_all,
        expansivity,
        first_solid_point,
        freezing_point,
        gas_solubility,
        heat_capacity,
        kinematic_viscosity,
        minerals,
        model,
        osmotic_coefficient,
        osmotic_pressure,
        prandtl_number,
        refractive_index,
        saturation_index,
        simulator,
        solubility,
        solve,
        speed_of_sound,
        surface_tension,
        table,
        tespy_fluid,
        thermal_conductivity,
        vapor_pressure,
        viscosity,
        water_activity,
    )
    from brinedb.api.opening import open
    from brinedb.chemistry.brine import Analyses, Brine
    from brinedb.query.result import Result

__all__ = [
    "Ambiguous",
    "Analyses",
    "Brine",
    "Database",
    "DatabaseError",
    "ExtrapolationWarning",
    "InputError",
    "OutOfRange",
    "Result",
    "__version__",
    "activity_coefficient",
    "analyses",
    "apparent_molar_volume",
    "boiling_point",
    "compressibility",
    "crystallization_point",
    "density",
    "electrical_conductivity",
    "enthalpy",
    "entropy",
    "evaluate",
    "evaluate_all",
    "expansivity",
    "first_solid_point",
    "freezing_point",
    "gas_solubility",
    "heat_capacity",
    "kinematic_viscosity",
    "minerals",
    "model",
    "open",
    "osmotic_coefficient",
    "osmotic_pressure",
    "prandtl_number",
    "refractive_index",
    "saturation_index",
    "simulator",
    "solubility",
    "solve",
    "speed_of_sound",
    "surface_tension",
    "table",
    "tespy_fluid",
    "thermal_conductivity",
    "vapor_pressure",
    "viscosity",
    "water_activity",
]

_HOMES = {
    "Analyses": "chemistry.brine",
    "Brine": "chemistry.brine",
    "Database": "api.database",
    "Result": "query.result",
    "analyses": "api.analyses",
    "open": "api.opening",
}


def __getattr__(name: str) -> Any:
    """Load on first use, so that a worker that only unpickles a model imports no database code."""
    if name not in __all__:
        raise AttributeError(f"module 'brinedb' has no attribute {name!r}")
    module = importlib.import_module(f"brinedb.{_HOMES.get(name, 'api.default')}")
    globals()[name] = getattr(module, name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
