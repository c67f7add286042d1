"""From whatever is given to `import`, to sources in the queue."""

import os
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import msgspec

from brinedb.chemistry.records import Key, Source
from brinedb.errors import InputError
from brinedb.formats.archives import files_in, holds_documents
from brinedb.formats.seeds import SOURCE_FILE, read_seed, seed_folders
from brinedb.formats.thermoml.stream import read_files
from brinedb.workflows.import_queue import ImportQueue
from brinedb.workflows.import_report import ImportReport

if TYPE_CHECKING:
    import pandas as pd


class Importer:
    def __init__(
        self,
        queue: ImportQueue,
        report: ImportReport,
        key: str | None,
        table: Mapping[str, Any],
        progress: bool,
    ) -> None:
        try:
            msgspec.convert(key, Key | None)
        except msgspec.ValidationError:
            raise InputError(
                f"{key!r} can't be a source key. Use letters, digits, '.', '_' and '-'."
            ) from None
        self._queue = queue
        self._report = report
        self._key = key
        self._table_options = table
        self._progress = progress and sys.stderr.isatty()

    def take(self, given: "str | os.PathLike[str] | pd.DataFrame") -> None:
        name = os.fspath(given) if isinstance(given, str | os.PathLike) else "DataFrame"
        with self._refusal(name):
            if not isinstance(given, str | os.PathLike):
                self._table(given, name)
            elif re.match(r"https?://", name, re.IGNORECASE):
                self._url(name)
            elif "://" in name:
                raise InputError("only http:// and https:// addresses can be imported")
            else:
                self._path(Path(given).expanduser(), name)

    @contextmanager
    def _refusal(self, name: str) -> Iterator[None]:
        """Report a bad input, and go on to the next."""
        try:
            yield
        except InputError as error:
            is_named = str(error).startswith((name, str(Path(name)), Path(name).name or name))
            self._report.failures.append(str(error) if is_named else f"{name}: {error}")
        except OSError as error:
            self._report.failures.append(f"{name}: {error.strerror or error}")

    @contextmanager
    def _bar(self, label: str) -> Iterator[Callable[[int, int | None], None]]:
        if not self._progress:
            yield lambda done, total: None
            return
        from tqdm import tqdm

        with tqdm(desc=label, unit="B", unit_scale=True, leave=False) as bar:

            def show(done: int, total: int | None) -> None:
                bar.total = total
                bar.update(max(done - bar.n, 0))

            yield show

    def _url(self, url: str) -> None:
        from brinedb.formats.download import download

        with tempfile.TemporaryDirectory() as folder:
            with self._bar("Downloading") as show:
                file = download(url, Path(folder), show)
            self._path(file, url)

    def _path(self, path: Path, name: str) -> None:
        path.stat()
        if path.name == SOURCE_FILE:
            self._seeds([path.parent])
        elif path.is_dir():
            seeds, files = seed_folders(path), files_in(path)
            if not seeds and not files:
                raise InputError(
                    "holds no ThermoML document, archive or seed folder. Name each table itself."
                )
            self._seeds(seeds)
            self._thermoml({file: str(file) for file in files}, name)
        elif holds_documents(path):
            self._thermoml({path: name}, name)
        else:
            self._table(path, name)

    def _check_options(self, count: int) -> None:
        if count and (given := [option for option, value in self._table_options.items() if value]):
            raise InputError(
                f"is not a table, so --{given[0].removesuffix('s')} doesn't apply. Leave it out."
            )
        if count > 1 and self._key:
            raise InputError("holds several sources, and --source can name only one. Leave it out.")

    def _renamed(self, source: Source) -> Source:
        return msgspec.structs.replace(source, key=self._key) if self._key else source

    def _seeds(self, folders: list[Path]) -> None:
        self._check_options(len(folders))
        if folders:
            self._queue.refresh()
        for folder in folders:
            with self._refusal(str(folder)):
                self._queue.add(str(folder), self._renamed(read_seed(folder)), Counter(), "{dataset}.csv row")

    def _thermoml(self, files: Mapping[Path, str], name: str) -> None:
        self._check_options(len(files))
        if not files:
            return
        found = False
        total = sum(file.stat().st_size for file in files)
        outcomes = read_files([(str(file), label) for file, label in files.items()])
        with closing(outcomes), self._bar("Importing") as show:
            for outcome in outcomes:
                if self._key and outcome.name not in files.values():
                    raise InputError("is an archive, and --source can name only one document. Leave it out.")
                found = True
                with self._refusal(outcome.name):
                    if isinstance(outcome.source, str):
                        raise InputError(outcome.source)
                    self._document(outcome.name, outcome.source, Counter(outcome.skipped))
                show(round(outcome.progress * total), total)
        if not found:
            raise InputError("holds no .xml document. Unpack any tables or seed folders, and import those.")

    def _document(self, name: str, source: Source, skipped: Counter[str]) -> None:
        source = self._renamed(source)
        origin = self._queue.origins.get(source.key)
        if origin == "bundled" and not self._key:
            # brinedb's own export of a bundled source, which lacks its correlations and survey.
            source = msgspec.structs.replace(source, key=f"{source.key}-thermoml")
            self._report.notes.append(f"{name}: stored as {source.key}, beside the bundled source.")
        # A document that has lost all its brine data must still replace what it held before.
        if source.datasets or origin == "imported":
            self._queue.add(name, source, skipped, "{dataset} point")
        else:
            self._report.empty_documents += 1
            self._report.skipped.update(skipped)

    def _table(self, table: "Path | pd.DataFrame", name: str) -> None:
        from brinedb.formats.tables import read_table

        self._queue.refresh()
        solutes = self._queue.catalogue.solutes
        reading = read_table(table, solutes=solutes, source=self._key, **self._table_options)
        self._report.notes += reading.explanations
        self._queue.add(name, reading.source, +Counter({"left out of a table, as noted": reading.left_out}))
