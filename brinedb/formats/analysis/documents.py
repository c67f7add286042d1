"""Analyses written as JSON or TOML."""

import json
import tomllib
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from brinedb.chemistry.brine import Bookkeeping, checked_density
from brinedb.errors import InputError
from brinedb.formats.analysis.labels import read_label, species_of
from brinedb.formats.analysis.sheet import Field, Sheet, flagged
from brinedb.formats.grids import Grid, Row

_UNIT_KEYS = ("unit", "units")
_LABEL_KEYS = ("ion", "analyte", "parameter", "species", "name")
_VALUE_KEYS = ("value", "result", "concentration", "amount")


class _Entry(NamedTuple):
    label: str
    text: str
    unit: str
    is_own_unit: bool


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if repeated := [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]:
        raise InputError(f"{repeated[0]!r} is given twice. Keep one.")
    return dict(pairs)


def read_document(text: str, *, toml: bool) -> Sheet | Grid:
    """One sample, or a list or table of them. Records with the same keys are a grid, like any other."""
    try:
        document = tomllib.loads(text) if toml else json.loads(text, object_pairs_hook=_unique)
        if isinstance(document, list) and len(document) == 1:
            (document,) = document
        if isinstance(document, list) and (grid := _grid(document)):
            return grid
        return _sheet(document)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid {'TOML' if toml else 'JSON'}: {error}.") from None


def _text(value: Any) -> str:
    return "" if value is None else str(value).strip()


def _grid(records: list[Any]) -> Grid | None:
    flat = all(
        isinstance(r, dict) and not any(isinstance(v, dict | list) for v in r.values()) for r in records
    )
    if not records or not flat or any(record.keys() != records[0].keys() for record in records):
        return None
    header = list(records[0])
    body = ([_text(record[key]) for key in header] for record in records)
    return Grid(None, [Row(line, cells) for line, cells in enumerate([header, *body]) if cells])


def _sheet(document: Any) -> Sheet:
    settings = _settings(document)
    samples = _samples(document) or [("", document)]
    sheet = Sheet(Bookkeeping([]), [])
    cells: dict[tuple[str, str, bool], tuple[list[str], list[int]]] = {}
    names = []
    for number, (name, node) in enumerate(samples):
        own = settings | _settings(node)
        entries = list(_walk("", node, _text(own.get("unit"))))
        for label, text, unit, is_own in entries:
            texts, positions = cells.setdefault((label, unit, is_own), ([], []))
            texts.append(text)
            positions.append(number)
        named = (entry.text for entry in entries if read_label(entry.label).role == "sample")
        names.append(name or next(named, f"#{number + 1}"))
        if own.get("balance") is not None:
            sheet.balance[number] = own["balance"]
        if own.get("density") is not None:
            sheet.density[number] = checked_density(own["density"])
    for position, ((label, unit, is_own), (texts, positions)) in enumerate(cells.items()):
        units = (unit, "") if is_own else ("", unit)
        sheet.fields.append(Field(label, texts, np.array(positions), (), position, *units))
    sheet.bookkeeping = Bookkeeping(names, ["sample"], [[name] for name in names])
    return sheet


def _settings(node: Any) -> dict[str, Any]:
    """Take `unit`, `balance` and `density` out of a table."""
    keys = (
        [key for key in node if key.lower() in (*_UNIT_KEYS, "balance", "density")]
        if isinstance(node, dict)
        else []
    )
    return {key.lower().removesuffix("s"): node.pop(key) for key in keys}


def _samples(node: Any) -> list[tuple[str, Any]]:
    """The named or listed samples of a document: parts that each have the same ion."""
    if not isinstance(node, dict | list):
        return []
    named = node.items() if isinstance(node, dict) else [("", child) for child in node]
    # A sample named "B" is not boron, whose table would hold a value.
    parts = [
        (name, child)
        for name, child in named
        if isinstance(child, dict | list)
        and not (species_of(name) and not any(map(species_of, map(str, child))))
    ]
    if len(parts) == 1:
        return _samples(parts[0][1])
    species = [{species_of(entry.label) for entry in _walk("", part, "")} - {None} for _, part in parts]
    counts = list(map(len, species))
    if sum(counts) == len(set().union(*species)) or max(counts) < 2:
        return []
    return [part for part, count in zip(parts, counts, strict=True) if count]


def _walk(label: str, node: Any, unit: str, is_own: bool = False) -> Iterator[_Entry]:
    if isinstance(node, list):
        for child in node:
            yield from _walk(label, child, unit)
    elif isinstance(node, dict):
        fields = {key.lower(): child for key, child in node.items()}
        own = next((_text(fields[key]) for key in _UNIT_KEYS if key in fields), "")
        if value_key := next((key for key in _VALUE_KEYS if key in fields), None):
            label = next((str(fields[key]) for key in _LABEL_KEYS if key in fields), label)
            flag = next(
                (_text(child) for key, child in fields.items() if read_label(key).role == "qualifier"), ""
            )
            for entry in _walk(label, fields[value_key], own or unit, bool(own)):
                yield entry._replace(text=flagged(entry.text, flag))
        elif species_of(label):
            raise InputError(f"{label} needs a number, or a table with a value and a unit.")
        else:
            for key, child in node.items():
                if key.lower() not in _UNIT_KEYS:
                    yield from _walk(key, child, own or unit)
    else:
        yield _Entry(label, _text(node), unit, is_own)
