"""The solutes and systems that a source needs."""

import math

from sqlalchemy import Connection, delete, exists, select, text, update

from brinedb.chemistry.records import Source
from brinedb.chemistry.solutes import Solutes, find_system
from brinedb.chemistry.systems import Solute, System
from brinedb.errors import InputError
from brinedb.store.fields import solute_columns, solute_of
from brinedb.store.tables.literature import declared_solutes, survey_entries
from brinedb.store.tables.measurements import datasets
from brinedb.store.tables.models import correlations
from brinedb.store.tables.vocabulary import solutes, system_solutes, systems

# Sources round their molar masses differently.
_SAME_MASS = 1e-3

_HAS_SYSTEM = text("SELECT 1 FROM systems WHERE key = :key")
_ADD_SYSTEM = text("INSERT INTO systems (key, name) VALUES (:key, :name)")
_ADD_MEMBER = text("INSERT INTO system_solutes (system, solute) VALUES (:system, :solute)")
_ADD_SOLUTE = text("""
    INSERT INTO solutes (key, name, molar_mass, ions, cas) VALUES (:key, :name, :molar_mass, :ions, :cas)
    ON CONFLICT (key) DO NOTHING
""")


def write_systems(connection: Connection, source: Source, known: Solutes) -> dict[str, System]:
    """Store the systems that the source names, and return them by key."""
    for solute in source.solutes:
        _declare(connection, solute)
    known = {**known, **{solute.key: solute for solute in source.solutes}}
    names = [item.system for items in (source.survey, source.datasets, source.correlations) for item in items]
    found = {name: find_system(name, known) for name in dict.fromkeys(names)}
    for name, system in found.items():
        if name != system.key:
            raise InputError(f"write the system {name!r} as {system.key!r}")
        if connection.scalar(_HAS_SYSTEM, {"key": name}):
            continue
        label = " + ".join(solute.name for solute in system.solutes) or "water"
        connection.execute(_ADD_SYSTEM, {"key": name, "name": label})
        for solute in system.solutes:
            connection.execute(_ADD_SOLUTE, solute_columns(solute))
            connection.execute(_ADD_MEMBER, {"system": name, "solute": solute.key})
    return found


def _ions(solute: Solute) -> set[tuple[str, int, float]]:
    """Whatever order their formulas are in: O4S is SO4."""
    return {("".join(sorted(ion.formula)), ion.charge, ion.count) for ion in solute.ions}


def _declare(connection: Connection, solute: Solute) -> None:
    others = select(declared_solutes).where(declared_solutes.c.key == solute.key).limit(1)
    other = connection.execute(others).mappings().first()
    if other is None:
        connection.execute(_ADD_SOLUTE, solute_columns(solute))
        connection.execute(update(solutes).where(solutes.c.key == solute.key).values(solute_columns(solute)))
        return
    stored = solute_of(dict(other))
    if _ions(stored) != _ions(solute) or not math.isclose(
        stored.molar_mass, solute.molar_mass, rel_tol=_SAME_MASS
    ):
        raise InputError(
            f"the source {other['source']} already defines the solute {solute.key!r}, with another molar "
            "mass or other ions. Give this one a key of its own."
        )


def prune_systems(connection: Connection) -> None:
    """Forget the systems and solutes that no source names any more."""
    users = (datasets.c.system, correlations.c.system, survey_entries.c.system)
    connection.execute(delete(systems).where(*(~exists().where(user == systems.c.key) for user in users)))
    users_of_solutes = (system_solutes.c.solute, declared_solutes.c.key)
    connection.execute(
        delete(solutes).where(*(~exists().where(user == solutes.c.key) for user in users_of_solutes))
    )
