"""Finding things by their accessible names, and using them as a person would."""

from itertools import combinations
from pathlib import Path

import numpy as np

_AXE = Path(__file__).parents[2] / "js" / "node_modules" / "axe-core" / "axe.min.js"


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def region(scope, name):
    return scope.get_by_role("region", name=name, exact=True)


def caption(scope):
    return scope.locator(".caw-caption")


def centre(element):
    box = element.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def place(scope, name):
    """Where a point such as "Row Physics" is, in the page's pixels."""
    return centre(button(scope, name))


def sweep(page, start, end, release=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    if release:
        page.mouse.up()
    next_frame(page)


def drag(element, right, down, release=True):
    element.scroll_into_view_if_needed()
    start = centre(element)
    sweep(element.page, start, start + np.array([right, down]), release)


def touch(page, *paths):
    """One finger for each path, which is a start and an end."""
    session = page.context.new_cdp_session(page)
    for kind, part in [("Start", 0), *(("Move", n / 5) for n in range(1, 6)), ("End", None)]:
        at = [] if part is None else [a + part * (np.array(b) - a) for a, b in paths]
        points = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(at)]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        next_frame(page)


def next_frame(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def label(scope, text):
    return scope.locator(".caw-labels text").get_by_text(text, exact=True)


def selected(scope):
    """The names of the points that the map shows as selected."""
    pressed = scope.locator('.caw-point[aria-pressed="true"]')
    return pressed.evaluate_all("(all) => all.map((each) => each.ariaLabel)")


def text_boxes(texts):
    """Each SVG text, with the left, right, top and bottom of its letters."""
    return texts.evaluate_all(
        """(all) => all.map((text) => {
            const {x, width} = text.getBBox(), line = text.y.baseVal[0].value;
            const size = parseFloat(getComputedStyle(text).fontSize);
            const steps = [...text.querySelectorAll("[dy]")].map((each) => each.getAttribute("dy"));
            const last = steps.reduce((down, step) => down + Number(step), line);
            return [text.textContent, x, x + width, line - 0.8 * size, last + 0.25 * size];
        })"""
    )


def overlapping(texts):
    """The pairs of SVG texts whose letters' boxes overlap."""
    return [
        (a[0], b[0])
        for a, b in combinations(text_boxes(texts), 2)
        if a[1] < b[2] and b[1] < a[2] and a[3] < b[4] and b[3] < a[4]
    ]


def errors_of(page):
    """A list that gathers the errors which the page raises or logs from now on."""
    errors = []
    page.on("pageerror", lambda error: errors.append(error.stack))
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    return errors


def violations(page):
    """What axe-core finds to be serious or critical in the widgets of a page."""
    page.evaluate(_AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run('.caw').then((result) => result.violations)")
    return [
        (each["id"], [node["html"][:150] for node in each["nodes"][:3]])
        for each in found
        if each["impact"] in ("serious", "critical")
    ]
