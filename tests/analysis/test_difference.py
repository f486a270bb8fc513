"""The test of two points, and the ellipses of supplementary ones."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2, chi2_contingency

import ca_widgets as caw
from ca_widgets.analysis.inference.differences import shuffled_variance

DOCTORATES, TEA = caw.datasets.doctorates(), caw.datasets.tea()
ASIDE = ["Physics", "Chemistry"]
TABLE = caw.ca(DOCTORATES, supplementary_rows=ASIDE)
RECORDS = TEA.iloc[:, :6].join(TEA[["Tea", "where", "sex", "Sport"]])
SURVEY = caw.mca(RECORDS, supplementary=["sex", "Sport"])


def by_the_formula(first, second):
    """T, from the observations of two separate groups."""
    gap = first.mean(axis=0) - second.mean(axis=0)
    covariance = np.cov(np.vstack([first, second]).T, bias=True)
    return gap @ np.linalg.pinv(covariance, 1e-10) @ gap / (1 / len(first) + 1 / len(second))


@pytest.mark.parametrize(
    ("a", "b"), [("Engineering", "Mathematics"), ("Biology", "Physics"), tuple(ASIDE)]
)
def test_two_rows_get_pearsons_test_whatever_their_roles(a, b):
    found, pearson = caw.difference(TABLE, a, b), chi2_contingency(DOCTORATES.loc[[a, b]])
    assert_allclose([found.statistic, found.p_value], [pearson.statistic, pearson.pvalue], 1e-9)
    assert found.dof == pearson.dof


def test_two_columns_have_their_chi_square_distance_and_adjusted_residuals():
    result, (a, b) = caw.ca(DOCTORATES), DOCTORATES.columns[[0, -1]]
    found, lines = caw.difference(result, a, b), DOCTORATES[[a, b]]
    assert found.distance == pytest.approx(result.columns.distances().loc[a, b])
    expected, total = chi2_contingency(lines).expected_freq[:, 0], lines.sum().sum()
    shares = (1 - lines.sum(axis=1) / total) * (1 - lines[a].sum() / total)
    residuals = ((lines[a] - expected) / np.sqrt(expected * shares)).sort_values(
        key=lambda z: -abs(z)
    )
    assert found.features.index.equals(residuals.index)
    assert_allclose(found.features["test value"], residuals)


def test_supplementary_rows_can_be_tested_in_the_plane():
    vertices = TABLE.columns.standard[[1, 2]].to_numpy()
    units = [vertices.repeat(DOCTORATES.loc[row], axis=0) for row in ASIDE]
    found = caw.difference(TABLE, *ASIDE, dims=(1, 2))
    assert (found.statistic, found.dof) == (pytest.approx(by_the_formula(*units)), 2)
    assert found.distance == pytest.approx(np.linalg.norm(units[0].mean(0) - units[1].mean(0)))


def test_categories_are_compared_on_the_answers_to_the_other_active_variables():
    answers = pd.get_dummies(RECORDS.iloc[:, :8].drop(columns="Tea"), dtype=float).to_numpy()
    groups = [answers[RECORDS["Tea"] == kind] for kind in ("black", "green")]
    found = caw.difference(SURVEY, "Tea:black", "Tea:green")
    assert (found.statistic, found.dof) == (pytest.approx(by_the_formula(*groups)), 8)
    assert not found.features.index.str.startswith("Tea:").any()
    plane = SURVEY.rows.principal[[1, 2]].to_numpy()
    sexes = [plane[RECORDS["sex"] == sex] for sex in "FM"]
    every = caw.mca(RECORDS, 20, supplementary=["sex", "Sport"]).rows.principal
    between = np.linalg.norm(every.groupby(RECORDS["sex"]).mean().diff().iloc[1])
    assert caw.difference(SURVEY, "sex:F", "sex:M").distance == pytest.approx(between)
    in_plane = caw.difference(SURVEY, "sex:F", "sex:M", dims=(1, 2))
    assert in_plane.p_value == pytest.approx(chi2.sf(by_the_formula(*sexes), 2))


def test_counts_as_weights_give_the_test_of_the_records_that_they_stand_for():
    titanic = caw.datasets.titanic().query("Count > 0")
    people = titanic.loc[titanic.index.repeat(titanic["Count"])].drop(columns="Count")
    results = caw.mca(titanic, weights="Count"), caw.mca(people.reset_index(drop=True))
    for pair in (("Class:1st", "Class:2nd"), ("Class:2nd", "Age:Child")):
        weighted, spelt_out = (caw.difference(each, *pair) for each in results)
        assert weighted.statistic == pytest.approx(spelt_out.statistic)
        assert weighted.p_value == pytest.approx(spelt_out.p_value)


def test_the_variance_over_shuffles_is_that_of_every_possible_shuffle():
    cells = np.repeat(np.arange(5), [5, 3, 2, 1, 1])
    sums = np.bincount(cells)
    firsts = np.array(
        [np.bincount(cells[list(c)], minlength=5) for c in combinations(range(12), 5)]
    )
    statistics = np.sum((firsts - sums * 5 / 12) ** 2 / (sums * 35 / 144), axis=1)
    leverage = sums @ (1 / sums - 1 / 12) ** 2
    assert shuffled_variance(4, 12, 1 / 5 + 1 / 7 - 3 / 12, leverage) == pytest.approx(
        statistics.var()
    )


WAVES = caw.compare({"then": DOCTORATES, "now": DOCTORATES + 9})
SPECIES = caw.datasets.dune_species()


@pytest.mark.parametrize(
    ("result", "a", "b", "why"),
    [
        (caw.ca(DOCTORATES / 7), "Physics", "Biology", "holds fractions"),
        (caw.ca(SPECIES.clip(upper=1)), 1, 2, "presences"),
        (caw.cca(SPECIES, caw.datasets.dune_sites()["A1"]), 1, 2, "does not take the lines"),
        (SURVEY, 0, 2, "one record"),
        (WAVES, "Physics", ("Physics", "now"), "the other is a part"),
    ],
)
def test_without_a_test_there_is_still_a_distance_and_a_reason(result, a, b, why):
    with pytest.warns(caw.InputWarning, match=why):
        found = caw.difference(result, a, b)
    assert np.isnan(found.p_value)
    assert found.distance > 0
    assert found.features["difference"].abs().round(9).is_monotonic_decreasing


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: caw.difference(TABLE, "Biology", "Physics", dims=(1, 2)), "'Biology' helped"),
        (lambda: caw.difference(TABLE, "Biology", DOCTORATES.columns[0]), "different sets"),
        (lambda: caw.difference(TABLE, "Biology", "Biology"), "two different ones"),
        (lambda: caw.difference(TABLE, "Biology", "Botany"), "no point 'Botany'"),
        (lambda: caw.difference(DOCTORATES, "Biology", "Physics"), "needs an analysis"),
    ],
)
def test_what_is_no_pair_of_points_says_why(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()


def assert_ellipse_of(ellipse, units):
    variances = np.linalg.eigvalsh(np.cov(units.T, bias=True) / len(units))[::-1]
    assert_allclose(ellipse[["x", "y"]], units.mean(axis=0))
    assert_allclose(ellipse[["major", "minor"]], np.sqrt(chi2.ppf(0.95, 2) * variances))


def test_a_supplementary_row_has_the_ellipse_of_its_counts():
    units = TABLE.columns.standard[[1, 2]].to_numpy().repeat(DOCTORATES.loc["Physics"], axis=0)
    assert_ellipse_of(TABLE.supplementary_rows.ellipses().loc["Physics"], units)


@pytest.mark.parametrize(("method", "scores"), [("indicator", "standard"), ("burt", "principal")])
def test_a_supplementary_category_has_the_ellipse_of_its_records(method, scores):
    # An ellipse of under 300 cases is widened, which the calibration measures.
    records = pd.concat([RECORDS] * 3, ignore_index=True)
    result = caw.mca(records, method=method, supplementary=["sex", "Sport"])
    units = getattr(result.rows, scores)[[1, 2]][records["sex"] == "M"].to_numpy()
    assert_ellipse_of(result.supplementary_columns.ellipses().loc["sex:M"], units)
