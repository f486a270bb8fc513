"""Lines between points: from wave to wave, through ordered levels, and between site scores."""

from typing import NamedTuple

import numpy as np

from ca_widgets.analysis.core import Core
from ca_widgets.present.drawing.frame import Frame, Path
from ca_widgets.present.map.description import CAPTIONS, RULES
from ca_widgets.present.map.overlays import arrow
from ca_widgets.present.map.plotted import PlottedSet
from ca_widgets.present.map.style import LayerName
from ca_widgets.present.sequences import joinable_levels
from ca_widgets.present.view import View
from ca_widgets.present.words import printable

#: The caption names so many waves, or else only the first and the last.
_MOST_NAMED = 5


class Step(NamedTuple):
    """A row's way from one wave to the next, by positions among the rows of the map."""

    start: int
    end: int
    firm: bool


def steps_of(core: Core) -> list[Step]:
    """If there are too many to draw: the firm ones, and then the longest."""
    if (changes := core.changes) is None:
        return []
    firm, active = changes.firm, len(core.point_set("rows").labels)
    drawn = np.sort(np.lexsort((-changes.frame["distance"], ~firm))[: RULES["paths"]])
    parts = (active + changes.starts[drawn], active + changes.ends[drawn], firm[drawn])
    return [Step(*each) for each in zip(*(part.tolist() for part in parts), strict=True)]


def steps_note(core: Core) -> str | None:
    if (changes := core.changes) is None:
        return None
    waves = [printable(name, 30) for name in changes.waves]
    order = " to ".join(waves if len(waves) <= _MOST_NAMED else [waves[0], "…", waves[-1]])
    tested = changes.frame["p-value"].notna()
    notes = [CAPTIONS["steps" if tested.any() else "untested_steps"].format(order=order)]
    if tested.any() and not tested.all():
        notes.append(CAPTIONS["some_untested"].format(count=f"{(~tested).sum():,}"))
    if len(tested) > RULES["paths"]:
        notes.append(CAPTIONS["few_steps"].format(count=RULES["paths"]))
    return " ".join(notes)


def links_of(
    core: Core, sets: list[PlottedSet], view: View, frame: Frame
) -> dict[LayerName, list[Path]]:
    lines: dict[LayerName, list[Path]] = {
        "Change": [],
        "Change within sampling": [],
        "Joined levels": [],
        "Way to the average": [],
    }
    for each in sets:
        drawn = set(each.drawn.tolist()) if core.changes or view.join_levels else set()
        for start, end, firm in steps_of(core) if each.side == "rows" else ():
            if {start, end} <= drawn:
                path = arrow(frame, each.at[end], each.at[start], each.colour(start))
                lines["Change" if firm else "Change within sampling"].append(path)
        for name in view.join_levels if each.side == "columns" else ():
            for line in joinable_levels(core)[name].lines:
                colour, places = each.colour(line[0]), each.at[line]
                # An arrowhead on the last stretch says which way the levels run.
                last = arrow(frame, places[-1], places[-2], colour, short_by=RULES["ring"] + 3)
                lines["Joined levels"].append(Path(np.vstack([places[:-2], last.points]), colour))
        if each.averages is not None:
            lines["Way to the average"] += [
                Path(np.array([each.at[i], each.averages[i]]), each.colour(i)) for i in each.drawn
            ]
    return lines
