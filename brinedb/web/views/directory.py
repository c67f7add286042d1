"""What a database holds: its systems, sources and models, a search over them, and each source's parts."""

from functools import cached_property

from brinedb.chemistry.properties import PROPERTIES
from brinedb.formats.bibliography import source_bibtex, source_label
from brinedb.store import browsing
from brinedb.store.catalogue import read_index
from brinedb.store.connection import Row
from brinedb.store.labels import read_labels
from brinedb.store.read import read_citation, read_origins
from brinedb.web.views.search import folded, matching, named_system
from brinedb.workflows.session import Session


class Directory:
    """Reads each list once, so it is good until the database changes."""

    def __init__(self, database: Session) -> None:
        self._database = database
        self._store = database.store

    @cached_property
    def systems(self) -> list[Row]:
        return [row | {"text": folded(row["key"], row["name"])} for row in browsing.systems(self._store)]

    @cached_property
    def sources(self) -> list[Row]:
        rows = browsing.sources(self._store)
        for row in rows:
            row |= {"name": source_label(row), "text": folded(row["key"], row["citation"])}
        return sorted(rows, key=lambda row: folded(row["name"]))

    @cached_property
    def models(self) -> list[Row]:
        sources = {row["key"]: row for row in self.sources}
        properties = {(model, property) for model, _, property in read_index(self._store)}
        return [
            row
            | {
                "name": sources[row["source"]]["name"],
                "title": sources[row["source"]]["title"],
                "properties": [name for name in PROPERTIES if (row["model"], name) in properties],
                "text": folded(row["model"], sources[row["source"]]["authors"]),
            }
            for row in browsing.models(self._store)
        ]

    @cached_property
    def listed_works(self) -> list[Row]:
        rows = browsing.listed_works(self._store)
        return [row | {"text": folded(row["author"], row["year"], row["reference"])} for row in rows]

    def featured(self, count: int) -> list[Row]:
        """The systems that most sources and models speak of."""
        return sorted(self.systems, key=lambda row: -(row["sources"] + 3 * row["models"]))[:count]

    @cached_property
    def totals(self) -> dict[str, int]:
        return {
            "unloaded": browsing.unloaded_points(self._store),
            "systems": len(self.systems),
            "points": sum(row["points"] for row in self.sources),
            "sources": len(self.sources),
            "correlations": sum(row["correlations"] for row in self.sources),
        }

    def find_systems(self, query: str) -> list[Row]:
        """The system that the query names, by any name that the calculator takes, comes first."""
        if not query:
            return self.systems
        texts = [row["text"] for row in self.systems]
        system = named_system(query, self._database.catalogue.solutes, texts)
        found = matching(self.systems, query)
        if system is None:
            return found
        blank = {"key": system.key, "name": " + ".join(s.name for s in system.solutes), "points": 0}
        named = next((row for row in self.systems if row["key"] == system.key), None)
        parts = {solute.key for solute in system.solutes}
        mixtures = [row for row in self.systems if parts and parts < set(row["key"].split("+"))]
        return [
            named or blank | {"sources": 0, "models": 0},
            *(mixtures or [r for r in found if r is not named]),
        ]

    def find_sources(self, query: str) -> list[Row]:
        return matching(self.sources, query)

    def search(self, query: str) -> dict[str, list[Row]]:
        return {
            "systems": self.find_systems(query),
            "sources": self.find_sources(query),
            "models": matching(self.models, query),
            "works": matching(self.listed_works, query),
        }


class SourceView:
    def __init__(self, database: Session, key: str) -> None:
        self._store = store = database.store
        self.source = read_citation(store, key)
        self.name, self.origin = read_labels(store)[key], read_origins(store).get(key, "archive")
        self.unloaded = browsing.unloaded_datasets(store, key)
        self.bibtex = source_bibtex(self.source)
        self.printings, self.datasets, self.errata, self.listed = browsing.source_parts(store, key)
        self.correlations = browsing.correlations(store, source=key)

    def points(self, dataset: Row, start: int, count: int) -> list[Row]:
        return browsing.dataset_points(self._store, dataset["id"], start, count)
