"""Altair charts of an analysis or a revision, to show, layer, or save as SVG, PNG or PDF."""

import sys
from types import ModuleType
from typing import NoReturn

from ca_widgets.present.charts.contributions import contributions
from ca_widgets.present.charts.fit import fit
from ca_widgets.present.charts.map import map
from ca_widgets.present.charts.residuals import residuals
from ca_widgets.present.charts.table import table
from ca_widgets.present.charts.tree import tree
from ca_widgets.present.charts.variables import variables
from ca_widgets.present.offline import shown_offline

__all__ = ["contributions", "fit", "map", "residuals", "table", "tree", "variables"]

for _name in __all__:
    globals()[_name] = shown_offline(globals()[_name])
    globals()[_name].__module__ = __name__  # Where pickle looks for it.


class _Charts(ModuleType):
    def __call__(self, *_arguments: object, **_keywords: object) -> NoReturn:
        raise TypeError(
            f"plot holds the charts {', '.join(__all__)}. For the map, use plot.map(result)."
        )


sys.modules[__name__].__class__ = _Charts
