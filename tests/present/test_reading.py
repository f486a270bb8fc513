"""The report's reading says no more than the data bear out."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

import ca_widgets as caw
from tests.oracle import assert_near, labelled, reference
from tests.present.samples import reading

D = caw.datasets
TITANIC = caw.mca(D.titanic(), method="adjusted", weights="Count")


def test_the_adjusted_cos2_is_that_of_mjca():
    expected = labelled(reference("surveys")["titanic_adjusted"]["categories_cos2"])
    assert_near(TITANIC.columns.cos2.loc[expected.index, expected.columns], expected, 1e-8)


@pytest.mark.parametrize("method", ["indicator", "burt", "adjusted"])
def test_a_survey_is_judged_by_the_adjusted_cos2(method):
    records = D.tea().iloc[:, 4:18]
    quality = caw.mca(records, method="adjusted").columns.quality()
    poor = quality.index[quality < 0.5]
    line = reading(caw.mca(records, method=method))["Quality"].splitlines()[0]
    assert 0 < len(poor) <= 20 < (caw.mca(records).columns.quality() < 0.5).sum()
    table = caw.report(caw.mca(records, method=method))["columns"]
    assert_near(table["adjusted cos², map"], quality.to_numpy(), 1e-8)
    assert line.endswith(f"Categories: {', '.join(poor[:-1])} and {poor[-1]}.")


def test_a_canonical_map_is_judged_by_the_whole_inertia_of_each_species():
    result = caw.cca(D.dune_species(), D.dune_sites()[["A1"]])
    whole = result.columns.inertia / caw.ca(D.dune_species()).columns.inertia
    assert_near(
        caw.report(result)["columns"]["share of their whole inertia"], whole.to_numpy(), 1e-9
    )
    text = reading(result)["Quality"]
    assert f"Species: 29 of the 30, with a median of {whole.median():.2f} in all." in text
    assert f"Best shown: {whole.idxmax()} ({whole.max():.2f})" in text
    assert "poorly shown" not in text


def test_a_poorly_shown_point_that_the_table_may_cut_has_its_figure_beside_it():
    table = np.tile([[90, 5, 5, 10], [5, 90, 5, 10], [5, 5, 90, 10]], (25, 1))
    table[0] = 1, 1, 1, 3
    result = caw.ca(table)
    assert f"Rows: 0 ({result.rows.quality()[0]:.2f})." in reading(result)["Quality"]


def test_the_dunes_presences_have_a_pattern_by_a_test_that_the_report_names_and_shows():
    report = caw.report(caw.ca((D.dune_species() > 0).astype(int)))
    text = report["reading"]["reading"]["Association"]
    assert text.startswith("The rows and columns are associated, at the 5% level (p = 0.002).")
    assert "random tables of 0 and 1" in text
    assert "dimension 1 is more than chance; the next has no verdict. In a table of 0" in text
    assert report["association"]["statistic"].round(2).tolist() == [0.52]
    assert "association" in report
    assert "dimension_tests" not in report


def test_a_method_with_one_test_does_not_vouch_for_each_dimension():
    assert "does not say how many of the dimensions" in reading(TITANIC)["Association"]


def test_a_p_value_is_not_rounded_on_to_the_level():
    table = [[114, 94], [94, 114]]
    assert 0.0495 < chi2_contingency(table, correction=False).pvalue < 0.05
    assert "are associated, at the 5% level (p = 0.049" in reading(caw.ca(table))["Association"]


def test_a_total_that_its_rounded_parts_miss_is_explained():
    note = "Shares are added before they are rounded: 70.5"
    assert note in " ".join(str(caw.report(caw.ca(D.doctorates()), sections="reading")).split())
    assert "before they are rounded" not in str(caw.report(caw.ca(D.hair_eye()), dimensions=2))


@pytest.mark.parametrize("method", ["ca", "nsca", "mca", "cca"])
def test_poles_in_pure_noise_are_said_to_be_chance(method):
    random = np.random.default_rng(1)
    data = random.integers(1, 4, (300, 5)) if method == "mca" else random.poisson(20, (9, 6))
    constraints = [random.normal(size=(9, 2))] * (method == "cca")
    topics = reading(getattr(caw, method)(data, *constraints))
    assert "so the pattern below may be chance" in topics["Association"]
    assert topics.filter(like="Dimension ").str.startswith("It may be chance").all()


def test_only_the_dimensions_that_fail_their_test_are_said_to_be_chance():
    topics = reading(caw.ca(D.hair_eye()))
    assert "dimensions 1 and 2 are more than chance" in topics["Association"]
    doubted = topics.filter(like="Dimension ").str.startswith("It may be chance")
    assert doubted.tolist() == [False, False, True]


def test_a_table_that_cannot_be_tested_says_so():
    assert reading(caw.ca(D.health() / 7))["Association"].startswith("Nothing here tests")


@pytest.mark.parametrize("method", ["indicator", "adjusted"])
def test_no_more_dimensions_are_asked_for_when_there_are_none(method):
    records = D.tea().iloc[:, :18]
    every = caw.mca(records, 40, method).inertia["Greenacre percent"].sum()
    assert every < 80
    for kept in (2, 40):
        text = reading(caw.mca(records, kept, method))["Dimensions"]
        assert text.startswith(f"All the dimensions that the data have hold {every:.1f}% of")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (np.kron(np.eye(2), [[5, 1], [2, 6]]), "fall into 2 blocks"),
        (pd.concat([D.smoking(), D.smoking().sum().to_frame("<All>").T]), "sum of the others"),
    ],
)
def test_the_warnings_of_an_analysis_reach_its_report(table, words):
    with pytest.warns(caw.InputWarning, match=words):
        report = caw.report(caw.ca(table), "brief")
    assert words in " ".join(str(report).split())
    assert words in report._repr_html_()
    assert "<All>" not in report._repr_html_()
