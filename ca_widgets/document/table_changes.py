"""Changes to a table: its counts, and the roles of its rows and columns."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any, Literal

from ca_widgets.analysis.core import ONE, Side
from ca_widgets.analysis.projection import labels_on, locate
from ca_widgets.analysis.row_variables import ROW_VARIABLES
from ca_widgets.document.changes import refitted
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit, fit_of
from ca_widgets.document.recipe import Edits
from ca_widgets.errors import InputError
from ca_widgets.tables.table import Table


def table_of(fit: Fit) -> Table:
    if fit.table is None:
        raise InputError("This analysis has no table of counts to edit.")
    return fit.table


def with_counts(document: Document, counts: Edits) -> Document:
    """Replace the counts of some cells."""
    table = table_of(document.fit)
    for row, column in counts:
        locate(table.rows, row, "row")
        locate(table.columns, column, "column")
    edits = {**document.recipe.edits, **counts}
    return refitted(document, replace(document.recipe, edits=edits))


def with_point_set_aside(
    document: Document, side: Side, label: Hashable, role: Literal["supplementary", "passive"]
) -> Document:
    """Give a point this role, or make it active if it has the role already."""
    fit, recipe = document.fit, document.recipe
    if fit.table is None or not fit.core.method.has_roles:
        raise InputError("Only the points of a simple analysis can be set aside.")
    labels = labels_on(fit.table, side)
    (label,) = labels[[locate(labels, label, ONE[side])]].tolist()
    arguments = dict(recipe.table_arguments)
    for each in ("supplementary", "passive"):
        holders = arguments.get(f"{each}_{side}", [])
        others = [holder for holder in holders if holder != label]
        takes_role = each == role and label not in holders
        arguments[f"{each}_{side}"] = [*others, label] if takes_role else others
    return refitted(document, recipe.with_table_arguments(**arguments))


def with_row_variables(document: Document, given: Any) -> Document:
    """Fit these variables to the map of a table. Its points stay, so all the work does too."""
    source, recipe = document.source, document.recipe
    if recipe.method != "ca":
        raise InputError(
            "row_variables is for the simple analysis of a table. In a survey, make the variables "
            "supplementary; if the data are a table, pass records=False."
        )
    frame = ROW_VARIABLES.labelled(given, source.main.rows)
    source = replace(source, data={**source.data, "row_variables": frame})
    return replace(document, fit=fit_of(source, recipe))
