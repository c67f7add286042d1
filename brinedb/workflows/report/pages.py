"""The report as HTML. It has no script and loads nothing, and all text is escaped."""

import hashlib
import math
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from brinedb.consistency.statistics import CONSISTENT_UP_TO, INCONSISTENT_ABOVE
from brinedb.consistency.system_results import SystemResults
from brinedb.plots.drawings import Drawing
from brinedb.version import __version__
from brinedb.workflows.report.folder import PAGES, ReportFolder
from brinedb.workflows.report.subjects import subjects

_HERE = Path(__file__).parent
_START, _END = "<!--system-->", "<!--/system-->"
# The first page itself holds the systems with the worst findings and then the most studied ones, as far as
# it stays quick to open and to print.
_FEATURED_FOR_FINDINGS, _MOST_FEATURED = 3, 8
_FEATURED_CHARACTERS = 1_500_000


def _figure(value: float | None, sign: str = "") -> str:
    """Two significant digits, or all before the point."""
    if value is None or not math.isfinite(value):
        return "–"
    size = abs(value)
    if size < 5e-6:
        return "0"
    places = min(max(1 - math.floor(math.log10(size)), 0), 5)
    return f"{value:{sign}.{places}f}".replace("-", "−") if size < 1e6 else f"{value:{sign}.1e}"


def _state(row: Mapping[str, Any]) -> str:
    values = row["temperature"], row["pressure"] and row["pressure"] / 1e6, row["molality"]
    return ", ".join("–" if v is None else f"{v:.{n}g}" for v, n in zip(values, (5, 3, 3), strict=True))


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {
        "figure": _figure,
        "signed": lambda value: _figure(value, "+"),
        "state": _state,
        "counted": _counted,
        "grouped": "{:,}".format,
        "words": lambda name: name.replace("_", " "),
        "moment": lambda text: f"{text[:16].replace('T', ' ')} UTC",
    }
    environment.globals |= {"consistent_up_to": CONSISTENT_UP_TO, "inconsistent_above": INCONSISTENT_ABOVE}
    return environment


def design() -> str:
    """A hash of what draws the pages, so that none outlives a change to it."""
    package = _HERE.parents[1]
    files = [*_HERE.glob("*.py"), *_HERE.glob("templates/*"), *package.glob("plots/**/*.py")]
    contents = (file.read_bytes() for file in sorted(files))
    return hashlib.sha256(__version__.encode() + b"".join(contents)).hexdigest()


def system_page(system: SystemResults, drawings: Mapping[str, Drawing]) -> str:
    return (
        _environment().get_template("system.html").render(system=system, subjects=subjects(system, drawings))
    )


def index_page(folder: ReportFolder, systems: Mapping[str, SystemResults], **content: Any) -> str:
    featured = _featured(folder, systems.values())
    links = {key: f"#{s.anchor}" if key in featured else f"{PAGES}/{s.page}" for key, s in systems.items()}
    template = _environment().get_template("index.html")
    return template.render(systems=list(systems.values()), featured=featured, links=links, **content)


def _featured(folder: ReportFolder, systems: Iterable[SystemResults]) -> dict[str, str]:
    """By key, the markup of the systems that the first page shows in full."""
    measured = sorted((s for s in systems if s.measured), key=lambda s: (-s.measuring_sources, -s.points))
    worst = sorted((s for s in measured if s.findings), key=lambda s: -s.findings[0]["severity"])
    chosen = {system.key: system for system in (*worst[:_FEATURED_FOR_FINDINGS], *measured)}
    featured, room = {}, _FEATURED_CHARACTERS
    for system in list(chosen.values())[:_MOST_FEATURED]:
        markup = folder.read_page(system.page).partition(_START)[2].partition(_END)[0]
        if 0 < len(markup) <= room:
            featured[system.key] = markup
            room -= len(markup)
    return featured
