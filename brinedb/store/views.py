"""Flat views, for people who write SQL.

Each upgrade drops and recreates them, so adding or changing one needs no revision.
"""

from typing import NamedTuple


class Computed(NamedTuple):
    sql: str
    description: str


class View(NamedTuple):
    description: str
    # By name, each a "table.column", whose description it shares, or a computed one.
    columns: dict[str, str | Computed]
    joins: str

    def select(self) -> str:
        columns = (f"{c if isinstance(c, str) else c.sql} AS {name}" for name, c in self.columns.items())
        return "SELECT\n  " + ",\n  ".join(columns) + "\nFROM " + " ".join(self.joins.split())


def same(table: str, names: str) -> dict[str, str | Computed]:
    """Columns that keep their names."""
    return {name: f"{table}.{name}" for name in names.split()}


VIEWS = {
    "flat_points": View(
        "Every point, in SI and as printed, with its source",
        {
            "source": "datasets.source",
            "doi": "sources.doi",
            "dataset": "datasets.key",
            **same("datasets", "kind system property"),
            **same("points", "temperature pressure"),
            **same("compositions", "molality salinity composition"),
            **same("points", "value uncertainty"),
            "unit": "properties.unit",
            **same("points", "flag note sample source_row temperature_printed"),
            "temperature_unit_printed": "datasets.temperature_unit",
            "pressure_printed": "points.pressure_printed",
            "pressure_unit_printed": "datasets.pressure_unit",
            "composition_printed": "compositions.printed",
            "basis_printed": "datasets.basis",
            **same("points", "value_printed uncertainty_printed"),
            "unit_printed": "datasets.unit",
            "presentation": "datasets.presentation",
            "point_id": "points.id",
            "selected": "datasets.selected",
        },
        """points
        JOIN datasets ON datasets.id = points.dataset_id
        JOIN compositions ON compositions.id = points.composition_id
        JOIN sources ON sources.key = datasets.source
        JOIN properties ON properties.name = datasets.property""",
    ),
    "flat_survey": View(
        "Who measured what, how, and over which ranges",
        {
            **same("survey_entries", "system author year method properties"),
            **same("survey_entries", "temperature_min temperature_max pressure_min pressure_max"),
            **same("survey_entries", "molality_min molality_max"),
            **same("survey_entries", "uncertainty_percent uncertainty_absolute uncertainty_unit kind"),
            "origin": Computed(
                "CASE WHEN datasets.id IS NULL THEN 'listed' ELSE 'dataset' END",
                "listed: a row of the source's literature table; dataset: its points are stored here",
            ),
            "source": "survey_entries.source",
            "dataset": "datasets.key",
            "points": "datasets.points",
            "doi": Computed("CASE WHEN datasets.id IS NOT NULL THEN sources.doi END", "DOI of a stored work"),
            **same("survey_entries", "reference method_printed properties_printed uncertainty_printed"),
            **same("survey_entries", "temperature_printed pressure_printed composition_printed note"),
        },
        """survey_entries
        JOIN sources ON sources.key = survey_entries.source
        LEFT JOIN datasets ON datasets.id = survey_entries.dataset_id""",
    ),
    "flat_correlations": View(
        "Every correlation, with its published range and its source",
        {
            **same("correlations", "model source system property form tier"),
            **same("correlations", "temperature_min temperature_max pressure_min pressure_max"),
            **same(
                "correlations", "basis composition_min composition_max accuracy_percent accuracy_absolute"
            ),
            "unit": "properties.unit",
            **same("correlations", "accuracy_note note"),
            **same("sources", "citation doi"),
            "read_from": Computed(
                "coalesce(correlations.read_from, sources.read_from)", "Where the coefficients were read"
            ),
        },
        """correlations
        JOIN sources ON sources.key = correlations.source
        JOIN properties ON properties.name = correlations.property""",
    ),
    "flat_coefficients": View(
        "The coefficients of every correlation, with any correction",
        {
            **same("correlations", "model system property"),
            **same("coefficients", "position name printed value"),
            **same("errata", "corrected reason"),
        },
        """correlations
        JOIN coefficients ON coefficients.set_id = correlations.coefficient_set_id
        LEFT JOIN errata ON errata.correlation_id = correlations.id AND errata.subject = coefficients.name""",
    ),
    "flat_regions": View(
        "Where each model is verified or refuted",
        {
            "model": "correlations.model",
            **same("regions", "system property status"),
            **same("regions", "temperature_min temperature_max pressure_min pressure_max"),
            **same("regions", "molality_min molality_max percent reason origin"),
        },
        "regions JOIN correlations ON correlations.id = regions.correlation_id",
    ),
    "flat_findings": View(
        "The findings that are open, with any curator's decision",
        {
            "finding": "findings.key",
            **same("findings", "kind system property source model other severity percent message"),
            **same("decisions", "decision reason decided"),
            **same("findings", "source_rows temperature_min temperature_max pressure_min pressure_max"),
            **same("findings", "molality_min molality_max first_run"),
        },
        """findings LEFT JOIN decisions ON decisions.finding = findings.key
        WHERE findings.resolved_run IS NULL""",
    ),
    "flat_sources": View(
        "Every source, with how much it gives",
        {
            "source": "sources.key",
            **same("sources", "authors year title journal volume pages doi origin"),
            "datasets": Computed(
                "(SELECT count(*) FROM datasets WHERE datasets.source = sources.key)", "Number of datasets"
            ),
            "points": Computed(
                "(SELECT coalesce(sum(points), 0) FROM datasets WHERE datasets.source = sources.key)",
                "Number of points, illegible ones included",
            ),
            "correlations": Computed(
                "(SELECT count(*) FROM correlations WHERE correlations.source = sources.key)",
                "Number of correlations",
            ),
            **same("sources", "citation read_from terms note"),
        },
        "sources",
    ),
}
