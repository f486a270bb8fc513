"""How the points of a map look, and the labels that they ask for."""

from dataclasses import dataclass, replace

import numpy as np

from ca_widgets.present.colouring import background
from ca_widgets.present.drawing.frame import GREY, Frame
from ca_widgets.present.drawing.labels import Label
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.plane import basis_of
from ca_widgets.present.map.plotted import PlottedSet
from ca_widgets.present.view import View
from ca_widgets.tables.table import Matrix, Positions, Vector


@dataclass(frozen=True, eq=False)
class Marks:
    """A set as it looks in a frame."""

    plotted: PlottedSet
    #: The points that the frame shows. The other arrays have a value for every point.
    seen: Positions
    #: Where each mark is. That of a point beyond the frame is at its edge.
    at: Matrix
    #: For each point that is marked at the edge, the way to it in degrees clockwise.
    beyond: dict[int, float]
    #: How many points of its kind, active or not, the frame holds.
    peers: Positions
    radius: Vector
    #: The opacity that suits a point's crowd, which is 1 if it is in none.
    density: Vector
    fade: Vector
    #: The points that have labels.
    named: tuple[int, ...] = ()

    @property
    def opacity(self) -> Vector:
        faded = self.density * (RULES["palest"] + (1 - RULES["palest"]) * self.fade)
        return np.where(self.plotted.selected, 1, faded)

    def in_front(self) -> Positions:
        """The points in view, but for individuals."""
        points = self.plotted.points
        return self.seen[self.seen >= points.active] if points.individuals else self.seen

    @property
    def nameable(self) -> int:
        """How many of the points in view would have a label, if there were room."""
        points = self.plotted.points
        return int(np.sum(self.seen < points.active)) if points.of_waves else len(self.seen)

    def labelled(self, some: list[int], view: View) -> "Marks":
        """With these points standing out from their crowd, or from others that found no room."""
        radius, density = self.radius.copy(), self.density.copy()
        points = self.plotted.points
        crowded = len(self.seen) > RULES["few"]
        if crowded and not points.individuals and not view.fade.get(points.side):
            density = np.minimum(density, RULES["unlabelled"])
        density[some] = 1
        if not view.size_by_mass:
            radius[some] = np.maximum(radius[some], RULES["small_radius"])
        return replace(self, radius=radius, density=density, named=tuple(some))


def is_cramped(frame: Frame, count: int) -> bool:
    return count * RULES["room"] > frame.width * frame.height


def marks_of(plotted: PlottedSet, view: View, frame: Frame, cramped: bool) -> Marks:
    points = plotted.points
    at, beyond = (plotted.at, {}) if view.zoom else _brought_to_edge(plotted, frame)
    seen = np.compress(frame.holds(at[plotted.drawn]), plotted.drawn)
    active = np.arange(len(points.labels)) < points.active
    peers = np.where(active, np.sum(active[seen]), np.sum(~active[seen]))
    crowds = [peers > 2500, peers > RULES["crowd"], active & points.individuals]
    usual = RULES["small_radius"] if cramped or len(seen) > RULES["in_full"] else RULES["radius"]
    radius = np.select(crowds, [1.5, 2.5, RULES["small_radius"]], float(usual))
    if points.side == "columns":
        radius *= RULES["triangle"]
    if points.of_waves:
        radius[~active] = RULES["least_radius"]
    if view.size_by_mass:
        sized = RULES["largest"] * radius * np.sqrt(points.mass / points.mass[active].max())
        radius = np.where(active, np.maximum(sized, 1.5), radius)
    fade = np.ones(len(active))
    if view.fade.get(points.side) == "cos2":
        fade = np.fmin(points.quality(basis_of(view, len(points.scale))), 1)
    if view.fade.get(points.side) == "contribution":
        fade[active] = plotted.priority[active] / (plotted.priority[active].max() or 1)
    density = np.select(crowds, [0.3, 0.5 if points.individuals else 0.45, 0.7], 1)
    return Marks(plotted, seen, at, beyond, peers, radius, density, fade)


def _brought_to_edge(plotted: PlottedSet, frame: Frame) -> tuple[Matrix, dict[int, float]]:
    far = plotted.drawn[~frame.holds(plotted.at[plotted.drawn])]
    pixels = frame.to_pixels(plotted.at[far])
    inside = pixels.clip(RULES["edge"], np.array([frame.width, frame.height]) - RULES["edge"])
    at = plotted.at.copy()
    at[far] = frame.to_data(inside)
    right, down = (pixels - inside).T
    return at, dict(zip(far.tolist(), np.degrees(np.arctan2(down, right)).tolist(), strict=True))


def label_of(each: Marks, i: int, text: str, cut: str | None, reach: float, view: View) -> Label:
    plotted, points = each.plotted, each.plotted.points
    bold = bool(plotted.selected[i] or plotted.moved[i])
    pale = points.individuals and plotted.entry(i)["colour"] == background("rows")
    pale = pale and "rows" not in view.colors
    offsets = view.label_offsets.get(plotted.side)
    return Label(
        text=text,
        at=each.at[i],
        radius=float(max(each.radius[i], RULES["small_radius"]) + 0.5),
        colour=GREY if pale else plotted.colour(i),
        opacity=1.0 if bold else float(0.35 + 0.65 * each.fade[i]),
        bold=bold,
        italic=i >= points.active,
        offset=offsets.get(points.labels[[i]].tolist()[0]) if offsets else None,
        reach=reach,
        led=bool(each.peers[i] > RULES["crowd" if points.individuals else "dense"]),
        pinned=bool(plotted.pinned[i]),
        cut=cut,
    )
