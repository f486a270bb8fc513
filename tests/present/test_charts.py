"""The charts other than the map."""

import numpy as np
import pytest

import ca_widgets as caw
from tests.oracle import reference
from tests.present.drawing import Drawing, pixel
from tests.present.samples import tall_table

TABLE = caw.datasets.doctorates()
DOCTORATES = caw.ca(TABLE)
MOVED = caw.revise(DOCTORATES).move_row("Chemistry", {1: -0.15, 2: 0.1})


def test_fit_draws_the_eigenvalues_and_fills_the_chosen_dimensions():
    drawing = Drawing(caw.plot.fit(DOCTORATES, dims=(1, 3)))
    (line,) = drawing.paths("Inertias")
    np.testing.assert_allclose(drawing.value(line)[:, 1], DOCTORATES.eigenvalues, atol=5e-5)
    filled = [point["fill"] != "white" for point in drawing.items("symbol")]
    assert filled == [True, False, True, False, False, False, False]
    assert [label["text"] for label in drawing.labels][:2] == ["70.5%", "24.7%"]
    assert drawing.paths("Revised inertias") == []


def test_fit_marks_the_dimensions_that_may_be_chance():
    # Counts of exactly one dimension, to which chance adds the other three.
    rng, steps = np.random.default_rng(0), np.linspace(-1, 1, 5)
    drawing = Drawing(caw.plot.fit(caw.ca(rng.poisson(100 + 60 * np.outer(steps, steps)))))
    np.testing.assert_allclose(drawing.value(drawing.paths("Chance")[0])[:, 0], 1.5, atol=0.02)
    assert "from dimension 2 on, the inertia may be chance" in drawing.note
    noise = caw.ca(rng.poisson(100, (5, 5)))
    assert "every dimension may be chance" in Drawing(caw.plot.fit(noise)).note
    assert "chance" not in Drawing(caw.plot.fit(caw.ca(1 + 90 * np.eye(3, dtype=int)))).note


def test_fit_of_a_revision_adds_the_revised_inertias():
    drawing = Drawing(caw.plot.fit(MOVED))
    (line,) = drawing.paths("Revised inertias")
    np.testing.assert_allclose(drawing.value(line)[:, 1], MOVED.inertias, atol=5e-5)
    assert f"explains {MOVED.explained():.1%}" in drawing.note


def test_fit_of_a_revision_shows_the_loss_as_a_bar_and_the_cost_of_each_gesture():
    best, share = (reference("revision")[case]["explained_1_2"] for case in ("no move", "one row"))
    lost = 100 * (best - share)
    start = caw.revise(DOCTORATES)
    home = DOCTORATES.rows.principal.loc[["Physics", "Biology"]]
    moved = start.move_rows(home).move_row("Anthropology", {1: -0.15, 2: 0.1})
    drawing = Drawing(caw.plot.fit(moved))
    texts = {item["text"]: item["x"] for item in drawing.items("text") if item["y"] < 0}
    assert {f"{share:.1%}", f"of {best:.1%}", f"−{lost:.1f} points"} < set(texts)
    assert f"Anthropology −{lost:.1f}, Biology and 1 more 0.0" in texts
    bar = drawing.described("rect", "Points lost")[1]
    assert bar["width"] == pytest.approx(np.interp(lost, [1, 3], [texts["−1"], texts["−3"]]), 1e-3)
    assert Drawing(caw.plot.fit(start)).described("rect", "Points lost") == []


@pytest.mark.parametrize("result", [DOCTORATES, MOVED])
def test_residuals_are_drawn_against_centred_proportions_and_the_worst_is_named(result):
    drawing = Drawing(caw.plot.residuals(result, dims=(1, 3)))
    p = TABLE.to_numpy() / TABLE.to_numpy().sum()
    residuals = result.residuals((1, 3)).stack()
    expected = np.column_stack([(p - np.outer(p.sum(1), p.sum(0))).ravel(), residuals])
    places = drawing.value([pixel(point) for point in drawing.items("symbol")])
    np.testing.assert_allclose(places, expected, atol=3e-5)
    assert drawing.labels[0]["text"] == ", ".join(residuals.abs().idxmax())


def test_a_misprinted_cell_is_named_although_the_map_bends_to_fit_it():
    result = caw.ca(caw.datasets.doctorates(as_printed=True))
    assert ("Physics", "1974") not in result.residuals().stack().abs().nlargest(4).index
    drawing = Drawing(caw.plot.residuals(result))
    assert "Physics, 1974" in [label["text"] for label in drawing.labels]
    assert sum(point["opacity"] == 1 for point in drawing.items("symbol")) == len(drawing.labels)


def test_an_exact_fit_does_not_magnify_rounding_error():
    drawing = Drawing(caw.plot.residuals(caw.ca(caw.datasets.smoking()), dims=(1, 2, 3)))
    assert np.ptp([point["y"] for point in drawing.items("symbol")]) < 0.01
    assert "The fit is exact" in drawing.note


def test_the_residuals_of_a_large_table_are_cut_and_include_the_worst():
    result = caw.ca(tall_table(4000))
    datasets = caw.plot.residuals(result).to_dict()["datasets"].values()
    cells = max(datasets, key=len)
    assert len(cells) == 10_000
    assert max(abs(cell["y"]) for cell in cells) == pytest.approx(
        result.residuals().abs().max().max()
    )
    assert "Drawn: 10,000 of 16,000 cells" in str(list(datasets)[-1])


def test_contributions_are_bars_in_order_of_size_with_what_was_cut():
    drawing = Drawing(caw.plot.contributions(DOCTORATES, dims=2, most=8))
    rows = DOCTORATES.rows.contribution[2].nlargest(8)
    columns = DOCTORATES.columns.contribution[2].nlargest(8)
    names = [text for text in drawing.texts("axis-label") if text][-16:]
    assert names == [*rows.index, *columns.index]
    lengths = np.array([bar["width"] for bar in drawing.items("rect")]) / [*rows, *columns]
    np.testing.assert_allclose(lengths, lengths[0])
    np.testing.assert_allclose(
        [r["x"] for r in drawing.items("rule")], lengths[0] / np.array([12, 8])
    )
    assert f"8 of 12 rows, with {rows.sum():.1%} together" in drawing.note


def test_contributions_to_every_dimension_are_shares_of_the_inertia():
    drawing = Drawing(caw.plot.contributions(DOCTORATES, dims=range(1, 8)))
    shares = 100 * DOCTORATES.rows.inertia.nlargest(12) / DOCTORATES.total_inertia
    assert drawing.texts("mark")[:12] == [f"{share:.1f}" for share in shares]
