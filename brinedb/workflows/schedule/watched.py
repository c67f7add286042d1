"""What a scheduled report imports from a watched folder."""

from pathlib import Path

from brinedb.formats.archives import files_in
from brinedb.formats.seeds import SOURCE_FILE

_TABLES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods", ".parquet")
# Hidden files, Excel's lock files, and notes about the folder.
_PASSED_OVER = (".", "~$", "readme", "license", "licence")


def watched_inputs(folder: Path, report_folder: Path) -> list[Path]:
    """The seed folders, ThermoML documents, archives and tables at any depth, outside the report itself."""

    def is_wanted(path: Path) -> bool:
        parts = path.relative_to(folder).parts
        in_report = report_folder.is_relative_to(folder) and path.is_relative_to(report_folder)
        return not in_report and not any(part.lower().startswith(_PASSED_OVER) for part in parts)

    seeds = sorted(file.parent for file in folder.rglob(SOURCE_FILE) if is_wanted(file))
    tables = sorted(path for path in folder.rglob("*") if path.suffix.lower() in _TABLES and path.is_file())
    loose = [table for table in tables if not any(map(table.is_relative_to, seeds))]
    return [*(seed / SOURCE_FILE for seed in seeds), *filter(is_wanted, [*files_in(folder), *loose])]
