"""The inertia of each dimension."""

import math

import altair as alt
import numpy as np

from ca_widgets.analysis.dimensions import Dims, checked_dims
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.cost import REVISED, cost_layers
from ca_widgets.present.charts.layers import given, lines, marks, stacked, tooltips
from ca_widgets.present.charts.lettering import label_layers
from ca_widgets.present.drawing.frame import GREY, INK, Frame, Path, padded, pixels
from ca_widgets.present.drawing.labels import Label, place_labels
from ca_widgets.present.map.caption import cost_note
from ca_widgets.present.words import dimensions_named

_MOST_LABELS = 12


def fit(
    result: Analysis | Revision,
    dims: Dims = None,
    *,
    width: int = 440,
    height: int = 260,
    title: str | None = None,
) -> alt.LayerChart:
    """The inertia of each dimension, with `dims` marked; a revision adds its own, and its cost.

    >>> import ca_widgets as caw
    >>> caw.plot.fit(caw.ca(caw.datasets.doctorates()), dims=(1, 2, 3)).height
    260
    """
    revision = revision_of(result, "plot.fit")
    analysis, inertia = revision.analysis, revision.analysis.inertia
    chosen = checked_dims(dims, len(inertia))
    solved = np.column_stack([inertia.index, inertia["eigenvalue"]])
    revised = np.column_stack([inertia.index, revision.inertias])
    width, height = pixels("width", width), pixels("height", height)
    top = padded(0, max(solved[:, 1].max(), revised[:, 1].max()), height, 20)[1]
    ticks = inertia.index[:: math.ceil(len(inertia) * 28 / width)].tolist()
    axis = {"values": ticks, "tickCount": len(ticks), "tickMinStep": 1, "format": "d"}
    frame = Frame(width, height, (0.5, len(inertia) + 0.5), (0, top), "Dimension", "Inertia", axis)

    core = core_of(analysis)
    shared = core.method.has_shares
    texts = inertia["percent" if shared else "eigenvalue"].map(
        "{:.1f}%".format if shared else "{:.3g}".format
    )
    records = [
        {
            "x": int(dim),
            "y": eigenvalue,
            "dimension": int(dim),
            "eigenvalue": eigenvalue,
            "share": text,
            "colour": INK if dim in chosen else "white",
        }
        for (dim, eigenvalue), text in zip(solved.tolist(), texts, strict=True)
    ]
    points = marks(records).mark_point(size=55, opacity=1, stroke=INK, strokeWidth=1.3)
    tooltip = tooltips(dimension="d", eigenvalue=".4~g", **({"share": None} if shared else {}))
    line = Path(solved, GREY)
    dashed = [Path(revised, REVISED)] if revision.moves else []
    labels = [
        Label(text, at, 4.5, INK if at[0] in chosen else GREY)
        for at, text in zip(solved[:_MOST_LABELS], texts, strict=False)
    ]
    layers = lines(frame, [line], strokeWidth=1.3, description="Inertias")
    held = f", with {inertia['percent'][list(chosen)].sum():.1f}% of the inertia" if shared else ""
    notes = [f"Filled: {dimensions_named(chosen)}{held}.", *core.findings]
    if "Greenacre percent" in inertia:
        corrected = inertia["Greenacre percent"][list(chosen)].sum()
        if not math.isclose(corrected, inertia["percent"][list(chosen)].sum()):
            notes.append(f"By Greenacre's percentages, that is {corrected:.1f}%.")
    if (real := core.beyond_chance) is not None and real < len(inertia):
        edge = Path(np.array([[real + 0.5, 0], [real + 0.5, top]]), GREY)
        layers += lines(frame, [edge], strokeWidth=1, strokeDash=[1, 3], description="Chance")
        notes.append(
            f"Right of the dotted line, from dimension {real + 1} on, the inertia may be chance."
            if real
            else "The inertia of every dimension may be chance."
        )
    if revision.moves:
        style = {"strokeWidth": 1.5, "strokeDash": [5, 3], "description": "Revised inertias"}
        diamonds = marks([{"x": x, "y": y} for x, y in revised.tolist()]).mark_point(
            shape="diamond", filled=True, size=50, opacity=1, color=REVISED
        )
        layers += [*lines(frame, dashed, **style), diamonds.encode(**frame.channels())]
        notes += ["Dashed: the revised inertias.", *cost_note(revision, chosen)]
    layers.append(points.encode(**frame.channels(), fill=given("colour"), tooltip=tooltip))
    layers += label_layers(frame, place_labels(frame, labels, solved, [line, *dashed]), halo=False)
    layers += cost_layers(revision, chosen, width) if revision.moves else []
    return stacked(layers, width, height, analysis.title if title is None else title, notes)
