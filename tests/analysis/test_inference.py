"""The test of independence, and sampling ellipses against a seeded bootstrap."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from scipy.special import chdtrc
from scipy.stats import chi2, chi2_contingency, hypergeom

import ca_widgets as caw
from ca_widgets.analysis.inference.distributions import tail
from tests.oracle import assert_near

HEALTH = caw.datasets.health()
SAMPLES = 20_000


def test_a_two_by_two_table_has_no_yates_correction():
    test = caw.ca([[12, 5], [7, 16]]).chi_square
    assert test.statistic == pytest.approx(40 * (12 * 16 - 5 * 7) ** 2 / (17 * 23 * 19 * 21))
    assert test.p_value == pytest.approx(chi2.sf(test.statistic, 1))


def test_small_expected_counts_are_counted_in_a_caution():
    table = caw.datasets.smoking()
    small = (chi2_contingency(table).expected_freq < 5).sum()
    assert caw.ca(table).chi_square.caution.startswith(f"{small} of 20 expected counts are below 5")
    assert caw.ca(HEALTH).chi_square.caution is None


def test_one_expected_count_below_one_is_enough_for_a_caution():
    table = np.full((6, 6), 900)
    table[0], table[:, 0], table[0, 0] = 6, 6, 1
    assert caw.ca(table).chi_square.caution.startswith("1 of 36")


def test_the_monte_carlo_p_value_approaches_the_exact_one_and_follows_its_seed():
    test = caw.ca([[4, 1], [2, 6]]).chi_square
    corner = np.arange(6)
    exact = hypergeom.pmf(corner, 13, 5, 6)[abs(corner - 30 / 13) >= 4 - 30 / 13].sum()
    assert abs(test.p_value - exact) > 0.04
    assert test.monte_carlo(40_000) == pytest.approx(exact, abs=0.005)
    assert test.monte_carlo(seed=3) == test.monte_carlo(seed=3) != test.monte_carlo(seed=4)


def test_a_table_of_fractions_has_a_map_but_no_test_and_no_ellipses():
    result = caw.ca(HEALTH / 6371)
    assert result.eigenvalues[1] == pytest.approx(0.136603069701)
    assert not hasattr(result, "chi_square")
    for ask in (lambda: result.chi_square, result.rows.ellipses):
        with pytest.raises(caw.InputError, match=r"holds fractions.*pass the counts"):
            ask()


def assert_describes(ellipse, places, level):
    """The ellipse has the centre and covariance of the resampled places, and holds its share."""
    offsets = (places - ellipse[["x", "y"]].to_numpy(float)) @ [1, 1j]
    turned = offsets * np.exp(-1j * np.radians(ellipse["angle"]))
    unit = np.array([turned.real / ellipse["major"], turned.imag / ellipse["minor"]])
    assert np.mean(np.hypot(*unit) <= 1) == pytest.approx(level, abs=0.015)
    assert_near(unit @ unit.T / len(places) * chi2.ppf(level, 2), np.eye(2), 0.04)


@pytest.mark.parametrize(
    ("method", "side", "dims", "level"),
    [
        (caw.ca, "rows", [1, 2], 0.95),
        (caw.ca, "columns", [1, 2], 0.95),
        (caw.ca, "rows", [3, 1], 0.5),
        (caw.nsca, "rows", [1, 2], 0.9),
    ],
)
def test_ellipses_match_a_bootstrap_of_each_profile(method, side, dims, level):
    result, random = method(HEALTH), np.random.default_rng(0)
    ellipses = getattr(result, side).ellipses(dims, level)
    for label, counts in (HEALTH if side == "rows" else HEALTH.T).iterrows():
        drawn = random.multinomial(counts.sum(), counts / counts.sum(), SAMPLES)
        new = pd.DataFrame(drawn, columns=counts.index)
        places = result.project_rows(new) if side == "rows" else result.project_columns(new.T)
        assert_describes(ellipses.loc[label], places[dims].to_numpy(), level)


@pytest.mark.parametrize("form", [np.asarray, csr_array])
def test_the_ellipse_of_a_very_long_line_is_that_of_a_weighted_mean(form):
    counts = 1 + np.random.default_rng(0).poisson(3, (5000, 4))
    result = caw.ca(form(counts))
    vertices = result.rows.standard[[1, 2]].to_numpy()
    for line, axes in zip(counts.T, result.columns.ellipses().itertuples(), strict=True):
        covariance = np.cov(vertices.T, fweights=line, ddof=0) / line.sum()
        expected = np.sqrt(chi2.ppf(0.95, 2) * np.linalg.eigvalsh(covariance))
        np.testing.assert_allclose([axes.minor, axes.major], expected, rtol=1e-9)


def test_a_categorys_ellipse_matches_a_bootstrap_of_its_individuals():
    people = caw.datasets.titanic()
    result = caw.mca(people, weights="Count")
    third = people.query("Class == '3rd'")["Count"]
    drawn = np.random.default_rng(0).multinomial(third.sum(), third / third.sum(), SAMPLES)
    places = drawn @ result.rows.standard.loc[third.index, [1, 2]].to_numpy() / third.sum()
    assert_describes(result.columns.ellipses().loc["Class:3rd"], places, 0.95)


@pytest.mark.parametrize(
    "row", [[0, 0, 0, 1], [5, 5, 5, 4], [70, 0, 0, 0], [40, 40, 0, 0], [90, 2, 1, 1]]
)
def test_a_sample_that_cannot_support_an_ellipse_has_none_and_says_why(row):
    result = caw.ca([row, [20, 90, 30, 9], [40, 10, 80, 9], [5, 5, 5, 5]])
    with pytest.warns(caw.InputWarning, match="No ellipse for 0: one needs a sample of 20"):
        ellipses = result.rows.ellipses()
    assert ellipses["major"].isna().tolist() == [True, False, False, False]


def test_hair_and_eye_colour_have_two_dimensions_and_the_first_test_is_pearsons():
    result = caw.ca(caw.datasets.hair_eye())
    tests, pearson = result.dimension_tests, chi2_contingency(caw.datasets.hair_eye())
    np.testing.assert_allclose(tests.loc[1], [pearson.statistic, 9, pearson.pvalue])
    np.testing.assert_allclose(tests["p-value"], [2.3e-25, 0.0061, 0.246], rtol=0.02)
    kept = caw.ca(caw.datasets.hair_eye(), dimensions=2).dimension_tests
    np.testing.assert_allclose(kept, result.dimension_tests.iloc[:2])


def test_a_survey_is_tested_by_the_sum_over_its_pairs_of_variables():
    records = caw.datasets.tea().iloc[:, 10:16]
    pairs = [
        chi2_contingency(pd.crosstab(records[a], records[b]), correction=False)
        for a, b in combinations(records, 2)
    ]
    test = caw.mca(records).association
    assert test.statistic == pytest.approx(sum(pair.statistic for pair in pairs))
    assert test.dof == sum(pair.dof for pair in pairs)
    assert test.p_value == pytest.approx(chi2.sf(test.statistic, test.dof))


def test_equal_rows_of_a_long_table_have_equal_ellipses():
    ellipses = caw.ca(np.tile(HEALTH, (3000, 1))).rows.ellipses()
    assert_near(ellipses.iloc[-7:], caw.ca(HEALTH).rows.ellipses().to_numpy(), 1e-7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: r.rows.ellipses(level=95), "between 0 and 1, such as 0.95; got 95"),
        (lambda r: r.rows.ellipses(level="high"), "got 'high'"),
        (lambda r: r.rows.ellipses((1, 2, 3)), "needs two dimensions, not 3"),
        (lambda r: r.chi_square.monte_carlo(0), "samples must be a whole number from 1"),
        (lambda r: r.chi_square.monte_carlo(seed=-1), "seed must be a whole number from 0"),
        (lambda r: caw.ca(HEALTH * 10**6).chi_square.monte_carlo(), "Use p_value"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(caw.InputError, match=message):
        call(caw.ca(HEALTH))


@pytest.mark.parametrize("dof", [0.3, 1, 2, 3, 4.86, 10, 77, 499.5, 1000])
def test_the_summed_tail_is_scipys(dof):
    statistics = dof * np.geomspace(1e-6, 100, 200)
    np.testing.assert_allclose(tail(dof, statistics), chdtrc(dof, statistics), 1e-11, 1e-300)
