"""Writing stored data out again."""

import os

from brinedb.workflows.literature import Literature


class Exporting(Literature):
    def export(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        system: str | None = None,
        property: str | None = None,
        source: str | None = None,
        force: bool = False,
    ) -> list[str]:
        """Write points ("csv", "parquet", "xlsx"), sources ("thermoml", "seed") or all ("release").

        The format is by default the one that the path's ending names. The export appears whole or not at
        all, and replaces only an earlier one, unless `force` is set. Returns notes on what was written.
        """
        from brinedb.workflows.export_job import ExportJob

        return ExportJob(self, path, format, self._filters(system, property, source), force).run()
