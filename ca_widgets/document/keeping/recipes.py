"""The recipe of a call, with the changes that the user made to an earlier call's recipe."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ca_widgets.document.fit import Fit, fit_of
from ca_widgets.document.recipe import Recipe
from ca_widgets.errors import InputError, quote

#: The value of a `Change` that takes an item out of its list or mapping.
_REMOVED = object()
#: The item of a `Change` to a keyword that is neither a list nor a mapping.
_WHOLE = object()
#: The value of a `Change` that puts an item in a list.
_LISTED = object()


class Change(NamedTuple):
    #: "arguments", "crosstab_arguments" or "edits".
    part: str
    keyword: Hashable
    item: Hashable
    value: Any

    def __str__(self) -> str:
        if self.part == "edits":
            return f"the count for {quote(self.keyword)}"
        if self.item is _WHOLE:
            return f"{self.keyword}={self.value!r}"
        return f"{self.keyword} for {quote(self.item)}"


def carried_over(then: Recipe, saved: Recipe, now: Fit) -> tuple[Fit, list[Change]]:
    """Gives the fit, and the user's changes that no longer apply.

    The earlier call had the recipe `then`, and the user made it into `saved`. The present call gave
    the fit `now`. Where the two calls differ about a keyword or a column, the present one wins.
    """
    by_call = list(_changes(then, now.recipe))
    keywords = {change.keyword for change in by_call if change.item is _WHOLE}
    items = {change.item for change in by_call} - {_WHOLE}
    by_user = [
        change
        for change in _changes(then, saved)
        if change.keyword not in keywords and change.item not in items
    ]
    pair = saved.pair if now.recipe.pair == then.pair else now.recipe.pair
    start = replace(now.recipe, pair=pair)
    fit = now if start == now.recipe else fit_of(now.source, start, now)
    kept: list[Change] = []

    def keep(changes: Sequence[Change]) -> bool:
        nonlocal fit
        recipe = start
        for change in [*kept, *changes]:
            recipe = _with_change(recipe, change)
        try:
            if recipe != fit.recipe:
                fit = fit_of(now.source, recipe, fit)
        except (InputError, TypeError):  # A `TypeError` is a keyword of another method.
            return False
        kept.extend(changes)
        return True

    # One change may need another, as a passive level needs its merge, so there are two rounds.
    refused = _refused(_refused(by_user, keep), keep)
    return fit, [change for change in refused if change.value is not _REMOVED]


def _refused(changes: Sequence[Change], keep: Callable[[Sequence[Change]], bool]) -> list[Change]:
    """Halving spares an analysis for each change, since most still apply."""
    if not changes or keep(changes):
        return []
    half = len(changes) // 2
    return _refused(changes[:half], keep) + _refused(changes[half:], keep) if half else [*changes]


def _changes(old: Recipe, new: Recipe) -> Iterator[Change]:
    for cell, count in new.edits.items():
        yield Change("edits", cell, _WHOLE, count)
    for part in ("arguments", "crosstab_arguments"):
        for keyword, value in getattr(new, part).items():
            before = getattr(old, part).get(keyword)
            if value == before:
                continue
            if not isinstance(value, list | dict):
                yield Change(part, keyword, _WHOLE, value)
                continue
            old_items, new_items = _items(before), _items(value)
            for item in old_items | new_items:
                if (rule := new_items.get(item, _REMOVED)) != old_items.get(item, _REMOVED):
                    yield Change(part, keyword, item, rule)


def _items(value: Any) -> dict[Hashable, Any]:
    return dict(value) if isinstance(value, Mapping) else dict.fromkeys(value or (), _LISTED)


def _with_change(recipe: Recipe, change: Change) -> Recipe:
    values = dict(getattr(recipe, change.part))
    if change.item is _WHOLE:
        values[change.keyword] = change.value
    else:
        before = values.get(change.keyword)
        items = _items(before) | {change.item: change.value}
        items = {item: rule for item, rule in items.items() if rule is not _REMOVED}
        is_list = change.value is _LISTED or isinstance(before, list)
        values[change.keyword] = list(items) if is_list else items
    return replace(recipe, **{change.part: values})  # type: ignore[arg-type]
