"""One property of a system, as its page shows it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from brinedb.chemistry.properties import PROPERTIES
from brinedb.consistency.results import grouped
from brinedb.consistency.system_results import SystemResults
from brinedb.plots.drawings import Drawing, SourceLine
from brinedb.store.connection import Row

_LARGEST_MATRIX = 44


class Matrix(NamedTuple):
    sources: list[SourceLine]
    cells: dict[tuple[str, str], Row]  # by row and column
    left_out: int  # sources that overlap others, but don't fit


class Subject(NamedTuple):
    label: str
    drawing: Drawing
    comparisons: dict[str, list[Row]]  # by kind
    matrix: Matrix

    @property
    def numbers(self) -> dict[str, int]:
        return {line.key: line.number for line in self.drawing.sources}


def subjects(system: SystemResults, drawings: Mapping[str, Drawing]) -> Iterator[Subject]:
    deviations = grouped(system.deviations, "property")
    for name, property in PROPERTIES.items():
        drawing, comparisons = drawings.get(name, Drawing()), grouped(deviations[name], "kind")
        if drawing.maps or comparisons:
            yield Subject(
                property.label, drawing, comparisons, _matrix(drawing.sources, comparisons["sources"])
            )


def _matrix(sources: Sequence[SourceLine], pairs: list[Row]) -> Matrix:
    # Where a pair is stored one way only, the other way is its inverse.
    cells = {(row["other"], row["source"]): row | {"bias": _inverse(row["bias"])} for row in pairs}
    cells |= {(row["source"], row["other"]): row for row in pairs}
    partners = Counter(first for first, _ in cells)
    shown = dict(partners.most_common(_LARGEST_MATRIX))
    return Matrix([line for line in sources if line.key in shown], cells, len(partners) - len(shown))


def _inverse(percent: float | None) -> float | None:
    return None if percent is None or percent <= -100 else -100 * percent / (100 + percent)
