"""Multiple and joint analysis against R, and against the simple analyses that define them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats.contingency import association

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

R = reference("mca")
TITANIC = caw.datasets.titanic()
PEOPLE = TITANIC.loc[TITANIC.index.repeat(TITANIC["Count"])].drop(columns="Count")
VOTES = caw.datasets.votes()
INDICATOR = pd.get_dummies(PEOPLE.reset_index(drop=True), prefix_sep=":", dtype=float)


def signs_if_near(ours, figures, tolerance=1e-8):
    theirs = labelled(figures)
    ours = ours.loc[theirs.index, theirs.columns]
    signs = axis_signs(ours, theirs)
    assert_near(ours * signs, theirs, tolerance)
    return signs


@pytest.mark.parametrize("method", ["indicator", "burt", "adjusted"])
@pytest.mark.parametrize(("records", "weights"), [(PEOPLE, None), (TITANIC, "Count")])
def test_the_titanic_matches_r_as_records_and_as_counts(method, records, weights):
    result, expected = caw.mca(records, method=method, weights=weights), R[f"titanic_{method}"]
    assert_allclose(result.eigenvalues, expected["eigenvalues"], rtol=1e-8)
    assert result.total_inertia == pytest.approx(expected["total_inertia"], rel=1e-9)
    signs_if_near(result.columns.principal, expected["categories_principal"])


def test_the_votes_match_r_with_missing_answers_and_a_supplementary_variable():
    result, expected = caw.mca(VOTES, supplementary="party"), R["votes_indicator"]
    assert_allclose(result.eigenvalues, expected["eigenvalues"], rtol=1e-9)
    signs = signs_if_near(result.columns.principal, expected["categories_principal"])
    for name, ours in {
        "categories_cos2": result.columns.cos2,
        "correlation_ratios": result.correlation_ratios,
    }.items():
        theirs = labelled(expected[name])
        assert_near(ours.loc[theirs.index, [1, 2, 3]], theirs, 1e-8)
    for name, ours in {
        "first_rows_principal": result.rows.principal[:5],
        "supplementary_principal": result.supplementary_columns.principal,
        "supplementary_test_values": result.test_values,
    }.items():
        assert_near(ours[[1, 2, 3]] * signs, list(expected[name].values()), 1e-8)


def test_joint_analysis_matches_r():
    result, expected = caw.mca(VOTES.drop(columns="party"), method="joint"), R["votes_joint"]
    assert_near(result.eigenvalues, expected["eigenvalues"], 1e-6)
    assert result.off_diagonal_explained == pytest.approx(
        expected["off_diagonal_explained"], abs=1e-6
    )
    as_in_r = result.columns.principal.rename(lambda name: name.replace(" ", ".").replace("-", "."))
    signs_if_near(as_in_r, expected["categories_principal"], 1e-6)


def test_joint_analysis_that_does_not_settle_stops_and_warns():
    with pytest.warns(caw.InputWarning, match="had not settled after 2,000 rounds"):
        result = caw.mca(TITANIC, method="joint", weights="Count")
    assert 0.99 < result.off_diagonal_explained < 1


@pytest.mark.parametrize("dimensions", [1, None])
def test_corrected_percentages_follow_from_rs_adjusted_inertias(dimensions):
    adjusted = R["titanic_adjusted"]
    inertias = np.array([*adjusted["eigenvalues"], 0, 0, 0])
    inertia = caw.mca(PEOPLE, dimensions).inertia
    assert_near(inertia["Benzécri percent"], 100 * inertias[:dimensions] / inertias.sum(), 1e-8)
    greenacre = 100 * inertias[:dimensions] / adjusted["total_inertia"]
    assert_near(inertia["Greenacre percent"], greenacre, 1e-8)


@pytest.mark.parametrize("method", ["indicator", "burt"])
def test_categories_are_those_of_the_simple_analysis_of_the_coded_table(method):
    result = caw.mca(PEOPLE, method=method, supplementary="Survived")
    table = INDICATOR if method == "indicator" else INDICATOR.iloc[:, :-2].T @ INDICATOR
    simple = caw.ca(table, supplementary_columns=table.columns[-2:])
    assert_near(result.columns.to_frame(), simple.columns.to_frame(), 1e-9)
    assert_near(result.columns.distances(), simple.columns.distances(), 1e-9)
    ours, theirs = result.supplementary_columns, simple.supplementary_columns
    assert_near(ours.to_frame(), theirs.to_frame(), 1e-9)


def test_individuals_and_their_revision_are_those_of_the_indicator_table():
    result, simple = caw.mca(PEOPLE.reset_index(drop=True)), caw.ca(INDICATOR)
    assert_near(result.rows.to_frame(), simple.rows.to_frame(), 1e-9)
    ours, theirs = (caw.revise(r).move_column("Sex:Male", {1: 0.5}) for r in (result, simple))
    assert_near(ours.coordinates()[0], theirs.coordinates()[0], 1e-9)
    assert_near(ours.residuals(), theirs.residuals(), 1e-12)
    assert (ours.coordinates()[0] - result.rows.principal).abs().max().max() > 0.1


@pytest.mark.parametrize("method", ["indicator", "burt", "adjusted", "joint"])
def test_individuals_sit_at_the_mean_of_their_categories(method):
    result = caw.mca(PEOPLE, 1, method)
    assert_near(result.rows.principal, (INDICATOR @ result.columns.standard / 4).to_numpy(), 1e-12)
    assert_allclose(result.rows.contribution.sum(), 1)


@pytest.mark.parametrize("method", ["indicator", "burt", "adjusted", "joint"])
def test_correlations_and_ratios_are_those_of_the_individuals(method):
    random = np.random.default_rng(0)
    records = VOTES.assign(age=random.normal(50, 9, 435) + 5 * (VOTES["crime"] == "y"))
    weights = random.integers(1, 4, 435)
    result = caw.mca(records, 2, method, ["age", "party"], weights)
    places, people = (f.loc[f.index.repeat(weights)] for f in (result.rows.principal, records))
    expected = np.corrcoef(people["age"], places.T)[0, 1:]
    assert_near(result.correlations.loc["age"], expected, 1e-10)
    for name in ("party", "crime"):
        means = places.groupby(people[name].fillna("none").to_numpy()).transform("mean")
        assert_near(result.correlation_ratios.loc[name], means.var() / places.var(), 1e-10)


@pytest.mark.parametrize("method", ["adjusted", "joint"])
def test_with_two_variables_the_corrected_methods_are_the_simple_analysis(method):
    table = caw.datasets.hair_eye()
    records = table.stack().rename("n").reset_index()
    result, expected = caw.mca(records, 3, method, weights="n"), reference("ca")["hair_eye"]
    assert_allclose(result.eigenvalues, expected["eigenvalues"], rtol=1e-8)
    both = {
        f"{name}:{label}": place
        for name, side in zip(records, ("rows", "columns"), strict=False)
        for label, place in expected[side]["principal"].items()
    }
    signs_if_near(result.columns.principal, both)


def test_with_two_variables_the_eigenvalues_pair_off_around_a_half():
    records = caw.datasets.smoking().stack().rename("n").reset_index()
    singular = np.sqrt(reference("ca")["smoking"]["eigenvalues"])
    expected = (1 + np.array([*singular, 0, *-singular[::-1]])) / 2
    assert_near(caw.mca(records, weights="n").eigenvalues, expected, 1e-10)


def test_binary_variables_give_the_principal_components_of_their_correlations():
    records = VOTES.iloc[:, 1:7] == "y"
    expected = np.linalg.eigvalsh(records.corr())[::-1] / 6
    assert_near(caw.mca(records).eigenvalues, expected, 1e-12)


def test_a_single_adjusted_dimension_has_a_report_and_a_map():
    result = caw.mca(PEOPLE[["Sex", "Survived"]], method="adjusted")
    phi = association(pd.crosstab(PEOPLE["Sex"].to_numpy(), PEOPLE["Survived"].to_numpy()))
    assert_near(result.eigenvalues, [phi**2], 1e-12)
    assert "it holds 100.0%" in caw.report(result)["reading"].loc["Dimensions", "reading"]
    assert "Dimension 1 (100.0%)" in caw.plot.map(result, hide="rows").to_json()


def test_independent_variables_have_equal_eigenvalues_and_nothing_to_adjust():
    records = pd.DataFrame({"a": list("xxyy"), "b": list("pqpq")})
    result = caw.mca(records)
    assert_near(result.columns.principal, [[1, 0], [-1, 0], [0, 1], [0, -1]], 1e-12)
    assert "Greenacre percent" not in result.inertia
    for method in ("adjusted", "joint"):
        with pytest.raises(caw.InputError, match="Every two variables are independent"):
            caw.mca(records, method=method)


def test_statistics_that_a_method_does_not_define_are_absent():
    results = {m: caw.mca(PEOPLE, 1, m) for m in ("indicator", "burt", "adjusted", "joint")}

    def having(test):
        return [method for method, result in results.items() if test(result)]

    assert having(lambda r: hasattr(r, "chi_square") or hasattr(r, "test_values")) == []
    assert having(lambda r: hasattr(r, "off_diagonal_explained")) == ["joint"]
    assert having(lambda r: hasattr(r.columns, "cos2")) == ["indicator", "burt", "adjusted"]
    assert having(lambda r: "percent" in r.inertia) == ["indicator", "burt", "adjusted"]
    for method in ("burt", "adjusted", "joint"):
        with pytest.raises(caw.InputError, match="moved only for method='indicator'"):
            caw.revise(results[method])


def test_fractional_weights_give_the_same_map():
    result = caw.mca(TITANIC.drop(columns="Count"), 2, "indicator", "Sex", TITANIC["Count"] / 7)
    whole = caw.mca(PEOPLE, 2, supplementary="Sex")
    assert_near(result.columns.to_frame(), whole.columns.to_frame(), 1e-10)
