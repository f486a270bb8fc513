"""The triangle as a PNG, for a notebook that is read without a kernel."""

from collections.abc import Mapping, Sequence

import numpy as np
import vl_convert

from ca_widgets.analysis.core import SIDES
from ca_widgets.present.charts.frame import GREY, INK, Frame, Path
from ca_widgets.present.charts.labels import Label, place_labels
from ca_widgets.present.charts.layers import COLOURS, SHAPES, lines, marks, stacked
from ca_widgets.present.charts.lettering import label_layers
from ca_widgets.present.words import printable
from ca_widgets.widgets.teaching.geometry import Geometry, direction

_WIDTH, _HEIGHT, _MARGIN = 600, 440, 40


class _Bare(Frame):
    """The triangle is its own frame of reference, so it has no axes."""

    def channels(self) -> dict[str, object]:
        return {name: each.axis(None) for name, each in super().channels().items()}


def triangle_picture(
    geometry: Geometry, angle: float, labels: Mapping[str, Sequence[str]], title: str
) -> bytes:
    corners, points, axis = geometry.corners, geometry.points, direction(angle)
    size = np.array([_WIDTH, _HEIGHT])
    half = size / 2 * (np.ptp(corners, axis=0) / (size - 2 * _MARGIN)).max()
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    across, up = zip(middle - half, middle + half, strict=True)
    frame = _Bare(_WIDTH, _HEIGHT, across, up, "", None)

    reach = np.hypot(*corners.T).max()
    solid = [Path(corners[[0, 1, 2, 0]], GREY), Path(np.outer([-reach, reach], axis), INK)]
    drops = [Path(np.array([point, (point @ axis) * axis]), GREY) for point in points]
    layers = [*lines(frame, solid, strokeWidth=1), *lines(frame, drops, strokeDash=[3, 2])]
    names: list[Label] = []
    for side, places in zip(SIDES[::-1], (corners, points), strict=True):
        colour = COLOURS[side]
        dots = marks([{"x": x, "y": y} for x, y in places.tolist()]).mark_point(
            shape=SHAPES[side], color=colour, size=60, filled=True, opacity=1
        )
        layers.append(dots.encode(**frame.channels()))
        texts = (printable(text, 24) for text in labels[side])
        names += [Label(text, at, 5, colour) for text, at in zip(texts, places, strict=True)]
    layers += label_layers(frame, place_labels(frame, names, paths=solid), halo=False)
    chart = stacked(layers, _WIDTH, _HEIGHT, title, [])
    return vl_convert.vegalite_to_png(chart.to_dict(validate=False))
