"""Evaluating and inverting properties."""

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, Unpack, cast

from brinedb.chemistry.brine import Brine
from brinedb.chemistry.properties import PROPERTIES, find_property
from brinedb.errors import InputError
from brinedb.query.answers import Answerer
from brinedb.query.calculator import Calculator, Errors, check_errors, full_result
from brinedb.query.inverse import Inverse, find_unknown
from brinedb.query.request import Conditions, Subject, read_request
from brinedb.query.result import Result
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

# A loop of scalar calls asks whether the database changed at most this often, in seconds.
_RECHECK_INTERVAL = 0.02


class PropertyFunction(Protocol):
    def __call__(
        self,
        system: str | Brine,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        errors: Errors = "raise",
        **state: Unpack[Conditions],
    ) -> Any: ...


def _property_method(name: str) -> PropertyFunction:
    def method(
        self: "Evaluation",
        system: str | Brine,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        errors: Errors = "raise",
        **state: Unpack[Conditions],
    ) -> Any:
        view = self._view
        fresh = view is not None and time.monotonic() - self._checked_at < _RECHECK_INTERVAL
        if model is None and type(system) is str and errors in ("raise", "nan"):
            value = (view[1] if view and fresh else self.catalogue).shortcut(name, system)(state)
            if value == value:
                return value
        return self.model(name, system, model)(extrapolate=extrapolate, errors=errors, **state)

    entry = PROPERTIES[name]
    method.__name__, method.__qualname__ = name, f"Database.{name}"
    method.__doc__ = f"""{entry.description}{"" if entry.unit == "1" else f", in {entry.unit}"}.

    The state is T (K), p (Pa) and one of molality, mass_fraction, mole_fraction, molarity or salinity,
    less the one that the property determines. Arrays broadcast. A state with no trustworthy value raises
    `OutOfRange`, or gives NaN with errors="nan". `evaluate` adds the uncertainty and the citation.
    """
    return cast(PropertyFunction, method)


class Evaluation(Session):
    density = _property_method("density")
    viscosity = _property_method("viscosity")
    thermal_conductivity = _property_method("thermal_conductivity")
    speed_of_sound = _property_method("speed_of_sound")
    heat_capacity = _property_method("heat_capacity")
    enthalpy = _property_method("enthalpy")
    expansivity = _property_method("expansivity")
    compressibility = _property_method("compressibility")
    apparent_molar_volume = _property_method("apparent_molar_volume")
    water_activity = _property_method("water_activity")
    osmotic_coefficient = _property_method("osmotic_coefficient")
    vapor_pressure = _property_method("vapor_pressure")
    boiling_point = _property_method("boiling_point")
    freezing_point = _property_method("freezing_point")
    crystallization_point = _property_method("crystallization_point")
    solubility = _property_method("solubility")
    entropy = _property_method("entropy")
    osmotic_pressure = _property_method("osmotic_pressure")
    activity_coefficient = _property_method("activity_coefficient")
    kinematic_viscosity = _property_method("kinematic_viscosity")
    prandtl_number = _property_method("prandtl_number")
    electrical_conductivity = _property_method("electrical_conductivity")
    surface_tension = _property_method("surface_tension")
    refractive_index = _property_method("refractive_index")
    gas_solubility = _property_method("gas_solubility")
    saturation_index = _property_method("saturation_index")

    def model(self, property: str, system: str | Brine, model: str | None = None) -> Calculator:
        """A function of the state, `f(T, p, molality)`, that pickles and needs no database in a worker."""
        catalogue, entry = self.catalogue, find_property(property)
        subject = Subject.of(system, catalogue.solutes)
        return Calculator(entry, subject, catalogue.phases(subject.system), model)

    def evaluate(
        self,
        property: str,
        system: str | Brine,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        **state: Unpack[Conditions],
    ) -> Result:
        """The value at each state, with its uncertainty, status and citation.

        Raises `ValueError` only for a malformed call: every state gets a status.
        """
        catalogue, entry = self.catalogue, find_property(property)
        subject = Subject.of(system, catalogue.solutes)
        answerer = Answerer(entry, catalogue.phases(subject.system), model, extrapolate)
        request = read_request(entry, subject, answerer.fluid, state)
        result = full_result(request, answerer, catalogue.evidence, catalogue.data_version)
        if unchecked := catalogue.unchecked_sources:
            result.notes.append(f"The status leaves out {unchecked} imported sources: run `brinedb check`.")
        return result

    def evaluate_all(
        self, property: str, system: str | Brine, *, extrapolate: bool = False, **state: Unpack[Conditions]
    ) -> list[Result]:
        """Each model's own `Result`, in the order in which models are tried."""
        catalogue = self.catalogue
        offers = catalogue.offers(find_property(property).name, Subject.of(system, catalogue.solutes).system)
        return [
            self.evaluate(property, system, model=o.key, extrapolate=extrapolate, **state) for o in offers
        ]

    def solve(
        self,
        /,
        unknown: str,
        system: str | Brine,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        errors: Errors = "raise",
        bracket: Sequence[float] | None = None,
        **known: Any,
    ) -> Any:
        """The T, p or composition at which one property, given by its name, has the given value.

        Raises `Ambiguous` where there are several, unless `bracket=(low, high)` picks one.
        """
        check_errors(errors)
        unknown = find_unknown(unknown)
        names = [
            name
            for name, value in known.items()
            if name not in Conditions.__annotations__ and value is not None
        ]
        if len(names) != 1:
            given = f", not {' and '.join(names)}" if names else ""
            raise InputError(f"Give the value of exactly one property, such as density=1226{given}.")
        target, entry = known.pop(names[0]), find_property(names[0])
        catalogue = self.catalogue
        subject = Subject.of(system, catalogue.solutes)
        answerer = Answerer(entry, catalogue.phases(subject.system), model, extrapolate)
        return Inverse(unknown, subject, answerer, target, known).solve(_interval(bracket), errors)

    def table(
        self,
        properties: str | Sequence[str],
        system: str | Brine,
        *,
        model: str | None = None,
        extrapolate: bool = False,
        **axes: Unpack[Conditions],
    ) -> "pd.DataFrame":
        """Properties at every combination of the given values, one row a state."""
        from brinedb.query.grid import property_grid

        names = [properties] if isinstance(properties, str) else list(properties)
        return property_grid(
            [find_property(name) for name in names],
            axes,
            lambda name, state: self.evaluate(name, system, model=model, extrapolate=extrapolate, **state),
        )


def _interval(bracket: Sequence[float] | None) -> tuple[float, float] | None:
    if bracket is None:
        return None
    try:
        low, high = sorted(map(float, bracket))
    except (TypeError, ValueError):
        raise InputError(f"bracket must be two numbers, (low, high), not {bracket!r}.") from None
    return low, high
