"""The summary of an axis, and the table in the order of one."""

import numpy as np
import pandas as pd
import pytest

import ca_widgets as caw
from tests.present.drawing import Drawing
from tests.present.samples import AWKWARD, awkward_table, sparse_table

SMOKING = caw.datasets.smoking()
TEA = caw.mca(caw.datasets.tea().iloc[:, :18])


def test_the_summary_has_greenacres_figures_for_the_smokers():
    # Permills of summary(ca(smoke)) in R, whose first axis may point the other way.
    summary = caw.ca(SMOKING).axis_summary(1).droplevel("side")
    assert (1000 * summary).abs().round().to_dict("index") == {
        ("rows", "Senior employees"): {"coordinate": 381, "contribution": 512},
        ("rows", "Junior employees"): {"coordinate": 233, "contribution": 331},
        ("columns", "None"): {"coordinate": 393, "contribution": 654},
    }


def test_a_survey_is_summarised_by_variable_with_totals_over_all_categories():
    summary = TEA.axis_summary(2).reset_index()
    shares = TEA.columns.contribution[2]
    labels = summary["variable"] + ":" + summary["category"]
    assert set(labels) == set(shares.index[shares > 1 / len(shares)])
    np.testing.assert_allclose(summary["coordinate"], TEA.columns.principal.loc[labels, 2])
    assert ((summary["coordinate"] > 0) == (summary["side"] == "positive")).all()
    ratios = TEA.correlation_ratios[2]
    np.testing.assert_allclose(
        summary["variable total"], ratios[summary["variable"]] / ratios.sum()
    )
    assert summary["variable total"].is_monotonic_decreasing


def test_the_summary_takes_any_labels_and_one_dimension():
    table = SMOKING.set_axis(pd.MultiIndex.from_product([["staff"], range(5)]))
    assert ("staff", 2) in caw.ca(table).axis_summary().index.get_level_values("point")
    with pytest.raises(caw.InputError, match="no dimension 4"):
        caw.ca(SMOKING).axis_summary(4)


def test_the_report_cuts_a_long_summary_and_its_frame_is_whole():
    result = caw.ca(sparse_table(400, 30))
    report = caw.report(result, dimensions=1, sections="axis_summary")
    assert "Cut to the 15 of a set" in str(report)
    assert len(report["axis_summary"]) == len(result.axis_summary(1)) > 100


def test_the_contribution_chart_of_a_survey_has_individuals_only_on_request():
    def headings(**options):
        return [each["text"] for each in Drawing(caw.plot.contributions(TEA, **options)).labels]

    assert headings() == ["Categories"]
    assert headings(sets="rows") == ["Individuals"]
    with pytest.raises(caw.InputError, match="sets takes"):
        headings(sets="individuals")


def hidden_band():
    """A band of counts along the diagonal, with its rows and columns shuffled."""
    band = np.maximum(30 - 9 * np.abs(np.arange(8)[:, None] - 1.75 * np.arange(5)), 0).round()
    table = pd.DataFrame(band, index=list("abcdefgh"), columns=list("VWXYZ"))
    return table, table.sample(frac=1, random_state=1).sample(frac=1, axis=1, random_state=2)


def axis_labels(drawing):
    across, down = drawing.marks("text", "axis-label")
    across, down = (across, down) if across[0]["y"] == across[-1]["y"] else (down, across)
    return (
        [each["text"] for each in sorted(down, key=lambda each: each["y"])],
        [each["text"] for each in sorted(across, key=lambda each: each["x"])],
    )


def cells_of(drawing):
    """Each rectangle's geometry, and the fields that Vega reads out for it."""
    cells = []
    for item in drawing.items("rect"):
        fields = dict(part.split(": ") for part in item["description"].split("; "))
        cells.append({**fields, **item})
    return pd.DataFrame(cells)


def test_the_table_recovers_a_seriation_in_either_direction():
    result = caw.ca(hidden_band()[1])
    orders = [axis_labels(Drawing(caw.plot.table(result, reverse=way))) for way in (False, True)]
    assert sorted(orders) == [(list("abcdefgh"), list("VWXYZ")), (list("hgfedcba"), list("ZYXWV"))]


def test_battleships_are_centred_and_share_one_scale():
    table, shuffled = hidden_band()
    drawing = Drawing(caw.plot.table(caw.ca(shuffled), style="battleship"))
    bars = cells_of(drawing)
    shares = table.div(table.sum(axis=1), axis=0).stack()
    scale = bars["width"] / shares[list(zip(bars["row"], bars["column"], strict=True))].to_numpy()
    assert len(bars) == (table > 0).sum().sum()
    np.testing.assert_allclose(scale, scale[0])
    assert (bars["x"] + bars["width"] / 2).groupby(bars["column"]).std().max() < 1e-6


def test_cells_are_shaded_by_pearsons_residual():
    cells = cells_of(Drawing(caw.plot.table(caw.ca(SMOKING))))
    cell = cells.set_index(["row", "column"]).loc["Senior employees", "None"]
    expected = 51 * 61 / 193
    assert float(cell["residual"]) == pytest.approx((25 - expected) / np.sqrt(expected))


@pytest.mark.parametrize("style", ["shaded", "battleship"])
def test_a_large_table_is_cut_and_labels_stay_text(style):
    note = Drawing(caw.plot.table(TEA, style=style, most=8)).note
    assert "the 8 of 300 individuals that contribute most" in note
    chart = caw.plot.table(caw.ca(awkward_table()), style=style)
    assert "</script>" not in chart.to_json()
    assert AWKWARD[0] in Drawing(chart).texts("axis-label")


def test_the_table_refuses_an_unknown_style_or_dimension():
    with pytest.raises(caw.InputError, match="'shaded' or 'battleship'"):
        caw.plot.table(TEA, style="bertin")
    with pytest.raises(caw.InputError, match="no dimension"):
        caw.plot.table(caw.ca(SMOKING), (1, 2))
