"""The README and the docs: their examples print what they show, and their generated pages are current."""

import importlib.util
import re
import shlex
import shutil
from pathlib import Path

import click
import pytest

from brinedb.cli.main import main
from scripts.manual import coverage, examples, reference
from tests.support.site import served

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
REGENERATE = "If the product is right, run `python -m scripts.manual`."


def name(page):
    return str(page.relative_to(ROOT))


def text_of(page):
    return page.read_text(encoding="utf-8")


def command(word):
    return main.get_command(click.Context(main), word)


def check_line(words):
    """A line of an `sh` block needs the network or a long time, so it is only held against the product."""
    if words[0] == "brinedb":
        command(words[1]).make_context(words[1], words[2:])
    elif words[:2] == ["python", "-m"]:
        assert importlib.util.find_spec(words[2])
    elif words[0] not in ("pip", "mkdocs"):
        assert (ROOT / words[words[0] == "python"]).is_file()


@pytest.mark.parametrize("page", [page for page in PAGES if examples.blocks(text_of(page))], ids=name)
def test_the_examples_run_and_print_what_is_shown(page, fresh_db, tmp_path, monkeypatch):
    if page.parent.name != "jobs":  # a job holds its own input
        shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BRINEDB_DB", fresh_db.store.location)
    differences = examples.differences(text_of(page))
    assert not differences, "\n".join([*differences, REGENERATE])
    for language, text in examples.blocks(text_of(page)):
        assert language in ("console", "python", "sql", "sh", "toml", "csv", "text")
        if language == "sql":
            assert fresh_db.store.tuples(text)
        elif language == "sh":
            for line in text.splitlines():
                check_line(shlex.split(line, comments=True))
        for options in re.findall(r"^\$ brinedb serve(.*)", text, re.M):
            with served(fresh_db.store.location, *shlex.split(options)) as site:
                assert "brinedb" in site.client.get("").text


@pytest.mark.parametrize(
    ("printed", "same"),
    [
        ("density  1235.7 ± 2.4 kg/m3, verified", True),
        ("density 1240.0 ± 2.3 kg/m3, verified", False),
        ("density 1235.6 ± 3.2 kg/m3, verified", False),
        ("density -1235.6 ± 2.3 kg/m3, verified", False),
        ("density 1235.6 ± 2.3 kg/m3, unverified", False),
    ],
)
def test_a_shown_result_may_differ_only_in_its_last_digits(printed, same):
    assert examples.agree("density 1235.6 ± 2.3 kg/m3, verified", printed) == same


def test_a_stale_result_is_found_and_refreshed():
    page = "```python\nprint(6 * 7)\n```\n\n```text\n41\n```\n"
    assert len(examples.differences(page)) == 1
    assert examples.refreshed(page) == page.replace("41", "42")


def test_the_reference_is_that_of_this_code():
    assert text_of(ROOT / "docs/reference/commands.md") == reference.commands(), REGENERATE
    assert text_of(ROOT / "docs/reference/python.md") == reference.python(), REGENERATE


@pytest.mark.parametrize("brine", ["produced water", "CaCl2", "propylene glycol"])
def test_the_table_of_what_is_known_is_that_of_these_models(brine, db):
    rows = reference.table(coverage.HEADINGS, coverage.rows(db, brine)).splitlines()[2:]
    shown = text_of(ROOT / "docs/coverage.md").splitlines()
    first = next(n for n, line in enumerate(shown) if line.startswith(f"| **{brine}**"))
    for ours, theirs in zip(shown[first:], rows, strict=False):
        assert examples.agree(ours, theirs), f"{theirs}\n{REGENERATE}"


@pytest.mark.parametrize("word", main.list_commands(click.Context(main)))
def test_a_command_has_an_example_and_each_option_is_explained(word):
    assert re.search(rf"^(\$ )?brinedb (--db \S+ )?{word}\b", TEXT, re.M)
    for option in command(word).params:
        if isinstance(option, click.Option):
            assert option.help or option.opts[-1] in TEXT, option.opts


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_every_page_is_linked_to_and_every_seed_is_credited():
    assert [name(page) for page in PAGES[1:] if f"{page.name})" not in TEXT] == []
    credits = (ROOT / "docs/credits.md").read_text(encoding="utf-8")
    assert [seed.name for seed in ROOT.glob("seeds/*") if f"`{seed.name}`" not in credits] == []
