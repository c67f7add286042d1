"""A table that has been read and normalised, taken apart by system and property."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from brinedb.chemistry.records import Dataset, Measurements, Source
from brinedb.consistency.compare.subject import compare_subject
from brinedb.consistency.naming import source_label
from brinedb.query.catalogue import Catalogue
from brinedb.query.observations import Observations, stored_observations, unstored_observations
from brinedb.store.connection import Store
from brinedb.workflows.comparison import Comparison


def compare_table(
    store: Store,
    catalogue: Catalogue,
    source: Source,
    measurements: Mapping[str, Measurements],
    explanations: Sequence[str],
) -> Comparison:
    sources = {row["key"]: row for row in store.rows("SELECT key, authors, year, origin FROM sources")}
    key, notes = source.key, list(explanations)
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
        fluid = catalogue.fluid(catalogue.system(system))
        mine = Observations.joined(
            [unstored_observations(key, d, measurements[d.key], fluid) for d in datasets]
        )
        if len(mine):
            stored = stored_observations(store, fluid, property)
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
