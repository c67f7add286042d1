"""The plain records that every reader produces and the store writes.

They hold what a source printed. `normalise` adds the SI values. What a source doesn't say is None.
A seed's `source.toml` is a `Source`, field for field.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from brinedb.chemistry.composition import Basis
from brinedb.chemistry.constants import Array
from brinedb.chemistry.systems import Solute

Key = Annotated[str, Meta(pattern=r"^[A-Za-z0-9][A-Za-z0-9._()-]*$", max_length=200)]
Interval = tuple[float, float]
DatasetKind = Literal["measured", "smoothed", "calculated"]
# How a value is printed: itself, or against pure water at the same temperature and pressure.
Presentation = Literal["direct", "difference", "ratio", "relative_difference"]
PointFlag = Literal["saturation", "illegible", "absurd", "suspect"]
TemperatureScale = Literal["ITS-90", "IPTS-68"]
# In order of preference when no model is named. The last answers only when it is.
Tier = Literal["preferred", "recommended", "standard", "published", "fallback", "named"]


class Record(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Erratum(Record, frozen=True, kw_only=True):
    """A fault in what was printed.

    On a correlation, `subject` names a coefficient. On a dataset it is "temperature", "pressure"
    or "value" in the point at `row`. There, `corrected` is used in place of the printed text.
    """

    subject: str
    printed: str
    corrected: str | None = None
    reason: str
    row: int | None = None


class Claim(Record, frozen=True, kw_only=True):
    """A deviation that a paper reports, in per cent."""

    statistic: Literal["aad", "max", "sd"]
    percent: float
    # The other work, for a comparison with the literature; None for the paper's own points.
    against: str | None = None
    note: str | None = None


class Printing(Record, frozen=True, kw_only=True):
    """One of several printings of the same work."""

    title: str
    note: str | None = None


class SurveyEntry(Record, frozen=True, kw_only=True):
    """A row of a literature table: the cells as printed, and what they mean in SI."""

    system: str
    author: str
    year: int | None = None
    reference: str | None = None
    kind: Literal["measurement", "review", "compilation"] = "measurement"
    method: str | None = None
    # Registry names where brinedb has the property, else plain words joined by underscores.
    properties: tuple[str, ...] = ()
    uncertainty_percent: float | None = None
    uncertainty_absolute: float | None = None
    uncertainty_unit: str | None = None
    temperature_min: float | None = None
    temperature_max: float | None = None
    pressure_min: float | None = None
    pressure_max: float | None = None
    molality_min: float | None = None
    molality_max: float | None = None
    method_printed: str | None = None
    properties_printed: str | None = None
    uncertainty_printed: str | None = None
    temperature_printed: str | None = None
    pressure_printed: str | None = None
    composition_printed: str | None = None
    note: str | None = None
    # For a dataset in an archive: the key of one of the source's `works`, and the dataset's key in it.
    work: str | None = None
    dataset: str | None = None
    points: int | None = None
    deviation_percent: float | None = None  # mean absolute, from the default answers


class Amount(Record, frozen=True, kw_only=True):
    """What one composition column of a dataset means."""

    # A solute, a hydrate such as "CaCl2.2H2O", or "water".
    component: str
    basis: Basis
    unit: str | None = None  # by default the basis's own
    # The solvent's components, where a molality or a ratio refers to more than water; for a
    # fraction, the components that it is a fraction of, where that isn't the whole solution.
    within: tuple[str, ...] = ()
    # In K, for a basis per volume; by default each point's own temperature.
    reference_temperature: float | None = None


class Point(Record, frozen=True, kw_only=True, gc=False):
    """One value as printed. Numbers are text that `float` reads, in the dataset's units."""

    row: int  # its line or position in the source, for messages
    temperature: str | None = None
    pressure: str | None = None
    amounts: tuple[str, ...] = ()  # one for each of the dataset's amounts
    value: str | None = None
    uncertainty: str | None = None  # expanded, 95 %
    sample: str | None = None  # the source's label for the solution, or for the solid phase
    # "saturation": liquid at its vapour pressure. "illegible": the fields hold whatever was printed.
    # "absurd": physically impossible. "suspect": doubted by a curator, who says why in `note`.
    flag: PointFlag | None = None
    note: str | None = None


class Dataset(Record, frozen=True, kw_only=True):
    """The values of one property of one system, obtained in one way.

    A heat capacity or an enthalpy may be per mole of solution, and a density may be an amount density or
    a specific or molar volume: `unit` says which. A solubility is the molality of the one solute that has
    no amount. Where all have one, the value repeats the last amount, and so can be in any basis. A gas's
    solubility is given in the same way, in a system that includes the gas. An electrical conductivity may
    be per mole of solute, and a viscosity may be a fluidity.
    """

    key: Key
    system: str
    property: str
    unit: str
    temperature_unit: str = "K"
    pressure_unit: str = "Pa"
    # "partial": the pressures are a dissolved gas's own, without the water vapour.
    pressure_kind: Literal["partial"] | None = None
    amounts: tuple[Amount, ...] = ()
    # The solute that an activity coefficient or a gas's solubility is of.
    selected: str | None = None
    presentation: Presentation = "direct"
    kind: DatasetKind = "measured"
    method: str | None = None
    purity: str | None = None
    temperature_scale: TemperatureScale | None = None
    # Stated uncertainties, expanded. The first two serve points that have none of their own.
    uncertainty: float | None = None  # in `unit`
    uncertainty_percent: float | None = None
    temperature_uncertainty: float | None = None  # K
    pressure_uncertainty: float | None = None  # Pa
    uncertainty_note: str | None = None
    note: str | None = None
    claims: tuple[Claim, ...] = ()
    errata: tuple[Erratum, ...] = ()
    points: tuple[Point, ...] = ()


class Measurements(Struct, frozen=True, kw_only=True):
    """A dataset's points in SI and on ITS-90, in the same order. What is unknown is NaN."""

    temperature: Array
    pressure: Array
    molalities: dict[str, Array]
    value: Array
    uncertainty: Array
    # The points' own flags, and "absurd" or "unconverted" where normalising found cause.
    flags: list[str | None]
    notes: list[str | None]


class Range(Record, frozen=True, kw_only=True):
    """A published range, in K, Pa and the basis's unit."""

    temperature: Interval
    pressure: Interval | None = None  # None: the equation has no pressure term
    basis: Basis = "molality"
    composition: Interval = (0.0, 0.0)


class Accuracy(Record, frozen=True, kw_only=True):
    """An expanded (95 %) uncertainty. Where both parts are given, the larger applies."""

    percent: float | None = None
    absolute: float | None = None  # in SI
    # Where the figure comes from. Every answer repeats it.
    note: str


class Check(Record, frozen=True, kw_only=True):
    """A value, from outside brinedb, that a correlation must reproduce. In SI."""

    T: float | None = None
    p: float | None = None
    composition: float | None = None  # in the range's basis
    value: float
    tolerance: float = 1e-6  # relative
    origin: str


class Region(Record, frozen=True, kw_only=True):
    """A box of states in which evidence supports or refutes a correlation. In K, Pa and mol/kg."""

    # "disputed": measurements disagree, but too few to refute it. That adds a note, and changes no status.
    status: Literal["verified", "refuted", "disputed"]
    temperature: Interval
    pressure: Interval | None = None  # None: any
    molality: Interval
    # The deviation, in per cent, within which 95 % of the evidence lies.
    percent: float | None = None
    reason: str
    # For an open family, which is stored once: the system that the region is of.
    of: str | None = None


class Evidence(Record, frozen=True, kw_only=True):
    """A paper that a fit used, or set aside."""

    citation: str
    doi: str | None = None
    source: str | None = None
    n: int
    aad: float | None = None  # per cent
    bias: float | None = None
    set_aside: str | None = None  # why it wasn't used


class Correlation(Record, frozen=True, kw_only=True):
    """A fitted coefficient set. `model`, `system` and `property` identify it together."""

    model: Key
    system: str
    property: str
    form: str
    tier: Tier = "published"
    # The units that the coefficients expect, by symbol: "T", "p", "composition" and "value".
    units: dict[str, str] = {}
    range: Range
    accuracy: Accuracy | None = None
    # As printed.
    coefficients: dict[str, str | float]
    # Of the fitted coefficients: a row for each, with the columns in the same order.
    covariance: dict[str, tuple[float, ...]] = {}
    # What else the form needs, such as its expression.
    options: dict[str, str] = {}
    # Other correlations that the form evaluates, by role, each as "model:system:property".
    uses: dict[str, str] = {}
    # Keys of the sources that it was fitted to, which therefore can't confirm it independently.
    fitted_to: tuple[str, ...] = ()
    read_from: str | None = None  # by default the source's
    # Repeated with every answer: an enthalpy's reference state, say.
    note: str | None = None
    claims: tuple[Claim, ...] = ()
    errata: tuple[Erratum, ...] = ()
    checks: tuple[Check, ...] = ()
    regions: tuple[Region, ...] = ()
    evidence: tuple[Evidence, ...] = ()

    def values(self) -> dict[str, float]:
        """The coefficients as numbers, with errata applied."""
        corrected = {e.subject: e.corrected for e in self.errata if e.corrected is not None}
        return {name: float(corrected.get(name, printed)) for name, printed in self.coefficients.items()}


class Work(Record, frozen=True, kw_only=True):
    """What it takes to cite a paper."""

    key: Key
    title: str | None = None
    authors: tuple[str, ...] = ()  # "Surname, Initials"
    year: int | None = None
    journal: str | None = None
    volume: str | None = None
    pages: str | None = None
    doi: str | None = None

    def citation(self) -> str:
        place = " ".join(filter(None, (self.journal, self.volume, self.pages)))
        byline = " ".join(filter(None, ("; ".join(self.authors), f"({self.year})" if self.year else "")))
        title = self.title or (None if byline and place else self.key)
        parts = [part.rstrip(".") + "." for part in (byline, title, place) if part]
        return " ".join([*parts, f"doi:{self.doi}"] if self.doi else parts)


class Source(Work, frozen=True, kw_only=True):
    """A paper, a standard or a user's table, with all that it gives."""

    read_from: str | None = None  # where the numbers were read
    terms: str | None = None  # the licence or terms of that place
    note: str | None = None
    printings: tuple[Printing, ...] = ()
    errata: tuple[Erratum, ...] = ()
    # Solutes that brinedb can't work out from a formula.
    solutes: tuple[Solute, ...] = ()
    # Papers that its survey cites in full, each under the key that it has once it is imported.
    works: tuple[Work, ...] = ()
    survey: tuple[SurveyEntry, ...] = ()
    datasets: tuple[Dataset, ...] = ()
    correlations: tuple[Correlation, ...] = ()
