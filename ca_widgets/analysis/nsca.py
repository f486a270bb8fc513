"""Non-symmetric correspondence analysis: one side predicts the other."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import (
    ONE,
    OTHER,
    SIDES,
    Core,
    Method,
    PointSet,
    Recipe,
    Section,
    Side,
)
from ca_widgets.analysis.dimensions import how_many
from ca_widgets.analysis.inference.counts import unless_counts
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.analysis.inference.independence import association_in, is_slow_to_test
from ca_widgets.analysis.inference.presences import presences_in
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.projection import lines_of, profiles_of
from ca_widgets.analysis.result import Analysis, keeping_warnings
from ca_widgets.analysis.solver import Centred, decompose
from ca_widgets.errors import InputError, UndefinedError
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table, title_of

_METHOD = Method("nsca", "Non-symmetric correspondence analysis", symmetric=False)


class NonSymmetricAnalysis(Analysis):
    """The result of `nsca`."""

    def __init__(self, core: Core, response: Side, tau: float) -> None:
        super().__init__(core)
        self._response, self._tau = response, tau

    @property
    def tau(self) -> float:
        """Goodman and Kruskal's τ: the share of errors in guessing the response that the
        predictor saves."""
        return self._tau

    def _project(self, side: Side, new: Any) -> pd.DataFrame:
        if side == self._response:
            raise UndefinedError(
                f"The {side} are the response, and a new one would change every profile. "
                f"Project new {OTHER[side]}, or analyse the table with the new {side} in it."
            )
        return super()._project(side, new)


@keeping_warnings
def nsca(
    table: Any,
    dimensions: int | None = None,
    response: Literal["columns", "rows"] = "columns",
    title: str | None = None,
) -> NonSymmetricAnalysis:
    """Non-symmetric correspondence analysis: how one side of a table predicts the other.

    `response` is the side that is predicted. Its points all weigh 1, so a rare response does not
    stand out as it does in `ca`.

    >>> import ca_widgets as caw
    >>> round(caw.nsca(caw.datasets.smoking()).tau, 4)
    0.0322

    Reference: Lauro and D'Ambra (1984), "L'analyse non symétrique des correspondances".
    """
    if not isinstance(response, str) or response not in ("columns", "rows"):
        raise InputError(f"response must be 'columns' or 'rows'; got {response!r}.")
    title = title_of(table, title)
    whole = as_table(table)
    active = checked(whole)
    predictor = OTHER[response]
    mass = {"rows": active.row_sums / active.total, "columns": active.column_sums / active.total}
    weight = {predictor: mass[predictor], response: np.ones(len(mass[response]))}
    scale = {side: 1 / np.sqrt(weight[side]) for side in SIDES}
    matrix = Centred(
        active.values,
        scale["rows"] / np.sqrt(active.total),
        scale["columns"] / np.sqrt(active.total),
        scale["rows"] * mass["rows"],
        scale["columns"] * mass["columns"],
    )
    solution = decompose(matrix, how_many(dimensions, min(active.shape) - 1))
    inertias = {"rows": Lazy(matrix.row_squares), "columns": Lazy(matrix.T.row_squares)}
    total_inertia = float(inertias[response].value.sum())
    tau = total_inertia / float(mass[response] @ (1 - mass[response]))
    standard = {
        "rows": solution.left * scale["rows"][:, None],
        "columns": solution.right * scale["columns"][:, None],
    }
    no_average = f"The {response} are the response, so they are not placed by their profiles"

    no_ellipses = unless_counts(active, "sampling ellipses")
    point_sets = {}
    for side, labels in zip(SIDES, (active.rows, active.columns), strict=True):
        lines = Lazy(lines_of, active, side)
        point_set = PointSet(
            labels=labels,
            mass=mass[side],
            weight=weight[side],
            standard=standard[side],
            scale=solution.singular,
            squared_distance=Lazy(np.divide, inertias[side], weight[side]),
            profiles=Lazy(profiles_of, lines),
            ellipses=Lazy(Sampling, lines, standard[response], unless=no_ellipses)
            if side == predictor
            else undefined(f"{no_average} and have no sampling ellipses."),
            metric=known(weight[response])
            if side == predictor
            else undefined(f"{no_average} and have no distances between profiles."),
        )
        point_sets[side] = known(point_set)

    arguments = {"table": whole, "dimensions": dimensions, "response": response, "title": title}
    prediction = Lazy(pd.DataFrame, {"value": [tau]}, ["Goodman and Kruskal's τ"])
    finding = (
        f"Knowing the {ONE[predictor]} saves {100 * tau:.3g}% of the errors in guessing the "
        f"{ONE[response]} (tau = {tau:.3g})."
    )
    core = Core(
        method=_METHOD,
        title=title,
        singular=solution.singular,
        total_inertia=total_inertia,
        point_sets=point_sets,
        table=known(active),
        chi_square=undefined(
            "The inertia of a non-symmetric analysis is not χ² / n. Use tau and association, or "
            "ca(table).chi_square for the test of independence."
        ),
        association=association_in(active, active.shape, total_inertia, SIDES.index(response)),
        tests_are_slow=Lazy(is_slow_to_test, active),
        presences=presences_in(active, active.shape, SIDES.index(response)),
        sample=whole.sample,
        recipe=known(Recipe(nsca, arguments)),
        immovable="Points of a non-symmetric analysis cannot be moved: the revision needs both "
        "sets to be averages of each other.",
        sections={"tau": Section(f"How well the {predictor} predict the {response}", prediction)},
        findings=(finding,),
    )
    return NonSymmetricAnalysis(core, response, tau)
