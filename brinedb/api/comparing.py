"""Comparing a user's table with the database."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

    from brinedb.workflows.comparison import Comparison


class Comparing(Session):
    def compare(
        self,
        table: "str | os.PathLike[str] | pd.DataFrame",
        *,
        system: str | None = None,
        columns: Sequence[str] = (),
        property: str | None = None,
        sheet: str | None = None,
        source: str | None = None,
    ) -> "Comparison":
        """Compare a table's points with every model and every overlapping source. Nothing is stored.

        The table and the options are those of `import_files`. The result has the DataFrames `deviations`,
        `points` and `suspects`, and `plot(path)` saves the deviation plot.
        """
        from brinedb.formats.tables import read_table
        from brinedb.workflows.compare_table import compare_table
        from brinedb.workflows.ingest import ingest

        catalogue = self.catalogue
        reading = read_table(
            os.path.expanduser(table) if isinstance(table, str | os.PathLike) else table,  # noqa: PTH111
            solutes=catalogue.solutes,
            system=system,
            columns=(columns,) if isinstance(columns, str) else columns,
            property=property,
            sheet=sheet,
            source=source,
        )
        (read,) = ingest(self, [reading.source], origin="imported", dry_run=True, catalogue=catalogue)
        return compare_table(self.store, catalogue, read.source, read.measurements, reading.explanations)
