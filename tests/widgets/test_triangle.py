import io

import numpy as np
import pytest
import traitlets
from PIL import Image
from scipy.optimize import minimize_scalar
from scipy.spatial.distance import pdist
from scipy.stats import chi2_contingency

import ca_widgets as caw
from ca_widgets.widgets.teaching.geometry import geometry_of
from tests.oracle import assert_near

TABLE = caw.datasets.hair_eye().iloc[:, :3]
P = TABLE.to_numpy() / TABLE.to_numpy().sum()
R, C = P.sum(axis=1), P.sum(axis=0)
PROFILES = P / R[:, None]


def captured(widget, angle):
    widget.angle = angle
    return widget.captured


@pytest.mark.parametrize(("stretch", "variances"), [(0, np.ones(3)), (0.5, np.sqrt(C)), (1, C)])
def test_the_plane_keeps_the_distances_between_profiles_and_corners(stretch, variances):
    geometry = geometry_of(PROFILES, R, stretch)
    expected = pdist(np.vstack([PROFILES, np.eye(3), C]), "seuclidean", V=variances)
    assert_near(pdist(np.vstack([geometry.points, geometry.corners, [0, 0]])), expected, 1e-12)


def test_the_most_that_an_axis_captures_is_the_first_eigenvalue():
    widget = caw.triangle(TABLE, stretch=1)
    start = max(range(180), key=lambda angle: captured(widget, angle))
    best = minimize_scalar(lambda angle: -captured(widget, angle), (start - 1, start, start + 1))
    singular = np.linalg.svd(P / np.sqrt(np.outer(R, C)), compute_uv=False)
    assert -best.fun == pytest.approx(singular[1] ** 2, abs=1e-12)


def test_two_axes_at_right_angles_capture_the_total_inertia():
    widget = caw.triangle(TABLE, stretch=1)
    inertia = chi2_contingency(TABLE).statistic / TABLE.to_numpy().sum()
    assert captured(widget, 25) + captured(widget, 115) == pytest.approx(inertia)


def test_unstretched_the_level_axis_captures_the_contrast_of_the_first_two_columns():
    contrast = (PROFILES - C) @ [-1, 1, 0] / np.sqrt(2)
    assert caw.triangle(TABLE).captured == pytest.approx(R @ contrast**2)


def test_captured_can_be_observed_but_not_set():
    widget, seen = caw.triangle([[8, 2, 5], [2, 8, 5]]), []
    widget.observe(lambda change: seen.append(change["new"]), "captured")
    widget.stretch = 1
    widget.angle = 60
    assert seen == pytest.approx([0.24, 0.06])
    with pytest.raises(traitlets.TraitError, match="read-only"):
        widget.captured = 1


@pytest.mark.parametrize(("given", "kept"), [(-30, 150), (200, 20), (180, 180), (np.int8(5), 5)])
def test_an_angle_is_brought_within_half_a_turn(given, kept):
    assert caw.triangle(TABLE, angle=given).angle == kept


@pytest.mark.parametrize(
    ("name", "value"),
    [("stretch", 1.1), ("stretch", -0.1), ("stretch", True), ("angle", np.nan), ("angle", "9")],
)
def test_a_bad_setting_is_refused_and_changes_nothing(name, value):
    widget = caw.triangle(TABLE, stretch=0.5, angle=10)
    with pytest.raises(caw.InputError, match=f"{name} must be a number"):
        setattr(widget, name, value)
    assert (widget.stretch, widget.angle) == (0.5, 10)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (caw.datasets.health(), "this table has 5 .* Choose three"),
        (TABLE.T, "Transpose it"),
        (TABLE.iloc[:, :2], "this table has 2 .* Use steps"),
        (np.eye(61, 3) + 1, "up to 60 rows; this table has 61"),
        (caw.nsca(TABLE), "another method"),
    ],
)
def test_what_does_not_fit_in_a_triangle_is_refused(data, words):
    with pytest.raises(caw.InputError, match=words):
        caw.triangle(data)


def test_without_a_kernel_the_reader_sees_the_triangle_as_stretched():
    def height_over_width(stretch):
        png = caw.triangle(TABLE, stretch)._repr_mimebundle_()[0]["image/png"]
        pixels = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))
        red = (pixels == (0xC8, 0x37, 0x2D)).all(axis=2)
        # Only a corner's mark holds a solid block of its colour; letters are too thin.
        blocks = np.lib.stride_tricks.sliding_window_view(red, (2, 3)).all(axis=(2, 3))
        height, width = np.ptp(np.argwhere(blocks), axis=0)
        return height / width

    base = np.sqrt(1 / C[0] + 1 / C[1])
    area = 1 / (2 * np.sqrt(C.prod()))
    assert height_over_width(0) == pytest.approx(np.sqrt(3) / 2, rel=0.02)
    assert height_over_width(1) == pytest.approx(2 * area / base**2, rel=0.02)
