"""Reading figures off the screen."""

import numpy as np
import pytest


def places(scope, noun):
    """The pixels of each point whose name starts with "Row" or "Column", in the table's order."""
    centres = scope.locator(f'.caw-point[aria-label^="{noun} "]').evaluate_all(
        """(all) => all.map((each) => {
            const {x, y, width, height} = each.getBoundingClientRect();
            return [x + width / 2, y + height / 2];
        })"""
    )
    return np.array(centres)


def snapshot(pane):
    """All that a pane draws, as something to compare."""
    return pane.evaluate(
        """(pane) => [...pane.querySelectorAll("svg, canvas")]
            .map((each) => each.toDataURL?.() ?? each.innerHTML).join()"""
    )


class Ruler:
    """The map's scale, from points whose coordinates are known. They must all agree with it."""

    def __init__(self, pixels, values):
        values = np.asarray(values)
        across, up = (np.polyfit(values[:, k], pixels[:, k], 1) for k in (0, 1))
        assert across[0] > 0
        assert -up[0] == pytest.approx(across[0], rel=1e-3), "The axes are not equal."
        self._unit, self._origin = np.transpose([across, up])
        np.testing.assert_allclose(self.pixels(values), pixels, atol=0.1)

    def pixels(self, values):
        return self._origin + self._unit * np.asarray(values)

    def values(self, pixels):
        return (pixels - self._origin) / self._unit


def profile(scope):
    """The Profile pane's lines, in order, each as a label and its figures."""
    lines = scope.get_by_role("region", name="Profile").locator("tbody tr")
    cells = lines.evaluate_all("(all) => all.map((tr) => [...tr.cells].map((c) => c.textContent))")
    return {name: figures[:2] for name, _, *figures in cells}
