"""Reading a table written in a test, with its points in SI."""

from typing import NamedTuple

from brinedb.chemistry.composition import BASIS_UNITS
from brinedb.chemistry.properties import PROPERTIES
from brinedb.chemistry.systems import Solute
from brinedb.chemistry.units import convert
from brinedb.chemistry.validation import SOLUBILITIES
from brinedb.formats.tables import read_table

SOLUTES = {"seawater": Solute("seawater", "seawater", 0.0314)}


class Read(NamedTuple):
    system: str
    property: str
    T: float | None
    p: float | None
    amounts: dict
    value: float
    uncertainty: float | None = None


def _si(text, unit, target, **options):
    return None if text is None else float(f"{convert(float(text), unit, target, **options):.9g}")


def points_by_line(reading):
    found = []
    for dataset in reading.source.datasets:
        unit = dataset.unit if dataset.property in SOLUBILITIES else PROPERTIES[dataset.property].unit
        for point in dataset.points:
            amounts = {
                f"{amount.component} {amount.basis}": _si(
                    text, amount.unit or "mol/kg", BASIS_UNITS[amount.basis]
                )
                for amount, text in zip(dataset.amounts, point.amounts, strict=True)
            }
            read = Read(
                dataset.system,
                dataset.property,
                _si(point.temperature, dataset.temperature_unit, "K"),
                _si(point.pressure, dataset.pressure_unit, "Pa"),
                amounts,
                _si(point.value, dataset.unit, unit),
                _si(point.uncertainty, dataset.unit, unit, difference=True),
            )
            found.append((point.row, read))
    return sorted(found, key=lambda pair: pair[0])


def points(reading):
    return [read for _, read in points_by_line(reading)]


def read(folder, content, name="lab.csv", **options):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(path, solutes=SOLUTES, **options)
