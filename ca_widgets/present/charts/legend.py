"""The legend of a map, whose entries give each point its colour and shape."""

from typing import Any

import numpy as np

from ca_widgets.present.charts.layers import LEGEND, numbered
from ca_widgets.present.colouring import PALETTES
from ca_widgets.present.drawing.text import text_width
from ca_widgets.present.map.plotted import PlottedSet
from ca_widgets.present.map.style import shape_of
from ca_widgets.tables.table import Positions


def legend_of(sets: list[PlottedSet], width: int) -> tuple[dict[str, Any], list[Positions]]:
    """Fill, stroke and shape from the field `key`, and for each set its drawn points' keys."""
    texts: list[str] = []
    ranges: dict[str, list[str]] = {"fill": [], "stroke": [], "shape": []}
    keys = []
    for each in sets:
        used = each.listed
        keys.append(len(texts) + np.searchsorted(used, each.colouring.entries))
        for entry in (each.colouring.legend[number] for number in used):
            colour = PALETTES[each.side][entry["colour"]]
            texts.append(entry["text"])
            ranges["fill"].append("white" if entry["hollow"] else colour)
            ranges["stroke"].append(colour)
            ranges["shape"].append(shape_of(each.side, entry.get("group", -1)))
    fits = sum(text_width(text, 12) + 32 for text in texts) <= width
    legend = {
        **LEGEND,
        "labelExpr": numbered(texts),
        "orient": "top" if fits else "right",
        "offset": 6 if fits else 14,
        "columnPadding": 14,
        "symbolSize": 70,
    }
    channels = {
        channel: {
            "field": "key",
            "type": "nominal",
            "scale": {"domain": list(range(len(texts))), "range": values},
            "legend": legend if texts else None,
        }
        for channel, values in ranges.items()
    }
    return channels, keys
