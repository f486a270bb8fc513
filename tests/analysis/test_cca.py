from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import ca_widgets as caw
from ca_widgets.analysis.inference.shuffles import blocks_of, shuffled_within
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("cca")["dune"]
SPECIES = caw.datasets.dune_species()
SITES = caw.datasets.dune_sites()[R["constraints"]]
RESULT = caw.cca(SPECIES, SITES)


def fitted_part(table, constraints):
    """The standardised residuals that a weighted regression on the constraints reproduces."""
    p = np.asarray(table) / np.asarray(table).sum()
    expected = np.outer(p.sum(axis=1), p.sum(axis=0))
    x = np.sqrt(p.sum(axis=1))[:, None] * np.column_stack([np.ones(len(p)), constraints])
    return x @ np.linalg.lstsq(x, (p - expected) / np.sqrt(expected))[0]


def test_inertias_and_the_pseudo_f_match_vegan():
    assert_allclose(RESULT.eigenvalues, R["eigenvalues"], rtol=1e-9)
    assert RESULT.total_inertia == pytest.approx(R["total_inertia"], rel=1e-9)
    assert RESULT.constrained_inertia == pytest.approx(R["constrained_inertia"], rel=1e-9)
    assert RESULT.residual_inertia == pytest.approx(R["total_inertia"] - R["constrained_inertia"])
    test = RESULT.permutation_test()
    assert (test.pseudo_f, test.dof) == (pytest.approx(R["pseudo_f"], rel=1e-9), (4, 15))


def test_scores_and_correlations_match_vegan_with_sites_in_any_order():
    result = caw.cca(SPECIES, SITES.sample(frac=1, random_state=0))
    signs = axis_signs(result.rows.standard, labelled(R["sites_linear_standard"]))
    correlations = result.correlations.drop("Management:BF").rename(lambda n: n.replace(":", ""))
    for name, ours in {
        "sites_linear_standard": result.rows.standard,
        "sites_averaged_standard": result.weighted_averages,
        "species_principal": result.columns.principal,
        "constraint_correlations": correlations,
    }.items():
        assert_near(ours * signs, labelled(R[name]), 1e-9)


def test_keeping_one_dimension_changes_no_total_and_no_test():
    result = caw.cca(SPECIES, SITES, dimensions=1)
    share = result.inertia["percent of constrained"][1]
    assert share == pytest.approx(100 * R["eigenvalues"][0] / R["constrained_inertia"])
    assert result.permutation_test(99) == RESULT.permutation_test(99)


def test_inertias_of_points_refer_to_the_fitted_table():
    squares = fitted_part(SPECIES, pd.get_dummies(SITES, dtype=float)) ** 2
    result = caw.cca(SPECIES, SITES, dimensions=2)
    assert_near(result.rows.inertia, squares.sum(axis=1), 1e-12)
    assert_near(result.columns.inertia, squares.sum(axis=0), 1e-12)


def test_the_permutation_test_approaches_the_count_over_all_orders():
    table = [[19, 2, 1], [3, 2, 2], [24, 30, 12], [1, 4, 1], [6, 3, 15], [2, 1, 2]]
    values = [1.0, 2, 4, 3, 9, 5]
    mass = np.sum(table, axis=1) / np.sum(table)
    noise = caw.ca(table).rows.inertia / (1 - mass) ** 2

    def ratio(order):
        leverages = mass * (order - mass @ order) ** 2
        return np.sum(fitted_part(table, order) ** 2) / np.average(noise, weights=leverages)

    ratios = np.array([ratio(order) for order in permutations(values)])
    result = caw.cca(table, np.array(values))
    exact = np.mean(ratios >= ratios[0] - 1e-12)
    assert result.permutation_test(20_000).p_value == pytest.approx(exact, abs=0.005)
    assert result.permutation_test(seed=1) == result.permutation_test(seed=1)
    assert len({result.permutation_test(seed=seed).p_value for seed in range(4)}) > 1


def test_sites_are_shuffled_only_among_those_of_similar_totals():
    totals = np.array([900.0, 1, 30, 2, 800, 3, 40, 9, 700, 35, 50, 100, 600, 10_000])
    blocks = blocks_of(totals)
    assert blocks.tolist() == [2, 0, 1, 0, 2, 0, 1, 0, 2, 1, 1, 1, 2, 2]
    orders = shuffled_within(blocks, 300, np.random.default_rng(0))
    assert (np.sort(orders) == np.arange(14)).all()
    assert set(orders[:, 1]) == {1, 3, 5, 7}
    assert not blocks_of(np.full(40, 100.0)).any()


def test_new_sites_are_placed_at_their_weighted_averages():
    expected = RESULT.weighted_averages * np.sqrt(R["eigenvalues"])
    assert_near(RESULT.project_rows(SPECIES), expected, 1e-9)
    assert_near(RESULT.project_columns(SPECIES), RESULT.columns.principal, 1e-12)


@pytest.mark.parametrize(
    "a1",
    [SITES["A1"] * 1e200, SITES["A1"] * 1e-200, 1e6 - SITES["A1"]],
    ids=["huge", "tiny", "far"],
)
def test_the_units_of_a_constraint_do_not_matter(a1):
    assert_allclose(caw.cca(SPECIES, SITES.assign(A1=a1)).eigenvalues, R["eigenvalues"], rtol=1e-8)


def test_a_sparse_table_and_an_array_are_matched_by_position():
    constraints = pd.get_dummies(SITES, drop_first=True, dtype=float).to_numpy()
    result = caw.cca(sparse.csr_array(SPECIES.to_numpy()), constraints)
    assert_allclose(result.eigenvalues, R["eigenvalues"], rtol=1e-9)


@pytest.mark.parametrize(
    "extra",
    [
        2 * SITES["A1"] - 3 * (SITES["Management"] == "NM"),
        SITES["Management"].str.lower(),
        SITES["Management"] == "SF",
        7,
        "same",
    ],
    ids=["combination", "renamed levels", "one of the levels", "constant", "one level"],
)
def test_a_collinear_constraint_is_left_out_with_a_warning(extra):
    with pytest.warns(caw.InputWarning, match="Left out the constraint 'Extra': constant, or a"):
        result = caw.cca(SPECIES, SITES.assign(Extra=extra))
    assert_allclose(result.eigenvalues, R["eigenvalues"], rtol=1e-9)
    assert result.correlations.index.equals(RESULT.correlations.index)
    assert result.permutation_test(9).dof == (4, 15)


def test_as_many_constraints_as_sites_give_the_simple_analysis_and_no_test():
    with pytest.warns(caw.InputWarning, match="19 constraints fit 20 sites exactly"):
        result = caw.cca(SPECIES, np.random.default_rng(0).random((20, 19)))
    assert_near(result.rows.principal, caw.ca(SPECIES).rows.principal, 1e-9)
    with pytest.raises(caw.InputError, match="nothing to test"):
        result.permutation_test()
    assert "permutation_test" not in caw.report(result)


def test_an_empty_site_needs_no_constraints_and_an_unknown_one_is_left_out():
    table, sites = SPECIES.copy(), SITES.copy()
    table.loc[21], sites.loc[22] = 0, [1.0, "SF"]
    with pytest.warns(caw.InputWarning) as caught:
        assert_allclose(caw.cca(table, sites).eigenvalues, R["eigenvalues"], rtol=1e-9)
    assert [str(each.message) for each in caught] == [
        "Left out the all-zero row 21.",
        "Left out the constraints of 22, not in the table.",
    ]


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (SITES.drop(7), "lack the site 7; they have 1, 2"),
        (pd.concat([SITES, SITES[:1]]), "list the site 1 twice"),
        (np.ones((3, 1)), "20 sites and the constraints have 3 rows"),
        (SITES.drop(7).reindex(SITES.index), "'A1' is missing or infinite at the site 7"),
        (SITES.assign(A1=1)[["A1"]], "No constraint varies"),
        (SITES.assign(Day=pd.date_range("2020", periods=20)), "'Day' holds dates"),
        (SITES.assign(Name=SITES.index.astype(str)), "'Name'.*looks like an identifier"),
    ],
)
def test_bad_constraints_are_named(constraints, message):
    with pytest.raises(caw.InputError, match=message):
        caw.cca(SPECIES, constraints)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RESULT.chi_square, r"tested by permutation_test\(\)"),
        (RESULT.rows.distances, "maps fitted profiles"),
        (RESULT.rows.ellipses, "no sampling ellipses"),
        (lambda: caw.revise(RESULT), "constraints fix the sites"),
        (lambda: RESULT.permutation_test(0), "permutations must be a whole number"),
        (lambda: caw.cca([[3, 1], [1, 3]] * 2, np.array([0, 0, 1, 1])), "explain none of"),
    ],
)
def test_what_is_not_defined_says_why(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()
