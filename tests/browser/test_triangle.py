import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.spatial.distance import pdist

import ca_widgets as caw
from tests.browser.actions import (
    button,
    centre,
    label,
    next_frame,
    overlapping,
    region,
    sweep,
    violations,
)
from tests.browser.settings import busy_kernel, fingers, looking

SOURCE = "caw.datasets.hair_eye().iloc[:, :3]"
COUNTS = caw.datasets.hair_eye().to_numpy()[:, :3]
P = COUNTS / COUNTS.sum()
R, C = P.sum(axis=1), P.sum(axis=0)
PROFILES = P / R[:, None]
FIRST_EIGENVALUE = np.linalg.svd(P / np.sqrt(np.outer(R, C)), compute_uv=False)[1] ** 2


def open_triangle(lab, arguments=SOURCE):
    output = lab.run(f"w = caw.triangle({arguments}); w")
    output.locator(".caw-handle").first.scroll_into_view_if_needed()
    return output


def slider(output, name):
    return output.get_by_role("slider", name=name)


def pixels(output, selector):
    """Where the origin of each element is on the page."""
    script = "(all) => all.map((each) => each.getScreenCTM()).map(({e, f}) => [e, f])"
    return np.array(output.locator(selector).evaluate_all(script))


def towards(output, angle):
    """A pixel at this angle from the average profile."""
    turn = np.radians(angle)
    return R @ pixels(output, ".caw-row-profile") + 120 * np.array([np.cos(turn), -np.sin(turn)])


def captured(output):
    return float(output.locator(".caw-captured td").first.inner_text())


def test_the_slider_stretches_euclidean_into_chi_square_distances(lab):
    output = open_triangle(lab)
    for key, variances in [("Home", np.ones(3)), ("End", C)]:
        slider(output, "Stretch").press(key)
        next_frame(lab.page)
        drawn = pdist(pixels(output, ".caw-corner, .caw-row-profile"))
        expected = pdist(np.vstack([np.eye(3), PROFILES]), "seuclidean", V=variances)
        assert drawn / drawn[0] == pytest.approx(expected / expected[0], abs=1e-4)
        expect(output.locator(".caw-sides text").first).to_have_text(f"{expected[0]:.2f}")
    lab.until("w.stretch", 1)


def test_a_drag_turns_the_axis_and_python_hears_once(lab):
    output = open_triangle(lab, f"{SOURCE}, stretch=1")
    lab.do("seen = []; w.observe(lambda change: seen.append(change['new']), 'angle')")
    handle = output.locator(".caw-handle").first
    sweep(lab.page, centre(handle), towards(output, 60), release=False)
    rows, corners = pixels(output, ".caw-row-profile"), pixels(output, ".caw-corner")
    unit = (corners[1, 0] - corners[0, 0]) / np.sqrt(1 / C[0] + 1 / C[1])
    along = (rows - R @ rows) @ [0.5, -np.sqrt(0.75)] / unit
    assert captured(output) == pytest.approx(R @ along**2, abs=1e-3)
    lab.page.mouse.up()
    lab.until("[round(angle) for angle in seen]", [60])
    assert lab.value("w.captured") == pytest.approx(captured(output), abs=5e-5)

    sweep(lab.page, centre(handle), towards(output, 120), release=False)
    expect(slider(output, "Angle")).to_have_value("120")
    lab.page.keyboard.press("Escape")
    lab.page.mouse.up()
    expect(slider(output, "Angle")).to_have_value("60")


def test_the_best_axis_captures_the_first_eigenvalue(lab):
    output = open_triangle(lab)
    expect(output.get_by_role("status")).to_contain_text("stretch the triangle all the way")
    lab.do("w.stretch = 1; w.angle = 45")
    expect(output.get_by_role("status")).to_contain_text("Turn it to capture more")
    button(output, "Show the best axis").click()
    expect(output.get_by_role("status")).to_contain_text(
        f"the maximum, {FIRST_EIGENVALUE:.4f}, is the first eigenvalue"
    )
    lab.until(f"abs(w.captured - {FIRST_EIGENVALUE}) < 1e-12")


def test_keys_and_a_finger_turn_the_axis_while_the_kernel_is_busy(lab):
    output = open_triangle(lab)
    with busy_kernel(lab):
        with fingers(lab.page) as swipe:
            swipe(output.locator(".caw-handle").first, towards(output, 40))
        for _ in range(3):
            slider(output, "Angle").press("ArrowRight")
        expect(region(output, "Axis")).to_contain_text("Angle 43.0°")
    lab.until("w.angle", 43)


def test_a_row_tells_its_profile_and_zooming_spreads_the_rows(lab):
    output = open_triangle(lab)
    button(output, "Row Blond").focus()
    for share in PROFILES[3]:
        expect(output.get_by_role("tooltip")).to_contain_text(f"{share:.1%}")
    before = pdist(pixels(output, ".caw-row-profile"))
    output.get_by_label("Zoom to the rows").check()
    expect(output.locator(".caw-beyond")).not_to_have_count(0)
    assert (pdist(pixels(output, ".caw-row-profile")) > 1.3 * before).all()


@pytest.mark.parametrize(("width", "dark"), [(600, False), (1100, True)])
def test_it_is_accessible_and_labels_are_text(lab, width, dark):
    markup = "<img src=x> $a$"
    output = open_triangle(lab, f"{SOURCE}.rename(columns={{'Blue': {markup!r}}}), stretch=1")
    with looking(output, width, dark):
        expect(label(output, markup)).to_be_visible()
        expect(output.locator(".caw-labels text")).to_have_count(8)
        assert overlapping(output.locator(".caw-labels text")) == []
        assert violations(lab.page) == []
        assert output.locator(".caw").evaluate("(root) => root.scrollWidth") == width
