"""The table itself, with its rows and columns in the order of a dimension."""

from dataclasses import dataclass
from typing import Any, Literal

import altair as alt
import numpy as np

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.dimensions import position_of
from ca_widgets.analysis.internal import coordinates_of, core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, whole_number
from ca_widgets.present.charts.layers import LEGEND, marks, numbered, stacked, tooltips
from ca_widgets.present.drawing.frame import AXIS, FAINT, GREY, INK, pixels
from ca_widgets.present.drawing.text import FONT, text_width
from ca_widgets.present.source import contribution_to, largest
from ca_widgets.present.words import printable, tie_notes
from ca_widgets.tables.table import Matrix, Positions, Vector

#: In pixels: the height of a row, and the size of the labels and of the counts.
_ROW_HEIGHT, _LABEL_SIZE, _COUNT_SIZE = 20, 12, 11
#: For fewer than expected, as expected and more. The datasheet has the same hues.
_SHADES = ["#ec9845", "#ffffff", "#38a79d"]
#: The shades reach at least this residual, so that a table with no pattern stays pale.
_LEAST_REACH = 2
#: A column of a battleship plot is at least this many pixels wide, and has this many to spare.
_NARROWEST, _GAP = 16, 8


@dataclass(frozen=True, eq=False)
class _Ordered:
    """The part of the table that is drawn, in order."""

    labels: dict[Side, list[str]]
    counts: Matrix
    expected: Matrix
    #: The total of each row, over all the columns.
    totals: Vector

    def records(self, **figures: Matrix) -> list[dict[str, Any]]:
        """One for each cell, with its place, its labels, its count and these figures."""
        values = {name: each.tolist() for name, each in {"count": self.counts, **figures}.items()}
        return [
            {"i": i, "j": j, "row": row, "column": column}
            | {name: each[i][j] for name, each in values.items()}
            for i, row in enumerate(self.labels["rows"])
            for j, column in enumerate(self.labels["columns"])
        ]


@dataclass(frozen=True, eq=False)
class _Drawn:
    """The layers of one style, and what they need around them."""

    layers: list[alt.Chart]
    width: int
    note: str


def table(
    result: Analysis | Revision,
    dimension: int = 1,
    *,
    style: Literal["shaded", "battleship"] = "shaded",
    reverse: bool = False,
    most: int = 60,
    width: int | None = None,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """The active table, with its rows and its columns in the order of their coordinates.

    "shaded" writes the counts and colours each by its residual from independence. "battleship"
    draws a seriation: each count is a centred bar, as wide as its share of its row. The negative
    end comes first, unless `reverse` is true. Of a set of more than `most` points, those that
    contribute most to the dimension are drawn, and a note says so.

    >>> import ca_widgets as caw
    >>> caw.plot.table(caw.ca(caw.datasets.smoking()), style="battleship").height
    100
    """
    revision = revision_of(result, "plot.table")
    core = core_of(revision)
    dim = position_of(dimension, len(core.singular))
    if not isinstance(style, str) or style not in ("shaded", "battleship"):
        raise InputError(f"style takes 'shaded' or 'battleship'; got {style!r}.")
    most = whole_number("most", most, 2, 200)
    width = None if width is None else pixels("width", width)

    whole = core.table.value
    order = {side: _order(revision, side, dim, most, reverse) for side in SIDES}
    part = whole.take(order["rows"], order["columns"])
    totals = whole.row_sums[order["rows"]]
    ordered = _Ordered(
        labels={
            "rows": [printable(label, 200) for label in part.rows],
            "columns": [printable(label, 200) for label in part.columns],
        },
        counts=part.block(),
        expected=np.outer(totals, whole.column_sums[order["columns"]] / whole.total),
        totals=totals,
    )
    height = _ROW_HEIGHT * len(totals) if height is None else pixels("height", height)
    if style == "shaded":
        drawn = _shaded(ordered, _observations_in_one(core), width, height)
    else:
        drawn = _battleship(ordered, width, height)
    notes = [*_notes(revision, dim + 1, order), drawn.note]
    return stacked(drawn.layers, drawn.width, height, core.title if title is None else title, notes)


def _order(revision: Revision, side: Side, dim: int, most: int, reverse: bool) -> Positions:
    points = core_of(revision).point_set(side)
    chosen = np.sort(largest(contribution_to(points, [dim + 1]), most))
    places = coordinates_of(revision, side, "symmetric").to_numpy()[chosen, dim]
    return chosen[np.argsort(-places if reverse else places, kind="stable")]


def _observations_in_one(core: Core) -> float | None:
    """How many observations a cell's value of 1 stands for, if the table is a sample."""
    return 1 / core.table.value.unit if core.chi_square.defined else None


def _notes(revision: Revision, dimension: int, order: dict[Side, Positions]) -> list[str]:
    core = core_of(revision)
    revised = ", as revised" if revision.moves else ""
    notes = [f"In the order of dimension {dimension}{revised}.", *tie_notes(core, [dimension])]
    for side in SIDES:
        count, name = len(core.point_set(side).labels), core.names[side]
        if len(order[side]) < count:
            notes.append(f"Drawn: the {len(order[side])} of {count:,} {name} that contribute most.")
        if side in core.supplements:
            notes.append(f"Only the active {name} are drawn.")
    return notes


def _shaded(
    ordered: _Ordered, observations: float | None, width: int | None, height: int
) -> _Drawn:
    residual = (ordered.counts - ordered.expected) / np.sqrt(ordered.expected)
    if observations is None:  # With no sample size, only the residuals' proportions mean anything.
        residual /= np.abs(residual).max() or 1
        reach, name = 1.0, "Relative residual"
    else:
        residual *= np.sqrt(observations)
        reach, name = max(float(np.abs(residual).max()), _LEAST_REACH), "Pearson residual"
    records = ordered.records(expected=ordered.expected, residual=residual)
    for record in records:
        record["text"] = _written(record["count"])
    rows, columns = ordered.counts.shape
    widest = max(text_width(record["text"], _COUNT_SIZE) for record in records)
    width = width or round(columns * max(widest + 14, 24, min(320 / columns, 80)))
    edges = np.linspace(0, width, columns + 1)
    for record in records:
        left, right = edges[record["j"] : record["j"] + 2].tolist()
        record |= {"left": left, "right": right, "x": (left + right) / 2}

    x, y = _channels(ordered, edges)
    legend = {**LEGEND, "title": name.split(), "titleFont": FONT, "titleFontWeight": "normal"}
    fill = alt.Fill(
        "residual:Q",
        scale=alt.Scale(domain=[-reach, 0, reach], range=_SHADES, interpolate="rgb"),
        legend={**legend, "gradientLength": min(max(height - 30, 50), 160), "labelFontSize": 11},
    )
    tooltip = tooltips(row=None, column=None, count=",.6~r", expected=",.3~r", residual=".2f")
    cells = marks(records).mark_rect(stroke="white", strokeWidth=1)
    layers = [cells.encode(x.field("left"), y, x2="right:Q", fill=fill, tooltip=tooltip)]
    if widest + 2 <= width / columns and height / rows >= _COUNT_SIZE:
        written = marks([record for record in records if record["count"]])
        text = written.mark_text(font=FONT, fontSize=_COUNT_SIZE, color=INK, aria=False)
        layers.append(text.encode(x, y, text="text:N"))
    return _Drawn(layers, width, "Green cells hold more than independence would give, orange less.")


def _written(count: float) -> str:
    return f"{count:,.0f}" if count >= 100 or count.is_integer() else f"{count:.3g}"


def _battleship(ordered: _Ordered, width: int | None, height: int) -> _Drawn:
    """All the bars have one scale, and each column is as wide as its longest bar needs."""
    percent = 100 * ordered.counts / ordered.totals[:, None]
    longest = percent.max(axis=0)
    width = width or int(np.clip(44 * len(longest), 480, 1200))
    label = max(text_width(each, _LABEL_SIZE) for each in ordered.labels["columns"]) + _GAP
    # Labels are written level where that leaves enough of the width to the bars.
    narrowest = label if label * len(longest) <= 0.7 * width else _NARROWEST
    per_percent, widths = _column_widths(longest, narrowest, width)
    edges = np.append(0, widths.cumsum())
    centres = (edges[:-1] + edges[1:]) / 2
    # A rare type must not vanish: a seriation is read by where each type begins and ends.
    half = np.maximum(percent * per_percent, 1.5) / 2
    records = ordered.records(percent=percent, left=centres - half, right=centres + half)

    x, y = _channels(ordered, edges)
    tooltip = tooltips(row=None, column=None, count=",.6~r", percent=".1f")
    spines = marks([{"x": centre} for centre in centres.tolist()])
    bars = marks([record for record in records if record["count"]])
    key = max((share for share in (1, 2, 5, 10, 20, 50) if share * per_percent <= 70), default=1)
    scale = marks([{"x": 0, "right": key * per_percent, "text": f"{key}% of a row"}])
    below = alt.value(height + 22)
    layers = [
        spines.mark_rule(color=FAINT, strokeWidth=0.6, aria=False).encode(x),
        bars.mark_bar(color=INK, height={"band": 0.8}, orient="horizontal").encode(
            x.field("left"), y, x2="right:Q", tooltip=tooltip
        ),
        scale.mark_rule(color=INK, strokeWidth=5, aria=False).encode(x, y=below, x2="right:Q"),
        scale.mark_text(align="left", dx=6, font=FONT, fontSize=_COUNT_SIZE, color=GREY).encode(
            x.field("right"), y=below, text="text:N"
        ),
    ]
    return _Drawn(layers, width, "A bar's width is the cell's share of its row.")


def _column_widths(longest: Vector, narrowest: float, width: int) -> tuple[float, Vector]:
    """The pixels for one percent, and the columns' widths, which fill the chart."""
    narrowest = min(narrowest, 0.8 * width / len(longest))
    gap = min(_GAP, narrowest / 2)
    # Whichever columns end up wider than the narrowest, they are those with the longest bars.
    wide = np.arange(1, len(longest) + 1)
    room = width - (len(longest) - wide) * narrowest - wide * gap
    per_percent = float(np.min(room / np.maximum(np.sort(longest)[::-1].cumsum(), 1e-9)))
    return per_percent, np.maximum(longest * per_percent + gap, narrowest)


def _channels(ordered: _Ordered, edges: Vector) -> tuple[alt.X, alt.Y]:
    """Across in pixels, with each column's label over its middle; and down by row."""
    rows, columns = ([printable(label, 60) for label in ordered.labels[side]] for side in SIDES)
    centres = ((edges[:-1] + edges[1:]) / 2).round(2).tolist()
    level = all(
        text_width(label, _LABEL_SIZE) + 4 <= room
        for label, room in zip(columns, np.diff(edges), strict=True)
    )
    labels = {"labelColor": INK, "labelFontSize": _LABEL_SIZE, "labelLimit": 0, "labelPadding": 6}
    axis = {**AXIS, **labels, "ticks": False, "domain": False, "labelOverlap": False}
    upright = {"labelAngle": -90, "labelAlign": "left", "labelBaseline": "middle"}
    x = alt.X(
        field="x",
        type="quantitative",
        title=None,
        scale=alt.Scale(domain=[0, float(edges[-1])], nice=False),
        axis={
            **axis,
            **({} if level else upright),
            "orient": "top",
            "values": centres,
            "labelExpr": numbered(columns, f"indexof({centres}, datum.value)"),
        },
    )
    y = alt.Y(
        "i:O",
        title=None,
        scale=alt.Scale(domain=list(range(len(rows))), paddingInner=0, paddingOuter=0),
        axis={**axis, "labelExpr": numbered(rows)},
    )
    return x, y
