"""One report and one set of charts serve every method."""

from functools import cache

import numpy as np
import pandas as pd
import polars as pl
import pytest

import ca_widgets as caw
from tests.present.drawing import Drawing
from tests.present.samples import reading

TITANIC = caw.datasets.titanic()
SITES = caw.datasets.dune_sites()[["A1", "Management"]]
PEOPLE = TITANIC.loc[TITANIC.index.repeat(TITANIC.pop("Count") // 8)].reset_index(drop=True)
METHODS = {
    "indicator": lambda: caw.mca(
        PEOPLE.assign(Order=PEOPLE.index * 0.5), supplementary=["Survived", "Order"]
    ),
    "burt": lambda: caw.mca(PEOPLE, method="burt"),
    "adjusted": lambda: caw.mca(PEOPLE, method="adjusted", supplementary=["Survived"]),
    "joint": lambda: caw.mca(PEOPLE, method="joint", dimensions=1),
    "lazy": lambda: caw.mca(pl.LazyFrame(PEOPLE.to_dict("list")), supplementary=["Survived"]),
    "nsca": lambda: caw.nsca(caw.datasets.smoking()),
    "cca": lambda: caw.cca(caw.datasets.dune_species(), SITES),
}


@cache
def solved(method):
    return METHODS[method]()


@pytest.mark.parametrize("method", METHODS)
def test_the_map_draws_each_methods_columns_where_the_result_has_them(method):
    result = solved(method)
    drawing = Drawing(caw.plot.map(result))
    expected = result.columns.principal.iloc[:, :2]
    places = [drawing.place(f"Column {label}") for label in expected.index]
    np.testing.assert_allclose(places, expected, atol=0.01 * expected.abs().max().max())
    assert drawing.overlapping_labels() == []
    assert ("cos²" in caw.plot.map(result, hide="rows").to_json(ensure_ascii=False)) == hasattr(
        result.columns, "cos2"
    )


@pytest.mark.parametrize("method", METHODS)
def test_fit_and_contributions_serve_each_method(method):
    result = solved(method)
    share = result.eigenvalues[1] / result.total_inertia
    first = f"{result.eigenvalues[1]:.3g}" if method == "joint" else f"{share:.1%}"
    assert Drawing(caw.plot.fit(result)).labels[0]["text"] == first
    chief = result.columns.contribution[1].idxmax()
    assert chief in Drawing(caw.plot.contributions(result, most=1)).texts("axis-label")


@pytest.mark.parametrize("method", ["indicator", "nsca", "cca"])
def test_residuals_are_drawn_where_a_method_rebuilds_a_table(method):
    result = solved(method)
    cells = max(caw.plot.residuals(result).to_dict()["datasets"].values(), key=len)
    np.testing.assert_allclose([c["y"] for c in cells], result.residuals().stack(), atol=1e-12)


@pytest.mark.parametrize("method", ["burt", "adjusted", "joint", "lazy"])
def test_elsewhere_the_residual_chart_says_why_there_is_none(method):
    with pytest.raises(caw.InputError, match=r"only for method='indicator'|lazy frame"):
        caw.plot.residuals(solved(method))


@pytest.mark.parametrize(
    ("method", "present", "absent"),
    [
        ("indicator", {"correlation_ratios", "test_values", "correlations"}, {"expected"}),
        ("burt", {"column_cos2"}, {"test_values", "percent"}),
        ("adjusted", {"column_contributions", "supplementary_columns", "column_cos2"}, {"percent"}),
        ("joint", {"joint_fit"}, {"column_cos2"}),
        ("lazy", {"columns", "column_cos2"}, {"rows", "row_coordinates"}),
        ("nsca", {"tau", "row_profiles"}, set()),
        ("cca", {"constrained_inertia", "permutation_test", "weighted_averages"}, set()),
    ],
)
def test_a_report_has_what_its_method_defines_and_nothing_else(method, present, absent):
    report = caw.report(solved(method), "detailed")
    assert present <= set(report)
    assert not (absent | {"chi_square"}) & set(report)
    assert ("quality" in report["columns"]) == hasattr(solved(method).columns, "cos2")
    for page in (str(report), report._repr_html_()):
        # A survey's own test is named, and it is not that of a two-way table.
        words = " ".join(page.split())
        assert "chi-square" not in words.replace("chi-square, summed over pairs of questions", "")
        assert "nan" not in page
    assert all(isinstance(report[name], pd.DataFrame) for name in report)


def test_profiles_of_a_burt_table_are_given_on_request():
    result = solved("burt")
    pd.testing.assert_frame_equal(caw.report(result)["column_profiles"], result.columns.profiles)


def test_cell_shares_of_a_non_symmetric_analysis_split_its_own_inertia():
    result = solved("nsca")
    shares = caw.report(result)["cell_shares"]
    np.testing.assert_allclose(shares.sum(), 100 * result.columns.inertia / result.total_inertia)


def test_the_dimensions_of_a_survey_are_judged_by_the_corrected_percentages():
    topics = reading(caw.mca(caw.datasets.titanic(), weights="Count"))
    assert topics["Dimensions"].splitlines() == [
        "It takes 2 to reach 80% of the inertia between variables, by Greenacre's percentages: "
        "they hold 82.9%. The next adds 0.0%.",
        "Of the total inertia, the first two hold 50.0%.",
    ]


def test_the_reading_of_a_survey_names_numbered_individuals_only_if_they_are_outlying():
    result = caw.mca(caw.datasets.votes(), supplementary="party")
    first, second = reading(result).filter(like="Dimension ").iloc[:2]
    assert "ndividuals" not in first
    assert second.endswith("Outlying individuals shape it: 248 (21%), 183 (20%) and 107 (16%).")
    assert "ndividuals" not in reading(result)["Quality"]


def test_the_reading_of_a_canonical_analysis_is_of_its_constraints():
    topics = reading(solved("cca"))
    assert topics["Association"].startswith("The constraints and species are associated")
    assert topics["Association"].endswith("The constraints explain 36.9% of the inertia.")
    assert "3 to reach 80% of the constrained inertia: they hold 88.2%" in topics["Dimensions"]


def test_a_joint_map_gives_one_share_for_its_dimensions_together():
    result = caw.mca(caw.datasets.votes().drop(columns="party"), method="joint")
    drawing = Drawing(caw.plot.map(result, min_contribution=0.05))
    assert drawing.texts("axis-title") == ["Dimension 1", "Dimension 2"]
    for text in (drawing.note, reading(result)["Association"]):
        assert "Together the 2 dimensions explain 96.0%" in text


def test_a_non_symmetric_map_gives_tau_and_is_not_called_symmetric():
    note = Drawing(caw.plot.map(solved("nsca"))).note
    assert "tau = 0.0322" in note
    assert "Symmetric" not in note


def test_a_few_individuals_are_labelled_only_if_they_have_names_or_are_selected():
    def labelled(records, **options):
        drawing = Drawing(caw.plot.map(caw.mca(records, weights="Count"), **options))
        return {label["text"] for label in drawing.labels if label["text"].strip("p").isdigit()}

    records = caw.datasets.titanic()
    assert labelled(records, selection={"rows": [7]}) == {"7"}
    assert len(labelled(records.add_prefix("p", axis=0))) == 24


def test_of_many_numbered_individuals_only_the_outlying_are_labelled():
    result = caw.mca(caw.datasets.votes(), supplementary="party")
    for zoom, expected in ((None, {"107", "183", "248"}), ((-1.3, 1.5, -0.5, 0.6), set())):
        labels = Drawing(caw.plot.map(result, zoom=zoom)).labels
        assert {label["text"] for label in labels if label["text"].isdigit()} == expected


def test_too_many_individuals_are_left_out_unless_they_are_asked_for():
    result = caw.mca(pd.concat([PEOPLE] * 80, ignore_index=True))
    drawing = Drawing(caw.plot.map(result))
    assert len(drawing.points) == 10
    assert f"categories are shown alone: {80 * len(PEOPLE):,} individuals" in drawing.note
    coloured = caw.plot.map(result, color_by="Sex").to_dict(validate=False)
    assert max(map(len, coloured["datasets"].values())) == 20_000 + 10


def test_categories_are_coloured_by_variable_and_individuals_by_the_one_chosen():
    drawing = Drawing(caw.plot.map(solved("indicator"), color_by="Survived"))
    legend = drawing.texts("legend-label")
    assert legend == [
        *("Survived: No", "Survived: Yes", "Class", "Sex", "Age", "Survived (supplementary)")
    ]
    symbols = drawing.items("symbol", "legend-symbol")
    colour = dict(zip(legend, (symbol["stroke"] for symbol in symbols), strict=True))
    assert len(set(colour.values())) == 6
    points = drawing.points
    assert points["Column Sex:Male"]["fill"] == points["Column Sex:Female"]["fill"] == colour["Sex"]
    for label, answer in PEOPLE["Survived"].items():
        assert points[f"Row {label}"]["fill"] == colour[f"Survived: {answer}"]


def test_a_map_without_individuals_says_so():
    assert "The individuals are not drawn" in Drawing(caw.plot.map(solved("lazy"))).note


def test_arrows_are_the_correlations():
    result = solved("cca")
    drawing = Drawing(caw.plot.map(result, flip=2))
    tips = [drawing.value(path[1]) for path in drawing.paths("Arrow")]
    assert "correlations with the axes. The circle is r = 1." in drawing.note
    np.testing.assert_allclose(tips, result.correlations.loc[["A1"], [1, 2]] * [1, -1], atol=0.01)
    # A factor's levels are drawn as centroids, and have no arrows.
    assert {"A1", *result.centroids.index} <= {label["text"] for label in drawing.labels}


def test_the_reading_names_the_constraints_that_go_with_each_dimension():
    result = solved("cca")
    for dim, text in enumerate(reading(result).filter(like="Dimension "), 1):
        for name, r in result.correlations[dim].items():
            assert (f"{name} (r = {r:.2f})" in text) == (abs(r) >= 0.5)
    assert "It goes with Management:NM (r = 1.00)." in reading(result)["Dimension 1 (15.1%)"]


def test_the_reading_says_when_no_numeric_variable_goes_with_a_dimension():
    records = PEOPLE.assign(Noise=np.random.default_rng(0).normal(size=len(PEOPLE)))
    first = reading(caw.mca(records, supplementary="Noise")).filter(like="Dimension 1").item()
    assert first.endswith("No variable's correlation with it reaches 0.5.")


def test_the_charts_of_a_survey_put_categories_first_and_give_the_corrected_share():
    result = caw.mca(caw.datasets.titanic(), weights="Count")
    assert "By Greenacre's percentages, that is 82.9%." in Drawing(caw.plot.fit(result)).note
    chart = caw.plot.contributions(result, sets=["rows", "columns"])
    headings = sorted(Drawing(chart).labels, key=lambda each: each["y"])
    assert [heading["text"] for heading in headings] == ["Categories", "Individuals"]


def test_ellipses_are_drawn_for_the_set_that_has_them():
    result = solved("nsca")
    drawing = Drawing(caw.plot.map(result, ellipses=True))
    assert len(drawing.paths("Sampling region")) == (caw.datasets.smoking().sum(axis=1) >= 20).sum()
    with pytest.raises(caw.InputError, match=r"no sampling ellipses\. Use ellipses='rows'"):
        caw.plot.map(result, ellipses="columns")
    with pytest.raises(caw.InputError, match=r"no sampling ellipses\. Leave ellipses off"):
        caw.plot.map(solved("cca"), ellipses=True)


@pytest.mark.parametrize(("name", "value"), [("fade", "cos2"), ("min_cos2", 0.3)])
def test_without_individuals_an_option_for_both_sets_applies_to_the_categories(name, value):
    both, own = ({name: given} for given in (value, {"columns": value}))
    first, second = (Drawing(caw.plot.map(solved("lazy"), **options)) for options in (both, own))
    assert first.points == second.points != Drawing(caw.plot.map(solved("lazy"))).points
