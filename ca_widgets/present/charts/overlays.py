"""The lines of a map: trails, joined categories, sampling ellipses and arrows."""

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, PointSet
from ca_widgets.analysis.inference import ellipse_axes
from ca_widgets.analysis.scalings import scaled
from ca_widgets.present.charts.frame import Frame
from ca_widgets.present.charts.key import Key
from ca_widgets.present.charts.layers import Path
from ca_widgets.present.charts.scene import Swarm, stretch
from ca_widgets.present.source import largest
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions

#: Of one set. More trails or ellipses than this would hide the map.
MOST_PATHS = 200

_LEVEL = 0.95
_NORMAL_QUANTILE = 1.959964


def travellers(frame: Frame, swarm: Swarm) -> Positions:
    """The points that have visibly left their places: those moved, then the farthest gone."""
    way = np.hypot(*(frame.to_pixels(swarm.at) - frame.to_pixels(swarm.start)).T)
    gone = np.flatnonzero(way > 2)
    return gone[largest(np.where(swarm.moved, np.inf, way)[gone], len(gone))]


def joins(swarm: Swarm, key: Key) -> list[Path]:
    """A line through the points of each legend entry, in the table's order."""
    numbers = key.numbers[swarm]
    return [Path(swarm.at[numbers == n], key.entries[n].colour) for n in np.unique(numbers)]


def ellipses(swarm: Swarm, view: View, key: Key) -> list[Path]:
    """Sampling ellipses of the points that contribute most; on one dimension, intervals."""
    point_set = swarm.source
    if not isinstance(point_set, PointSet) or swarm.contribution is None or not len(swarm.drawn):
        return []
    chosen = largest(swarm.contribution, MOST_PATHS)
    points, plane = swarm.drawn[chosen], np.array(view.dims[:2]) - 1
    # What one principal unit becomes on the map. In a contribution scaling it varies by point.
    unit = np.tile(1 / point_set.scale, (len(points), 1))
    unit = scaled(unit, swarm.side, view.scaling, point_set, point_set.weight[points])
    unit = unit[:, plane] * stretch(view, swarm.side)
    covariances = point_set.covariances.value(points)[:, plane][:, :, plane]
    covariances = covariances * unit[:, :, None] * unit[:, None, :]
    outlines = _intervals(covariances) if len(plane) == 1 else _outlines(covariances)
    colours = key.colours(swarm)
    return [
        Path(swarm.start[i] + outline, colours[i])
        for i, outline in zip(chosen, outlines, strict=True)
    ]


def _outlines(covariances: Matrix) -> Matrix:
    major, minor, angle = (values[:, None] for values in ellipse_axes(covariances, _LEVEL))
    turn = np.linspace(0, 2 * np.pi, 65)
    outline = (major * np.cos(turn) + 1j * minor * np.sin(turn)) * np.exp(1j * np.radians(angle))
    return np.stack([outline.real, outline.imag], axis=2)


def _intervals(variances: Matrix) -> Matrix:
    reach = _NORMAL_QUANTILE * np.sqrt(np.maximum(variances[:, 0], 0))
    across = reach * np.array([-1, -1, -1, 1, 1, 1])
    up = np.broadcast_to([0.12, -0.12, 0, 0, 0.12, -0.12], across.shape)
    return np.stack([across, up], axis=2)


def arrow_tips(core: Core, view: View, points: Matrix) -> tuple[pd.Index, Matrix, float]:
    """The arrows' labels and tips, and the round factor that suits correlations to the map."""
    if core.arrows is None or core.arrows.empty:
        return pd.Index([]), np.empty((0, 2)), 1.0
    plane = view.dims[:2]
    signs = [-1 if dim in view.flip else 1 for dim in plane]
    tips = np.nan_to_num(core.arrows.to_numpy(dtype=float)[:, np.array(plane) - 1]) * signs
    # A correlation of 1 spans the map, so that weak ones look weak.
    factor = float(f"{np.abs(points[:, : len(plane)]).max(initial=0) or 1:.1g}")
    tips = tips * factor
    if len(plane) == 1:
        tips = np.column_stack([tips, -2.4 - 0.5 * np.arange(len(tips))])
    return core.arrows.index, tips, factor


def arrow(frame: Frame, tip: Matrix, colour: str) -> Path:
    tail = np.array([0, 0 if frame.y_title else tip[1]])
    start, end = (complex(*frame.to_pixels(point)) for point in (tail, tip))
    back = (start - end) * min(8 / (abs(start - end) or 1), 1)
    stops = np.array([start, end, end + back * np.exp(0.4j), end, end + back * np.exp(-0.4j)])
    return Path(frame.to_data(np.column_stack([stops.real, stops.imag])), colour)
