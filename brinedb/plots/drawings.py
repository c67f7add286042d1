"""What a system's page shows of the points themselves: their sources, plots and maps."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from brinedb.consistency.system_results import SystemResults
from brinedb.plots import deviations
from brinedb.plots.charts import Points, series_style
from brinedb.plots.findings import FindingPoints, other_sources
from brinedb.query.catalogue import Catalogue
from brinedb.query.observations import Observations, stored_observations
from brinedb.query.solution import Solution
from brinedb.store.catalogue import grouped
from brinedb.store.connection import Store

_CHART: dict[str, Any] = {"width": 350, "height": 270, "most_points": 400, "points_in_legend": False}


class SourceLine(Struct, frozen=True):
    number: int
    key: str
    label: str
    citation: str
    marker: str  # SVG
    points: int
    ranges: list[str]  # of T, p and molality
    uncertainty: float | None  # the median, in per cent


class Drawing(Struct, frozen=True):
    """Of one property."""

    sources: tuple[SourceLine, ...] = ()
    maps: tuple[str, ...] = ()  # SVG, like the next
    plots: tuple[str, ...] = ()
    models: tuple[str, ...] = ()  # that the plots show deviations from
    uncovered: int = 0  # points that those models don't cover


class FindingDrawing(NamedTuple):
    charts: list[str]  # SVG
    rows: list[tuple[Any, ...]]  # each marked point's source, dataset, row, T, p in MPa, molality and value
    parties: list[str]  # the sources that it concerns, among those with points


def draw_findings(store: Store, catalogue: Catalogue, system: SystemResults) -> dict[str, FindingDrawing]:
    """By each open finding's key."""
    solution, drawn = catalogue.solution(catalogue.system(system.key)), {}
    names = {key: system.label(key) for key in system.sources}
    for name, findings in grouped(system.findings, "property").items():
        points = stored_observations(store, solution, name)
        known = set(points.source.tolist())
        for finding in findings:
            own = FindingPoints(finding, solution, points)
            marked = own.points[own.marked]
            at = marked.located
            numbers = np.column_stack([at.T, at.p / 1e6, at.molality, marked.value]).tolist()
            charts = own.charts(names, **_CHART | {"points_in_legend": True, "most_points": 200})
            drawn[finding["finding"]] = FindingDrawing(
                [chart.svg() for chart in charts[-2:]],
                [(*place, *row) for place, row in zip(own.places(), numbers, strict=True)],
                [key for key in (finding["source"], *other_sources(finding, known)) if key in known],
            )
    return drawn


def draw_system(store: Store, catalogue: Catalogue, system: SystemResults) -> dict[str, Drawing]:
    """By property, for each that has been measured."""
    solution = catalogue.solution(catalogue.system(system.key))
    return {
        name: _draw(solution, stored_observations(store, solution, name), system)
        for name in system.measured_properties
    }


def _draw(solution: Solution, points: Observations, system: SystemResults) -> Drawing:
    sources = tuple(_source_lines(points, system))
    names = {line.key: line.label for line in sources}
    listed = [row for row in system.listed if points.property.name in row["properties"]]
    maps = tuple(chart.svg() for chart in deviations.coverage_charts(points, listed, names, **_CHART))
    if not len(points):
        return Drawing(maps=maps)
    residuals = deviations.Residuals.of(solution, points)
    charts = deviations.deviation_charts(residuals, names, **_CHART)
    plots = tuple(chart.svg() for chart in charts or deviations.value_charts(points, names, **_CHART))
    return Drawing(sources, maps, plots, residuals.models, int((~residuals.covered).sum()))


def _source_lines(points: Observations, system: SystemResults) -> Iterator[SourceLine]:
    columns = [
        v.of(points.located) for v in (deviations.TEMPERATURE, deviations.PRESSURE, deviations.MOLALITY)
    ]
    with np.errstate(all="ignore"):
        relative = 100 * points.uncertainty / np.abs(points.value)
    for number, (key, mine) in enumerate(points.by_source()):
        stated = sorted(filter(math.isfinite, relative[mine].tolist()))
        yield SourceLine(
            number + 1,
            key,
            system.label(key),
            system.sources[key]["citation"],
            Points((), (), style=series_style(number)).swatch(6, 6),
            len(mine),
            [_range(column[mine].tolist()) for column in columns],
            stated[len(stated) // 2] if stated else None,
        )


def _range(values: list[float]) -> str:
    known = list(filter(math.isfinite, values))
    return "–".join(dict.fromkeys(f"{end(known):.5g}" for end in (min, max))) if known else ""
