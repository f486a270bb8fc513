"""One section's figures, and the cutting of long tables."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.source import contribution_to, largest
from ca_widgets.tables.table import Positions

if TYPE_CHECKING:
    from ca_widgets.analysis.groups.clustering import Clustering


class Limit(NamedTuple):
    """Up to `shown_whole` lines or columns are all shown. More than that are cut to `cut_to`."""

    shown_whole: int
    cut_to: int


LINE_LIMIT = Limit(shown_whole=60, cut_to=20)
COLUMN_LIMIT = Limit(shown_whole=30, cut_to=12)


@dataclass(frozen=True, eq=False)
class Sheet:
    """One section of a report, before it is set as text, HTML or a worksheet."""

    heading: str
    frame: pd.DataFrame
    notes: list[str] = field(default_factory=list)
    #: Every figure is a percentage, or a count, and so takes fewer decimals.
    coarse: bool = False
    #: The frame's columns are the user's labels, and hold figures of one kind.
    cells: bool = False
    #: The frame holds a topic and some lines of words in each row, and is set as text.
    prose: bool = False


@dataclass(frozen=True, eq=False)
class Scope:
    """What a section covers. Points are chosen before any figure is computed for them."""

    revision: Revision
    dims: tuple[int, ...]
    #: Every point, for a DataFrame; otherwise only as many as can be read.
    whole: bool
    clusters: "Clustering | None" = None

    @property
    def chosen(self) -> slice:
        """The report's dimensions, as columns of an array."""
        return slice(len(self.dims))

    def points(self, side: Side, limit: Limit = LINE_LIMIT) -> tuple[Positions, list[str]]:
        """The points to show, in the table's order, and a note if they are not all."""
        core = core_of(self.revision)
        point_set = core.point_set(side)
        count, most = len(point_set.labels), limit.cut_to
        if self.whole or count <= limit.shown_whole:
            return np.arange(count), []
        note = f"Cut to the {most} of {count:,} {core.names[side]} that contribute most."
        return np.sort(largest(contribution_to(point_set, self.dims), most)), [note]

    def head(self, frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
        """The top of a frame whose lines have no order of importance."""
        most = LINE_LIMIT.cut_to
        if self.whole or len(frame) <= LINE_LIMIT.shown_whole:
            return frame.copy(), []
        return frame.iloc[:most], [f"Cut to the first {most} of {len(frame):,} lines."]
