"""One set's groups, with the names that a map prints."""

from dataclasses import dataclass

from ca_widgets.analysis.core import Side
from ca_widgets.analysis.groups.membership import Grouping
from ca_widgets.present.words import printable
from ca_widgets.survey.variables import Codes


@dataclass(frozen=True, eq=False)
class MapGroups:
    side: Side
    #: A short name for what they are groups of, such as "Management". Empty if that is not known.
    title: str
    levels: list[str]
    #: For each point of the map set, its position in `levels`; −1 for one in no group.
    codes: Codes

    @classmethod
    def of(cls, grouping: Grouping, title: str | None = None) -> "MapGroups":
        """The title is the grouping's own name unless another is given."""
        if title is None:
            title = "Cluster" if grouping.name == "cluster" else printable(grouping.name or "", 30)
        levels = [printable(level) for level in grouping.groups.categories]
        return cls(grouping.side, title, levels, grouping.groups.codes)

    def name(self, code: int, titled: bool = False) -> str:
        """A group's label. A number always has the title, or it would pass for a point's label."""
        level = printable(self.levels[code], 30)
        if not any(map(str.isalpha, level)):
            return f"{self.title} {level}".strip()
        return f"{self.title}: {level}" if titled and self.title else level
