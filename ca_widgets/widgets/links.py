"""What the browser needs to draw waves, joined levels, centroids and both scores of sites."""

from typing import TypedDict

from ca_widgets.analysis.core import Core
from ca_widgets.present.map.links import steps_note, steps_of
from ca_widgets.present.sequences import joinable_levels
from ca_widgets.present.source import weighted_averages
from ca_widgets.present.words import printable
from ca_widgets.widgets.messages import Packed, pack


class LevelsMessage(TypedDict):
    #: What `join_levels` calls the variable.
    name: str
    title: str
    lines: list[list[int]]


class LinksMessage(TypedDict):
    #: Each arrow's start and end among the rows, and whether it is firm.
    steps: list[tuple[int, int, bool]]
    steps_note: str | None
    levels: list[LevelsMessage]
    #: The groupings of the rows whose levels are drawn as centroids, by name.
    factors: list[str]
    #: The sites of a canonical analysis as weighted averages, by dimension.
    averages: Packed | None


def links_message(core: Core) -> LinksMessage:
    averages = weighted_averages(core)
    return {
        "steps": [(start, end, firm) for start, end, firm in steps_of(core)],
        "steps_note": steps_note(core),
        "levels": [
            {"name": name, "title": printable(each.title), "lines": each.lines}
            for name, each in joinable_levels(core).items()
        ],
        "factors": list(core.factors),
        "averages": None if averages is None else pack(averages.T),
    }
