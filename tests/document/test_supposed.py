"""Supposed counts in the kernel: their analysis, and how they are marked, undone and accepted."""

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, reference
from tests.widgets.page import ask, reopened

CASES, WORKED = reference("what-if"), reference("implied")["far from its place"]
TABLE = caw.datasets.doctorates()


def suppose(w, *points, axes=()):
    plain = {"side": "rows", "point": 10, "to": {}, "locked": [], "weight": 1}
    supposed = {"points": [plain | each for each in points], "axes": list(axes)}
    return ask(w, "set", changes={"supposed": supposed})


def supposing(**options):
    w = caw.explore(TABLE, **options)
    assert suppose(w, {"to": WORKED["to"]}) is None
    return w


def drawn(w):
    """Every row and then every column, on the map that the public traits describe."""
    sides = zip(w.revision.coordinates(), w.revision.supplementary_coordinates(), strict=True)
    points = pd.concat(
        [pd.concat([each for each in both if len(each)]).sort_index() for both in sides]
    )
    return np.column_stack([points[dim] * (-1 if dim in w.flip else 1) for dim in w.dims[:2]])


def counts_of(w):
    table = w._explored.snapshot.drawn.fit.table
    return pd.DataFrame(table.block(), table.rows, table.columns)


def explorer_of(case):
    """Its dimensions are flipped to be the case's, whose signs are tied in a mirrored table."""
    counts, roles = np.array(case["counts"]), {}
    for n, side in enumerate(("rows", "columns")):
        roles[f"passive_{side}"] = range(case["active"][n], case["whole"][n])
        roles[f"supplementary_{side}"] = range(case["whole"][n], counts.shape[n])
    result = caw.ca(counts, dimensions=3, **roles)
    signs = axis_signs(result.rows.standard, np.transpose(case["standard"][0])[: case["active"][0]])
    return caw.explore(result, flip=np.flatnonzero(signs < 0) + 1)


@pytest.mark.parametrize("name", CASES)
def test_the_supposed_map_is_that_of_the_worked_cases(name):
    w = explorer_of(CASES[name])
    for frame in CASES[name]["frames"]:
        assert suppose(w, *frame["points"], axes=frame["axes"]) is None
        assert_near(drawn(w), frame["map"], 1e-7)
    exec(w.code(), names := {})
    for copy in (reopened(w), names["w"]):
        assert_near(drawn(copy), frame["map"], 1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_on_a_random_table_it_is_the_analysis_of_the_implied_counts(seed):
    random = np.random.default_rng(seed)
    table = random.poisson(random.uniform(2, 40, (9, 6))) + 1.0
    w = caw.explore(csr_array(table) if seed % 2 else table)
    to, weight = dict(enumerate(random.normal(0, 0.1, 2), 1)), random.uniform(0.2, 3)
    table[:, 2] = weight * w.analysis.columns.implied(2, to).counts
    assert suppose(w, {"side": "columns", "point": 2, "to": to, "weight": weight}) is None
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    singular = np.linalg.svd((table - expected) / np.sqrt(expected * table.sum()))[1]
    assert_near(w.analysis.eigenvalues.to_numpy(), singular[:5] ** 2, 1e-12)


def test_after_a_crossing_the_traits_name_the_dimensions_of_the_supposed_analysis():
    w, frame = explorer_of(CASES["crossing"]), CASES["crossing"]["frames"][-1]
    suppose(w, *frame["points"], axes=frame["axes"])
    assert w.dims == (2, 1, 3)
    w.dims, w.flip = (1, 3), (3,)
    assert (w.dims, w.flip, w._state["view"]["dims"]) == ((1, 3), (3,), [2, 3])
    before = drawn(w)
    assert ask(w, "accept") is None
    assert_near(drawn(w), before, 1e-9)


def test_it_is_marked_as_supposed_until_it_is_accepted():
    w = supposing()
    title = f"Supposed: {TABLE.attrs['title']}"
    for text in (
        w.analysis.title,
        w.chart().to_json(),
        w.code(),
        repr(w),
        str(caw.report(w.analysis)),
    ):
        assert title in text
    assert "# What if: from here on the counts are supposed, not observed." in w.code()
    assert reopened(w).analysis.title == title
    w.title = "Mine"
    w.title = w.title
    assert "Supposed: Mine" in w.chart().to_json()
    assert ask(w, "accept") is None
    assert (w.analysis.title, w.title) == (TABLE.attrs["title"], "Mine")
    assert "upposed" not in w.code()


def test_accepting_writes_whole_counts_with_the_same_total_and_each_is_one_step():
    w = supposing()
    supposed = w.analysis
    ask(w, "accept")
    counts = counts_of(w).loc["Anthropology"]
    assert counts.sum() == TABLE.loc["Anthropology"].sum()
    assert (counts % 1 == 0).all()
    assert_near(counts.to_numpy(), WORKED["counts"], 0.7)
    ask(w, "undo")
    assert w.analysis is supposed
    ask(w, "undo")
    assert_near(counts_of(w), TABLE, 0)
    assert "No counts are supposed" in ask(w, "accept")


def test_a_point_with_no_weight_is_supplementary():
    w = caw.explore(TABLE)
    suppose(w, {"weight": 0})
    without = caw.ca(TABLE.drop("Anthropology"))
    assert_near(w.analysis.eigenvalues, without.eigenvalues, 1e-14)
    ask(w, "accept")
    assert "supplementary_rows=['Anthropology']" in w.code().replace('"', "'")


def test_a_move_or_a_refit_sets_it_aside_and_undo_brings_it_back():
    gesture = {"side": "rows", "points": [1], "places": [{"1": 0.1}]}
    moved = {"revision": {"weighted": False, "gestures": [gesture]}}
    for kind, fields in (("set", {"changes": moved}), ("edit", {"cells": [[0, 0, 5]]})):
        w = supposing()
        assert ask(w, kind, **fields) is None
        assert counts_of(w).loc["Anthropology", "1960"] == 69
        ask(w, "undo")
        assert counts_of(w).loc["Anthropology", "1960"] == pytest.approx(108, abs=0.5)


def test_a_revision_of_the_supposed_analysis_is_still_marked():
    w = supposing()
    w.revision = w.revision.move_row("Physics", {1: 0})
    assert w.analysis.title.startswith("Supposed: ")
    assert len(w.revision.moves) == 1


def test_a_crosstab_can_be_supposed():
    w = caw.explore(caw.mca(caw.datasets.tea()[["Tea", "How", "where"]]))
    assert "has none" in suppose(w, {"side": "columns", "point": 0, "weight": 2})
    ask(w, "pair", pair=[0, 1])
    suppose(w, {"point": 0, "weight": 2})
    exec(w.code(), names := {})
    assert names["w"].analysis.title == w.analysis.title
    assert w.analysis.title.startswith("Supposed: ")
    assert_near(drawn(names["w"]), drawn(w), 1e-9)


def test_the_kernel_sends_the_map_of_a_large_table_alone():
    assert supposing()._supposed is None
    w = caw.explore(np.random.default_rng(0).poisson(9, (1100, 20)) + 1)
    suppose(w, {"side": "columns", "point": 3, "to": {"1": 0.1}})
    sent = w._supposed["sets"]["columns"]["standard"]
    standard = np.frombuffer(sent["data"]).reshape(sent["shape"])
    assert_near((standard.T * w._supposed["singular"])[:, :2], drawn(w)[-20:], 1e-9)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"to": {"1": 50}}, "No counts can put 'Anthropology'"),
        ({"to": WORKED["to"], "locked": [1, 2, 3, 4, 5, 6, 7]}, "No change of '1960' alone"),
        ({"weight": -1}, "must be from 0 to 3"),
    ],
)
def test_what_cannot_be_supposed_is_refused_and_changes_nothing(point, message):
    w = supposing()
    before = w.analysis
    assert message in suppose(w, point)
    assert w.analysis is before


def test_remembered_work_keeps_it_or_names_it_as_lost(tmp_path):
    path = tmp_path / "work.json"
    w = supposing(remember=path)
    assert_near(drawn(caw.explore(TABLE, remember=path)), drawn(w), 1e-9)
    other = caw.explore(TABLE.drop("Anthropology"), remember=path)
    assert other.analysis.title == TABLE.attrs["title"]
    assert "your supposed counts" in str(other._keeping)
