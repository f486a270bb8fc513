"""The file that Save downloads in a saved page, where there is no Python to write it.

The page holds the saved content of its document. Save adds `page`: the fields of the view that
have changed since, as the browser holds them.
"""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.saved.reading import document_in
from ca_widgets.document.saved.writing import cells_in, data_of, work_of
from ca_widgets.errors import InputError
from ca_widgets.widgets.requests import with_view
from ca_widgets.widgets.state import ExplorerState

#: A page does not hold data of more cells than this, and its Save downloads the page itself.
_MOST_CELLS = 500_000


def content_for_page(document: Document) -> dict[str, Any] | None:
    """It has no path, no unused column, and none of the records behind a crosstab."""
    fit = Fit.of(document.analysis) if document.recipe.pair else document.fit
    if fit.core.recipe.why_not or cells_in(fit.source) > _MOST_CELLS:
        return None
    source = replace(fit.source, reading=None)
    shown = replace(document, fit=replace(fit, source=source), other_maps=())
    try:
        return work_of(shown) | {"data": data_of(source, _unused_columns(shown))}
    except InputError:  # A label is of a type that cannot be saved.
        return None


def _unused_columns(document: Document) -> set[Hashable]:
    survey = document.fit.core.survey
    return set(survey.roles.unused) if survey else set()


def document_with_page(content: Mapping[str, Any]) -> Document:
    """The document of any saved file, with the changes that were made in a page."""
    document = document_in(content)
    if not (changes := content.get("page")):
        return document
    # This machine may have reversed an axis that the page's machine did not.
    reversed_now = document.mirrored ^ set(content["mirrored"])
    if "flip" in changes:
        changes = {**changes, "flip": sorted(reversed_now ^ set(changes["flip"]))}
    after = with_view(document, ExplorerState(document, {}).require_snapshot().shown, changes)
    if "revision" in changes:
        after = replace(after, moves=after.moves.reversed_on(reversed_now))
    if "supposed" in changes:
        after = replace(after, supposed=after.supposed.reversed_on(reversed_now))
    return after
