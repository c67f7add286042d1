"""From laboratories' reports and tables of samples to `Analyses`.

A layout (`wide`, `listed`, `documents`, `phreeqc`) turns a file into a `Sheet` of labelled fields without
judging them. `labels` says what each label means, and `amounts` what that makes of each sample.
"""

from brinedb.formats.analysis.reader import read_analyses

__all__ = ["read_analyses"]
