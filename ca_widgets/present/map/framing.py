"""The frame of a map. js/src/map/framing.ts chooses the explorer's by the same rule."""

from typing import NamedTuple

import numpy as np

from ca_widgets.present.drawing.frame import AxisTitle, Frame, padded
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.plotted import PlottedSet
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Vector

#: Pixels kept free around the points, across and up, for their labels.
_SPARE = np.array([52, 32])


class Size(NamedTuple):
    """Of a frame, in pixels. Without a height, it suits the points, within shares of the width."""

    width: int
    height: int | None = None
    shares: tuple[float, float] = (0.5, 0.9)

    @property
    def greatest(self) -> Vector:
        return np.array([self.width, self.height or self.shares[1] * self.width])

    @property
    def spare(self) -> Vector:
        return np.asarray(np.minimum(_SPARE, self.greatest / 12))


def frame_of(
    titles: list[AxisTitle],
    view: View,
    sets: list[PlottedSet],
    overlays: list[Matrix],
    circle: list[Matrix],
    size: Size,
) -> Frame:
    """The frame of the active points and the overlays.

    It widens for the other points, nearest first, and then for the arrows' circle, for as long as
    the active points still fill it well.
    """
    active, recalled, others = [np.zeros((1, 2))], [], [np.empty((0, 2))]
    for each in sets:
        points, extra = each.points, each.drawn[len(each.active) :]
        active += [each.start[each.active], each.at[each.active]]
        withheld = extra < points.active + points.withheld
        recalled.append(each.at[extra[withheld]])
        least = points.rare_mass(RULES)
        others.append(each.at[extra[~withheld & (points.mass[extra] >= least)]])
    axes = len(view.dims[:2])
    spans = np.ptp(np.vstack(active), axis=0)[:axes]
    held = np.vstack([*active, *recalled, *overlays])

    def filled(low: Matrix, high: Matrix) -> Vector:
        """The share that the active points fill of the frame from each `low` to each `high`."""
        room = (size.greatest - 2 * size.spare)[:axes]
        units_per_pixel = np.maximum(((high - low)[:, :axes] / room).max(axis=1), 1e-300)
        return np.asarray((spans / size.greatest[:axes]).max() / units_per_pixel)

    low, high, extras = held.min(axis=0), held.max(axis=0), np.vstack(others)
    alone = filled(np.minimum(low, extras), np.maximum(high, extras))
    extras = extras[np.argsort(-alone, kind="stable")]
    lows = np.minimum.accumulate(np.minimum(low, extras))
    highs = np.maximum.accumulate(np.maximum(high, extras))
    held = np.vstack([held, extras[(filled(lows, highs) >= RULES["filled"]) | (not spans.any())]])
    whole = np.vstack([held, *circle])
    if filled(whole.min(axis=0)[None], whole.max(axis=0)[None])[0] >= RULES["filled"]:
        held = whole
    return frame_around(titles, view, held, size)


def frame_around(titles: list[AxisTitle], view: View, points: Matrix, size: Size) -> Frame:
    """A frame that holds these points, or else the zoom, with equal units on both axes."""
    across, up = titles[0], titles[-1]
    (width, height), spare = size[:2], size.spare
    low, high = points.min(axis=0), points.max(axis=0)
    if len(titles) == 1:
        x = view.zoom[:2] if view.zoom else padded(low[0], high[0], width, spare[0])
        y = (float(low[1] - 1.5), float(high[1] + 1.5))
        height = height or int(min(52 * (y[1] - y[0]), 900))
        return Frame(width, height, x, y, across.text, None, x_ends=across[1:])

    if view.zoom:
        low, high, spare = np.array(view.zoom[::2]), np.array(view.zoom[1::2]), np.zeros(2)
    spans = high - low if (high > low).any() else np.ones(2)
    if height is None:
        natural = (width - 2 * spare[0]) * spans[1] / (spans[0] or spans[1]) + 2 * spare[1]
        height = int(np.clip(natural, *np.multiply(size.shares, width)))
    pixels = np.array([width, height])
    half = pixels / 2 * np.max(spans / (pixels - 2 * spare))
    (left, bottom), (right, top) = ((low + high) / 2 + side * half for side in (-1, 1))
    x, y = (float(left), float(right)), (float(bottom), float(top))
    return Frame(width, height, x, y, across.text, up.text, x_ends=across[1:], y_ends=up[1:])
