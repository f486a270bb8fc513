"""Altair charts of an analysis or a revision, to show, layer, or save as SVG, PNG or PDF."""

from ca_widgets.present.charts.contributions import contributions
from ca_widgets.present.charts.fit import fit
from ca_widgets.present.charts.map import map
from ca_widgets.present.charts.residuals import residuals

__all__ = ["contributions", "fit", "map", "residuals"]
