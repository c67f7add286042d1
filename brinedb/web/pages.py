"""Our pages. Each gives its template, or None for JSON, and its content. An `InputError` is a 404."""

from collections import Counter
from collections.abc import Callable

from brinedb.chemistry.properties import find_property
from brinedb.errors import InputError
from brinedb.store import browsing, results
from brinedb.web.calculator.page import calculator, calculator_json, fill_with_example
from brinedb.web.forms import Form, read_survey_filter
from brinedb.web.live import Edition
from brinedb.web.replies import Content, Download, Redirect
from brinedb.web.views.correlations import CorrelationView, correlations_of, find_model
from brinedb.web.views.directory import SourceView
from brinedb.web.views.presentation import with_names
from brinedb.web.views.systems import PropertyView, SystemView

Page = Callable[..., Content | Download | Redirect]

_ROWS = 100
_FINDINGS = 40


def home(edition: Edition, form: Form) -> Content:
    fill_with_example(form)
    history = results.report_history(edition.database.store)
    return "home.html", {"directory": edition.directory, "report": history[0] if history else None}


def search(edition: Edition, form: Form) -> Content:
    found = {}
    with form.field("q"):
        found = edition.directory.search(form.text("q")) if form.get("q") else {}
    return "search.html", {"found": found}


def systems(edition: Edition, form: Form) -> Content:
    rows = []
    with form.field("q"):
        rows = edition.directory.find_systems(form.text("q"))
    return "systems.html", {"rows": rows, "page": form.slice(len(rows), _ROWS)}


def system(edition: Edition, form: Form, name: str) -> Content:
    database = edition.database
    view = SystemView(database, name)
    property = find_property(form.get("property")) if form.get("property") else view.usual_property()
    model = None
    with form.field("model"):
        if form.get("model"):
            model = find_model(database, form.text("model"), view.system, property)
    works = view.works(read_survey_filter(form))
    return "system.html", {
        "view": view,
        "property": property,
        "model": model,
        "models": database.catalogue.models(property.name, view.system),
        "plots": PropertyView(database, view.system, property, model),
        "works": works,
        "page": form.slice(len(works), _ROWS),
        "findings": with_names(
            database.store,
            browsing.open_findings(database.store, system=view.system.key, property=property.name),
        ),
    }


def sources(edition: Edition, form: Form) -> Content:
    rows = edition.directory.find_sources(form.get("q"))
    return "sources.html", {"rows": rows, "page": form.slice(len(rows), _ROWS)}


def source(edition: Edition, form: Form, key: str) -> Content:
    view = SourceView(edition.database, key)
    chosen = [row for row in view.datasets if form.get("dataset") in ("", row["key"])]
    if form.get("dataset") and not chosen:
        raise InputError(f"{key} has no dataset {form.get('dataset')!r}.")
    page = form.slice(chosen[0]["points"] if chosen else 0, _ROWS)
    return "source.html", {
        "view": view,
        "dataset": chosen[0] if chosen else None,
        "page": page,
        "points": view.points(chosen[0], page.start, page.size) if chosen else [],
        "findings": with_names(
            edition.database.store, browsing.open_findings(edition.database.store, source=key)
        ),
        "deviations": with_names(
            edition.database.store, browsing.point_deviations(edition.database.store, source=key)
        ),
    }


def models(edition: Edition, form: Form) -> Content:
    return "models.html", {"rows": edition.directory.models}


def model(edition: Edition, form: Form, key: str) -> Content:
    rows = correlations_of(edition.database, key)
    return "model.html", {"key": key, "rows": rows, "page": form.slice(len(rows), _ROWS)}


def correlation(edition: Edition, form: Form, key: str, system_name: str, property_name: str) -> Content:
    database = edition.database
    system, property = database.catalogue.system(system_name), find_property(property_name)
    model = find_model(database, key, system, property)
    subject = {"model": key, "system": system.key, "property": property.name}
    return "correlation.html", {
        "view": CorrelationView(database, model),
        "plots": PropertyView(database, system, property, model),
        "findings": with_names(database.store, browsing.open_findings(database.store, **subject)),
        "deviations": with_names(database.store, browsing.point_deviations(database.store, **subject)),
    }


def reports(edition: Edition, form: Form) -> Content:
    database = edition.database
    filters = {name: form.get(name) for name in ("system", "property", "source", "model") if form.get(name)}
    findings = with_names(database.store, browsing.open_findings(database.store, **filters))
    shown = [row for row in findings if form.get("kind") in ("", row["kind"])]
    return "reports.html", {
        "history": results.report_history(database.store),
        "run": results.last_run(database.store),
        "unchecked": results.read_backlog(database.store).sources,
        "filters": filters,
        "kinds": Counter(row["kind"] for row in findings).most_common(),
        "findings": shown,
        "page": form.slice(len(shown), _FINDINGS),
    }


def report(edition: Edition, form: Form, number: str) -> Content:
    summary, changes = browsing.report_changes(edition.database.store, int(number))
    changes = with_names(edition.database.store, changes)
    shown = [row for row in changes if form.get("change") in ("", row["change"])]
    return "report.html", {"report": summary, "changes": shown, "page": form.slice(len(shown), _FINDINGS)}


# A file of analyses is posted to these. They store nothing.
POSTABLE = ("calculator", "calculator.json")
ROUTES: dict[str, Page] = {
    "/": home,
    "/search": search,
    "/calculator": calculator,
    r"/calculator\.json": calculator_json,
    "/systems": systems,
    "/systems/(?P<name>[^/]{1,900})": system,
    "/sources": sources,
    "/sources/(?P<key>[^/]{1,900})": source,
    "/models": models,
    "/models/(?P<key>[^/]{1,900})": model,
    "/models/(?P<key>[^/]{1,900})/(?P<system>[^/]{1,900})/(?P<property>[^/]{1,90})": correlation,
    "/reports": reports,
    "/reports/(?P<number>[0-9]{1,9})": report,
}
