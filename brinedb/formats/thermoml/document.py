"""A document's XML: parsing it safely, reading its elements quickly, and brinedb's extras.

The extras are what brinedb records and ThermoML has no element for. They travel as JSON in `<?brinedb …?>`
processing instructions, which other programs ignore. No measured number goes there.
"""

from functools import cache
from typing import Literal, TypeVar, get_args

import msgspec
from lxml import etree

from brinedb.chemistry.records import DatasetKind, Key, Point, PointFlag, Record
from brinedb.errors import InputError
from brinedb.formats.thermoml.vocabulary import NAMESPACE, OWN_MARK

Element = etree._Element
MAX_TAGS = 5_000_000
# The properties that ThermoML's name for them doesn't single out.
Auxiliary = Literal["molar_volume", "ice_water_activity"]
AUXILIARY: tuple[Auxiliary, ...] = get_args(Auxiliary)


@cache
def tag(name: str) -> str:
    return f"{{{NAMESPACE}}}{name}"


_IDENTIFIERS = {tag("nOrgNum"), tag("nCASRNum"), tag("nCompIndex")}


def parse(data: bytes) -> Element:
    """The root of a ThermoML document. No DTD, entity or other file is ever loaded."""
    if len(data) > MAX_TAGS and data.count(b"<") > MAX_TAGS:
        raise InputError(f"more than the limit of {MAX_TAGS:,} XML tags; split the document")
    parser = etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_blank_text=True,
        remove_comments=True,
        collect_ids=False,
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"not well-formed XML: {error.msg}") from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise InputError(
            "ThermoML has no DOCTYPE, and brinedb loads no DTD or entity; remove the declaration"
        )
    if root.tag == "DataReport":  # written without its namespace
        for element in root.iter("{}*"):
            element.tag = f"{{{NAMESPACE}}}{element.tag!s}"
    if root.tag != tag("DataReport"):
        raise InputError(f"not ThermoML: the root element is {root.tag!r}, not DataReport")
    return root


def texts(element: Element, name: str) -> list[str]:
    """The text of each child of this name, on one line."""
    return [" ".join(child.text.split()) for child in element.iterchildren(tag(name)) if child.text]


def text(element: Element, name: str) -> str | None:
    return " ".join(content(next(element.iterchildren(tag(name)), None)).split()) or None


def descendants(element: Element) -> dict[str, Element]:
    """The elements below this one, by local name. Far quicker than a search for each."""
    start = len(NAMESPACE) + 2
    return {str(child.tag)[start:]: child for child in element.iterdescendants(tag("*"))}


def content(element: Element | None) -> str:
    return "" if element is None else (element.text or "").strip()


def identifiers(element: Element) -> list[tuple[object, str]]:
    """The numbers by which an element refers to compounds, or by which a compound is known."""
    return [(name, content(child)) for child in element.iter() if (name := child.tag) in _IDENTIFIERS]


class SourceExtras(Record, frozen=True):
    key: Key | None = None
    note: str | None = None
    terms: str | None = None


class DatasetExtras(Record, frozen=True):
    key: Key | None = None
    auxiliary: Auxiliary | None = None
    kind: DatasetKind | None = None
    purity: str | None = None
    note: str | None = None
    # Where it can't be put as an uncertainty of each value as written.
    uncertainty_percent: float | None = None
    # Of amounts per volume, by component.
    reference_temperatures: dict[str, float] = msgspec.field(default_factory=dict)
    illegible: tuple[Point, ...] = ()


class PointExtras(Record, frozen=True):
    sample: str | None = None
    flag: PointFlag | None = None
    note: str | None = None


Extras = TypeVar("Extras", SourceExtras, DatasetExtras, PointExtras)


def read_extras(parent: Element, kind: type[Extras]) -> Extras | None:
    for instruction in parent.iterchildren(etree.ProcessingInstruction):
        if getattr(instruction, "target", None) == OWN_MARK:
            try:
                return msgspec.json.decode(instruction.text or "", type=kind)
            except msgspec.DecodeError as error:
                raise InputError(
                    f"line {instruction.sourceline}: <?{OWN_MARK}?> is damaged: {error}"
                ) from None
    return None


def write_extras(parent: Element, extras: Extras) -> None:
    text = msgspec.json.encode(extras).decode()
    for unsafe in ">\ufffe\uffff":
        text = text.replace(unsafe, f"\\u{ord(unsafe):04x}")
    parent.append(etree.ProcessingInstruction(OWN_MARK, text))
