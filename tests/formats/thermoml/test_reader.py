import pytest

from brinedb.errors import InputError
from brinedb.formats.thermoml import read_thermoml
from tests.support.thermoml import block, document

T, NACL = ("Temperature, K", None), ("Mass fraction", "sodium chloride")
P, CO2 = ("Pressure, kPa", None), ("Mole fraction", "carbon dioxide")
MOLALITY = ("Molality, mol/kg", "sodium chloride")
MELTING = "Solid-liquid equilibrium temperature, K"
MEAN_ACTIVITY, VAPOUR_PRESSURE = "Mean ionic activity coefficient", "Vapor or sublimation pressure, kPa"
UNDER_CO2 = {"solutes": ["carbon dioxide"], "phases": [("Liquid", None), ("Gas", None)]}
TWO_SALTS = {
    "solutes": ["sodium chloride", "potassium chloride"],
    "variables": [T, MOLALITY, ("Molality, mol/kg", "potassium chloride")],
}


def dataset(**options):
    (only,) = read_thermoml(document(block(**options))).source.datasets
    return only


def test_the_key_comes_from_the_doi():
    source = read_thermoml(document(doi="https://doi.org/10.5555/S0021(00)A:B")).source
    assert (source.key, source.doi, source.authors) == (
        "10.5555_s0021(00)a_b",
        "10.5555/S0021(00)A:B",
        ("Doe, J.",),
    )


def test_documents_without_a_doi_keep_apart():
    keys = {read_thermoml(document(doi="", title=title)).source.key for title in ("One", "Two")}
    assert len(keys) == 2


@pytest.mark.parametrize(
    ("solid", "expected"), [("water", "freezing_point"), ("sodium chloride", "crystallization_point")]
)
def test_the_solid_decides_what_a_melting_temperature_is(solid, expected):
    phases = [("Liquid", None), ("Crystal", solid)]
    assert (
        dataset(rows=[(0.1, 266.6)], quantity=MELTING, variables=[NACL], phases=phases).property == expected
    )


def test_the_composition_beside_ice_is_a_freezing_point_and_no_solubility():
    phases = [("Liquid", None), ("Crystal", "water")]
    found = dataset(rows=[(266.6, 0.1)], quantity=NACL[0], of=NACL[1], variables=[T], phases=phases)
    assert (found.property, found.points[0].value, found.points[0].amounts) == (
        "freezing_point",
        "266.6",
        ("0.1",),
    )


def combined(inner):
    return f"<CombinedUncertainty>{inner}</CombinedUncertainty>"


STANDARD = "<PropUncertainty><nStdUncertValue>0.2</nStdUncertValue></PropUncertainty>"
EXPANDED = "<PropUncertainty><nExpandUncertValue>0.5</nExpandUncertValue></PropUncertainty>"
COMBINED = combined("<nCombExpandUncertValue>0.9</nCombExpandUncertValue>")
SIDES = "<nPositiveValue>0.3</nPositiveValue><nNegativeValue>0.7</nNegativeValue>"


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        (COMBINED + EXPANDED, "0.9"),
        (STANDARD + EXPANDED, "0.5"),
        (STANDARD, "0.4"),
        (combined(f"<AsymCombExpandUncert>{SIDES}</AsymCombExpandUncert>"), "0.7"),
        ("<PropRepeatability><nPropRepeatValue>0.1</nPropRepeatValue></PropRepeatability>", None),
        (combined("<nCombExpandUncertValue>0</nCombExpandUncertValue>"), None),
    ],
)
def test_uncertainties_are_expanded(stated, expected):
    assert dataset(in_value=stated).points[0].uncertainty == expected


def test_another_level_of_confidence_is_brought_to_95_per_cent():
    level = combined("<nCombUncertLevOfConfid>99</nCombUncertLevOfConfid>")
    (point,) = dataset(in_property=level, in_value=COMBINED).points
    assert float(point.uncertainty) == pytest.approx(0.9 * 1.96 / 2.576, rel=1e-3)


def assessment(number, inner):
    return combined(f"<nCombUncertAssessNum>{number}</nCombUncertAssessNum>{inner}")


@pytest.mark.parametrize(
    ("levels", "stated", "expected"),
    [
        ((95, 68), {1: 0.2, 2: 0.1}, 0.2),
        ((68, 95), {1: 0.1, 2: 0.2}, 0.2),
        ((95, 68), {2: 0.1}, 0.1 * 1.960 / 0.9945),
        ((99, 95), {1: 0.3}, 0.3 * 1.960 / 2.576),
    ],
)
def test_each_uncertainty_has_its_own_assessments_level(levels, stated, expected):
    declared = (
        assessment(n, f"<nCombUncertLevOfConfid>{x}</nCombUncertLevOfConfid>")
        for n, x in enumerate(levels, 1)
    )
    given = (
        assessment(n, f"<nCombExpandUncertValue>{x}</nCombExpandUncertValue>") for n, x in stated.items()
    )
    (point,) = dataset(in_property="".join(declared), in_value="".join(given)).points
    assert float(point.uncertainty) == pytest.approx(expected, rel=1e-3)


def test_a_combined_and_a_plain_assessment_may_share_a_number():
    plain = "<PropUncertainty><nUncertAssessNum>1</nUncertAssessNum>{}</PropUncertainty>"
    declared = assessment(1, "<nCombUncertLevOfConfid>95</nCombUncertLevOfConfid>")
    declared += plain.format("<nCoverageFactor>1</nCoverageFactor>")
    given = plain.format("<nExpandUncertValue>0.5</nExpandUncertValue>")
    assert dataset(in_property=declared, in_value=given).points[0].uncertainty == "1"


@pytest.mark.parametrize("is_in_each_row", [True, False])
def test_a_variables_uncertainty_has_its_own_level(is_in_each_row):
    wrap = "<VarUncertainty><nUncertAssessNum>1</nUncertAssessNum>{}</VarUncertainty>".format
    level, value = "<nCoverageFactor>1</nCoverageFactor>", "<nExpandUncertValue>0.05</nExpandUncertValue>"
    found = (
        dataset(in_variable=wrap(level), in_variable_value=wrap(value))
        if is_in_each_row
        else dataset(in_variable=wrap(level + value))
    )
    assert found.temperature_uncertainty == 0.1


@pytest.mark.parametrize(("solute", "system"), [("ammonia", "NH3"), ("methanol", "CH3OH")])
def test_a_solute_need_not_be_a_salt(solute, system):
    assert (
        dataset(solutes=[solute], variables=[T, ("Mass fraction", solute)], rows=[(293, 0.1, 970)]).system
        == system
    )


def test_an_activity_coefficient_keeps_the_salt_that_it_is_of():
    found = dataset(rows=[(298.15, 1, 2, 0.6)], of="potassium chloride", **TWO_SALTS, quantity=MEAN_ACTIVITY)
    assert (found.system, found.property, found.selected) == ("KCl+NaCl", "activity_coefficient", "KCl")


def test_only_the_sodium_line_is_a_refractive_index():
    rows = [(293.15, 1, nanometres, 1.3428) for nanometres in (486.1, 589.3, 656.3)]
    variables = [T, MOLALITY, ("Wavelength, nm", None)]
    source, skipped = read_thermoml(
        document(block(rows, quantity="Refractive index (other wavelength)", variables=variables))
    )
    assert ([point.row for point in source.datasets[0].points], skipped.total()) == ([2], 2)


@pytest.mark.parametrize(
    ("quantity", "variables", "row"),
    [
        (CO2[0], [T, P], (323.15, 10000, 0.02)),
        ("Boiling temperature at pressure P, K", [CO2, P], (0.02, 10000, 323.15)),
        ("Liquid-liquid equilibrium temperature, K", [CO2, P], (0.02, 10000, 323.15)),
    ],
)
def test_a_gas_solubility_is_one_whichever_number_the_paper_calls_its_result(quantity, variables, row):
    found = dataset(rows=[row], quantity=quantity, of=CO2[1], variables=variables, **UNDER_CO2)
    (point,) = found.points
    assert (found.property, found.selected, found.pressure_kind) == ("gas_solubility", "CO2", None)
    assert (point.temperature, point.pressure, point.value) == ("323.15", "10000", "0.02")


@pytest.mark.parametrize(
    ("quantity", "variables", "row"),
    [
        (CO2[0], [T, (P[0], CO2[1])], (323.15, 100, 0.0003)),
        (CO2[0], [T, ("Partial pressure, kPa", CO2[1])], (323.15, 100, 0.0003)),
        ("Partial pressure, kPa", [T, CO2], (323.15, 0.0003, 100)),
    ],
)
def test_a_partial_pressure_is_known_for_one(quantity, variables, row):
    found = dataset(rows=[row], quantity=quantity, of=CO2[1], variables=variables, **UNDER_CO2)
    assert (found.pressure_kind, found.points[0].pressure, found.points[0].value) == (
        "partial",
        "100",
        "0.0003",
    )


def test_a_bubble_pressure_is_the_vapour_pressure_of_a_system_with_the_gas():
    found = dataset(rows=[(323.15, 0.01, 3700)], quantity=VAPOUR_PRESSURE, variables=[T, CO2], **UNDER_CO2)
    assert (found.system, found.property) == ("CO2", "vapor_pressure")


GAS_SOLUBILITY = {"quantity": CO2[0], "of": CO2[1], "variables": [T, P], **UNDER_CO2}


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"solutes": ["sodium chloride", "methanol"]}, "not a salt"),
        ({"phase": "Gas"}, "a gas"),
        ({**GAS_SOLUBILITY, "rows": [(290, 9000, 0.997)]}, "rich in gas"),
        ({**GAS_SOLUBILITY, "phases": [("Liquid", None), ("Crystal", None)]}, "hydrate"),
        ({**GAS_SOLUBILITY, "solutes": ["carbon dioxide", "methane"]}, "mixture of gases"),
        ({**GAS_SOLUBILITY, "variables": [T, ("Partial pressure, kPa", "water")]}, "partial pressure"),
        ({"quantity": "Surface tension liquid-gas, N/m", "variables": [T, P], **UNDER_CO2}, "compressed gas"),
        ({"quantity": "Refractive index (other wavelength)"}, "another wavelength"),
        ({"quantity": MEAN_ACTIVITY, "rows": [(298, 1, 2, 0.6)], **TWO_SALTS}, "not named"),
        ({"quantity": MEAN_ACTIVITY, "variables": [T, ("Mole fraction", NACL[1])]}, "molal scale"),
        ({"quantity": MEAN_ACTIVITY, "solutes": [NACL[1], "ethylene glycol"]}, "standard state"),
        (
            {"quantity": "Molar conductivity, S*m2/mol", "rows": [(298, 1, 2, 0.01)], **TWO_SALTS},
            "mixed solvent",
        ),
        ({"phase": "Crystal"}, "a solid"),
        ({"quantity": "Binary diffusion coefficient, m2/s"}, "not one of brinedb's"),
        ({"quantity": "(Relative) activity", "of": "sodium chloride"}, "activity of a salt"),
        ({"rows": [(298.15, 1, None)]}, "a limit"),
        ({"rows": [(298.15, "NaN", 1000)]}, "unreadable"),
        ({"rows": [(298.15, 1000)]}, "missing"),
        ({"rows": [(298.15, 1, 2160)], "variables": [T, NACL]}, "no water"),
        ({"variables": [T, ("Volume fraction", "sodium chloride")]}, "volume fraction"),
        (
            {"in_property": "<ePresentation>Ratio with the reference state, X/X(REF)</ePresentation>"},
            "relative to",
        ),
        (
            {"rows": [(0.1, 266)], "quantity": MELTING, "variables": [NACL], "phases": [("Crystal", None)]},
            "could be ice",
        ),
    ],
)
def test_what_would_be_misread_is_skipped_with_its_reason(options, reason):
    source, skipped = read_thermoml(document(block(**options)))
    ((given, count),) = skipped.items()
    assert not source.datasets and reason in given and count == 1


def test_an_entity_never_reads_a_file(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    prolog = f'<!DOCTYPE DataReport [<!ENTITY x SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    with pytest.raises(InputError, match="DOCTYPE"):
        read_thermoml(document(title="&x;", prolog=prolog))


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (document(title="&e10;", prolog=f'<!DOCTYPE DataReport [<!ENTITY e0 "ha">{LAUGHS}]>'), "XML|DOCTYPE"),
        (b"<a>" * 100_000 + b"</a>" * 100_000, "not well-formed"),
        (b"<a>" + b"<b/>" * 5_000_000 + b"</a>", "limit"),
        (document()[:-30], "not well-formed"),
        (b"", "not well-formed"),
        (b"<html/>", "not ThermoML"),
        (document(block().replace("<nOrgNum>2", "<nOrgNum>99")), "compound that the document lacks"),
    ],
    ids=["entities", "depth", "tags", "cut short", "empty", "other XML", "unknown compound"],
)
def test_a_bad_document_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_thermoml(content)
