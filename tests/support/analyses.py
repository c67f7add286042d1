"""Reading analyses from text, and comparing them by their ions."""

from collections import Counter

import pytest

from brinedb.formats.analysis import read_analyses


def read(text, name="well.csv", **options):
    return read_analyses(text.encode(), name, **options)


def ions(brine):
    """Each species' molality, through a density that needs no database."""
    molalities, found = brine.molalities(lambda state: 1000 + 800 * state.mass_fraction), Counter()
    for solute in brine.system.solutes:
        for species, count in solute.species.items():
            found[str(species)] += count * molalities[solute.key]
    return dict(found)


def assert_same(analyses, brines, rel=1e-6):
    assert analyses.problems == [None] * len(brines)
    for position, brine in enumerate(brines):
        assert ions(analyses[position]) == pytest.approx(ions(brine), rel=rel)
