"""Charts show with no network, and stay Altair's."""

import io
import pickle
import subprocess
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
    "another's first": lambda: RULE + caw.plot.map(RESULT),
    "by Altair's function": lambda: alt.hconcat(caw.plot.fit(RESULT), RULE),
    "pickled": lambda: pickle.loads(pickle.dumps(caw.plot.fit))(RESULT),
}


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_gives_its_specification_and_a_picture_and_no_script(name):
    chart = CHARTS[name]()
    shown, metadata = chart._repr_mimebundle_()
    assert isinstance(chart, alt.TopLevelMixin)
    assert shown[SPEC]["background"] == "white"
    assert set(shown) == {SPEC, "image/png", "text/plain"}
    width, height = Image.open(io.BytesIO(shown["image/png"])).size
    assert metadata["image/png"] == {"width": width // 2, "height": height // 2}


def test_other_charts_and_a_chosen_renderer_are_left_alone():
    chart = caw.plot.fit(RESULT)
    assert set(RULE._repr_mimebundle_()) == {"text/html"}
    assert type(alt.Chart.from_dict((RULE + RULE).to_dict())) is alt.LayerChart
    with alt.renderers.enable("html"):
        assert set(chart._repr_mimebundle_()) == {"text/html"}


def test_without_vl_convert_the_specification_is_still_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    assert {SPEC, "text/html"} <= set(caw.plot.fit(RESULT)._repr_mimebundle_())


UNDER_A_LIMIT = """
import resource, pytest, ca_widgets as caw
resource.setrlimit(resource.RLIMIT_AS, (16 * 2**30, 16 * 2**30))
result = caw.ca(caw.datasets.smoking())
chart = caw.plot.map(result)
assert "application/vnd.vegalite.v5+json" in chart._repr_mimebundle_()
assert "image/png" in caw.explore(result)._repr_mimebundle_()[0]
for name in ("map.svg", "map.png", "map.pdf"):
    with pytest.raises(caw.InputError, match="ulimit -v"):
        chart.save(name)
with pytest.warns(caw.InputWarning, match="no charts.*ulimit -v"):
    caw.report(result).save("report.html")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit.")
def test_under_an_address_limit_the_converter_is_refused_and_python_lives(tmp_path):
    subprocess.run([sys.executable, "-c", UNDER_A_LIMIT], cwd=tmp_path, check=True)
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
