"""A seed's correlations: entries of `source.toml`, and the CSV files in `correlations/` that they name.

An entry holds the fields that its correlations share. Each row of its `table` (or each of its `systems`)
adds one correlation's own, in columns such as `system`, `range.temperature` and `coefficients.c0`.

`coefficients`, `covariance`, `checks`, `regions`, `evidence`, `claims` and `errata` may each name a file.
Its rows say whose they are in the columns `model`, `system` and `property`, as far as that is needed.
In a file of coefficients, a row's `name` takes the place of the `*` in each column's heading.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from functools import partial
from itertools import groupby, product
from pathlib import Path
from typing import Any

import msgspec

from brinedb.chemistry.records import Check, Claim, Correlation, Erratum, Evidence, Record, Region
from brinedb.chemistry.validation import check_correlation
from brinedb.errors import InputError
from brinedb.formats.seeds.rows import read_rows, to_record, write_rows

FOLDER = "correlations"

Fields = dict[str, Any]

_IDENTITY = ("model", "system", "property")
_RECORDS: dict[str, type[Record]] = {
    "checks": Check,
    "regions": Region,
    "evidence": Evidence,
    "claims": Claim,
    "errata": Erratum,
}
_PARTS = ("coefficients", "covariance", *_RECORDS)
_INTERVALS = {"range.temperature", "range.pressure", "range.composition"}
_REGION_INTERVALS = {"temperature", "pressure", "molality"}
_FILE_NAME = re.compile(rf"{FOLDER}/\w[\w.()+-]*\.csv")
# "B0 Na+ Cl- A3" is the row "Na+ Cl-" under "B0 * A3", and "a0_2_5" the row "a0_2" under "*_5";
# "a1 Na+" is the row "Na+" under "a1 *".
_GRIDDED_NAME = re.compile(r"(\S+ )(.+)( \S+)|()(.+)([_ ]\d+)|(\S+ )(.+)()")

# A source is written as tables if it has more correlations than this, or more coefficients.
_MOST_PLAIN_CORRELATIONS = 20
_MOST_PLAIN_COEFFICIENTS = 300
_FEWEST_ROWS = 4
_MOST_COLUMNS = 40


def read_correlations(entries: Any, file: Path) -> tuple[Correlation, ...]:
    """The validated correlations of the `entries` that were read from the TOML `file`."""
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{file}: write each correlation under [[correlations]]")
    correlations = []
    for number, entry in enumerate(entries, 1):
        for where, correlation in _read_entry(entry, file, f"{file}, correlation {number}"):
            with InputError.located(where):
                check_correlation(correlation)
            correlations.append(correlation)
    return tuple(correlations)


def _read_entry(entry: Fields, file: Path, where: str) -> Iterator[tuple[str, Correlation]]:
    shared = dict(entry)
    # Cells are text as printed, unless the entry says that a program computed them.
    computed = to_record(shared.pop("computed", False), bool, f"{where}, computed")
    files = {
        name: _named_file(shared.pop(name), file, where)
        for name in ("table", *_PARTS)
        if isinstance(shared.get(name), str)
    }
    systems = to_record(shared.pop("systems", {}), dict[str, Fields], where)
    variants = [(where, {**own, "system": system}) for system, own in systems.items()]
    if table := files.pop("table", None):
        rows = [(f"{table}, row {line}", cells) for line, cells in read_rows(table)]
        if not rows:
            raise InputError(f"{table}: no correlations")
        variants += [(place, _nested(cells, computed, place)) for place, cells in rows]
    merged = [(place, _merged(shared, own)) for place, own in variants or [(where, {})]]
    for part, path in files.items():
        _add_part([fields for _, fields in merged], part, path, computed)
    for place, fields in merged:
        place += f" ({fields.get('system')} {fields.get('property')})"
        yield place, to_record(fields, Correlation, place)


def _named_file(name: str, beside: Path, where: str) -> Path:
    if not _FILE_NAME.fullmatch(name):
        raise InputError(f"{where}: {name!r} must name a file such as {FOLDER}/density.csv")
    return beside.parent / name


def _merged(shared: Fields, own: Fields) -> Fields:
    fields = shared | own
    for name in shared.keys() & own.keys():
        if isinstance(shared[name], dict) and isinstance(own[name], dict):
            fields[name] = shared[name] | own[name]
    return fields


def _nested(cells: dict[str, str], computed: bool, where: str) -> Fields:
    fields: Fields = {}
    for column, cell in cells.items():
        name, _, key = column.partition(".")
        if not key:
            fields[name] = cell.split() if name == "fitted_to" else cell
        elif name in cells:
            raise InputError(f"{where}: fill either {name} or {column}, not both")
        elif name == "coefficients" and computed:
            fields.setdefault(name, {})[key] = _number(cell, where)
        else:
            fields.setdefault(name, {})[key] = cell.split(" to ") if column in _INTERVALS else cell
    return fields


def _number(cell: str, where: str) -> float:
    try:
        return float(cell)
    except ValueError:
        raise InputError(f"{where}: {cell!r} is not a number") from None


def _add_part(correlations: list[Fields], part: str, file: Path, computed: bool) -> None:
    """Add a file's rows to the correlations that they name."""
    kind: Any = list if part in _RECORDS else dict
    # A row may leave out any of the three columns, and is then for every correlation that the others match.
    owners: dict[tuple[str | None, ...], list[Any]] = defaultdict(list)
    for fields in correlations:
        fields[part] = copy(to_record(fields.get(part, kind()), kind, f"{file}, {part}"))
        for whose in product(*((None, str(fields.get(name))) for name in _IDENTITY)):
            owners[whose].append(fields[part])
    for line, cells in read_rows(file):
        where = f"{file}, row {line}"
        whose = tuple([cells.pop(name, None) for name in _IDENTITY])
        if whose not in owners:
            raise InputError(f"{where}: the entry has no correlation for {' '.join(filter(None, whose))}")
        if part in _RECORDS:
            ends = {name: cells[name].split(" to ") for name in _REGION_INTERVALS & cells.keys()}
            record = to_record(cells | ends, _RECORDS[part], where)
            for own in owners[whose]:
                own.append(record)
            continue
        values = _named_values(part, cells, computed, where)
        for own in owners[whose]:
            if not own.keys().isdisjoint(values):
                raise InputError(f"{where}: {min(own.keys() & values.keys())} is given twice")
            own.update(values)


def _named_values(part: str, cells: dict[str, str], computed: bool, where: str) -> Fields:
    name = cells.pop("name", None)
    if name is None:
        raise InputError(f"{where}: the column 'name' is missing or empty")
    if part == "covariance":
        return {name: [_number(cell, where) for cell in cells.get("row", "").split()]}
    values = {}
    for heading, cell in cells.items():
        if "*" not in heading:
            raise InputError(f"{where}: the heading {heading!r} needs a * that stands for the row's name")
        number = _number(cell, where)
        values[heading.replace("*", name, 1)] = number if computed else cell
    return values


def write_correlations(correlations: Sequence[Correlation], file: Path) -> list[Fields]:
    """The entries for the TOML `file`. A big source's tables are written beside it, in place of any there."""
    folder = file.parent / FOLDER
    _clear(folder)
    plain = msgspec.to_builtins(list(correlations))
    coefficients = sum(len(correlation.coefficients) for correlation in correlations)
    if len(correlations) <= _MOST_PLAIN_CORRELATIONS and coefficients <= _MOST_PLAIN_COEFFICIENTS:
        return plain
    entries, stems = [], set()
    for group in _groups(plain):
        if len(group) < _FEWEST_ROWS and all(len(c["coefficients"]) <= _MOST_COLUMNS for c in group):
            entries += group
            continue
        common = [group[0][name] for name in ("property", "form", "model") if _is_shared(group, name)]
        stem = first = re.sub(r"\W+", "-", [*common, "all"][0]).strip("-").lower()
        while stem in stems:
            stem = f"{first}-{len(entries) + 1}"
        stems.add(stem)
        folder.mkdir(exist_ok=True)
        entry = _write_group(group, folder, stem)
        if _reads_back(entry, group, file):
            entries.append(entry)
        else:  # it has something that a cell can't hold: an empty text, or printed and computed numbers mixed
            _clear(folder, f"{stem}.*")
            entries += group
    return entries


def _clear(folder: Path, pattern: str = "*.") -> None:
    for table in folder.glob(f"{pattern}csv"):
        table.unlink()
    if folder.is_dir() and not any(folder.iterdir()):
        folder.rmdir()


def _groups(correlations: list[Fields]) -> list[list[Fields]]:
    """Runs of correlations that are as much alike as can be, without changing their order."""
    for alike in (("model", "form", "property"), ("model", "form"), ("model",)):
        keys = [tuple(correlation[name] for name in alike) for correlation in correlations]
        sizes = [len(list(run)) for _, run in groupby(keys)]
        if len(sizes) <= 2 * len(set(keys)):
            remaining = iter(correlations)
            return [[next(remaining) for _ in range(size)] for size in sizes]
    return [correlations]


def _is_shared(group: list[Fields], name: str) -> bool:
    return all(fields.get(name) == group[0].get(name) for fields in group)


def _write_group(group: list[Fields], folder: Path, stem: str) -> Fields:
    """Write the tables of some correlations, and return their entry."""
    rows = [_flattened(correlation) for correlation in group]
    shared = [column for column in rows[0] if _is_shared(rows, column)]
    entry: Fields = {}
    for column in shared:
        name, _, key = column.partition(".")
        (entry.setdefault(name, {}) if key else entry)[key or name] = rows[0][column]
    rows = [{column: _cell(column, row[column]) for column in row if column not in shared} for row in rows]
    if not any(isinstance(value, str) for c in group for value in c["coefficients"].values()):
        entry["computed"] = True
    identity = [name for name in _IDENTITY if name not in shared]
    columns = _coefficient_columns(group)
    for row, correlation in zip(rows, group, strict=True):
        row |= {
            f"coefficients.{name}": value for name, value in correlation["coefficients"].items() if columns
        }
    tables: dict[str, list[Fields]] = {"table": rows if len(rows) > 1 else []}
    for part in _PARTS[bool(columns) :]:
        owners, names = (group[:1], []) if _is_shared(group, part) else (group, identity)
        rows_of = _coefficient_rows if part == "coefficients" else partial(_part_rows, part)
        tables[part] = [
            {name: owner[name] for name in names} | row
            for owner, own in zip(owners, rows_of([owner.get(part, {}) for owner in owners]), strict=True)
            for row in own
        ]
    if not columns and not tables["coefficients"]:
        entry["coefficients"] = {}
    for part, table in tables.items():
        if table:
            file = folder / (f"{stem}.csv" if part == "table" else f"{stem}.{part}.csv")
            fields = _RECORDS[part].__struct_fields__ if part in _RECORDS else ()
            write_rows(file, table, [*identity, *fields, *(f"coefficients.{name}" for name in columns)])
            entry[part] = f"{FOLDER}/{file.name}"
    return entry


def _flattened(correlation: Fields) -> Fields:
    cells: Fields = {}
    for name, value in correlation.items():
        if name not in _PARTS:
            cells |= (
                {f"{name}.{key}": value[key] for key in value} if isinstance(value, dict) else {name: value}
            )
    return cells


def _cell(column: str, value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return value
    return (" " if column == "fitted_to" else " to ").join(map(str, value))


def _coefficient_columns(group: list[Fields]) -> list[str]:
    """The coefficients' names, if they differ from row to row and are few enough to be columns."""
    widest = list(max((correlation["coefficients"] for correlation in group), key=len))
    in_order = all(
        [name for name in widest if name in c["coefficients"]] == list(c["coefficients"]) for c in group
    )
    return (
        widest if in_order and len(widest) <= _MOST_COLUMNS and not _is_shared(group, "coefficients") else []
    )


def _part_rows(part: str, given: list[Any]) -> list[list[Fields]]:
    if part == "covariance":
        return [[{"name": name, "row": " ".join(map(str, own[name]))} for name in own] for own in given]
    return [[{name: _cell(name, record[name]) for name in record} for record in own] for own in given]


def _coefficient_rows(sets: list[Fields]) -> list[list[Fields]]:
    """Neighbours whose names differ only at the ends share a row, as long as that keeps their order."""
    places = {name: _place(name) for coefficients in sets for name in coefficients}
    headings = list(dict.fromkeys(heading for _, heading in places.values()))
    if len(headings) > _MOST_COLUMNS:
        places, headings = {name: (name, "*") for name in places}, ["*"]
    tables: list[list[Fields]] = [[] for _ in sets]
    for rows, coefficients in zip(tables, sets, strict=True):
        last = len(headings)
        for name, value in coefficients.items():
            label, heading = places[name]
            if headings.index(heading) <= last or rows[-1]["name"] != label:
                rows.append({"name": label})
            rows[-1][heading], last = value, headings.index(heading)
    return tables


def _place(name: str) -> tuple[str, str]:
    """The row and the heading under which a coefficient stands."""
    if not (match := _GRIDDED_NAME.fullmatch(name)):
        return name, "*"
    before, middle, after = (part for part in match.groups() if part is not None)
    return middle, f"{before}*{after}"


def _reads_back(entry: Fields, group: list[Fields], file: Path) -> bool:
    try:
        read = [correlation for _, correlation in _read_entry(entry, file, str(file))]
        return read == [to_record(fields, Correlation, str(file)) for fields in group]
    except InputError:
        return False
