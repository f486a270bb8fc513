"""The user's own words and colours, and figures of an exact size."""

import io
import re
import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import ca_widgets as caw
from ca_widgets.cli import main
from ca_widgets.present.colouring import PALETTES
from tests.present.drawing import Drawing
from tests.present.samples import AWKWARD, BRANDS, brands

SVG = "{http://www.w3.org/2000/svg}"
SMOKING = caw.ca(caw.datasets.smoking())
WORDS = {
    "title": AWKWARD[0],
    "axis_names": {1: ('<b>"Habit"', "=none", "heavy"), 2: "Rank"},
    "set_names": {"rows": "{Staff}", "columns": "<i>Smoking"},
    "labels": {"rows": {"Secretaries": "=Sec. & <co>"}},
    "colors": {"rows": "teal", "columns": "#123456"},
}


def figure(tmp_path, explorer, *arguments, **keywords):
    explorer.save_figure(tmp_path / "figure.svg", *arguments, **keywords)
    return ET.parse(tmp_path / "figure.svg").getroot()


def texts_of(svg):
    return [each.text for each in svg.iter(f"{SVG}text")]


def labels_of(svg):
    return " ".join(svg.find("*[@data-layer='Labels']").itertext())


def test_a_chart_has_the_users_words_and_colours_and_they_stay_text():
    chart = caw.plot.map(SMOKING, **WORDS)
    drawing = Drawing(chart)
    assert drawing.texts("legend-label") == ["{Staff}", "<i>Smoking"]
    texts = set(drawing.texts("mark"))
    assert {'<b>"Habit" · Dimension 1 (87.8%)', "← =none", "heavy →", "=Sec. & <co>"} <= texts
    assert "compare {Staff} with {Staff}" in drawing.note
    assert {each["fill"] for each in drawing.points.values()} == {"teal", "#123456"}
    assert "<" not in chart.to_json()


def test_the_words_are_saved_scripted_and_undone():
    w = caw.explore(SMOKING, palette="grey", **WORDS)
    w.save(saved := io.StringIO())
    exec(w.code(), scope := {})
    for again in (caw.load(io.StringIO(saved.getvalue())), scope["w"]):
        assert {name: getattr(again, name) for name in WORDS} == WORDS
        assert again.palette == "grey"


def test_the_names_of_the_ends_follow_a_flip(tmp_path):
    w = caw.explore(SMOKING, axis_names={1: ("low", "high")}, flip=1)
    assert {"← high", "low →"} <= set(texts_of(figure(tmp_path, w)))


def test_a_group_takes_its_own_colour():
    habits = {"None": "no", "Light": "yes", "Medium": "yes", "Heavy": "yes"}
    points = Drawing(caw.plot.map(SMOKING, color_by=habits, colors={"yes": "#0a0"})).points
    assert points["Column Heavy"]["fill"] == "#00aa00" != points["Column None"]["fill"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"colors": {"rows": "blurple"}}, "colours such as"),
        ({"colors": {"Smokers": "red"}}, "no set, group or variable 'Smokers'"),
        ({"axis_names": {9: "Far"}}, "no dimension 9"),
        ({"axis_names": {1: ("a", "b", "c", "d")}}, "the names of two ends"),
        ({"labels": {"rows": {"Nobody": "x"}}}, "no row 'Nobody'"),
        ({"set_names": "Staff"}, "by set"),
        ({"palette": "sepia"}, "'color' or 'grey'"),
    ],
)
def test_bad_words_are_refused_with_the_way_out(options, message):
    for make in (caw.plot.map, caw.explore):
        with pytest.raises(caw.InputError, match=message):
            make(SMOKING, **options)


def test_a_surveys_axes_name_the_corrected_percentage():
    records = caw.datasets.tea().iloc[:, :18]
    # Greenacre's adjustment, from the eigenvalues of the indicator matrix.
    indicator = pd.get_dummies(records.astype(str)).astype(float)
    values, (q, j) = caw.ca(indicator, 27).eigenvalues.to_numpy(), (18, indicator.shape[1])
    total = q / (q - 1) * ((values**2).sum() - (j - q) / q**2)
    corrected = (q / (q - 1) * (values[0] - 1 / q)) ** 2 / total
    title = Drawing(caw.plot.map(caw.mca(records), hide="rows")).texts("axis-title")[0]
    assert (
        title
        == f"Dimension 1 ({values[0] / values.sum():.1%}; Greenacre-corrected {corrected:.1%})"
    )


def test_a_slide_has_every_statement_whole(tmp_path):
    w = caw.explore(brands())
    svg = figure(tmp_path, w, "slide")
    assert (svg.get("width"), svg.get("height")) == ("338.7mm", "190.5mm")
    assert all(statement in labels_of(svg) for statement in w.analysis.columns.mass.index)


def test_a_label_without_room_is_cut_at_a_word_and_the_figure_says_so(tmp_path):
    w = caw.explore(brands())
    svg = figure(tmp_path, w, (85, 70), notes=False)
    cut = [text.removesuffix("…") for text in texts_of(svg) if text.endswith("…")]
    key = " ".join(texts_of(svg)).partition("Cut short for want of room: ")[2]
    assert cut
    assert all(f"“{start} " in key for start in cut)


def test_a_column_in_grey_has_no_colour_and_no_type_under_seven_points(tmp_path):
    w = caw.explore(caw.datasets.dune_species(), palette="grey", colors={"rows": "teal"})
    svg = figure(tmp_path, w, "column")
    assert svg.get("width") == "85mm"
    points_per_pixel = 85 / 25.4 * 72 / float(svg.get("viewBox").split()[2])
    sizes = [float(each.get("font-size")) * points_per_pixel for each in svg.iter(f"{SVG}text")]
    assert min(sizes) == pytest.approx(7, abs=1e-3)
    w.save_figure(tmp_path / "figure.png", "column")
    image = Image.open(tmp_path / "figure.png")
    assert image.width / image.info["dpi"][0] * 25.4 == pytest.approx(85, abs=0.1)
    assert np.ptp(np.asarray(image.convert("RGB")), axis=2).max() == 0


def test_a_pdf_has_its_size(tmp_path):
    caw.explore(SMOKING).save_figure(tmp_path / "figure.pdf", (127, 101.6))
    box = re.search(rb"/MediaBox \[([^]]+)]", (tmp_path / "figure.pdf").read_bytes())[1]
    assert [float(each) for each in box.split()] == pytest.approx([0, 0, 360, 288], abs=0.01)


@pytest.mark.parametrize(
    ("name", "size", "message"),
    [
        ("a.svg", "poster", "one of 'slide'"),
        ("a.svg", (3, 4), "from 40 to 600 mm"),
        ("a.svg", (40, 40), "no room"),
        ("a.tif", "slide", "End it in"),
    ],
)
def test_a_figure_that_cannot_be_made_is_refused(tmp_path, name, size, message):
    with pytest.raises(caw.InputError, match=message):
        caw.explore(SMOKING, title="A long title " * 6).save_figure(tmp_path / name, size)
    assert not list(tmp_path.iterdir())


def test_the_command_takes_the_same_options(tmp_path):
    out = tmp_path / "figure.svg"
    words = "--title Bread --axis-names 1 Price cheap dear --set-names Bakeries Statements"
    more = ["--labels", "rows", "Fig Tree", "Fig", "--colors", "rows", "teal", "--no-notes"]
    main(["export", str(BRANDS), "-o", str(out), "--size", "200x120", *words.split(), *more])
    svg = ET.parse(out).getroot()
    assert (svg.get("width"), svg.get("height")) == ("200mm", "120mm")
    assert {"Bread", "← cheap", "dear →", "Statements", "Fig"} <= set(texts_of(svg))
    assert 'fill="teal"' in out.read_text("utf-8")


def test_no_group_has_a_colour_like_that_of_selection():
    def hue_and_saturation(colour):
        return Image.new("RGB", (1, 1), colour).convert("HSV").getpixel((0, 0))[:2]

    amber, _ = hue_and_saturation("#e59500")
    for colour in PALETTES["rows"] + PALETTES["columns"]:
        hue, saturation = hue_and_saturation(colour)
        assert abs(hue - amber) > 12 or saturation < 160, colour
