"""Changes that any document can take. Each gives a new document, or raises and alters nothing."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.choices import choice_of, mirrored_plane
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, Moves, fit_of
from ca_widgets.document.options import OPTIONS, checked, default_of
from ca_widgets.document.recipe import Recipe
from ca_widgets.document.supposed import Supposed
from ca_widgets.present.groups import hidden_groups
from ca_widgets.present.view import dims_under
from ca_widgets.present.wording import require_coloured, with_ends_swapped
from ca_widgets.tables.matching import match


def with_options(
    document: Document, values: Mapping[str, Any], seen: Fit | None = None
) -> Document:
    """Set some options, with points by label.

    `seen` is the fit on which the user chose them, if a refit has replaced it since.
    """
    fit = seen or document.fit
    values = {name: checked(fit.core, name, value) for name, value in values.items()}
    if "color_by" in values:
        values.setdefault("hide_groups", ())  # Other colours start with every group on show.
    if values.get("hide_groups") and fit is document.fit:
        hidden_groups(fit.core, {**document.options, **values}, strict=True)
    if "flip" in values and document.mirrored:
        mirrored = {dim for dim in document.mirrored if dim <= len(fit.core.singular)}
        values["flip"] = tuple(sorted(mirrored ^ set(values["flip"])))
    if "axis_names" in values:
        values["axis_names"] = with_ends_swapped(values["axis_names"], document.mirrored)
    if "colors" in values and fit is document.fit:
        added = [name for name in values["colors"] if name not in document.options["colors"]]
        require_coloured(fit.core, {**document.options, **values}, added)
    if "dims" in values and values["dims"][:2] != document.options["dims"][:2]:
        values.setdefault("plane", None)  # Other dimensions are shown as they are.
    if values.get("plane"):
        dims = dims_under(values["plane"], values.get("dims", document.options["dims"]))
        values["plane"] = mirrored_plane(values["plane"], dims, document.mirrored)

    annotations, view = dict(document.annotations), dict(document.view)
    for name, value in values.items():
        choices = annotations if OPTIONS[name].annotation else view
        choices[name] = choice_of(fit, name, value, choices.get(name))
        # A default is not kept, so that it follows the analysis, as the first three dimensions do.
        if choices[name] == default_of(fit, name):
            del choices[name]
    return replace(document, annotations=annotations, view=view)


def with_moves(document: Document, moves: Moves) -> Document:
    """Replace the moves, once they are known to have a solution."""
    return with_revision(document, document.fit.revised(moves))


def with_revision(document: Document, revision: Revision) -> Document:
    """Show this very revision of the document's analysis. Its moves end any supposing."""
    document.fit.cache["revision"] = revision
    moves = Moves.of(revision)
    supposed = Supposed() if moves.gestures else document.supposed
    return replace(document, moves=moves, supposed=supposed)


def refitted(document: Document, recipe: Recipe) -> Document:
    """Analyse the same source by another recipe."""
    if recipe == document.recipe:
        return document
    return with_refit(document, fit_of(document.source, recipe, document.fit))


def with_refit(document: Document, fit: Fit) -> Document:
    """Go on to another analysis of the same points, which is drawn facing the same way."""
    mirrored = document.mirrored ^ _reversed_dimensions(document.fit, fit)
    after = replace(_with_fit(document, fit), mirrored=mirrored)
    if count := len(document.moves.gestures):
        moves, them = ("move", "it") if count == 1 else (f"{count:,} moves", "them")
        note = f"The refit set your {moves} aside, since the axes are new. Undo brings {them} back."
        after = with_notes(after, note)
    if document.supposed.points:
        after = with_notes(
            after, "The refit set your supposed counts aside. Undo brings them back."
        )
    return after


def with_other_analysis(document: Document, fit: Fit) -> Document:
    """Show an analysis that may be of other data. What still applies by label stays."""

    def without_places(choices: Mapping[str, Any]) -> dict[str, Any]:
        return {n: each for n, each in choices.items() if OPTIONS[n].refers_to != "coordinates"}

    unplaced = replace(
        document,
        annotations=without_places(document.annotations),
        view=without_places(document.view),
        other_maps=(),
    )
    return _with_fit(unplaced, fit)


def with_notes(document: Document, *notes: str) -> Document:
    return replace(document, notes=(*document.notes, *notes))


def viewed_like(document: Document, before: Document) -> Document:
    """The document that replaces `before` on screen, seen in the same way where that applies."""
    if document.source is before.source and document.recipe.pair == before.recipe.pair:
        return replace(document, view=before.view)
    lasting = {name for name, option in OPTIONS.items() if option.survives_opening}
    if default_of(document.fit, "panes") != default_of(before.fit, "panes"):
        lasting.remove("panes")  # A table and a survey each have their own.
    view = {name: each for name, each in document.view.items() if name not in lasting}
    view |= {name: each for name, each in before.view.items() if name in lasting}
    return replace(document, view=view)


def _with_fit(document: Document, fit: Fit) -> Document:
    """Moves and supposed counts stay behind, and a note names each choice that goes dormant."""
    after = replace(
        document, fit=fit, moves=Moves(document.moves.weighted), supposed=Supposed(), notes=()
    )
    already = document.dormant
    notes = [
        f"The option {name} was turned off. {reason}"
        for name, reason in after.dormant.items()
        if name not in already
    ]
    return with_notes(after, *notes)


def _reversed_dimensions(old: Fit, new: Fit) -> frozenset[int]:
    """The dimensions on which the points that two analyses share have changed sides.

    The sign rule looks at a single point, so a small change can reverse an axis. The analysis keeps
    the rule, and the view makes up for it.
    """
    shared = min(len(old.core.singular), len(new.core.singular))
    agreement = np.zeros(shared)
    for side in SIDES:
        if not (old.core.point_sets[side].defined and new.core.point_sets[side].defined):
            continue
        before, after = old.core.point_set(side), new.core.point_set(side)
        old_names, new_names = old.names.lasting_index(side), new.names.lasting_index(side)
        places = match(old_names[: len(before.labels)], new_names[: len(after.labels)])
        in_both = places >= 0
        products = before.standard[places[in_both], :shared] * after.standard[in_both, :shared]
        agreement += after.weight[in_both] @ products
    return frozenset((np.flatnonzero(agreement < 0) + 1).tolist())
