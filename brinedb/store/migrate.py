"""Bringing the schema, the views and the property registry up to date."""

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, text

from brinedb.chemistry.properties import PROPERTIES
from brinedb.errors import DatabaseError
from brinedb.resources import MIGRATIONS
from brinedb.store.connection import Store
from brinedb.store.stamp import Stamp, revisions
from brinedb.store.views import VIEWS

# Oldest first, which puts a view after those that it selects from.
_SQLITE_VIEWS = text("SELECT name, sql FROM sqlite_master WHERE type = 'view' ORDER BY rowid")
# The views, in any schema, that rest on ours or on our tables, each after all that it selects from. With each
# come the statements that restore it: its definition, indexes, comment, grants and owner.
_POSTGRES_VIEWS = text("""
    WITH RECURSIVE resting (id, depth) AS (
        SELECT pg_class.oid, 0 FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
        WHERE nspname = current_schema() AND (relname = ANY(:views) OR relkind = 'r')
        UNION
        SELECT ev_class, depth + 1 FROM resting
        JOIN pg_depend ON refobjid = id AND refclassid = CAST('pg_class' AS regclass)
            AND classid = CAST('pg_rewrite' AS regclass)
        JOIN pg_rewrite ON pg_rewrite.oid = objid AND ev_class <> id AND rulename = '_RETURN'
    )
    SELECT nspname = current_schema() AND relname = ANY(:views) AS is_ours, kind, name,
        format('CREATE %s %s %s AS %s', kind, name, 'WITH (' || array_to_string(reloptions, ', ') || ')',
            rtrim(pg_get_viewdef(c.oid), ';')) AS definition,
        ARRAY(SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indrelid = c.oid)
        || format('COMMENT ON %s %s IS %L', kind, name, obj_description(c.oid, 'pg_class'))
        || ARRAY(
            SELECT format('GRANT %s ON %s TO %s%s', privilege_type, name,
                CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS text) END,
                CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)
            FROM aclexplode(relacl) WHERE grantee <> relowner)
        || format('ALTER %s %s OWNER TO %s', kind, name, CAST(relowner AS regrole)) AS settings,
        pg_has_role(relowner, 'USAGE') AS is_owned
    FROM pg_class AS c JOIN pg_namespace ON pg_namespace.oid = relnamespace
    JOIN (SELECT id, max(depth) AS depth FROM resting GROUP BY id) AS deepest ON id = c.oid,
    LATERAL (SELECT format('%I.%I', nspname, relname) AS name,
        CASE relkind WHEN 'm' THEN 'MATERIALIZED VIEW' ELSE 'VIEW' END AS kind) AS named
    WHERE relkind IN ('v', 'm') ORDER BY depth, c.oid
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
    """Drop the views, which would block altering a table. Returns the SQL that restores what users made."""
    if connection.dialect.name == "sqlite":
        views = connection.execute(_SQLITE_VIEWS).all()
        for name, _ in reversed(views):
            _run(connection, f"DROP VIEW {connection.dialect.identifier_preparer.quote_identifier(name)}")
        return [definition for name, definition in views if name not in VIEWS]
    found = connection.execute(_POSTGRES_VIEWS, {"views": list(VIEWS)}).all()
    if foreign := [view.name for view in found if not view.is_owned]:
        raise DatabaseError(
            f"The upgrade must rebuild the view {foreign[0]}, which belongs to another role. Run "
            "`brinedb init` as a role that may alter it, or drop the view first."
        )
    for view in reversed(found):
        _run(connection, f"DROP {view.kind} {view.name}")
    return [sql for view in found for sql in [view.definition] * (not view.is_ours) + view.settings]


def _run(connection: Connection, sql: str) -> None:
    """Run SQL in which % and : are only text."""
    connection.exec_driver_sql(sql, execution_options={"no_parameters": True})


def write_stamp(connection: Connection, stamp: Stamp) -> None:
    connection.execute(_SET_META, [{"name": n, "value": getattr(stamp, n)} for n in ("version", "bundle")])
