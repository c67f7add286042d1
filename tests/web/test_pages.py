import pytest
from lxml import html

from brinedb.chemistry.properties import PROPERTIES
from brinedb.plots.charts import Line, Points
from brinedb.store.catalogue import read_index
from brinedb.web.typesetting import formula, mathml, number
from brinedb.web.views.systems import PropertyView


@pytest.mark.parametrize(
    ("query", "link"),
    [
        ("CaCl₂", "/systems/CaCl2"),
        ("10043-52-4", "/systems/CaCl2"),
        ("calcium nitr", "/systems/Ca(NO3)2"),
        ("laliberte", "/sources/laliberte-2009"),
        ("https://doi.org/10.1021/JE8008123", "/sources/laliberte-2009"),
        ("Polyakov", "/systems/CaCl2#literature"),
    ],
)
def test_search_finds_salts_authors_and_dois(site, query, link):
    assert site.page("/search", q=query).cssselect("section a")[0].get("href") == link


def test_a_search_takes_no_wildcard(site):
    assert "Nothing matches" in site.text("/search", q="%' OR 1 --")


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/systems/Ca(NO3)2",
        "/systems/NaCl+KCl",
        "/sources/mirzaliyev-caspian",
        "/models/pitzer/NaCl/boiling_point",
    ],
)
def test_every_link_leads_somewhere(site, path):
    page = site.page(path)
    page.make_links_absolute(site.url + path)
    links = {link.partition("#")[0] for link in page.xpath("//a/@href") if link.startswith(site.url)}
    assert len(links) > 10
    assert {link: status for link in links if (status := site.get(link).status_code) != 200} == {}


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("/systems/sodium chlorid", "Did you mean"),
        ("/systems/NaCl?property=taste", "Unknown property"),
        ("/sources/safarov-cacl", "Did you mean safarov-cacl2"),
        ("/sources/lab?dataset=none", "has no dataset"),
        ("/models/none", "No model is stored"),
        ("/models/teos-10/NaCl/density", "Choose from"),
        ("/reports/99", "no report 99"),
        ("/a/b/c/d", "no page at this address"),
    ],
)
def test_what_is_not_there_is_a_404_that_says_why(site, path, message):
    response = site.get(path)
    assert response.status_code == 404
    assert message in response.text


@pytest.mark.parametrize("path", ["/sources/lab", "/sources?q=2020", "/systems/NaCl", "/brinedb/sources/lab"])
def test_imported_text_stays_text(site, markup, path):
    assert markup in site.text(path)
    assert not site.page(path).cssselect("main img, main script")


def test_the_literature_filter_keeps_the_works_that_the_survey_does(site, db):
    rows = site.page("/systems/CaCl2", T_min="150C", T_max="150C", p_min="20", p_max="20")
    assert len(rows.cssselect("#literature tbody tr")) == len(db.survey("CaCl2", T=423.15, p=20e6)) > 0
    ambient = site.page("/systems/CaCl2", p_min="1 atm", p_max="1 atm")
    assert len(ambient.cssselect("#literature tbody tr")) == len(db.survey("CaCl2", p=1e5))


def test_a_bad_filter_is_explained_at_its_field(site):
    assert "write 25C" in site.text("/systems/CaCl2", "#T-error", T_min="25")
    assert "above the upper" in site.text("/systems/CaCl2", "#m-error", m_min="3", m_max="1")


def test_each_isoline_passes_through_its_own_points(db):
    figures = PropertyView(db, db.catalogue.system("CaCl2"), PROPERTIES["density"], None).values()
    assert [figure.chart.x.label for figure in figures] == ["T / K", "m / (mol/kg)", "p / MPa"]
    for figure in figures:
        lines = {mark.label: mark for mark in figure.chart.marks if isinstance(mark, Line)}
        series = [mark for mark in figure.chart.marks if isinstance(mark, Points) and mark.label in lines]
        assert len(series) >= 3
        for points in series:
            assert points.y[points.x.argmax()] == pytest.approx(
                lines[points.label].y[-1], rel=0.015, nan_ok=True
            )


def test_reports_show_the_latest_and_the_history(site):
    (count,) = site.sql("select findings from reports where id = 2")["rows"][0]
    assert f"{count} open findings" in site.text("/reports", "#latest")
    assert site.text("/reports", "#history tbody a") == "Report 2 Report 1"
    assert "swings" in site.text("/reports/1", "#changes")
    assert "swings" not in site.text("/reports/2", "#changes")
    assert set(site.text("/reports", ".findings strong", kind="swing").split()) == {"Swing"}


def test_every_stored_equation_is_typeset(db):
    one_of_each = {(model, property): system for model, system, property in read_index(db.store)}
    for (model, property), system in one_of_each.items():
        lines = db.catalogue.resolve(f"{model}:{system}:{property}").equation()
        assert lines, model
        for line in lines:
            assert mathml(line).startswith("<math") and "\\" not in mathml(line), line


def test_an_equation_can_hold_no_markup_or_link():
    typeset = html.fromstring(
        mathml(r"\text{<img src=x>} \href{javascript:alert(1)}{x} \style{color:red}{y}")
    )
    assert not typeset.xpath("//img | //@href | //@style")


def test_formulas_and_numbers_are_set_as_in_print():
    assert formula("Ca(NO3)2+C4H9N-1a2b3c") == (
        "Ca(NO<sub>3</sub>)<sub>2</sub> + C<sub>4</sub>H<sub>9</sub>N-1a2b3c"
    )
    assert [number(x, 2) for x in (-0.01234, 1234.0, float("nan"), None)] == ["−0.012", "1200", "", ""]
