"""Waves, grids, crossed variables and row variables in the explorer: shown, saved and scripted."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.survey.test_grid import ATTRIBUTES, COUNTS, lists, pairs
from tests.widgets.page import ask, variable

SPECIES, SITES = caw.datasets.dune_species(), caw.datasets.dune_sites()
POTTERY = Path(__file__).parents[1] / "inputs" / "exports" / "sparse_table_with_text.csv"

pytestmark = pytest.mark.filterwarnings("ignore::ca_widgets.InputWarning")


def copies(w):
    """The explorer as it is loaded from its file, and as its script makes it."""
    w.save(file := io.StringIO())
    exec(w.code(), names := {})
    return caw.load(io.StringIO(file.getvalue())), names["w"]


def take(w, label):
    """Press the button of a decision."""
    for number, decision in enumerate(w._scene["decisions"]):
        if label in decision["alternatives"]:
            return ask(
                w, "decide", decision=number, alternative=decision["alternatives"].index(label)
            )
    raise AssertionError(f"Nothing offers {label!r}.")


def test_tables_of_ticks_keep_their_tests_when_saved_or_scripted():
    w = caw.explore(caw.grid(pairs(), weights="weight", by="wave"))
    assert w.analysis.changes["p-value"].notna().all()
    for copy in copies(w):
        pd.testing.assert_frame_equal(copy.analysis.changes, w.analysis.changes)


@pytest.mark.parametrize("records", [pairs(), lists()], ids=["pairs", "lists"])
def test_a_grid_is_offered_and_can_be_split_by_wave(records):
    w = caw.explore(records.drop(columns="weight"), records=True)
    assert take(w, "Map the grid") is None
    np.testing.assert_allclose(w.analysis.eigenvalues, caw.ca(COUNTS).eigenvalues)
    for copy in copies(w):
        assert copy.analysis.rows.principal.equals(w.analysis.rows.principal)
    assert ask(w, "grid", position=0, swapped=False, by=variable(w, "wave")[0]) is None
    expected = caw.compare(caw.grid(records, by="wave")).changes
    for each in (w, *copies(w)):
        pd.testing.assert_frame_equal(each.analysis.changes, expected)


def test_the_rows_and_columns_of_a_grid_can_change_places():
    w = caw.explore(pairs(), records=True)
    assert ask(w, "grid", position=0, swapped=True, by=None) is None
    assert w.analysis.rows.mass.index.tolist() == ATTRIBUTES


def test_two_variables_can_be_split_by_a_third():
    tea = caw.datasets.tea()[["Tea", "where", "How", "sex"]]
    w = caw.explore(caw.mca(tea))
    assert ask(w, "pair", pair=[0, 1], by=3) is None
    expected = caw.compare(caw.crosstab(tea, "Tea", "where", by="sex")).changes
    for each in (w, *copies(w)):
        pd.testing.assert_frame_equal(each.analysis.changes, expected)
        assert each.analysis.title == "Tea × where, by sex"


def test_a_crossing_waits_while_one_of_its_variables_is_active():
    tea = caw.datasets.tea()[["Tea", "where", "How", "age_Q", "sex"]]
    w = caw.explore(caw.mca(tea, supplementary=["age_Q", "sex"]))
    assert ask(w, "cross", variable=3, other=4) is None
    for role, count in (("active", 5), ("supplementary", 17)):
        assert ask(w, "role", variable=4, role=role) is None
        assert [len(each.analysis.supplementary_columns) for each in (w, *copies(w))] == [count] * 3


def test_row_variables_colour_the_rows_and_outlast_an_edit():
    w = caw.explore(SPECIES, row_variables=SITES, color_by="A1")
    assert ask(w, "edit", cells=[[0, 0, 9]]) is None
    for copy in copies(w):
        assert copy.color_by == "A1"
        pd.testing.assert_frame_equal(copy.analysis.centroids, w.analysis.centroids)


def test_a_partial_analysis_keeps_its_conditions():
    w = caw.explore(caw.cca(SPECIES, SITES[["A1"]], conditions=SITES[["Use"]]), color_by="Use")
    for copy in copies(w):
        assert copy.analysis.conditional_inertia == pytest.approx(0.250739362333)


def test_a_files_side_columns_are_offered_and_remembered(tmp_path):
    w = caw.explore(POTTERY, remember=tmp_path / "work.json")
    assert take(w, "Fit them to the map") is None
    for each in (w, *copies(w), caw.explore(POTTERY, remember=tmp_path / "work.json")):
        assert each.analysis.variable_tests(permutations=9).index.tolist() == ["Valley", "Phase"]
    ask(w, "undo")
    assert not hasattr(w.analysis, "centroids")


def test_row_variables_are_refused_for_a_survey():
    with pytest.raises(caw.InputError, match="make the variables supplementary"):
        caw.explore(caw.mca(SITES[["Use", "Management"]]), row_variables=SITES)


def test_two_selected_points_are_sent_with_their_test():
    w = caw.explore(caw.datasets.doctorates(), selection={"rows": ["Mathematics", "Engineering"]})
    (found,) = w._groups["differences"]
    assert round(found["test"][0], 3) == 11.321
    w.selection = {"rows": ["Mathematics", "Engineering", "Physics"]}
    assert w._groups["differences"] == []
