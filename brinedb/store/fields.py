"""Between the fields of records and the columns of rows."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import msgspec

from brinedb.chemistry.records import Interval, Region
from brinedb.chemistry.systems import Ion, Solute

R = TypeVar("R", bound=msgspec.Struct)


def pack(items: Sequence[str]) -> str | None:
    """A short list as one readable cell. The escapes let `unpack` restore any text."""
    return "; ".join(item.replace("%", "%25").replace(";", "%3B") for item in items) if items else None


def unpack(cell: str | None) -> tuple[str, ...]:
    if cell is None:
        return ()
    return tuple(item.replace("%3B", ";").replace("%25", "%") for item in cell.split("; "))


def to_json(value: Any) -> str:
    return msgspec.json.encode(value).decode()


def record(kind: type[R], row: Mapping[str, Any], /, **fields: Any) -> R:
    """A record from the columns named like its fields, and from `fields`."""
    return kind(**{name: row[name] for name in kind.__struct_fields__ if name in row} | fields)


def interval_columns(name: str, interval: Interval | None) -> dict[str, float | None]:
    low, high = interval or (None, None)
    return {f"{name}_min": low, f"{name}_max": high}


def interval_of(row: Mapping[str, Any], name: str) -> Any:
    return None if row[f"{name}_min"] is None else (row[f"{name}_min"], row[f"{name}_max"])


def region_columns(region: Region) -> dict[str, Any]:
    """The columns of `regions` that a region itself gives."""
    columns: dict[str, Any] = {"status": region.status, "percent": region.percent, "reason": region.reason}
    for name in ("temperature", "pressure", "molality"):
        columns |= interval_columns(name, getattr(region, name))
    return columns


def region_of(row: Mapping[str, Any], stored_on: str | None = None) -> Region:
    """`stored_on` is its correlation's system, which for an open family is not the region's."""
    of = None if stored_on in (None, row["system"]) else row["system"]
    return record(
        Region, row, of=of, **{n: interval_of(row, n) for n in ("temperature", "pressure", "molality")}
    )


def solute_columns(solute: Solute) -> dict[str, Any]:
    return msgspec.structs.asdict(solute) | {"ions": to_json(solute.ions)}


def solute_of(row: Mapping[str, Any]) -> Solute:
    return record(Solute, row, ions=msgspec.json.decode(row["ions"], type=tuple[Ion, ...]))
