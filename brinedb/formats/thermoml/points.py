"""From a block's rows to the points of one of its properties."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from brinedb.chemistry.constants import CELSIUS_ZERO
from brinedb.chemistry.records import Point
from brinedb.formats.thermoml.blocks import Cell, Column, Measured, Row
from brinedb.formats.thermoml.extras import PointExtras
from brinedb.formats.thermoml.meaning import Plan

_MISSING: Cell = ("", None, 0)
_D_LINE = (588.5, 590.0)  # nm


def largest_uncertainty(column: Column | None, rows: Sequence[Row]) -> float | None:
    """Of a variable, which a dataset records once."""
    if column is None:
        return None
    texts = {column.uncertainty, *(row.variables.get(column.number, _MISSING)[1] for row in rows)}
    return max((float(text) for text in texts if text), default=None)


class _WaterTest:
    """Tells the rows of pure salt, such as a neat ionic liquid, which end many a table."""

    def __init__(self, plan: Plan) -> None:
        self._water = [i for i, (amount, _) in enumerate(plan.amounts) if amount.component == "water"]
        groups = defaultdict(list)
        for i, (amount, column) in enumerate(plan.amounts):
            salt = column.compound.part if column.compound else None
            of_water = not amount.within or "water" in amount.within
            if amount.basis.endswith("_fraction") and of_water and salt and not salt.waters:
                groups[amount.basis, amount.within].append(i)
        self._groups = list(groups.values())
        self.is_needed = bool(self._water or self._groups)

    def is_dry(self, amounts: list[float]) -> bool:
        return any(amounts[i] == 0 for i in self._water) or any(
            abs(sum(amounts[i] for i in group) - 1) < 1e-9 for group in self._groups
        )


def read_points(plan: Plan, measured: Measured, rows: Sequence[Row], skipped: Counter[str]) -> list[Point]:
    own = measured.column
    columns = [*(column for _, column in plan.amounts), plan.value, plan.temperature, plan.pressure]
    count = len(plan.amounts)
    fixed = [column.constant if column else None for column in columns]
    own_places = [i for i, column in enumerate(columns) if column is own]
    varying = [(i, x.number) for i, x in enumerate(columns) if x and x is not own and x.constant is None]
    water_test = _WaterTest(plan)
    usual = PointExtras(plan.beside, "saturation" if plan.at_vapour_pressure else None)

    points = []
    for position, (variables, values, extras) in enumerate(rows, 1):
        for number, cell in values:
            if number != own.number:
                continue
            if cell[0] is None:
                skipped["a limit in place of a value"] += 1
                continue
            fields = fixed.copy()
            for i, variable in varying:
                fields[i] = (variables.get(variable, _MISSING)[0] or "").strip()
            for i in own_places:
                fields[i] = cell[0].strip()
            fields[-1] = fields[-1] or None  # a pressure may go unstated
            try:
                numbers = list(map(float, filter(None, fields))) if "" not in fields else [math.nan]
            except ValueError:
                numbers = [math.nan]
            if not math.isfinite(sum(numbers)):
                skipped["a number is missing or unreadable"] += 1
            elif water_test.is_needed and extras is None and water_test.is_dry(numbers):
                skipped["no water"] += 1
            elif plan.has_gas and extras is None and _is_gas_rich(plan, numbers):
                skipped["the phase is rich in gas, not in water"] += 1
            elif plan.wavelength and not _is_at_d_line(plan.wavelength, variables):
                skipped["a refractive index at another wavelength than the sodium D line"] += 1
            elif plan.solid_is_unknown and extras is None and _may_be_ice(plan, numbers):
                skipped["the solid is not named, and could be ice or a salt"] += 1
            else:
                labels = extras or usual
                points.append(
                    Point(
                        row=position,
                        amounts=tuple(fields[:count]),  # type: ignore[arg-type]
                        value=fields[count],
                        temperature=fields[-2],
                        pressure=fields[-1],
                        uncertainty=cell[1] if plan.value is own else None,
                        sample=labels.sample,
                        flag=labels.flag,
                        note=labels.note,
                    )
                )
    return points


def _is_gas_rich(plan: Plan, numbers: list[float]) -> bool:
    return any(
        share < 0.5 if column.compound.is_water else column.compound.is_gas and share > 0.5
        for (amount, column), share in zip(plan.amounts, numbers, strict=False)
        if amount.basis.endswith("_fraction") and not amount.within and column.compound
    )


def _is_at_d_line(wavelength: Column, variables: dict[str, Cell]) -> bool:
    try:
        nanometres = float(wavelength.constant or variables.get(wavelength.number, _MISSING)[0] or "")
    except ValueError:
        return False
    return _D_LINE[0] <= nanometres <= _D_LINE[1]


def _may_be_ice(plan: Plan, numbers: list[float]) -> bool:
    return numbers[len(plan.amounts) + (plan.property == "solubility")] < CELSIUS_ZERO
