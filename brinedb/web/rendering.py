"""Turning a page's content into HTML or JSON."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader

from brinedb.chemistry.properties import PROPERTIES
from brinedb.errors import InputError
from brinedb.query.result import STATUS_MEANINGS
from brinedb.store.descriptions import describe_schema
from brinedb.version import __version__
from brinedb.web import pages, typesetting
from brinedb.web.forms import Form
from brinedb.web.links import DATABASE, Links
from brinedb.web.live import Edition
from brinedb.web.sql import functions, queries
from brinedb.web.views import presentation
from brinedb.web.views.calculation import typical_question

TEMPLATES = Path(__file__).with_name("templates")
STATIC = Path(__file__).with_name("static")


class Reply(NamedTuple):
    body: str
    status: int = 200
    content_type: str = "text/html; charset=utf-8"


def prepare_environment(environment: Environment, link: Links, stale_since: Callable[[], str | None]) -> None:
    environment.filters |= typesetting.FILTERS
    environment.globals |= {
        "link": link,
        "stale_since": stale_since,
        "version": __version__,
        "DATABASE": DATABASE,
        "PROPERTIES": {name: entry for name, entry in PROPERTIES.items() if not entry.auxiliary},
        "STATUS_MEANINGS": STATUS_MEANINGS,
        "SCHEMA": describe_schema(),
        "QUERIES": queries.QUERIES,
        "FUNCTIONS": functions.signatures(),
        "presentation": presentation,
        "typical_question": typical_question,
    }


class Renderer:
    """Datasette's templates are asynchronous, and run on the event loop. Ours run in a thread."""

    def __init__(self, link: Links, stale_since: Callable[[], str | None]) -> None:
        self._environment = Environment(
            loader=FileSystemLoader(TEMPLATES),
            autoescape=True,
            auto_reload=False,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        prepare_environment(self._environment, link, stale_since)

    def reply(
        self,
        edition: Edition,
        page: pages.Page,
        parts: tuple[str, ...],
        arguments: tuple[tuple[str, str], ...],
        stale_since: str | None,  # the templates ask for it themselves; here it keeps cached pages apart
    ) -> Reply:
        form = Form(dict(arguments))
        with edition.database.store.reading():
            try:
                template, content = page(edition, form, *parts)
            except InputError as error:
                return Reply(self.error(404, str(error)), 404)
            if template is None:
                status = 400 if form.errors else 200
                return Reply(json.dumps(content, allow_nan=False), status, "application/json; charset=utf-8")
            data_version = edition.database.catalogue.data_version
            html = self._environment.get_template(template).render(
                content, form=form, data_version=data_version
            )
        return Reply(html)

    def error(self, status: int, message: str) -> str:
        return self._environment.get_template("error.html").render(status=status, error=message)
