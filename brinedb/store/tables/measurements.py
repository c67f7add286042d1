"""Datasets, their compositions and their points."""

from typing import get_args

from sqlalchemy import CheckConstraint, Index, UniqueConstraint

from brinedb.chemistry.composition import Basis
from brinedb.chemistry.records import DatasetKind, Presentation, TemperatureScale
from brinedb.store.tables.base import (
    identifier,
    integer,
    one_of,
    owner,
    position,
    real,
    reference,
    table,
    text,
)

_SOURCE_FLAGS = ["saturation", "illegible", "absurd", "suspect"]

datasets = table(
    "datasets",
    "The values of one property of one system, obtained in one way",
    identifier(),
    owner("source", "sources.key", "The source"),
    text("key", "Name of the dataset within its source", nullable=False),
    reference("system", "systems.key", "The system"),
    reference("property", "properties.name", "The property"),
    text("unit", "Unit of the printed values", nullable=False),
    text("temperature_unit", "Unit of the printed temperatures", nullable=False),
    text("pressure_unit", "Unit of the printed pressures", nullable=False),
    text("basis", "Bases and units of the printed compositions; amounts has the details"),
    text("presentation", "direct, or printed as a difference from or a ratio to water", nullable=False),
    text("kind", "measured, smoothed or calculated", nullable=False),
    text("method", "Method of measurement"),
    text("purity", "Purity of the materials"),
    text("temperature_scale", "Scale of the printed temperatures"),
    real("uncertainty", "Stated expanded uncertainty, in the printed unit"),
    real("uncertainty_percent", "Stated expanded relative uncertainty", "%"),
    real("temperature_uncertainty", "Stated expanded uncertainty of the temperatures", "K"),
    real("pressure_uncertainty", "Stated expanded uncertainty of the pressures", "Pa"),
    text("uncertainty_note", "How the source states its uncertainty"),
    text("note", "Curator's note"),
    integer("points", "Number of points, illegible ones included", nullable=False),
    text("selected", "The solute that an activity coefficient or a gas's solubility is of"),
    text("pressure_kind", "partial, where the printed pressures are a gas's own; NULL where they are total"),
    UniqueConstraint("source", "key"),
    Index(None, "system", "property"),
    one_of("presentation", get_args(Presentation)),
    one_of("kind", get_args(DatasetKind)),
    one_of("temperature_scale", get_args(TemperatureScale)),
    CheckConstraint("uncertainty > 0 AND uncertainty_percent > 0", name="uncertainty"),
)

amounts = table(
    "amounts",
    "What each printed composition column of a dataset means",
    owner("dataset_id", "datasets.id", "The dataset", primary_key=True),
    position(primary_key=True),
    text("component", "A solute, a hydrate or water", nullable=False),
    text("basis", "Composition basis", nullable=False),
    text("unit", "Printed unit; NULL for the basis's own"),
    text("solvent", "The components that the amount refers to, where that isn't the basis's usual one"),
    real("reference_temperature", "Temperature of a basis per volume; NULL for the point's own", "K"),
    one_of("basis", get_args(Basis)),
)

compositions = table(
    "compositions",
    "The solutions that a dataset measured",
    identifier(),
    owner("dataset_id", "datasets.id", "The dataset", index=True),
    real("molality", "Total molality of the solutes", "mol/kg"),
    real("salinity", "Mass of the solutes in a kilogram of solution", "g/kg"),
    text("composition", "Each solute with its molality in mol/kg"),
    text("printed", "The dataset's amounts as printed, separated by semicolons"),
)

molalities = table(
    "molalities",
    "The molality of each solute in a composition",
    owner("composition_id", "compositions.id", "The composition", primary_key=True),
    reference("solute", "solutes.key", "The solute", primary_key=True),
    real("molality", "Moles of the solute for each kilogram of water", "mol/kg"),
)

points = table(
    "points",
    "One row for each value, in SI and as printed",
    identifier(),
    owner("dataset_id", "datasets.id", "The dataset", index=True),
    owner("composition_id", "compositions.id", "The solution", index=True),
    integer("source_row", "Line or position in the source", nullable=False),
    real("temperature", "Temperature on ITS-90", "K"),
    real("pressure", "Pressure; NULL where the source gives none", "Pa"),
    real("value", "Value, in the property's SI unit"),
    real("uncertainty", "Expanded (95 %) uncertainty, in the property's SI unit"),
    text("flag", "saturation, illegible, absurd, suspect or unconverted; NULL for an ordinary point"),
    text("note", "Why it is flagged, or how it was converted"),
    text("temperature_printed", "Temperature as printed"),
    text("pressure_printed", "Pressure as printed"),
    text("value_printed", "Value as printed"),
    text("uncertainty_printed", "Uncertainty in the printed unit"),
    text("sample", "The source's label for the solution or the solid phase"),
    text("source_flag", "The flag that the point arrived with"),
    text("source_note", "The note that the point arrived with"),
    one_of("flag", [*_SOURCE_FLAGS, "unconverted"]),
    one_of("source_flag", _SOURCE_FLAGS),
)
