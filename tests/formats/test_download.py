import random

import pytest

from brinedb.errors import InputError
from brinedb.formats.download import download
from tests.support.flaky import flaky_server

CONTENT = random.Random(1).randbytes(30_000)


@pytest.fixture
def fetch(tmp_path):
    (tmp_path / "partials").mkdir()

    def fetch(server, progress=lambda done, total: None):
        return download(server.url, tmp_path, progress, tmp_path / "partials").read_bytes()

    return fetch


def test_a_broken_download_goes_on_where_it_stopped(fetch, tmp_path, monkeypatch):
    shown = []
    with flaky_server(CONTENT, monkeypatch, cuts=[10_000, 5_000]) as server:
        assert fetch(server, lambda *progress: shown.append(progress)) == CONTENT
    assert server.starts == [0, 10_000, 15_000]
    assert shown == sorted(shown) and shown[-1] == (30_000, 30_000)
    assert not list(tmp_path.glob("partials/*.part"))


@pytest.mark.parametrize("tagged", [True, False])
@pytest.mark.parametrize(
    "later", [CONTENT, CONTENT[::-1] + b"longer", b"short"], ids=["same", "longer", "short"]
)
def test_the_next_run_resumes_unless_the_file_has_changed(fetch, monkeypatch, tagged, later):
    with flaky_server(CONTENT, monkeypatch, cuts=[10_000, 0, 0], tagged=tagged) as server:
        with pytest.raises(InputError, match="10,000 bytes saved"):
            fetch(server)
        server.content = later
        assert fetch(server) == later
    assert server.starts[-1] == (10_000 if later is CONTENT else 0)


def test_a_server_that_ignores_ranges_sends_it_all_again(fetch, monkeypatch):
    with flaky_server(CONTENT, monkeypatch, cuts=[10_000], ranges=False) as server:
        assert fetch(server) == CONTENT
