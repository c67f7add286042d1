"""Regenerates seeds/thermoml-survey: `python scripts/survey_archive.py ARCHIVE...`.

An ARCHIVE is anything that `brinedb import` takes, such as "nist". Run it after the default models change.
"""

import argparse
import tempfile
from pathlib import Path

import brinedb
from brinedb.formats.seeds import write_seed
from brinedb.resources import SEEDS
from brinedb.workflows.surveying import ARCHIVE_SURVEY, survey_imports

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("archives", nargs="+", metavar="ARCHIVE")
parser.add_argument("--out", type=Path, default=SEEDS / ARCHIVE_SURVEY.key, help="the seed folder to write")
arguments = parser.parse_args()

with tempfile.TemporaryDirectory() as folder, brinedb.open(Path(folder, "all.db"), create=True) as database:
    if failures := database.import_files(*arguments.archives, progress=True).failures:
        raise SystemExit("\n".join(failures))
    source = survey_imports(database.store)
write_seed(source, arguments.out)
print(f"{arguments.out}: {len(source.survey):,} rows from {len(source.works):,} papers")
