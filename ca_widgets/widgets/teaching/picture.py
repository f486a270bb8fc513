"""The triangle as a picture, for a notebook that is read without a kernel."""

from collections.abc import Mapping, Sequence

import numpy as np

from ca_widgets.analysis.core import Side
from ca_widgets.present.drawing.frame import GREY, INK, Frame, Path
from ca_widgets.present.drawing.labels import Label, leaders_of, place_labels
from ca_widgets.present.drawing.primitives import Lines, Look, Symbols, Texts, style
from ca_widgets.present.drawing.svg import Svg, by_mime_type
from ca_widgets.present.map.style import COLOURS, LAYERS, SHAPES
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Matrix
from ca_widgets.widgets.teaching.geometry import Geometry, direction

_WIDTH, _HEIGHT, _MARGIN = 600, 440, 40


def triangle_picture(
    geometry: Geometry, angle: float, labels: Mapping[str, Sequence[str]], title: str
) -> dict[str, bytes | str]:
    corners, points, axis = geometry.corners, geometry.points, direction(angle)
    size = np.array([_WIDTH, _HEIGHT])
    units_per_pixel = (np.ptp(corners, axis=0) / (size - 2 * _MARGIN)).max()
    half = size / 2 * units_per_pixel
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    across, up = zip(middle - half, middle + half, strict=True)
    frame = Frame(_WIDTH, _HEIGHT, across, up, "", None)

    reach = np.hypot(*corners.T).max()
    solid = [Path(corners[[0, 1, 2, 0]], GREY), Path(np.outer([-reach, reach], axis), INK)]
    drops = [Path(np.array([point, (point @ axis) * axis]), GREY) for point in points]
    svg = Svg(frame)
    svg.draw([Lines("Triangle", solid, style()), Lines("Drop", drops, style(dash=(3, 2)))])
    places_by_side: dict[Side, Matrix] = {"columns": corners, "rows": points}
    names: list[Label] = []
    for side, places in places_by_side.items():
        colour = COLOURS[side]
        svg.draw([Symbols("Points", places, [Look.of(SHAPES[side], 4.2, colour)] * len(places))])
        texts = (printable(text, 24) for text in labels[side])
        names += [Label(text, at, 5, colour) for text, at in zip(texts, places, strict=True)]
    placed = [label for label in place_labels(frame, names, paths=solid) if label]
    leaders = Lines("Leader", leaders_of(frame, placed), LAYERS["Leader"])
    svg.draw([leaders, Texts("Labels", placed, halo=False)])
    svg.title(title)
    return by_mime_type(svg.finished())
