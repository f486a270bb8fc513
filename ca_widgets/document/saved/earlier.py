"""Files of formats 1 and 2, which hold the call that made the analysis and every option's value."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ca_widgets.analysis.core import ONE
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.methods import METHODS
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision.gestures import Move, as_gestures
from ca_widgets.document.changes import with_moves, with_options
from ca_widgets.document.choices import applied
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, Moves
from ca_widgets.document.recipe import Edits
from ca_widgets.document.saved.codec import decode, decoded
from ca_widgets.document.source import Reading
from ca_widgets.errors import held_warnings
from ca_widgets.present.groups import ColorBy
from ca_widgets.survey.recoding import edges_of
from ca_widgets.tables.convert import as_table
from ca_widgets.tables.table import Table


def earlier_document(content: Mapping[str, Any]) -> Document:
    with held_warnings():  # The result keeps them, and the explorer shows them.
        fit = _fit_in(content)
    # `axes` has, for each dimension, a column's position and whether that column was positive.
    standard = fit.core.point_set("columns").standard
    axes = content["axes"][: standard.shape[1]]
    mirrored = frozenset(k + 1 for k, (at, up) in enumerate(axes) if (standard[at, k] > 0) != up)

    options = decoded(content["view"])
    options["color_by"] = ColorBy.from_plain(options.get("color_by"))
    if content["method"] == "cca":
        options["sites"] = "fitted"  # These releases drew no others.
    if len(axes) < len(content["axes"]):  # Release 0.1 took decimal constraints for categories.
        options = {name: applied(fit, name, value).value for name, value in options.items()}
    document = with_options(Document(fit, mirrored=mirrored), options | _flip(options, mirrored))
    return with_moves(document, _moves_in(content).reversed_on(mirrored))


def _flip(options: Mapping[str, Any], mirrored: frozenset[int]) -> dict[str, Any]:
    return {"flip": tuple(sorted(mirrored ^ set(options.get("flip", ()))))}


def _fit_in(content: Mapping[str, Any]) -> Fit:
    """The saved call is of the table after its edits. `origin` has it before, and its survey."""
    analyse = (
        _survey_as_cut_then if content["method"] == "mca" else METHODS[content["method"]].function
    )
    analysis = analyse(**decoded(content["arguments"]))
    origin = decoded(content.get("origin", {}))
    about = {"identifier": origin.get("identifier"), "reasons": origin.get("reasons", {})}
    if read := origin.get("source"):
        about["reading"] = Reading(
            read["kind"], read["text"], read["options"], read["empty_as_zero"]
        )
    fit = Fit.of(analysis, **about)
    unedited = origin.get("unedited")
    if origin.get("survey"):
        survey: Any = Fit.of(_survey_as_cut_then(**origin["survey"]), **about)
        unedited = unedited or as_table(survey.analysis.crosstab(*origin["pair"]))
        roles = {n: each for n, each in fit.recipe.arguments.items() if isinstance(each, list)}
        recipe = replace(survey.recipe, pair=origin["pair"], crosstab_arguments=roles)
        fit = replace(fit, source=survey.source, recipe=recipe, survey=survey.analysis)
    elif unedited is not None:
        fit = replace(fit, source=replace(fit.source, data={**fit.source.data, "table": unedited}))
    if unedited is None or fit.table is None:
        return fit
    recipe = replace(fit.recipe, edits=_differences(unedited, fit.table))
    return replace(fit, recipe=recipe, unedited=unedited)


def _survey_as_cut_then(**arguments: Any) -> Analysis:
    """These releases counted every record once when they cut a number into equal classes."""
    records, cut = arguments["records"], arguments.get("cut") or {}
    in_use = (name for name in cut if name not in arguments["unused"])
    edges = {name: edges_of(records[name], cut[name], np.ones(len(records))) for name in in_use}
    pinned: dict[str, Any] = arguments | {"cut": cut | edges}
    analysis = mca(**pinned)
    counts_alike = arguments.get("weights") is None and len(analysis.rows) == len(records)
    return mca(**arguments) if edges and counts_alike else analysis


def _differences(before: Table, after: Table) -> Edits:
    old: Any = before.values
    new: Any = after.values
    rows, columns = (old != new).nonzero()
    counts = np.asarray(new[rows, columns]).ravel() if len(rows) else np.empty(0)
    cells = zip(after.rows[rows].tolist(), after.columns[columns].tolist(), strict=True)
    # An empty cell differs from itself.
    return {cell: float(n) for cell, n in zip(cells, counts, strict=True) if not np.isnan(n)}


def _moves_in(content: Mapping[str, Any]) -> Moves:
    moves = []
    for move in content["moves"]:
        if move["side"] not in ONE.values():
            raise ValueError("a move is of neither a row nor a column")
        place = tuple((int(dim), at) for dim, at in move["to"].items())
        moves.append(Move(move["side"], decode(move["label"]), place, bool(move.get("together"))))
    return Moves(bool(content["weighted"]), as_gestures(moves))
