"""The lines of a map: trails, joined categories, sampling ellipses and arrows."""

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.analysis.inference.ellipses import ellipse_axes
from ca_widgets.analysis.scalings import scaled
from ca_widgets.present.drawing.frame import INK, Frame, Path
from ca_widgets.present.map.description import RULES, arrow_factor, variables_of
from ca_widgets.present.map.plane import basis_of
from ca_widgets.present.map.plotted import PlottedSet
from ca_widgets.present.source import largest, samplings_of
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions, Vector

_LEVEL = 0.95
_NORMAL_QUANTILE = 1.959964


def displaced(frame: Frame, plotted: PlottedSet) -> Positions:
    """The points that have visibly left their places: those moved, then the farthest gone."""
    way = np.hypot(*(frame.to_pixels(plotted.at) - frame.to_pixels(plotted.start)).T)
    gone: Positions = plotted.drawn[way[plotted.drawn] > 2]
    return gone[largest(np.where(plotted.moved, np.inf, way)[gone], len(gone))]


def joins(core: Core, plotted: PlottedSet, view: View) -> list[Path]:
    """A line through the active points of each variable or legend entry, in the table's order."""
    if plotted.side not in view.join:
        return []
    variables = variables_of(core, plotted.side)
    entries = (variables[0] if variables else plotted.colouring.entries)[plotted.active]
    joined = [plotted.active[entries == entry] for entry in np.unique(entries)]
    return [Path(plotted.at[some], plotted.colour(some[0])) for some in joined]


def ellipses(core: Core, plotted: PlottedSet, view: View) -> list[Path]:
    """Sampling ellipses of the points that contribute most; on one dimension, intervals."""
    samplings = samplings_of(core, plotted.side) if plotted.side in view.ellipses else []
    supported = np.zeros(len(plotted.at), dtype=bool)
    for start, sampling in samplings:
        supported[start : start + len(sampling.supported)] = sampling.supported
    points = plotted.drawn[supported[plotted.drawn]]
    if not len(points):
        return []
    points = points[largest(plotted.priority[points], RULES["paths"])]
    point_set, basis = core.point_set(plotted.side), basis_of(view, len(core.singular))
    principal = np.empty((len(points), len(basis), len(basis)))
    for start, sampling in samplings:
        if (own := (points >= start) & (points < start + len(sampling.supported))).any():
            principal[own] = sampling.covariances(points[own] - start)
    # What one principal unit becomes on the map. In a contribution scaling it varies by point.
    unit = np.tile(1 / point_set.scale, (len(points), 1))
    unit = scaled(unit, plotted.side, view.scaling, point_set, plotted.points.weight[points])
    to_map = unit[:, :, None] * basis * view.magnify.get(plotted.side, 1.0)
    covariances = to_map.transpose(0, 2, 1) @ principal @ to_map
    flat = len(view.dims) == 1
    outlines = (
        _intervals(covariances) if flat else ellipse_edges(*ellipse_axes(covariances, _LEVEL))
    )
    return [
        Path(plotted.start[i] + outline, plotted.colour(i))
        for i, outline in zip(points, outlines, strict=True)
    ]


def ellipse_edges(*axes: Vector) -> Matrix:
    """Steps from each centre, given the semi-major axes, the semi-minor axes and the angles."""
    major, minor, angle = (values[:, None] for values in axes)
    turn = np.linspace(0, 2 * np.pi, 65)
    outline = (major * np.cos(turn) + 1j * minor * np.sin(turn)) * np.exp(1j * np.radians(angle))
    return np.stack([outline.real, outline.imag], axis=2)


def _intervals(variances: Matrix) -> Matrix:
    reach = _NORMAL_QUANTILE * np.sqrt(np.maximum(variances[:, 0], 0))
    across = reach * np.array([-1, -1, -1, 1, 1, 1])
    up = np.broadcast_to([0.12, -0.12, 0, 0, 0.12, -0.12], across.shape)
    return np.stack([across, up], axis=2)


def arrow_tips(core: Core, view: View) -> tuple[Matrix, list[Matrix]]:
    """The tips of the arrows, and the lines that mark a correlation of 1."""
    if core.arrows is None or core.arrows.empty:
        return np.empty((0, 2)), []
    basis, factor = basis_of(view, len(core.singular)), arrow_factor(core, view.scaling)
    tips = np.nan_to_num(core.arrows.to_numpy(dtype=float)) @ basis * factor
    if len(view.dims) == 1:
        lanes = -2.4 - 0.5 * np.arange(len(tips))
        strokes = [np.array([[x, -2.15], [x, lanes[-1] - 0.25]]) for x in (-factor, factor)]
        return np.column_stack([tips, lanes]), strokes
    turn = np.linspace(0, 2 * np.pi, 97)
    return tips, [factor * np.column_stack([np.cos(turn), np.sin(turn)])]


def arrow(
    frame: Frame, tip: Matrix, tail: Matrix | None = None, colour: str = INK, short_by: float = 0
) -> Path:
    """By default from the origin. It stops so many pixels short of the tip."""
    tail = np.array([0, 0 if frame.y_title else tip[1]]) if tail is None else tail
    start, end = (complex(*frame.to_pixels(point)) for point in (tail, tip))
    end += (start - end) * min(short_by / (abs(start - end) or 1), 0.5)
    back = (start - end) * min(8 / (abs(start - end) or 1), 0.5)
    stops = np.array([start, end, end + back * np.exp(0.4j), end, end + back * np.exp(-0.4j)])
    return Path(frame.to_data(np.column_stack([stops.real, stops.imag])), colour)
