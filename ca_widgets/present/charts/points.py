"""The marks of a map, and the labels that they ask for."""

from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.present.charts.frame import INK, Frame
from ca_widgets.present.charts.key import Key
from ca_widgets.present.charts.labels import Label
from ca_widgets.present.charts.layers import SHAPES, given, marks, tooltips
from ca_widgets.present.charts.scene import Swarm
from ca_widgets.present.source import largest
from ca_widgets.present.view import View
from ca_widgets.present.words import printable
from ca_widgets.tables.table import Positions, Vector

#: A set with more points in view than this is a crowd: small marks, and few labels.
CROWD = 100
LONGEST_LABEL = 36
#: A row number is worth its room only if the individual contributes this many times its mass.
_OUTLYING = 10


@dataclass(frozen=True, eq=False)
class Dots:
    """A swarm as it looks in a frame."""

    swarm: Swarm
    #: Positions in the swarm of the points that the frame holds.
    seen: Positions
    radius: Vector
    fade: Vector
    colours: list[str]
    keys: Positions

    @property
    def crowded(self) -> bool:
        return len(self.seen) > CROWD or self.swarm.anonymous


def dots_of(swarm: Swarm, view: View, frame: Frame, key: Key) -> Dots:
    seen = np.flatnonzero(frame.holds(swarm.at))
    usual = 1.5 if len(seen) > 2500 else 2.5 if len(seen) > CROWD else 3.0 if swarm.anonymous else 4
    radius = np.full(len(swarm.drawn), usual * (1.2 if swarm.side == "columns" else 1))
    if view.size_by_mass and swarm.active:
        mass = swarm.source.mass
        radius = np.maximum(2.4 * radius * np.sqrt(mass[swarm.drawn] / mass.max()), 1.5)
    fade = np.ones(len(swarm.drawn))
    if view.fade.get(swarm.side) == "cos2" and swarm.cos2 is not None:
        fade = swarm.cos2.clip(0, 1)
    if view.fade.get(swarm.side) == "contribution" and swarm.contribution is not None:
        fade = swarm.contribution / (swarm.contribution.max(initial=0) or 1)
    return Dots(swarm, seen, radius, fade, key.colours(swarm), key.numbers[swarm])


def point_layer(frame: Frame, all_dots: list[Dots], key: Key) -> alt.Chart:
    records = [record for dots in all_dots for record in _records(dots)]
    if any(np.ptp(dots.radius) for dots in all_dots if len(dots.radius)):
        # Drawn last, a small mark stays in sight on a large one.
        records.sort(key=lambda record: -record["size"])
    formats = {"point": None, "x": ".4~g", "y": ".4~g", "mass": ".3~g"}
    formats |= {"contribution": ".1%", "cos²": ".3f"}
    if frame.y_title is None:
        del formats["y"]
    used = {name for dots in all_dots for record in _records(dots, 1) for name in record}
    layer: alt.Chart = (
        marks(records)
        .mark_point(clip=True, strokeWidth=alt.ExprRef("datum.outline"))
        .encode(
            **frame.channels(),
            **key.channels(frame.width),
            size=given("size", "quantitative"),
            opacity=given("opacity", "quantitative"),
            description="point:N",
            tooltip=tooltips(**{name: spec for name, spec in formats.items() if name in used}),
        )
    )
    return layer


def _records(dots: Dots, most: int | None = None) -> list[dict[str, Any]]:
    swarm, seen = dots.swarm, dots.seen[:most]
    noun = ONE[swarm.side].capitalize() if swarm.active else f"Supplementary {ONE[swarm.side]}"
    density = 1 if not dots.crowded else 0.45 if len(dots.seen) <= 2500 else 0.3
    opacity = np.where(swarm.selected, 1, density * (0.15 + 0.85 * dots.fade))
    figures = {
        "x": swarm.at[:, 0],
        "y": swarm.at[:, 1],
        "key": dots.keys,
        "size": np.round(4 * dots.radius**2, 1),
        "opacity": opacity.round(3),
        "outline": np.full(len(opacity), 0 if swarm.active else 1.4),
        "mass": swarm.source.mass[swarm.drawn],
        "contribution": swarm.contribution,
        "cos²": swarm.cos2,
    }
    columns = {name: each[seen].tolist() for name, each in figures.items() if each is not None}
    columns["point"] = [f"{noun} {printable(label, 200)}" for label in swarm.labels[seen]]
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def outlines(frame: Frame, chosen: list[tuple[Dots, Positions]], ghosts: bool) -> list[alt.Chart]:
    """Ghosts where these points started, or else rings around them."""
    records = [
        {
            "x": float(place[0]),
            "y": float(place[1]),
            "size": float(4 * (dots.radius[i] + (0 if ghosts else 3.5)) ** 2),
            "shape": SHAPES[dots.swarm.side] if ghosts else "circle",
            "colour": dots.colours[i] if ghosts else INK,
        }
        for dots, some in chosen
        for i, place in zip(
            some, (dots.swarm.start if ghosts else dots.swarm.at)[some], strict=True
        )
    ]
    if not records:
        return []
    mark = marks(records).mark_point(
        clip=True,
        filled=ghosts,
        opacity=0.22 if ghosts else 1,
        strokeWidth=0 if ghosts else 1.2,
        description="Before the moves" if ghosts else "Selected",
    )
    channels = {"size": given("size", "quantitative"), "shape": given("shape")}
    channels["fill" if ghosts else "stroke"] = given("colour")
    return [mark.encode(**frame.channels(), **channels)]


def wanted_labels(dots: Dots, view: View, few: int) -> list[tuple[float, Label]]:
    """Labels for the points in view, or for the first `few` of a crowd, each with its priority."""
    swarm, seen = dots.swarm, dots.seen
    given_offsets = view.label_offsets.get(swarm.side, {})
    labels = swarm.labels.tolist()
    offsets = [given_offsets.get(label) for label in labels]
    marked = swarm.selected | swarm.moved
    dragged = np.array([offset is not None for offset in offsets], dtype=bool)
    # Supplementary points contribute nothing, but were added in order to be seen.
    share = np.full(len(labels), 0.05) if swarm.contribution is None else swarm.contribution
    priority = share + marked + 2 * dragged
    most = CROWD
    if dots.crowded:
        most = min(few + int(marked.sum()), CROWD)
        if swarm.anonymous:
            outlying = share >= _OUTLYING * swarm.source.mass[swarm.drawn]
            seen = seen[(outlying | marked | dragged)[seen]]
        # Equal records lie on one spot, which one label is enough to name.
        first = np.unique(swarm.at[seen].round(9), axis=0, return_index=True)[1]
        seen = np.union1d(seen[first], seen[(marked | dragged)[seen]])
    return [
        (
            float(priority[i]),
            Label(
                text=printable(labels[i], LONGEST_LABEL),
                at=swarm.at[i],
                radius=float(dots.radius[i] + 3.5 * swarm.selected[i]),
                colour=dots.colours[i],
                opacity=1.0 if marked[i] else float(0.35 + 0.65 * dots.fade[i]),
                bold=bool(marked[i]),
                offset=offsets[i],
            ),
        )
        for i in seen[largest(priority[seen], most + int(dragged.sum()))]
    ]
