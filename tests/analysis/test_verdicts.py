"""The tests behind the verdicts, against enumerations and formulas written out."""

import pickle
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose
from scipy.sparse import csr_array
from scipy.stats import chi2, chi2_contingency, chisquare, hypergeom

import ca_widgets as caw
from ca_widgets.analysis.inference import noise
from ca_widgets.analysis.inference.moments import margin_of, moments_of
from ca_widgets.analysis.inference.presences import traded
from tests.widgets.page import ask

DUNES = (caw.datasets.dune_species() > 0).astype(int)
TEA = caw.datasets.tea()
WEIGHTED = TEA.assign(w=np.where(TEA["Tea"] == "green", 3.5, 1.0) + (TEA["sex"] == "F"))


def test_the_mean_and_variance_are_those_over_every_pairing_of_the_records():
    rows, columns = np.array([0, 0, 0, 0, 1, 1, 2]), np.array([0, 0, 0, 1, 1, 2, 3])
    sums = [np.bincount(codes).astype(float) for codes in (rows, columns)]
    metrics = np.array([0.3, 0.5, 0]), 1 / sums[1]
    squares = []
    for order in set(permutations(columns)):
        table = np.bincount(4 * rows + order, minlength=12).reshape(3, 4)
        squares.append(7 * metrics[0] @ (table - np.outer(*sums) / 7) ** 2 @ metrics[1])
    moments = moments_of(*map(margin_of, sums, metrics, (7, 7)), 7)
    assert_allclose(moments[:2], [np.mean(squares), np.var(squares)], rtol=1e-10)


def test_a_small_table_has_nearly_the_exact_mid_p_and_always_the_same():
    test = caw.ca([[4, 1], [2, 6]]).association
    chances, away = hypergeom.pmf(np.arange(6), 13, 5, 6), abs(np.arange(6) - 30 / 13)
    exact = chances[away > away[4]].sum() + chances[4] / 2
    assert test.p_value == pytest.approx(exact, abs=0.02)
    assert test == caw.ca([[4, 1], [2, 6]]).association
    assert test.test.endswith("random tables with the same margins")


def test_trades_keep_the_margins_and_reach_each_such_table_equally_often():
    given = np.array([[1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1]], dtype=bool)
    drawn = traded(np.repeat(given[None], 3000, axis=0), np.random.default_rng(0))
    assert (drawn.sum(axis=1) == given.sum(axis=0)).all()
    assert (drawn.sum(axis=2) == given.sum(axis=1)).all()
    counts = Counter(table.tobytes() for table in drawn)
    assert len(counts) == 12
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_the_dunes_presences_have_a_pattern_that_pearsons_test_misses():
    result = caw.ca(DUNES)
    assert result.chi_square.p_value > 0.9999
    assert "use association" in result.chi_square.caution
    test = result.presence_test(99, seed=1)
    assert (test.statistic, test.p_value) == pytest.approx((result.eigenvalues[1], 0.01))


def test_a_large_table_of_presences_names_the_call_that_tests_it():
    result = caw.ca(csr_array(np.random.default_rng(0).random((3000, 20)) < 0.6))
    with pytest.raises(caw.InputError, match=r"Run presence_test\(\)"):
        result.association  # noqa: B018
    assert "against 3 random tables" in result.presence_test(3).test
    with pytest.raises(caw.InputError, match="a table of 0 and 1"):
        caw.ca(caw.datasets.smoking()).presence_test()


def written_out(table, k, squares=None):
    """The p-value of the inertia after k dimensions, with every matrix formed."""
    n = table.sum()
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / n**2
    u, singular, vt = np.linalg.svd(table / n / np.sqrt(expected), full_matrices=False)
    u, v = u[:, : k + 1], vt[: k + 1].T
    a, b = np.eye(len(u)) - u @ u.T, np.eye(len(v)) - v @ v.T
    fitted = np.maximum(u * singular[: k + 1] @ v.T, 0) * np.sqrt(expected)
    w = fitted / n / expected if squares is None else squares / n**2 / expected
    mean, spread = np.diag(a) @ w @ np.diag(b), np.sum(w * (a**2 @ w @ b**2))
    return chi2.sf(np.sum(singular[k + 1 :] ** 2) * mean / spread, mean**2 / spread)


@pytest.mark.parametrize(
    ("shape", "form", "tolerance"),
    [((30, 6), np.asarray, 1e-9), ((90, 60), csr_array, 1e-9), ((900, 8), np.asarray, 0.01)],
    ids=["by cell", "by factor", "by a sample of points"],
)
def test_each_way_of_testing_the_dimensions_gives_the_formula(shape, form, tolerance):
    random = np.random.default_rng(0)
    means = 60 + 40 * np.outer(*(random.uniform(-1, 1, size) for size in shape))
    table = random.poisson(means * random.uniform(0.5, 2, (shape[0], 1))).astype(float)
    assert (table.size > noise._MOST_FORMED) == (shape != (30, 6))
    found = caw.ca(form(table), 4).dimension_tests["p-value"]
    assert_allclose(found, [written_out(table, k) for k in range(4)], atol=tolerance)


def test_a_weighted_crosstab_is_tested_by_its_cells_however_it_is_arranged_or_kept(tmp_path):
    table = caw.crosstab(WEIGHTED, "Tea", "frequency", "w")
    squares = caw.crosstab(WEIGHTED, "Tea", "frequency", WEIGHTED["w"] ** 2).to_numpy()
    expected = [written_out(table.to_numpy(), k, squares) for k in range(2)]
    lazy = caw.crosstab(pl.from_pandas(WEIGHTED).lazy(), "Tea", "frequency", "w")
    explorer, script = caw.explore(table), {}
    explorer.save(tmp_path / "map.json")
    exec(caw.load(tmp_path / "map.json").code(), script)
    results = [caw.ca(each) for each in (table, lazy, table.T, table.iloc[::-1, [2, 0, 3, 1]])]
    results += [caw.ca(table.rename(index=str.upper)), pickle.loads(pickle.dumps(caw.ca(table)))]
    results += [caw.load(tmp_path / "map.json").analysis, caw.ca(script["table"])]
    for result in results:
        first, second = result.dimension_tests["p-value"]
        # The first test takes its mean from the cells, and its variance from their margins.
        assert first == pytest.approx(expected[0], abs=0.003)
        assert second == pytest.approx(expected[1], rel=1e-7)
        assert result.association.test == "Pearson's test, with each cell's weights"


def test_a_weighted_test_value_is_the_weighted_mean_over_its_standard_error():
    records = WEIGHTED[["how", "where", "price", "Tea", "w"]]
    result = caw.mca(records, supplementary=["Tea"], weights="w")
    x, w, inside = result.rows.standard[1], records["w"], records["Tea"] == "green"
    k, size = w * (inside / w[inside].sum() - 1 / w.sum()), w.sum() ** 2 / (w @ w)
    variance = np.average(x**2, weights=w**2) * size / (size - 1)
    expected = k @ x / np.sqrt(k @ k * variance)
    lazy = caw.mca(pl.from_pandas(records).lazy(), supplementary=["Tea"], weights="w")
    for each in (result, lazy):
        assert each.test_values.loc["Tea:green", 1] == pytest.approx(expected)
    assert lazy.association.p_value == pytest.approx(result.association.p_value)


def test_each_pair_of_questions_is_tested_among_those_who_answered_both():
    random = np.random.default_rng(0)
    records = pd.DataFrame(random.choice(["a", "b", "c", None], (900, 3)))
    pairs = [
        chi2_contingency(pd.crosstab(records[a], records[b])) for a, b in combinations(range(3), 2)
    ]
    test = caw.mca(records, passive=["(missing)"], drop_unanswered=True).association
    assert (test.statistic, test.dof) == pytest.approx((sum(p.statistic for p in pairs), 12))


@pytest.mark.filterwarnings("ignore:Dimension 1 follows the blanks")
def test_ticks_alone_have_no_test_once_those_without_any_are_dropped():
    records = pd.DataFrame(np.random.default_rng(0).choice(["x", None], (200, 3)))
    assert caw.mca(records, passive=["(missing)"]).association.dof == 3
    with pytest.raises(caw.InputError, match="keep all the records"):
        caw.mca(records, passive=["(missing)"], drop_unanswered=True).association  # noqa: B018


def test_a_survey_too_small_for_chance_to_vary_has_no_verdict():
    result = caw.mca(pd.DataFrame({"first": list("aaab"), "second": list("xxyy")}))
    assert not hasattr(result, "association")


def test_the_first_map_does_not_wait_for_a_simulation(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(np.random, "default_rng", None)
        explorer = caw.explore(caw.datasets.smoking())
    assert "beyond_chance" not in explorer._state
    assert ask(explorer, "chance") is None
    assert explorer._state["beyond_chance"] == 0
    assert caw.explore(caw.datasets.hair_eye())._state["beyond_chance"] == 2
