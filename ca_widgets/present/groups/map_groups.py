"""One set's groups, with the names that a map prints."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.groups.membership import Grouping
from ca_widgets.present.words import printable
from ca_widgets.survey.variables import Codes
from ca_widgets.tables.table import Positions


@dataclass(frozen=True, eq=False)
class MapGroups:
    side: Side
    #: A short name for what they are groups of, such as "Management". Empty if that is not known.
    title: str
    levels: list[str]
    #: For each point of the map set, the position in `levels` of the group whose colour and shape
    #: it has; −1 for one in no group.
    codes: Codes
    #: Each group's points, if groups may overlap. Otherwise `codes` says it all.
    members: list[Positions] | None = None

    @classmethod
    def of(cls, grouping: Grouping, title: str | None = None) -> "MapGroups":
        """The title is the grouping's own name unless another is given."""
        if title is None:
            title = "Cluster" if grouping.name == "cluster" else printable(grouping.name or "", 96)
        levels = [printable(level) for level in grouping.groups.categories]
        return cls(grouping.side, title, levels, grouping.groups.codes)

    def memberships(self, count: int) -> tuple[Positions, Codes]:
        """A point and a group for each time that one of the first `count` points is in a group."""
        if self.members is None:
            points = np.flatnonzero(self.codes[:count] >= 0)
            return points, self.codes[points]
        points = np.concatenate(self.members)
        codes = np.repeat(np.arange(len(self.members)), [len(each) for each in self.members])
        return points[points < count], codes[points < count]

    def name(self, code: int, titled: bool = False) -> str:
        """A group's label. A number always has the title, or it would pass for a point's label."""
        level = printable(self.levels[code], 96)
        if not any(map(str.isalpha, level)):
            return f"{self.title} {level}".strip()
        return f"{self.title}: {level}" if titled and self.title else level
