"""Seed folders: `source.toml`, a CSV file of points for each dataset, `survey.csv`, and `correlations/`."""

import tomllib
from pathlib import Path

import msgspec
import tomli_w

from brinedb.chemistry.records import Dataset, Point, Source, SurveyEntry, Work
from brinedb.chemistry.validation import check_dataset, check_point, check_survey_entry
from brinedb.errors import InputError
from brinedb.formats.seeds.correlations import read_correlations, write_correlations
from brinedb.formats.seeds.rows import read_rows, read_text, to_record, write_rows

SOURCE_FILE = "source.toml"
SURVEY_FILE = "survey.csv"
WORKS_FILE = "works.csv"

_POINT_FIELDS = [name for name in Point.__struct_fields__ if name != "amounts"]


def seed_folders(path: Path) -> list[Path]:
    """`path` if it is a seed folder, else the seed folders directly in it."""
    if (path / SOURCE_FILE).is_file():
        return [path]
    return sorted(file.parent for file in path.glob(f"*/{SOURCE_FILE}"))


def read_seed(folder: Path) -> Source:
    """Read and validate a seed folder. An error names the file, the row or entry, and the cause."""
    file = folder / SOURCE_FILE
    try:
        document = tomllib.loads(read_text(file))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{file}: {error}") from None
    entries = document.pop("correlations", [])
    source = to_record(document, Source, str(file))
    correlations = read_correlations(entries, file)
    datasets = []
    for dataset in source.datasets:
        with InputError.located(f"{file}, dataset {dataset.key}"):
            check_dataset(dataset)
        datasets.append(
            msgspec.structs.replace(dataset, points=_points(_points_file(folder, dataset), dataset))
        )
    survey = _survey(folder / SURVEY_FILE) if (folder / SURVEY_FILE).exists() else source.survey
    # Only a survey that cites works has them: in an older seed, works.csv may be a dataset.
    cites = any(entry.work for entry in survey) and (folder / WORKS_FILE).exists()
    works = _works(folder / WORKS_FILE) if cites else source.works
    return msgspec.structs.replace(
        source, correlations=correlations, datasets=tuple(datasets), survey=survey, works=works
    )


def _points_file(folder: Path, dataset: Dataset) -> Path:
    name = f"{dataset.key}.csv"
    return folder / (f"_{name}" if name.lower() == SURVEY_FILE else name)


def _amount_columns(dataset: Dataset) -> list[str]:
    """Each is named for its component; a second one for the same component is "NaCl (2)"."""
    names = [amount.component for amount in dataset.amounts]
    return [
        f"{name} ({names[:n].count(name) + 1})" if name in names[:n] else name for n, name in enumerate(names)
    ]


def _points(file: Path, dataset: Dataset) -> tuple[Point, ...]:
    points, components = [], _amount_columns(dataset)
    for line, cells in read_rows(file):
        amounts = [cells.pop(name, "") for name in components]
        point = to_record({"row": line, **cells, "amounts": amounts}, Point, f"{file}, row {line}")
        with InputError.located(f"{file}, row {line}"):
            check_point(point, dataset)
        points.append(point)
    if not points:
        raise InputError(f"{file}: no points")
    return tuple(points)


def _survey(file: Path) -> tuple[SurveyEntry, ...]:
    entries = []
    for line, cells in read_rows(file):
        fields = {**cells, "properties": cells.get("properties", "").split()}
        entry = to_record(fields, SurveyEntry, f"{file}, row {line}")
        with InputError.located(f"{file}, row {line}"):
            check_survey_entry(entry)
        entries.append(entry)
    return tuple(entries)


def _works(file: Path) -> tuple[Work, ...]:
    return tuple(
        to_record(
            cells | {"authors": cells["authors"].split(" | ") if "authors" in cells else ()},
            Work,
            f"{file}, row {line}",
        )
        for line, cells in read_rows(file)
    )


def write_seed(source: Source, folder: Path) -> None:
    """Write a source into `folder`, so that `read_seed` gives it back."""
    folder.mkdir(parents=True, exist_ok=True)
    bare = tuple(msgspec.structs.replace(dataset, points=()) for dataset in source.datasets)
    apart = any(entry.work for entry in source.survey)
    rest = msgspec.structs.replace(source, datasets=bare, survey=(), correlations=())
    document = msgspec.to_builtins(msgspec.structs.replace(rest, works=()) if apart else rest)
    if entries := write_correlations(source.correlations, folder / SOURCE_FILE):
        document["correlations"] = entries
    (folder / SOURCE_FILE).write_text(tomli_w.dumps(document), encoding="utf-8", newline="")
    for dataset in source.datasets:
        components = _amount_columns(dataset)
        rows = [
            dict(zip(components, point.amounts, strict=True)) | {f: getattr(point, f) for f in _POINT_FIELDS}
            for point in dataset.points
        ]
        if not rows:
            raise InputError(f"the dataset {dataset.key} of {source.key} has no points")
        if all(point.row == line for line, point in enumerate(dataset.points, 2)):
            rows = [row | {"row": None} for row in rows]
        write_rows(_points_file(folder, dataset), rows)
    if source.survey:
        surveyed = [msgspec.structs.asdict(e) | {"properties": " ".join(e.properties)} for e in source.survey]
        write_rows(folder / SURVEY_FILE, surveyed)
    if apart:
        cited = [msgspec.structs.asdict(w) | {"authors": " | ".join(w.authors)} for w in source.works]
        write_rows(folder / WORKS_FILE, cited)
