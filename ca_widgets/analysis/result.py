"""The immutable result that every method returns."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import wraps
from html import escape
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from ca_widgets.analysis.axis_summary import axis_summary
from ca_widgets.analysis.core import OTHER, Core, Side, SupplementarySet
from ca_widgets.analysis.dimensions import (
    Dims,
    by_dimension,
    dimension_index,
    position_of,
    positions,
)
from ca_widgets.analysis.inference.presences import presence_association
from ca_widgets.analysis.inference.results import Association, ChiSquare
from ca_widgets.analysis.inference.simulation import Seed
from ca_widgets.analysis.lazy import known, undefined
from ca_widgets.analysis.planes import on_plane, plane_of
from ca_widgets.analysis.points import Points, SupplementaryPoints, html_table
from ca_widgets.analysis.projection import matched_profiles, vertices_of
from ca_widgets.analysis.residuals import fitted
from ca_widgets.analysis.scalings import scaled
from ca_widgets.errors import InputError, UndefinedError, collecting_warnings, no_attribute
from ca_widgets.tables.table import Matrix

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result", bound="Analysis")

#: What people try first, from other packages, and the call that does it here.
GUESSES = {
    "plot": "caw.plot.map(result) for a chart, or caw.explore(result) to drag its points",
    "summary": "caw.report(result)",
    "report": "caw.report(result)",
    "explore": "caw.explore(result)",
    "transform": "result.project_rows(new); for a pipeline, ca_widgets.sklearn",
    "row_coordinates": "result.rows.principal",
    "column_coordinates": "result.columns.principal",
    "eigenvalues_": "result.eigenvalues",
}


class Analysis:
    """A solved correspondence analysis.

    Make one with `ca`, `mca`, `nsca`, `cca` or `compare`. Every attribute gives a fresh copy.
    Asking for a statistic that the method or the data do not define raises an `InputError` that
    says why; if it is an attribute and not a call, `hasattr` is false too.
    """

    def __init__(self, core: Core) -> None:
        self._core = core

    @property
    def title(self) -> str | None:
        return self._core.title

    @property
    def eigenvalues(self) -> pd.Series:
        """The inertia of each kept dimension."""
        singular = self._core.singular
        return pd.Series(singular**2, index=dimension_index(len(singular)), name="eigenvalue")

    @property
    def total_inertia(self) -> float:
        """The inertia of the whole table, whatever the number of dimensions kept."""
        return self._core.total_inertia

    @property
    def inertia(self) -> pd.DataFrame:
        """Singular value, eigenvalue, percent and cumulative percent of each dimension."""
        eigenvalues = self.eigenvalues
        percent = 100 * eigenvalues / self.total_inertia
        return pd.DataFrame(
            {
                "singular value": self._core.singular,
                "eigenvalue": eigenvalues,
                "percent": percent,
                "cumulative": percent.cumsum(),
            }
        )

    @property
    def chi_square(self) -> ChiSquare:
        """The test of independence. A table that does not hold counts has none."""
        return self._core.chi_square.value

    @property
    def association(self) -> Association:
        """This method's test of whether there is any pattern: `statistic`, `dof` and `p_value`.

        Its `test` names the one that suited the data.
        """
        return self._core.association.value

    @property
    def dimension_tests(self) -> pd.DataFrame:
        """For `ca`, the test that each dimension and those after it hold only chance.

        `attrs["test"]` names it. A dimension that has no sound test has NaN for its p-value.
        """
        return self._core.dimension_tests.value.copy()

    def presence_test(self, samples: int = 999, seed: Seed = 0) -> Association:
        """For a table of 0 and 1, test the first eigenvalue against tables with the same margins.

        `association` does this unasked when it is quick. One seed gives one answer.
        """
        return presence_association(self._core.presences.value, samples, seed)

    @property
    def correlations(self) -> pd.DataFrame:
        """Of outside variables with each dimension, with the rows weighted by mass.

        They are the measurements among `row_variables`, the constraints, or a survey's
        supplementary numbers.
        """
        return self._section("correlations")

    @property
    def centroids(self) -> pd.DataFrame:
        """Each level of a factor at the weighted mean of its rows, in principal coordinates."""
        return self._section("centroids")

    def variable_tests(
        self, dims: Dims = None, permutations: int = 999, seed: Seed = 0
    ) -> pd.DataFrame:
        """How well each of `row_variables` fits the map, as `r2`, and its `p-value` by shuffles.

        A measurement's r² is that of its regression on the dimensions, by default the first two.
        A factor's is the share of their inertia that lies between its levels.

        >>> import ca_widgets as caw
        >>> sites = caw.datasets.dune_sites()[["A1", "Management"]]
        >>> result = caw.ca(caw.datasets.dune_species(), row_variables=sites)
        >>> result.variable_tests()["r2"].round(2).to_dict()
        {'A1': 0.31, 'Management': 0.42}
        """
        return self._core.variable_tests.value(dims, permutations, seed)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was left out or assumed when the analysis was made."""
        return self._core.warnings

    @property
    def rows(self) -> Points:
        return Points(self._core, "rows")

    @property
    def columns(self) -> Points:
        return Points(self._core, "columns")

    @property
    def supplementary_rows(self) -> SupplementaryPoints:
        """The passive and the supplementary rows; empty if there are none."""
        return self._supplementary("rows")

    @property
    def supplementary_columns(self) -> SupplementaryPoints:
        """The passive and the supplementary columns; empty if there are none."""
        return self._supplementary("columns")

    def coordinates(
        self, scaling: str = "symmetric", *, plane: Any = None
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The rows' and the columns' coordinates in one of the six scalings.

        They are on every kept dimension, or else on the axes `x` and `y` of a `plane`.
        """
        rows, columns = self._scaled("rows", scaling), self._scaled("columns", scaling)
        return on_plane(rows, plane), on_plane(columns, plane)

    def plane(
        self,
        dims: Dims = (1, 2),
        *,
        angle: float = 0,
        toward: Hashable | Mapping[Side, Hashable] = None,
        like: "Analysis | None" = None,
    ) -> pd.DataFrame:
        """A plane to look at, as `plane=` of `explore`, `plot.map` and `coordinates` takes it.

        It has a row for each kept dimension, and two orthonormal columns, `x` and `y`. It starts
        as the plane of `dims`. `toward`, a point's label, tilts it so that x runs through that
        point and y holds the most inertia across it. If a row and a column share the label, give
        `{"rows": label}`. `like` instead turns or reflects it to match the points that another
        analysis shares with this one. Then `angle` turns the points anticlockwise, in degrees.

        >>> import ca_widgets as caw
        >>> result = caw.ca(caw.datasets.doctorates())
        >>> rows, _ = result.coordinates(plane=result.plane(toward="Economics"))
        >>> rows.loc["Economics"].abs().round(3).tolist()
        [0.063, 0.0]
        """
        if like is not None and not isinstance(like, Analysis):
            raise InputError(
                f"like takes another analysis, not a {type(like).__name__}. Use like=ca(table)."
            )
        return plane_of(self._core, dims, angle, toward, None if like is None else like._core)

    def axis_summary(self, dimension: int = 1) -> pd.DataFrame:
        """What a dimension opposes: the points that contribute more than the mean of their set.

        Each set has its negative side and then its positive, with the principal `coordinate` and
        the `contribution`, largest first. A survey's categories are grouped by variable instead,
        and `variable total` is the contribution of all that variable's categories.

        >>> import ca_widgets as caw
        >>> summary = caw.ca(caw.datasets.smoking()).axis_summary(1)
        >>> summary["contribution"].round(2).tolist()
        [0.33, 0.51, 0.65]
        """
        return axis_summary(self._core, position_of(dimension, len(self._core.singular)))

    def residuals(self, dims: Dims = None) -> pd.DataFrame:
        """What the chosen dimensions, by default the first two, leave of each cell's proportion."""
        core = self._core
        chosen = positions(dims, len(core.singular))
        rows, columns = core.point_set("rows").standard, core.point_set("columns").standard
        return fitted(core, with_trivial(rows), with_trivial(columns), chosen).to_frame()

    def project_rows(self, new: Any) -> pd.DataFrame:
        """Principal coordinates of new rows, matched by label, or by position for an array."""
        return self._project("rows", new)

    def project_columns(self, new: Any) -> pd.DataFrame:
        """Principal coordinates of new columns, matched by label, or by position for an array."""
        return self._project("columns", new)

    def _project(self, side: Side, new: Any) -> pd.DataFrame:
        profiles = matched_profiles(self._core, side, new)
        other = self._core.point_set(OTHER[side])
        vertices = vertices_of(other.mass, other.standard, self._core.passive(OTHER[side]))
        return by_dimension(np.asarray(profiles.values @ vertices), profiles.rows)

    def _scaled(self, side: Side, scaling: str) -> pd.DataFrame:
        point_set = self._core.point_set(side)
        coordinates = scaled(point_set.standard, side, scaling, point_set, point_set.weight)
        return by_dimension(coordinates, point_set.labels, copy=False)

    def _supplementary(self, side: Side) -> SupplementaryPoints:
        lacking = undefined(f"This analysis has no supplementary {side}.")
        none = SupplementarySet(
            pd.Index([]),
            np.empty(0),
            np.empty((0, len(self._core.singular))),
            known(np.empty(0)),
            lacking,
            ellipses=lacking,
        )
        return SupplementaryPoints(self._core.supplements.get(side, none))

    def _section(self, name: str) -> pd.DataFrame:
        if name not in self._core.sections:
            raise UndefinedError(
                f"This analysis has no {name}. They come with ca(table, row_variables=…) or cca."
            )
        return self._core.sections[name].frame.value.copy()

    def _summary(self) -> list[str]:
        core = self._core
        lines = [core.description, *core.findings]
        if core.chi_square.defined:
            test = core.chi_square.value
            chance = f"= {test.p_value:.3g}" if test.p_value >= 1e-4 else "< 0.0001"
            lines.append(
                f"Chi-square = {test.statistic:,.2f} on {test.dof:,} degrees of freedom, "
                f"p {chance}."
            )
            if test.caution:
                lines.append(test.caution)
        if core.sample and core.sample.note not in lines:
            lines.append(core.sample.note)
        return lines

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            return no_attribute(self, name, GUESSES)

    def __repr__(self) -> str:
        heading = [self.title] if self.title else []
        return "\n".join([*heading, *self._summary(), self.inertia.to_string()])

    def _repr_html_(self) -> str:
        heading = [f"<strong>{escape(self.title)}</strong>"] if self.title else []
        text = "<br>".join([*heading, *map(escape, self._summary())])
        return f'<p class="tex2jax_ignore mathjax_ignore">{text}</p>{html_table(self.inertia)}'


def keeping_warnings(method: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a method's results hold the warnings that it gave."""

    @wraps(method)
    def run(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with collecting_warnings() as messages:
            result = method(*arguments, **keywords)
        if messages:
            result._core = replace(result._core, warnings=tuple(messages))
        return result

    return run


def with_trivial(standard: Matrix) -> Matrix:
    """Standard coordinates with the trivial dimension, all ones, in front."""
    return np.column_stack([np.ones(len(standard)), standard])
