import numpy as np

import ca_widgets as caw
from tests.lessons.running import nearest, plane


def test_the_first_code_is_two_lines_and_shows_the_explorer(lesson):
    first = next(cell for cell in lesson(1).cells if cell.cell_type == "code")
    assert len([line for line in first.source.splitlines() if line]) == 2
    assert first.outputs[0].data["text/plain"] == "Explorer: Science doctorates"


def test_a_moved_discipline_moves_only_the_years(lesson):
    v = lesson(1).says("the years move and the other disciplines stay", "watch 1965", "95.3%")
    moved = v.start.move_row("Anthropology", {1: 0, 2: 0})
    rows, years = (
        np.hypot(*plane(new - old).to_numpy().T)
        for new, old in zip(moved.coordinates(), v.start.coordinates(), strict=True)
    )
    assert list(v.table.index[rows > 0]) == ["Anthropology"]
    assert years.min() > 0
    assert v.table.columns[years.argmax()] == "1965"
    assert round(100 * v.start.explained(), 1) == 95.3


def test_the_implied_counts_keep_anthropology_where_it_was_dropped(lesson):
    v = lesson(1).says("more than its share of the late years")
    ratios = v.result.rows.profiles.loc["Anthropology"] / v.result.columns.mass
    assert list(ratios.index[ratios > 1]) == ["1973", "1974", "1975"]
    edited = v.table.copy()
    edited.loc["Anthropology"] = v.implied.counts.round().astype(int)
    dropped = v.result.rows.principal.loc["Psychology"]
    assert np.hypot(*plane(caw.ca(edited).rows.principal.loc["Anthropology"] - dropped)) < 0.01


def test_the_map_depends_on_engineering_and_not_on_biology(lesson):
    v = lesson(1).says("without Biology they barely stir")
    influence, mass = v.result.rows.influence(), v.result.rows.mass
    assert influence["Engineering"] > 10
    assert influence["Biology"] < 1.5
    assert {"Engineering", "Biology"} <= set(mass.nlargest(3).index)


def test_revise_and_what_if_move_1960_opposite_ways(lesson):
    v = lesson(1).says("1960 backs away", "69 doctorates in 1960", "rises to 115")
    # The map has about 1,000 pixels to a unit, so both moves can be seen.
    assert v.away["Revise"] > 0.005
    assert v.away["What if"] < -0.005
    assert v.table.loc["Anthropology", "1960"] == 69
    assert round(v.supposed.loc["Anthropology", "1960"]) == 115


def test_the_solutions(lesson):
    v = lesson(1).says("Biology, which is heavier", "less than one point", "Only the second")
    lesson(1).says("nearest year to Physics is 1970", "It cannot be done")
    best, (rows, columns) = v.start.explained(), v.result.coordinates()
    assert v.result.rows.mass["Biology"] > v.result.rows.mass["Chemistry"]
    assert best - v.centred["Chemistry"] > 100 * (best - v.centred["Biology"]) > 0
    assert max(v.cost.values()) < 0.01
    assert v.test["Economics"].p_value < 0.05 < v.test["Earth Sciences"].p_value
    assert columns.index[nearest(columns, rows.loc["Physics"])] == "1970"
    assert v.ratios.idxmax() == "1965"
    assert max(v.tries) < best
