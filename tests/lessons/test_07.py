import numpy as np
import pytest

from tests.lessons.running import plane


def test_the_reader_finds_the_title_and_drops_the_totals(lesson):
    journeys = lesson(7).says("found the title", "left out the totals").journeys
    assert journeys.attrs["title"] == "Journeys to work"
    assert (journeys.shape, journeys.to_numpy().sum()) == ((4, 4), 3000)


def test_the_empty_cell_is_refused_by_name(lesson):
    printed = "".join(output.get("text", "") for output in lesson(7).outputs)
    assert "Row 'Hills', column 'Cycle' is empty" in printed


def test_two_eigenvalues_stand_clear_and_separate_the_topics(lesson):
    large = lesson(7).says("two eigenvalues stand well clear", "percentages are tiny").large
    assert large.eigenvalues[2] > 5 * large.eigenvalues[3]
    assert large.inertia["cumulative"][2] < 5
    places = plane(large.rows.principal)
    topics = places.groupby(np.arange(len(places)) % 3)
    assert topics.var().to_numpy().max() < places.var().min() / 10


def test_the_solutions(lesson):
    v = lesson(7).says("Here that changes little", "is now the second")
    assert v.rounded.eigenvalues[1] == pytest.approx(v.true.eigenvalues[1], rel=0.1)
    assert v.rounded.chi_square.statistic < v.true.chi_square.statistic / 5
    assert (v.lines.to_numpy().sum(), v.persons.to_numpy().sum()) == (len(v.records), 2201)
    assert v.captured.rows.contribution.loc["Island", 1] > 0.99
    assert v.captured.eigenvalues[2] == pytest.approx(v.true.eigenvalues[1], rel=0.01)
