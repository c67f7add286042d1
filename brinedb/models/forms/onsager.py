"""The conductivity of a very dilute solution, as the sum of its ions' with Onsager's limiting slope."""

from collections.abc import Mapping

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, GAS_CONSTANT, Array
from brinedb.chemistry.records import Correlation
from brinedb.chemistry.state import State
from brinedb.chemistry.systems import Species, System
from brinedb.models.base import Model
from brinedb.models.forms._standard_ions import StandardIons

_REFERENCE = 298.15


class Onsager(StandardIons):
    """`lambda` is an ion's limiting conductivity at 25 °C, in S cm² a mole (not an equivalent).

    It follows water's fluidity (Walden's rule), corrected by `t`, in K. Every solute is fully dissociated.
    """

    gives = ("electrical_conductivity",)
    columns = ("lambda", "t")
    latex = (
        r"\sigma = \sum_i c_i\left[\lambda_i^\circ - \kappa\left(\frac{z_i^2 F e}{6\pi\eta}"
        r" + \frac{|z_+ z_-|\,l_B}{3}\frac{q}{1 + \sqrt{q}}\lambda_i^\circ\right)\right]",
        r"\lambda_i^\circ = \lambda_i\frac{\eta_{25}}{\eta}"
        r"\exp\left(\frac{t_i}{T} - \frac{t_i}{298.15}\right)",
    )

    def __init__(self, correlation: Correlation, system: System, uses: Mapping[str, Model]) -> None:
        super().__init__(correlation, system, uses)
        self.density, self.viscosity = self.used("rho"), self.used("eta")

    def limiting(self, ion: Species | str, state: State) -> Array:
        """In S m²/mol."""
        row = self.ions[str(ion)]
        standard = self.viscosity(State.of(self.system, _REFERENCE, ATMOSPHERE))
        walden = standard / self.viscosity(state.water())
        return 1e-4 * row["lambda"] * walden * np.exp(row["t"] * (1 / state.T - 1 / _REFERENCE))

    def value(self, property: str, state: State) -> Array:
        from scipy.constants import Avogadro, elementary_charge, epsilon_0

        water, amounts = state.water(), state.species
        density, faraday = self.density(water), Avogadro * elementary_charge
        thermal = 4 * np.pi * epsilon_0 * self.epsilon(water) * GAS_CONSTANT * state.T
        bjerrum = faraday * elementary_charge / thermal
        kappa = np.sqrt(8 * np.pi * bjerrum * Avogadro * density * state.ionic_strength)
        limiting = {ion: self.limiting(ion, state) for ion in amounts}
        ideal = sum(amounts[ion] * limiting[ion] for ion in amounts)
        drag = faraday * elementary_charge / (6 * np.pi * self.viscosity(water))
        slowing = 2 * state.ionic_strength * drag + _relaxation(amounts, limiting) * bjerrum * ideal
        return np.where(state.molality == 0, 0.0, density * (ideal - kappa * slowing))


def _relaxation(amounts: Mapping[Species, Array], limiting: Mapping[Species, Array]) -> Array:
    """|z₊z₋| q / (3 (1 + √q)). A mixture counts as one salt of its mean cation and mean anion."""
    means = []
    for sign in (1, -1):
        ions = [ion for ion in amounts if ion.charge * sign > 0]
        equivalents = sum(amounts[ion] * abs(ion.charge) for ion in ions)
        charge = np.divide(sum(amounts[ion] * ion.charge**2 for ion in ions), equivalents)
        means.append((charge, np.divide(sum(amounts[ion] * limiting[ion] for ion in ions), equivalents)))
    (z1, l1), (z2, l2) = means
    q = z1 * z2 * (l1 + l2) / ((z1 + z2) * (z2 * l1 + z1 * l2))
    return np.asarray(z1 * z2 * q / (3 * (1 + np.sqrt(q))))


FORM = Onsager
