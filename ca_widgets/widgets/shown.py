"""An analysis as the explorer holds it: what fits in a browser, and how its points are numbered."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import pandas as pd

from ca_widgets.analysis.core import SIDES, Side
from ca_widgets.analysis.groups.clustering import Clustering
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.projection import find
from ca_widgets.analysis.result import Analysis
from ca_widgets.errors import InputError
from ca_widgets.present.groups.color_by import KnownGroups
from ca_widgets.tables.matching import distinct
from ca_widgets.tables.table import Table
from ca_widgets.widgets.origin import Origin

MOST_POINTS = 250_000
MOST_DIMENSIONS = 40
MOST_COORDINATES = 2_500_000


class ShownAnalysis:
    """One analysis. The browser knows it by `scene_id`, and its points by position."""

    def __init__(
        self,
        analysis: Analysis,
        scene_id: int,
        origin: Origin | None = None,
        individuals: bool = True,
    ) -> None:
        self.analysis, self.scene_id = analysis, scene_id
        self.origin = origin or Origin()
        #: If not, nothing is sent from which a record's answers could be read.
        self.individuals = individuals
        self.core = core = core_of(analysis)
        self.labels: dict[Side, pd.Index] = {side: distinct(core.labels(side)) for side in SIDES}
        #: The explorer's options when this analysis was last on show, which undo brings back.
        self.options: dict[str, Any] = {}
        #: The groups that `color_by` last held, which the browser can go back to.
        self.given: KnownGroups | None = None
        self.clusterings: dict[Side, Clustering] = {}
        kept = len(core.singular)
        if kept > MOST_DIMENSIONS:
            raise InputError(
                f"The explorer takes up to {MOST_DIMENSIONS} dimensions, and this analysis keeps "
                f"{kept}. Keep fewer, as in ca(table, dimensions=10)."
            )
        most = min(MOST_POINTS, MOST_COORDINATES // kept)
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

    @cached_property
    def table(self) -> Table | None:
        """The table as it was given, if the analysis is of one."""
        recipe = self.core.recipe
        table = recipe.value.arguments.get("table") if recipe.defined else None
        return table if isinstance(table, Table) else None

    def positions(self, side: Side, labels: Iterable[Hashable]) -> list[int | None]:
        """Where each label is on the map; `None` if it is not there."""
        return [find(self.labels[side], label) for label in labels]

    def located(self, side: Side, labels: list[Hashable]) -> list[tuple[Hashable, int]]:
        """Those of the labels that are on the map, each with its position."""
        pairs = zip(labels, self.positions(side, labels), strict=True)
        return [(label, at) for label, at in pairs if at is not None]

    def labels_at(self, side: Side, positions: Iterable[int]) -> list[Hashable]:
        return self.labels[side][list(positions)].tolist()
