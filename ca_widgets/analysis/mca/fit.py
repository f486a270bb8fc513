"""From records to the categories' points and the statistics of the variables."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import Cloud, Core, Part, Recipe, Section, Supplement
from ca_widgets.analysis.dimensions import by_dimension, how_many
from ca_widgets.analysis.inference import sampling_covariances
from ca_widgets.analysis.mca.axes import Axes, Burt, axes_of
from ca_widgets.analysis.mca.individuals import Individuals
from ca_widgets.analysis.mca.result import MultipleAnalysis
from ca_widgets.analysis.projection import profiles_of, squared_distances
from ca_widgets.errors import InputError, label_text, quote_all
from ca_widgets.tables.burt import MOST_DENSE
from ca_widgets.tables.convert import title_of
from ca_widgets.tables.survey import Survey, labels_of, survey_of
from ca_widgets.tables.table import Matrix, Positions, Table
from ca_widgets.tables.variables import Variable, offsets

METHODS = {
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
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"There is no method {method!r}. Choose from {quote_all(METHODS)}.")
    how_many(dimensions, 1)  # A bad value should not wait for the records to be counted.
    title = title_of(records, title)
    survey = survey_of(records, supplementary, weights)
    burt, across = _tables(survey)
    axes = axes_of(burt, method, dimensions)
    warn_if_disconnected(burt.table, axes.variance)
    people = None if survey.records is None else Individuals(survey, survey.records, axes)
    # The Burt table's own rows give the mean of the individuals in each category.
    means = np.vstack(
        [np.asarray(profiles_of(part).values @ axes.standard) for part in (burt.table, across)]
    )

    def of_people(compute: Callable[[Individuals], Any]) -> Part[Any]:
        return Part(_STAYED) if people is None else Part(lambda: compute(people))

    def recipe(people: Individuals) -> Recipe:
        options = {"dimensions": dimensions, "method": method, "title": title}
        return Recipe(mca, people.arguments() | options)

    indicator = method == "indicator"
    only = f"only for method='indicator', and this analysis has method={method!r}."
    immovable = None if indicator else f"Points can be moved {only}"
    arrows = _correlations(survey, axes) if survey.measures else None
    core = Core(
        method=METHODS[method],
        title=title,
        singular=axes.singular,
        total_inertia=axes.total_inertia,
        clouds={
            "row": of_people(lambda people: people.cloud),
            "column": Part(lambda: _categories(survey, burt, axes, method, of_people)),
        },
        table=of_people(lambda people: people.table)
        if indicator
        else Part(f"The cells of the indicator table have residuals {only}"),
        chi_square=Part(
            "The χ² test does not apply to an indicator or Burt table. Test two variables with "
            "ca(crosstab(records, row, column))."
        ),
        recipe=of_people(recipe),
        immovable=immovable
        if people
        else "Points cannot be moved: the records are in a lazy frame.",
        supplements={"column": _supplement(survey, burt, across, axes, method, of_people)}
        if survey.passive
        else {},
        names={"row": "individuals", "column": "categories"},
        arrows=arrows,
        sections=_sections(survey, axes, means / np.sqrt(axes.variance), arrows),
    )
    return MultipleAnalysis(core, survey, burt, axes)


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


def _no_profiles(method: str) -> Part[Any]:
    return Part(
        f"The categories of the {method} analysis are not projections of profiles, so they have no "
        "profiles, distances or cos². Use method='indicator' or 'burt' for those."
    )


def _categories(
    survey: Survey, burt: Burt, axes: Axes, method: str, of_people: Callable[..., Part[Any]]
) -> Cloud:
    def covariances(people: Individuals) -> Callable[[Positions], Matrix]:
        of = Part(lambda: sampling_covariances(people.table.transposed(), people.cloud.standard))
        return lambda positions: of.value(positions)

    distances = profiles = _no_profiles(method)
    ellipses: Part[Any] = Part("Categories have sampling ellipses only for method='indicator'.")
    if method == "indicator":
        distances = Part(lambda: survey.total / survey.frequency[: len(burt.mass)] - 1)
        profiles = of_people(lambda people: profiles_of(people.table.transposed()))
        ellipses = of_people(covariances) if survey.counted else Part(_FRACTIONS.format("ellipses"))
    elif method == "burt":
        distances = Part(lambda: burt.inertias / burt.mass)
        profiles = Part(lambda: profiles_of(burt.table))
    return Cloud(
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
    of_people: Callable[..., Part[Any]],
) -> Supplement:
    frequency, shares = survey.frequency[len(burt.mass) :], profiles_of(across)
    principal = np.asarray(shares.values @ axes.standard)
    distances = profiles = _no_profiles(method)
    if method == "indicator":
        principal /= axes.singular
        distances = Part(lambda: survey.total / frequency - 1)
        profiles = of_people(lambda them: profiles_of(them.indicator(survey.passive).transposed()))
    elif method == "burt":
        distances = Part(lambda: squared_distances(shares, burt.mass))
        profiles = Part(lambda: shares)
    mass = frequency / survey.total / burt.variables
    return Supplement(
        across.rows, mass, principal, distances, profiles, _by_variable(survey.passive)
    )


def _correlations(survey: Survey, axes: Axes) -> pd.DataFrame:
    products = survey.counts.sums[: len(axes.standard)].T @ axes.standard / len(survey.active)
    spreads = np.outer(np.sqrt(survey.counts.squares), np.sqrt(survey.total * axes.variance))
    return by_dimension(products / spreads, _names(measure.name for measure in survey.measures))


def _names(names: Iterable[Hashable]) -> pd.Index:
    return pd.Index(list(names), name="variable", tupleize_cols=False)


def _sections(
    survey: Survey, axes: Axes, means: Matrix, arrows: pd.DataFrame | None
) -> dict[str, Section]:
    """`means` holds each category's mean of its individuals' standard coordinates."""
    variables, total = [*survey.active, *survey.passive], survey.total

    def ratios() -> pd.DataFrame:
        between = survey.frequency[:, None] / total * means**2
        sums = np.add.reduceat(between, offsets(variables)[:-1])
        return by_dimension(sums, _names(variable.name for variable in variables))

    def test_values() -> pd.DataFrame:
        count = survey.frequency[len(axes.standard) :, None]
        values = means[len(axes.standard) :] * np.sqrt(count * (total - 1) / (total - count))
        return by_dimension(values, labels_of(survey.passive))

    tests = Part(test_values if survey.counted else _FRACTIONS.format("test values"))
    share = axes.off_diagonal
    return {
        "joint fit": Section(
            "Fit of the joint analysis",
            Part("Only method='joint' fits the inertia between variables alone.")
            if share is None
            else Part(lambda: pd.DataFrame({"percent": 100 * share}, ["off-diagonal explained"])),
        ),
        "correlation ratios": Section("Correlation ratios (η²) of the variables", Part(ratios)),
        "test values": Section(
            "Test values of the supplementary categories",
            tests if survey.passive else Part("This analysis has no supplementary categories."),
        ),
        "correlations": Section(
            "Correlations of the numeric variables with the dimensions",
            Part("This analysis has no supplementary numeric variables.")
            if arrows is None
            else Part(lambda: arrows),
        ),
    }
