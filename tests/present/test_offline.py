"""Charts show with no network, and stay Altair's."""

import io
import pickle
import sys

import altair as alt
import pytest
from PIL import Image

import ca_widgets as caw

RESULT = caw.ca(caw.datasets.smoking())
SPEC = "application/vnd.vegalite.v5+json"
RULE = alt.Chart({"values": [{"x": 0.1}]}).mark_rule().encode(x="x:Q")
CHARTS = {
    "map": lambda: caw.plot.map(RESULT),
    "contributions": lambda: caw.plot.contributions(RESULT),
    "explorer": lambda: caw.explore(RESULT).chart(),
    "changed": lambda: caw.plot.residuals(RESULT).properties(title="x").configure_view(stroke=None),
    "layered": lambda: caw.plot.map(RESULT) + RULE,
    "joined": lambda: (caw.plot.fit(RESULT) | RULE | RULE) & RULE,
    "pickled": lambda: pickle.loads(pickle.dumps(caw.plot.fit))(RESULT),
}


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_gives_its_specification_and_a_picture_and_no_script(name):
    chart = CHARTS[name]()
    shown, metadata = chart._repr_mimebundle_()
    assert isinstance(chart, alt.TopLevelMixin)
    assert set(shown) == {SPEC, "image/png", "text/plain"}
    assert Image.open(io.BytesIO(shown["image/png"])).width // 2 == metadata["image/png"]["width"]


def test_other_charts_and_a_chosen_renderer_are_left_alone():
    chart = caw.plot.fit(RESULT)
    assert set(RULE._repr_mimebundle_()) == {"text/html"}
    assert type(alt.Chart.from_dict((RULE + RULE).to_dict())) is alt.LayerChart
    with alt.renderers.enable("html"):
        assert set(chart._repr_mimebundle_()) == {"text/html"}


def test_without_vl_convert_the_specification_is_still_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    assert {SPEC, "text/html"} <= set(caw.plot.fit(RESULT)._repr_mimebundle_())
