"""Authors' names in messages, where a source's key is only its DOI."""

import re
from collections.abc import Mapping
from typing import Any

from brinedb.store.connection import Store

_DOI_KEY = re.compile(r"10\.\d+_[\w.()-]*\w")


def source_label(source: Mapping[str, Any]) -> str:
    """From a row of `sources`: the first author and the year, or else the key."""
    surname = (source["authors"] or "").partition(";")[0].partition(",")[0].strip()
    return f"{surname} {source['year']}" if surname and source["year"] else source["key"]


class Naming:
    def __init__(self, store: Store) -> None:
        rows = store.rows("SELECT key, authors, year FROM sources")
        self._labels = {row["key"]: source_label(row) for row in rows}

    def __call__(self, text: str) -> str:
        """Each key becomes "Author year (key)" the first time, and "Author year" after that."""
        seen = set()

        def named(match: re.Match[str]) -> str:
            key = match[0]
            label, first = self._labels.get(key, key), key not in seen
            seen.add(key)
            return f"{label} ({key})" if first and label != key else label

        return _DOI_KEY.sub(named, text)
