"""The two ways to name a point: its label on one map, and a lasting name that no refit changes.

A category's label changes when its variable is renamed. Records that share a label are told apart
by their turn, which changes when some are left out. So a document names a category by its column's
own name and its level, and a record by its label and turn in the source. A table's labels last.
"""

from collections.abc import Hashable, Iterable
from typing import Any

import pandas as pd

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.projection import find
from ca_widgets.document.source import Source
from ca_widgets.errors import label_text
from ca_widgets.tables.matching import distinct


class PointNames:
    """Translates between labels and lasting names, for one analysis."""

    def __init__(self, core: Core, source: Source) -> None:
        self._core, self._source = core, source
        self._indexes: dict[Side, tuple[pd.Index, pd.Index]] = {}

    def lasting_names(self, side: Side, labels: Iterable[Hashable]) -> dict[Hashable, Hashable]:
        """By label, the lasting name of each of these points that is on the map."""
        on_map, lasting = self._both(side)
        return _translated(labels, on_map, lasting)

    def labels(self, side: Side, names: Iterable[Hashable]) -> dict[Hashable, Hashable]:
        """By lasting name, the label of each of these points that is on the map."""
        on_map, lasting = self._both(side)
        return _translated(names, lasting, on_map)

    def lasting_index(self, side: Side) -> pd.Index:
        """The lasting name of every point, in the map's order."""
        return self._both(side)[1]

    def are_labels(self, side: Side) -> bool:
        """Whether every lasting name is simply the point's label."""
        on_map, lasting = self._both(side)
        return on_map is lasting

    def column_named(self, title: Hashable) -> Hashable:
        """The own name of a survey's variable that may have been renamed."""
        variables = self._core.survey.variables if self._core.survey else []
        return next((each.name for each in variables if each.title == title), title)

    def _both(self, side: Side) -> tuple[pd.Index, pd.Index]:
        if side not in self._indexes:
            on_map = distinct(self._core.labels(side))
            lasting = self._records() if side == "rows" else self._categories()
            self._indexes[side] = on_map, on_map if lasting is None else lasting
        return self._indexes[side]

    def _records(self) -> pd.Index | None:
        survey = self._core.survey
        if survey is None or survey.places is None or self._source.main.index.is_unique:
            return None
        return distinct(self._source.main.index)[survey.places]

    def _categories(self) -> pd.Index | None:
        survey = self._core.survey
        if survey is None or not survey.roles.names:
            return None
        names = [f"{label_text(v.name)}:{text}" for v in survey.variables for text in v.texts]
        return pd.Index(names)[survey.map_order]


def _translated(given: Iterable[Hashable], old: pd.Index, new: pd.Index) -> dict[Any, Any]:
    places = {name: place for name in given if (place := find(old, name)) is not None}
    return dict(zip(places, new[list(places.values())].tolist(), strict=True))
