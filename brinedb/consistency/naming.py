"""Authors' names in messages, where a source's key is only its DOI."""

import re
from collections.abc import Mapping
from typing import Any

from brinedb.formats.bibliography import source_label

_DOI_KEY = re.compile(r"10\.\d+_[\w.()-]*\w")


class Naming:
    """Puts authors' names in messages, where a source's key is only its DOI."""

    def __init__(self, bylines: Mapping[str, Mapping[str, Any]]) -> None:
        self._labels = {key: source_label(row) for key, row in bylines.items()}

    def __call__(self, text: str) -> str:
        """Each key becomes "Author year (key)" the first time, and "Author year" after that."""
        seen = set()

        def named(match: re.Match[str]) -> str:
            key = match[0]
            label, first = self._labels.get(key, key), key not in seen
            seen.add(key)
            return f"{label} ({key})" if first and label != key else label

        return _DOI_KEY.sub(named, text)
