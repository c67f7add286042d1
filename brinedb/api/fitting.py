"""Fitting an equation to measurements."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from brinedb.workflows.session import Session

if TYPE_CHECKING:
    import pandas as pd

    from brinedb.fitting.fit import Fit


class PoorFitWarning(UserWarning):
    """A fit swings, is overfitted or misses its data."""


class Fitting(Session):
    def fit(
        self,
        property: str,
        system: str,
        *tables: "str | os.PathLike[str] | pd.DataFrame",
        form: str | os.PathLike[str] | None = None,
        expression: str | None = None,
        degree: int | None = None,
        start: Mapping[str, float] | None = None,
        fix: Mapping[str, float | None] | Sequence[str] = (),
        free: Sequence[str] = (),
        sources: Sequence[str] = (),
        exclude: Sequence[str] = (),
        T: tuple[float, float] | None = None,
        p: tuple[float, float] | None = None,
        molality: tuple[float, float] | None = None,
        columns: Sequence[str] = (),
        sheet: str | None = None,
        name: str | None = None,
        prefer: bool = False,
        force: bool = False,
        dry_run: bool = False,
    ) -> "Fit":
        """Fit an equation to `tables` and stored `sources`, or with neither to all stored measurements.

        The equation is a `form` (a model's key, a form's name or a seed folder), an `expression`, or by
        default a series around pure water. `start`, `fix` and `free` take coefficients' names or patterns.
        `T`, `p` and `molality` keep the points within (low, high), in SI.

        The fit is stored as the model `name`, together with any new table, and answers only when named.
        `prefer` makes it the default in its range; for a fit with warnings, that takes `force`.
        """
        from brinedb.workflows.fit_job import FitJob

        job = FitJob(self, property, system, name)
        job.choose_points(tables, sources, exclude, {"T": T, "p": p, "molality": molality}, columns, sheet)
        job.choose_equation(form, expression, degree, start or {}, fix, free)
        fit = job.run(prefer=prefer, force=force, dry_run=dry_run)
        if fit.warnings:
            warnings.warn("\n".join(fit.warnings), PoorFitWarning, stacklevel=2)
        return fit
