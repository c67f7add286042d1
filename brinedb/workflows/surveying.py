"""The survey that ships: a row for each dataset of an archive, with none of its values."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import numpy as np
from msgspec.structs import replace

from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import Source, SurveyEntry, Work
from brinedb.errors import InputError
from brinedb.query.catalogue import Catalogue
from brinedb.query.observations import stored_observations
from brinedb.store.catalogue import grouped
from brinedb.store.connection import Row, Store
from brinedb.store.fields import record, unpack
from brinedb.store.listings import imported_datasets, imported_papers

ARCHIVE_SURVEY = Source(
    key="thermoml-survey",
    title="Survey of the brine datasets in NIST's ThermoML archive",
    authors=("brinedb",),
    read_from="Computed from a part of NIST's ThermoML archive, doi:10.18434/mds2-2422.",
    terms="NIST's open licence (https://www.nist.gov/open/license), which allows derived works. Cite each "
    "article, the archive, and Riccardi and others 2022 (doi:10.1002/jcc.26842).",
    note="Changed from the archive: each dataset is reduced to its ranges in SI, its number of points, its "
    "median uncertainty and its deviation from brinedb's default answers. No measured value is kept.",
)

_VARIABLES = {"temperature": "T", "pressure": "p", "molality": "composition"}
_DIGITS = {"temperature": 6, "pressure": 6, "molality": 4}
# The range of what was measured is coarser, or it would give the values at its ends.
_DIGITS_OF_RESULT = {"temperature": 3, "pressure": 2, "molality": 2}


def survey_imports(store: Store) -> Source:
    """A source that surveys every imported paper with a DOI."""
    # The deviations are from what a new database answers, whatever checks have found since.
    catalogue = Catalogue(store, shipped_regions_only=True)
    with store.reading():
        rows = imported_datasets(store)
        works = [record(Work, row, authors=unpack(row["authors"])) for row in imported_papers(store)]
    if not rows:
        raise InputError("No imported paper has a DOI and brine data, so there is nothing to survey.")
    entries = [
        entry
        for system, own in sorted(grouped(rows, "system").items())
        for property, datasets in sorted(grouped(own, "properties").items())
        for entry in _entries(store, catalogue, system, property, datasets)
    ]
    named = {solute.key for entry in entries for solute in catalogue.system(entry.system).solutes}
    return replace(
        ARCHIVE_SURVEY,
        solutes=tuple(solute for key, solute in sorted(catalogue.solutes.items()) if key in named),
        works=tuple(sorted(works, key=lambda work: work.key)),
        survey=tuple(entries),
    )


def _entries(
    store: Store, catalogue: Catalogue, system: str, property: str, datasets: list[Row]
) -> Iterator[SurveyEntry]:
    solution = catalogue.solution(catalogue.system(system))
    points = stored_observations(store, solution, property)
    with np.errstate(all="ignore"):
        default = solution.best(property, points.state) if len(points) else points.value
        percent = 100 * np.abs(points.value / default - 1)
    for row in sorted(datasets, key=lambda row: (row["source"], row["position"])):
        own = percent[
            (points.source == row["source"]) & (points.dataset == row["key"]) & np.isfinite(percent)
        ]
        yield record(
            SurveyEntry,
            row | _rounded_ranges(row, property),
            properties=(property,),
            reference=None,
            work=row["source"],
            dataset=row["key"],
            points=row["size"],
            deviation_percent=float(f"{own.mean():.2g}") if len(own) else None,
        )


def _rounded_ranges(row: Row, property: str) -> dict[str, float]:
    """Rounded outwards, so that a range holds all its points."""
    result = "composition" if property == "gas_solubility" else PROPERTIES[property].determines
    ranges = {}
    for name, symbol in _VARIABLES.items():
        digits = (_DIGITS_OF_RESULT if symbol == result else _DIGITS)[name]
        for column, rounding in ((f"{name}_min", ROUND_FLOOR), (f"{name}_max", ROUND_CEILING)):
            if row[column] is not None:
                end = Decimal(f"{row[column]:.9g}")
                ranges[column] = float(end.quantize(Decimal(1).scaleb(end.adjusted() + 1 - digits), rounding))
    return ranges
