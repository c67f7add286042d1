"""A new seed folder: a commented skeleton for a curator to fill in."""

import re
from contextlib import nullcontext
from pathlib import Path

from anyascii import anyascii

from brinedb.errors import InputError
from brinedb.formats.atomic import replacing
from brinedb.formats.seeds import SOURCE_FILE, SURVEY_FILE

_SOURCE = """\
# A source for brinedb. Fill in what the paper says, and delete what it doesn't.
# `brinedb import FOLDER --dry-run` checks it, and names the line of any fault.
# docs/adding-a-source.md describes every field.

key = "{key}"  # its name in brinedb: letters, digits and ._()-
# title = ""
# authors = ["Surname, A. B.", "Other, C."]
# year = 2000
# journal = ""
# volume = ""
# pages = ""
# doi = ""
# read_from = ""  # where you read the numbers: the paper's Table 2, say
# terms = ""  # the licence of that place

## A table of measurements. Its rows go in density.csv, as printed. Repeat this for each table.
# [[datasets]]
# key = "density"  # names the file
# system = "NaCl"  # or a mixture: "KCl+NaCl"
# property = "density"
# unit = "kg/m3"  # these three are the units as printed
# temperature_unit = "K"
# pressure_unit = "MPa"
# amounts = [{{ component = "NaCl", basis = "molality" }}]  # one for each composition column
# method = "vibrating-tube densimeter"
# uncertainty_percent = 0.05  # expanded (95 %); or `uncertainty`, in `unit`

## An equation. Replace this one, which only shows the shape. T, p and m are in `units`, by default SI.
# [[correlations]]
# model = "{key}"
# system = "NaCl"
# property = "density"
# form = "expression"
# units = {{ T = "degC" }}
# range = {{ temperature = [293.15, 303.15], composition = [0, 1] }}  # as published, in K and mol/kg
# options.expression = "a + b*m + c*T"
# coefficients = {{ a = "1000", b = "40", c = "-0.2" }}  # quoted, to keep the printed digits
# accuracy = {{ percent = 0.5, note = "Where the paper states it." }}
## Values in SI, from the paper, that the equation must reproduce.
# checks = [{{ T = 298.15, composition = 1, value = 1035, tolerance = 1e-4, origin = "Table 3" }}]

## The paper's literature table goes in survey.csv, a row for each work, in K, Pa and mol/kg.
## To import such a table as it is printed instead, run `brinedb import TABLE --system NaCl`.
"""
_POINTS = "temperature,pressure,NaCl,value,uncertainty,note\n"
_SURVEY = (
    "system,author,year,reference,method,properties,uncertainty_percent,"
    "temperature_min,temperature_max,pressure_min,pressure_max,molality_min,molality_max\n"
)


def write_skeleton(folder: Path) -> list[str]:
    """Fill a new or empty folder, and return the files' names. The source's key is the folder's name."""
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(f"{folder} already exists. Name a new or empty folder.")
    key = re.sub(r"[^A-Za-z0-9._()-]+", "-", anyascii(folder.resolve().name)).strip("._(-")[:200].lstrip(")")
    files = {
        SOURCE_FILE: _SOURCE.format(key=key or "new-source"),
        "density.csv": _POINTS,
        SURVEY_FILE: _SURVEY,
    }
    # An existing folder stays itself: it may be the one that the user's shell is in.
    with nullcontext(folder) if folder.exists() else replacing(folder) as draft:
        draft.mkdir(exist_ok=True)
        for name, text in files.items():
            (draft / name).write_text(text, encoding="utf-8")
    return list(files)
