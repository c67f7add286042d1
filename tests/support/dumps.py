"""The dumps of stored formats, as databases."""

import sqlite3
from contextlib import closing
from pathlib import Path

from sqlalchemy import MetaData, create_engine, select

from brinedb.store.connection import Store
from brinedb.store.migrate import migrate

DUMPS = sorted((Path(__file__).parents[1] / "store/formats").glob("*.sql"))
RELEASED = DUMPS[0]
USERS = "(SELECT key FROM sources WHERE origin <> 'bundled')"
# What a user stored, without the ids, which may change.
STORED = (
    "SELECT key, origin, title, note FROM sources WHERE origin <> 'bundled'",
    f"SELECT source, property, temperature, pressure, molality, value, uncertainty, value_printed "
    f"FROM flat_points WHERE source IN {USERS}",
    f"SELECT model, property, name, value FROM flat_coefficients WHERE model IN {USERS}",
    "SELECT finding, decision, reason, decided FROM decisions",
    "SELECT id, written, findings FROM reports",
)


def stored(location):
    with closing(Store(location)) as store:
        return [sorted(map(tuple, store.tuples(query)), key=repr) for query in STORED]


def load_dump(dump, path):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    return str(path)


def on_server(path, url):
    """The same rows and views on PostgreSQL, at the same revision."""
    engine = create_engine(f"sqlite:///{path}")
    with engine.connect() as original, closing(Store(url)) as store:
        migrate(store, original.exec_driver_sql("SELECT version_num FROM alembic_version").scalar_one())
        with store.transaction() as output:
            (schema := MetaData()).reflect(output)
            for table in schema.sorted_tables:
                output.execute(table.delete())
                if rows := original.execute(select(table)).mappings().all():
                    output.execute(table.insert(), [dict(row) for row in rows])
            for (view,) in original.exec_driver_sql("SELECT sql FROM sqlite_master WHERE type = 'view'"):
                output.exec_driver_sql(view, execution_options={"no_parameters": True})
    engine.dispose()
    return url
