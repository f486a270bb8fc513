"""The colours of a map's points, and the legend that explains them."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypedDict

import numpy as np

from ca_widgets.analysis.core import Core, Side, SupplementarySet
from ca_widgets.present.naming import short_questions
from ca_widgets.present.source import group_choices, own_group, parts_of
from ca_widgets.present.words import printable, set_name
from ca_widgets.tables.survey import Survey
from ca_widgets.tables.table import Positions

# Labels take their points' colours, so each of these is dark enough to read on white.
_GROUP_COLOURS = (
    *("#1b7f4b", "#7b3fb0", "#b35c00", "#00798c", "#c2298a", "#6b6b00", "#12306b", "#7a4a32"),
    *("#37474f", "#8c1c3f", "#4a7f00", "#4b3fd1", "#96700a", "#005247", "#a34fa3", "#5c1a66"),
    *("#a85a5a", "#3d4d12"),
)
#: Each set's own colour, then those of its groups. The last is for points in the background:
#: individuals, and passive categories.
PALETTES: dict[Side, list[str]] = {
    "rows": ["#1f63b5", "#d07a00", *_GROUP_COLOURS[::-1], "#b4c6dc"],
    "columns": ["#c8372d", *_GROUP_COLOURS, "#6f7480"],
}
SUPPLEMENTARY = PALETTES["columns"].index("#005247")
#: The eye tells no more colours apart.
_MOST_COLOURS = 8
_LONGEST_LEGEND = 24


class LegendEntry(TypedDict):
    text: str
    #: A position in the set's palette.
    colour: int
    hollow: bool


@dataclass(frozen=True, eq=False)
class Colouring:
    """One way to colour a set: by one of its groups, or else in its own way."""

    group: str | None
    legend: list[LegendEntry]
    #: In place of a legend that is too long for a line or two.
    brief: list[LegendEntry] | None
    #: Each point's position in the legend.
    entries: Positions


def background(side: Side) -> int:
    return len(PALETTES[side]) - 1


def colouring_of(core: Core, side: Side, color_by: str | None) -> Colouring:
    if color_by is not None and color_by in group_choices(core, side):
        return _by_group(core, side, color_by)
    if core.survey is not None and own_group(core, side):
        return _of_categories(core.survey)
    title = set_name(core, side)
    colour = background(side) if core.method.of_records else 0
    legend = [_entry(title, colour), _entry(f"{title} ({_other_roles(core, side)})", 0, True)]
    sizes = [len(part.labels) for part in parts_of(core, side)]
    return Colouring(None, legend[: len(sizes)], None, np.repeat(np.arange(len(sizes)), sizes))


def _entry(text: str, colour: int, hollow: bool = False) -> LegendEntry:
    return {"text": text, "colour": colour, "hollow": hollow}


def _other_roles(core: Core, side: Side) -> str:
    if not (passive := core.passive(side)):
        return "supplementary"
    only = passive == len(core.supplements[side].labels)
    return "passive" if only else "passive or supplementary"


def _of_categories(survey: Survey) -> Colouring:
    """By variable if there are few, and otherwise by role."""
    variables, active = [*survey.active, *survey.supplementary], len(survey.active)
    if len(variables) <= _MOST_COLOURS:
        names = short_questions([printable(variable.title) for variable in variables])
        legend = [
            _entry(name + " (supplementary)" * (q >= active), q, q >= active)
            for q, name in enumerate(names)
        ]
        entry_of = np.arange(len(variables))
    else:
        legend = [_entry("Active categories", 0), _entry("Supplementary", SUPPLEMENTARY, True)]
        legend = legend[: 1 + bool(survey.supplementary)]
        entry_of = (np.arange(len(variables)) >= active).astype(np.intp)
    entries = np.repeat(entry_of, [variable.size for variable in variables])
    if not survey.passive.any():
        return Colouring(None, legend, None, entries)
    entries[np.flatnonzero(survey.passive)] = len(legend)
    passive = _entry("Passive", background("columns"), True)
    return Colouring(None, [*legend, passive], legend, entries[as_mapped(survey)])


def as_mapped(survey: Survey) -> Positions:
    """The categories of all variables in the map's order: active, passive, supplementary."""
    supplementary = np.arange(len(survey.passive), len(survey.frequency))
    return np.append(np.argsort(survey.passive, kind="stable"), supplementary)


def _by_group(core: Core, side: Side, group: str) -> Colouring:
    title, name = set_name(core, side), _group_name(core, side, group)
    legend: list[LegendEntry] = []
    brief: list[LegendEntry] = []
    colours: dict[Hashable, int] = {}
    entries = []
    for part in parts_of(core, side):
        hollow = isinstance(part, SupplementarySet)
        suffix = f" ({_other_roles(core, side)})" * hollow
        levels = part.groups.get(group)
        codes = np.zeros(len(part.labels), dtype=np.intp) if levels is None else levels.codes
        used = np.bincount(codes) > 0
        entries.append(len(legend) + (np.cumsum(used) - 1)[codes])
        for level in [None] if levels is None else levels.categories[np.flatnonzero(used)]:
            text = title if levels is None else f"{name}: {printable(level, 30)}"
            colour = colours.setdefault(level, len(colours)) % background(side)
            legend.append(_entry(text + suffix, colour, hollow))
        brief.append(_entry(title + (suffix or f", coloured by {name}"), 0, hollow))
    long = len(colours) > _LONGEST_LEGEND
    return Colouring(group, legend, brief if long else None, np.concatenate(entries))


def _group_name(core: Core, side: Side, group: str) -> str:
    groups = group_choices(core, side)
    return _short_names(tuple(groups))[groups.index(group)]


@lru_cache(maxsize=4)
def _short_names(groups: tuple[str, ...]) -> list[str]:
    """Kept, because the explorer asks for a colouring by each variable in turn."""
    return short_questions([printable(group) for group in groups])
