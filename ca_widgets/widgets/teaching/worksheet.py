"""Every figure of `steps`, and its place in the table.

Each cell of the table holds a few lines. Figures about a whole row stand in margins to the right,
and the same figures about a whole column in margins below. Where the two meet is the corner.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.present.words import printable, set_name, texts
from ca_widgets.tables.table import Matrix, Vector

STEPS = (
    "Proportions and masses",
    "Profiles",
    "Chi-square distances and inertias",
    "Standardised residuals and the SVD",
    "Standard and principal coordinates",
    "The map",
)

#: "rows" and "columns" are the profiles of those sets.
LineKind: TypeAlias = Literal["count", "proportion", "rows", "columns", "residual"]
MarginKind: TypeAlias = Literal[
    "total", "mass", "distance", "inertia", "vector", "standard", "principal", "lost"
]


class CellLine(TypedDict):
    """One figure for each cell of the worksheet."""

    kind: LineKind
    name: str
    #: The step that brings it, then the later ones that need it.
    steps: list[int]
    values: list[list[float]]


class Margin(TypedDict):
    """One figure for each row and for each column of the worksheet."""

    kind: MarginKind
    name: str
    #: The step that brings it.
    step: int
    #: 0 if the figure is not about one dimension.
    dim: int
    rows: list[float]
    columns: list[float]
    #: The name and the value of a figure about the whole table.
    corner: tuple[str, float] | None


class Worksheet(TypedDict):
    title: str
    #: The name of each step.
    steps: list[str]
    #: By set, what the table calls it.
    names: dict[Side, str]
    labels: dict[Side, list[str]]
    singular: list[float]
    #: Whether the cells are whole numbers, which need no decimals.
    whole: bool
    lines: list[CellLine]
    margins: list[Margin]


def worksheet_of(core: Core) -> Worksheet:
    counts = core.table.value.block()
    return Worksheet(
        title=printable(core.title or core.method.title),
        steps=list(STEPS),
        names={side: set_name(core, side) for side in SIDES},
        labels={side: texts(core.point_set(side).labels) for side in SIDES},
        singular=core.singular.tolist(),
        whole=bool((counts == counts.round()).all()),
        lines=_lines(core),
        margins=_margins(core),
    )


def _lines(core: Core) -> list[CellLine]:
    table = core.table.value
    counts = table.block()
    proportions = counts / table.total
    expected = np.outer(core.point_set("rows").mass, core.point_set("columns").mass)
    residuals = (proportions - expected) / np.sqrt(expected)
    return [
        _line("count", "count", [1, 2, 3, 4, 5], counts),
        _line("proportion", "proportion", [1, 4], proportions),
        _line("rows", "row profile", [2, 3], counts / table.row_sums[:, None]),
        _line("columns", "column profile", [2, 3], counts / table.column_sums),
        _line("residual", "residual", [4, 5], residuals),
    ]


def _line(kind: LineKind, name: str, steps: list[int], values: Matrix) -> CellLine:
    return CellLine(kind=kind, name=name, steps=steps, values=values.tolist())


def _margins(core: Core) -> list[Margin]:
    table = core.table.value
    sets = [core.point_set(side) for side in SIDES]
    distances = [np.sqrt(each.squared_distance.value) for each in sets]
    inertias = [each.mass * each.squared_distance.value for each in sets]
    margins = [
        _margin("total", "Total", 1, [table.row_sums, table.column_sums], ("", table.total)),
        _margin("mass", "Mass", 1, [each.mass for each in sets], ("", 1.0)),
        _margin("distance", "Distance", 3, distances),
        _margin("inertia", "Inertia", 3, inertias, ("total inertia", core.total_inertia)),
    ]
    singular = dict(enumerate(core.singular[:2].tolist(), start=1))
    for dim, value in singular.items():
        vectors = [np.sqrt(each.mass) * each.standard[:, dim - 1] for each in sets]
        corner = (f"singular value {dim}", value)
        margins.append(_margin("vector", "Singular vector", 4, vectors, corner, dim))
    for dim in singular:
        standard = [each.standard[:, dim - 1] for each in sets]
        margins.append(_margin("standard", "Standard", 5, standard, dim=dim))
    for dim, value in singular.items():
        principal = [each.principal[:, dim - 1] for each in sets]
        corner = (f"eigenvalue {dim}", value**2)
        margins.append(_margin("principal", "Principal", 5, principal, corner, dim))
    # From the dimensions left out, since a difference would leave rounding error where none is.
    lost = [each.mass * (each.principal[:, 2:] ** 2).sum(axis=1) for each in sets]
    return [*margins, _margin("lost", "Lost", 5, lost, ("inertia lost", float(lost[0].sum())))]


def _margin(
    kind: MarginKind,
    name: str,
    step: int,
    by_side: list[Vector],
    corner: tuple[str, float] | None = None,
    dim: int = 0,
) -> Margin:
    rows, columns = (figures.tolist() for figures in by_side)
    return Margin(
        kind=kind, name=name, step=step, dim=dim, rows=rows, columns=columns, corner=corner
    )
