"""The tables of the consistency jobs and of their reports."""

from sqlalchemy import CheckConstraint, Index

from brinedb.store.tables.base import boolean, integer, interval, one_of, owner, real, reference, table, text

COMPARISONS = ["points", "sources", "models"]
VERDICTS = ["consistent", "inconsistent", "inconclusive"]
DECISIONS = ["accepted", "dismissed"]

runs = table(
    "runs",
    "The runs of the consistency jobs that found something changed",
    integer("id", "Number of the run", primary_key=True, autoincrement=False),
    text("finished", "When it ended, in UTC", nullable=False),
    text("version", "Version of brinedb", nullable=False),
    text("data_version", "Hash of all its inputs; run_inputs has each source's", nullable=False),
    integer("recomputed", "Number of pairs of system and property that it computed", nullable=False),
    integer("reused", "Number of pairs whose inputs hadn't changed", nullable=False),
)

run_inputs = table(
    "run_inputs",
    "The sources that a run found added, changed or removed since the run before",
    owner("run_id", "runs.id", "The run", primary_key=True),
    text("source", "Key of the source", primary_key=True),
    text("digest", "SHA-256 of all that the source gave; NULL if it was removed"),
)

checked_sources = table(
    "checked_sources",
    "The sources whose results are stored",
    owner("source", "sources.key", "The source", primary_key=True),
    text("digest", "Its SHA-256 when it was checked", nullable=False),
)

checked_subjects = table(
    "checked_subjects",
    "The pairs of system and property whose results are stored",
    owner("system", "systems.key", "The system", primary_key=True),
    reference("property", "properties.name", "The property", primary_key=True),
    text("digest", "SHA-256 of all that its results depend on", nullable=False),
)

deviations = table(
    "deviations",
    "How points, sources and models differ, as 100·(first − second)/second",
    owner("system", "systems.key", "The system", primary_key=True),
    reference("property", "properties.name", "The property", primary_key=True),
    integer(
        "position", "Place among the rows of this system and property", primary_key=True, autoincrement=False
    ),
    text(
        "kind",
        "points: source against model; sources: source against other, carried by model; "
        "models: model against other",
        nullable=False,
    ),
    text("model", "Key of the model"),
    owner("source", "sources.key", "Source of the points", nullable=True, index=True),
    text("other", "The second source or model"),
    integer("n", "Number of states compared", nullable=False),
    real("aad", "Mean absolute deviation", "%"),
    real("bias", "Mean deviation", "%"),
    real("sd", "Standard deviation of the deviations", "%"),
    real("max", "Largest absolute deviation", "%"),
    real("normalised_error", "Mean of |difference| over the combined expanded uncertainty"),
    text("verdict", "consistent, inconsistent or inconclusive", nullable=False),
    boolean("independent", "False where one side was fitted to, or repeats, the other"),
    real("claimed_aad", "Mean absolute deviation that the paper claims", "%"),
    real("claimed_max", "Largest deviation that the paper claims", "%"),
    real("carrying_error", "Mean expanded error of carrying one source's points to the other's", "%"),
    real("temperature", "Temperature of the largest deviation", "K"),
    real("pressure", "Pressure of the largest deviation", "Pa"),
    real("molality", "Molality of the largest deviation", "mol/kg"),
    one_of("kind", COMPARISONS),
    one_of("verdict", VERDICTS),
    CheckConstraint("n >= 0", name="n"),
)

# Sources and systems are plain text here: a finding stays on record after its source has gone.
findings = table(
    "findings",
    "The faults and disagreements that any run has found",
    text("key", "Lasting name of the finding, from its kind and subject", primary_key=True),
    text("kind", "The rule that found it", nullable=False),
    text("system", "The system", nullable=False),
    text("property", "The property", nullable=False),
    text("source", "The source at fault, or the source of the model at fault"),
    text("model", "The model concerned"),
    text("other", "The source or model on the other side"),
    real("severity", "How bad it is, for sorting: higher is worse", nullable=False),
    real("percent", "Size of the fault", "%"),
    text("message", "What is wrong, and what to do about it", nullable=False),
    text("source_rows", "The points concerned, as dataset:row, separated by semicolons"),
    *interval("temperature", "K"),
    *interval("pressure", "Pa"),
    *interval("molality", "mol/kg"),
    reference("first_run", "runs.id", "The run that first found it"),
    reference("resolved_run", "runs.id", "The run that no longer found it; NULL while open", nullable=True),
    Index(None, "system", "property"),
)

decisions = table(
    "decisions",
    "What a curator decided about a finding",
    reference("finding", "findings.key", "The finding", primary_key=True),
    text("decision", "accepted: the fault is real; dismissed: it isn't", nullable=False),
    text("reason", "Why", nullable=False),
    text("decided", "When, in UTC", nullable=False),
    one_of("decision", DECISIONS),
)

CHANGES = ["new", "changed", "resolved"]

reports = table(
    "reports",
    "The reports that were written",
    integer("id", "Number of the report", primary_key=True, autoincrement=False),
    text("written", "When, in UTC", nullable=False),
    text("version", "Version of brinedb", nullable=False),
    text("data_version", "Hash of all its inputs", nullable=False),
    reference("run_id", "runs.id", "The run whose results it shows", nullable=True),
    integer("findings", "Number of open findings, without the dismissed ones", nullable=False),
    integer("new", "Number of findings that the report before didn't have", nullable=False),
    integer("changed", "Number of findings whose size had changed", nullable=False),
    integer("resolved", "Number of findings that had gone", nullable=False),
)

report_changes = table(
    "report_changes",
    "The findings that a report showed as new, changed or resolved, as they then stood",
    owner("report_id", "reports.id", "The report", primary_key=True),
    text("finding", "Key of the finding", primary_key=True),
    text("change", "new, changed or resolved", nullable=False),
    text("kind", "The rule that found it", nullable=False),
    text("system", "The system", nullable=False),
    text("property", "The property", nullable=False),
    text("source", "The source at fault, or the source of the model at fault"),
    text("model", "The model concerned"),
    real("severity", "How bad it was, for sorting: higher is worse", nullable=False),
    real("percent", "Size of the fault", "%"),
    text("message", "What was wrong", nullable=False),
    one_of("change", CHANGES),
)
