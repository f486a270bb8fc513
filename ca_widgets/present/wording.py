"""The checks of the options by which users give a map their own words and colours."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ca_widgets.analysis.core import SIDES, Core
from ca_widgets.analysis.dimensions import checked_dims
from ca_widgets.errors import InputError, quote_all
from ca_widgets.present.groups import NO_COLORS, groups_shown
from ca_widgets.present.words import printable

#: By dimension: a name; the names of its negative and its positive end; or all three.
AxisNames: TypeAlias = Mapping[int, str | tuple[str, ...]]


def text_of(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} takes text; got {value!r}. Put it in quotes.")
    return printable(value).strip()


def checked_title(_core: Core, _name: str, value: Any) -> str | None:
    return None if value is None else printable(value).strip()


def label_text_of(name: str, value: Any) -> str:
    """A label keeps its line breaks."""
    lines = [
        text_of(name, line) for line in (value.split("\n") if isinstance(value, str) else [value])
    ]
    if not any(lines):
        raise InputError(f"A text in {name} is empty. Leave its point out to keep its own label.")
    return "\n".join(filter(None, lines))


def checked_axis_names(core: Core, name: str, value: Any) -> AxisNames:
    example = "{1: 'Price', 2: ('traditional', 'modern')}"
    if isinstance(value, list | tuple):
        value = dict(enumerate(value, 1))
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"Give {name} by dimension, such as {example}.")
    names: dict[int, str | tuple[str, ...]] = {}
    for key, words in (value or {}).items():
        # JSON's keys are text.
        number = int(key) if isinstance(key, str) and key.isdecimal() else key
        (dim,) = checked_dims([number], len(core.singular))
        if isinstance(words, list | tuple):
            if len(words) not in (2, 3):
                raise InputError(
                    f"{name} takes a name, the names of two ends, or all three, such as "
                    f"{example}; got {words!r}."
                )
            names[dim] = tuple(text_of(name, each) for each in words)
        elif words is not None:
            names[dim] = text_of(name, words)
    return names


def with_ends_swapped(names: AxisNames, dims: Iterable[int]) -> AxisNames:
    """The names for an analysis in which these dimensions have changed sign."""
    swapped = dict(names)
    for dim in dims:
        if isinstance(words := names.get(dim), tuple):
            swapped[dim] = (*words[:-2], words[-1], words[-2])
    return swapped


def checked_palette(_core: Core, name: str, value: Any) -> str:
    spellings = {None: "color", "color": "color", "colour": "color", "grey": "grey", "gray": "grey"}
    if not isinstance(value, str | None) or value not in spellings:
        raise InputError(f"{name} takes 'color' or 'grey'; got {value!r}.")
    return spellings[value]


def checked_colors(_core: Core, name: str, value: Any) -> dict[str, str]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"Give {name} by set or group, such as {{'rows': '#1b7f4b'}}.")
    return {printable(key): _colour(name, each) for key, each in (value or {}).items()}


def _colour(name: str, value: Any) -> str:
    text = value.strip().lower() if isinstance(value, str) else ""
    if re.fullmatch("#[0-9a-f]{3}", text):
        return "#" + "".join(2 * digit for digit in text[1:])
    if re.fullmatch("#[0-9a-f]{6}", text) or (text.isalpha() and text in _css_names()):
        return text
    raise InputError(f"{name} takes colours such as '#1b7f4b' or 'teal'; got {value!r}.")


def _css_names() -> list[str]:
    import altair as alt  # Slow to import.

    return list(alt.ColorName.resolve_references()["enum"])


def require_coloured(core: Core, options: Mapping[str, Any], names: Iterable[str]) -> None:
    """Refuse a name in `colors` that is of nothing on the map, which depends on other options."""
    if not (others := [name for name in names if name not in SIDES]):
        return
    shown = groups_shown(core, options.get("color_by", NO_COLORS), options.get("groups", {}))
    known = [*SIDES, *(level for each in shown.values() for level in each.levels)]
    known += [printable(each.title) for each in core.variables]
    if unknown := [name for name in others if name not in known]:
        raise InputError(
            f"There is no set, group or variable {quote_all(unknown)} to colour. "
            f"Choose from {quote_all(known, 20)}."
        )
