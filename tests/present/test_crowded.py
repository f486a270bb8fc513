"""Charts of surveys and of large tables."""

import warnings

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from ca_widgets.present.naming import short_questions, shortened
from tests.crowds import CROWDS, assert_readable, likert, species
from tests.present.drawing import Drawing, pixel

TEA = caw.datasets.tea()
HABITS = caw.mca(TEA, supplementary=list(TEA.columns[18:]))


def texts_of(drawing):
    return [" ".join(np.atleast_1d(label["text"])).replace("\n", " ") for label in drawing.labels]


@pytest.mark.parametrize("name", CROWDS)
def test_a_crowded_map_can_be_read(name):
    data, least = CROWDS[name]
    explorer = caw.explore(data())
    drawing = Drawing(explorer.chart())
    points = {name: pixel(item) for name, item in drawing.points.items()}
    if name != "species":
        points = {name: at for name, at in points.items() if not name.startswith("Row")}
        arrows = drawing.paths("Arrow")
        names = explorer.analysis.correlations.index if arrows else []
        points |= {name: arrow[1] for name, arrow in zip(names, arrows, strict=True)}
    assert len(drawing.labels) >= least
    assert_readable(texts_of(drawing), drawing.label_boxes(), drawing.paths("Leader"), points)


def test_a_rare_outlier_is_labelled_and_points_without_a_label_are_paler():
    table = species().assign(Stray=0)
    table.loc["Lone plot"] = [1] * 5 + [0] * 165 + [1]
    drawing = Drawing(caw.plot.map(caw.ca(table)))
    texts, places = texts_of(drawing), {n: pixel(item) for n, item in drawing.points.items()}
    for axis in (0, 1):
        for end in (min, max):
            assert end(places, key=lambda n: places[n][axis]).split(" ", 1)[1] in texts
    for name, item in drawing.points.items():
        if name.startswith("Column"):
            assert (item["opacity"] == 1) == (name.removeprefix("Column ") in texts)


def test_a_label_keeps_the_answer_and_what_sets_its_question_apart():
    records = likert().iloc[:, :3].assign(Travel=np.resize(["By bus", "On foot", "Other"], 400))
    texts = set(texts_of(Drawing(caw.plot.map(caw.mca(records)))))
    assert {"Pay: Very happy", "Workload: Rather unhappy", "By bus", "Travel: Other"} <= texts


@pytest.mark.parametrize(
    ("opening", "ends", "expected"),
    [
        (
            "Do you or your family own a ",
            ["sewing machine?", "fax machine?", "tent?", "piano?", "car?"],
            ["Sewing machine", "Fax machine", "Tent", "Piano", "Car"],
        ),
        (
            "How far do you agree? [",
            ["I feel safe]", "I do not feel safe]"],
            ["Feel safe", "Do not feel safe"],
        ),
        (
            "mental_health_",
            ["consequence", "leave"],
            ["mental_health_consequence", "mental_health_leave"],
        ),
        (
            "Number of your own children under ",
            ["5", "18"],
            ["Children under 5", "Children under 18"],
        ),
        (
            "您对我们图书馆所提供的下列各项服务是否感到满意：",
            ["开放时间", "座位"],
            ["开放时间", "座位"],
        ),
    ],
)
def test_questions_lose_only_what_they_share(opening, ends, expected):
    assert short_questions([opening + end for end in ends]) == expected


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("5. What do you come for? Tick all that apply.", "What do you come for"),
        ("Pets at home (please select all that apply)", "Pets at home"),
        ("6. How many minutes does the journey take?", "Journey (minutes)"),
        ("How many days did your last holiday last?", "Last holiday (days)"),
    ],
)
def test_a_short_question_has_no_instruction_and_no_stray_verb(question, expected):
    assert short_questions([question]) == [expected]


def test_long_labels_that_differ_only_in_the_middle_stay_apart():
    one, other = shortened(
        [f"{'a long way ' * 4}{word}{' and so on' * 4}" for word in ("up", "down")]
    )
    assert ("up" in one, "down" in other) == (True, True)


def test_many_variables_are_coloured_by_role():
    drawing = Drawing(caw.plot.map(HABITS))
    assert drawing.texts("legend-label") == ["Individuals", "Active categories", "Supplementary"]
    assert len({item["stroke"] for item in drawing.points.values()}) == 3


def test_a_weak_correlation_is_a_short_arrow_in_the_unit_circle():
    drawing = Drawing(caw.plot.map(HABITS))
    r = [np.corrcoef(TEA["age"], HABITS.rows.principal[dim])[0, 1] for dim in (1, 2)]
    np.testing.assert_allclose(drawing.value(drawing.paths("Arrow")[0][1]), r, atol=0.01)
    (circle,) = drawing.paths("Correlation of 1")
    np.testing.assert_allclose(np.hypot(*drawing.value(circle).T), 1, atol=0.01)


def test_a_point_without_an_ellipse_is_named_with_the_reason():
    table = caw.datasets.doctorates()
    table.loc["One"] = [0] * 7 + [1]
    drawing = Drawing(caw.plot.map(caw.ca(table), ellipses="rows"))
    assert len(drawing.paths("Sampling region")) == 12
    assert "No ellipse for 'One': one needs a sample of 20" in drawing.note


def test_variables_lie_at_their_correlation_ratios():
    drawing = Drawing(caw.plot.variables(HABITS))
    scores = HABITS.rows.principal[[1, 2]]
    expected = {
        name: scores.groupby(TEA[name], observed=True).transform("mean").var() / scores.var()
        for name in ("where", "sex")
    } | {"age": scores.corrwith(TEA["age"]) ** 2}
    for name, at in expected.items():
        (mark,) = drawing.described("symbol", name)
        np.testing.assert_allclose(drawing.value(pixel(mark)), at, atol=0.003)
    assert drawing.overlapping_labels() == []
    with pytest.raises(caw.InputError, match="needs two dimensions"):
        caw.plot.variables(HABITS, dims=1)
    with pytest.raises(caw.InputError, match=r"Use plot\.contributions"):
        caw.plot.variables(caw.ca(caw.datasets.smoking()))


def test_a_picture_that_lacks_a_font_warns_with_the_remedy(tmp_path):
    def chart(label):
        return caw.plot.map(caw.ca(pd.DataFrame(1 + np.diag([3, 5, 9]), ["a", "b", label])))

    # A letter of the Toto script, for which few machines have a font.
    for kind, each in {"png": chart("\U0001e290"), "pdf": chart("\U0001e290") | chart("c")}.items():
        with pytest.warns(caw.InputWarning, match=f"the {kind.upper()} shows boxes.*Noto Sans"):
            each.save(tmp_path / f"map.{kind}")
    with warnings.catch_warnings(action="error"):
        chart("\U0001e290").save(tmp_path / "map.svg")
        chart("Ωμέγα χ²").save(tmp_path / "map.png")


def test_grids_with_the_same_items_keep_what_tells_them_apart():
    stems = [f"Which of these sounds do you {how} hear at home?" for how in ("often", "never")]
    questions = [f"{stem} [{item}]" for stem in stems for item in ("Owls", "Church bells")]
    assert short_questions(questions) == [
        *("Owls (often)", "Church bells (often)", "Owls (never)", "Church bells (never)")
    ]


def test_a_whole_number_among_halves_is_written_whole():
    records = pd.DataFrame({"Sleep": [1.5, 2, 2, 1.5, 2, 1.5], "Mood": [1, 2, 2, 1, 1, 2]})
    written = texts_of(Drawing(caw.plot.map(caw.mca(records), hide="rows")))
    assert sorted(written) == ["Mood: 1", "Mood: 2", "Sleep: 1.5", "Sleep: 2"]
