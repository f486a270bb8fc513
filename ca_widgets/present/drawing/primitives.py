"""What a chart is made of. Altair and `svg.py` each draw these, and decide nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, TypedDict

from ca_widgets.present.drawing.frame import Path
from ca_widgets.present.drawing.labels import PlacedLabel
from ca_widgets.tables.table import Matrix

#: A shape that Vega lacks, as a path for a radius of 1. It points right.
ARROWHEAD = "M1.2 0L-0.8 -1.1L-0.3 0L-0.8 1.1Z"


class Style(TypedDict):
    #: Of a line, or of a symbol's edge.
    width: float
    opacity: float
    dash: list[float]
    #: The opacity of the inside of a closed line.
    fill: float


def style(
    width: float = 1, opacity: float = 1, dash: Sequence[float] = (), fill: float = 0
) -> Style:
    return {"width": width, "opacity": opacity, "dash": list(dash), "fill": fill}


class Look(NamedTuple):
    """A symbol. It fills a square of twice its radius."""

    shape: str
    radius: float
    fill: str
    #: The colour and the width of its edge.
    edge: str
    edge_width: float = 0
    opacity: float = 1
    #: Degrees clockwise.
    angle: float = 0

    @classmethod
    def of(cls, shape: str, radius: float, colour: str, hollow: bool = False) -> "Look":
        return cls(shape, radius, "white" if hollow else colour, colour, 1.4 if hollow else 0)


class LegendItem(NamedTuple):
    text: str
    look: Look


@dataclass(frozen=True, eq=False)
class Lines:
    name: str
    paths: Sequence[Path]
    style: Style


@dataclass(frozen=True, eq=False)
class Symbols:
    name: str
    #: In data coordinates, back to front.
    places: Matrix
    looks: Sequence[Look]
    #: For each symbol, the lines of its tooltip. That of "point" names it.
    facts: Sequence[Mapping[str, Any]] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Texts:
    name: str
    labels: Sequence[PlacedLabel]
    #: Whether the letters have a white edge, by which they can be read over a crowd.
    halo: bool


Primitive: TypeAlias = Lines | Symbols | Texts
