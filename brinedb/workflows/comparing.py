"""Comparing a user's table with every model and every overlapping source. Nothing is stored."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from brinedb.chemistry.records import Dataset, Measurements
from brinedb.consistency.comparison import Subject, compare_subject
from brinedb.errors import InputError
from brinedb.formats.bibliography import source_label
from brinedb.formats.tables import read_table
from brinedb.query.observations import Observations, stored_observations, unstored_observations
from brinedb.store.read import read_bylines
from brinedb.store.results import deviation_types
from brinedb.workflows.ingest import ingest
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_PLOT_FORMATS = ("png", "svg", "pdf")
_MOST_PLOTTED = 40
_PLACE = ["line", "system", "property", "temperature", "pressure", "molality", "value"]
_POINT_COLUMNS = [*_PLACE, "uncertainty", "kind", "against", "reference", "deviation", "suspect"]


def plot_format(path: str | os.PathLike[str]) -> str:
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in _PLOT_FORMATS:
        raise InputError(f"Can't tell the format of {Path(path).name!r}. End it in .png, .svg or .pdf.")
    return format


class Comparison:
    """A table of measurements against the database. States and values are in SI, deviations in per cent.

    `deviations` has a row for each model and each overlapping source, with the columns of `db.deviations`.
    `points` has a row for each point against each of those. `suspects` has the rows to look at again, by
    line, and `findings` the faults of the table as a whole. `notes` says how it was read.
    """

    def __init__(
        self,
        subjects: Sequence[Subject],
        absurd: Sequence[Mapping[str, Any]],
        notes: list[str],
        names: Mapping[str, str],
    ) -> None:
        self._subjects, self._names = subjects, names
        self.notes = notes
        self.findings = [f"{s.title}: {message}" for s in subjects for message in s.findings]
        rows = [row for subject in subjects for row in _summaries(subject)]
        self.deviations = deviation_types(pd.DataFrame(rows))
        parts = [part for subject in subjects for part in _against_each(subject)]
        points = pd.concat(parts).reindex(columns=_POINT_COLUMNS) if parts else None
        self.points = _by_line(pd.DataFrame(columns=_POINT_COLUMNS) if points is None else points)
        suspects = [*absurd, *(row for subject in subjects for row in _suspects(subject))]
        self.suspects = _by_line(pd.DataFrame(suspects, columns=[*_PLACE, "reason"]))

    def __repr__(self) -> str:
        brief = ["system", "property", "kind", "model", "other", "n", "aad", "bias", "sd", "max", "verdict"]
        table = self.deviations[brief].to_string(index=False, na_rep="", float_format="{:.3g}".format)
        lines = [f"line {row.line}: {row.reason}" for row in self.suspects.itertuples()]
        return "\n".join(
            [table if len(self.deviations) else "Nothing to compare with.", *lines, *self.findings]
        )

    def figure(self) -> "Figure":
        """The deviation plot as a Matplotlib figure, to adjust before saving."""
        from brinedb.plots.comparison import draw

        subjects = [subject for subject in self._subjects if subject.series]
        if not subjects:
            raise InputError("There is nothing to plot, since no model or source covers these points.")
        if len(subjects) > _MOST_PLOTTED:
            raise InputError(
                f"{len(subjects)} systems and properties are too many to plot. Add --system or --property."
            )
        return draw(subjects, self._names)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Save the deviation plot as PNG, SVG or PDF, by the name's ending."""
        from brinedb.plots.journal import save

        format = plot_format(path)
        save(self.figure(), Path(path).expanduser(), format)


def _by_line(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.sort_values(_PLACE, kind="stable", ignore_index=True)


def _subject_of(subject: Subject) -> dict[str, Any]:
    return {"system": subject.points.state.system.key, "property": subject.points.property.name}


def _summaries(subject: Subject) -> list[dict[str, Any]]:
    no_pressure = {} if subject.points.property.takes_pressure else {"pressure": np.nan}
    return [_subject_of(subject) | asdict(series.summary) | no_pressure for series in subject.series]


def _places(subject: Subject) -> pd.DataFrame:
    points, located = subject.points, subject.points.located
    state = {"temperature": located.T, "pressure": located.p, "molality": located.molality}
    values = {"value": points.value, "uncertainty": points.uncertainty}
    return pd.DataFrame({"line": points.row, **_subject_of(subject), **state, **values})


def _against_each(subject: Subject) -> Iterator[pd.DataFrame]:
    places = _places(subject)
    places["suspect"] = places.index.isin(list(subject.suspects))
    alone = np.ones(len(places), dtype=bool)
    for series in subject.series:
        alone[series.positions] = False
        with np.errstate(all="ignore"):
            reference = subject.points.value[series.positions] / (1 + series.percent / 100)
        yield places.iloc[series.positions].assign(
            kind=series.summary.kind, against=series.against, reference=reference, deviation=series.percent
        )
    if alone.any():
        yield places[alone]


def _suspects(subject: Subject) -> list[dict[Any, Any]]:
    chosen = _places(subject).iloc[list(subject.suspects)]
    return chosen.assign(reason=list(subject.suspects.values())).to_dict("records")


def compare(
    session: Session,
    table: "str | os.PathLike[str] | pd.DataFrame",
    *,
    columns: Sequence[str],
    **options: str | None,
) -> Comparison:
    """Read a table as an import would, and compare each of its systems and properties with what is stored."""
    store, catalogue = session.store, session.catalogue
    reading = read_table(
        os.path.expanduser(table) if isinstance(table, str | os.PathLike) else table,  # noqa: PTH111
        solutes=catalogue.solutes,
        columns=(columns,) if isinstance(columns, str) else columns,
        **options,
    )
    ((source, _, measurements),) = ingest(
        session, [reading.source], origin="imported", dry_run=True, catalogue=catalogue
    )
    sources = read_bylines(store)
    key, notes = source.key, list(reading.explanations)
    if key in sources and sources[key]["origin"] != "imported":
        key += "-table"  # a namesake of a paper is not that paper
    elif key in sources:
        notes.append(
            f"The stored source {key} is left out, as a version of this table. --source renames this."
        )
    groups: dict[tuple[str, str], list[Dataset]] = defaultdict(list)
    absurd = []
    for dataset in source.datasets:
        groups[dataset.system, dataset.property].append(dataset)
        for row in _flagged(dataset, measurements[dataset.key], "absurd"):
            absurd.append(row | {"reason": f"absurd, and left out: {row['reason']}"})
        unconverted = _flagged(dataset, measurements[dataset.key], "unconverted")
        notes += [f"left out line {row['line']}: {row['reason']}" for row in unconverted]
    subjects = []
    for (system, property), datasets in groups.items():
        solution = catalogue.solution(catalogue.system(system))
        mine = Observations.joined(
            [unstored_observations(key, d, measurements[d.key], solution) for d in datasets]
        )
        if len(mine):
            stored = stored_observations(store, solution, property)
            with np.errstate(all="ignore"):
                subjects.append(subject := compare_subject(catalogue, mine, stored[stored.source != key]))
            notes += [f"{subject.title}: {note}" for note in subject.notes]
    return Comparison(subjects, absurd, notes, {key: source_label(row) for key, row in sources.items()})


def _flagged(dataset: Dataset, si: Measurements, flag: str) -> Iterator[dict[str, Any]]:
    for n, point in enumerate(dataset.points):
        if si.flags[n] == flag:
            yield {
                "line": point.row,
                "system": dataset.system,
                "property": dataset.property,
                "temperature": si.temperature[n],
                "pressure": si.pressure[n],
                "molality": float(sum(molality[n] for molality in si.molalities.values())),
                "value": si.value[n],
                "reason": si.notes[n],
            }
