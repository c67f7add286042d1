"""Adding and removing sources."""

import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

from brinedb.errors import InputError
from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

    from brinedb.workflows.import_report import ImportReport


class PartialImportWarning(UserWarning):
    """Some inputs were refused, and the rest went in."""


class Importing(Session):
    def import_files(
        self,
        *inputs: "str | os.PathLike[str] | pd.DataFrame",
        system: str | None = None,
        source: str | None = None,
        columns: Sequence[str] = (),
        property: str | None = None,
        sheet: str | None = None,
        dry_run: bool = False,
        progress: bool = False,
    ) -> "ImportReport":
        """Import ThermoML documents, archives, folders, URLs, seed folders, tables and DataFrames.

        `system`, `columns` (as in "Temp=T:degC"), `property` and `sheet` say how to read a table.
        `source` is the key to store one input under. A source whose key is already stored is replaced.

        A bad input is listed in the report's `failures`, with a warning, and the rest go in. If every
        input is bad, this raises `InputError`.
        """
        from brinedb.workflows.import_inputs import Importer
        from brinedb.workflows.import_queue import ImportQueue
        from brinedb.workflows.import_report import ImportReport

        if not inputs:
            raise InputError("Give a file, a folder, a URL or a DataFrame to import.")
        if source and len(inputs) > 1:
            raise InputError("A source key names one input. Import the others by themselves.")
        report = ImportReport(dry_run)
        queue = ImportQueue(self, report)
        columns = (columns,) if isinstance(columns, str) else columns
        table = {"system": system, "columns": columns, "property": property, "sheet": sheet}
        importer = Importer(queue, report, source, table, progress)
        for given in inputs:
            importer.take(given)
        queue.flush()
        if queue.changed and not self._after_import():
            report.notes.append("Next, run `brinedb check`: it weighs these points against the models.")
        if report.failures:
            if not report.sources and not report.empty_documents:
                raise InputError("\n".join(report.failures))
            warnings.warn("\n".join(report.failures), PartialImportWarning, stacklevel=2)
        return report

    def remove(self, source: str, *, force: bool = False) -> None:
        """Delete a source, named by its key or DOI, with all that it gives. A bundled one needs `force`."""
        from brinedb.store.write import remove_source

        rows = self.store.rows("SELECT key, origin FROM sources WHERE key = :name", name=source)
        rows = rows or self.store.rows(
            "SELECT key, origin FROM sources WHERE lower(doi) = :doi ORDER BY key", doi=source.lower()
        )
        if len(rows) > 1:
            raise InputError(
                f"{' and '.join(row['key'] for row in rows)} have that DOI. Name one by its key."
            )
        key = rows[0]["key"] if rows else source
        if rows and rows[0]["origin"] == "bundled" and not force:
            raise InputError(
                f"{key} comes with brinedb, and answers may depend on it. To remove it, add --force."
            )
        with self.store.transaction() as connection:
            remove_source(connection, key)
        self._after_import()
