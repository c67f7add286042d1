"""Adding, replacing and removing sources, inside the caller's transaction."""

import datetime
import hashlib
import warnings
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, Literal

import msgspec
from msgspec.structs import asdict
from sqlalchemy import Connection, delete, exists, select, text, update

from brinedb.chemistry.methods import method_name
from brinedb.chemistry.records import Claim, Erratum, Measurements, Source, SurveyEntry
from brinedb.chemistry.solutes import Solutes
from brinedb.errors import InputError
from brinedb.models.registry import reference_to
from brinedb.store.batch import Batch, column_names
from brinedb.store.fields import pack, solute_columns
from brinedb.store.tables import literature
from brinedb.store.tables.consistency import checked_sources
from brinedb.store.tables.literature import sources
from brinedb.store.tables.measurements import datasets
from brinedb.store.tables.models import coefficient_sets, correlations
from brinedb.store.write_parts import add_correlation, add_dataset, prune_systems, summarise, write_systems

Origin = Literal["bundled", "imported", "fitted"]
Outcome = Literal["added", "replaced", "unchanged"]

_POINTS_A_PIECE = 10_000
_STORED = text("SELECT digest, origin FROM sources WHERE key = :key")
_HOLDER = text(
    "SELECT source FROM correlations WHERE system = :system AND property = :property AND model = :model"
)
_DEPENDANTS = text("""
    SELECT dependant.source AS dependant, used.model, used.system, used.property
    FROM correlations AS used
    JOIN correlation_uses AS u
        ON u.system = used.system AND u.property = used.property AND u.model = used.model
    JOIN correlations AS dependant ON dependant.id = u.correlation_id
    WHERE used.source = :key AND dependant.source <> :key
    ORDER BY dependant.id
""")


def digest(source: Source) -> str:
    """A hash of all that the source gives. Equal records have equal hashes."""
    return _fingerprint(source)[0]


def _fingerprint(source: Source) -> tuple[str, bool]:
    """The digest, and whether any text holds a NUL character."""
    hashed, has_nul = hashlib.sha256(), False
    for piece in _content(source):
        hashed.update(piece)
        has_nul = has_nul or b"\\u0000" in piece.replace(b"\\\\", b"")
    return hashed.hexdigest(), has_nul


def _content(source: Source) -> Iterator[bytes]:
    """The source as JSON, in pieces, so that a million points are never one text."""
    encode = msgspec.json.Encoder(order="deterministic").encode
    canonical, held = _canonical(source), []
    for dataset in canonical.get("datasets", []):
        if "points" in dataset:
            held.append(dataset["points"])
            dataset["points"] = msgspec.Raw(b"[\0]")  # JSON itself never holds that byte
    for between, points in zip_longest(encode(canonical).split(b"\0"), held, fillvalue=()):
        yield bytes(between)
        for start in range(0, len(points), _POINTS_A_PIECE):
            yield b"," * bool(start) + encode(points[start : start + _POINTS_A_PIECE])[1:-1]


def _canonical(value: Any) -> Any:
    """The encoder alone would tell 1 from 1.0, and a default from an equal value that was given."""
    if isinstance(value, msgspec.Struct):
        defaults = dict(zip(value.__struct_fields__[::-1], value.__struct_defaults__[::-1], strict=False))
        given = {name: field for name, field in asdict(value).items() if field != defaults.get(name)}
        # Points are many, and hold only text.
        return {name: field if name == "points" else _canonical(field) for name, field in given.items()}
    if isinstance(value, dict):
        return {name: _canonical(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [_canonical(item) for item in value]
    # Adding 0.0 turns −0.0 into 0.0, as SQLite does.
    return float(value) + 0.0 if isinstance(value, int | float) else value


def write_source(
    connection: Connection,
    source: Source,
    measurements: Mapping[str, Measurements],
    *,
    solutes: Solutes,
    origin: Origin,
) -> Outcome:
    """Store a source with its datasets' SI values, in place of any with the same key."""
    hashed, has_nul = _fingerprint(source)
    row = asdict(source) | {
        "authors": pack(source.authors),
        "citation": source.citation(),
        "origin": origin,
        "digest": hashed,
    }
    stored = connection.execute(_STORED, {"key": source.key}).first()
    if stored is not None and stored.digest == row["digest"]:
        return "unchanged"
    _check_storable(source, has_nul)
    _check_keys(connection, source)
    batch = Batch(connection)
    if stored is None:
        batch.add(sources, row)
    else:
        if stored.origin == "bundled" and origin != "bundled":
            raise InputError(f"{source.key} is the key of a bundled source. Give yours another key.")
        _check_unused(connection, source.key, {(c.model, c.system, c.property) for c in source.correlations})
        empty_source(connection, source.key)
        columns = {name: row[name] for name in column_names(sources) if name != "key"}
        connection.execute(update(sources).where(sources.c.key == source.key).values(columns))
    _add_contents(batch, source, measurements, solutes, origin)
    batch.insert()
    if stored is None:
        return "added"
    prune(connection)
    return "replaced"


def remove_source(connection: Connection, key: str) -> None:
    """Delete a source with all that it gives, unless another's correlation needs it."""
    if connection.execute(_STORED, {"key": key}).first() is None:
        raise InputError(f"No source is stored as {key!r}. `brinedb sources` lists them.")
    _check_unused(connection, key, kept=())
    connection.execute(delete(sources).where(sources.c.key == key))
    prune(connection)


def empty_source(connection: Connection, key: str) -> None:
    """Delete what a source gives. Its own row stays, and so does whatever refers to that."""
    for table in (
        datasets,
        correlations,
        literature.survey_entries,
        literature.works,
        literature.errata,
        literature.printings,
        literature.declared_solutes,
        checked_sources,
    ):
        connection.execute(delete(table).where(table.c.source == key))


def prune(connection: Connection) -> None:
    """Delete the shared rows that no source needs any more."""
    used = exists(select(correlations.c.id).where(correlations.c.coefficient_set_id == coefficient_sets.c.id))
    connection.execute(delete(coefficient_sets).where(~used))
    prune_systems(connection)


def dependants(connection: Connection, key: str) -> dict[tuple[str, str, str], list[str]]:
    """The other sources that use each of this one's correlations."""
    users: dict[tuple[str, str, str], list[str]] = {}
    for row in connection.execute(_DEPENDANTS, {"key": key}):
        users.setdefault((row.model, row.system, row.property), []).append(row.dependant)
    return users


def _check_unused(connection: Connection, key: str, kept: Collection[tuple[str, str, str]]) -> None:
    for used, users in dependants(connection, key).items():
        if used not in kept:
            raise InputError(
                f"{key} holds {':'.join(used)}, which the source {users[0]} uses. Remove that source first."
            )


def _check_storable(source: Source, has_nul: bool) -> None:
    """Refuse alike on both databases what one of them can't hold."""
    if has_nul:
        raise InputError(f"{source.key} has a NUL character in its text. Is its file damaged, or in UTF-16?")
    for year in (source.year, *(entry.year for entry in source.survey), *(w.year for w in source.works)):
        if year is not None and not 0 < year <= datetime.MAXYEAR:
            raise InputError(f"{source.key} gives {year} as a year.")


def _check_keys(connection: Connection, source: Source) -> None:
    names = [f"dataset {dataset.key}" for dataset in source.datasets]
    names += [f"correlation {c.model}:{c.system}:{c.property}" for c in source.correlations]
    names += [f"work {work.key}" for work in source.works]
    if uncited := {entry.work for entry in source.survey if entry.work} - {work.key for work in source.works}:
        raise InputError(f"{source.key}'s survey names the work {min(uncited)}, which works.csv lacks.")
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{source.key} has the {name} {count} times. Give each a key of its own.")
    for c in source.correlations:
        holder = connection.scalar(_HOLDER, {"model": c.model, "system": c.system, "property": c.property})
        if holder not in (None, source.key):
            raise InputError(
                f"The source {holder} already has a model {c.model} for {c.system} {c.property}. "
                "Give this one another key."
            )


def _add_contents(
    batch: Batch, source: Source, measurements: Mapping[str, Measurements], solutes: Solutes, origin: Origin
) -> None:
    key = source.key
    systems = write_systems(batch.connection, source, solutes, is_bundled=origin == "bundled")
    for position, printing in enumerate(source.printings):
        batch.add(literature.printings, asdict(printing), source=key, position=position)
    for position, solute in enumerate(source.solutes):
        batch.add(literature.declared_solutes, solute_columns(solute), source=key, position=position)
    for position, work in enumerate(source.works):
        cited = {"authors": pack(work.authors), "citation": work.citation()}
        batch.add(literature.works, asdict(work) | cited, source=key, position=position)
    for entry in source.survey:
        _add_survey_entry(batch, key, entry)
    _add_remarks(batch, key, source.errata, ())
    for dataset in source.datasets:
        si = measurements[dataset.key]
        number = add_dataset(batch, key, dataset, systems[dataset.system], si)
        _add_remarks(batch, key, dataset.errata, dataset.claims, dataset_id=number)
        if dataset.kind != "calculated":
            _add_survey_entry(batch, key, summarise(source, dataset, si), number)
    known_sets: dict[str, int] = {}
    for correlation in source.correlations:
        number = add_correlation(batch, key, correlation, known_sets)
        _add_remarks(batch, key, correlation.errata, correlation.claims, correlation_id=number)


def _add_survey_entry(batch: Batch, source: str, entry: SurveyEntry, dataset_id: int | None = None) -> None:
    table = literature.survey_entries
    fields = asdict(entry) | {"properties": pack(entry.properties), "method_name": method_name(entry.method)}
    batch.add(table, fields, source=source, position=batch.count(table), dataset_id=dataset_id)


def name_methods(connection: Connection) -> None:
    """Give the rows that another release stored this one's names for their methods."""
    entries = literature.survey_entries
    for method, name in connection.execute(select(entries.c.method, entries.c.method_name).distinct()).all():
        if name != (wanted := method_name(method)):
            connection.execute(update(entries).where(entries.c.method == method).values(method_name=wanted))


def _add_remarks(
    batch: Batch, source: str, errata: Collection[Erratum], claims: Collection[Claim], **owner: int
) -> None:
    place = {"source": source, "dataset_id": None, "correlation_id": None, **owner}
    for erratum in errata:
        position = batch.count(literature.errata)
        batch.add(literature.errata, asdict(erratum) | place, position=position, source_row=erratum.row)
    for claim in claims:
        batch.add(literature.claims, asdict(claim) | place, position=batch.count(literature.claims))


def make_way(connection: Connection, shipped: Sequence[Source], *, rewrite_all: bool) -> list[Source]:
    """Clear out the bundled sources that changed or no longer ship, and return those to be written.

    All go before any is written, since a correlation may have moved from one to another.
    """
    stored = {row.key: row for row in connection.execute(select(*sources.c["key", "origin", "digest"]))}
    own = {key for key, row in stored.items() if row.origin != "bundled"}
    offered = {reference_to(c) for source in shipped for c in source.correlations}
    retired = stored.keys() - own - {source.key for source in shipped}
    # A retired source that a user's fit needs becomes the user's, with any that it needs in turn.
    while needed := {key for key in retired if _is_needed(connection, key, own, offered)}:
        connection.execute(update(sources).where(sources.c.key.in_(needed)).values(origin="imported"))
        own |= needed
        retired -= needed
    connection.execute(delete(sources).where(sources.c.key.in_(retired)))

    held = connection.execute(select(*correlations.c["model", "system", "property", "source"]))
    taken = {":".join(row[:3]): row.source for row in held if row.source in own}
    pending = []
    for source in shipped:
        rivals = {taken.get(reference_to(c)) for c in source.correlations} | {source.key}
        if rival := min(own & rivals, default=None):
            warnings.warn(
                f"The bundled source {source.key} is left out: your source {rival} has its key or a model's.",
                stacklevel=1,
            )
        elif source.key not in stored:
            pending.append(source)
        elif rewrite_all or stored[source.key].digest != digest(source):
            empty_source(connection, source.key)
            connection.execute(update(sources).where(sources.c.key == source.key).values(digest=""))
            pending.append(source)
    return pending


def _is_needed(connection: Connection, key: str, own: set[str], offered: set[str]) -> bool:
    uses = dependants(connection, key).items()
    return any(":".join(used) not in offered and own.intersection(users) for used, users in uses)
