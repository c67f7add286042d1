"""A PureOrMixtureData element as plain data, before anything is made of it."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any, NamedTuple

from brinedb.chemistry.records import DatasetKind
from brinedb.formats.thermoml.compounds import Compound, Compounds
from brinedb.formats.thermoml.document import (
    Element,
    PointExtras,
    content,
    descendants,
    read_extras,
    tag,
    text,
)

# What turns each assessment's expanded uncertainties into ones of 95 %, by its kind and number. Empty
# where all are at that level.
Coverages = dict[tuple[str, str], float]
_ASSESSMENTS = {
    tag("CombinedUncertainty"): "nComb",
    **{tag(f"{owner}Uncertainty"): "n" for owner in ("Prop", "Var", "Constr")},
}


class Skip(Exception):
    """Values that brinedb doesn't keep. The message is the reason, as the tally shows it."""


class Phase(NamedTuple):
    name: str
    compound: Compound | None


@dataclass(slots=True)
class Column:
    """A variable, or a constraint, which is a variable with one value."""

    number: str
    name: str
    compound: Compound | None
    phase: str
    solvent: list[Compound]
    constant: str | None = None
    uncertainty: str | None = None
    coverages: Coverages = field(default_factory=dict)


class Measured(NamedTuple):
    """A Property element."""

    column: Column
    method: str | None
    kind: DatasetKind
    presentation: str
    reference_state: str


# A number, its uncertainty at 95 %, and the rank of that kind of uncertainty.
Cell = tuple[str | None, str | None, float]


class Row(NamedTuple):
    variables: dict[str, Cell]
    values: list[tuple[str, Cell]]
    # None, unless brinedb wrote the document.
    extras: PointExtras | None


def _coverage(assessment: Element, prefix: str) -> float:
    """What turns an expanded uncertainty into one of 95 %."""
    level, factor = (text(assessment, f"{prefix}{name}") for name in ("UncertLevOfConfid", "CoverageFactor"))
    with suppress(ValueError, ZeroDivisionError):
        if level and 94 <= float(level) <= 96:
            return 1.0
        if factor:
            return 2 / float(factor)
        if level:
            return 1.96 / NormalDist().inv_cdf(0.5 + float(level) / 200)
    return 1.0


def _coverages(element: Element) -> Coverages:
    found = {}
    for assessment in element.iterchildren(*_ASSESSMENTS):
        prefix = _ASSESSMENTS[str(assessment.tag)]
        kind = f"{prefix}UncertAssessNum"
        found[kind, text(assessment, kind) or ""] = _coverage(assessment, prefix)
    return found if any(factor != 1 for factor in found.values()) else {}


def _own_uncertainty(element: Element) -> str | None:
    """One that a constraint or a variable states for all its values."""
    cell = _EMPTY
    for assessment in element.iterchildren(*_ASSESSMENTS):
        own = {("nUncertAssessNum", ""): _coverage(assessment, "n")}
        for stated in assessment.iterchildren(*_RANKS):
            cell = _with_uncertainty(cell, stated, own)
    return cell[1]


def read_measured(element: Element, compounds: Compounds) -> Measured:
    found = descendants(element)
    column = Column(
        number=content(found.get("nPropNumber")),
        name=content(found.get("ePropName")),
        compound=compounds.one_in(found.get("Property-MethodID")),
        phase=content(found.get("ePropPhase")),
        solvent=compounds.named_in(found.get("Solvent")),
        coverages=_coverages(element),
    )
    kind: DatasetKind = "smoothed" if "CriticalEvaluation" in found else "measured"
    methods = (content(found.get(name)) for name in ("eMethodName", "sMethodName", "sPredictionMethodName"))
    return Measured(
        column,
        method=next(filter(None, methods), None),
        kind="calculated" if "Prediction" in found else kind,
        presentation=content(found.get("ePresentation")),
        reference_state=content(found.get("eRefStateType")),
    )


def read_phases(block: Element, compounds: Compounds) -> list[Phase]:
    return [Phase(text(x, "ePhase") or "", compounds.one_in(x)) for x in block.iterchildren(tag("PhaseID"))]


def read_columns(block: Element, compounds: Compounds) -> list[Column]:
    columns = []
    for element in block.iterchildren(tag("Constraint"), tag("Variable")):
        found = descendants(element)
        is_constraint = element.tag == tag("Constraint")
        prefix, short = ("Constraint", "Constraint") if is_constraint else ("Variable", "Var")
        kind = found.get(f"{prefix}Type")
        column = Column(
            number=content(found.get("nVarNumber")),
            name=content(kind[0]) if kind is not None and len(kind) else "",
            compound=compounds.one_in(found.get(f"{prefix}ID")),
            phase=content(found.get(f"e{short}Phase")),
            solvent=compounds.named_in(found.get("Solvent")),
            constant=content(found.get("nConstraintValue")) if is_constraint else None,
            uncertainty=_own_uncertainty(element),
            coverages=_coverages(element),
        )
        columns.append(column)
    return columns


def _scaled(number: str | None, factor: float) -> str | None:
    """None unless the number is positive. A factor of one leaves its text alone."""
    try:
        value = float(number or "")
    except ValueError:
        return None
    if not 0 < value < math.inf:
        return None
    return (number or "").strip() if factor == 1 else f"{factor * value:.12g}"


# In order of preference, each with the element that numbers its assessment. Repeatability and a device's
# specification are not uncertainties.
_UNCERTAINTIES = (
    ("nCombUncertAssessNum", "nCombExpandUncertValue", "AsymCombExpandUncert"),
    ("nUncertAssessNum", "nExpandUncertValue", "AsymExpandUncert"),
    ("nCombUncertAssessNum", "nCombStdUncertValue", "AsymCombStdUncert"),
    ("nUncertAssessNum", "nStdUncertValue", "AsymStdUncert"),
)
_FIRST_STANDARD = 2
_NO_RANK, _NUMBER, _VARIABLE, _PROPERTY, _ROW, _NO_ROW = range(len(_UNCERTAINTIES), len(_UNCERTAINTIES) + 6)
_RANKS: dict[Any, int] = {tag(name): rank for rank, names in enumerate(_UNCERTAINTIES) for name in names[1:]}
_ROLES: dict[Any, int] = _RANKS | {
    tag(name): role
    for role, names in (
        (_NUMBER, ("nVarValue", "nPropValue")),
        (_VARIABLE, ("nVarNumber",)),
        (_PROPERTY, ("nPropNumber",)),
        (_ROW, ("NumValues",)),
        (_NO_ROW, ("Property", "Constraint", "Variable", "Equation")),
    )
    for name in names
}
_EMPTY: Cell = (None, None, _NO_RANK)


def _with_uncertainty(cell: Cell, element: Element, coverages: Coverages) -> Cell:
    """The cell with this uncertainty at 95 %, unless it has a better one."""
    rank = _RANKS[element.tag]
    factor = 2.0 if rank >= _FIRST_STANDARD else 1.0
    if rank < _FIRST_STANDARD and coverages:
        kind, assessment = _UNCERTAINTIES[rank][0], element.getparent()
        number = "" if assessment is None else content(assessment.find(tag(kind)))
        first = next((value for (name, _), value in coverages.items() if name == kind), 1.0)
        factor = coverages.get((kind, number), first)
    # Among assessments of one kind, that which is stated at 95 % needs no assumption.
    preference = rank + (0.5 if factor != 1 else 0)
    if preference >= cell[2]:
        return cell
    sides = [(side.text or "").strip().lstrip("-") for side in element] or [element.text or ""]
    stated = max(filter(None, (_scaled(side, factor) for side in sides)), key=float, default=None)
    return (cell[0], stated, preference) if stated else cell


def read_rows(block: Element, columns: list[Column], measured: list[Measured], has_extras: bool) -> list[Row]:
    """One flat pass over the block: this loop sees every number that is imported."""
    of_variables = {column.number: column.coverages for column in columns}
    of_properties = {item.column.number: item.column.coverages for item in measured}
    rows: list[Row] = []
    variables: dict[str, Cell] = {}
    values: list[tuple[str, Cell]] = []
    cell: Cell = _EMPTY
    owner, is_variable = "", True
    for element in block.iter(*_ROLES):
        role = _ROLES[element.tag]
        if role == _NUMBER:
            cell = (element.text, None, _NO_RANK)
        elif role == _VARIABLE:
            owner, is_variable, cell = (element.text or "").strip(), True, _EMPTY
            continue
        elif role == _PROPERTY:
            owner, is_variable, cell = (element.text or "").strip(), False, _EMPTY
            values.append((owner, cell))
            continue
        elif role == _ROW:
            variables, values, is_variable, owner = {}, [], True, ""
            extras = (read_extras(element, PointExtras) or PointExtras()) if has_extras else None
            rows.append(Row(variables, values, extras))
            continue
        elif role == _NO_ROW:
            variables, values, is_variable = {}, [], True
            continue
        else:
            coverages = (of_variables if is_variable else of_properties).get(owner, {})
            cell = _with_uncertainty(cell, element, coverages)
        if is_variable:
            variables[owner] = cell
        else:
            values[-1] = (owner, cell)
    return rows
