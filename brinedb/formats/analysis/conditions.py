"""What a report gives beside its ions: temperature and pressure, a dilution, and the TDS and density."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from brinedb.chemistry.balance import Stated, solids_per_volume
from brinedb.chemistry.brine import DENSITIES, Condition
from brinedb.chemistry.constants import Array
from brinedb.chemistry.determinations import PER
from brinedb.chemistry.remarks import Positions, Remarks
from brinedb.chemistry.units import convert, fitting_unit
from brinedb.errors import InputError
from brinedb.formats.analysis.cells import dilution_factor, read_numbers
from brinedb.formats.analysis.columns import Column, unit_in
from brinedb.formats.analysis.options import Options, dilution_doubt, option
from brinedb.formats.numbers import Mark, is_placeholder

# Each variable's SI unit, the unit of an example, and its name.
_VARIABLES = {"T": ("K", "degC", "temperature"), "p": ("Pa", "bar", "pressure")}


class Conditions:
    ROLES = ("T", "p", "TDS", "density", "dilution")

    def __init__(self, columns: Sequence[Column], mark: Mark, options: Options, remarks: Remarks) -> None:
        self._columns, self._mark, self._options, self._remarks = columns, mark, options, remarks
        self._checks: list[str] = []
        self.unused: list[str] = []

    def notes(self) -> list[str]:
        names = ", ".join(dict.fromkeys(self._checks))
        return [f"Used only to check the ions' sum: {names}."] if names else []

    def _filled(self, role: str) -> list[Column]:
        """The columns of a role. If options name any, those alone."""
        columns = [column for column in self._columns if column.label.role == role]
        columns = [column for column in columns if not all(map(is_placeholder, column.field.cells))]
        given = [column for column in columns if column.given]
        self.unused += [column.label.name for column in columns if given and not column.given]
        return given or columns

    def _empty(self) -> Array:
        return np.full(len(self._remarks), np.nan)

    def _numbers(
        self, column: Column, ions_unit: str | None = None
    ) -> Iterator[tuple[str, Positions, Array]]:
        """Only a concentration can share the ions' unit."""
        if ions_unit is None:
            column = column._replace(field=column.field._replace(shared_unit=""))
        numbers = read_numbers(column.field, self._mark)
        for unit, cells in column.by_unit(numbers, np.isfinite(numbers.values), ions_unit or ""):
            yield (
                unit.strip("()[]") if unit[:1] in "([" else unit,
                column.field.samples[cells],
                numbers.values[cells],
            )

    def dilution(self) -> Array:
        """What each sample's amounts are multiplied by."""
        factors = np.full(len(self._remarks), self._options.dilution or 1.0)
        for field, label, given, _ in self._filled("dilution"):
            if self._options.dilution is not None:
                self.unused.append(label.name)
                continue
            read = {
                text: dilution_factor(text, self._mark)
                for text in set(field.cells)
                if not is_placeholder(text)
            }
            values = np.array([read.get(text, 1.0) for text in field.cells])
            if not given and (values != 1).any():
                first = int((values != 1).argmax())
                raise InputError(dilution_doubt(label.name, field.cells[first]))
            self._remarks.refuse(field.samples[~(values > 0)], f"{label.name} is not a positive number.")
            factors[field.samples] = np.where(values > 0, values, 1)
        self._remarks.note(factors != 1, "The amounts were multiplied by the dilution factor.")
        return factors

    def solids(self, ions_unit: str) -> list[Stated]:
        """The stated TDS. With no unit of its own, it has that of the ions."""
        found = []
        for column in self._filled("TDS"):
            values = self._empty()
            for text, samples, amounts in self._numbers(column, ions_unit):
                unit = unit_in("wt%" if text == "%" else text)
                if unit and unit.counts == "mass":
                    values[samples] = solids_per_volume(
                        np.abs(amounts) * unit.factor, list(PER).index(unit.per)
                    )
                    values[samples[amounts <= 0]] = np.nan
            found.append((column.label.name, values))
        return self._first_stated(found)

    def densities(self) -> list[Stated]:
        found = []
        for column in self._filled("density"):
            values = self._empty()
            for text, samples, amounts in self._numbers(column):
                if unit := fitting_unit(text, "kg/m3"):
                    values[samples] = convert(amounts, unit, "kg/m3")
                else:
                    # A specific gravity or g/cm³ can't be mistaken for kg/m³.
                    values[samples] = np.where(amounts < DENSITIES[1] / 1000, 1000 * amounts, amounts)
            values[(values < DENSITIES[0]) | (values > DENSITIES[1])] = np.nan
            found.append((column.label.name, values))
        return self._first_stated(found)

    def _first_stated(self, found: Sequence[tuple[str, Array]]) -> list[Stated]:
        """Each sample is checked by the first column that has a value for it."""
        checked, stated = np.zeros(len(self._remarks), dtype=bool), []
        for name, values in found:
            if np.isnan(values[~checked]).all():
                self.unused.append(name)
            else:
                stated.append(Stated(name, np.where(checked, np.nan, values), option(name, "ignore")))
                self._checks.append(name)
                checked |= np.isfinite(values)
        return stated

    def state(self) -> dict[str, Condition]:
        """The columns of T, p and pH. A doubt about one stops only a call that needs it."""
        state = {}
        for role, (target, example, word) in _VARIABLES.items():
            columns = self._filled(role)
            names = list(dict.fromkeys(column.label.name for column in columns))
            values, doubt = self._empty(), None
            for column in columns:
                for text, samples, amounts in self._numbers(column):
                    if unit := fitting_unit(text, target):
                        values[samples] = convert(amounts, unit, target)
                    else:
                        doubt = f"{column.label.name} has no unit of {word}."
            if len(names) > 1:
                doubt = f"{' and '.join(names)} could each be the {word}."
            if doubt:
                doubt += (
                    f" Give {option(names[0], f'{role}:{example}')} with the right unit, or -{role} for all."
                )
            if doubt or np.isfinite(values).any():
                state[role] = Condition(", ".join(names), values, doubt)
        return state | self._acidity()

    def _acidity(self) -> dict[str, Condition]:
        """The first column of pH. No property needs it, but a PHREEQC solution does."""
        for column in self._columns:
            if re.match(r"(?i)(?:(?:field|lab)\W+)?ph(?![a-z])", column.field.label.strip()):
                values, found = self._empty(), read_numbers(column.field, self._mark).values
                values[column.field.samples] = np.where((found > 0) & (found < 14), found, np.nan)
                if np.isfinite(values).any():
                    return {"pH": Condition(column.field.label, values)}
        return {}
