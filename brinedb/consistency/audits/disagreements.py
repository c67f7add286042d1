"""Findings from the comparisons: sources that disagree or repeat one another, and models that disagree."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from brinedb.chemistry.constants import Array
from brinedb.chemistry.properties import Property
from brinedb.consistency.between_models import ModelPair
from brinedb.consistency.between_sources import REACH, Pair
from brinedb.consistency.findings import Finding, count_text, listed, offset_text, where_text
from brinedb.consistency.scales import coordinates, routine, variables
from brinedb.consistency.statistics import Differences, quantile
from brinedb.query.observations import Observations

LEAST_POINTS = 3
# A quarter of the points must differ by this many times what could be expected: four standard deviations.
CLEAR_EXCESS = 2.0
# A model that states no uncertainty may well be this many routine differences off.
_UNSTATED = 5.0

_LEAST_SHARED = 5


def disagreement(property: Property, differences: Differences) -> float:
    """How many times the upper quarter of the differences exceed what could be expected."""
    if len(differences) < LEAST_POINTS:
        return 0.0
    return quantile(differences.excess(routine(property)), 0.75 - 0.25 / len(differences))


def difference_text(property: Property, differences: Differences, other: str) -> str:
    """As in "0.1 % above X on average, and 0.3 % above at 298.15 K, 6 mol/kg"."""
    worst = int(differences.excess(routine(property)).argmax())
    return (
        f"{offset_text(differences.percent.mean())} {other} on average ({count_text(len(differences))}), and "
        f"{offset_text(differences.percent[worst])} it at "
        f"{where_text(property, differences.located[worst : worst + 1])}"
    )


def audit_sources(points: Observations, pairs: Sequence[Pair], teams: Mapping[str, str]) -> Iterator[Finding]:
    """The odd ones out, and then the disagreements that none of them explains."""
    property = points.property
    pairs = [pair for pair in pairs if pair.independent and len(pair.differences) >= LEAST_POINTS]
    excess = {frozenset((p.source, p.other)): disagreement(property, p.differences) for p in pairs}
    clashes: dict[str, list[Pair]] = defaultdict(list)
    accords: dict[str, list[Pair]] = defaultdict(list)
    for pair in pairs:
        side = clashes if excess[frozenset((pair.source, pair.other))] > CLEAR_EXCESS else accords
        side[pair.source].append(pair)
        side[pair.other].append(pair.reversed())
    odd = set()
    for source, own in sorted(clashes.items()):
        # Two teams that it differs from in the same direction must agree with each other.
        allies = {
            pair.other
            for a, b in combinations(own, 2)
            if excess.get(frozenset((a.other, b.other)), np.inf) <= 1
            and a.differences.percent.mean() * b.differences.percent.mean() > 0
            and teams[a.other] != teams[b.other]
            for pair in (a, b)
        }
        if not (against := [pair for pair in own if pair.other in allies]):
            continue
        friends = {teams[pair.other] for pair in _backing(property, against, accords[source])}
        if len({teams[ally] for ally in allies}) > len(friends | {teams[source]}):
            odd.add(source)
            yield _odd_one_out(points, against)
    for source, own in sorted(clashes.items()):
        for pair in own:
            if source > pair.other and not odd & {source, pair.other}:
                yield Finding(
                    kind="sources_disagree",
                    source=source,
                    other=pair.other,
                    severity=disagreement(property, pair.differences),
                    percent=float(np.abs(pair.differences.percent).mean()),
                    message=f"{source} is {difference_text(property, pair.differences, pair.other)}. "
                    "That is more than either can account for, and no other source settles it.",
                    where=pair.differences.located,
                )


def _backing(property: Property, against: Sequence[Pair], accords: Sequence[Pair]) -> Iterator[Pair]:
    """The sources that are close to it at the state where it differs most. Agreeing elsewhere is no help."""
    worst = [(pair.differences, int(np.abs(pair.differences.percent).argmax())) for pair in against]
    differences, at = sorted(worst, key=lambda found: abs(found[0].percent[found[1]]))[len(worst) // 2]
    place, size = coordinates(property, differences.located[at : at + 1]), abs(differences.percent[at])
    for pair in accords:
        near = np.linalg.norm(coordinates(property, pair.differences.located) - place, axis=1) <= REACH
        if near.any() and np.abs(pair.differences.percent[near]).mean() < size / 3:
            yield pair


def _odd_one_out(points: Observations, against: list[Pair]) -> Finding:
    property, source = points.property, against[0].source
    against = sorted(against, key=lambda pair: (-len(pair.differences), pair.other))
    others = listed([pair.other for pair in against])
    return Finding(
        kind="odd_one_out",
        source=source,
        severity=float(np.median([disagreement(property, pair.differences) for pair in against])),
        percent=float(np.median([np.abs(pair.differences.percent).mean() for pair in against])),
        message=f"{source} is the odd one out: {others} agree with each other, but not with it. "
        f"It is {difference_text(property, against[0].differences, against[0].other)}. Prefer the others.",
        where=points.located[points.source == source],
    )


def audit_models(property: Property, pairs: Sequence[ModelPair]) -> Iterator[Finding]:
    """Models that differ over a tenth of their common range, where neither is known to be wrong."""
    for first, second, differences, unrefuted in pairs:
        excess = np.where(unrefuted, differences.excess(routine(property), _UNSTATED), 0)
        if (apart := excess > CLEAR_EXCESS).sum() < max(LEAST_POINTS, 0.1 * len(differences)):
            continue
        worst = int(excess.argmax())
        yield Finding(
            kind="models_disagree",
            source=first.source,
            model=first.key,
            other=second.key,
            severity=float(np.median(excess[apart])),
            percent=abs(differences.percent[worst]),
            message=f"{first.key} is {offset_text(differences.percent[worst])} {second.key} at "
            f"{where_text(property, differences.located[worst : worst + 1])}. They are too far apart in "
            f"{100 * apart.mean():.0f} % of their common range. Trust neither there without a measurement.",
            where=differences.located[apart],
        )


def audit_duplicates(points: Observations) -> Iterator[Finding]:
    """Each source that repeats points of one before it. Pure water is left out: all find the same there."""
    if points.source[0] == points.source[-1]:
        return
    axes = variables(points.property, points.state).values()
    states = list(zip(*(x.round(2).tolist() for x in axes), strict=True))
    values, sources = _significant(points.value).tolist(), points.source.tolist()
    first: dict[tuple[tuple[float, ...], float], str] = {}
    measured: dict[str, set[tuple[float, ...]]] = defaultdict(set)
    repeated: dict[tuple[str, str], list[int]] = defaultdict(list)
    for i in np.flatnonzero((points.located.molality > 0) & (points.kind != "calculated")).tolist():
        measured[sources[i]].add(states[i])
        if (original := first.setdefault((states[i], values[i]), sources[i])) != sources[i]:
            repeated[sources[i], original].append(i)
    totals = Counter(sources)
    for (source, original), positions in repeated.items():
        # Two good laboratories print the same last digit now and then, but not at most states.
        if len(positions) >= max(_LEAST_SHARED, 0.7 * len(measured[source] & measured[original])):
            yield Finding(
                kind="duplicate",
                source=source,
                other=original,
                severity=2.0,
                message=f"{source} has {len(positions)} of its {totals[source]} values in common with "
                f"{original}, digit for digit. Count them as one measurement.",
                where=points.located[np.array(positions)],
                positions=np.array(positions),
            )


def _significant(values: Array, digits: int = 7) -> Array:
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.maximum(np.abs(values), 1e-300))))
    return np.round(values * scale) / scale
