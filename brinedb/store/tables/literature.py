"""Sources, and what they say of themselves and of other works."""

from sqlalchemy import CheckConstraint, Index

from brinedb.store.tables.base import (
    integer,
    interval,
    one_of,
    owner,
    position,
    real,
    reference,
    table,
    text,
)

sources = table(
    "sources",
    "Papers, standards and users' tables",
    text("key", "Short name of the source", primary_key=True),
    text("title", "Title"),
    text("authors", "Authors, separated by semicolons"),
    integer("year", "Year of publication"),
    text("journal", "Journal"),
    text("volume", "Volume"),
    text("pages", "Pages"),
    text("doi", "Digital object identifier", index=True),
    text("citation", "Full citation", nullable=False),
    text("read_from", "Where the numbers were read"),
    text("terms", "Licence or terms of the place where the numbers were read"),
    text("note", "Curator's note"),
    text("origin", "bundled with brinedb, imported or fitted", nullable=False),
    text("digest", "SHA-256 of all that the source gives", nullable=False),
    one_of("origin", ["bundled", "imported", "fitted"]),
)

printings = table(
    "printings",
    "The printings of a work that appeared more than once",
    owner("source", "sources.key", "The work", primary_key=True),
    position(primary_key=True),
    text("title", "Title of this printing", nullable=False),
    text("note", "How this printing differs"),
)

declared_solutes = table(
    "declared_solutes",
    "Solutes as a source defines them, where a formula isn't enough",
    owner("source", "sources.key", "The source that defines it", primary_key=True),
    position(primary_key=True),
    reference("key", "solutes.key", "The solute", index=True),
    text("name", "Its name in this source", nullable=False),
    real("molar_mass", "Its molar mass in this source", "kg/mol", nullable=False),
    text("ions", "Its ions in this source, as JSON", nullable=False),
    text("cas", "Its CAS registry number in this source"),
)

works = table(
    "works",
    "Papers that a survey cites in full, whether or not their values are loaded",
    owner("source", "sources.key", "The source whose survey cites it", primary_key=True),
    position(primary_key=True),
    text("key", "The key that the paper has once it is imported", nullable=False, index=True),
    text("title", "Title"),
    text("authors", "Authors, separated by semicolons"),
    integer("year", "Year of publication"),
    text("journal", "Journal"),
    text("volume", "Volume"),
    text("pages", "Pages"),
    text("doi", "Digital object identifier"),
    text("citation", "Full citation", nullable=False),
)

survey_entries = table(
    "survey_entries",
    "Who measured what: the rows of papers' literature tables, and a row for each stored dataset",
    owner("source", "sources.key", "The source that lists the work, or holds its data", primary_key=True),
    position(primary_key=True),
    owner("dataset_id", "datasets.id", "The dataset summarised; NULL if listed", nullable=True, index=True),
    reference("system", "systems.key", "The system", index=True),
    text("author", "First author", nullable=False),
    integer("year", "Year of the work"),
    text("reference", "The work's citation, as the source gives it"),
    text("kind", "measurement, review or compilation", nullable=False),
    text("method", "Method of measurement"),
    text("properties", "Properties measured, separated by semicolons"),
    real("uncertainty_percent", "Stated relative uncertainty", "%"),
    real("uncertainty_absolute", "Stated absolute uncertainty, in uncertainty_unit"),
    text("uncertainty_unit", "Unit of uncertainty_absolute"),
    *interval("temperature", "K"),
    *interval("pressure", "Pa"),
    *interval("molality", "mol/kg"),
    text("method_printed", "Method as printed"),
    text("properties_printed", "Properties as printed"),
    text("uncertainty_printed", "Uncertainty as printed"),
    text("temperature_printed", "Temperature range as printed"),
    text("pressure_printed", "Pressure range as printed"),
    text("composition_printed", "Composition range as printed"),
    text("note", "Curator's note"),
    text("method_name", "The method's readable name, the same for every source"),
    text("work", "For a dataset in an archive, the key of its paper in works"),
    text("dataset", "For a dataset in an archive, its name within the paper"),
    integer("points", "For a dataset in an archive, its number of points"),
    real("deviation_percent", "Mean absolute deviation from the default answers that ship", "%"),
    Index(None, "work", "dataset"),
    one_of("kind", ["measurement", "review", "compilation"]),
)

errata = table(
    "errata",
    "Faults in what a source printed; the printed text is never overwritten",
    owner("source", "sources.key", "The source", primary_key=True),
    position(primary_key=True),
    owner("dataset_id", "datasets.id", "The dataset at fault, if any", nullable=True, index=True),
    owner("correlation_id", "correlations.id", "The correlation at fault, if any", nullable=True, index=True),
    text("subject", "What is wrong: a coefficient, a column or a passage", nullable=False),
    text("printed", "The text as printed", nullable=False),
    text("corrected", "What it should be, if that is known"),
    text("reason", "Why it is taken to be wrong", nullable=False),
    integer("source_row", "The point's line or position in the source"),
    CheckConstraint("dataset_id IS NULL OR correlation_id IS NULL", name="owner"),
)

claims = table(
    "claims",
    "Deviations that a paper reports for a dataset or a correlation",
    owner("source", "sources.key", "The source", primary_key=True),
    position(primary_key=True),
    owner("dataset_id", "datasets.id", "The dataset, if it is about one", nullable=True, index=True),
    owner("correlation_id", "correlations.id", "The correlation, if about one", nullable=True, index=True),
    text("statistic", "aad (mean absolute), max or sd", nullable=False),
    real("percent", "The claimed deviation", "%", nullable=False),
    text("against", "The other work compared; NULL for the paper's own points"),
    text("note", "Curator's note"),
    one_of("statistic", ["aad", "max", "sd"]),
    CheckConstraint("(dataset_id IS NULL) <> (correlation_id IS NULL)", name="owner"),
)
