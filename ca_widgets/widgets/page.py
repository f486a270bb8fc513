"""The explorer as one HTML file, which holds its own script and its own data only."""

import hashlib
from dataclasses import replace
from html import escape
from typing import Any

from ca_widgets.document.changes import with_options
from ca_widgets.document.fit import Moves
from ca_widgets.document.privacy import without_own_words
from ca_widgets.errors import warn
from ca_widgets.present.files import File, write_text
from ca_widgets.widgets.base import bundle
from ca_widgets.widgets.embedding import as_base64, as_json
from ca_widgets.widgets.groups import groups_for_a_page
from ca_widgets.widgets.influence import influence_for_a_page
from ca_widgets.widgets.keeping.page_work import content_for_page
from ca_widgets.widgets.messages import StateMessage
from ca_widgets.widgets.shown import ShownAnalysis
from ca_widgets.widgets.snapshot import Snapshot
from ca_widgets.widgets.state import ExplorerState

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title>
<link rel="icon" href="data:,">
</head>
<body>
<main style="max-width: 1200px; margin: 16px auto">
<noscript>This map needs JavaScript.</noscript>
</main>
{records}{work}<script type="application/json" id="snapshot">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


_RECORDS = """\
<p id="records" style="max-width: 1180px; margin: 0 auto; font: 12px system-ui, sans-serif">
This page holds each record’s answers.
<button type="button" style="font: inherit">Save a page without them</button>
</p>
<script type="application/json" id="without-records">{data}</script>
"""
_WORK = '<script type="application/json" id="work">{data}</script>\n'


def write_page(path: File, state: ExplorerState, records: bool | None) -> None:
    """`records` says whether a survey's page is to hold them. With `None` it does, and warns."""
    snapshot, message = state.require_snapshot(), state.message()
    shown = snapshot.shown
    if records is False and snapshot.document.recipe.pair:
        # A crosstab's page holds no records, but it lists the levels of every variable.
        masked = without_own_words(snapshot.document)
        snapshot = Snapshot.of(masked, ShownAnalysis(masked.fit, shown.scene_id))
    if not shown.core.method.of_records or (shown.without_rows and records is not False):
        write_text(path, _page(_contents(snapshot, message), content_for_page(snapshot.document)))
        return
    categories = _contents(_without_individuals(snapshot), message)
    # A rare category's line is its few people's answers, and a warning may name a record.
    categories["lines"], categories["state"]["warnings"] = None, []
    if records is None or records:
        work = content_for_page(snapshot.document)
        write_text(path, _page(_contents(snapshot, message), work, categories))
    else:
        write_text(path, _page(categories, None))
    if records is None:
        warn(
            "The page holds each record's answers, for anyone who has it to read. For a page "
            "of the categories alone, pass records=False; records=True stops this warning."
        )
    elif not records and snapshot.revision.moves:
        warn("A page without the records shows the categories as they were before any move.")


def _without_individuals(snapshot: Snapshot) -> Snapshot:
    """The same view of a survey's categories alone, and so before any move."""
    document = replace(snapshot.document, moves=Moves())
    if document.fit.survey is not None:
        document = without_own_words(document)
    panes = [name for name in document.options["panes"] if name != "profile"]
    unmoved = with_options(document, {"hide": None, "panes": panes})
    shown = ShownAnalysis(document.fit, snapshot.shown.scene_id, individuals=False)
    return Snapshot.of(unmoved, shown)


def _contents(snapshot: Snapshot, message: StateMessage) -> dict[str, Any]:
    """A page cannot ask for more, so it has the residuals and the small trees even if closed."""
    shown, view = snapshot.shown, snapshot.view
    dims = snapshot.document.options["dims"]
    influence = snapshot.influence if shown.individuals else None
    influence = influence or influence_for_a_page(shown, dims[:2])
    return {
        "scene": snapshot.scene,
        "cells": snapshot.cell_picker.cells(snapshot.revision, dims, view["selection"]),
        "lines": snapshot.lines,
        "supposed": snapshot.supposed,
        "groups": groups_for_a_page(shown, snapshot.groups),
        "state": message
        | {"view": view, "warnings": list(shown.core.warnings), "influence": influence}
        | {"beyond_chance": shown.core.beyond_chance},
    }


def _page(
    snapshot: dict[str, Any],
    work: dict[str, Any] | None,
    without_records: dict[str, Any] | None = None,
) -> str:
    """A page that holds a survey's records says so, and offers the other snapshot as a page.

    `work` is the content of the file that its Save downloads.
    """
    script = bundle("standalone")
    digest = as_base64(hashlib.sha256(script.encode()).digest())
    # The browser itself then refuses any network request, and any script but ours.
    policy = (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
        "img-src data: blob:"
    )
    records = _RECORDS.format(data=as_json(without_records)) if without_records else ""
    title = escape(snapshot["scene"]["title"])
    return _PAGE.format(
        policy=policy,
        title=title,
        data=as_json(snapshot),
        records=records,
        work=_WORK.format(data=as_json(work)) if work else "",
        script=script,
    )
