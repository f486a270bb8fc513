"""What a map leaves unexplained in each cell."""

from typing import Any

import altair as alt
import numpy as np

from ca_widgets.analysis.dimensions import Dims, checked_dims
from ca_widgets.analysis.internal import core_of, fitted_by, revision_of
from ca_widgets.analysis.residuals import choose_cells
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.layers import marks, stacked, tooltips, zero_lines
from ca_widgets.present.charts.lettering import label_layers
from ca_widgets.present.drawing.frame import INK, Frame, padded, pixels
from ca_widgets.present.drawing.labels import Label, place_labels
from ca_widgets.present.map.caption import cost_note
from ca_widgets.present.source import largest
from ca_widgets.present.words import dimensions_named, printable

_MOST_CELLS = 10_000
_LABELS = 4


def residuals(
    result: Analysis | Revision,
    dims: Dims = None,
    *,
    width: int = 520,
    height: int = 320,
    title: str | None = None,
) -> alt.LayerChart:
    """Each cell's residual on `dims`, against its departure from independence, P − rc'.

    The worst-fitted cells are named, and the one farthest from independence. Of a table of more
    than 10,000 cells, the chart shows the 5,000 worst fitted and a sample of the rest, and says so.

    >>> import ca_widgets as caw
    >>> caw.plot.residuals(caw.ca(caw.datasets.doctorates()), dims=1).width
    520
    """
    revision = revision_of(result, "plot.residuals")
    core = core_of(revision)
    chosen = checked_dims(dims, len(core.singular))
    width, height = pixels("width", width), pixels("height", height)
    fitted = fitted_by(revision, chosen)
    table, cells = fitted.table, choose_cells(fitted, _MOST_CELLS)
    at = np.column_stack([cells.centred, cells.residual])

    # Rounding error is all that an exact fit leaves, and would look like a pattern if magnified.
    exact = np.abs(cells.residual).max() <= 1e-9 * np.abs(cells.centred).max()
    reach = np.abs(cells.centred if exact else cells.residual).max()
    frame = Frame(
        width,
        height,
        padded(cells.centred.min(), cells.centred.max(), width, 24),
        padded(-reach, reach, height, 24),
        "Observed minus expected proportion",
        f"Residual on {dimensions_named(chosen)}",
    )
    rows = [printable(label, 200) for label in table.rows[cells.rows]]
    columns = [printable(label, 200) for label in table.columns[cells.columns]]
    records: list[dict[str, Any]] = [
        {"x": x, "y": y, "residual": y, "row": row, "column": column}
        for (x, y), row, column in zip(at.tolist(), rows, columns, strict=True)
    ]
    worst = largest(np.abs(cells.residual), _LABELS)[: 0 if exact else None]
    # A wild cell can take a dimension for itself, and is then fitted well but lies far to one side.
    named = list(dict.fromkeys([*worst.tolist(), int(np.abs(cells.centred).argmax())]))
    labels = [
        Label(f"{printable(rows[i], 24)}, {printable(columns[i], 24)}", at[i], 3.5, INK)
        for i in named
    ]
    for i in named:
        records[i]["named"] = True
    size, opacity = (34, 0.55) if len(records) <= 1000 else (10, 0.3)
    points = marks(records).mark_circle(
        size=alt.ExprRef(f"datum.named ? 46 : {size}"),
        opacity=alt.ExprRef(f"datum.named ? 1 : {opacity}"),
        color=alt.ExprRef(f"datum.named ? '{INK}' : '#5b6f8c'"),
    )
    layers = [
        *zero_lines(frame),
        points.encode(**frame.channels(), tooltip=tooltips(row=None, column=None, residual=".3~g")),
        *label_layers(frame, place_labels(frame, labels, at), halo=len(at) > 200),
    ]

    notes = ["One point for each cell."]
    if cells.worst:
        notes = [
            f"Drawn: {len(records):,} of {table.shape[0] * table.shape[1]:,} cells, the "
            f"{cells.worst:,} worst fitted and a random sample."
        ]
    notes.append(
        "The fit is exact." if exact else "Above zero, a cell holds more than the map says."
    )
    notes += cost_note(revision, chosen)
    return stacked(layers, width, height, core.title if title is None else title, notes)
