"""Bringing the schema, the views and the property registry up to date."""

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, text

from brinedb.chemistry.properties import PROPERTIES
from brinedb.resources import MIGRATIONS
from brinedb.store.connection import Store
from brinedb.store.stamp import Stamp, revisions
from brinedb.store.views import VIEWS

# Oldest first, which puts a view after those that it selects from.
_SQLITE_VIEWS = text("SELECT name, sql FROM sqlite_master WHERE type = 'view' ORDER BY rowid")
_POSTGRES_VIEWS = text("""
    SELECT relname, 'CREATE VIEW ' || quote_ident(relname) || ' AS ' || pg_get_viewdef(pg_class.oid)
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relkind = 'v' AND nspname = current_schema() AND pg_class.oid NOT IN
        (SELECT objid FROM pg_depend WHERE deptype = 'e')
    ORDER BY pg_class.oid
""")
_SET_PROPERTY = text("""
    INSERT INTO properties (name, unit, description) VALUES (:name, :unit, :description)
    ON CONFLICT (name) DO UPDATE SET unit = excluded.unit, description = excluded.description
""")
_SET_META = text("""
    INSERT INTO brinedb_meta (name, value) VALUES (:name, :value)
    ON CONFLICT (name) DO UPDATE SET value = excluded.value
""")


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def migrate(store: Store, revision: str | None = None) -> None:
    """Apply the missing revisions, all or none, up to the newest or to `revision`."""
    with store.transaction(migrating=True) as connection:
        users_views = _drop_views(connection)
        command.upgrade(alembic_config(connection), revision or "head")
        # Until the bundled sources are stored again, the database doesn't count as up to date.
        connection.execute(text("DELETE FROM brinedb_meta WHERE name = 'bundle'"))
        if revision not in (None, revisions()[-1]):
            return  # the views describe the newest schema
        for name, view in VIEWS.items():
            _run(connection, f"CREATE VIEW {name} AS {view.select()}")
        for definition in users_views:
            _run(connection, definition)
        connection.execute(_SET_PROPERTY, [vars(entry) for entry in PROPERTIES.values()])


def _drop_views(connection: Connection) -> list[str]:
    """Drop the views, which would block altering a table, and return the SQL of those that users made."""
    views = connection.execute(
        _SQLITE_VIEWS if connection.dialect.name == "sqlite" else _POSTGRES_VIEWS
    ).all()
    for name, _ in reversed(views):
        _run(connection, f"DROP VIEW {connection.dialect.identifier_preparer.quote_identifier(name)}")
    return [definition for name, definition in views if name not in VIEWS]


def _run(connection: Connection, sql: str) -> None:
    """Run SQL in which % and : are only text."""
    connection.exec_driver_sql(sql, execution_options={"no_parameters": True})


def write_stamp(connection: Connection, stamp: Stamp) -> None:
    connection.execute(_SET_META, [{"name": n, "value": getattr(stamp, n)} for n in ("version", "bundle")])
