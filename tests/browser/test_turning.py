"""Turn, in a saved page: what is on screen must be what Python computes."""

import re
from html import unescape
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ca_widgets as caw
from tests.browser.actions import button, centre, drag, place, region, sweep, touch
from tests.browser.screen import Ruler, places

RESULT = caw.ca(caw.datasets.doctorates())
ECONOMICS = "Row Economics"


def ruler_for(page, plane, scaling="symmetric", mirror=(1, 1), result=RESULT):
    """Fails unless every point is within a tenth of a pixel of its place on this plane."""
    expected = pd.concat(result.coordinates(scaling, plane=plane)).to_numpy() * mirror
    return Ruler(np.vstack([places(page, "Row"), places(page, "Column")]), expected)


def around(origin, radius, degrees):
    return origin + radius * np.array([np.cos(np.radians(degrees)), -np.sin(np.radians(degrees))])


def angle_said(page, way, about):
    """The pointer moves by whole pixels, so the turn is only near the one intended."""
    degrees = float(re.match(rf"Turned (.*)° {way}", page.get_by_role("status").inner_text())[1])
    assert abs(degrees - about) < 0.6
    return degrees


def test_the_background_turns_the_map_and_revise_works_on_it(show):
    page = show(caw.explore(RESULT, drag="turn", flip=1, scaling="row"))
    origin = ruler_for(page, RESULT.plane(), "row", (-1, 1)).pixels([0, 0])
    sweep(page, around(origin, 120, 90), around(origin, 120, 120))
    # A mirrored map turns the other way.
    ruler_for(page, RESULT.plane(angle=-angle_said(page, "anticlockwise", 30)), "row", (-1, 1))
    expect(region(page, "Map")).not_to_contain_text("Dimension")

    button(page, "Revise").click()
    start = place(page, "Column 1965")
    drag(button(page, "Column 1965"), 20, -14)
    np.testing.assert_allclose(place(page, "Column 1965") - start, [20, -14], atol=0.5)
    for _ in range(2):
        button(page, "Undo").click()
    ruler_for(page, RESULT.plane(), "row", (-1, 1))


def test_a_point_tilts_the_plane_and_revise_waits_until_it_is_set_back(show):
    page = show(caw.explore(RESULT, drag="turn"))
    target = ruler_for(page, RESULT.plane()).pixels([0.04, 0.04])
    drag(button(page, ECONOMICS), *(target - place(page, ECONOMICS)), release=False)
    np.testing.assert_allclose(place(page, ECONOMICS), target, atol=0.3)
    expect(page.get_by_role("status")).to_contain_text("This plane holds 89.3% of the inertia")
    np.testing.assert_allclose(
        page.locator(".caw-true-distance circle").bounding_box()["width"] / 2,
        np.hypot(*(target - centre(page.locator(".caw-true-distance circle"))))
        * RESULT.rows.distance["Economics"]
        / np.hypot(0.04, 0.04),
        atol=1.5,
    )
    page.mouse.up()

    button(page, "Revise").click()
    expect(page.get_by_role("status")).to_contain_text("Set it back to move a point")
    button(page, "Set back").click()
    ruler_for(page, RESULT.plane())


def test_the_keyboard_turns_tilts_and_turns_toward_a_point(show):
    page = show(caw.explore(RESULT, drag="turn"))
    button(page, "Turn clockwise").press("Enter")
    ruler_for(page, RESULT.plane(angle=-15))
    start = place(page, ECONOMICS)
    button(page, ECONOMICS).press("ArrowUp")
    np.testing.assert_allclose(place(page, ECONOMICS) - start, [0, -4], atol=0.5)
    page.keyboard.press("Enter")
    button(page, "Toward Economics").press("Enter")
    ruler_for(page, RESULT.plane(toward="Economics"))
    expect(region(page, "Fit")).to_contain_text("82.2%")
    button(page, "Export").click()
    figure = unquote(page.get_by_alt_text("Preview").get_attribute("src"))
    assert "The plane is tilted, and holds 82.2%" in figure


def test_a_finger_turns_and_tilts_an_analysis_that_cannot_be_revised(show):
    result = caw.nsca(caw.datasets.smoking())
    page = show(caw.explore(result, drag="turn"), has_touch=True)
    origin = ruler_for(page, result.plane(), result=result).pixels([0, 0])
    touch(page, (around(origin, 150, 90), around(origin, 150, 60)))
    ruler_for(page, result.plane(angle=-angle_said(page, "clockwise", 30)), result=result)
    start = place(page, "Column Light")
    touch(page, (start, (start + origin) / 2))
    expect(page.get_by_role("status")).to_contain_text("Tilted.")


def test_the_list_sorts_by_influence_and_the_datasheet_by_a_dimension(show):
    page = show(caw.explore(RESULT, panes=["list", "table"], flip=1))
    button(page, "Sort by influence, infl").click()
    first = page.get_by_role("listbox").get_by_role("option").first
    expect(first).to_contain_text("Engineering")
    expect(first).to_contain_text("11°")
    region(page, "Table").get_by_label("Order").select_option("1")
    for side, points in (("rows", RESULT.rows), ("columns", RESULT.columns)):
        order = points.principal[1].sort_values(ascending=False).index.tolist()
        expect(page.locator(f'th[data-side="{side}"]')).to_have_text(order)


def test_a_surveys_axis_is_copied_as_the_table_that_python_gives(show):
    records = caw.datasets.tea().iloc[:, 12:18].rename(columns={"where": "=<b>where: x</b>"})
    result = caw.mca(records)
    page = show(caw.explore(result), permissions=["clipboard-read", "clipboard-write"])
    button(page, "Copy table of dimension 1").click()
    expect(button(page, "Copy table of dimension 1")).to_have_text("Copied")
    html = page.evaluate(
        "navigator.clipboard.read().then(([it]) => it.getType('text/html')).then((b) => b.text())"
    )
    _, *lines = [re.findall(r"<td[^>]*>(.*?)</td>", line) for line in html.split("<tr")[1:]]
    assert [[unescape(cell) for cell in line] for line in lines] == [
        [
            name.replace("=", "\u2060="),
            side,
            category,
            f"{at:.3f}",
            f"{100 * own:.1f}",
            f"{100 * total:.1f}",
        ]
        for (name, side, category), at, own, total in result.axis_summary(1).itertuples()
    ]


def test_a_kernel_keeps_a_turn_gives_influence_and_pastes_in_the_order_on_show(lab):
    output = lab.run(
        "w = caw.explore(caw.datasets.smoking(), drag='turn', panes=['list', 'table'], "
        "table_order=1); w"
    )
    button(output, "Turn anticlockwise").click()
    lab.until("'plane=result.plane(angle=15.0)' in w.code()")
    button(output, "Sort by influence, infl").click()
    chief = caw.ca(caw.datasets.smoking()).rows.influence().idxmax()
    expect(output.get_by_role("listbox").get_by_role("option").first).to_contain_text(chief)

    # In the table as given, these are the rows 1 and 3, and the columns 3 and 2.
    output.get_by_label("Junior managers, Heavy").evaluate(
        """(cell) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", "5\\t8\\n14\\t34");
            cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        }"""
    )
    expect(output.get_by_label("Junior employees, Medium")).to_have_value("34")
    lab.until("w.analysis.rows.mass['Junior employees'].item()", pytest.approx(90 / 197))
    button(output, "Set back").click()
    lab.until("w.plane", None)
