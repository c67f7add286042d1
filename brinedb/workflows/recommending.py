"""Regenerating the recommended models."""

import os
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from brinedb.chemistry.records import Correlation
from brinedb.errors import InputError
from brinedb.fitting.gases.source import SHIPPED_GASES, GasFitter
from brinedb.fitting.recommended.source import Recommender
from brinedb.formats.atomic import replacing
from brinedb.formats.destination import is_vacant
from brinedb.formats.seeds import SOURCE_FILE, read_seed, write_seed
from brinedb.query.catalogue import Catalogue
from brinedb.query.solution import REGENERATED, SHIPPED
from brinedb.workflows.checking import refresh
from brinedb.workflows.ingest import ingest
from brinedb.workflows.session import Session


def recommend(session: Session, out: str | os.PathLike[str] | None, *, progress: bool) -> pd.DataFrame:
    folder = None if out is None else _replaceable(Path(out))
    if folder and folder.name == SHIPPED_GASES:
        source = GasFitter(session.store, session.catalogue).afresh()
        with replacing(folder) as draft:
            write_seed(source, draft)
        return pd.DataFrame(map(_row, source.correlations[1:]))
    key = SHIPPED if folder and folder.name == SHIPPED else REGENERATED
    # What earlier runs concluded from the papers must not reach a fit that leaves one out.
    catalogue = Catalogue(session.store, shipped_regions_only=True)
    with tqdm(desc="Fitting", unit=" surfaces", leave=False, disable=None if progress else True) as bar:
        source = Recommender(session.store, catalogue, key, bar.update).source()
    if folder is None:
        gases = GasFitter(session.store, catalogue).updated()
        with session.store.transaction():
            ingest(session, [source, *filter(None, [gases])], origin="fitted")
            # Every answer has a new model. Comparing that with the others waits for the first `findings`.
            refresh(session.store, "brief")
    else:
        with replacing(folder) as draft:
            write_seed(source, draft)
    return pd.DataFrame(map(_row, source.correlations))


def _replaceable(folder: Path) -> Path:

    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a folder for the seed.")
    if not is_vacant(folder):
        alone = {file.name for file in folder.iterdir()} - {"correlations"} == {SOURCE_FILE}
        if not alone or read_seed(folder).key not in (SHIPPED, REGENERATED, SHIPPED_GASES):
            raise InputError(
                f"{folder} holds something else than recommended models. Name a new or empty folder."
            )
    return folder


def _row(correlation: Correlation) -> dict[str, object]:
    used = [paper for paper in correlation.evidence if paper.n and not paper.set_aside]
    return {
        "model": correlation.model,
        "system": correlation.system,
        "property": correlation.property,
        "papers": len(used),
        "points": sum(paper.n for paper in used),
        "set_aside": sum(paper.set_aside is not None for paper in correlation.evidence),
        "temperature_min": correlation.range.temperature[0],
        "temperature_max": correlation.range.temperature[1],
        "mass_fraction_max": correlation.range.composition[1],
        "uncertainty_percent": correlation.accuracy and correlation.accuracy.percent,
        "note": correlation.note,
    }
