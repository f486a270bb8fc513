import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.sparse import csr_array
from scipy.stats import chi2_contingency

import ca_widgets as caw
from ca_widgets.analysis.groups.features import shares
from ca_widgets.analysis.groups.membership import grouping_of
from ca_widgets.analysis.groups.outlines import concentration_ellipses, hulls, mean_points
from ca_widgets.analysis.internal import core_of
from tests.oracle import reference
from tests.reference.groups import number, share

WORKED = reference("groups")
FIGURES = WORKED["figures"]
D = caw.datasets
SMOKING, VOTES = D.smoking(), D.votes()
PARTIES = caw.mca(VOTES, supplementary=["party"])
REPUBLICAN = VOTES["party"] == "republican"


def agrees(frame, expected, rtol=1e-8):
    assert len(frame) == len(expected)
    assert_allclose(frame.loc[list(expected), FIGURES], list(expected.values()), rtol, 1e-11)


def of_rows(table, members):
    own, total = table.loc[members].sum(), table.to_numpy().sum()
    return {name: share(own[name], own.sum(), table[name].sum(), total) for name in table}


@pytest.mark.parametrize("lazy", [False, True])
def test_the_republicans_are_described_as_factominer_does(lazy):
    expected = reference("surveys")["votes_republicans"]
    result = caw.mca(pl.from_pandas(VOTES).lazy(), supplementary=["party"]) if lazy else PARTIES
    found = caw.describe(result, "party").loc["republican"]
    figures = found[["held by group", "in group", "in all", "p-value", "test value"]]
    figures = figures.loc[list(expected["categories"])] * [100, 100, 100, 1, 1]
    assert len(found) == len(figures)
    assert_allclose(figures, list(expected["categories"].values()), rtol=1e-8)
    assert found["test value"].abs().round(8).is_monotonic_decreasing


@pytest.mark.parametrize("case", WORKED["shares"], ids=lambda case: str(case["margins"]))
def test_a_share_has_the_hypergeometric_mid_p(case):
    both, group, feature, total = (np.array([[float(each)]]) for each in case["margins"])
    found = shares(pd.Index(["x"]), both, group, feature, total, 1.0).test_value
    assert_allclose(found, [[case["expected"][2]]], rtol=1e-7, atol=1e-11)


@pytest.mark.parametrize("scale", [1e8, 1e10, 1e14])
def test_a_huge_table_has_the_normal_test_value(scale):
    table = np.rint(np.array([[1, 2], [3, 6]]) * scale + np.diag([3 * scale**0.5, 0]))
    found = caw.describe(caw.ca(table), [0]).loc[0, "test value"]
    assert found == pytest.approx(chi2_contingency(table, correction=False)[0] ** 0.5, abs=1e-3)


@pytest.mark.parametrize("case", WORKED["records"], ids=["plain", "counts", "sampling"])
def test_records_are_described_by_their_weights_and_kind(case):
    frame = pd.DataFrame({k: list(v) for k, v in WORKED["variables"].items()} | WORKED["numbers"])
    weights = {"weights": case["weights"], "weight_kind": case["weight_kind"]}
    with pytest.warns(caw.InputWarning, match="lacks 2"):
        result = caw.mca(frame, supplementary=["minutes"], **weights)
    agrees(caw.describe(result, case["members"]), case["expected"])


@pytest.mark.parametrize("method", ["indicator", "burt"])
@pytest.mark.parametrize("open_as", [pd.DataFrame, pl.LazyFrame])
def test_categories_are_described_by_the_other_answers(method, open_as):
    records = open_as({name: list(answers) for name, answers in WORKED["variables"].items()})
    result, case = caw.mca(records, method=method, passive=["age:a"]), WORKED["categories"]
    agrees(caw.describe(result, case["members"]), case["expected"])


@pytest.mark.parametrize("store", [np.asarray, csr_array])
@pytest.mark.parametrize("passive", [{}, {"rows": [1]}, {"rows": [3], "columns": [0]}])
def test_passive_points_count_and_a_supplementary_column_is_as_if_added(store, passive):
    case = WORKED["table"]
    cells = np.column_stack([case["cells"], case["supplementary_column"]])
    expected = dict(enumerate(case["expected"]))
    roles = {f"passive_{side}": labels for side, labels in passive.items()}
    result = caw.ca(store(cells), supplementary_columns=[4], **roles)
    agrees(caw.describe(result, case["members"]), expected)
    roles = {"passive_columns": passive.get("rows", []), "passive_rows": passive.get("columns", [])}
    turned = caw.ca(store(cells.T), supplementary_rows=[4], **roles)
    agrees(caw.describe(turned, case["members"], "columns"), expected)


@pytest.mark.parametrize(
    "result",
    [
        caw.nsca(SMOKING),
        caw.nsca(SMOKING, response="rows"),
        caw.revise(caw.ca(SMOKING)).move_column("None", {1: 0.2}),
    ],
    ids=["nsca", "nsca of rows", "revision"],
)
def test_every_analysis_of_a_table_describes_its_counts(result):
    rows = list(SMOKING.index[:2])
    agrees(caw.describe(result, rows), of_rows(SMOKING, rows))
    agrees(caw.describe(result, "Heavy"), of_rows(SMOKING.T, ["Heavy"]))


def test_sites_are_described_by_species_and_by_constraints():
    species, sites = D.dune_species(), D.dune_sites()[["A1", "Management"]]
    result, inside = caw.cca(species, sites[::-1]), (sites["Management"] == "NM").to_numpy()
    expected = of_rows(species, species.index[inside])
    expected["A1"] = number(sites["A1"].to_numpy(), np.ones(20), inside, 1)
    agrees(caw.describe(result, "Management").loc["NM"], expected)
    assert_allclose(
        caw.describe(result, inside).loc["Management:NM", FIGURES].tolist(), share(6, 6, 6, 20)
    )
    agrees(caw.describe(result, ["Poatriv"]), of_rows(species.T, ["Poatriv"]))


def test_a_lazy_frame_has_the_figures_of_one_in_memory():
    tea = D.tea()[["Tea", "how", "where", "age"]].assign(w=np.linspace(0.5, 2, 300))
    eager, lazy = (
        caw.mca(records, supplementary=["age"], weights="w")
        for records in (tea, pl.from_pandas(tea).lazy())
    )
    found, expected = (caw.describe(each, "where").sort_index() for each in (lazy, eager))
    assert_frame_equal(found, expected, check_index_type=False)
    for group in ([0, 1], tea["age"] > 30, np.arange(300) > 9):
        with pytest.raises(caw.InputError, match="lazy frame, so a group of them must be a var"):
            caw.describe(lazy, group)


def test_every_way_of_naming_a_group_gives_one_description():
    expected = caw.describe(PARTIES, REPUBLICAN.to_numpy())
    chosen = VOTES.index[REPUBLICAN]
    for group in (chosen, set(chosen), list(chosen), REPUBLICAN[::-1], REPUBLICAN.tolist()):
        assert_frame_equal(caw.describe(PARTIES, group), expected)
    party = VOTES["party"].rename(None)
    for groups in (party[::-1], party.to_dict(), party.tolist(), {"republican": list(chosen)}):
        assert_frame_equal(caw.describe(PARTIES, groups).loc["republican"], expected)


def test_a_tuple_is_one_label_if_a_point_has_it_and_otherwise_several():
    agrees(caw.describe(caw.ca(SMOKING), ("None", "Light")), of_rows(SMOKING.T, ["None", "Light"]))
    nested = SMOKING.set_axis(pd.MultiIndex.from_arrays([[*"aabbc"], [1, 2, 1, 2, 1]]))
    agrees(caw.describe(caw.ca(nested), ("b", 1)), of_rows(nested, [("b", 1)]))


def test_an_unused_column_makes_groups():
    found = caw.describe(caw.mca(VOTES, unused=["party"]), "party")
    assert_frame_equal(found, caw.describe(PARTIES, "party"), check_index_type=False)


def test_a_repeated_index_is_matched_by_position():
    records = VOTES.set_axis(np.arange(435) // 2)
    result = caw.mca(records, supplementary=["party"])
    mask = records["party"] == "republican"
    assert_frame_equal(caw.describe(result, mask), caw.describe(PARTIES, REPUBLICAN))
    assert_frame_equal(caw.describe(result, [(3, 2), 217]), caw.describe(PARTIES, [7, 434]))
    with pytest.raises(caw.InputError, match="More than one of the individuals is labelled 3"):
        caw.describe(result, [3])
    with pytest.raises(caw.InputError, match="labels repeat"):
        caw.describe(result, mask[::-1])
    aside = caw.mca(records, supplementary=["party"], supplementary_rows=[1])
    groups = grouping_of(core_of(aside), records["party"].rename("x")).groups
    assert list(groups) == [*VOTES["party"].drop([2, 3]), *VOTES["party"][2:4]]


def test_a_mask_may_cover_the_table_as_given_and_supplementary_points_are_left_out():
    result, rest = caw.ca(SMOKING, supplementary_rows=SMOKING.index[:1]), SMOKING[1:]
    expected = of_rows(rest, rest.index[:1])
    agrees(caw.describe(result, [False, True, False, False, False]), expected)
    with pytest.warns(caw.InputWarning, match="supplementary, so no part"):
        agrees(caw.describe(result, SMOKING.index[:2]), expected)
    with pytest.raises(caw.InputError, match="only supplementary rows"):
        caw.describe(result, SMOKING.index[:1])


def test_fractions_are_ranked_but_not_tested():
    with pytest.warns(caw.InputWarning, match="no test values"):
        found = caw.describe(caw.ca(SMOKING / 7), ["Senior employees"])
    assert found[["test value", "p-value"]].isna().all(axis=None)
    assert (found.index[0], found["in group"].iloc[0]) == ("None", pytest.approx(25 / 51))


def test_test_values_stay_finite_at_a_million_records():
    titanic = D.titanic()
    result = caw.mca(titanic.assign(Count=titanic["Count"] * 500), weights="Count")
    found = caw.describe(result, titanic["Sex"] == titanic["Sex"].iloc[0])
    assert np.isfinite(found["test value"]).all()
    assert found["test value"].iloc[0] > 1000


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ([], "is empty"),
        ([False] * 5, "is empty"),
        ({}, "are empty"),
        ({"a": []}, "'a' is empty"),
        (SMOKING.index, "holds all the rows"),
        (dict.fromkeys(SMOKING.columns, "x"), "holds all the columns"),
        (["None", "nobody"], "has no 'nobody'"),
        ("nobody", "has no 'nobody'"),
        ({"None": 1, "hevy": 2}, "name 'hevy'"),
        (["None", "Secretaries"], "mixes rows and columns"),
        ([True, False], "has 2 values"),
        ([["None"], ["Light"]], "flat list"),
        (SMOKING, "not a DataFrame"),
        (None, "not a NoneType"),
    ],
)
def test_a_bad_group_is_refused(group, message):
    with pytest.raises(caw.InputError, match=message):
        caw.describe(caw.ca(SMOKING), group)


def test_a_measurement_makes_no_groups():
    with pytest.raises(caw.InputError, match="looks continuous"):
        caw.describe(PARTIES, PARTIES.rows.principal[1])


def test_outlines_follow_their_definitions():
    points = np.array([[0, 0], [4, 0], [4, 2], [0, 2], [2, 1], [5, 5], [7, 7], [6, 6], [9, 9.0]])
    codes, mass = np.array([0, 0, 0, 0, 0, 1, 1, 1, -1]), np.array([1, 1, 1, 1, 4, 3, 1, 0, 9.0])
    assert_allclose(mean_points(points, mass, codes, 3), [[2, 1], [5.5, 5.5], [np.nan] * 2])
    expected = [[2, 1, 2 * 2**0.5, 2**0.5, 0], [5.5, 5.5, 2 * 1.5**0.5, 0, 45]]
    assert_allclose(concentration_ellipses(points, mass, codes, 2), expected, atol=1e-7)
    box, line, none = hulls(points, codes, 3)
    assert sorted(box.tolist()) == sorted(points[:4].tolist())
    assert (line.tolist(), len(none)) == ([[5, 5], [7, 7]], 0)
