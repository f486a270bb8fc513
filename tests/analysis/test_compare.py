"""Several tables on the axes of their sum, and the tests of what changed."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2_contingency

import ca_widgets as caw
from tests.oracle import assert_near

DOCTORATES = caw.datasets.doctorates()
RANDOM = np.random.default_rng(0)
FIRST, SECOND, THIRD = (DOCTORATES * 0 + RANDOM.poisson(DOCTORATES) for _ in range(3))
SECOND.loc["Physics", SECOND.columns[0]] += 300
WAVES = {"2023": FIRST, "2024": SECOND, "2025": THIRD}
RESULT = caw.compare(WAVES)


def test_the_axes_are_those_of_the_sum_and_each_tables_rows_are_placed_on_them():
    pooled = caw.ca(FIRST + SECOND + THIRD)
    assert_near(RESULT.rows.principal, pooled.rows.principal, 1e-12)
    for name, table in WAVES.items():
        placed = RESULT.supplementary_rows.principal.xs(name, level=1)
        assert_near(placed, pooled.project_rows(table), 1e-12)
    assert_near(RESULT.project_rows(FIRST), pooled.project_rows(FIRST), 1e-12)


def test_each_change_is_pearsons_test_with_holms_adjustment():
    changes = RESULT.changes
    assert len(changes) == 2 * len(DOCTORATES)
    average = RESULT.columns.mass
    for row, start, end, distance, *test, _ in changes.itertuples(index=False):
        lines = pd.DataFrame([WAVES[start].loc[row], WAVES[end].loc[row]])
        pearson = chi2_contingency(lines)
        assert_allclose(test, [pearson.statistic, pearson.dof, pearson.pvalue], rtol=1e-9)
        step = lines.div(lines.sum(axis=1), axis=0).diff().iloc[1]
        assert distance == pytest.approx(np.sqrt((step**2 / average).sum()))
    ranked = changes.sort_values("p-value")
    holm = (ranked["p-value"] * np.arange(24, 0, -1)).cummax().clip(upper=1)
    assert_allclose(ranked["adjusted p-value"], holm)
    assert set(changes["row"][changes["adjusted p-value"] < 0.05]) == {"Physics"}


def test_labels_are_matched_by_name_and_a_row_that_is_lacking_has_no_point():
    later = SECOND.drop("Biology").iloc[::-1, ::-1].assign(Extra=5).rename(columns=str)
    with pytest.warns(caw.InputWarning, match="Left out the column 'Extra', not in every"):
        result = caw.compare({1: FIRST.drop("Physics"), 2: later})
    labels = result.supplementary_rows.principal.index
    assert {("Biology", 1), ("Physics", 2)} <= set(labels)
    assert not {("Biology", 2), ("Physics", 1)} & set(labels)
    shared = RESULT.changes.query("start == '2023' and row not in ('Biology', 'Physics')")
    assert_allclose(result.changes["chi-square"], shared["chi-square"])


def test_sparse_tables_and_pickles_give_the_same_changes():
    sparse = {name: table.astype(pd.SparseDtype(float, 0)) for name, table in WAVES.items()}
    result = pickle.loads(pickle.dumps(caw.compare(sparse)))
    pd.testing.assert_frame_equal(result.changes, RESULT.changes)


def test_the_scale_of_a_waves_sampling_weights_changes_no_test():
    records = caw.datasets.tea().assign(weight=RANDOM.uniform(0.5, 2, 300))

    def statistics(weights):
        tables = caw.crosstab(records, "Tea", "where", weights, by="sex")
        return caw.compare(tables).changes["chi-square"]

    to_population = records["weight"] * np.where(records["sex"] == "F", 1000, 1)
    assert_allclose(statistics(to_population), statistics("weight"))


def ticks_of(count):
    names = [f"{brand} - {word}" for brand in "ABC" for word in ("w", "x", "y", "z")]
    keen = RANDOM.random((count, 1))
    return pd.DataFrame(RANDOM.random((count, 12)) < keen * np.linspace(0.3, 0.9, 12), None, names)


def test_a_change_in_ticks_is_tested_with_the_respondents_as_observations():
    records = ticks_of(400).assign(wave=np.repeat([1, 2], 200))
    waves = caw.grid(records, by="wave")
    ticks = records.iloc[:, :4].to_numpy(float)
    first, second = ticks[:200].sum(axis=0), ticks[200:].sum(axis=0)
    residuals = (ticks - np.outer(ticks.sum(axis=1), ticks.sum(axis=0) / ticks.sum()))[:, 1:]
    variance = residuals.T @ residuals / ticks.sum() * (1 / first.sum() + 1 / second.sum())
    step = (first / first.sum() - second / second.sum())[1:]
    expected = step @ np.linalg.solve(variance, step)
    assert caw.compare(waves).changes["chi-square"][0] == pytest.approx(expected)
    without_b = {name: table.drop("B").iloc[:, ::-1] for name, table in waves.items()}
    assert caw.compare(without_b).changes["chi-square"][0] == pytest.approx(expected)
    with pytest.warns(caw.InputWarning, match="not tested. One record can tick several"):
        assert caw.compare({**waves, 2: waves[2] + 1}).changes["p-value"].isna().all()


@pytest.mark.parametrize(
    ("second", "why", "untested"),
    [
        (SECOND / 7, "In '2024': The table holds fractions", 12),
        (
            SECOND.mask(
                (SECOND.index == "Physics")[:, None] & (SECOND > 0), np.eye(8)[:1].repeat(12, 0)
            ),
            "'Physics' is not tested",
            1,
        ),
    ],
)
def test_changes_that_cannot_be_tested_keep_their_distances_and_say_why(second, why, untested):
    with pytest.warns(caw.InputWarning, match=why):
        changes = caw.compare({"2023": FIRST, "2024": second}).changes
    assert changes["p-value"].isna().sum() == untested
    assert (changes["distance"] > 0).all()


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ([FIRST, SECOND], "takes tables by name"),
        ({"a": FIRST}, "at least two tables"),
        ({"a": FIRST, "b": SECOND.add_prefix("In ")}, "no columns in common.*'b' has 'In 1960'"),
        ({"a": FIRST, "b": SECOND * 0}, "'b' is empty: every cell is zero"),
        ({"a": FIRST, "b": SECOND[:0]}, "'b' is empty: it has no cells"),
        ({"a": FIRST, "b": pd.DataFrame()}, "'b' is empty"),
        ({"a": FIRST, "b": -SECOND}, "In the table 'b': Row 'Engineering', column"),
        ({"a": FIRST, "b": SECOND.rename(str.lower)}, "No row is in two consecutive tables"),
    ],
)
def test_tables_that_cannot_be_compared_say_why(tables, message):
    with pytest.raises(caw.InputError, match=message):
        caw.compare(tables)
