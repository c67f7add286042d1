"""The rows of a source's systems, datasets and correlations."""

import hashlib
import math
from collections.abc import Sequence
from itertools import repeat

import msgspec
import numpy as np
from msgspec.structs import asdict
from sqlalchemy import Connection, bindparam, delete, exists, select, text

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.constants import Array
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.records import Correlation, Dataset, Measurements, Point, Source, SurveyEntry
from brinedb.chemistry.solutes import Solutes, find_system
from brinedb.chemistry.systems import Solute, System
from brinedb.errors import InputError
from brinedb.store.batch import Batch
from brinedb.store.fields import (
    interval_columns,
    pack,
    record,
    region_columns,
    solute_columns,
    solute_of,
    to_json,
)
from brinedb.store.tables import models as tables
from brinedb.store.tables.literature import declared_solutes, survey_entries
from brinedb.store.tables.measurements import amounts, compositions, datasets, molalities, points
from brinedb.store.tables.models import correlations
from brinedb.store.tables.vocabulary import solutes, system_solutes, systems

# Sources round their molar masses differently.
_SAME_MASS = 1e-3

_STORED_SYSTEMS = text("SELECT key FROM systems WHERE key IN :keys").bindparams(
    bindparam("keys", expanding=True)
)
_DEFINITIONS = text("SELECT * FROM declared_solutes WHERE key = :key ORDER BY source")
_ADD_SYSTEM = text("INSERT INTO systems (key, name) VALUES (:key, :name)")
_ADD_MEMBER = text("INSERT INTO system_solutes (system, solute) VALUES (:system, :solute)")
_ADD_SOLUTE = text("""
    INSERT INTO solutes (key, name, molar_mass, ions, cas) VALUES (:key, :name, :molar_mass, :ions, :cas)
    ON CONFLICT (key) DO NOTHING
""")
_SET_SOLUTE = text("""
    INSERT INTO solutes (key, name, molar_mass, ions, cas) VALUES (:key, :name, :molar_mass, :ions, :cas)
    ON CONFLICT (key) DO UPDATE
    SET name = excluded.name, molar_mass = excluded.molar_mass, ions = excluded.ions, cas = excluded.cas
""")

# A larger dataset is written in blocks, so that its rows are never all in memory.
_POINTS_AT_ONCE = 20_000


def write_systems(
    connection: Connection, source: Source, known: Solutes, *, is_bundled: bool
) -> dict[str, System]:
    """Store the systems that the source names, and return them by key."""
    for solute in source.solutes:
        _declare(connection, solute, is_bundled)
    known = {**known, **{solute.key: solute for solute in source.solutes}}
    names = [item.system for items in (source.survey, source.datasets, source.correlations) for item in items]
    names += [region.of for correlation in source.correlations for region in correlation.regions if region.of]
    found = {name: find_system(name, known) for name in dict.fromkeys(names)}
    for name, system in found.items():
        if name != system.key:
            raise InputError(f"write the system {name!r} as {system.key!r}")
    stored = set(connection.scalars(_STORED_SYSTEMS, {"keys": list(found)})) if found else set()
    new = [system for name, system in found.items() if name not in stored]
    members = [(system.key, solute) for system in new for solute in system.solutes]
    for statement, rows in (
        (
            _ADD_SYSTEM,
            [{"key": s.key, "name": " + ".join(x.name for x in s.solutes) or "water"} for s in new],
        ),
        (_ADD_SOLUTE, [solute_columns(solute) for solute in {s.key: s for _, s in members}.values()]),
        (_ADD_MEMBER, [{"system": key, "solute": solute.key} for key, solute in members]),
    ):
        if rows:
            connection.execute(statement, rows)
    return found


def _ions(solute: Solute) -> set[tuple[str, int, float]]:
    """Whatever order their formulas are in: O4S is SO4."""
    return {("".join(sorted(ion.formula)), ion.charge, ion.count) for ion in solute.ions}


def _declare(connection: Connection, solute: Solute, is_bundled: bool) -> None:
    definitions = connection.execute(_DEFINITIONS, {"key": solute.key}).mappings().all()
    for other in definitions:
        stored = solute_of(dict(other))
        is_same_mass = math.isclose(stored.molar_mass, solute.molar_mass, rel_tol=_SAME_MASS)
        # The bundled models know an ion by its spelling, so theirs replaces an earlier import's.
        if is_same_mass and _ions(stored) == _ions(solute) and not is_bundled:
            return
    # A newer brinedb may split one substance into other ions than the one that imported it did.
    if definitions and not (is_same_mass and is_bundled):
        raise InputError(
            f"the source {other['source']} already defines the solute {solute.key!r}, with another molar "
            "mass or other ions. Give this one a key of its own."
        )
    connection.execute(_SET_SOLUTE, solute_columns(solute))


def prune_systems(connection: Connection) -> None:
    """Forget the systems and solutes that no source names any more."""
    users = (datasets.c.system, correlations.c.system, survey_entries.c.system)
    regions = tables.regions.c
    unused = [~exists().where(user == systems.c.key) for user in users]
    unused.append(~exists().where(regions.system == systems.c.key, regions.origin == "seed"))
    connection.execute(delete(systems).where(*unused))
    users_of_solutes = (system_solutes.c.solute, declared_solutes.c.key)
    connection.execute(
        delete(solutes).where(*(~exists().where(user == solutes.c.key) for user in users_of_solutes))
    )


def _cells(values: Array) -> list[float | None]:
    """What isn't known is NULL, on both databases."""
    known = np.isfinite(values)
    return values.tolist() if known.all() else np.where(known, values, np.array(None)).tolist()


def add_dataset(batch: Batch, source: str, dataset: Dataset, system: System, si: Measurements) -> int:
    """Add a dataset with its points, and return its id."""
    count = len(dataset.points)
    dataset_id = batch.new_ids(datasets)
    basis = "; ".join(f"{a.component} {a.basis} ({a.unit or BASIS_UNITS[a.basis]})" for a in dataset.amounts)
    batch.add(datasets, asdict(dataset), id=dataset_id, source=source, points=count, basis=basis or None)
    for position, amount in enumerate(dataset.amounts):
        batch.add(
            amounts, asdict(amount), dataset_id=dataset_id, position=position, solvent=pack(amount.within)
        )
    for start in range(0, count, _POINTS_AT_ONCE):
        if start:
            batch.insert()
        part = slice(start, start + _POINTS_AT_ONCE)
        _add_points(batch, dataset_id, dataset.points[part], system, _sliced(si, part))
    return dataset_id


def _sliced(si: Measurements, part: slice) -> Measurements:
    columns = {name: column[part] for name, column in asdict(si).items() if name != "molalities"}
    return Measurements(**columns, molalities={key: column[part] for key, column in si.molalities.items()})


def _add_points(
    batch: Batch, dataset_id: int, printed: Sequence[Point], system: System, si: Measurements
) -> None:
    count = len(printed)
    first = batch.new_ids(points, count)
    columns = zip(
        range(first, first + count),
        repeat(dataset_id, count),
        _add_compositions(batch, dataset_id, printed, system, si),
        [point.row for point in printed],
        _cells(si.temperature),
        _cells(si.pressure),
        _cells(si.value),
        _cells(si.uncertainty),
        si.flags,
        si.notes,
        [point.temperature for point in printed],
        [point.pressure for point in printed],
        [point.value for point in printed],
        [point.uncertainty for point in printed],
        [point.sample for point in printed],
        [point.flag for point in printed],
        [point.note for point in printed],
        strict=True,
    )
    batch.extend(points, columns)


def _add_compositions(
    batch: Batch, dataset_id: int, block: Sequence[Point], system: System, si: Measurements
) -> list[int]:
    """Add each distinct composition of a block once, and return the id of each point's."""
    solutes = system.solutes
    unknown = np.full(len(block), np.nan)
    columns = [_cells(si.molalities.get(solute.key, unknown)) for solute in solutes]
    of_points = list(zip([point.amounts for point in block], *columns, strict=True))
    distinct = dict.fromkeys(of_points)
    ids = {key: n for n, key in enumerate(distinct, batch.new_ids(compositions, len(distinct)))}
    rows, parts = [], []
    for (printed, *values), number in ids.items():
        total = salinity = listing = None
        pairs = list(zip(solutes, values, strict=True))
        if None not in values:
            total = float(sum(values))
            mass = sum(solute.molar_mass * value for solute, value in pairs)
            # Rounded, so that a printed salinity comes back from its molality unchanged.
            salinity = round(1000 * mass / (1 + mass), 10) if 0 <= mass < math.inf else None
            listing = "; ".join([f"{solute.key}={value:.10g}" for solute, value in pairs]) or None
        rows.append((number, dataset_id, total, salinity, listing, pack(printed)))
        parts += [(number, solute.key, value) for solute, value in pairs]
    batch.extend(compositions, rows)
    batch.extend(molalities, parts)
    return [ids[key] for key in of_points]


def _span(values: Array) -> tuple[float, float] | None:
    known = [value for value in values.tolist() if math.isfinite(value)]
    return (min(known), max(known)) if known else None


def _median(values: Array) -> float | None:
    known = np.sort(values[np.isfinite(values)])
    return float(f"{known[len(known) // 2]:.3g}") if len(known) else None


def summarise(source: Source, dataset: Dataset, si: Measurements) -> SurveyEntry:
    """A dataset as a row of a literature table, with the median of its points' uncertainties."""
    sound = np.array([flag not in ("illegible", "absurd") for flag in si.flags], dtype=bool)
    quantity = PROPERTIES[dataset.property]
    total = sum(si.molalities.values(), np.zeros(len(sound)))
    ranges: dict[str, float | None] = {}
    for name, symbol, values in (
        ("temperature", "T", si.temperature),
        ("pressure", "p", si.pressure),
        ("molality", "composition", total),
    ):
        span = _span(values[sound])
        if span is None and quantity.determines == symbol:
            span = _span(si.value[sound])
        ranges |= interval_columns(name, span)
    absolute = _median(si.uncertainty[sound])
    with np.errstate(all="ignore"):
        percent = _median(100 * np.abs(si.uncertainty / si.value)[sound])
    return record(
        SurveyEntry,
        ranges,
        system=dataset.system,
        author=source.authors[0].partition(",")[0] if source.authors else source.key,
        year=source.year,
        reference=source.citation(),
        method=dataset.method,
        properties=(dataset.property,),
        uncertainty_percent=percent,
        uncertainty_absolute=absolute,
        uncertainty_unit=None if absolute is None else quantity.unit,
    )


def split_reference(reference: str) -> tuple[str, str, str]:
    """The model, system and property of "model:system:property"."""
    model, _, rest = reference.partition(":")
    system, _, property = rest.rpartition(":")
    return model, system, property


def _coefficient_set(batch: Batch, coefficients: dict[str, str | float], known: dict[str, int]) -> int:
    digest = hashlib.sha256(msgspec.json.encode(coefficients)).hexdigest()
    if digest not in known:
        sets = tables.coefficient_sets
        number = batch.connection.scalar(select(sets.c.id).where(sets.c.digest == digest))
        if number is None:
            number = batch.new_ids(sets)
            batch.add(sets, {"id": number, "digest": digest})
            batch.extend(
                tables.coefficients,
                (
                    (number, position, name, given if isinstance(given, str) else None, float(given))
                    for position, (name, given) in enumerate(coefficients.items())
                ),
            )
        known[digest] = number
    return known[digest]


def add_correlation(batch: Batch, source: str, correlation: Correlation, known_sets: dict[str, int]) -> int:
    """Add a correlation, and return its id. `known_sets` has the coefficient sets of this batch."""
    number = batch.new_ids(tables.correlations)
    limits, accuracy = correlation.range, correlation.accuracy
    batch.add(
        tables.correlations,
        asdict(correlation),
        id=number,
        source=source,
        units=to_json(correlation.units),
        options=to_json(correlation.options),
        covariance=to_json(correlation.covariance) if correlation.covariance else None,
        coefficient_set_id=_coefficient_set(batch, correlation.coefficients, known_sets),
        **interval_columns("temperature", limits.temperature),
        **interval_columns("pressure", limits.pressure),
        **interval_columns("composition", limits.composition),
        basis=limits.basis,
        accuracy_percent=accuracy.percent if accuracy else None,
        accuracy_absolute=accuracy.absolute if accuracy else None,
        accuracy_note=accuracy.note if accuracy else None,
        fitted_to=pack(correlation.fitted_to),
    )
    batch.extend(
        tables.correlation_uses,
        ((number, role, *split_reference(other)) for role, other in correlation.uses.items()),
    )
    for position, check in enumerate(correlation.checks):
        fields = asdict(check) | {"temperature": check.T, "pressure": check.p}
        batch.add(tables.check_values, fields, correlation_id=number, position=position)
    for position, region in enumerate(correlation.regions):
        fields = region_columns(region) | {
            "system": region.of or correlation.system,
            "property": correlation.property,
        }
        batch.add(tables.regions, fields, correlation_id=number, origin="seed", position=position)
    for position, paper in enumerate(correlation.evidence):
        batch.add(tables.evidence, asdict(paper), correlation_id=number, position=position)
    return number
