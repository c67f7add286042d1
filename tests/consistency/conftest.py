import pytest

from tests.support.labs import SALT, withhold_prediction


@pytest.fixture(autouse=True)
def _made_up_salt(monkeypatch):
    withhold_prediction(monkeypatch, SALT)
