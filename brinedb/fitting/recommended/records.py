"""A fitted surface as a correlation record, with its evidence, regions and uncertainty."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, Array
from brinedb.chemistry.records import Accuracy, Check, Correlation, Evidence, Region
from brinedb.chemistry.state import State
from brinedb.consistency.regions import verified_boxes
from brinedb.fitting.recommended.material import Material, Points
from brinedb.fitting.recommended.surface import Surface
from brinedb.fitting.recommended.validation import Calibration, Doubt
from brinedb.models.forms._uncertainty_grid import grid_text
from brinedb.query.display import counted

# From a source's key to its citation and DOI.
Cite = Callable[[str], tuple[str, str | None]]

_GRID_STEP_IN_T, _GRID_NODES_IN_W, _GRID_NODES_IN_P = 30, 8, 4
_CHECK_ORIGIN = "the regression's own value, before its coefficients were rounded"


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _state(surface: Surface, T: Array, p: Array, w: Array) -> State:
    system = surface.material.system
    return State.of(system, T, p, w / (1 - w) / system.solutes[0].molar_mass)


def _uncertainty(surface: Surface, calibration: Calibration, state: State) -> Array:
    """As a fraction. A few new papers can't narrow that of the surface which they are added to."""
    own = calibration(Doubt.of(surface, state))
    if (earlier := surface.material.earlier) is None:
        return own
    return np.where(state.molality > 0, np.fmax(own, earlier.uncertainty(state, np.ones(len(state)))), 0)


def _uncertainty_grid(surface: Surface, calibration: Calibration) -> Array:
    axes, pressure = surface.design.basis.axes, surface.limits.pressure
    p = pressure[1] * np.linspace(0, 1, _GRID_NODES_IN_P) ** 2 if pressure else np.full(2, ATMOSPHERE)
    T = axes.middle + axes.half_span * np.linspace(-1, 1, 2 + round(2 * axes.half_span / _GRID_STEP_IN_T))
    w = axes.top * np.linspace(0, 1, _GRID_NODES_IN_W) ** 2
    state = _state(surface, T[:, None], p[:, None, None], w)
    return 100 * _uncertainty(surface, calibration, state).reshape(len(p), len(T), len(w))


def _checks(surface: Surface) -> tuple[Check, ...]:
    """At a corner of the range, where every coefficient counts in full, and well inside it."""
    limits = surface.limits
    T = np.array([limits.temperature[1], round(float(np.average(limits.temperature, weights=(2, 1))), 2)])
    p = np.array(limits.pressure[::-1] if limits.pressure else (ATMOSPHERE, ATMOSPHERE))
    w = np.array([limits.composition[1], _rounded(limits.composition[1] / 2, 3)])
    return tuple(
        Check(
            T=T, p=p if limits.pressure else None, composition=w, value=_rounded(y, 9), origin=_CHECK_ORIGIN
        )
        for T, p, w, y in np.column_stack([T, p, w, surface(_state(surface, T, p, w))]).tolist()
    )


def _regions(surface: Surface, calibration: Calibration) -> tuple[Region, ...]:
    if not surface.papers:
        return ()
    points = Points.joined(list(surface.papers.values()))
    sources = np.repeat(list(surface.papers), [len(paper) for paper in surface.papers.values()])
    deviation = np.abs(points.value / surface(points.state) - 1)
    stated = np.nan_to_num(points.uncertainty / points.value)
    agrees = deviation <= np.hypot(_uncertainty(surface, calibration, points.state), stated)
    return tuple(
        Region(
            status="verified",
            temperature=box.temperature,
            pressure=box.pressure,
            molality=box.molality,
            reason=f"{counted(len(box.members), 'fitted point')} of "
            f"{counted(len(set(sources[box.members])), 'paper')} within the uncertainty",
        )
        for box in verified_boxes(points.state, agrees, surface.material.water.property)
    )


def _evidence(surface: Surface, material: Material, cite: Cite) -> tuple[Evidence, ...]:
    def entry(source: str, n: int, set_aside: str | None = None, **statistics: float) -> Evidence:
        citation, doi = cite(source)
        return Evidence(citation=citation, doi=doi, source=source, n=n, set_aside=set_aside, **statistics)

    anchors = () if material.earlier else surface.material.anchors
    entries = [entry(source, 0) for source in dict.fromkeys(anchor.model.source for anchor in anchors)]
    for source, points in sorted(surface.papers.items(), key=lambda item: -len(item[1])):
        percent = 100 * (points.value / surface(points.state) - 1)
        aad, bias = _rounded(np.abs(percent).mean(), 2), _rounded(percent.mean(), 2)
        entries.append(entry(source, len(points), aad=aad, bias=bias))
    for source in sorted(material.papers.keys() - surface.papers.keys()):
        reason = "its points lie too far from all others to extend the range"
        if source in surface.set_aside:
            median = 100 * surface.set_aside[source]
            reason = f"its points differ from the other evidence by a median of {median:.3g} %"
            if math.isnan(median):
                reason = "its points on another salt are far from every other source"
        entries.append(entry(source, len(material.papers[source]), reason))
    return tuple(entries)


def _note(surface: Surface) -> str:
    anchors, papers = surface.material.anchors, counted(len(surface.papers), "paper")
    if not anchors:
        return f"Fitted to {papers}, with no published correlation to start from."
    start = f"Anchored on {', '.join(anchor.model.key for anchor in anchors)}"
    if not surface.papers:
        return f"{start}, with no measurements to correct it."
    if surface.corrected:
        return f"{start}, and corrected by {papers}."
    return f"{start}. Its level is kept; {papers} shaped its trends and range."


def correlation_of(
    surface: Surface,
    material: Material,
    key: str,
    calibration: Calibration,
    accuracy: str,
    cite: Cite,
    inherited: Sequence[Evidence] = (),
) -> Correlation:
    """`material` includes the papers that were set aside. `inherited` is the earlier surface's evidence."""
    evidence, earlier = (*inherited, *_evidence(surface, material, cite)), material.earlier
    grid = _uncertainty_grid(surface, calibration)
    pressures = [float(points.state.p.max()) for points in surface.papers.values()]
    pressures += [anchor.measured_pressure for anchor in material.anchors]
    options = {
        "uncertainty": grid_text(grid),
        "coverage_factor": repr(calibration.factor),
        "spread": repr(calibration.spread),
    }
    if surface.limits.pressure:
        options["measured_pressure"] = f"{max(pressures):.4g}"
    if material.prior.least_range:
        reached = [T for anchor in material.anchors for T in anchor.measured_temperatures]
        reached += [T for points in surface.papers.values() for T in points.state.T.tolist()]
        options |= {"measured_from": f"{min(reached):.6g}", "measured_to": f"{max(reached):.6g}"}
    names = surface.design.basis.names
    return Correlation(
        model=key,
        system=material.system.key,
        property=material.prior.property,
        form="salt-surface",
        tier="recommended",
        range=surface.limits,
        accuracy=Accuracy(percent=_rounded(float(np.median(grid[0])), 2), note=accuracy),
        coefficients={
            name: round(a, 8) for name, a in zip(names, surface.coefficients.tolist(), strict=True)
        },
        options=options,
        uses={"water": material.prior.water},
        fitted_to=tuple(dict.fromkeys(e.source for e in evidence if e.source and not e.set_aside)),
        note=_note(surface),
        checks=_checks(surface),
        regions=(*(earlier.regions if earlier else ()), *_regions(surface, calibration)),
        evidence=evidence,
    )
