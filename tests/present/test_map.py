import inspect
import io
from dataclasses import fields
from xml.etree import ElementTree

import altair as alt
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import ca_widgets as caw
from ca_widgets.analysis.internal import core_of
from ca_widgets.present.picture import map_picture
from ca_widgets.present.view import View, view_of
from tests.present.drawing import Drawing, pixel
from tests.present.samples import AWKWARD, awkward_table, tall_table, with_far_points

DOCTORATES = caw.ca(caw.datasets.doctorates())
MOVED = caw.revise(DOCTORATES).move_row("Anthropology", {1: -0.15, 2: 0.1})
ROWS, COLUMNS = (frame[[1, 2]] for frame in DOCTORATES.coordinates())


def drawn(result=DOCTORATES, **options):
    return Drawing(caw.plot.map(result, **options))


def assert_at(drawing, noun, expected):
    """Within a pixel, which is as well as the ticks can be read."""
    places = [drawing.place(f"{noun} {label}") for label in expected.index]
    unit = abs(drawing.value([1, 1]) - drawing.value([0, 0]))[0]
    np.testing.assert_allclose(places, expected, atol=unit)


def names(drawing, noun):
    return {name.removeprefix(f"{noun} ") for name in drawing.points if name.startswith(noun)}


def test_plot_exports_six_charts():
    assert caw.plot.__all__ == [
        "contributions",
        "fit",
        "map",
        "residuals",
        "table",
        "tree",
        "variables",
    ]


def test_every_field_of_a_view_is_a_keyword_of_the_map():
    view = view_of(core_of(DOCTORATES))
    options = {field.name: getattr(view, field.name) for field in fields(View)}
    assert set(options) <= set(inspect.signature(caw.plot.map).parameters)
    assert caw.plot.map(DOCTORATES, **options).to_dict() == caw.plot.map(DOCTORATES).to_dict()


def test_rows_are_blue_circles_and_columns_red_triangles_under_titled_axes():
    drawing = drawn()
    looks = {(p["shape"], p["fill"], name.split()[0]) for name, p in drawing.points.items()}
    assert looks == {("circle", "#1f63b5", "Row"), ("triangle-up", "#c8372d", "Column")}
    assert drawing.texts("axis-title") == ["Dimension 1 (70.5%)", "Dimension 2 (24.7%)"]
    assert drawing.texts("legend-label") == ["Discipline", "Year"]
    assert drawing.texts("title-text") == ["Science doctorates"]
    assert "do not read distances between the two sets" in drawing.note


@pytest.mark.parametrize(
    "scaling", ["symmetric", "row", "column", "biplot", "row-contribution", "column-contribution"]
)
def test_points_lie_at_their_coordinates_in_every_scaling(scaling):
    drawing = drawn(scaling=scaling, dims=(3, 1, 2))
    rows, columns = DOCTORATES.coordinates(scaling)
    assert_at(drawing, "Row", rows[[3, 1]])
    assert_at(drawing, "Column", columns[[3, 1]])


@pytest.mark.parametrize(
    "options", [{}, {"width": 300, "height": 700}, {"zoom": (-0.2, 0.2, -0.01, 0.01)}]
)
def test_one_unit_has_the_same_length_on_both_axes(options):
    points = drawn(**options).points
    pixels = pixel(points["Row Biology"]) - pixel(points["Row Sociology"])
    across, down = pixels / (ROWS.loc["Biology"] - ROWS.loc["Sociology"])
    assert across == pytest.approx(-down)


@pytest.mark.parametrize("name", ["doctorates", "authors", "dune_species"])
def test_every_point_has_a_label_that_covers_no_other_label_and_no_point(name):
    table = getattr(caw.datasets, name)()
    drawing = drawn(caw.ca(table))
    texts = [label["text"] for label in drawing.labels]
    assert sorted(texts) == sorted(map(str, [*table.index, *table.columns]))
    assert drawing.overlapping_labels() == []
    boxes = drawing.label_boxes()
    assert (boxes[:, :2] >= 0).all()
    assert (boxes[:, 2:] <= drawing.size).all()
    for point in map(pixel, drawing.points.values()):
        assert not ((boxes[:, :2] - 2 < point) & (point < boxes[:, 2:] + 2)).all(axis=1).any()


def test_a_label_far_from_its_point_has_a_leader_line_to_it():
    drawing = drawn(caw.ca(caw.datasets.authors()))
    points = {name.split(" ", 1)[1]: pixel(item) for name, item in drawing.points.items()}
    starts = np.array([leader[0] for leader in drawing.paths("Leader")])
    far = [
        point
        for label, box in zip(drawing.labels, drawing.label_boxes(), strict=True)
        if np.hypot(*((point := points[label["text"]]) - point.clip(box[:2], box[2:]))) > 13
    ]
    assert far
    assert all(np.hypot(*(starts - point).T).min() < 6 for point in far)


def test_when_room_is_short_the_points_that_contribute_most_keep_their_labels():
    result = caw.ca(caw.datasets.dune_species())
    drawing = drawn(result, width=180, height=150)
    texts = {label["text"] for label in drawing.labels}
    assert {"19", "16", "Eleopalu", "Hyporadi"} <= texts
    assert f"Labelled: {len(texts)} of 50 points" in drawing.note
    assert drawing.overlapping_labels() == []


def test_a_dragged_label_is_where_it_was_put():
    drawing = drawn(label_offsets={"rows": {"Physics": (60, -45)}})
    label = next(label for label in drawing.labels if label["text"] == "Physics")
    np.testing.assert_allclose(pixel(label) - pixel(drawing.points["Row Physics"]), (60, -45))
    assert len(drawing.paths("Leader")) == 1


def test_a_revision_shows_where_points_are_where_they_were_and_the_cost():
    drawing = drawn(MOVED)
    assert_at(drawing, "Column", MOVED.coordinates()[1][[1, 2]])
    trail = drawing.value(drawing.paths("Trail")[0])
    np.testing.assert_allclose(trail, [ROWS.loc["Anthropology"], (-0.15, 0.1)], atol=1e-3)
    ghosts = [drawing.value(pixel(g)) for g in drawing.described("symbol", "Before the moves")]
    assert any(np.allclose(ghost, COLUMNS.loc["1960"], atol=1e-3) for ghost in ghosts)
    assert "explains 93.3% of the inertia; unmoved, 95.3%" in drawing.note


def test_flipping_and_magnifying_move_the_points_and_the_factor_is_stated():
    drawing = drawn(flip=2, magnify={"rows": 3})
    assert_at(drawing, "Row", ROWS * [3, -3])
    assert_at(drawing, "Column", COLUMNS * [1, -1])
    assert "rows are magnified × 3" in drawing.note


def test_hiding_a_set_rescales_the_other():
    drawing = drawn(scaling="row", hide="columns")
    assert names(drawing, "Column") == set()
    assert np.ptp([point["x"] for point in drawing.points.values()]) > 0.8 * 640


def test_filters_leave_out_weak_points_and_count_them():
    drawing = drawn(min_cos2={"rows": 0.5}, min_contribution={"columns": 0.2})
    assert set(ROWS.index) - names(drawing, "Row") == {"Biology", "Economics"}
    assert names(drawing, "Column") == {"1960", "1965"}
    assert "cos² below 0.5: 2 of 12 rows" in drawing.note
    assert "contribution below 0.2: 6 of 8 columns" in drawing.note


def test_a_filter_that_nothing_passes_leaves_an_empty_map():
    assert drawn(min_contribution=1, join=True, ellipses=True, fade="contribution").points == {}


def test_areas_follow_mass_and_opacity_follows_the_fading_measure():
    points = drawn(size_by_mass=True, fade={"rows": "cos2", "columns": "contribution"}).points
    rows = pd.DataFrame([points[f"Row {label}"] for label in ROWS.index], ROWS.index)
    area = rows["size"] / DOCTORATES.rows.mass
    np.testing.assert_allclose(area, area.mean(), rtol=0.01)
    assert rows["opacity"].corr(DOCTORATES.rows.quality()) == pytest.approx(1, abs=1e-4)
    assert points["Column 1960"]["opacity"] == 1
    assert points["Column 1972"]["opacity"] < 0.25


def test_a_heavy_point_does_not_cover_a_lighter_one():
    sizes = [point["size"] for point in drawn(size_by_mass=True).points.values()]
    assert sizes == sorted(sizes, reverse=True)


def test_a_joined_set_is_linked_in_the_order_of_the_table():
    drawing = drawn(join="columns")
    (line,) = drawing.paths("Joined points")
    np.testing.assert_allclose(drawing.value(line), COLUMNS, atol=1e-3)


@pytest.mark.parametrize("scaling", ["symmetric", "row-contribution"])
def test_ellipses_are_those_of_the_result_in_the_units_drawn(scaling):
    result = caw.ca(caw.datasets.hair_eye())
    drawing = drawn(result, scaling=scaling, ellipses="columns", flip=1)
    unit = (result.coordinates(scaling)[1] / result.columns.principal)[[1, 2]] * [-1, 1]
    outlines = [drawing.value(path) for path in drawing.paths("Sampling region")]
    for label, ellipse in result.columns.ellipses().iterrows():
        place = drawing.place(f"Column {label}")
        outline = min(outlines, key=lambda each: np.hypot(*(each[1:].mean(axis=0) - place)))
        x, y = ((outline - place) / unit.loc[label].to_numpy()).T
        turned = (x + 1j * y) * np.exp(-1j * np.radians(ellipse["angle"]))
        reach = np.hypot(turned.real / ellipse["major"], turned.imag / ellipse["minor"])
        np.testing.assert_allclose(reach, 1, atol=0.02)


def test_a_zoom_shows_at_least_its_region_and_counts_what_is_drawn():
    drawing = drawn(zoom=(0, 0.1, 0, 0.1))
    (left, top), (right, bottom) = drawing.value([(0, 0), drawing.size])
    assert max(left, bottom) < 1e-3
    assert min(right, top) > 0.099
    assert names(drawing, "Row") == {"Agriculture", "Earth Sciences", "Economics", "Biology"}
    assert "8 of the rows are out of view" in drawing.note


def test_a_selected_point_is_ringed_and_its_label_bold():
    drawing = drawn(selection={"columns": ["1965"]})
    (ring,) = drawing.described("symbol", "Selected")
    np.testing.assert_allclose(pixel(ring), pixel(drawing.points["Column 1965"]))
    assert [label["text"] for label in drawing.labels if label["fontWeight"] == "bold"] == ["1965"]


def test_supplementary_points_are_hollow_and_follow_a_revision():
    result = caw.ca(caw.datasets.doctorates(), supplementary_columns=["1960"])
    revision = caw.revise(result).move_row("Chemistry", {1: 0, 2: 0.1})
    drawing = drawn(revision)
    point = drawing.points["Supplementary column 1960"]
    assert (point["fill"], point["stroke"]) == ("white", "#c8372d")
    assert point["strokeWidth"] > 1
    assert_at(drawing, "Supplementary column", revision.supplementary_coordinates()[1][[1, 2]])


def test_a_table_with_one_dimension_gets_a_one_dimensional_map():
    result = caw.ca(caw.datasets.doctorates()[["1960", "1975"]])
    drawing = drawn(result, ellipses="rows")
    assert drawing.texts("axis-title") == ["Dimension 1 (100.0%)"]
    assert_at(drawing, "Row", result.rows.principal)
    assert len(drawing.labels) == 14
    assert drawing.overlapping_labels() == []
    assert len(drawing.paths("Sampling region")) == 12


def test_a_users_layer_shares_the_axes_and_keeps_its_own_colours():
    own = pd.DataFrame({"a": [ROWS.loc["Physics", 1], 9], "b": ROWS.loc["Physics", 2], "c": [1, 2]})
    layer = alt.Chart(own).mark_point(clip=True, description="Mine")
    drawing = Drawing(
        caw.plot.map(DOCTORATES) + layer.encode(x="a", y="b", color="c:N", shape="c:N", size="c")
    )
    mine = drawing.described("symbol", "Mine")
    np.testing.assert_allclose(pixel(mine[0]), pixel(drawn().points["Row Physics"]))
    assert mine[0]["stroke"] != mine[1]["stroke"]
    assert drawing.texts("axis-title") == ["Dimension 1 (70.5%)", "Dimension 2 (24.7%)"]


def test_maps_side_by_side_keep_their_own_axes_and_legends():
    both = caw.plot.map(DOCTORATES) | caw.plot.map(caw.ca(caw.datasets.smoking()))
    out = io.StringIO()
    both.save(out, format="svg")
    texts = set(ElementTree.fromstring(out.getvalue()).itertext())
    assert {"Year", "Smoking", "Dimension 1 (70.5%)", "Dimension 1 (87.8%)"} <= texts


@pytest.mark.parametrize(
    ("kind", "start"), [("svg", b"<svg"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_a_map_saves_as_a_file(tmp_path, kind, start):
    caw.plot.map(MOVED).save(tmp_path / f"map.{kind}")
    assert (tmp_path / f"map.{kind}").read_bytes().startswith(start)


@pytest.mark.parametrize("chart", ["map", "residuals", "contributions"])
def test_labels_stay_text_in_svg_and_in_altairs_page(chart):
    chart = getattr(caw.plot, chart)(caw.ca(awkward_table(), title=AWKWARD[0]), dims=1)
    out = io.StringIO()
    chart.save(out, format="svg")
    svg = ElementTree.fromstring(out.getvalue())
    assert not [tag for tag in svg.iter() if tag.tag.endswith(("img", "script", "}b"))]
    assert AWKWARD[0] in svg.itertext()
    assert "<b>a</b>" in "".join(svg.itertext())
    assert "<" not in chart.to_json()


def test_labels_of_any_type_can_be_selected_and_moved():
    table = caw.datasets.smoking()
    table.index = pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1), ("b", 2), ("c", 1)])
    table.columns = pd.date_range("2020-01-01", periods=4)
    revision = caw.revise(caw.ca(table)).move_row(("a", 2), {1: 0.1})
    drawing = drawn(revision, selection={"columns": ["2020-01-02"]})
    bold = {label["text"] for label in drawing.labels if label["fontWeight"] == "bold"}
    assert bold == {"a / 2", "2020-01-02"}


def test_a_map_passes_altairs_limit_of_rows_without_changing_it():
    assert len(drawn(caw.ca(tall_table(5200))).points) == 5204
    with pytest.raises(alt.MaxRowsError):
        alt.Chart(pd.DataFrame({"x": range(5200)})).mark_point().to_dict()


def test_a_thinned_set_keeps_its_chief_and_selected_points_and_says_so(monkeypatch):
    monkeypatch.setattr("ca_widgets.present.charts.map.MOST_POINTS", 500)
    result = caw.ca(tall_table(20_000))
    drawing = drawn(result, selection={"rows": [123]})
    chief = (result.rows.contribution[[1, 2]] @ result.eigenvalues[[1, 2]]).idxmax()
    assert len(names(drawing, "Row")) == 500
    assert {"123", str(chief)} <= names(drawing, "Row")
    assert "Drawn: 500 of 20,000 rows, a random sample" in drawing.note


def test_the_picture_is_a_png_of_the_view():
    def colours(**options):
        picture = map_picture(MOVED, view_of(core_of(DOCTORATES), **options))
        image = Image.open(io.BytesIO(picture["image/png"]))
        return {colour for _, colour in image.convert("RGB").getcolors(2**16)}

    blue, red = (0x1F, 0x63, 0xB5), (0xC8, 0x37, 0x2D)
    assert {blue, red} <= colours()
    assert {blue, red} & colours(hide="columns") == {blue}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"result": caw.datasets.smoking()}, r"not a DataFrame. Start from ca\(table\)"),
        ({"dims": (1, 9)}, "no dimension 9"),
        ({"scaling": "both"}, "no scaling 'both'"),
        ({"width": "container"}, "width must be a whole number"),
        ({"height": 0}, "height must be a whole number"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(caw.InputError, match=message):
        caw.plot.map(**{"result": DOCTORATES, **options})


def test_a_far_supplementary_point_is_marked_at_the_edge_and_a_near_one_is_in_the_frame():
    result = with_far_points()
    drawing = drawn(result)
    active = [pixel(each) for name, each in drawing.points.items() if name.startswith(("R", "C"))]
    assert (np.ptp(active, axis=0) / drawing.size).max() > 0.5
    assert_at(
        drawing, "Supplementary row", result.supplementary_rows.principal.loc[["Near"], [1, 2]]
    )
    far = drawing.points["Supplementary row Far, beyond the frame"]
    assert min(*pixel(far), *(drawing.size - pixel(far))) == pytest.approx(7)
    assert "Far" in [label["text"] for label in drawing.labels]
    assert "Arrowheads at the edge point to rows beyond it." in drawing.note


def test_placing_one_label_moves_no_other():
    def places(**options):
        labels = drawn(caw.ca(caw.datasets.dune_species()), **options).labels
        return {label["text"]: tuple(pixel(label)) for label in labels}

    before, after = places(), places(label_offsets={"columns": {"Empenigr": (90, 0)}})
    assert [text for text in before if before[text] != after[text]] == ["Empenigr"]
