"""From a block's columns to points, gathered into datasets. Whatever is left out is counted."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import cast

import msgspec

from brinedb.chemistry.composition import VOLUME_BASES, Basis
from brinedb.chemistry.records import Amount, Dataset, Point, TemperatureScale
from brinedb.chemistry.solutes import Solutes, find_system
from brinedb.chemistry.units import amount_unit, convert, convertible
from brinedb.errors import InputError
from brinedb.formats.numbers import Number, is_placeholder
from brinedb.formats.tables.quantities import highest, is_sentinel
from brinedb.formats.tables.roles import Column, option
from brinedb.formats.tables.series import Series
from brinedb.formats.tables.vocabulary import read_system

_SATURATED = re.compile(r"(?i)p?_?sat\w*\.?|p_?s|svp")
_NEAR_AMBIENT = 2e5  # Pa
_ROOM_TEMPERATURE = 293.15  # K
_NO_COMPOSITION = (
    f"no composition is given. Name its column, as in {option('NAME', 'molality:mol/kg')}, "
    f"or give one for all rows: {option('molality', '1.5')}"
)


class LeftOut(Exception):
    """A value can't become a point, for the reason given."""


@dataclass
class Harvest:
    """The points of a whole file, and the lines of what was left out, by reason."""

    solutes: Solutes
    system: tuple[str, ...] | None  # the components that --system names
    points: dict[Dataset, list[Point]] = field(default_factory=lambda: defaultdict(list))
    left_out: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    _keys: dict[tuple[str, ...], str] = field(default_factory=dict)

    def system_key(self, components: tuple[str, ...]) -> str:
        if components not in self._keys:
            self._keys[components] = find_system("+".join(components) or "water", self.solutes).key
        key = self._keys[components]
        if self.system is not None and components != self.system:
            chosen = self.system_key(self.system)
            if not set(key.split("+")) <= {"water", *chosen.split("+")}:
                raise LeftOut(f"another system than {chosen}")
        return key

    def datasets(self) -> tuple[Dataset, ...]:
        datasets, taken = [], set()
        for kind, points in self.points.items():
            stem = key = slug(kind.key or f"{kind.system}-{kind.property}")[:190]
            number = 1
            while key.lower() in taken:
                number += 1
                key = f"{stem}-{number}"
            taken.add(key.lower())
            datasets.append(
                msgspec.structs.replace(
                    kind, key=key, points=tuple(sorted(points, key=lambda point: point.row))
                )
            )
        return tuple(datasets)


def slug(text: str) -> str:
    return re.sub(r"^[^A-Za-z0-9]+|-+$", "", re.sub(r"[^A-Za-z0-9._()]+", "-", text))


class SeriesReader:
    def __init__(
        self, series: Series, harvest: Harvest, sample: Column | None, scale: TemperatureScale | None
    ) -> None:
        self.series, self.harvest, self.sample, self.scale = series, harvest, sample, scale
        self.value, self.T, self.p = series.value, series.one("T"), series.one("p")
        self.amounts = series.state.get("composition", [])
        self.names = series.one("system")
        self.systems: dict[str, tuple[str, ...] | str] = {}
        self.kinds: dict[tuple[tuple[str, Column], ...] | str, Dataset] = {}
        self.is_ambient = self.p is None or highest(self.p, "Pa") <= _NEAR_AMBIENT
        self._check_system()

    def _check_system(self) -> None:
        unnamed = [column for column in self.amounts if not column.heading.salts]
        if self.names is None and self.harvest.system is None and (unnamed or not self.amounts):
            raise InputError("nothing says which salt this is. Name it, as in --system NaCl")
        if self.names is None and unnamed and len(self.harvest.system or ()) != 1:
            raise InputError(
                f"{unnamed[0].label} is one amount, so the system must be one salt. "
                f"Give each salt of a mixture a column, as in {option('NAME', 'molality(NaCl)')}"
            )
        if (
            not self.amounts
            and self.value.role != "solubility"
            and self.names is None
            and self.harvest.system
        ):
            raise InputError(_NO_COMPOSITION)

    def read(self, lines: list[int], place: str) -> None:
        for n, line in enumerate(lines):
            try:
                kind, point = self._point(n, line)
                self.harvest.points[kind].append(point)
            except LeftOut as reason:
                self.harvest.left_out[f"{place}{reason}"].append(line)

    def _point(self, n: int, line: int) -> tuple[Dataset, Point]:
        value = _number(self.value, n)
        temperature = _number(self.T, n).text if self.T else None
        pressure, is_saturated = None, False
        if self.p:
            is_saturated = _SATURATED.fullmatch(self.p.cells[n]) is not None
            if not is_saturated and not (self.is_ambient and is_placeholder(self.p.cells[n])):
                pressure = _number(self.p, n).text
        kind, amounts = (
            self._solubility(n, value) if self.value.role == "solubility" else self._composition(n)
        )
        return kind, Point(
            row=line,
            temperature=temperature,
            pressure=pressure,
            amounts=amounts,
            value=value.text,
            uncertainty=self._uncertainty(n, value),
            sample=(self.sample.cells[n] or None) if self.sample else None,
            flag="saturation" if is_saturated else None,
        )

    def _system(self, n: int) -> tuple[str, ...]:
        if self.names is None:
            return self.harvest.system or ()
        cell = self.names.cells[n]
        if cell not in self.systems:
            try:
                self.systems[cell] = read_system(cell, self.harvest.solutes)
            except InputError as error:
                self.systems[cell] = str(error).rstrip(".") if cell else f"no salt in {self.names.label}"
        if isinstance(found := self.systems[cell], str):
            raise LeftOut(found)
        return found

    def _composition(self, n: int) -> tuple[Dataset, tuple[str, ...]]:
        parts = []
        for column in self.amounts:
            is_absent = column.cells[n].strip("-–—") == "" and any(other.numbers[n] for other in self.amounts)
            if is_absent or float((number := _number(column, n)).text) == 0:
                continue
            salts = column.heading.salts or self._system(n)
            if len(salts) != 1:
                raise LeftOut(
                    f"{column.label} is one amount, and can't describe {'+'.join(salts) or 'water'}"
                )
            parts.append((salts[0], column, number.text))
        if not self.amounts and self._system(n):
            raise LeftOut(_NO_COMPOSITION)
        key = tuple((salt, column) for salt, column, _ in parts)
        if key not in self.kinds:
            self.kinds[key] = self._dataset(tuple(self._amount(*pair) for pair in key), self.value.unit)
        return self.kinds[key], tuple(text for _, _, text in parts)

    def _solubility(self, n: int, value: Number) -> tuple[Dataset, tuple[str, ...]]:
        salts = self._system(n)
        if len(salts) != 1:
            raise LeftOut("a solubility is read for one salt only")
        if salts[0] not in self.kinds:
            basis, unit = solubility_basis(self.value)
            self.kinds[salts[0]] = self._dataset((Amount(component=salts[0], basis=basis, unit=unit),), unit)
        return self.kinds[salts[0]], (value.text,)

    def _amount(self, salt: str, column: Column) -> Amount:
        reference = None
        if column.role in VOLUME_BASES and self.T:
            stated = [
                convert(float(number.replace(",", ".")), heading.unit, "K")
                for heading, number in column.heading.fixed
                if heading.role == "T" and heading.unit
            ]
            # A solution that keeps its concentration as it warms was measured out at one temperature.
            is_made_up = len(set(zip(column.cells, self.T.cells, strict=True))) > len(set(column.cells))
            reference = stated[0] if stated else _ROOM_TEMPERATURE if is_made_up else None
            column.remarks.append(
                f"per volume at {f'{reference:g} K' if reference else 'the row’s temperature'}"
            )
        return Amount(
            component=salt, basis=cast(Basis, column.role), unit=column.unit, reference_temperature=reference
        )

    def _dataset(self, amounts: tuple[Amount, ...], unit: str) -> Dataset:
        return Dataset(
            key="",
            system=self.harvest.system_key(tuple(amount.component for amount in amounts)),
            property=self.value.role,
            unit=unit,
            temperature_unit=self.T.unit if self.T else "K",
            pressure_unit=self.p.unit if self.p else "Pa",
            temperature_scale=self.scale,
            amounts=amounts,
        )

    def _uncertainty(self, n: int, value: Number) -> str | None:
        column = self.series.uncertainty
        if column is None or is_placeholder(column.cells[n]):
            return value.uncertainty
        if (number := column.numbers[n]) is None:
            column.remarks.append("where it is not a number, the value has no uncertainty")
        if number is None or float(number.text) <= 0:
            return value.uncertainty
        size = float(number.text) * column.heading.coverage / 10**column.heading.decades
        unit = column.heading.unit or self.value.unit
        if unit == "%" or (unit == "1" and self.value.unit != "1"):
            size = convert(size, unit, "1") * abs(float(value.text))
        elif convertible(unit, self.value.unit):
            size = convert(size, unit, self.value.unit, difference=True)
        elif unit != self.value.unit:
            raise InputError(
                f"{column.label}: {unit} can't be the unit of an uncertainty of {self.value.label}. "
                f"Leave it out: {option(column.name, 'ignore')}"
            )
        return f"{size:.6g}"


def solubility_basis(column: Column) -> tuple[Basis, str]:
    basis, unit = amount_unit(column.unit) or ("amount", "")
    if basis == "amount" or (basis == "mass_fraction" and unit.startswith("g") and unit == column.unit):
        choices = " or ".join(column.settle("solubility", unit) for unit in ("wt%", "g/100 g water"))
        raise InputError(
            f"{column.label}: {column.unit} may be of solution or of water. Say which: {choices}"
        )
    return cast(Basis, basis), unit


def _number(column: Column, n: int) -> Number:
    number = column.numbers[n]
    if number is not None and not is_sentinel(number, column.role):
        return number
    cell = column.cells[n]
    if number is None and not is_placeholder(cell):
        raise LeftOut(f'"{cell[:30]}" in {column.label} is not a number')
    raise LeftOut(f"{column.label} is empty" if not cell else f'"{cell}" in {column.label} means missing')
