"""The recommended model of gases in any brine."""

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.gases import gas_free, gases_in
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import WATER, System
from brinedb.errors import InputError
from brinedb.models.base import Model
from brinedb.models.family import Family
from brinedb.models.forms.dissolved_gas import DissolvedGas
from brinedb.models.gases.boundaries import BubblePressure, BubbleTemperature, GasSolubility
from brinedb.models.gases.loaded import LOADED
from brinedb.models.gases.saturation import Saturation

_BOUNDARIES = {
    "gas_solubility": GasSolubility,
    "vapor_pressure": BubblePressure,
    "boiling_point": BubbleTemperature,
}


class GasFamily(Family):
    """Adds the gases' terms to whatever answers for the gas-free brine.

    `options` names the `dissolved-gas` correlation of each gas. One is read only when a system holds it.
    """

    gives = (*_BOUNDARIES, *LOADED)
    latex = DissolvedGas.latex

    def __call__(self, state: State) -> Array:
        return np.full(len(state), np.nan)

    def model(self, property: str, system: System) -> Model | None:
        saturation = self.saturation(system)
        if saturation is None:
            return None
        correlation = self.correlation_for(property, system, options={})
        if property in _BOUNDARIES:
            return _BOUNDARIES[property](correlation, system, saturation)
        form = LOADED[property]
        brine = self._defaults((property, *form.needs(property)), gas_free(system))
        water = self._defaults(form.needs_of_water, WATER)
        return None if brine is None or water is None else form(correlation, system, saturation, brine, water)

    def saturation(self, system: System) -> Saturation | None:
        references = {gas.key: self.correlation.options.get(gas.key, "") for gas in gases_in(system)}
        if not references or not all(references.values()):
            return None
        gases = [
            gas for gas in map(self.library.resolve, references.values()) if isinstance(gas, DissolvedGas)
        ]
        water = self.library.default("vapor_pressure", WATER)
        if len(gases) < len(references) or water is None:
            raise InputError(f"{self.key} needs a dissolved-gas for each gas, and water's vapour pressure")
        papers = {gas.solute.key: self.library.evidence(gas) for gas in gases}
        return Saturation(gases, self.library.default("vapor_pressure", gas_free(system)), water, papers)

    def _defaults(self, properties: tuple[str, ...], system: System) -> dict[str, Model] | None:
        found = {name: model for name in properties if (model := self.library.default(name, system))}
        return found if len(found) == len(set(properties)) else None


FORM = GasFamily
