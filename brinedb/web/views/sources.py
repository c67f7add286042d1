"""All that one source gives."""

from brinedb.formats.bibliography import source_bibtex, source_label
from brinedb.store.connection import Row
from brinedb.store.read import read_reference
from brinedb.workflows.session import Session

_DATASETS = """
    SELECT datasets.*, properties.unit AS si_unit FROM datasets
    JOIN properties ON properties.name = datasets.property WHERE source = :key ORDER BY id
"""
_ERRATA = """
    SELECT errata.*, datasets.key AS dataset, correlations.model, correlations.system FROM errata
    LEFT JOIN datasets ON datasets.id = errata.dataset_id
    LEFT JOIN correlations ON correlations.id = errata.correlation_id
    WHERE errata.source = :key ORDER BY position
"""
_POINTS = """
    SELECT points.*, molality, composition, printed AS composition_printed FROM points
    JOIN compositions ON compositions.id = points.composition_id
    WHERE points.dataset_id = :id ORDER BY points.id LIMIT :count OFFSET :start
"""
_LISTED = """
    SELECT system, count(*) AS works FROM survey_entries
    WHERE source = :key AND dataset_id IS NULL GROUP BY system ORDER BY system
"""
_CORRELATIONS = "SELECT * FROM flat_correlations WHERE source = :key ORDER BY system, property, model"


class SourceView:
    def __init__(self, database: Session, key: str) -> None:
        self._store = store = database.store
        self.source = read_reference(store, key)
        (row,) = store.rows("SELECT key, authors, year, origin FROM sources WHERE key = :key", key=key)
        self.name, self.origin = source_label(row), row["origin"]
        self.bibtex = source_bibtex(self.source)
        self.printings = store.rows("SELECT * FROM printings WHERE source = :key ORDER BY position", key=key)
        self.datasets = store.rows(_DATASETS, key=key)
        self.errata = store.rows(_ERRATA, key=key)
        self.listed = store.rows(_LISTED, key=key)
        self.correlations = store.rows(_CORRELATIONS, key=key)

    def points(self, dataset: Row, start: int, count: int) -> list[Row]:
        return self._store.rows(_POINTS, id=dataset["id"], start=start, count=count)
