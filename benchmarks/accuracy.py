"""The recommended models on papers that they were not fitted to, beside Laliberté's on the same points.

Each paper is left out in turn, and the whole fit is made again without it: range, rejections and correction.
Every paper counts, the wrong ones too.

Run: python benchmarks/accuracy.py ARCHIVE
"""

import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import brinedb
from brinedb.fitting.recommended.gathering import materials
from brinedb.fitting.recommended.material import Material
from brinedb.fitting.recommended.mixtures import mixed_papers
from brinedb.fitting.recommended.priors import PRIORS, Prior
from brinedb.fitting.recommended.surface import fit_surface
from brinedb.fitting.recommended.validation import Trial, calibrate, folds
from brinedb.models.forms.salt_surface import AMBIENT
from brinedb.query.catalogue import Catalogue
from brinedb.query.solution import SHIPPED

RIVALS = {"density": "laliberte-2009", "viscosity": "laliberte-2009", "vapor_pressure": "pitzer"}
# An isotherm's rise is measured over at least this much pressure, in Pa.
LEAST_SPAN = 10e6


def left_out(catalogue: Catalogue, material: Material) -> Iterator[tuple[Trial, pd.DataFrame]]:
    property = material.prior.property
    rivals = [m for m in catalogue.models(property, material.system) if m.key == RIVALS[property]]
    kept = surface.papers if (surface := fit_surface(material)) else {}
    for fold in folds(material):
        trial, state, value = Trial.of(fold), fold.points.state, fold.points.value
        rival = np.full(len(value), np.nan)
        for model in rivals:
            rival = np.where(model.covers(state, value), value / model(state) - 1, np.nan)
        columns = {"T": state.T, "p": state.p, "m": state.molality, "ours": trial.deviation, "rival": rival}
        labels = {"system": material.system.key, "source": fold.source, "kept": fold.source in kept}
        yield trial, pd.DataFrame(columns | labels | {"stated": trial.stated})


def trials_of(catalogue: Catalogue, database: brinedb.Database, prior: Prior) -> pd.DataFrame:
    """A row a point. Its uncertainty is calibrated on nine tenths of the papers, its own not among them."""
    found = [pair for m in materials(database.store, catalogue, prior) for pair in left_out(catalogue, m)]
    tenth = [zlib.crc32(trial.source.encode()) % 10 for trial, _ in found]
    fair = [(part, t) for part, (t, frame) in zip(tenth, found, strict=True) if frame["kept"].all()]
    calibrations = [calibrate([trial for other, trial in fair if other != part]) for part in range(10)]
    return pd.concat(
        frame.assign(uncertainty=calibrations[part](trial.doubt))
        for part, (trial, frame) in zip(tenth, found, strict=True)
    ).reset_index(drop=True)


def summary(points: pd.DataFrame) -> dict[str, float]:
    ours, rival = 100 * points["ours"].abs(), 100 * points["rival"].abs()
    within = points["ours"].abs() <= np.hypot(points["uncertainty"], points["stated"])
    return {
        "points": len(points),
        "papers": points["source"].nunique(),
        "salts": points["system"].nunique(),
        "median": ours.median(),
        "mean": ours.mean(),
        "rival median": rival.median() if rival.notna().all() else np.nan,
        "rival mean": rival.mean() if rival.notna().all() else np.nan,
        "covered": 100 * within.mean(),
        "uncertainty": 100 * points["uncertainty"].median(),
    }


def rises(points: pd.DataFrame) -> pd.DataFrame:
    """The error, in %, of each point's ratio to the lowest pressure's on its isotherm."""
    isotherms = points.sort_values("p").groupby(["source", "system", "m", points["T"].round()])
    start = isotherms[["p", "ours", "rival"]].transform("first")
    errors = 100 * ((1 + points[["ours", "rival"]]) / (1 + start[["ours", "rival"]]) - 1).abs()
    return errors[points["p"] - start["p"] >= LEAST_SPAN].dropna()


def mixtures(catalogue: Catalogue, database: brinedb.Database, prior: Prior) -> pd.DataFrame:
    """No surface is fitted to a mixture, so the shipped ones are tested as they are."""
    models = database.models(property=prior.property)
    keys = models.loc[models["model"] == SHIPPED, "system"]
    surfaces = {key: catalogue.resolve(f"{SHIPPED}:{key}:{prior.property}") for key in keys}
    frames = []
    for number, (model, points) in enumerate(mixed_papers(database.store, catalogue, prior, surfaces)):
        state, value, rival = points.state, model(points.state), np.full(len(points), np.nan)
        for other in catalogue.models(prior.property, model.system):
            if other.key == RIVALS[prior.property]:
                rival = np.where(other.covers(state, value), points.value / other(state) - 1, np.nan)
        columns = {
            "ours": points.value / value - 1,
            "rival": rival,
            "uncertainty": model.uncertainty(state, value) / value,
            "stated": np.nan_to_num(points.uncertainty) / value,
        }
        frames.append(pd.DataFrame(columns).assign(system=model.system.key, source=number))
    return pd.concat(frames)


def report(database: brinedb.Database, prior: Prior) -> None:
    catalogue = Catalogue(database.store, shipped_regions_only=True)
    points = trials_of(catalogue, database, prior)
    shared, pressed = points["rival"].notna(), points["p"] > AMBIENT
    groups = {
        "ambient, in the rival's range": points[shared & ~pressed],
        "above 1 MPa, in the rival's range": points[shared & pressed],
        "above 1 MPa, all": points[pressed],
        "all": points,
        "all but the papers set aside": points[points["kept"]],
    }
    if prior.mixture:
        groups["mixtures, in the rival's range"] = mixtures(catalogue, database, prior).dropna()
    table = pd.DataFrame({name: summary(group) for name, group in groups.items() if len(group)}).T
    print(f"\n{prior.property}, in %; the rival is {RIVALS[prior.property]}")
    print(table.to_string(float_format="{:.4g}".format, na_rep=""))
    if len(errors := rises(points)):
        for name in ("ours", "rival"):
            median, mean = errors[name].median(), errors[name].mean()
            print(f"rise along isotherms, {name}: median {median:.2g}, mean {mean:.2g}, n {len(errors)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, brinedb.open(Path(folder, "b.db"), create=True) as database:
        database.import_files(sys.argv[1])
        with np.errstate(all="ignore"):
            for prior in PRIORS.values():
                report(database, prior)
