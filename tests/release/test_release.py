"""A program written against a release keeps working. scripts/record_release.py recorded each folder here."""

import csv
import warnings
from collections import defaultdict
from pathlib import Path

import pytest

from scripts.record_release import interface

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/interface.txt"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)

# A named model is its published equation, so only rounding may differ.
EXACT = 1e-7
# These are refitted as evidence grows, and may move by twice the uncertainty that they stated.
REFITTED = {"brinedb-recommended"}
# A "+pressure" model adds an effect that it takes from the recommended density, and so moves with that.
# It may move by half its stated uncertainty or by 1 %, whichever is larger.
CARRIED_SHARE, CARRIED_RELATIVE = 0.5, 0.01


def recorded(file):
    with file.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def corrections(release):
    """Results of the release that were wrong, each with its reason. An empty cell stands for any."""
    return recorded(release / "corrected.csv")


def allowance(row):
    value, uncertainty = abs(float(row["value"])), float(row["uncertainty"])
    if row["model"] in REFITTED:
        return 2 * uncertainty
    if row["model"].endswith("+pressure"):
        return max(CARRIED_RELATIVE * value, CARRIED_SHARE * uncertainty)
    return EXACT * value


def departures(database, rows, corrected=()):
    for row in rows:
        if any(all(fix[name] in ("", row[name]) for name in fix if name != "reason") for fix in corrected):
            continue
        state = {name: float(row[name]) for name in ("T", "p") if row[name]}
        if amounts := [amount.rsplit("=", 1) for amount in row["molality"].split()]:
            state["molality"] = {solute: float(molality) for solute, molality in amounts}
        try:
            with warnings.catch_warnings(action="ignore"):
                found = getattr(database, row["property"])(row["system"], model=row["model"], **state)
            is_kept = abs(found - float(row["value"])) <= allowance(row) + 1e-15
        except ValueError as error:
            found, is_kept = str(error)[:200], False
        if not is_kept:
            yield f"{row['model']} {row['system']} {row['property']} {state}: {row['value']}, now {found}"


def named_models():
    for release in RELEASES:
        by_model = defaultdict(list)
        for row in recorded(release / "values.csv"):
            by_model[row["model"]].append(row)
        for model, rows in by_model.items():
            yield pytest.param(release, rows, id=f"{release.name} {model}")


@each_release
def test_every_name_argument_flag_route_and_column_is_still_there(release, fresh_db):
    promised = set((release / "interface.txt").read_text(encoding="utf-8").splitlines())
    assert sorted(promised - set(interface(fresh_db))) == []


@pytest.mark.parametrize(("release", "rows"), list(named_models()))
def test_a_named_model_gives_what_it_gave(release, rows, db):
    found = list(departures(db, rows, corrections(release)))
    assert not found, f"{len(found)} of {len(rows)}:\n" + "\n".join(found[:20])


@each_release
def test_a_users_refitted_models_go_on_answering_first(release, fresh_db):
    fresh_db.import_files(release / "local-recommended")
    assert list(departures(fresh_db, recorded(release / "local-values.csv"), corrections(release))) == []
    assert fresh_db.evaluate("density", "NaCl", T=298.15, molality=1).model == "local-recommended"
