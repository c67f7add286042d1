"""From a ThermoML document to a source, with an account of every value in it."""

import hashlib
import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lxml import etree
from msgspec.structs import replace

from brinedb.chemistry.constants import CELSIUS_ZERO
from brinedb.chemistry.records import Dataset, Point, Source
from brinedb.chemistry.systems import Solute, System
from brinedb.formats.thermoml.blocks import (
    Cell,
    Column,
    Measured,
    Row,
    Skip,
    read_columns,
    read_measured,
    read_phases,
    read_rows,
)
from brinedb.formats.thermoml.compounds import Compound, Compounds
from brinedb.formats.thermoml.document import (
    DatasetExtras,
    Element,
    PointExtras,
    SourceExtras,
    content,
    parse,
    read_extras,
    tag,
    text,
    texts,
)
from brinedb.formats.thermoml.meaning import Plan, check_wanted, plan
from brinedb.formats.thermoml.vocabulary import ALCOHOLS, NAMESPACE

_COUNT_VALUES = etree.XPath("count(t:NumValues/t:PropertyValue)", namespaces={"t": NAMESPACE})
_GIVEN_NAMES = re.compile(r"\s*\[[^\]]*\]")
_DOI_PREFIX = re.compile(r"^(?:https?://(?:dx\.)?doi\.org/|doi:\s*)", re.IGNORECASE)
_MAX_KEY_LENGTH = 200
_MISSING: Cell = ("", None, 0)
_D_LINE = (588.5, 590.0)  # nm


class Reading(NamedTuple):
    source: Source
    # By reason. With the source's points, these are all the document's values.
    skipped: Counter[str]


def read_thermoml(data: bytes) -> Reading:
    root = parse(data)
    compounds = Compounds(root)
    datasets: list[Dataset] = []
    solutes: dict[str, Solute] = {}
    skipped: Counter[str] = Counter()
    for position, block in enumerate(root.iterchildren(tag("PureOrMixtureData")), 1):
        try:
            members = _members(block, compounds)
            found = _read_block(block, position, compounds, members, skipped)
        except Skip as reason:
            skipped[str(reason)] += int(_COUNT_VALUES(block))
            continue
        datasets += found
        solutes |= {
            x.part.solute.key: x.part.solute for x in members if found and x.part and x.needs_defining
        }
    for block in root.iterchildren(tag("ReactionData")):
        skipped["a chemical reaction"] += int(_COUNT_VALUES(block))
    return Reading(
        replace(_citation(root), datasets=tuple(datasets), solutes=tuple(solutes.values())), +skipped
    )


def _safe_key(words: str) -> str:
    key = re.sub(r"[^a-z0-9._()-]", "_", words.lower()).lstrip("._()-")
    return key if 0 < len(key) <= _MAX_KEY_LENGTH else f"{key[:100]}thermoml-{_digest(words)}"


def _digest(words: str) -> str:
    return hashlib.sha256(words.encode()).hexdigest()[:8]


def _citation(root: Element) -> Source:
    citation = next(root.iterchildren(tag("Citation")), etree.Element("Citation"))
    extras = read_extras(citation, SourceExtras) or SourceExtras()
    year = re.match(r"\d{4}", text(citation, "yrPubYr") or "")
    source = Source(
        key="unnamed",
        title=text(citation, "sTitle"),
        authors=tuple(_GIVEN_NAMES.sub("", author) for author in texts(citation, "sAuthor")),
        year=int(year[0]) if year else None,
        journal=text(citation, "sPubName"),
        volume=text(citation, "sVol"),
        pages=text(citation, "sPage"),
        doi=_DOI_PREFIX.sub("", text(citation, "sDOI") or "") or None,
        read_from="a ThermoML document",
        note=extras.note,
        terms=extras.terms,
    )
    if extras.key or source.doi:
        return replace(source, key=extras.key or _safe_key(source.doi or ""))
    # With no title either, only the content tells one document from another.
    identity = source.citation() if source.title else etree.tostring(root, encoding="unicode")
    surname = source.authors[0].partition(",")[0] if source.authors else "thermoml"
    return replace(source, key=_safe_key(f"{surname}-{source.year or 'undated'}-{_digest(identity)}"))


def _members(block: Element, compounds: Compounds) -> dict[Compound, str]:
    """The block's water and solutes, each with the number of its sample."""
    if not compounds.has_water:
        raise Skip("no water")
    members = {}
    for component in block.iterchildren(tag("Component")):
        for compound in compounds.named_in(component):
            members[compound] = content(next(component.iterchildren(tag("nSampleNm")), None))
    if not any(member.is_water for member in members):
        raise Skip("no water")
    # brinedb's own exports may hold pure water.
    is_export = read_extras(block, DatasetExtras) is not None
    if not any(member.part for member in members) and not is_export:
        raise Skip("no salt")
    auxiliary = next(block.iterchildren(tag("AuxiliarySubstance")), None)
    if auxiliary is not None or not all(member.part or member.is_water for member in members):
        raise Skip("a further component that is not a salt")
    if len(members) > 2 and not is_export and any(member.name in ALCOHOLS.values() for member in members):
        raise Skip("a further component that is not a salt")
    if len({member.name for member in members}) < len(members):
        raise Skip("two components that brinedb can't tell apart")
    return members


def _read_block(
    block: Element, position: int, compounds: Compounds, members: dict[Compound, str], skipped: Counter[str]
) -> list[Dataset]:
    properties = [read_measured(element, compounds) for element in block.iterchildren(tag("Property"))]
    if len({measured.column.number for measured in properties}) < len(properties):
        raise Skip("two properties with one number")
    if len(properties) == 1:
        check_wanted(properties[0].column.name)
    export = read_extras(block, DatasetExtras)
    columns, phases = read_columns(block, compounds), read_phases(block, compounds)
    plans: list[tuple[Measured, Plan]] = []
    reasons = {}
    for measured in properties:
        try:
            check_wanted(measured.column.name)
            plans.append((measured, plan(measured, columns, phases, list(members), export is not None)))
        except Skip as reason:
            if len(properties) == 1:
                raise
            reasons[measured.column.number] = str(reason)

    rows = read_rows(block, columns, properties, export is not None)
    unread = int(_COUNT_VALUES(block))
    for number, count in Counter(number for row in rows for number, _ in row.values).items():
        if any(number == measured.column.number for measured in properties):
            unread -= count
        if number in reasons:
            skipped[reasons[number]] += count
    skipped["a value of no declared property"] += max(unread, 0)

    extras = export or DatasetExtras()
    datasets = []
    for order, (measured, planned) in enumerate(plans, 1):
        key = f"block-{position}-{order}" if len(plans) > 1 else extras.key or f"block-{position}"
        dataset = _dataset(key, measured, planned, members, rows, extras)
        points = _read_points(planned, measured, rows, skipped)
        for point in extras.illegible:
            points.insert(point.row - 1, point)
        if extras.illegible:
            points = [replace(point, row=row) for row, point in enumerate(points, 1)]
        if points:
            datasets.append(replace(dataset, points=tuple(points)))
    return datasets


def _dataset(
    key: str,
    measured: Measured,
    planned: Plan,
    members: dict[Compound, str],
    rows: list[Row],
    extras: DatasetExtras,
) -> Dataset:
    amounts = [amount for amount, _ in planned.amounts]
    if extras.reference_temperatures:
        amounts = [
            replace(
                amount,
                reference_temperature=extras.reference_temperatures.get(amount.component),
            )
            for amount in amounts
        ]
    purities = (member.purity(sample) for member, sample in members.items() if member.part)
    kilopascals = _largest_uncertainty(planned.pressure, rows)
    saturated = f"The solution is in equilibrium with: {planned.beside}." if planned.beside else None
    return Dataset(
        key=key,
        system=System.of(member.part.solute for member in members if member.part).key,
        property=extras.auxiliary or planned.property,
        unit=planned.unit,
        pressure_unit="kPa",
        pressure_kind="partial" if planned.is_partial else None,
        amounts=tuple(amounts),
        selected=planned.selected,
        presentation=planned.presentation,
        kind=extras.kind or measured.kind,
        method=measured.method,
        purity=extras.purity or "; ".join(filter(None, purities)) or None,
        uncertainty_percent=extras.uncertainty_percent,
        temperature_uncertainty=_largest_uncertainty(planned.temperature, rows),
        pressure_uncertainty=kilopascals and 1000 * kilopascals,
        note=extras.note if extras.key else saturated,
    )


def _largest_uncertainty(column: Column | None, rows: Sequence[Row]) -> float | None:
    """Of a variable, which a dataset records once."""
    if column is None:
        return None
    texts = {column.uncertainty, *(row.variables.get(column.number, _MISSING)[1] for row in rows)}
    return max((float(text) for text in texts if text), default=None)


class _WaterTest:
    """Tells the rows of pure salt, such as a neat ionic liquid, which end many a table."""

    def __init__(self, plan: Plan) -> None:
        self._water = [i for i, (amount, _) in enumerate(plan.amounts) if amount.component == "water"]
        groups = defaultdict(list)
        for i, (amount, column) in enumerate(plan.amounts):
            salt = column.compound.part if column.compound else None
            of_water = not amount.within or "water" in amount.within
            if amount.basis.endswith("_fraction") and of_water and salt and not salt.waters:
                groups[amount.basis, amount.within].append(i)
        self._groups = list(groups.values())
        self.is_needed = bool(self._water or self._groups)

    def is_dry(self, amounts: list[float]) -> bool:
        return any(amounts[i] == 0 for i in self._water) or any(
            abs(sum(amounts[i] for i in group) - 1) < 1e-9 for group in self._groups
        )


def _read_points(plan: Plan, measured: Measured, rows: Sequence[Row], skipped: Counter[str]) -> list[Point]:
    own = measured.column
    columns = [*(column for _, column in plan.amounts), plan.value, plan.temperature, plan.pressure]
    count = len(plan.amounts)
    fixed = [column.constant if column else None for column in columns]
    own_places = [i for i, column in enumerate(columns) if column is own]
    varying = [(i, x.number) for i, x in enumerate(columns) if x and x is not own and x.constant is None]
    water_test = _WaterTest(plan)
    usual = PointExtras(plan.beside, "saturation" if plan.at_vapour_pressure else None)

    points = []
    for position, (variables, values, extras) in enumerate(rows, 1):
        for number, cell in values:
            if number != own.number:
                continue
            if cell[0] is None:
                skipped["a limit in place of a value"] += 1
                continue
            fields = fixed.copy()
            for i, variable in varying:
                fields[i] = (variables.get(variable, _MISSING)[0] or "").strip()
            for i in own_places:
                fields[i] = cell[0].strip()
            fields[-1] = fields[-1] or None  # a pressure may go unstated
            try:
                numbers = list(map(float, filter(None, fields))) if "" not in fields else [math.nan]
            except ValueError:
                numbers = [math.nan]
            if not math.isfinite(sum(numbers)):
                skipped["a number is missing or unreadable"] += 1
            elif water_test.is_needed and extras is None and water_test.is_dry(numbers):
                skipped["no water"] += 1
            elif plan.has_gas and extras is None and _is_gas_rich(plan, numbers):
                skipped["the phase is rich in gas, not in water"] += 1
            elif plan.wavelength and not _is_at_d_line(plan.wavelength, variables):
                skipped["a refractive index at another wavelength than the sodium D line"] += 1
            elif plan.solid_is_unknown and extras is None and _may_be_ice(plan, numbers):
                skipped["the solid is not named, and could be ice or a salt"] += 1
            else:
                labels = extras or usual
                points.append(
                    Point(
                        row=position,
                        amounts=tuple(fields[:count]),  # type: ignore[arg-type]
                        value=fields[count],
                        temperature=fields[-2],
                        pressure=fields[-1],
                        uncertainty=cell[1] if plan.value is own else None,
                        sample=labels.sample,
                        flag=labels.flag,
                        note=labels.note,
                    )
                )
    return points


def _is_gas_rich(plan: Plan, numbers: list[float]) -> bool:
    return any(
        share < 0.5 if column.compound.is_water else column.compound.is_gas and share > 0.5
        for (amount, column), share in zip(plan.amounts, numbers, strict=False)
        if amount.basis.endswith("_fraction") and not amount.within and column.compound
    )


def _is_at_d_line(wavelength: Column, variables: dict[str, Cell]) -> bool:
    try:
        nanometres = float(wavelength.constant or variables.get(wavelength.number, _MISSING)[0] or "")
    except ValueError:
        return False
    return _D_LINE[0] <= nanometres <= _D_LINE[1]


def _may_be_ice(plan: Plan, numbers: list[float]) -> bool:
    return numbers[len(plan.amounts) + (plan.property == "solubility")] < CELSIUS_ZERO
