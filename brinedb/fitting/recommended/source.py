"""All the recommended surfaces of a database, as one source."""

from collections.abc import Callable, Sequence

import numpy as np
from msgspec.structs import replace

from brinedb.chemistry.records import Correlation, Source
from brinedb.fitting.recommended.gathering import materials
from brinedb.fitting.recommended.mixtures import mixing_error
from brinedb.fitting.recommended.priors import PRIORS, Prior
from brinedb.fitting.recommended.records import correlation_of
from brinedb.fitting.recommended.surface import fit_surface
from brinedb.fitting.recommended.validation import (
    LEAST_PAPERS,
    UNCALIBRATED,
    Calibration,
    Trial,
    calibrate,
    fair_trials,
)
from brinedb.models.registry import build_model
from brinedb.query.catalogue import Catalogue
from brinedb.query.display import counted
from brinedb.query.solution import SHIPPED
from brinedb.store.connection import Store
from brinedb.store.read import read_source

Progress = Callable[[], object]


class Recommender:
    """Fits what `store` holds, under the model key `key`."""

    def __init__(self, store: Store, catalogue: Catalogue, key: str, progress: Progress) -> None:
        self._store, self._catalogue, self._key, self._progress = store, catalogue, key, progress
        rows = store.rows("SELECT key, citation, doi FROM sources")
        self._citations = {row["key"]: (row["citation"], row["doi"]) for row in rows}
        shipped = read_source(store, SHIPPED).correlations if SHIPPED in self._citations else ()
        self._shipped = {(c.system, c.property): c for c in shipped}

    def source(self) -> Source:
        with np.errstate(all="ignore"):
            correlations = tuple(c for prior in PRIORS.values() for c in self._correlations(prior))
        declared = self._catalogue.solutes
        return Source(
            key=self._key,
            title="Recommended values for brines, fitted to published correlations and measurements",
            authors=("brinedb",),
            read_from="Fitted by `brinedb recommend`",
            note="Each correlation lists its papers, but holds none of their points. Those with a DOI were "
            "read from NIST's ThermoML archive (doi:10.18434/mds2-2422) unless they were imported otherwise.",
            solutes=tuple(
                declared[key] for key in sorted({c.system for c in correlations} & declared.keys())
            ),
            correlations=correlations,
        )

    def _correlations(self, prior: Prior) -> list[Correlation]:
        fitted, trials, records = [], [], []
        for material in materials(self._store, self._catalogue, prior):
            self._progress()
            if material.earlier and not material.papers:
                records.append(replace(self._shipped[material.system.key, prior.property], model=self._key))
            elif surface := fit_surface(material):
                fitted.append((material, surface))
                trials += fair_trials(material, surface)
        calibration, accuracy = self._calibration(prior, trials)
        for material, surface in fitted:
            inherited = self._catalogue.evidence(material.earlier) if material.earlier else ()
            cite = self._citations.__getitem__
            records.append(
                correlation_of(surface, material, self._key, calibration, accuracy, cite, inherited)
            )
        return self._with_mixing(prior, sorted(records, key=lambda record: record.system))

    def _precedent(self, prior: Prior) -> Correlation | None:
        return next((c for c in self._shipped.values() if c.property == prior.property), None)

    def _calibration(self, prior: Prior, trials: Sequence[Trial]) -> tuple[Calibration, str]:
        """The calibration, and where it comes from."""
        if (papers := len({trial.source for trial in trials})) >= LEAST_PAPERS:
            points = counted(sum(len(trial.deviation) for trial in trials), "point")
            return calibrate(trials), (
                f"it grows away from the data, and is calibrated on {points} of {papers} papers on all "
                "salts, each left out of the fit in turn."
            )
        if (earlier := self._precedent(prior)) and earlier.accuracy:
            factor, spread = (float(earlier.options[name]) for name in ("coverage_factor", "spread"))
            return Calibration(factor, spread), earlier.accuracy.note
        return UNCALIBRATED, "it grows away from the data. Too few papers were at hand to calibrate it."

    def _with_mixing(self, prior: Prior, records: Sequence[Correlation]) -> list[Correlation]:
        def optioned(mixing: float) -> list[Correlation]:
            errors = {name: repr(error) for name, error in (prior.mixture | {"mixing_error": mixing}).items()}
            return [replace(record, options=record.options | errors) for record in records]

        if not prior.mixture:
            return list(records)
        catalogue, earlier = self._catalogue, self._precedent(prior)
        surfaces = {
            c.system: build_model(c, catalogue.system(c.system), catalogue.resolve) for c in optioned(0)
        }
        measured = mixing_error(self._store, catalogue, prior, surfaces)
        assumed = float(earlier.options["mixing_error"]) if earlier else prior.mixture["mixing_error"]
        return optioned(assumed if measured is None else measured)
