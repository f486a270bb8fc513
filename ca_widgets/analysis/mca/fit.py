"""From records to the categories' points and the statistics of the variables."""

from collections.abc import Hashable, Iterable, Sequence
from operator import attrgetter
from typing import Any, Literal

import numpy as np
import pandas as pd

from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import Core, Method, PointSet, Recipe, Section, SupplementarySet
from ca_widgets.analysis.dimensions import by_dimension, how_many
from ca_widgets.analysis.inference import SamplingCovariances
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.mca.axes import Axes, Burt, axes_of
from ca_widgets.analysis.mca.individuals import Individuals
from ca_widgets.analysis.mca.result import MultipleAnalysis
from ca_widgets.analysis.projection import profiles_of, squared_distances
from ca_widgets.errors import InputError, label_text, quote_all
from ca_widgets.tables.burt import MOST_DENSE
from ca_widgets.tables.convert import title_of
from ca_widgets.tables.survey import Survey, labels_of, survey_of
from ca_widgets.tables.table import Matrix, Table
from ca_widgets.tables.variables import Variable, offsets

_TITLES = {
    "indicator": "Multiple correspondence analysis",
    "burt": "Multiple correspondence analysis (Burt)",
    "adjusted": "Multiple correspondence analysis (adjusted)",
    "joint": "Joint correspondence analysis",
}

_STAYED = (
    "The records stayed in their lazy frame, so the analysis holds no individuals. "
    "project_rows(records) gives their coordinates as a lazy frame."
)
_FRACTIONS = "The weights hold fractions, so the sample size is unknown and there are no {}."


def mca(
    records: Any,
    dimensions: int | None = None,
    method: Literal["indicator", "burt", "adjusted", "joint"] = "indicator",
    supplementary: Iterable[Hashable] = (),
    weights: Any = None,
    title: str | None = None,
) -> MultipleAnalysis:
    """Multiple correspondence analysis of categorical variables, one row for each individual.

    `records` is a pandas, Polars, PyArrow, DuckDB, Dask or PySpark frame; a lazy one is counted by
    its own engine. Missing answers become the level `(missing)`. `dimensions` is how many to keep:
    by default all, up to 10; for `method="joint"`, where it shapes the fit, 2.

    `supplementary` names columns that do not shape the map. Numeric ones are correlated with the
    dimensions; the categories of the others are placed on it. `weights` is the name of a column of
    counts, or one weight for each record.

    >>> import ca_widgets as caw
    >>> result = caw.mca(caw.datasets.titanic(), weights="Count")
    >>> result.inertia["Greenacre percent"].round(1).tolist()[:2]
    [76.8, 6.1]

    Reference: Greenacre and Blasius (2006), *Multiple Correspondence Analysis and Related Methods*.
    """
    if not isinstance(method, str) or method not in _TITLES:
        raise InputError(f"There is no method {method!r}. Choose from {quote_all(_TITLES)}.")
    how_many(dimensions, 1)  # A bad value should not wait for the records to be counted.
    title = title_of(records, title)
    survey = survey_of(records, supplementary, weights)
    burt, across = _tables(survey)
    axes = axes_of(burt, method, dimensions)
    warn_if_disconnected(burt.table, axes.variance)
    people: Lazy[Individuals] = (
        undefined(_STAYED)
        if survey.records is None
        else known(Individuals(survey, survey.records, axes))
    )
    individuals = Lazy(Individuals.point_set, people)
    # The Burt table's own rows give the mean of the individuals in each category.
    means = np.vstack(
        [np.asarray(profiles_of(part).values @ axes.standard) for part in (burt.table, across)]
    )

    indicator = method == "indicator"
    only = f"only for method='indicator', and this analysis has method={method!r}."
    immovable = None if indicator else f"Points can be moved {only}"
    arrows = _correlations(survey, axes) if survey.measures else None
    table = Lazy(Individuals.indicator, people, survey.active)
    options = {"dimensions": dimensions, "method": method, "title": title}
    who = f"{survey.total:,.0f} individuals" if survey.counted else "weighted individuals"
    core = Core(
        method=Method("mca", _TITLES[method], of_records=True, has_shares=method != "joint"),
        title=title,
        singular=axes.singular,
        total_inertia=axes.total_inertia,
        point_sets={
            "rows": individuals,
            "columns": known(_categories(survey, burt, axes, method, table, individuals)),
        },
        table=table
        if indicator
        else undefined(f"The cells of the indicator table have residuals {only}"),
        chi_square=undefined(
            "The χ² test does not apply to an indicator or Burt table. Test two variables with "
            "ca(crosstab(records, row, column))."
        ),
        recipe=Lazy(_recipe, people, options),
        immovable=immovable
        if people.defined
        else "Points cannot be moved: the records are in a lazy frame.",
        supplements={"columns": _supplement(survey, burt, across, axes, method, people)}
        if survey.passive
        else {},
        names={"rows": "individuals", "columns": "categories"},
        arrows=arrows,
        sections=_sections(survey, axes, means / np.sqrt(axes.variance), arrows),
        findings=_findings(axes),
        subject=f"{who} and {len(burt.mass):,} categories of {len(survey.active):,} variables",
    )
    return MultipleAnalysis(core, survey, burt, axes)


def _recipe(people: Individuals, options: dict[str, Any]) -> Recipe:
    return Recipe(mca, people.arguments() | options)


def _findings(axes: Axes) -> tuple[str, ...]:
    if axes.off_diagonal is None:
        return ()
    kept = len(axes.singular)
    who = "The dimension explains" if kept == 1 else f"Together the {kept} dimensions explain"
    return (f"{who} {axes.off_diagonal:.1%} of the inertia between variables.",)


def _tables(survey: Survey) -> tuple[Burt, Table]:
    """The Burt table of the active categories, and the supplementary ones' counts across those."""
    labels = labels_of(survey.active)
    counts: Any = survey.counts.burt
    size = len(labels)
    active, across = counts[:size, :size], counts[size:, :size]
    if size <= MOST_DENSE and not isinstance(active, np.ndarray):
        active = active.toarray()
    burt = Burt(Table(active, labels, labels), offsets(survey.active))
    return burt, Table(across, labels_of(survey.passive), labels)


def _by_variable(variables: Sequence[Variable]) -> "dict[str, pd.Categorical[Any]]":
    codes = np.repeat(np.arange(len(variables)), [variable.size for variable in variables])
    names = pd.Index([label_text(variable.name) for variable in variables])
    return {"variable": pd.Categorical.from_codes(codes, names)}


def _no_profiles(method: str) -> Lazy[Any]:
    return undefined(
        f"The categories of the {method} analysis are not projections of profiles, so they have no "
        "profiles, distances or cos². Use method='indicator' or 'burt' for those."
    )


def _categories(
    survey: Survey,
    burt: Burt,
    axes: Axes,
    method: str,
    table: Lazy[Table],
    individuals: Lazy[PointSet],
) -> PointSet:
    distances = profiles = _no_profiles(method)
    ellipses = undefined("Categories have sampling ellipses only for method='indicator'.")
    if method == "indicator":
        lines, vertices = Lazy(Table.transposed, table), Lazy(attrgetter("standard"), individuals)
        distances = known(survey.total / survey.frequency[: len(burt.mass)] - 1)
        profiles = Lazy(profiles_of, lines)
        fractions = None if survey.counted else _FRACTIONS.format("ellipses")
        ellipses = Lazy(SamplingCovariances, lines, vertices, unless=fractions)
    elif method == "burt":
        distances = known(burt.inertias / burt.mass)
        profiles = Lazy(profiles_of, burt.table)
    return PointSet(
        labels=burt.table.rows,
        mass=burt.mass,
        weight=burt.mass,
        standard=axes.standard,
        scale=axes.singular,
        squared_distance=distances,
        profiles=profiles,
        covariances=ellipses,
        groups=_by_variable(survey.active),
    )


def _supplement(
    survey: Survey,
    burt: Burt,
    across: Table,
    axes: Axes,
    method: str,
    people: Lazy[Individuals],
) -> SupplementarySet:
    frequency, shares = survey.frequency[len(burt.mass) :], profiles_of(across)
    principal = np.asarray(shares.values @ axes.standard)
    distances = profiles = _no_profiles(method)
    if method == "indicator":
        principal /= axes.singular
        distances = known(survey.total / frequency - 1)
        table = Lazy(Individuals.indicator, people, survey.passive)
        profiles = Lazy(profiles_of, Lazy(Table.transposed, table))
    elif method == "burt":
        distances = Lazy(squared_distances, shares, burt.mass)
        profiles = known(shares)
    mass = frequency / survey.total / burt.variables
    return SupplementarySet(
        across.rows, mass, principal, distances, profiles, _by_variable(survey.passive)
    )


def _correlations(survey: Survey, axes: Axes) -> pd.DataFrame:
    products = survey.counts.sums[: len(axes.standard)].T @ axes.standard / len(survey.active)
    spreads = np.outer(np.sqrt(survey.counts.squares), np.sqrt(survey.total * axes.variance))
    return by_dimension(products / spreads, _names(measure.name for measure in survey.measures))


def _names(names: Iterable[Hashable]) -> pd.Index:
    return pd.Index(list(names), name="variable", tupleize_cols=False)


def _ratios(survey: Survey, means: Matrix) -> pd.DataFrame:
    variables = [*survey.active, *survey.passive]
    between = survey.frequency[:, None] / survey.total * means**2
    sums = np.add.reduceat(between, offsets(variables)[:-1])
    return by_dimension(sums, _names(variable.name for variable in variables))


def _test_values(survey: Survey, means: Matrix) -> pd.DataFrame:
    first, total = offsets(survey.active)[-1], survey.total
    count = survey.frequency[first:, None]
    values = means[first:] * np.sqrt(count * (total - 1) / (total - count))
    return by_dimension(values, labels_of(survey.passive))


def _sections(
    survey: Survey, axes: Axes, means: Matrix, arrows: pd.DataFrame | None
) -> dict[str, Section]:
    """`means` holds each category's mean of its individuals' standard coordinates."""
    fractions = None if survey.counted else _FRACTIONS.format("test values")
    untested = fractions if survey.passive else "This analysis has no supplementary categories."
    share = axes.off_diagonal
    return {
        "joint fit": Section(
            "Fit of the joint analysis",
            undefined("Only method='joint' fits the inertia between variables alone.")
            if share is None
            else Lazy(pd.DataFrame, {"percent": 100 * share}, ["off-diagonal explained"]),
        ),
        "correlation ratios": Section(
            "Correlation ratios (η²) of the variables",
            Lazy(_ratios, survey, means),
            by_dimension=True,
        ),
        "test values": Section(
            "Test values of the supplementary categories",
            Lazy(_test_values, survey, means, unless=untested),
            by_dimension=True,
        ),
        "correlations": Section(
            "Correlations of the numeric variables with the dimensions",
            undefined("This analysis has no supplementary numeric variables.")
            if arrows is None
            else known(arrows),
            by_dimension=True,
        ),
    }
