"""One answer in its setting: the other models' answers, and its curve among the measurements nearby."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from brinedb.api.database import Database
from brinedb.chemistry.composition import BASIS_UNITS, VOLUME_BASES
from brinedb.chemistry.constants import Array, Mask
from brinedb.chemistry.properties import Property, Variable
from brinedb.chemistry.state import State
from brinedb.chemistry.units import convert
from brinedb.models.base import AMBIENT_LIMIT, Model
from brinedb.plots.charts import BLUE, INK, RED, Axis, Band, Chart, Line, Mark, Points, Style, series_style
from brinedb.query.display import with_uncertainty
from brinedb.query.observations import Observations, stored_observations
from brinedb.query.result import Result
from brinedb.web.views.presentation import SCALES, Figure, axis_label, source_names, unit_text

VARIABLE_NAMES: dict[Variable, str] = {"T": "temperature", "p": "pressure", "composition": "concentration"}
_STEPS = 81
_REACH_KELVIN = 80.0
# How far from the state a point may lie, in the variables that the curve holds fixed.
_NEAR_KELVIN, _NEAR_PASCALS, _NEAR_MOLALITY, _NEAR_SHARE = 10.0, 5e6, 0.25, 0.15


@dataclass(frozen=True)
class Question:
    property: Property
    system: str
    state: dict[str, Any]  # as `evaluate` takes it
    model: str | None = None
    extrapolate: bool = False
    against: Variable | None = None
    # How to show the answer: units by "value", "T" and "p", and a key of SCALES by "composition".
    units: dict[str, str] = field(default_factory=dict)


class Reading(NamedTuple):
    """A result in the user's unit."""

    result: Result
    value: str
    uncertainty: str | None
    percent_from_answer: float


def free_variables(property: Property, has_solutes: bool) -> list[Variable]:
    fixed = {property.determines, None if has_solutes else "composition"}
    # A pressure axis says nothing of a solubility or a freezing point, whose models have no such term.
    if property.determines is not None and property.name != "boiling_point":
        fixed.add("p")
    return [variable for variable in ("T", "composition", "p") if variable not in fixed]


def sweep_values(state: State, variable: Variable) -> Array:
    return {"T": state.T, "p": state.p, "composition": state.molality}[variable]


def swept(start: State, variable: Variable, values: Array) -> State:
    """One state moved along a variable. A mixture keeps its proportions."""
    state = start[np.zeros(len(values), dtype=int)]
    if variable != "composition":
        return state.solved(variable, values)
    total, count = float(start.molality[0]), len(start.molalities)
    amounts = {key: values * (m[0] / total if total else 1 / count) for key, m in start.molalities.items()}
    return State(state.system, state.T, state.p, amounts)


def conditions(property: Property, state: State, *, pressure: bool = True) -> dict[str, Any]:
    """The arguments with which `evaluate` gives the property at these states."""
    given = {
        "T": None if property.determines == "T" else state.T,
        "p": state.p if pressure and property.takes_pressure else None,
        "molality": None if property.determines == "composition" else dict(state.molalities) or None,
    }
    return {name: value for name, value in given.items() if value is not None}


def typical_question(model: Model) -> dict[str, str]:
    """The calculator's fields for a round state inside a model's range, near room conditions if it may be."""
    (low, high), solutes, determined = (
        model.range.temperature,
        model.system.solutes,
        model.property.determines,
    )
    fields = {"property": model.property.name, "system": model.system.key}
    if determined != "T":
        fields["T"] = f"{298.15 if low <= 298.15 <= high else round((low + high) / 2):g}"
    if model.property.takes_pressure and model.range.pressure and model.range.pressure[0] > AMBIENT_LIMIT:
        fields |= {"p": f"{sum(model.range.pressure) / 2e6:.2g}", "p_unit": "MPa"}
    if solutes and determined != "composition":
        least, most = model.molality_range
        each = f"{(1.0 if least <= 1 <= most else (least + most) / 2) / len(solutes):.2g}"
        fields["amount"] = ", ".join(f"{solute.key}={each}" for solute in solutes) if solutes[1:] else each
    return fields


class Calculation:
    def __init__(self, database: Database, question: Question) -> None:
        self._database, self.question = database, question
        self._property, catalogue = question.property, database.catalogue
        self.result = self._evaluate(question.state)
        self.others = database.evaluate_all(
            self._property.name, question.system, extrapolate=question.extrapolate, **question.state
        )
        calculator = catalogue.calculator(
            self._property.name, question.system, None, question.state.get("gas")
        )
        self._solution, request = (
            catalogue.solution(calculator.subject.system),
            calculator.request(question.state),
        )
        self.state = request.state.replace(p=np.array([self.result.p]))
        self._models = self._solution.models(self._property.name)
        self.source = next((model.source for model in self._models if model.key == self.result.model), None)
        self.variables = free_variables(self._property, bool(calculator.subject.system.solutes))
        self.against = next((v for v in (question.against, *self.variables) if v in self.variables), None)

    def to_dict(self) -> dict[str, Any]:
        return self.result.to_dict() | {"models": [other.to_dict() for other in self.others]}

    def reading(self, result: Result) -> Reading:
        spread = convert(result.uncertainty, result.unit, self.question.units["value"], difference=True)
        value, _, uncertainty = with_uncertainty(self._shown(result.value), spread).partition(" ± ")
        apart = 100 * (result.value / self.result.value - 1) if self.result.value else math.nan
        return Reading(result, value, uncertainty or None, apart)

    def _evaluate(self, state: dict[str, Any], system: str | None = None) -> Result:
        question = self.question
        return self._database.evaluate(
            self._property.name,
            system or question.system,
            model=question.model,
            extrapolate=question.extrapolate,
            **state,
        )

    def _along(self, state: State, *, pressure: bool) -> Result:
        return self._evaluate(conditions(self._property, state, pressure=pressure), state.system.key)

    def _shown(self, values: Any) -> Any:
        return convert(values, self._property.unit, self.question.units["value"])

    def figures(self) -> list[Figure]:
        """The curve through the state; and the same as deviations, where a narrow band can be seen."""
        variable, state = self.against, self.state
        if variable is None or not self._models or not 0 <= np.nan_to_num(state.molality[0]) < 1e3:
            return []
        pressure = variable == "p" or "p" in self.question.state
        path = swept(state, variable, self._grid(variable))
        curve = self._along(path, pressure=pressure)
        if np.isfinite(curve.value).sum() < 2:
            return []
        label, x = self._abscissa(variable, path)
        here = self._abscissa(variable, state)[1]
        value, spread = curve.value, curve.uncertainty
        points, carried, percent = self._nearby(variable, sweep_values(path, variable), pressure)
        tips = self._tips(points, percent)
        at = self._abscissa(variable, points.state)[1]
        names = source_names(self._database.store, points.source.tolist())

        def measured(y: Array) -> Iterator[Points]:
            for number, (source, mine) in enumerate(points.by_source()):
                texts = [f"{names[source]}: {tips[n]}" for n in mine]
                yield Points(at[mine], y[mine], texts, label=names[source], style=series_style(number + 1))

        asked = Style(INK, "target")
        model = self.question.model or "brinedb's answer"
        refuted = curve.status == "refuted"
        marks: list[Mark] = [Line(x, self._shown(np.where(refuted, np.nan, value)), label=model)]
        if refuted.any():
            wrong = self._shown(np.where(refuted, value, np.nan))
            marks.append(Line(x, wrong, label="Refuted", style=Style(RED, dashed=True)))
        if np.isfinite(spread).any():
            low, high = self._shown(value - spread), self._shown(value + spread)
            marks.insert(0, Band(x, low, high, label="Uncertainty (95 %)"))
        marks += measured(self._shown(carried))
        if math.isfinite(self.result.value):
            marks.append(Points(here, [self._shown(self.result.value)], label="Your state", style=asked))
        title = f"{state.system.key} {self._property.label} against {VARIABLE_NAMES[variable]}"
        y = Axis(axis_label(self._property.label.capitalize(), self.question.units["value"]))
        caption = (
            f"With {len(points)} stored points nearby, each moved onto this curve's conditions by the model. "
            "Hover for a point's source and its own value."
            if len(points)
            else "No stored point lies near this curve."
        )
        figures = [Figure(Chart(title, Axis(label), y, marks), caption)]
        if len(points):
            with np.errstate(all="ignore"):
                half = 100 * spread / np.abs(value)
            zoomed: list[Mark] = [Band(x, -half, half), Line(x, 0 * value, model, style=Style(BLUE))]
            zoomed += [*measured(percent), Points(here, [0 * self.result.value], ["Your state"], style=asked)]
            chart = Chart(f"{title}: deviations", Axis(label), Axis("Deviation / %"), zoomed)
            figures.append(Figure(chart, "The same points and band, as deviations from the curve."))
        return figures

    def _grid(self, variable: Variable) -> Array:
        models = [model for model in self._models if self.question.model in (None, model.key)]
        here = float(sweep_values(self.state, variable)[0])
        if variable == "T":
            low, high = (f(m.range.temperature[n] for m in models) for n, f in enumerate((min, max)))
            centre = min(max(here, low), high)
            low, high = max(low, centre - _REACH_KELVIN), min(high, centre + _REACH_KELVIN)
        elif variable == "p":
            top = max((m.range.pressure or (0, 3e5))[1] for m in models)
            boils = self._property.name == "boiling_point"
            low, high = (5e3, max(2e5, 2 * here)) if boils else (1e5, min(top, max(1e8, 2 * here)))
        else:
            low, high = 0.0, min(max(m.molality_range[1] for m in models), max(10.0, 2 * here))
        reached = [here] if math.isfinite(self.result.value) else []
        return np.unique([*np.linspace(min([low, *reached]), max([high, *reached]), _STEPS), *reached])

    def _abscissa(self, variable: Variable, state: State) -> tuple[str, Array]:
        unit = self.question.units[variable]
        if variable != "composition":
            si = "K" if variable == "T" else "Pa"
            return axis_label(variable, unit), convert(sweep_values(state, variable), si, unit)
        scale = SCALES["molality" if SCALES[unit].basis in VOLUME_BASES else unit]
        amounts = convert(state.composition(scale.basis), BASIS_UNITS[scale.basis], scale.unit)
        return f"Concentration ({scale.label})", amounts

    def _nearby(self, variable: Variable, grid: Array, pressure: bool) -> tuple[Observations, Array, Array]:
        """The points, their values moved onto the curve's conditions, and their deviations in per cent."""
        points = stored_observations(self._database.store, self._solution, self._property.name)
        along = sweep_values(points.state, variable)
        points = points[self._is_near(points.state, variable) & (along >= grid[0]) & (along <= grid[-1])]
        if not len(points):
            return points, np.empty(0), np.empty(0)
        there = self._along(points.state, pressure=True).value
        moved = swept(self.state, variable, sweep_values(points.state, variable))
        on_curve = self._along(moved, pressure=pressure).value
        with np.errstate(all="ignore"):
            ratio = points.value / there
        known = np.isfinite(ratio * on_curve)
        return points[known], (ratio * on_curve)[known], 100 * (ratio[known] - 1)

    def _is_near(self, others: State, variable: Variable) -> Mask:
        state, near = self.state, np.ones(len(others), dtype=bool)
        if variable != "T" and self._property.determines != "T":
            near &= np.abs(others.T - state.T) <= _NEAR_KELVIN
        if variable != "p" and self._property.takes_pressure:
            near &= np.abs(others.p - state.p) <= _NEAR_PASCALS
        if self._property.determines != "composition":
            wanted = swept(state, variable, others.molality) if variable == "composition" else state
            for key, molality in wanted.molalities.items():
                reach = np.maximum(_NEAR_MOLALITY, _NEAR_SHARE * molality)
                near &= np.abs(others.molalities[key] - molality) <= reach
        return near

    def _tips(self, points: Observations, percent: Array) -> list[str]:
        unit, at = unit_text(self.question.units["value"]), points.located
        columns = zip(self._shown(points.value), at.T, at.p / 1e6, at.molality, percent, strict=True)
        return [
            f"{value:.6g} {unit} at {T:.5g} K, {p:.4g} MPa, {molality:.4g} mol/kg ({deviation:+.2g} %)"
            for value, T, p, molality, deviation in columns
        ]
