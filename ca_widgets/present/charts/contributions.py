"""The points that make a dimension."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.dimensions import Dims, checked_dims
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, whole_number
from ca_widgets.present.charts.layers import given, marks, numbered, stacked, tooltips
from ca_widgets.present.drawing.frame import AXIS, GREY, INK, pixels
from ca_widgets.present.drawing.text import FONT
from ca_widgets.present.map.style import COLOURS
from ca_widgets.present.source import contribution_to, largest, sides_as_read
from ca_widgets.present.words import dimensions_named, printable, set_name

_STEP = 18


def contributions(
    result: Analysis | Revision,
    dims: Dims = 1,
    *,
    most: int = 15,
    width: int = 420,
    height: int | None = None,
    title: str | None = None,
    sets: Side | Sequence[Side] | None = None,
) -> alt.LayerChart:
    """Bars for the `most` points of each set that contribute most to one or more dimensions.

    The contribution to several is the mean of those to each, weighted by their eigenvalues.
    `sets` is "rows", "columns" or both. By default it is both, but for a survey its categories.

    >>> import ca_widgets as caw
    >>> caw.plot.contributions(caw.ca(caw.datasets.authors()), dims=2, most=8).width
    420
    """
    revision = revision_of(result, "plot.contributions")
    core = core_of(revision)
    chosen = checked_dims(dims, len(core.singular), default=1)
    most = whole_number("most", most, 1, 500)

    # Each bar has a numbered line of its own, since a row and a column may share a label.
    names: list[str] = []
    bars: list[dict[str, Any]] = []
    headings, averages = [], []
    notes = ["Dashed: the average contribution in each set."]
    for side in _sides(core, sets):
        point_set = core.point_set(side)
        percent = 100 * contribution_to(point_set, chosen)
        top, first = largest(percent, most), len(names) + 1
        headings.append({"y": first - 1, "x": 0, "name": set_name(core, side)})
        labels = [printable(label, 200) for label in point_set.labels[top]]
        average = 100 / len(percent)
        common = {"average": average, "colour": COLOURS[side]}
        bars += [
            {"x": share, "y": first + i, "point": labels[i], "percent": share, **common}
            for i, share in enumerate(percent[top].tolist())
        ]
        names += ["", *(printable(label, 32) for label in labels)]
        averages.append({"x": average, "y": first, "last": len(names) - 1})
        if len(top) < len(percent):
            notes.append(
                f"Drawn: {len(top)} of {len(percent):,} {core.names[side]}, with "
                f"{percent[top].sum():.1f}% together."
            )
    if revision.moves:
        notes.append("Contributions are those of the unmoved analysis.")

    width = pixels("width", width)
    height = _STEP * len(names) if height is None else pixels("height", height)
    reach = 1.12 * max(bar["x"] for bar in bars)
    for bar in bars:
        # A figure that the dashed line would strike through goes past it.
        struck = 0 < bar["average"] - bar["x"] < 30 * reach / width
        bar["end"] = bar["average"] if struck else bar["x"]
    x = alt.X(
        field="x",
        type="quantitative",
        title=f"Contribution to {dimensions_named(chosen)} (%)",
        scale=alt.Scale(domain=[0, reach], nice=False),
        axis={**AXIS, "tickCount": width // 70},
    )
    axis = {"labelExpr": numbered(names), "labelLimit": 260, "ticks": False}
    y = alt.Y(
        "y:O",
        title=None,
        scale=alt.Scale(domain=list(range(len(names))), paddingInner=0.25, paddingOuter=0.2),
        axis={**AXIS, **axis, "labelColor": INK, "labelFontSize": 12, "labelPadding": 6},
    )
    text: dict[str, Any] = {"align": "left", "dx": 4, "font": FONT, "aria": False}
    tooltip = tooltips(point=None, percent=".2f")
    layers = [
        marks(bars).mark_bar().encode(x, y, fill=given("colour"), tooltip=tooltip),
        marks(averages)
        .mark_rule(color=INK, opacity=0.6, strokeDash=[3, 3], yOffset=-8, y2Offset=8)
        .encode(x, y, y2="last:O"),
        marks(bars)
        .mark_text(**text, color=GREY, fontSize=11)
        .encode(x.field("end"), y, text=alt.Text("percent:Q", format=".1f")),
        marks(headings)
        .mark_text(**text, color=INK, fontSize=12, fontWeight="bold", dy=2)
        .encode(x, y, text="name:N"),
    ]
    return stacked(layers, width, height, core.title if title is None else title, notes)


def _sides(core: Core, sets: Any) -> list[Side]:
    if sets is None:
        return [side for side in sides_as_read(core) if side != core.method.individuals]
    wanted = list(sets) if isinstance(sets, list | tuple) else [sets]
    if not wanted or not all(isinstance(each, str) and each in SIDES for each in wanted):
        raise InputError(f"sets takes 'rows', 'columns' or a list of both; got {sets!r}.")
    return [side for side in core.method.reading_order if side in wanted]
