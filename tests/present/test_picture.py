"""The picture that a widget leaves in its cell."""

import io
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image

import ca_widgets as caw
from tests.oracle import reference
from tests.present.samples import AWKWARD, awkward_table

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def drawn(monkeypatch):
    monkeypatch.setattr("ca_widgets.present.drawing.svg.find_spec", lambda _: None)
    return lambda w: ET.fromstring(w._repr_mimebundle_()[0]["image/svg+xml"])


def test_the_axes_give_each_point_its_revised_coordinates(drawn):
    revision = caw.revise(caw.ca(caw.datasets.doctorates()))
    svg = drawn(caw.explore(revision.move_row("Anthropology", {1: -0.15, 2: 0.1})))
    ticks = [each for each in svg.iter(f"{SVG}text") if each.text.lstrip("−").startswith("0.")]
    dots = [dot for dot in svg.iter(f"{SVG}circle") if float(dot.get("fill-opacity")) == 1][:-1]
    expected = np.array(reference("revision")["one row"]["rows_principal"])
    for k, (axis, anchor, baseline) in enumerate([("x", "middle", 0), ("y", "end", 0.35 * 12)]):
        own = [tick for tick in ticks if tick.get("text-anchor") == anchor]
        pixels = [float(tick.get(axis)) - baseline for tick in own]
        scale = np.polyfit(pixels, [float(tick.text.replace("−", "-")) for tick in own], 1)
        read = np.polyval(scale, [float(dot.get(f"c{axis}")) for dot in dots])
        np.testing.assert_allclose(read, expected[:, k], atol=1e-4)


def test_labels_stay_text(drawn):
    svg = drawn(caw.explore(caw.ca(awkward_table(), title=AWKWARD[0])))
    assert {AWKWARD[0], AWKWARD[1], "<b>a</b>"} <= set(svg.itertext())
    tags = {each.tag.removeprefix(SVG) for each in svg.iter()}
    assert tags <= {"svg", "g", "rect", "path", "text", "circle", "polygon", "polyline"}


def test_a_line_that_leaves_a_zoomed_frame_ends_at_its_edge():
    w = caw.explore(caw.datasets.doctorates(), join="columns", zoom=(-0.05, 0.05, -0.05, 0.05))
    png = Image.open(io.BytesIO(w._repr_mimebundle_()[0]["image/png"]))
    pixels = np.asarray(png.convert("RGB")).astype(int)
    red = np.flatnonzero((pixels[..., 0] - pixels[..., 2] > 30).any(axis=0))
    assert np.ptp(red) == pytest.approx(640, abs=2)
