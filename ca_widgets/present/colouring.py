"""The colours of a map's points, and the legend that explains them."""

from dataclasses import dataclass
from typing import NotRequired, TypedDict

import numpy as np

from ca_widgets.analysis.core import Core, Side
from ca_widgets.present.groups import MapGroups
from ca_widgets.present.naming import short_questions
from ca_widgets.present.source import parts_of
from ca_widgets.present.words import printable, set_name
from ca_widgets.survey.coded import Survey
from ca_widgets.tables.table import Positions

# Labels take their points' colours, so each of these is dark enough to read on white.
_GROUP_COLOURS = (
    *("#1b7f4b", "#7b3fb0", "#b35c00", "#00798c", "#c2298a", "#6b6b00", "#12306b", "#7a4a32"),
    *("#a85a5a", "#3d4d12", "#005247", "#5c1a66", "#96700a", "#8c1c3f", "#4b3fd1", "#37474f"),
    *("#4a7f00", "#a34fa3"),
)
#: Each set's own colour, then those of its groups. The last but one is for points in no group, and
#: the last for points in the background: individuals, and passive categories.
PALETTES: dict[Side, list[str]] = {
    "rows": ["#1f63b5", "#d07a00", *_GROUP_COLOURS[::-1], "#6f7480", "#b4c6dc"],
    "columns": ["#c8372d", *_GROUP_COLOURS, "#6f7480", "#6f7480"],
}
SUPPLEMENTARY = PALETTES["columns"].index("#005247")
#: The eye tells no more colours apart.
_MOST_COLOURS = 8


class LegendEntry(TypedDict):
    text: str
    #: A position in the set's palette.
    colour: int
    hollow: bool
    #: In a colouring by groups, its group; −1 for none. Its shape follows from that.
    group: NotRequired[int]


@dataclass(frozen=True, eq=False)
class Colouring:
    """One way to colour a set: by groups, or else in its own way."""

    groups: MapGroups | None
    legend: list[LegendEntry]
    #: In place of a legend that is too long for a line or two.
    brief: list[LegendEntry] | None
    #: Each point's position in the legend.
    entries: Positions


def background(side: Side) -> int:
    return len(PALETTES[side]) - 1


def group_colour(side: Side, code: int) -> int:
    return code % (len(PALETTES[side]) - 2)


def colouring_of(core: Core, side: Side, groups: MapGroups | None = None) -> Colouring:
    if groups is not None:
        return _by_group(core, groups)
    if core.survey is not None and side == "columns":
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
    variables, active = survey.variables, len(survey.active)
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
    return Colouring(None, [*legend, passive], legend, entries[survey.map_order])


def _by_group(core: Core, groups: MapGroups) -> Colouring:
    side, legend, entries = groups.side, list[LegendEntry](), []
    parts = np.split(groups.codes.astype(np.intp), [len(core.point_set(side).labels)])
    for codes, hollow in zip(parts, (False, True), strict=True):
        # Points in no group come last.
        codes_or_last = codes % (len(groups.levels) + 1)
        used = np.unique(codes_or_last)
        if not hollow:
            # Smaller groups may have taken every point of a group, which still has its mean point.
            used = np.union1d(used, groups.memberships(len(codes))[1])
        entries.append(len(legend) + np.searchsorted(used, codes_or_last))
        suffix = f" ({_other_roles(core, side)})" if hollow and len(codes) else ""
        for code in used.tolist():
            if code < len(groups.levels):
                text, own = groups.name(code, titled=True), code
                colour = group_colour(side, code)
            else:
                text, own = f"Other {core.names[side]}", -1
                colour = background(side) - (not core.method.of_records)
            legend.append({**_entry(text + suffix, colour, hollow), "group": own})
    return Colouring(groups, legend, None, np.concatenate(entries))
