"""Every figure of `steps`, and its place in the table. js/src/teaching/steps/worksheet.ts reads it.

Each cell of the table holds a few lines. Figures about a whole row stand in margins to the right,
and the same figures about a whole column in margins below. Where the two meet is the corner.
"""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.core import SIDES, Core
from ca_widgets.present.words import printable, set_name, texts
from ca_widgets.tables.table import Vector

STEPS = (
    "Proportions and masses",
    "Profiles",
    "Chi-square distances and inertias",
    "Standardised residuals and the SVD",
    "Standard and principal coordinates",
    "The map",
)


@dataclass(frozen=True)
class Line:
    """One figure for each cell."""

    kind: str
    name: str
    #: The step that brings it, then the later ones that need it.
    steps: tuple[int, ...]
    values: list[list[float]]


@dataclass(frozen=True)
class Margin:
    """One figure for each row and for each column."""

    kind: str
    name: str
    step: int
    #: 0 if the figure is not about one dimension.
    dim: int
    rows: list[float]
    columns: list[float]
    #: The name and the value of a figure about the whole table.
    corner: tuple[str, float] | None


@dataclass(frozen=True)
class Worksheet:
    title: str
    steps: tuple[str, ...]
    #: By set, what the table calls it, and its labels.
    names: dict[str, str]
    labels: dict[str, list[str]]
    singular: list[float]
    #: Whether the cells are whole numbers, which need no decimals.
    whole: bool
    lines: list[Line]
    margins: list[Margin]


def worksheet_of(core: Core) -> Worksheet:
    counts = core.table.value.block()
    return Worksheet(
        title=printable(core.title or core.method.title),
        steps=STEPS,
        names={side: set_name(core, side) for side in SIDES},
        labels={side: texts(core.point_set(side).labels) for side in SIDES},
        singular=core.singular.tolist(),
        whole=bool((counts == counts.round()).all()),
        lines=_lines(core),
        margins=_margins(core),
    )


def _lines(core: Core) -> list[Line]:
    table = core.table.value
    counts = table.block()
    proportions = counts / table.total
    expected = np.outer(core.point_set("rows").mass, core.point_set("columns").mass)
    residuals = (proportions - expected) / np.sqrt(expected)
    return [
        Line("count", "count", (1, 2, 3, 4, 5), counts.tolist()),
        Line("proportion", "proportion", (1, 4), proportions.tolist()),
        Line("rows", "row profile", (2, 3), (counts / table.row_sums[:, None]).tolist()),
        Line("columns", "column profile", (2, 3), (counts / table.column_sums).tolist()),
        Line("residual", "residual", (4, 5), residuals.tolist()),
    ]


def _margins(core: Core) -> list[Margin]:
    table, sets = core.table.value, [core.point_set(side) for side in SIDES]
    singular = core.singular[:2].tolist()
    plane = range(len(singular))

    def margin(
        kind: str,
        name: str,
        step: int,
        both: list[Vector],
        corner: tuple[str, float] | None = None,
        dim: int = 0,
    ) -> Margin:
        return Margin(kind, name, step, dim, both[0].tolist(), both[1].tolist(), corner)

    inertia = [each.mass * each.squared_distance.value for each in sets]
    vectors = [np.sqrt(each.mass)[:, None] * each.standard for each in sets]
    # From the dimensions left out, since a difference would leave rounding error where none is.
    lost = [each.mass * (each.principal[:, 2:] ** 2).sum(axis=1) for each in sets]
    distance = [np.sqrt(each.squared_distance.value) for each in sets]
    margins = [
        margin("total", "Total", 1, [table.row_sums, table.column_sums], ("", table.total)),
        margin("mass", "Mass", 1, [each.mass for each in sets], ("", 1.0)),
        margin("distance", "Distance", 3, distance),
        margin("inertia", "Inertia", 3, inertia, ("total inertia", core.total_inertia)),
    ]
    for k in plane:
        both, corner = [each[:, k] for each in vectors], (f"singular value {k + 1}", singular[k])
        margins.append(margin("vector", "Singular vector", 4, both, corner, k + 1))
    for k in plane:
        both = [each.standard[:, k] for each in sets]
        margins.append(margin("standard", "Standard", 5, both, None, k + 1))
    for k in plane:
        both = [each.principal[:, k] for each in sets]
        corner = (f"eigenvalue {k + 1}", singular[k] ** 2)
        margins.append(margin("principal", "Principal", 5, both, corner, k + 1))
    return [*margins, margin("lost", "Lost", 5, lost, ("inertia lost", float(lost[0].sum())))]
