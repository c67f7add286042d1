"""What the consistency jobs and the reports have stored. Reading it starts no run."""

from brinedb.errors import InputError
from brinedb.store.connection import Row
from brinedb.web.views.presentation import source_names
from brinedb.workflows.session import Session


def _where(filters: dict[str, str]) -> str:
    # The other side of a disagreement is concerned in it too.
    tests = (f":{n} IN ({n}, other)" if n in ("source", "model") else f"{n} = :{n}" for n in filters)
    return " AND ".join(["TRUE", *tests])


def _named(database: Session, rows: list[Row]) -> list[Row]:
    """Adds the sources' short names, which are None for one that has been removed."""
    names = source_names(database.store, (row.get(side) for row in rows for side in ("source", "other")))
    return [
        row | {"source_name": names.get(row["source"]), "other_name": names.get(row.get("other", ""))}
        for row in rows
    ]


def open_findings(database: Session, **filters: str) -> list[Row]:
    """The worst first; those that a curator dismissed come last."""
    order = "coalesce(decision, '') = 'dismissed', severity DESC, finding"
    sql = f"SELECT * FROM flat_findings WHERE {_where(filters)} ORDER BY {order}"
    return _named(database, database.store.rows(sql, **filters))


def point_deviations(database: Session, **filters: str) -> list[Row]:
    """Sources against models."""
    sql = f"SELECT * FROM deviations WHERE kind = 'points' AND n > 0 AND {_where(filters)}"
    return _named(database, database.store.rows(f"{sql} ORDER BY system, property, position", **filters))


def report_history(database: Session) -> list[Row]:
    """The newest first."""
    return database.store.rows("SELECT * FROM reports ORDER BY id DESC")


def report_changes(database: Session, number: int) -> tuple[Row, list[Row]]:
    reports = database.store.rows("SELECT * FROM reports WHERE id = :number", number=number)
    if not reports:
        raise InputError(f"There is no report {number}.")
    sql = "SELECT * FROM report_changes WHERE report_id = :number ORDER BY severity DESC, finding"
    return reports[0], _named(database, database.store.rows(sql, number=number))


def last_run(database: Session) -> Row | None:
    return next(iter(database.store.rows("SELECT * FROM runs ORDER BY id DESC LIMIT 1")), None)


def unchecked_sources(database: Session) -> int:
    """The number of sources that were added or changed since the last run."""
    return database.store.tuples(
        "SELECT count(*) FROM sources WHERE NOT EXISTS "
        "(SELECT 1 FROM checked_sources WHERE source = sources.key AND digest = sources.digest)"
    )[0][0]
