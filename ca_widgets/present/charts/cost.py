"""What a revision has cost, as the explorer's Fit pane shows it. It goes above the frame."""

from itertools import pairwise
from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.internal import explained_by_gesture, gestures_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.layers import given, marks
from ca_widgets.present.drawing.frame import GREY, INK
from ca_widgets.present.drawing.text import FONT, text_width
from ca_widgets.present.words import printable

REVISED = "#b35c00"
#: The bar's marks, in percentage points, at equal steps: one point is plain, and any loss fits.
_MARKS = [1, 3, 10, 30, 100]
#: In pixels from the top of the frame.
_FIGURES, _BAR_TOP, _BAR_BOTTOM, _SCALE, _MOVES = -72, -64, -48, -36, -18


def cost_layers(revision: Revision, dims: tuple[int, ...], width: int) -> list[alt.Chart]:
    """The explained share against the optimum, a bar of the loss, and each move's part in it."""
    share = revision.explained(dims)
    best = Revision(revision.analysis).explained(range(1, len(dims) + 1))
    lost = max(best - share, 0)
    places = np.linspace(0, width, len(_MARKS) + 1)
    filled = float(np.interp(100 * lost, [0, *_MARKS], places))
    explained = f"{share:.1%}".replace("-", "−")
    # On a narrow chart the figures would meet.
    size = min(20, width // 14)
    scale = [(f"−{mark}", x) for mark, x in zip(_MARKS, places[1:].tolist(), strict=True)]
    steps = [(x - 1, x, "white") for _, x in scale[:-1]]
    return [
        _bars([(0, width, "#eeeeee"), (0, filled, REVISED), *steps]),
        _texts([(explained, 0)], _FIGURES, fontSize=size, color=INK, fontWeight="bold"),
        _texts([(f"of {best:.1%}", text_width(explained, size) + 9)], _FIGURES),
        _texts(
            [(f"{_change(max(best, share), share)} points", width)],
            _FIGURES,
            fontSize=size,
            color=REVISED,
            fontWeight="bold",
            align="right",
        ),
        _texts(scale, _SCALE, align="right"),
        _texts([(_costs(revision, dims), 0)], _MOVES, limit=width),
    ]


def _costs(revision: Revision, dims: tuple[int, ...]) -> str:
    """Each gesture with its cost, the last first."""
    shares, parts = explained_by_gesture(revision, dims), []
    for gesture, (before, after) in zip(gestures_of(revision), pairwise(shares), strict=True):
        *others, last = gesture.places
        more = f" and {len(others):,} more" if others else ""
        parts.append(f"{printable(last, 40)}{more} {_change(before, after)}")
    return ", ".join(reversed(parts))


def _change(before: float, after: float) -> str:
    """Between the two shares as they are written, so that the figures on show add up."""
    points = round(round(100 * after, 1) - round(100 * before, 1), 1)
    return f"{points:+.1f}".replace("-", "−") if points else "0.0"


def _bars(spans: list[tuple[float, float, str]]) -> Any:
    records = [{"from": start, "to": end, "colour": colour} for start, end, colour in spans]
    bars = marks(records).mark_rect(y=_BAR_TOP, y2=_BAR_BOTTOM, description="Points lost")
    return bars.encode(x=_pixels("from"), x2="to:Q", fill=given("colour"))


def _texts(texts: list[tuple[str, float]], y: int, **style: Any) -> Any:
    style = {"align": "left", "baseline": "alphabetic", "color": GREY, "fontSize": 11, **style}
    words = marks([{"text": text, "at": x} for text, x in texts])
    return words.mark_text(y=y, font=FONT, **style).encode(x=_pixels("at"), text="text:N")


def _pixels(field: str) -> Any:
    return {**given(field, "quantitative"), "axis": None}
