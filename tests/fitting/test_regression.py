"""The numbers that a fit finds."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

from brinedb import InputError
from brinedb.resources import SEEDS

pytestmark = pytest.mark.filterwarnings("ignore::brinedb.workflows.fitting.PoorFitWarning")


def test_coefficients_and_covariance_agree_with_scipy(db, table, linear):
    path = table(molalities=np.linspace(0.2, 3, 15), temperatures=np.linspace(280, 340, 13))
    fit = db.fit("density", "RbI", path, expression=linear[0], dry_run=True)
    T, m, density, _ = pd.read_csv(path).to_numpy().T
    best, covariance = curve_fit(lambda _, a, b, c, d: a + b * m + c * m**2 + d * (T - 298.15), T, density)
    errors = np.sqrt(np.diag(covariance))
    assert (abs(fit.coefficients["value"] - best) < errors).all()
    assert fit.coefficients["standard_error"].to_numpy() == pytest.approx(errors, rel=0.15)
    ours = fit.covariance / np.outer(*[fit.coefficients["standard_error"]] * 2)
    assert ours.to_numpy() == pytest.approx(covariance / np.outer(errors, errors), abs=0.1)
    assert fit.warnings == []


def test_standard_errors_match_the_scatter_of_repeated_experiments(db, table, linear):
    expression, true = linear
    scores = []
    for seed in range(25):
        found = db.fit("density", "RbI", table(seed=seed), expression=expression, dry_run=True).coefficients
        scores += list((found["value"] - pd.Series(true)) / found["standard_error"])
    assert 0.75 < np.std(scores) < 1.35


def test_a_misprint_is_named_and_does_not_pull_the_fit(db, table, linear):
    def misprint(frame):
        frame.loc[9, "density (kg/m3)"] += 90
        return frame

    fit = db.fit("density", "RbI", table(change=misprint), expression=linear[0], dry_run=True)
    assert fit.coefficients["value"].to_dict() == pytest.approx(linear[1], abs=0.15)
    assert fit.points.loc[fit.points["outlier"], "row"].tolist() == [11]


def test_points_count_by_their_uncertainty(db, table, linear):
    def half_are_rough(frame):
        frame.loc[::2, "density (kg/m3)"] += 3
        frame.loc[::2, "U(density) (kg/m3)"] = 10
        return frame

    path = table(temperatures=(288.15, 298.15, 308.15, 318.15, 328.15), change=half_are_rough)
    fit = db.fit("density", "RbI", path, expression=linear[0], dry_run=True)
    assert fit.coefficients.loc["a", "value"] == pytest.approx(997, abs=0.2)


def test_a_source_that_is_off_throughout_gets_an_offset(db, table, linear):
    paths = [table("one"), table("two", seed=1), table("high", seed=2, offset=0.005, molalities=(2, 2.5, 3))]
    fit = db.fit("density", "RbI", *paths, expression=linear[0], dry_run=True)
    assert fit.coefficients["value"].to_dict() == pytest.approx(linear[1], abs=0.15)
    offsets = fit.sources.set_index("source")["offset"].to_dict()
    assert offsets == pytest.approx({"one": 0, "two": 0, "high": 0.5}, abs=0.01)
    assert fit.sources.set_index("source").loc["high", "aad_left_out"] == pytest.approx(0.5, abs=0.01)


def test_a_molality_left_out_is_predicted_by_a_fit_that_never_saw_it(db, table):
    line = {"expression": "a + b*m + d*(T - 298.15)", "dry_run": True}
    points = db.fit("density", "RbI", table(noise=0), **line).points
    without = table("rest", noise=0, molalities=(0.5, 1, 2, 2.5, 3))
    a, b, d = db.fit("density", "RbI", without, **line).coefficients["value"]
    out = points[points["molality"] == 1.5]
    expected = 100 * (out["value"] / (a + b * 1.5 + d * (out["temperature"] - 298.15)) - 1)
    assert out["deviation_molality_left_out"].to_numpy() == pytest.approx(expected.to_numpy(), rel=0.03)
    assert points.loc[points["molality"].isin([0.5, 3]), "deviation_molality_left_out"].isna().all()


def test_a_nonlinear_expression_needs_no_starting_values(db):
    T = np.linspace(280, 360, 9)
    frame = pd.DataFrame({"T (K)": T, "m (mol/kg)": 1.0, "viscosity (Pa s)": 2e-6 * np.exp(1850 / T)})
    fit = db.fit("viscosity", "RbI", frame, expression="exp(a + b/T)", dry_run=True)
    assert fit.coefficients["value"].tolist() == pytest.approx([np.log(2e-6), 1850], rel=1e-5)
    assert fit.validation["points"].tolist() == ["fitted", "temperature left out"]


@pytest.mark.parametrize(
    "source, system", [("safarov-cacl2", "CaCl2"), ("safarov-calcium-nitrate", "Ca(NO3)2")]
)
def test_the_papers_implicit_equation_fits_as_well_as_printed(db, source, system):
    fit = db.fit("density", system, form="safarov-density", sources=[source], dry_run=True)
    printed = db.deviations(system, model=source, source=source).iloc[0]
    assert len(fit.points) == printed["n"]
    assert fit.validation.loc[0, "aad"] <= printed["aad"]
    assert any("swings between its data" in warning for warning in fit.warnings)


def test_a_lower_degree_does_not_swing(db):
    fit = db.fit("density", "CaCl2", form="safarov-cacl2", degree=2, sources="safarov-cacl2", dry_run=True)
    assert len(fit.covariance) == 18
    assert not any("swings" in warning for warning in fit.warnings)


def test_the_default_series_beats_the_papers_equation_between_its_molalities(fresh_db):
    fit = fresh_db.fit("density", "CaCl2", sources=["safarov-cacl2"])
    assert not any("swings" in warning for warning in fit.warnings)
    state = {"T": 298.15, "molality": 4}
    assert fresh_db.density("CaCl2", model=fit.model, **state) == pytest.approx(
        fresh_db.density("CaCl2", model="laliberte-2009", **state), rel=0.004
    )


@pytest.mark.parametrize(
    "property, system, model, temperatures, molalities, pressures",
    [
        ("density", "NaCl", "laliberte-2009", (280, 360), (0.3, 5), None),
        ("viscosity", "NaCl", "laliberte-2009", (280, 360), (0.3, 5), None),
        ("density", "KCl", "alghafri-2012", (300, 450), (0.5, 4), (5e6, 60e6)),
        ("heat_capacity", "CaCl2", "melinder-2010", (275, 310), (0.3, 3), None),
        ("osmotic_coefficient", "KCl", "pitzer", (280, 360), (0.3, 3.5), None),
        ("density", "LiCl", "conde-2004", (280, 360), (1, 12), None),
    ],
)
def test_a_stored_form_follows_data_that_differ_from_it(
    db, property, system, model, temperatures, molalities, pressures
):
    axes = {"T": np.linspace(*temperatures, 7), "molality": np.linspace(*molalities, 8)}
    grid = db.table(
        property, system, model=model, **axes, p=np.linspace(*pressures, 3) if pressures else 101325
    )
    value = grid[property] * (1 + 0.002 * grid["molality"])
    unit = grid.attrs["units"][property]
    frame = pd.DataFrame(
        {"T (K)": grid["temperature"], "p (Pa)": grid["pressure"], "m (mol/kg)": grid["molality"], "y": value}
    )
    fit = db.fit(property, system, frame, form=model, columns=[f"y={property}:{unit}"], dry_run=True)
    assert fit.validation["median"].max() < 0.03


def test_an_implicit_expression_from_a_seed_folder(db):
    folder = SEEDS.parent / "docs/examples/feuerecker-1994"
    T = np.linspace(285, 365, 17)
    frame = pd.DataFrame({"T (K)": T, "solubility (mol/kg)": db.solubility("LiBr", T=T)})
    fit = db.fit("solubility", "LiBr", frame, form=folder, free=["c?"], dry_run=True)
    assert list(fit.covariance.index) == [f"c{n}" for n in range(8)]
    assert fit.validation.loc[0, "median"] < 0.2


def test_a_property_that_passes_through_zero_has_an_absolute_uncertainty(fresh_db):
    T = np.linspace(273.15, 333.15, 7)
    frame = pd.DataFrame({"T (K)": T, "m (mol/kg)": 1.0, "enthalpy (J/kg)": 3900 * (T - 293.15)})
    fit = fresh_db.fit("enthalpy", "RbI", frame, expression="a + b*T")
    result = fresh_db.evaluate("enthalpy", "RbI", T=293.15, molality=1, model=fit.model)
    assert abs(result.value) < 1 < result.uncertainty == fit.uncertainty


def test_held_coefficients_keep_their_value(db, table, linear):
    fit = db.fit("density", "RbI", table(), expression=linear[0], fix={"a": 997, "[cd]": 0}, dry_run=True)
    assert fit.coefficients["value"].drop("b").tolist() == [997, 0, 0]
    assert list(fit.covariance.index) == ["b"]


def test_an_expression_with_a_spare_coefficient_is_refused_by_name(db, table):
    with pytest.raises(InputError, match=r"determine only 2 of the 3.*--fix 'c'"):
        db.fit("density", "RbI", table(), expression="a + b*m + c*m", dry_run=True)
