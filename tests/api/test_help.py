import inspect

import pytest

import brinedb
from brinedb.chemistry.properties import PUBLIC_PROPERTIES


@pytest.mark.parametrize("owner", [brinedb, brinedb.Database], ids=["function", "method"])
def test_a_signature_in_help_is_short_enough_to_read(owner):
    for name in PUBLIC_PROPERTIES:
        shown = str(inspect.signature(getattr(owner, name)))
        assert "_typing" not in shown
        assert len(shown) < 6 * 80
