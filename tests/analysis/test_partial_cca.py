"""Conditions, the tests of terms and axes, and the adjusted R², against vegan."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("ordination")
SPECIES, SITES = caw.datasets.dune_species(), caw.datasets.dune_sites()
CONSTRAINTS = SITES[R["constraints"]]
RESULT = caw.cca(SPECIES, CONSTRAINTS)
PARTIAL = caw.cca(SPECIES, CONSTRAINTS, conditions=SITES[R["conditions"]])
FIGURES = ["degrees of freedom", "inertia", "pseudo-F"]


@pytest.mark.parametrize("by", ["terms", "margin"])
def test_the_tests_of_terms_match_vegan(by):
    tests, expected = RESULT.term_tests(by), np.array(list(R[by].values()))
    assert tests.index.tolist() == list(R[by])
    assert_allclose(tests[FIGURES], expected[:, :3], rtol=1e-9)
    assert_allclose(tests["p-value"], expected[:, 3], atol=0.04)


@pytest.mark.parametrize("table", [SPECIES, SPECIES.astype(pd.SparseDtype(float, 0))])
def test_a_partial_analysis_matches_vegan(table):
    result, expected = caw.cca(table, CONSTRAINTS, conditions=SITES["Use"]), R["partial"]
    assert_allclose(result.eigenvalues, expected["eigenvalues"], rtol=1e-9)
    assert result.conditional_inertia == pytest.approx(expected["conditional_inertia"], rel=1e-9)
    assert result.residual_inertia == pytest.approx(expected["residual_inertia"], rel=1e-9)
    test = result.permutation_test(99)
    assert (test.pseudo_f, test.dof) == (pytest.approx(expected["pseudo_f"], rel=1e-9), (4, 13))
    ours, theirs = result.columns.standard[[1, 2]], labelled(expected["columns_standard"])
    assert_near(ours * axis_signs(ours, theirs), theirs, 1e-9)


def test_a_partial_analysis_has_vegans_site_scores_terms_and_axes():
    """vegan 2.6-4's `CCA$wa` and `anova` for dune ~ A1 + Management + Condition(Use)."""
    assert_allclose(PARTIAL.weighted_averages.loc[1, :2].abs(), [1.12149703, 1.18036448], 1e-8)
    assert_allclose(PARTIAL.term_tests()["inertia"], [0.221673603975, 0.465346886785], 1e-9)
    axes = PARTIAL.term_tests("axis")
    assert_allclose(axes["pseudo-F"], [3.53083, 1.75760, 1.36547, 0.93101], atol=1e-5)
    assert (axes["p-value"] < 0.05).tolist() == [True, False, False, False]


def test_the_adjusted_r2_follows_its_definition_and_is_near_vegans():
    shares = SPECIES.to_numpy() / SPECIES.to_numpy().sum()
    expected, root = np.outer(shares.sum(1), shares.sum(0)), np.sqrt(shares.sum(1))[:, None]
    residuals = (shares - expected) / np.sqrt(expected)
    design = pd.get_dummies(CONSTRAINTS, dtype=float).to_numpy()

    def r2(x):
        return np.sum((root * x @ np.linalg.lstsq(root * x, residuals)[0]) ** 2) / np.sum(
            residuals**2
        )

    random = np.random.default_rng(1)
    by_chance = np.mean([r2(random.permutation(design)) for _ in range(2000)])
    assert RESULT.adjusted_r2 == pytest.approx(1 - (1 - r2(design)) / (1 - by_chance), abs=0.004)
    # vegan 2.6-4 does not weight each shuffle afresh, which makes its figures a little lower.
    assert RESULT.adjusted_r2 == pytest.approx(R["adjusted_r2"], abs=0.012)
    assert PARTIAL.adjusted_r2 == pytest.approx(0.171, abs=0.012)


def test_constraints_and_conditions_may_both_be_arrays():
    arrays = [
        pd.get_dummies(each, dtype=float).to_numpy()[:, :-1] for each in (CONSTRAINTS, SITES["Use"])
    ]
    result = caw.cca(SPECIES.to_numpy(), arrays[0], conditions=arrays[1])
    assert_allclose(result.eigenvalues, R["partial"]["eigenvalues"], rtol=1e-9)


def test_a_centroid_is_the_weighted_mean_of_its_sites():
    for level, sites in RESULT.rows.principal.groupby(SITES["Management"]):
        mean = np.average(sites, axis=0, weights=SPECIES.sum(axis=1)[sites.index])
        assert_near(RESULT.centroids.loc[f"Management:{level}"], mean, 1e-12)


def test_a_collinear_constraint_is_named_with_those_that_it_repeats():
    extra = 2 * SITES["A1"] + (SITES["Use"] == "Pasture")
    with pytest.warns(caw.InputWarning, match="'Extra' is collinear with 'Use', 'A1'\\."):
        result = caw.cca(SPECIES, CONSTRAINTS.assign(Extra=extra), conditions=SITES[["Use"]])
    assert result.term_tests(permutations=9).index.tolist() == ["A1", "Management"]


def test_a_constraint_that_the_others_tell_has_no_marginal_test():
    sites = pd.DataFrame({"Nature": SITES["Management"] == "NM", "Kind": SITES["Management"]})
    with pytest.warns(caw.InputWarning, match="'Kind' is collinear with 'Nature'"):
        tests = caw.cca(SPECIES, sites).term_tests("margin", 9)
    assert tests["degrees of freedom"].tolist() == [0, 2]
    assert tests["p-value"].isna().tolist() == [True, False]


def test_the_report_splits_the_inertia_in_three():
    report = caw.report(PARTIAL, "brief")
    assert report["constrained_inertia"].index.tolist()[:3] == [
        "conditional",
        "constrained",
        "residual",
    ]
    assert "The conditions remove 11.9% of the inertia" in str(report)
    assert {"adjusted_r2", "term_tests"} <= set(report)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: caw.cca(SPECIES, SITES, conditions=SITES[["Use"]]), "'Use' is both a constraint"),
        (lambda: caw.cca(SPECIES, CONSTRAINTS, conditions=SITES["Use"].drop(3)), "conditions lack"),
        (
            lambda: caw.cca(SPECIES, SITES["A1"], conditions=SITES["A1"].rename("Depth")),
            "once the conditions are removed",
        ),
        (lambda: RESULT.term_tests("axes"), "by must be 'terms', 'margin' or 'axis'"),
        (lambda: RESULT.variable_tests(), r"Use term_tests\(\)"),
        (lambda: caw.cca(SPECIES, SITES["A1"]).centroids, "No variable is a factor"),
    ],
)
def test_what_cannot_be_done_says_why(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()
