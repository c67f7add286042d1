import pytest

from brinedb.errors import InputError
from brinedb.formats.thermoml import read_thermoml
from tests.support.thermoml import block, document

T, NACL = ("Temperature, K", None), ("Mass fraction", "sodium chloride")
MELTING = "Solid-liquid equilibrium temperature, K"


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


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"solutes": ["sodium chloride", "methanol"]}, "not a salt"),
        ({"phase": "Gas"}, "a gas"),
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
