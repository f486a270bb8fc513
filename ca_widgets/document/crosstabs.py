"""Going between a survey's own map and the crosstabs of its variables, and refitting either.

Each of those maps has its own annotations, moves and view. The survey's roles are common to all.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ca_widgets.document.changes import viewed_like, with_notes, with_refit
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, fit_of
from ca_widgets.document.recipe import Pair, Recipe, have_same_cells


def with_survey_arguments(
    document: Document, arguments: Mapping[str, Any], known: Fit | None = None
) -> Document:
    """Analyse the survey with other keywords. `known` may be a fit that already has them."""
    recipe = replace(document.recipe, arguments=arguments)
    if recipe == document.recipe:
        return document
    fit = fit_of(document.source, recipe, known)
    old, new = document.fit.unedited, fit.unedited
    if not recipe.edits or old is None or new is None or have_same_cells(old, new):
        return with_refit(document, fit)
    return with_notes(
        with_refit(document, fit_of(document.source, replace(recipe, edits={}), fit)),
        "The crosstab was counted again, so your edits were set aside. Undo brings them back.",
    )


def with_pair(document: Document, pair: Pair | None) -> Document:
    """Show the crosstab of two columns, or with `None` the survey, as it was last left."""
    recipe = document.recipe
    if pair == recipe.pair:
        return document
    maps = {each.recipe.pair: each for each in document.other_maps}
    maps[recipe.pair] = replace(document, other_maps=(), notes=())
    if pair in maps:
        wanted = with_survey_arguments(maps.pop(pair), recipe.arguments, document.fit)
    else:
        fresh = Recipe(recipe.method, recipe.arguments, pair)
        wanted = Document(fit_of(document.source, fresh, document.fit))
    worth_keeping = tuple(each for each in maps.values() if _has_choices(each))
    return viewed_like(replace(wanted, other_maps=worth_keeping), document)


def _has_choices(document: Document) -> bool:
    recipe, moves = document.recipe, document.moves
    changed = recipe.edits or recipe.crosstab_arguments or moves.gestures or moves.weighted
    return bool(changed or document.supposed.points or document.choices or document.mirrored)
