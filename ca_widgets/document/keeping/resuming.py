"""Saved work, put onto what a cell now asks for. Damage may raise any of `content.DAMAGE`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ca_widgets.analysis.core import SIDES
from ca_widgets.document.crosstabs import with_survey_arguments
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, recorded_warnings
from ca_widgets.document.keeping.call import Call, is_of_same_subject, sampled_labels
from ca_widgets.document.keeping.recipes import carried_over
from ca_widgets.document.opening import read_again
from ca_widgets.document.options import OPTIONS
from ca_widgets.document.recipe import located_edits
from ca_widgets.document.saved.axes import agreement
from ca_widgets.document.saved.codec import decode, decoded
from ca_widgets.document.saved.content import CannotOpenError
from ca_widgets.document.saved.reading import (
    document_in,
    map_on,
    reading_in,
    recipe_in,
    require_explorer_work,
)
from ca_widgets.document.saved.writing import work_of
from ca_widgets.document.table_changes import with_row_variables
from ca_widgets.errors import InputError, quote

#: An axis is the same one if it is nearer to its old self than any other axis can be.
_LEAST_COSINE = np.sqrt(0.5)
_NOTHING_SUPPOSED: dict[str, list[Any]] = {"points": [], "axes": []}


class Resumed(NamedTuple):
    document: Document
    #: What of the work does not apply, each as a phrase.
    lost: list[str]


def remembered(document: Document, call: Call) -> dict[str, Any]:
    """What `resumed` needs, apart from any data."""
    from_call = call.document is not None and document.source is call.document.source
    return work_of(document) | {
        "call": call.record,
        "labels": call.record["labels"] if from_call else sampled_labels(document.fit),
        "data_from_call": from_call,
    }


def resumed(content: Mapping[str, Any], call: Call) -> Resumed:
    """Whatever the call has changed since the work was written wins over the work."""
    require_explorer_work(content)
    then, first = content["call"], call.document
    content = _with_changes_of_call(content, call)
    # Data that did not come from the call were pasted or uploaded, or set as `w.analysis`.
    has_own_data = "data" in content and not content["data_from_call"]
    if first is None or (has_own_data and then == call.record and not _was_read_again(content)):
        return Resumed(document_in(content), [])

    base = recipe_in(then) if "recipe" in then else first.recipe
    if _was_read_again(content) and call.record["reading"] == then["reading"]:
        first = _read_as_saved(first, content)
        base = first.recipe
        if "row_variables" in content.get("data", {}):  # The user had side columns fitted.
            first = with_row_variables(first, decode(content["data"]["row_variables"]))
    if not is_of_same_subject(content["labels"], first.fit):
        raise CannotOpenError("holds work on other data.")
    unchanged = all(then.get(key) == call.record[key] for key in ("labels", "singular", "recipe"))

    maps: list[Document] = []
    lost: list[str] = []
    if (content["source"]["reading"] or {}).get("kind") in ("paste", "upload"):
        lost.append("the data that you pasted or uploaded")
    for saved in (content, *content["other_maps"]):
        recipe = recipe_in(saved)
        try:
            fit, refused = carried_over(base, recipe, first.fit)
        except InputError:
            lost.append(f"the crosstab of {quote(recipe.pair)}")
            continue
        document, lost_moves = _with_moves_that_apply(saved, fit)
        lost += [*map(str, refused), *lost_moves, *([] if unchanged else _off_the_map(document))]
        if fit.recipe.pair not in [each.recipe.pair for each in maps]:
            maps.append(document)
    if not maps or maps[0].recipe.pair != recipe_in(content).pair:
        # The map that was on show is gone. The survey's roles are still those that it had.
        roles, _ = carried_over(base, replace(recipe_in(content), pair=None, edits={}), first.fit)
        maps[:1] = [with_survey_arguments((maps or [first])[0], roles.recipe.arguments, roles)]
    return Resumed(replace(maps[0], other_maps=tuple(maps[1:])), list(dict.fromkeys(lost)))


def _with_changes_of_call(content: Mapping[str, Any], call: Call) -> dict[str, Any]:
    then, now, merged = content["call"], call.record, dict(content)
    changed = {name for name in OPTIONS if then["choices"].get(name) != now["choices"].get(name)}
    for part in ("annotations", "view"):
        merged[part] = {name: each for name, each in content[part].items() if name not in changed}
        merged[part] |= {name: each for name, each in call.work[part].items() if name in changed}
    if call.document and then.get("moves", now["moves"]) != now["moves"]:
        merged |= {key: call.work[key] for key in ("moves", "supposed", "axes", "mirrored")}
    return merged


def _was_read_again(content: Mapping[str, Any]) -> bool:
    """Whether the user had the call's own file or frame read in another way."""
    saved, called = content["source"]["reading"], content["call"].get("reading")
    same_file = (
        saved and called and (saved["kind"], saved["name"]) == (called["kind"], called["name"])
    )
    return bool(same_file) and not content["data_from_call"]


def _read_as_saved(first: Document, content: Mapping[str, Any]) -> Document:
    reading = reading_in(content["source"])
    assert reading is not None
    with recorded_warnings():
        return read_again(
            first,
            content["labels"]["records"],
            options=reading.options,
            empty_as_zero=reading.empty_as_zero,
        )


def _with_moves_that_apply(saved: Mapping[str, Any], fit: Fit) -> tuple[Document, list[str]]:
    """A move applies while its point is there, and the axes that it was made on are alike.

    So do supposed counts, but all together or not at all.
    """
    cosines = np.abs(agreement(fit, decoded(saved["axes"])))
    same_axes = set((np.flatnonzero(cosines > _LEAST_COSINE) + 1).tolist())
    kept, lost = [], []
    for gesture in saved["moves"]["gestures"]:
        places = decode(gesture["places"])
        on_map = fit.names.lasting_names(gesture["side"], places)
        movable = len(on_map) == len(places)
        if movable and all(same_axes.issuperset(to) for to in places.values()):
            kept.append(gesture)
        else:
            lost.append(f"the move of {quote(list(places)[-1])}")
    saved = {**saved, "moves": {**saved["moves"], "gestures": kept}}
    supposed = saved.get("supposed", _NOTHING_SUPPOSED)["points"]
    if not all(same_axes.issuperset(decode(each["to"])) for each in supposed):
        saved["supposed"], lost = _NOTHING_SUPPOSED, ["your supposed counts"]
    try:
        return map_on(saved, fit), lost
    except InputError:
        saved |= {"moves": {"weighted": False, "gestures": []}, "supposed": _NOTHING_SUPPOSED}
        return map_on(saved, fit), ["your supposed counts" if supposed else "your moves"]


def _off_the_map(document: Document) -> Iterator[str]:
    """The annotations and edits whose points this map lacks. They stay in the document."""
    fit, edits = document.fit, document.recipe.edits
    for name, choice in document.annotations.items():
        for side in SIDES if OPTIONS[name].refers_to in ("points", "groups") else ():
            if OPTIONS[name].refers_to == "points":
                on_map = fit.names.labels(side, choice.get(side, ()))
                missing = (point for point in choice.get(side, ()) if point not in on_map)
                yield from (f"{name} for {quote(point)}" for point in missing)
                continue
            for group, members in choice.get(side, {}).items():
                if count := len(members) - len(fit.names.labels(side, members)):
                    yield f"{count:,} of the {len(members):,} in the group {quote(group)}"
    yield from (f"the option {name}" for name in document.dormant)
    if fit.table is not None and edits:
        found, _, _ = located_edits(fit.table, edits)
        if count := len(edits) - len(found):
            yield f"{count:,} of the {len(edits):,} edited counts"
