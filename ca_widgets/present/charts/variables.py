"""The variables of a survey, by how closely each goes with two dimensions."""

import altair as alt
import numpy as np

from ca_widgets.analysis.dimensions import Dims, positions
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError
from ca_widgets.present.charts.layers import LEGEND, marks, stacked, tooltips, zero_lines
from ca_widgets.present.charts.lettering import label_layers
from ca_widgets.present.colouring import PALETTES, SUPPLEMENTARY
from ca_widgets.present.drawing.frame import INK, Frame, pixels
from ca_widgets.present.drawing.labels import Label, place_labels
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.style import COLOURS
from ca_widgets.present.naming import short_questions
from ca_widgets.present.source import largest
from ca_widgets.present.words import dimension_title, printable
from ca_widgets.tables.table import Matrix

#: Each role's fill, outline and shape.
_ROLES = {
    "Active": (COLOURS["columns"], COLOURS["columns"], "triangle-up"),
    "Supplementary": ("white", PALETTES["columns"][SUPPLEMENTARY], "triangle-up"),
    "Numeric": ("white", INK, "square"),
}
_RADIUS = 4.5


def variables(
    result: Analysis | Revision,
    dims: Dims = None,
    *,
    width: int = 480,
    height: int | None = None,
    title: str | None = None,
) -> alt.LayerChart:
    """The variables of an `mca`, placed by their correlation ratios (η²) on two dimensions.

    A numeric variable is placed by its squared correlations.

    >>> import ca_widgets as caw
    >>> caw.plot.variables(caw.mca(caw.datasets.votes(), supplementary="party")).width
    480
    """
    revision = revision_of(result, "plot.variables")
    core = core_of(revision)
    if core.survey is None:
        raise InputError(
            "plot.variables draws the variables of mca(records), and this analysis is of a table. "
            "Use plot.contributions for its rows and columns."
        )
    chosen = positions(dims, len(core.singular))
    if len(chosen) != 2:
        raise InputError(
            "plot.variables needs two dimensions, such as dims=(1, 2). For one, read "
            "result.correlation_ratios."
        )
    ratios = core.sections["correlation ratios"].frame.value
    parts = [ratios] if core.arrows is None else [ratios, core.arrows.fillna(0) ** 2]
    at = np.vstack([part.to_numpy(dtype=float)[:, chosen] for part in parts])
    names = [printable(name) for part in parts for name in part.index]
    counts = len(core.survey.active), len(core.survey.supplementary), len(at) - len(ratios)
    roles = np.repeat(list(_ROLES), counts).tolist()

    width = pixels("width", width)
    height = width if height is None else pixels("height", height)
    top = float(np.ceil(at.max() * 10 + 0.3) / 10)
    across, up = (f"η² on {dimension_title(core, k + 1).lower()}" for k in chosen.tolist())
    frame = Frame(width, height, (-0.06 * top, top), (-0.06 * top, top), across, up)
    short = short_questions(names)
    reach = RULES["far"] if len(at) <= RULES["few"] else RULES["near"]
    labels = [
        Label(short[i], at[i], _RADIUS, _ROLES[roles[i]][1], reach=reach)
        for i in largest(at.sum(axis=1), RULES["most"]).tolist()
    ]
    placed = place_labels(frame, labels, marks=np.column_stack([at, np.full(len(at), _RADIUS)]))

    notes = ["η² is the share of a dimension's variance that lies between a variable's categories."]
    if counts[2]:
        notes.append("A numeric variable has its squared correlation.")
    if revision.moves:
        notes.append("These are the figures of the unmoved analysis.")
    if (named := len(list(filter(None, placed)))) < len(at):
        notes.append(f"Labelled: {named} of {len(at):,} variables.")
    points = _points(frame, at, names, roles)
    layers = [*zero_lines(frame), points, *label_layers(frame, placed, halo=False)]
    return stacked(layers, width, height, core.title if title is None else title, notes)


def _points(frame: Frame, at: Matrix, names: list[str], roles: list[str]) -> alt.Chart:
    present = list(dict.fromkeys(roles))
    channels = {
        channel: {
            "field": "role",
            "type": "nominal",
            "scale": {"domain": present, "range": [_ROLES[role][k] for role in present]},
            "legend": {**LEGEND, "orient": "top", "offset": 6} if len(present) > 1 else None,
        }
        for k, channel in enumerate(("fill", "stroke", "shape"))
    }
    records = [
        {"x": x, "y": y, "variable": printable(name, 200), "role": role}
        for (x, y), name, role in zip(at.tolist(), names, roles, strict=True)
    ]
    layer: alt.Chart = (
        marks(records)
        .mark_point(size=60, opacity=1, strokeWidth=1.2)
        .encode(
            **frame.channels(),
            **channels,
            description="variable:N",
            tooltip=tooltips(variable=None, x=".3f", y=".3f"),
        )
    )
    return layer
