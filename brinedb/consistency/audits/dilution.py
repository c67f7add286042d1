"""Measurements that don't lead to pure water as the salt runs out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brinedb.chemistry.constants import Array
from brinedb.consistency.against_models import Prediction
from brinedb.consistency.audits.series import labels, runs
from brinedb.consistency.findings import Finding, offset_text, where_text
from brinedb.consistency.scales import routine, variables
from brinedb.query.fluid import Fluid
from brinedb.query.observations import Observations

_USED = 4
# The most dilute point must be below this molality, and this share of the highest one used.
_DILUTE, _DILUTE_SHARE = 0.5, 0.4


class _Limits(NamedTuple):
    position: NDArray[np.intp]  # of the most dilute point
    value: Array
    error: Array


def audit_dilution(fluid: Fluid, points: Observations) -> Iterator[Finding]:
    property, state = points.property, points.state
    if not property.tends_to_water or len(state.molalities) != 1:
        return
    offers = fluid.water.offers(property.name)
    if not offers or (limits := _limits(points)) is None:
        return
    at = limits.position
    water = Prediction.of(fluid.water, offers[0], state[at].water())
    percent = 100 * (limits.value / water.value - 1)
    doubt = 100 * limits.error / water.value
    excess = np.abs(percent) / np.sqrt(doubt**2 + water.uncertainty**2 + routine(property) ** 2)
    for source in sorted(set(points.source[at[excess > 2]])):
        own = np.flatnonzero((points.source[at] == source) & np.isfinite(excess))
        middle = own[np.argsort(excess[own], kind="stable")[(len(own) - 1) // 2]]
        if excess[middle] > 2:
            yield Finding(
                kind="pure_water_limit",
                source=source,
                severity=float(excess[middle]),
                percent=abs(percent[middle]),
                message=f"{source} doesn't lead to pure water: with no salt its values come out "
                f"{offset_text(percent[middle])} {offers[0].key} "
                f"({where_text(property, state[at[own]].water())}). Check its calibration and its unit.",
                where=points.located[at[own]],
            )


def _limits(points: Observations) -> _Limits | None:
    """Each dilute isotherm, carried to zero molality."""
    molality = points.state.molality
    axes = variables(points.property, points.state)
    fixed = [x.round(2) for name, x in axes.items() if name not in points.state.molalities]
    series = [members[:, :_USED] for members in runs(molality, [*fixed, labels(points)], _USED)]
    if not series:
        return None
    members = np.concatenate(series)
    m = molality[members]
    usable = (m[:, 0] <= np.minimum(_DILUTE, _DILUTE_SHARE * m[:, -1])) & (np.diff(m, axis=1) > 0).all(axis=1)
    if not usable.any():
        return None
    members, x = members[usable], m[usable] / m[usable, -1:]
    y = points.value[members]
    straight, bent = (np.linalg.pinv(x[:, :, None] ** np.arange(n))[:, 0] for n in (2, 3))
    line, curve = (straight * y).sum(axis=1), (bent * y).sum(axis=1)
    stated = np.nan_to_num(points.uncertainty[members[:, 0]]) * np.maximum(np.linalg.norm(bent, axis=1), 1)
    return _Limits(members[:, 0], curve, np.hypot(stated, (curve - line) / 2))
