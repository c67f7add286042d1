import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brinedb.plots.charts import Axis, Band, Box, Boxes, Chart, Line, Points, Rule, series_style

X, Y = Axis("x"), Axis("y")


def drawn(*marks, x=X, y=Y, **options):
    return ElementTree.fromstring(Chart("A chart", x, y, marks, **options).svg())


def texts(root, tag="text"):
    return [element.text for element in root.findall(f".//{{*}}{tag}")]


def markers(root):
    paths = root.findall(".//{*}g[@class='points']/{*}path")
    return [tuple(map(float, re.match(r"M(\S+) ([\d.]+)", path.get("d")).groups())) for path in paths]


def test_a_point_lies_at_its_tick():
    root = drawn(Points([0, 40, 100], [1000, 1100, 1200]))
    (tick,) = (label for label in root.findall("{*}text") if label.text == "40")
    left, middle, right = markers(root)
    assert middle[0] == float(tick.get("x"))
    assert left[1] > middle[1] > right[1]
    assert texts(root)[:6] == ["0", "20", "40", "60", "80", "100"]


def test_a_log_axis_spaces_decades_evenly_and_counts_what_it_cannot_show():
    root = drawn(Points([1, 2, 3, 4], [1e-6, 1e-3, 1, -1]), y=Axis("y", log=True))
    assert np.diff([y for _, y in markers(root)], 2) == pytest.approx(0, abs=0.2)
    assert {"10⁻⁶", "0.001", "1 beyond the axes."} <= set(texts(root))


def test_text_stays_text():
    hostile = '</title><script>alert("&")</script>'
    root = drawn(Points([1], [1], [hostile + "\x00"], label=hostile), x=Axis(hostile))
    assert not root.findall(".//{*}script")
    assert hostile in texts(root)
    assert hostile + "\ufffd" in texts(root, "title")


def test_thinning_keeps_an_outlier_and_says_so():
    x, y = np.random.default_rng(0).normal(size=(2, 50_000))
    y[123] = 40
    root = drawn(Points(x, y, lambda n: f"point {n}"), most_points=500)
    assert 50 < len(markers(root)) <= 500
    assert "point 123" in texts(root, "title")
    assert any("of 50,000 points drawn" in text for text in texts(root))


def test_a_line_breaks_at_a_missing_value():
    root = drawn(Line([1, 2, 3, 4, 5], [1, 2, np.nan, 4, 5]))
    assert root.find("{*}svg/{*}path").get("d").count("M") == 2


def test_a_range_of_no_width_still_shows():
    root = drawn(Boxes([Box((25, 25), (0, 6), "isotherm")]))
    assert float(root.find(".//{*}g/{*}rect").get("width")) > 1


def test_series_differ_in_colour_or_shape():
    assert len({series_style(number) for number in range(35)}) == 35


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.floats(width=32), st.floats(width=32)), max_size=5), st.booleans())
def test_any_numbers_give_a_well_formed_chart(pairs, log):
    x, y = np.array(pairs).reshape(-1, 2).T
    boxes = Boxes([Box(pair, pair) for pair in pairs])
    root = drawn(Points(x, y), Line(x, y), Band(x, y, y), boxes, Rule(), y=Axis("y", log=log))
    assert not re.search(r"nan|inf", ElementTree.tostring(root, encoding="unicode"))
