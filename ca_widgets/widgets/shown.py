"""An analysis as the browser knows it: what fits there, and how its points are numbered."""

from collections.abc import Hashable, Iterable

import pandas as pd

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.groups.clustering import Clustering
from ca_widgets.analysis.projection import find
from ca_widgets.document.fit import Fit
from ca_widgets.errors import InputError
from ca_widgets.present.groups.color_by import KnownGroups
from ca_widgets.tables.matching import distinct

MOST_EXPLORED_POINTS = 250_000
MOST_DIMENSIONS = 40
MOST_COORDINATES = 2_500_000


class ShownAnalysis:
    """One analysis. The browser knows it by `scene_id`, and its points by position."""

    def __init__(self, fit: Fit, scene_id: int, individuals: bool = True) -> None:
        self.fit, self.scene_id = fit, scene_id
        self.analysis, self.core, self.table = fit.analysis, fit.core, fit.table
        #: If not, nothing is sent from which a record's answers could be read.
        self.individuals = individuals
        core = self.core
        self.labels: dict[Side, pd.Index] = {side: distinct(core.labels(side)) for side in SIDES}
        #: The groups that `color_by` last held, which the browser can go back to.
        self.given: KnownGroups | None = None
        self.clusterings: dict[Side, Clustering] = {}
        kept = len(core.singular)
        if kept > MOST_DIMENSIONS:
            raise InputError(
                f"The explorer takes up to {MOST_DIMENSIONS} dimensions, and this analysis keeps "
                f"{kept}. Keep fewer, as in ca(table, dimensions=10)."
            )
        most = min(MOST_EXPLORED_POINTS, MOST_COORDINATES // kept)
        #: Why the rows are not on the map, if they are not.
        self.without_rows = core.point_sets["rows"].why_not
        if not individuals:
            self.without_rows = "The categories are shown alone: the records were left out."
            self.labels["rows"] = pd.Index([])
        # The categories of a survey make a map by themselves; the columns of a table do not.
        if self.size > most and core.method.of_records and not self.without_rows:
            self.without_rows = (
                f"The categories are shown alone: {len(self.labels['rows']):,} individuals are "
                f"more than the {most:,} points that can be drawn."
            )
            self.labels["rows"] = pd.Index([])
        if self.size > most:
            raise InputError(
                f"The explorer draws up to {most:,} points on {kept} dimensions, and this analysis "
                f"has {self.size:,}. Use plot.map, which draws a sample, or analyse fewer rows."
            )

    @property
    def size(self) -> int:
        return sum(len(labels) for labels in self.labels.values())

    @property
    def immovable(self) -> str | None:
        if self.without_rows and not self.core.immovable:
            return "Categories cannot be moved without their individuals."
        return self.core.immovable

    def positions(self, side: Side, labels: Iterable[Hashable]) -> dict[Hashable, int]:
        """By label, the position of each of these points that is on the map."""
        on_map = self.labels[side]
        return {label: at for label in labels if (at := find(on_map, label)) is not None}

    def labels_at(self, side: Side, positions: Iterable[int]) -> list[Hashable]:
        return self.labels[side][list(positions)].tolist()
