"""Groups and clusters in the explorer's kernel: requests, refits, files, pages and scripts."""

import io
import json
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_series_equal

import ca_widgets as caw
from tests.widgets.page import ask, reopened

SAVED = Path(__file__).with_name("saved")
TABLE = caw.datasets.doctorates()
RESULT = caw.ca(TABLE)
DECADES = pd.Series([f"{year[:3]}0s" for year in TABLE.columns], TABLE.columns, name="Decade")
KEPT = {"rows": {"2": ["Physics", "Chemistry"], "1": ["Sociology", "Physics"]}}
EXPLORERS = {
    "groups": lambda: caw.explore(
        RESULT,
        color_by=DECADES,
        groups=KEPT,
        outlines="hulls",
        hide_groups="1960s",
        panes=("fit", "profile", "residuals", "spin"),
    ),
    "clusters": lambda: caw.explore(
        RESULT, color_by=caw.cluster(RESULT, 4, dims=[1, 3], consolidate=True), panes="clusters"
    ),
}


def snapshot(w, **options):
    w.save_html(page := io.StringIO(), **options)
    return json.loads(re.search(r'id="snapshot">(.*?)</script>', page.getvalue())[1])


@pytest.mark.parametrize("name", EXPLORERS)
def test_they_come_back_from_a_new_file_from_one_of_version_2_and_from_the_script(name):
    w = EXPLORERS[name]()
    exec(w.code(), names := {})
    for again in (reopened(w), caw.load(SAVED / f"version-2-{name}.json"), names["w"]):
        assert_series_equal(again.color_by.labels, w.color_by.labels)
        assert again._state["view"] == w._state["view"]
        assert again._groups["given"] == w._groups["given"]
        for side, tree in w._groups["trees"].items():
            assert again._groups["trees"][side]["leaves"] == tree["leaves"]
            assert again._groups["trees"][side]["gains"] == pytest.approx(tree["gains"])
    assert ("caw.cluster(" in w.code()) == (name == "clusters")


def test_a_cut_in_the_browser_is_of_the_tree_that_was_given():
    w = caw.explore(RESULT, color_by=caw.cluster(RESULT, 2, "columns", dims=2), hide_groups=1)
    assert ask(w, "set", changes={"color_by": {"side": "columns", "count": 4}}) is None
    assert_series_equal(w.color_by.labels, caw.cluster(RESULT, 4, "columns", dims=2).labels)
    assert w.hide_groups == ()


def test_no_tree_is_grown_until_the_pane_opens_or_a_page_is_saved():
    w = caw.explore(RESULT)
    assert w._groups["trees"] == {}
    assert snapshot(w)["groups"]["trees"].keys() == {"rows", "columns"}
    w.panes = ["clusters"]
    assert sum(w._groups["trees"]["rows"]["gains"]) == pytest.approx(RESULT.eigenvalues.sum())


def test_groups_that_were_given_stay_on_offer():
    w = caw.explore(RESULT, color_by=DECADES)
    w.color_by = None
    ask(w, "set", changes={"color_by": {"side": "columns", "count": None}})
    assert w.color_by.labels.tolist() == DECADES.tolist()


def test_a_refit_keeps_groups_by_label_and_finds_clusters_afresh():
    w = EXPLORERS["groups"]()
    ask(w, "supplement", side="columns", point=0)
    assert np.frombuffer(w._groups["given"]["codes"]["data"], "int8").tolist() == [0, *[1] * 6, 0]
    assert (w.groups, w.hide_groups) == (KEPT, ("1960s",))
    w.analysis = caw.ca(TABLE.drop(["Physics", "Chemistry"]))
    assert w.groups == {"rows": {"1": ["Sociology"]}}
    w.color_by = caw.cluster(w.analysis, 3)
    w.analysis = RESULT
    assert_series_equal(w.color_by.labels, caw.cluster(RESULT, 3).labels)
    w.color_by, w.hide_groups = DECADES, "1960s"
    w.analysis = caw.ca(caw.datasets.smoking())
    assert (w.color_by, w.groups, w.hide_groups) == (None, {}, ())
    assert "color_by was turned off" in w._state["warnings"][0]


def test_the_clusters_of_a_revision_are_kept_as_they_are():
    clusters = caw.cluster(caw.revise(RESULT).move_row("Physics", {1: -0.3}), 3)
    labels = reopened(caw.explore(RESULT, color_by=clusters)).color_by.labels
    assert labels.tolist() == clusters.labels.tolist() != caw.cluster(RESULT, 3).labels.tolist()


def test_a_page_without_records_holds_nothing_of_any_record():
    tea = caw.datasets.tea()[["Tea", "How", "where", "age"]]
    result = caw.mca(tea, supplementary=["age"])
    for color_by in (tea["age"] < 30, caw.cluster(result, 3), "Tea"):
        options = {"groups": {"rows": {"Secret": [1, 2]}}}
        page = snapshot(caw.explore(result, color_by=color_by, **options), records=False)
        rows, groups = page["scene"]["sets"]["rows"], page["groups"]
        assert (rows["groupings"], rows["features"], groups["given"]) == ([], None, None)
        assert (list(groups["trees"]), page["state"]["view"]["groups"]) == (["columns"], [])
        assert (page["scene"]["sets"]["columns"]["features"], groups["descriptions"]) == (None, {})


def test_the_kernel_describes_a_selection_of_a_table_too_large_to_send():
    counts = np.random.default_rng(0).poisson(9, (1100, 100))
    w = caw.explore(counts, selection={"rows": range(0, 90, 3)})
    assert w._scene["sets"]["rows"]["features"] is None
    sent = pd.DataFrame(w._groups["descriptions"]["rows"]["features"])
    expected = caw.describe(w.analysis, range(0, 90, 3)).head(len(sent))
    assert sent["label"].tolist() == expected.index.astype(str).tolist()
    assert sent["test_value"].tolist() == pytest.approx(expected["test value"].tolist())


def test_supplementary_individuals_take_the_groups_of_their_answers():
    tea = caw.datasets.tea()[["Tea", "How", "where"]]
    w = caw.explore(caw.mca(tea, supplementary_rows=[0, 1]), color_by="Tea")
    (sent,) = (each for each in w._scene["sets"]["rows"]["groupings"] if each["name"] == "Tea")
    levels = np.array(sent["levels"])[np.frombuffer(sent["codes"]["data"], "int8")]
    assert levels.tolist() == [*tea["Tea"][2:], *tea["Tea"][:2]]


def test_a_member_that_is_off_the_map_is_saved_and_returns_with_its_point():
    tea = caw.datasets.tea()[["Tea", "How", "where", "sex"]]
    answers = tea.drop(columns="sex")
    weights = (tea.index.to_series() >= 7).astype(int)  # A record of no weight is left out.
    with warnings.catch_warnings(action="ignore", category=caw.InputWarning):
        w = caw.explore(caw.mca(answers, weights=weights), color_by=tea["sex"])
        exec(w.code(), names := {})
    assert w.color_by.labels.to_dict() == tea["sex"][7:].to_dict()
    for again in (w, reopened(w), names["w"]):
        again.analysis = caw.mca(answers)
        assert again.color_by.labels.to_dict() == tea["sex"].to_dict()


def test_records_that_share_labels_keep_their_colours_though_one_has_no_group(tmp_path):
    records = caw.datasets.tea().set_axis([*"abc"] * 100)
    sex = records["sex"].astype(object)
    sex.iloc[4] = None
    caw.explore(caw.mca(records.iloc[:, :6]), color_by=sex).save(tmp_path / "saved.json")
    assert caw.load(tmp_path / "saved.json").color_by.labels.tolist() == sex.dropna().tolist()
