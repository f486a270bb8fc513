"""Every figure of `steps`, and its place in the table.

Each cell of the table holds a few lines. Figures about a whole row stand in margins to the right,
and the same figures about a whole column in margins below. Where the two meet is the corner.
"""

from typing import Literal, TypeAlias, TypedDict

import numpy as np

from ca_widgets.analysis.core import SIDES, Core, Side
from ca_widgets.analysis.projection import labels_on
from ca_widgets.present.words import name_of_set, printable, texts
from ca_widgets.tables.table import Matrix, Table, Vector

STEPS = (
    "Masses and expected counts",
    "Profiles",
    "Chi-square distances and inertias",
    "Standardised residuals and the SVD",
    "Standard and principal coordinates",
    "The map",
)

#: "rows" and "columns" are the profiles of those sets.
LineKind: TypeAlias = Literal["count", "expected", "proportion", "rows", "columns", "residual"]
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


def worksheet_of(table: Table, title: str | None, core: Core | None) -> Worksheet:
    """`core` is of the analysis with every dimension. A table with no association has none."""
    counts = table.block()
    expected = np.outer(table.row_sums, table.column_sums) / table.total
    # Rounding error would be shown as a departure from independence.
    departures = counts - expected if core else np.zeros(table.shape)
    residuals = departures / np.sqrt(expected * table.total)
    labels = {side: labels_on(table, side) for side in SIDES}
    return Worksheet(
        title=printable(title or "Correspondence analysis"),
        steps=list(STEPS),
        names={side: name_of_set(labels[side].name, side) for side in SIDES},
        labels={side: texts(labels[side]) for side in SIDES},
        singular=core.singular.tolist() if core else [],
        whole=bool((counts == counts.round()).all()),
        lines=[
            _line("count", "count", [1, 2, 3, 4, 5], counts),
            _line("expected", "expected", [1, 4], expected),
            _line("proportion", "proportion", [1, 4], counts / table.total),
            _line("rows", "row profile", [2, 3], counts / table.row_sums[:, None]),
            _line("columns", "column profile", [2, 3], counts / table.column_sums),
            _line("residual", "residual", [4, 5], residuals),
        ],
        margins=_margins_of_table(table, residuals) + (_margins_of_map(core) if core else []),
    )


def _line(kind: LineKind, name: str, steps: list[int], values: Matrix) -> CellLine:
    return CellLine(kind=kind, name=name, steps=steps, values=values.tolist())


def _margins_of_table(table: Table, residuals: Matrix) -> list[Margin]:
    totals = [table.row_sums, table.column_sums]
    masses = [each / table.total for each in totals]
    inertias = [(residuals**2).sum(axis=1), (residuals**2).sum(axis=0)]
    distances = [np.sqrt(inertia / mass) for inertia, mass in zip(inertias, masses, strict=True)]
    return [
        _margin("total", "Total", 1, totals, ("", table.total)),
        _margin("mass", "Mass", 1, masses, ("", 1.0)),
        _margin("distance", "Distance", 3, distances),
        _margin("inertia", "Inertia", 3, inertias, ("total inertia", float(inertias[0].sum()))),
    ]


def _margins_of_map(core: Core) -> list[Margin]:
    sets = [core.point_set(side) for side in SIDES]
    margins = []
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
