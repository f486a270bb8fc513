import numpy as np
import pytest

import ca_widgets as caw


def test_the_lessons_numpy_agrees_with_the_library(lesson):
    v = lesson(4).says("They are the same", "With all $K$, it is exact")
    assert v.direct == pytest.approx(v.dual)
    assert np.abs(v.F) == pytest.approx(v.result.rows.principal.abs().to_numpy())
    assert np.outer(v.r, v.c) * (1 + v.F @ v.Gamma.T) == pytest.approx(v.P)


def test_the_edit_makes_green_pull_hardest(lesson):
    blond = lesson(4).says("from 16 to 160, Green pulls hardest").table.loc["Blond"]
    assert blond["Green"] == 16 < blond.max() < 160


def test_the_solutions(lesson):
    v = lesson(4).says("which is the first eigenvalue")
    assert v.shrinkage == pytest.approx(v.result.eigenvalues[1])
    assert np.abs(v.settled / v.shrinkage) == pytest.approx(np.abs(v.Gamma[:, 0]))


def test_the_triangles_best_and_worst_axes_capture_the_two_eigenvalues(lesson):
    v = lesson(4).says("The worst is at right angles to it")
    triangle, captured = caw.triangle(v.three, stretch=1), []
    for triangle.angle in range(180):
        captured.append(triangle.captured)
    assert (max(captured), min(captured)) == pytest.approx(v.flat[:2], abs=1e-4)
    assert abs(np.argmax(captured) - np.argmin(captured)) == 90


def test_least_squares_gives_the_columns_after_a_drag(lesson):
    v = lesson(4).says("least squares gives the places that the explorer drew")
    rows, columns = v.dragged.move_row("Red", {1: 0.4, 2: 0.1}).coordinates("row")
    solved = np.linalg.lstsq(np.column_stack([np.ones(4), rows]), v.P / np.outer(v.r, v.c))[0].T
    assert solved[:, 1:] == pytest.approx(columns.to_numpy())
