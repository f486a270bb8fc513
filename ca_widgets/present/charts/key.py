"""The colour and shape of each point, and the legend that explains them."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.present.charts.layers import COLOURS, LEGEND, SHAPES, numbered
from ca_widgets.present.charts.lettering import text_width
from ca_widgets.present.charts.scene import Swarm
from ca_widgets.present.view import View
from ca_widgets.present.words import printable, set_name
from ca_widgets.tables.table import Positions

# Labels take their points' colours, so each of these is dark enough to read on white.
_PALETTE = (
    *("#c8372d", "#1b7f4b", "#7b3fb0", "#b35c00", "#00798c", "#c2298a", "#6b6b00", "#7a4a32"),
    *("#37474f", "#8c1c3f", "#4a7f00", "#4b3fd1", "#96700a", "#005247", "#a34fa3", "#6f7480"),
    *("#5c1a66", "#a85a5a", "#3d4d12", "#12306b"),
)
_ROW_PALETTE = (COLOURS["rows"], "#d07a00", *_PALETTE[:0:-1])


@dataclass(frozen=True)
class Entry:
    text: str
    colour: str
    shape: str
    hollow: bool


class Key:
    """The legend's entries, and for each swarm the entry of each of its points."""

    def __init__(self, core: Core, view: View, swarms: list[Swarm]) -> None:
        self.entries: list[Entry] = []
        self.numbers: dict[Swarm, Positions] = {}
        self._palettes = {"rows": cycle(_ROW_PALETTE), "columns": cycle(_PALETTE)}
        self._colours: dict[tuple[str, str], str] = {}
        for swarm in sorted(swarms, key=lambda swarm: swarm.side == "columns"):
            self._add(core, view, swarm)

    def colours(self, swarm: Swarm) -> list[str]:
        return [self.entries[number].colour for number in self.numbers[swarm]]

    def channels(self, width: int) -> dict[str, Any]:
        """Fill, stroke and shape from the field `key`, which share one legend."""
        entries = self.entries
        fits = sum(text_width(entry.text, 12) + 32 for entry in entries) <= width
        legend = {
            **LEGEND,
            "labelExpr": numbered([entry.text for entry in entries]),
            "orient": "top" if fits else "right",
            "offset": 6 if fits else 14,
            "columnPadding": 14,
            "symbolSize": 70,
        }
        ranges = {
            "fill": ["white" if entry.hollow else entry.colour for entry in entries],
            "stroke": [entry.colour for entry in entries],
            "shape": [entry.shape for entry in entries],
        }
        domain = list(range(len(entries)))
        return {
            channel: {
                "field": "key",
                "type": "nominal",
                "scale": {"domain": domain, "range": values},
                "legend": legend if entries else None,
            }
            for channel, values in ranges.items()
        }

    def _add(self, core: Core, view: View, swarm: Swarm) -> None:
        side, groups = swarm.side, swarm.source.groups
        name = view.color_by if side == "rows" else next(iter(groups), None)
        if name in groups and name is not None:
            group = groups[name][swarm.drawn]
            codes, numbers = np.unique(group.codes, return_inverse=True)
            prefix = f"{printable(name, 20)}: " if side == "rows" else ""
            texts = [prefix + printable(group.categories[code], 30) for code in codes]
            for text in texts:
                if (side, text) not in self._colours:
                    self._colours[side, text] = next(self._palettes[side])
            colours = [self._colours[side, text] for text in texts]
        else:
            numbers = np.zeros(len(swarm.drawn), dtype=np.intp)
            texts, colours = [set_name(core, side)][: len(numbers)], [COLOURS[side]]
        self.numbers[swarm] = numbers + len(self.entries)
        suffix = "" if swarm.active else " (supplementary)"
        self.entries += [
            Entry(text + suffix, colour, SHAPES[side], not swarm.active)
            for text, colour in zip(texts, colours, strict=False)
        ]
