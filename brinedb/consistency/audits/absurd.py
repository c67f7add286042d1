"""The points that an import flagged as physically impossible. No comparison uses them."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from brinedb.chemistry.state import State
from brinedb.consistency.findings import HIGHEST_SEVERITY, Finding, count_text, listed
from brinedb.query.catalogue import Catalogue
from brinedb.store.connection import Store
from brinedb.store.runs import absurd_points


def audit_absurd(store: Store, catalogue: Catalogue) -> Iterator[tuple[tuple[str, str], Finding]]:
    """Each finding, after its system and property."""
    rows = absurd_points(store)
    for (key, property, source), group in groupby(rows, key=itemgetter("system", "property", "source")):
        own, system = list(group), catalogue.system(key)
        T, p, molality = np.array(
            [(row["temperature"], row["pressure"], row["molality"]) for row in own], dtype=float
        ).T
        lines = listed([row["source_row"] for row in own])
        finding = Finding(
            kind="absurd_value",
            source=source,
            # Gross, but already flagged and harmless.
            severity=HIGHEST_SEVERITY / 100,
            message=f"{source} has {count_text(len(own), 'impossible value')}, in row {lines}: "
            f"{str(own[0]['note']).rstrip('.')}. Check the unit and the decimal point.",
            where=State.of(system, T, p, molality / max(len(system.solutes), 1)),
        )
        yield (key, property), finding
