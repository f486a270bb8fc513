"""The arrays behind a result: what every method fills in, and all that later layers read.

Users see `Analysis`, which wraps a `Core` in labelled pandas copies. Reports, charts and widgets
get the core from `internal.core_of`. They ask whether a statistic is `defined`, or read a fact of
the `Method`, and never guess which method ran. Nothing writes to these arrays.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.analysis.changes import Changes
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.analysis.inference.means import values_outside, values_within
from ca_widgets.analysis.inference.presences import ONLY_PRESENCES
from ca_widgets.analysis.inference.results import SIGNIFICANCE_LEVEL, Association, ChiSquare
from ca_widgets.analysis.inference.simulation import Seed as Seed
from ca_widgets.analysis.inference.squares import SumOfSquares
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.tables.table import Matrix, Sample, Table, Vector

if TYPE_CHECKING:
    from ca_widgets.survey.coded import Survey
    from ca_widgets.survey.variables import Variable

Side: TypeAlias = Literal["rows", "columns"]
SIDES: tuple[Side, Side] = ("rows", "columns")
OTHER: dict[Side, Side] = {"rows": "columns", "columns": "rows"}
#: One point of a side, in words.
ONE: dict[Side, Literal["row", "column"]] = {"rows": "row", "columns": "column"}

#: A squared distance up to this is rounding error: the profile is the average one.
AT_CENTRE = 1e-26

_ONLY_CA = "{} are defined only for a simple analysis. Use ca(table)."
_NEVER = known(False)
_NO_PRESENCES = undefined(ONLY_PRESENCES)
# These defaults are plain values, so that what an earlier release pickled finds them too.
_NO_ELLIPSES = undefined("These supplementary points have no sampling ellipses.")
_NO_ROW_VARIABLES = undefined("This analysis has no row variables. Use ca(table, row_variables=…).")


@dataclass(frozen=True)
class Method:
    """What kind of analysis this is."""

    #: The function that makes it, such as "ca".
    name: str
    title: str
    #: The rows are individuals, and the columns the categories of their answers.
    of_records: bool = False
    #: Both sets are placed by one rule, so that their joint map can be called symmetric.
    symmetric: bool = True
    #: Each dimension has a share of the inertia to itself.
    has_shares: bool = True
    #: A single row or column can be made supplementary or passive.
    has_roles: bool = False

    @property
    def reading_order(self) -> tuple[Side, Side]:
        """Rows and then columns, except that a survey is read by its categories first."""
        return ("columns", "rows") if self.of_records else SIDES

    @property
    def individuals(self) -> Side | None:
        """The side whose points are single records, if there is one."""
        return "rows" if self.of_records else None

    @property
    def categories(self) -> Side | None:
        """The side whose points are the answers to questions, if there is one."""
        return "columns" if self.of_records else None

    @property
    def has_given_table(self) -> bool:
        """The user gave the table and its headings. A survey's table only codes the answers."""
        return not self.of_records


@dataclass(frozen=True, eq=False)
class PointSet:
    """One set of active points."""

    labels: pd.Index
    mass: Vector
    #: The weights under which `standard` is orthonormal: the masses, except for the response of
    #: a non-symmetric analysis, where they are 1.
    weight: Vector
    standard: Matrix
    #: Turns standard into principal coordinates. These are the analysis's singular values, except
    #: for the individuals of an MCA whose categories were rescaled.
    scale: Vector
    squared_distance: Lazy[Vector]
    #: One row for each point, summing to 1 over the other set's active and passive points.
    profiles: Lazy[Table]
    #: The counts behind the points, twice: a method may define sampling ellipses and yet no
    #: implied counts.
    ellipses: Lazy[Sampling]
    implied: Lazy[Sampling] = field(
        default_factory=partial(undefined, _ONLY_CA.format("Implied counts"))
    )
    #: Ways to colour the points, by name: one level for each point, never missing.
    groups: Mapping[str, "pd.Categorical[Any]"] = field(default_factory=dict)
    #: Weights of the squared differences between two profiles; `None` for chi-square distance.
    metric: Lazy[Vector] | None = None

    @property
    def principal(self) -> Matrix:
        return self.standard * self.scale

    @property
    def contribution(self) -> Matrix:
        """Share of each dimension's inertia that each point accounts for."""
        return self.weight[:, None] * self.standard**2


@dataclass(frozen=True, eq=False)
class SupplementarySet:
    """Points that are placed on the map without shaping it."""

    labels: pd.Index
    #: Each point's share of the active total, had it been active.
    mass: Vector
    principal: Matrix
    squared_distance: Lazy[Vector]
    profiles: Lazy[Table]
    groups: Mapping[str, "pd.Categorical[Any]"] = field(default_factory=dict)
    #: How many of these points are passive, and so count in the masses. They come first.
    passive: int = 0
    ellipses: Lazy[Sampling] = _NO_ELLIPSES


@dataclass(frozen=True)
class Recipe:
    """The call that repeats an analysis, for saving it and for refitting it with a change."""

    function: Callable[..., Any]
    #: Keyword arguments: tables, frames, series, labels, lists of labels and plain values.
    arguments: Mapping[str, Any]

    def run(self, **changes: Any) -> Any:
        return self.function(**{**self.arguments, **changes})


@dataclass(frozen=True)
class Section:
    """Figures that only one method has, for its report."""

    heading: str
    frame: Lazy[pd.DataFrame]
    #: The frame has a column for each dimension.
    by_dimension: bool = False


@dataclass(frozen=True, eq=False)
class Quality:
    """The cos² by which the report judges a map, where the ordinary cos² would mislead."""

    side: Side
    cos2: Lazy[Matrix]
    name: str


@dataclass(frozen=True, eq=False)
class Core:
    """A solved analysis."""

    method: Method
    title: str | None
    singular: Vector
    total_inertia: float
    point_sets: Mapping[Side, Lazy[PointSet]]
    #: The active table whose P − rc' the dimensions rebuild, as Dw F Γ' Dw with each set's weights.
    table: Lazy[Table]
    chi_square: Lazy[ChiSquare]
    association: Lazy[Association]
    recipe: Lazy[Recipe]
    #: Why points cannot be moved; `None` if they can.
    immovable: str | None
    supplements: Mapping[Side, SupplementarySet] = field(default_factory=dict)
    #: What the two sets are called, in the plural.
    names: Mapping[Side, str] = field(
        default_factory=lambda: {"rows": "rows", "columns": "columns"}
    )
    #: Correlations of outside variables (rows) with the dimensions (columns), drawn as arrows.
    arrows: pd.DataFrame | None = None
    sections: Mapping[str, Section] = field(default_factory=dict)
    #: The chief figures that only this method has, as sentences.
    findings: tuple[str, ...] = ()
    #: What was analysed, in words; `None` for the usual "12 rows and 8 columns".
    subject: str | None = None
    dimension_tests: Lazy[pd.DataFrame] = field(
        default_factory=partial(undefined, _ONLY_CA.format("Tests of each dimension"))
    )
    quality: Quality | None = None
    #: What the weights stand for, if there were any.
    sample: Sample | None = None
    #: The variables and the records, if the analysis is of records.
    survey: "Survey | None" = None
    #: The test values of all a survey's categories, in the map's order.
    category_test_values: Lazy[pd.DataFrame] | None = None
    warnings: tuple[str, ...] = ()
    #: Whether the tests take long enough to hold up a map, as a simulation does.
    tests_are_slow: Lazy[bool] = _NEVER
    #: What `presence_test` simulates, if the table holds only 0 and 1.
    presences: Lazy[SumOfSquares] = _NO_PRESENCES
    #: The variables of the rows whose levels are drawn as centroids, by name.
    factors: tuple[str, ...] = ()
    #: Takes the arguments of `Analysis.variable_tests`.
    variable_tests: Lazy[Callable[..., pd.DataFrame]] = _NO_ROW_VARIABLES
    #: If the supplementary rows are the rows of several waves, how each changed between them.
    changes: Changes | None = None

    @property
    def given_table(self) -> Table:
        """The table before any point was set aside or left out. For waves, it is their sum."""
        return self.recipe.value.arguments.get("table") or self.table.value

    def passive(self, side: Side) -> int:
        """How many points of this side are passive."""
        return self.supplements[side].passive if side in self.supplements else 0

    @property
    def beyond_chance(self) -> int | None:
        """How many leading dimensions are more than chance; `None` if no test can tell."""
        if self.dimension_tests.defined:
            p_values = self.dimension_tests.value["p-value"].to_numpy()
            passed = int(np.cumprod(p_values < SIGNIFICANCE_LEVEL).sum())
            return None if np.isnan(p_values[passed : passed + 1]).any() else passed
        chance = self.association.defined and self.association.value.p_value >= SIGNIFICANCE_LEVEL
        return 0 if chance else None

    def test_values(self, side: Side) -> Matrix | None:
        """How many standard errors each point of the map set lies from the centre, by dimension.

        `None` if the points are no groups of a sample.
        """
        if self.category_test_values is not None:
            return self.category_test_values.value.to_numpy() if side == "columns" else None
        points = self.point_set(side)
        # The standard coordinates of a subset do not have mean 0 and variance 1.
        if not points.implied.defined or any(self.passive(each) for each in SIDES):
            return None
        table = self.table.value
        size, units = (
            table.total / table.unit,
            table.row_units if side == "rows" else table.column_units,
        )
        values = values_within(
            points.principal, points.mass, size, points.mass * units / table.unit
        )
        if extra := self.supplements.get(side):
            return np.vstack([values, values_outside(extra.principal, extra.mass, size)])
        return values

    @property
    def description(self) -> str:
        sizes = (f"{len(self.point_set(side).labels):,} {self.names[side]}" for side in SIDES)
        subject = self.subject or " and ".join(sizes)
        return f"{self.method.title} of {subject}. Total inertia {self.total_inertia:.4g}."

    @property
    def variables(self) -> "list[Variable]":
        """A survey's categorical variables, the active ones first. A table has none."""
        return self.survey.variables if self.survey else []

    @property
    def records(self) -> pd.DataFrame | None:
        """A survey's records as they were given, if they are in memory."""
        return self.survey.given[0] if self.survey and self.survey.given else None

    def point_set(self, side: Side) -> PointSet:
        return self.point_sets[side].value

    def labels(self, side: Side) -> pd.Index:
        """Of the map set: the active points, then the passive and the supplementary."""
        labels = self.point_set(side).labels if self.point_sets[side].defined else pd.Index([])
        return labels.append(self.supplements[side].labels) if side in self.supplements else labels


def cos2(principal: Matrix, squared_distance: Vector) -> Matrix:
    """Share of each point's inertia on each dimension; 0 for a point at the centre."""
    away = squared_distance[:, None] > AT_CENTRE
    return np.divide(
        principal**2, squared_distance[:, None], out=np.zeros_like(principal), where=away
    )
