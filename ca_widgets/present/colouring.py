"""The colours of a map's points, and the legend that explains them."""

import re
from collections.abc import Mapping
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
# None is amber, which is the explorer's colour of selection.
_GROUP_COLOURS = (
    *("#1b7f4b", "#7b3fb0", "#6b4e2e", "#00798c", "#c2298a", "#6b6b00", "#12306b", "#a3361f"),
    *("#a85a5a", "#3d4d12", "#005247", "#5c1a66", "#3b6f8f", "#8c1c3f", "#4b3fd1", "#37474f"),
    *("#4a7f00", "#a34fa3"),
)
#: Each set's own colour, then those of its groups. The last but one is for points in no group, and
#: the last for points in the background: individuals, and passive categories.
PALETTES: dict[Side, list[str]] = {
    "rows": [
        "#1f63b5",
        "#4a7f00",
        "#a34fa3",
        *_GROUP_COLOURS[-3::-1],
        "#b0184f",
        "#6f7480",
        "#b4c6dc",
    ],
    "columns": ["#c8372d", *_GROUP_COLOURS, "#6f7480", "#6f7480"],
}
#: For print. Groups take three greys and four shapes in turn, so that twelve differ.
GREYS: dict[Side, list[str]] = {
    "rows": [*(["#666666", "#000000", "#858585"] * 7)[:20], "#757575", "#c2c2c2"],
    "columns": [*(["#000000", "#757575", "#444444"] * 7)[:19], "#757575", "#757575"],
}
#: Of the user's own colours, only these apply in grey.
_IS_GREY = re.compile(r"#(..)\1\1|black|silver|(dark|dim|light)?gr[ae]y")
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
    #: If its text starts with the name of its set, the rest of it.
    after_name: NotRequired[str]
    #: The survey's variable that it stands for.
    variable: NotRequired[str]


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


def palette_of(side: Side, colouring: Colouring, name: str, colors: Mapping[str, str]) -> list[str]:
    """The palette of this name, with the user's own colours. js/src/state/looks.ts is the same."""
    palette = list((GREYS if name == "grey" else PALETTES)[side])
    owners = {
        entry["colour"]: side if "after_name" in entry else entry.get("variable", "")
        for entry in colouring.legend
    }
    if colouring.groups:
        owners = {group_colour(side, n): level for n, level in enumerate(colouring.groups.levels)}
    if name == "grey":
        colors = {owner: colour for owner, colour in colors.items() if _IS_GREY.fullmatch(colour)}
    for number, owner in owners.items():
        palette[number] = colors.get(owner, palette[number])
    return palette


def entry_text(entry: LegendEntry, set_name: str | None) -> str:
    return set_name + entry["after_name"] if set_name and "after_name" in entry else entry["text"]


def colouring_of(
    core: Core, side: Side, groups: MapGroups | None = None, by_role: bool = False
) -> Colouring:
    """With `by_role`, a survey's categories are not coloured by variable, however few those are."""
    if groups is not None:
        return _by_group(core, groups)
    if core.survey is not None and side == "columns":
        return _of_categories(core.survey, by_role)
    title = set_name(core, side)
    colour = background(side) if core.method.of_records else 0
    others = f" ({_other_roles(core, side)})"
    legend: list[LegendEntry] = [
        {**_entry(title, colour), "after_name": ""},
        {**_entry(title + others, 0, True), "after_name": others},
    ]
    sizes = [len(part.labels) for part in parts_of(core, side)]
    return Colouring(None, legend[: len(sizes)], None, np.repeat(np.arange(len(sizes)), sizes))


def _entry(text: str, colour: int, hollow: bool = False) -> LegendEntry:
    return {"text": text, "colour": colour, "hollow": hollow}


def _other_roles(core: Core, side: Side) -> str:
    if core.changes and side == "rows":
        return "in each table"
    if not (passive := core.passive(side)):
        return "supplementary"
    only = passive == len(core.supplements[side].labels)
    return "passive" if only else "passive or supplementary"


def _of_categories(survey: Survey, by_role: bool) -> Colouring:
    """By variable if there are few, and otherwise by role."""
    variables, active = survey.variables, len(survey.active)
    legend: list[LegendEntry]
    if len(variables) <= _MOST_COLOURS and not by_role:
        titles = [printable(variable.title) for variable in variables]
        legend = [
            {
                **_entry(name if q < active else f"{name} (supplementary)", q, q >= active),
                "variable": titles[q],
            }
            for q, name in enumerate(short_questions(titles))
        ]
        entry_of = np.arange(len(variables))
    else:
        legend = [
            {**_entry("Active categories", 0), "after_name": ""},
            _entry("Supplementary", SUPPLEMENTARY, True),
        ]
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
                colour = background(side) if core.method.of_records else background(side) - 1
            legend.append({**_entry(text + suffix, colour, hollow), "group": own})
    return Colouring(groups, legend, None, np.concatenate(entries))
