import numpy as np
import pytest

import ca_widgets as caw


def test_the_typed_figures_are_the_tables(lesson):
    v = lesson(2).says("7 × 13 / 25 = 3.64", "(0.52, 0.28, 0.04, 0.16)", "6,371 people")
    assert v.expected.loc["Statistics", "College"] == pytest.approx(3.64)
    assert list(v.result.columns.mass) == pytest.approx([0.52, 0.28, 0.04, 0.16])
    assert (v.n, v.three.to_numpy().sum()) == (25, 6371)
    assert v.chi_square / v.n == pytest.approx(v.result.total_inertia)


def test_two_pairs_of_majors_share_a_point(lesson):
    v = lesson(2).says("other pair is Bioinformatics and Computer Science", "twice the inertia")
    apart = v.result.rows.distances().stack()
    pairs = {(a, b) for a, b in apart[apart < 1e-6].index if a < b}
    assert pairs == {("Finance", "Mathematics"), ("Bioinformatics", "Computer Science")}
    assert v.result.rows.inertia["Finance"] == pytest.approx(
        2 * v.result.rows.inertia["Mathematics"]
    )


def test_the_best_axis_of_the_triangle_captures_the_first_eigenvalue(lesson):
    v = lesson(2).says("the rarest answer, Bad", "captures is the first eigenvalue")
    assert v.three.sum().idxmin() == "Bad"
    triangle, captured = caw.triangle(v.three, stretch=1), []
    for triangle.angle in range(180):
        captured.append(triangle.captured)
    assert max(captured) == pytest.approx(v.merged.eigenvalues[1], abs=1e-4)


def test_statistics_stands_apart(lesson):
    v = lesson(2).says("Statistics and Laval University", "about 2%", "all the other majors")
    residuals = (v.students - v.expected) / np.sqrt(v.expected)
    assert residuals.stack().abs().idxmax() == ("Statistics", "Laval University")
    assert round(v.result.inertia["cumulative"][2]) == 98
    assert list(v.students.index[v.result.rows.principal[1] > 0]) == ["Statistics"]


def test_the_map_by_hand_is_the_librarys(lesson):
    v = lesson(2).says("Train has just the average profile")
    rows, columns = caw.ca(v.arrivals).coordinates()
    assert list(v.place) == pytest.approx(list(rows[1]))
    assert list(v.column_place) == pytest.approx(list(columns[1]))
    assert v.place["Train"] == 0


def test_the_other_solutions(lesson):
    v = lesson(2).says("nothing changes", "Chance alone often gives such a table")
    assert v.alike.total_inertia == pytest.approx(v.result.total_inertia)
    assert v.tenfold.total_inertia == pytest.approx(v.result.total_inertia)
    assert v.ages.total_inertia < v.unlike.total_inertia < v.result.total_inertia
    assert v.result.chi_square.p_value > 0.5
