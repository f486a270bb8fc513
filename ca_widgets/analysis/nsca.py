"""Non-symmetric correspondence analysis: one side predicts the other."""

from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from ca_widgets.analysis.centred import Centred
from ca_widgets.analysis.core import OTHER, SIDES, Cloud, Core, Part, Recipe, Section, Side
from ca_widgets.analysis.dimensions import by_dimension, how_many
from ca_widgets.analysis.inference import sampling_covariances
from ca_widgets.analysis.projection import lines_of, matched_profiles, profiles_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.ties import decompose
from ca_widgets.errors import InputError, UndefinedError
from ca_widgets.tables.checks import checked
from ca_widgets.tables.convert import as_table, title_of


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
                f"The {side}s are the response, and a new one would change every profile. "
                f"Project new {OTHER[side]}s, or analyse the table with the new {side}s in it."
            )
        profiles, response = matched_profiles(self._core, side, new), self._core.cloud(OTHER[side])
        # Unit weights leave the average profile off the origin, unlike the chi-square metric.
        centre = response.mass @ response.standard
        return by_dimension(np.asarray(profiles.values @ response.standard) - centre, profiles.rows)

    def _findings(self) -> list[str]:
        predictor, response = OTHER[self._response], self._response
        return [
            f"Knowing the {predictor} saves {100 * self.tau:.3g}% of the errors in guessing the "
            f"{response} (τ = {self.tau:.3g})."
        ]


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
    predicted: Side = "column" if response == "columns" else "row"
    predictor = OTHER[predicted]
    mass = {"row": active.row_sums / active.total, "column": active.column_sums / active.total}
    weight = {predictor: mass[predictor], predicted: np.ones(len(mass[predicted]))}
    scale = {side: 1 / np.sqrt(weight[side]) for side in SIDES}
    matrix = Centred(
        active.values,
        scale["row"] / np.sqrt(active.total),
        scale["column"] / np.sqrt(active.total),
        scale["row"] * mass["row"],
        scale["column"] * mass["column"],
    )
    solution = decompose(matrix, how_many(dimensions, min(active.shape) - 1))
    inertias = {"row": Part(matrix.row_squares), "column": Part(matrix.T.row_squares)}
    total_inertia = float(inertias[predicted].value.sum())
    tau = total_inertia / float(mass[predicted] @ (1 - mass[predicted]))
    standard = {
        "row": solution.left * scale["row"][:, None],
        "column": solution.right * scale["column"][:, None],
    }
    no_average = f"The {response} are the response, so they are not placed by their profiles"

    def cloud(side: Side) -> Cloud:
        lines = Part(lambda: lines_of(active, side))
        return Cloud(
            labels=active.rows if side == "row" else active.columns,
            mass=mass[side],
            weight=weight[side],
            standard=standard[side],
            scale=solution.singular,
            squared_distance=Part(lambda: inertias[side].value / weight[side]),
            profiles=Part(lambda: profiles_of(lines.value)),
            covariances=Part(lambda: sampling_covariances(lines.value, standard[predicted]))
            if side == predictor
            else Part(f"{no_average} and have no sampling ellipses."),
            metric=Part(lambda: weight[predicted])
            if side == predictor
            else Part(f"{no_average} and have no distances between profiles."),
        )

    arguments = {"table": whole, "dimensions": dimensions, "response": response, "title": title}
    prediction = Part(lambda: pd.DataFrame({"value": [tau]}, index=["Goodman and Kruskal's τ"]))
    core = Core(
        method="Non-symmetric correspondence analysis",
        title=title,
        singular=solution.singular,
        total_inertia=total_inertia,
        clouds={side: Part(partial(cloud, side)) for side in SIDES},
        table=Part(lambda: active),
        chi_square=Part(
            "The inertia of a non-symmetric analysis is not χ² / n. Use tau, or "
            "ca(table).chi_square for the test of independence."
        ),
        recipe=Part(lambda: Recipe(nsca, arguments)),
        immovable="Points of a non-symmetric analysis cannot be moved: the revision needs both "
        "sets to be averages of each other.",
        sections={"tau": Section(f"How well the {predictor}s predict the {response}", prediction)},
    )
    return NonSymmetricAnalysis(core, predicted, tau)
