"""The range of a surface: all that its correlations cover, and on from there as far as papers reach."""

import math

import numpy as np

from brinedb.chemistry.constants import ATMOSPHERE, Array
from brinedb.chemistry.records import Range
from brinedb.chemistry.state import State
from brinedb.fitting.recommended.material import HIGHEST_PRESSURE, Material

# A point further than this from all others, in K or in mass fraction, doesn't extend the range.
_WIDEST_GAP_IN_T, _WIDEST_GAP_IN_W = 55.0, 0.15
# The range ends this far past the last point, so that nominal and measured states both lie in it.
_MARGIN_IN_T, _MARGIN_IN_W = 1.0, 1.01
_LEAST_POINTS = 3


def _reach(start: float, values: Array, gap: float) -> float:
    for value in np.unique(values[values > start]):
        if value - start > gap:
            break
        start = float(value)
    return start


def extent(material: Material) -> Range | None:
    """None where there is too little to make a surface of."""
    models = [anchor.model for anchor in material.anchors]
    # A point or two, such as a solubility study gives, can't tell how the property varies.
    series = [points.state for points in material.papers.values() if len(points) >= _LEAST_POINTS]
    T, w = (np.concatenate([[], *(getattr(s, name) for s in series)]) for name in ("T", "mass_fraction"))
    tops = [m.molality_range[1] for m in models]
    top = float(State.of(material.system, 0, molality=max(tops, default=0)).mass_fraction[0])
    if (reach := _reach(top, w, _WIDEST_GAP_IN_W)) > top:
        top = min(float(f"{reach * _MARGIN_IN_W:.4g}"), (1 + reach) / 2)
    T = T[w <= top]
    if not models and len(T) < _LEAST_POINTS:
        return None
    ends = [end for model in models for end in model.range.temperature] or [float(np.sort(T)[len(T) // 2])]
    low, high = min(ends), max(ends)
    coldest, hottest = -_reach(-low, -T, _WIDEST_GAP_IN_T), _reach(high, T, _WIDEST_GAP_IN_T)
    if coldest < low or not models:
        low = math.floor(coldest - _MARGIN_IN_T / 2)
    if hottest > high or not models:
        high = math.ceil(hottest + _MARGIN_IN_T / 2)
    low, high = min((low, *material.prior.least_range)), max((high, *material.prior.least_range))
    water = material.water.range.temperature
    return Range(
        temperature=(float(max(low, water[0])), float(min(high, water[1]))),
        pressure=(ATMOSPHERE, HIGHEST_PRESSURE) if material.water.property.takes_pressure else None,
        basis="mass_fraction",
        composition=(0.0, top),
    )
