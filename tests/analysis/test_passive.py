"""Subset analysis and specific MCA, against R and against their definition."""

from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.sparse import csr_array

import ca_widgets as caw
from tests.oracle import assert_near, axis_signs, labelled, reference

D = caw.datasets
R = reference("surveys")
VOTES = D.votes().drop(columns="party").set_axis(range(1, 436))
SPECIFIC = caw.mca(VOTES, passive="(missing)")
UNANSWERED = pd.read_csv(Path(__file__).parents[1] / "inputs/surveys/unanswered.csv", index_col=0)


def assert_as_in_r(*pairs):
    """Each pair is our frame and R's figures for some of its lines. All share their axes."""
    signs = None
    for ours, figures in pairs:
        theirs = labelled(figures)
        ours = ours.rename(index=str).loc[theirs.index, theirs.columns]
        signs = axis_signs(ours, theirs) if signs is None else signs
        assert_near(ours * signs, theirs, 1e-8)


def test_subset_analysis_matches_r():
    case = R["health_subset"]
    result = caw.ca(D.health(), passive_columns=case["passive_columns"])
    assert_near(result.eigenvalues.to_numpy(), case["eigenvalues"], 1e-8)
    assert result.total_inertia == pytest.approx(case["total_inertia"], abs=1e-8)
    assert_as_in_r(
        (result.rows.principal, case["rows_principal"]),
        (result.columns.principal, case["columns_principal"]),
    )


def test_specific_mca_matches_factominer():
    case = R["votes_specific"]
    assert_near(SPECIFIC.eigenvalues.to_numpy()[:5], case["eigenvalues"], 1e-8)
    assert SPECIFIC.total_inertia == pytest.approx(case["total_inertia"], abs=1e-8)
    assert_as_in_r(
        (SPECIFIC.columns.principal, case["categories_principal"]),
        (SPECIFIC.rows.principal, case["first_rows_principal"]),
    )
    assert_as_in_r((SPECIFIC.columns.contribution, case["categories_contribution"]))


def test_supplementary_individuals_match_factominer():
    case = R["votes_supplementary_individuals"]
    result = caw.mca(VOTES, supplementary_rows=VOTES.index[-5:])
    assert_near(result.eigenvalues.to_numpy()[:3], case["eigenvalues"], 1e-8)
    assert_as_in_r((result.supplementary_rows.principal, case["principal"]))


def test_a_supplementary_copy_of_an_individual_has_its_figures():
    records = pd.concat([VOTES, VOTES.loc[[3]].set_axis(["copy"])])
    result = caw.mca(records, passive="(missing)", supplementary_rows="copy")
    copy = result.supplementary_rows.to_frame().loc["copy"]
    assert_near(copy.to_numpy(), SPECIFIC.rows.to_frame().loc[3, copy.index].to_numpy(), 1e-10)


def residuals_of(table):
    p = table / table.to_numpy().sum()
    expected = np.outer(p.sum(axis=1), p.sum())
    return (p - expected) / np.sqrt(expected)


@pytest.mark.parametrize("sparse", [False, True])
def test_a_subset_of_both_sides_decomposes_its_part_of_the_residuals(sparse):
    table = D.doctorates().reset_index(drop=True).set_axis(range(8), axis=1)
    given = csr_array(table.to_numpy()) if sparse else table
    result = caw.ca(given, passive_rows=[0, 5], passive_columns=[2])
    part = residuals_of(table).drop(index=[0, 5], columns=[2])
    assert_near(result.eigenvalues.to_numpy(), np.linalg.svd(part).S ** 2, 1e-12)
    assert_near(result.rows.inertia, (part**2).sum(axis=1), 1e-12)
    assert_near(result.rows.cos2.sum(axis=1).to_numpy(), np.ones(10), 1e-9)
    between = np.linalg.norm(result.rows.principal.loc[1] - result.rows.principal.loc[2])
    assert result.rows.distances().loc[1, 2] == pytest.approx(between)
    assert result.supplementary_rows.passive.to_dict() == {0: True, 5: True}
    placed = pd.concat([result.rows.principal, result.supplementary_rows.principal]).sort_index()
    assert_near(result.project_rows(table), placed, 1e-12)
    assert_near(result.project_columns(table).drop(index=2), result.columns.principal, 1e-12)


def test_a_large_subset_takes_the_solvers_other_paths():
    table = pd.DataFrame(np.random.default_rng(0).poisson(5, (900, 450)) + np.eye(900, 450) * 80)
    for columns in (450, 90):
        part = table.iloc[:, :columns]
        result = caw.ca(part, 3, passive_rows=range(30), passive_columns=range(20))
        expected = np.linalg.svd(residuals_of(part).iloc[30:, 20:], compute_uv=False)[:3]
        assert_near(result.eigenvalues.to_numpy(), expected**2, 1e-10)


def test_specific_mca_is_the_subset_analysis_of_the_indicator_matrix():
    weights = np.arange(435) % 3 + 1
    ours = caw.mca(VOTES, 3, weights=weights, rare=0.05)
    marks = pd.get_dummies(VOTES.fillna("(missing)"), prefix_sep=":").mul(weights, axis=0)
    rare = marks.columns[marks.sum() < 0.05 * weights.sum()]
    theirs = caw.ca(marks, 3, passive_columns=rare)
    for points in ("rows", "columns", "supplementary_columns"):
        expected = getattr(theirs, points).to_frame()
        assert_near(getattr(ours, points).to_frame().loc[expected.index], expected, 1e-9)
    assert_near(ours.residuals()[theirs.columns.mass.index], theirs.residuals(), 1e-12)
    assert_near(ours.project_rows(VOTES), theirs.rows.principal, 1e-9)
    assert_near(ours.rows.distances(), theirs.rows.distances(), 1e-9)
    burt = caw.mca(VOTES, 3, "burt", weights=weights, rare=0.05)
    assert_near(burt.eigenvalues, ours.eigenvalues**2, 1e-12)


def test_a_lazy_frame_gives_the_same_specific_analysis():
    lazy = pl.from_pandas(VOTES).lazy()
    result = caw.mca(lazy, passive="(missing)")
    assert_near(result.columns.to_frame(), SPECIFIC.columns.to_frame(), 1e-9)
    placed = result.project_rows(lazy).collect()["dimension_2"].to_numpy()
    assert_near(placed, SPECIFIC.rows.principal[2].to_numpy(), 1e-9)


@pytest.mark.parametrize("kept", [2, 3, None])
@pytest.mark.parametrize("weighted", [False, True])
def test_the_explained_share_of_a_revised_subset_follows_its_definition(kept, weighted):
    result = caw.ca(D.health(), kept, passive_rows=["25-34"], passive_columns=["Very good"])
    revision = caw.revise(result, weighted)
    still = revision.move_column("Bad", result.columns.principal.loc["Bad"])
    assert_near(still.coordinates()[0], result.rows.principal, 1e-10)
    for move in ("move_row", "75+"), ("move_column", "Bad"), ("move_row", "16-24"):
        revision = getattr(revision, move[0])(move[1], {1: 0.3, 2: 0.1})
        masses = np.outer(result.rows.mass, result.columns.mass)
        missed = np.sum(revision.residuals().to_numpy() ** 2 / masses)
        assert revision.explained() == pytest.approx(1 - missed / result.total_inertia, abs=1e-10)


@pytest.mark.parametrize(
    "result",
    [
        SPECIFIC,
        caw.mca(VOTES, method="burt", rare=0.05),
        caw.ca(D.health(), passive_columns="Good"),
    ],
)
def test_reports_and_charts_take_passive_points(result):
    report = caw.report(result, "detailed")
    assert "are passive" in str(report)
    np.testing.assert_allclose(report["row_profiles"].to_numpy(float).sum(axis=1), 1)
    for chart in (caw.plot.map, caw.plot.fit, caw.plot.contributions):
        assert chart(result).to_dict()["datasets"]


def test_missing_answers_that_make_an_axis_draw_a_warning_whose_remedy_works():
    remedy = r"8 records answer nothing.*passive='\(missing\)' and drop_unanswered=True"
    with pytest.warns(
        caw.InputWarning, match=rf"Missing answers make \d+% of dimension 1. {remedy}"
    ):
        assert caw.mca(UNANSWERED).eigenvalues[1] > 0.95
    result = caw.mca(UNANSWERED, passive="(missing)", drop_unanswered=True)
    assert len(result.rows) == 40
    assert result.eigenvalues[1] == pytest.approx(0.757, abs=0.02)
    assert any("Missing answers make" in each for each in caw.mca(VOTES).warnings)


def test_a_few_people_who_make_an_axis_draw_a_warning_whose_remedy_works():
    records = D.tea().iloc[:, :18]
    assert caw.mca(records).warnings == ()
    records.iloc[:2, :6] = "odd"
    with pytest.warns(caw.InputWarning, match="A few people make .* 'breakfast:odd'.*rare=0.05"):
        caw.mca(records)
    assert caw.mca(records, rare=0.05).eigenvalues[1] < 0.2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: caw.mca(VOTES, method="adjusted", rare=0.05), "not defined with passive"),
        (lambda: caw.mca(VOTES, method="joint", passive="(missing)"), "not defined with passive"),
        (lambda: caw.mca(VOTES, passive="crime:maybe"), "no category or level 'crime:maybe'"),
        (lambda: caw.mca(VOTES, rare=5), "share of the records, such as 0.05"),
        (lambda: caw.mca(VOTES, rare=0.99), "Fewer than two variables"),
        (lambda: caw.mca(VOTES, supplementary_rows=[0]), "no record 0"),
        (lambda: caw.mca(pl.from_pandas(VOTES).lazy(), supplementary_rows=[1]), "in memory"),
        (lambda: caw.ca(D.smoking(), passive_columns=["None", "Light", "Heavy"]), "fewer than two"),
        (lambda: caw.ca(D.health(), None, ["75+"], passive_rows=["75+"]), "both supplementary and"),
        (lambda: caw.ca(D.health(), passive_rows="75+").chi_square, "Use association"),
        (lambda: caw.revise(SPECIFIC).move_column("crime:(missing)", {1: 0}), "is passive"),
    ],
)
def test_a_combination_that_is_not_defined_says_so(call, message):
    with pytest.raises(caw.InputError, match=message):
        call()
