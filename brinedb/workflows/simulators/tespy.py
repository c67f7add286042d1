"""A liquid brine of one composition, as a fluid of TESPy's."""

import hashlib
import math
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, CELSIUS_ZERO, WATER_MOLAR_MASS
from brinedb.errors import InputError, OutOfRange
from brinedb.query.result import pressure_text
from brinedb.workflows.simulators.fluid import Fluid, composition_in, composition_text

_PROPERTIES = ("enthalpy", "entropy", "density", "viscosity", "thermal_conductivity")
_TEMPERATURES = CELSIUS_ZERO + np.arange(-100.0, 401.0, 2)
_PRESSURES = np.array([ATMOSPHERE, 1e6, 2e6, 5e6, 1e7, 2e7, 5e7, 1e8])
_LOWEST_PRESSURE = 1e4


def tespy_fluid(fluid: Fluid, composition: Mapping[str, Any]) -> type:
    try:
        from tespy.tools.fluid_properties.wrappers import FluidPropertyWrapper, wrapper_registry
    except ImportError:
        raise ImportError("A TESPy fluid needs TESPy: pip install 'brinedb[tespy]'.") from None

    if stray := composition.keys() - composition_in(composition).keys():
        raise InputError(f"A TESPy fluid takes a composition alone, and no {min(stray)}.")
    state = fluid.request(composition).state
    if len(state) != 1:
        raise InputError("A TESPy fluid has one composition.")
    if fluid.subject.components:
        composition = {"molality": {key: float(values[0]) for key, values in state.molalities.items()}}
    known = np.isfinite(fluid.sample("enthalpy", T=_TEMPERATURES[:, None], p=_PRESSURES, **composition))
    if not known.any():
        fluid.values("enthalpy", T=CELSIUS_ZERO + 25, **composition)
    T, p = _TEMPERATURES[known.any(axis=1)], _PRESSURES[known.any(axis=0)]
    fluid.cite("enthalpy", T=T[:, None], p=p, **composition)
    header = fluid.header(f"Liquid {composition_text(state)}; {T[0]:g} to {T[-1]:g} K.")
    moles = 1 / WATER_MOLAR_MASS + float(state.molality[0])
    members = {
        "__doc__": "\n".join(header),
        "properties": {name: partial(fluid.calculator(name), **composition) for name in _PROPERTIES},
        "_T_min": float(T[0]),
        "_T_max": float(T[-1]),
        "_p_max": float(p[-1]),
        "_p_crit": float(p[-1]),
        "_molar_mass": (1 + float(state.mass_ratio[0])) / moles,
    }
    # A saved network finds its fluid by this name.
    name = "Brine_" + hashlib.sha256(f"{composition_text(state)} {fluid.model}".encode()).hexdigest()[:12]
    return wrapper_registry(type(name, (_Liquid, FluidPropertyWrapper), members))


class _Liquid:
    """TESPy's names and order of arguments, in SI. It backs off from a refusal, a `ValueError`."""

    properties: ClassVar[dict[str, Callable[..., Any]]]
    _p_min, _T_crit = _LOWEST_PRESSURE, None

    def __init__(self, fluid: str, back_end: str | None = None) -> None:
        # TESPy seeks no saturated states of a fluid that has CoolProp's word for a liquid.
        self.fluid, self.back_end, self.mixture_type = fluid, "INCOMP", None

    def h_pT(self, p: float, T: float) -> float:
        return self._at("enthalpy", p, T)

    def s_pT(self, p: float, T: float) -> float:
        return self._at("entropy", p, T)

    def d_pT(self, p: float, T: float) -> float:
        return self._at("density", p, T)

    def viscosity_pT(self, p: float, T: float) -> float:
        return self._at("viscosity", p, T)

    def conductivity_pT(self, p: float, T: float) -> float:
        return self._at("thermal_conductivity", p, T)

    def T_ph(self, p: float, h: float) -> float:
        return self._temperature("enthalpy", float(p), float(h))

    def T_ps(self, p: float, s: float) -> float:
        return self._temperature("entropy", float(p), float(s))

    def h_ps(self, p: float, s: float) -> float:
        return self.h_pT(p, self.T_ps(p, s))

    def s_ph(self, p: float, h: float) -> float:
        return self.s_pT(p, self.T_ph(p, h))

    def d_ph(self, p: float, h: float) -> float:
        return self.d_pT(p, self.T_ph(p, h))

    def viscosity_ph(self, p: float, h: float) -> float:
        return self.viscosity_pT(p, self.T_ph(p, h))

    def conductivity_ph(self, p: float, h: float) -> float:
        return self.conductivity_pT(p, self.T_ph(p, h))

    def isentropic(self, p_1: float, h_1: float, p_2: float) -> float:
        return self.h_ps(p_2, self.s_ph(p_1, h_1))

    def phase_ph(self, p: float, h: float) -> str:
        return "l"

    def _is_below_T_critical(self, T: float) -> bool:
        return False  # or TESPy would ask for a saturated vapour

    @classmethod
    def _at(cls, property: str, p: float, T: float) -> float:
        return float(cls.properties[property](float(T), float(p)))

    @classmethod
    @lru_cache(maxsize=4096)
    def _temperature(cls, property: str, p: float, target: float) -> float:
        """By the secant method, from the nearest states of an isobar."""
        values = cls.properties[property](_TEMPERATURES, p, errors="nan")
        known = np.flatnonzero(np.isfinite(values))
        if len(known) < 2 or not math.isfinite(target):
            raise OutOfRange(f"The brine has no {property} at {pressure_text(p)}.")
        above = known[np.searchsorted(values[known], target).clip(1, len(known) - 1)]
        before, T = _TEMPERATURES[[above - 1, above]].tolist()
        missed, miss = (values[[above - 1, above]] - target).tolist()
        for _ in range(30):
            if miss == missed or abs(T - before) < 1e-10:
                return T
            before, missed, T = T, miss, T - miss * (T - before) / (miss - missed)
            miss = cls._at(property, p, T) - target
        raise OutOfRange(f"No temperature gives the {property} {target:g} at {pressure_text(p)}.")
