"""From records to a multiple correspondence analysis."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import asdict
from operator import attrgetter
from typing import Any, Literal

from ca_widgets.analysis.connection import warn_if_disconnected
from ca_widgets.analysis.core import (
    Core,
    Method,
    Quality,
    Recipe,
    Side,
    SupplementarySet,
)
from ca_widgets.analysis.dimensions import how_many
from ca_widgets.analysis.inference.pairs import MOST_QUICK_CATEGORIES
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.mca.association import survey_association
from ca_widgets.analysis.mca.axes import Axes, Burt, axes_of
from ca_widgets.analysis.mca.categories import Categories
from ca_widgets.analysis.mca.doubts import warn_of_narrow_axes
from ca_widgets.analysis.mca.individuals import Individuals
from ca_widgets.analysis.mca.result import MultipleAnalysis
from ca_widgets.analysis.result import keeping_warnings
from ca_widgets.errors import InputError, quote_all
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.coding import survey_of
from ca_widgets.survey.ticks import TickRule
from ca_widgets.survey.weights import WeightKind
from ca_widgets.tables.convert import title_of

_TITLES = {
    "indicator": "Multiple correspondence analysis",
    "burt": "Multiple correspondence analysis (Burt)",
    "adjusted": "Multiple correspondence analysis (adjusted)",
    "joint": "Joint correspondence analysis",
}

_WHY_NO_INDIVIDUALS = (
    "The records stayed in their lazy frame, so the analysis holds no individuals. "
    "project_rows(records) gives their coordinates as a lazy frame."
)


@keeping_warnings
def mca(
    records: Any,
    dimensions: int | None = None,
    method: Literal["indicator", "burt", "adjusted", "joint"] = "indicator",
    supplementary: Iterable[Hashable] = (),
    weights: Any = None,
    title: str | None = None,
    *,
    weight_kind: WeightKind = None,
    passive: Iterable[Hashable] = (),
    rare: float | None = None,
    drop_unanswered: bool = False,
    supplementary_rows: Iterable[Hashable] = (),
    unused: Iterable[Hashable] = (),
    categorical: Iterable[Hashable] | None = None,
    cut: Mapping[Any, int | Iterable[float]] | None = None,
    merge: Mapping[Any, Mapping[Any, Iterable[Hashable]]] | None = None,
    multiple: Iterable[Hashable] | Mapping[Any, TickRule] = (),
    names: Mapping[Any, str] | None = None,
    order: Mapping[Any, Iterable[Hashable]] | None = None,
    drop_incomplete: float | None = None,
    identifier: Hashable | None = None,
    crossed: Iterable[tuple[Hashable, Hashable]] = (),
) -> MultipleAnalysis:
    """Multiple correspondence analysis of categorical variables, one row for each individual.

    `records` is a pandas, Polars, PyArrow, DuckDB, Dask or PySpark frame; a lazy one is counted by
    its own engine. Missing answers become the level `(missing)`. `dimensions` is how many to keep:
    by default all, up to 10; for `method="joint"`, where it shapes the fit, 2.

    `supplementary` names columns that do not shape the map. Numeric ones are correlated with the
    dimensions, unless named in `categorical`; the categories of the others are placed on it.
    `unused` columns play no part, and `supplementary_rows` are records that are only placed.
    `identifier` is a column that labels the records. Unless it is supplementary, it is unused.
    `crossed=[("age", "sex")]` also places each combination of two supplementary variables.

    `weights` is the name of a column, or one weight for each record. `weight_kind` is "counts" or
    "sampling": by default the first for whole numbers. It decides the n of the tests.

    `passive` names categories, as "job:Other", or a level of every variable, as "(missing)". Those,
    and any with less than the share `rare` of the records, do not shape the axes: that is specific
    MCA. `drop_unanswered` leaves out the records whose answers are all missing or passive, and
    `drop_incomplete=0.5` those that answered under half as many active questions as the median one.

    `cut={"age": 4}` makes four classes of about equal size, and `cut={"age": [25, 45]}` starts new
    ones at those values. `merge={"job": {"None": ["Student", "Retired"]}}` joins levels. `multiple`
    names columns with several ticks in a cell, each of which becomes a yes-or-no variable. `names`
    gives columns short names for their labels, and `order={"size": ["S", "M", "L"]}` puts levels
    first, in that order.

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
    roles = {
        "supplementary": supplementary,
        "weight_kind": weight_kind,
        "passive": passive,
        "rare": rare,
        "drop_unanswered": drop_unanswered,
        "supplementary_rows": supplementary_rows,
        "unused": unused,
        "categorical": categorical,
        "cut": cut,
        "merge": merge,
        "multiple": multiple,
        "names": names,
        "order": order,
        "drop_incomplete": drop_incomplete,
        "identifier": identifier,
        "crossed": crossed,
    }
    survey = survey_of(records, weights, roles)
    burt = Burt.of(survey)
    axes = axes_of(burt, method, dimensions)
    warn_if_disconnected(burt.table, axes.variance)
    warn_of_narrow_axes(survey, burt, axes)
    recipe = undefined(_WHY_NO_INDIVIDUALS)
    if survey.given is not None:
        arguments = dict(zip(("records", "weights"), survey.given, strict=True))
        arguments |= {"dimensions": dimensions, "method": method, "title": title}
        recipe = known(Recipe(mca, arguments | asdict(survey.roles)))
    return MultipleAnalysis(_core(survey, burt, axes, method, title, recipe), survey, burt, axes)


def _core(
    survey: Survey, burt: Burt, axes: Axes, method: str, title: str | None, recipe: Lazy[Recipe]
) -> Core:
    individuals: Lazy[Individuals] = undefined(_WHY_NO_INDIVIDUALS)
    only_indicator = f"only for method='indicator', and this analysis has method={method!r}."
    immovable: str | None = "Points cannot be moved: the records are in a lazy frame."
    if survey.records is not None:
        individuals = known(Individuals(survey, survey.records, axes))
        immovable = None if method == "indicator" else f"Points can be moved {only_indicator}"
    rows = Lazy(Individuals.point_set, individuals)
    categories = Categories(survey, burt, axes, method, individuals)
    supplements: dict[Side, SupplementarySet] = {}
    if survey.extra is not None:
        supplements["rows"] = individuals.value.supplementary_set(*survey.extra)
    if len(categories.placed):
        supplements["columns"] = categories.supplementary_set()

    no_table = None
    if method != "indicator":
        no_table = f"The cells of the indicator table have residuals {only_indicator}"
    no_quality = "Joint analysis has no cos²." if method == "joint" else None
    return Core(
        method=Method("mca", _title(survey, method), of_records=True, has_shares=method != "joint"),
        title=title,
        singular=axes.singular,
        total_inertia=axes.total_inertia,
        point_sets={"rows": rows, "columns": known(categories.point_set(rows))},
        table=Lazy(attrgetter("active_indicator"), individuals, unless=no_table),
        chi_square=undefined(
            "The χ² test does not apply to an indicator or Burt table. Use association, or test "
            "two variables with ca(crosstab(records, row, column))."
        ),
        association=survey_association(survey),
        tests_are_slow=known(len(survey.passive) > MOST_QUICK_CATEGORIES),
        recipe=recipe,
        immovable=immovable,
        supplements=supplements,
        names={"rows": "individuals", "columns": "categories"},
        arrows=categories.correlations,
        sections=categories.sections(),
        findings=_findings(axes),
        subject=_subject(survey),
        quality=Quality(
            "columns", Lazy(burt.adjusted_cos2, axes, unless=no_quality), "adjusted cos²"
        ),
        sample=survey.sample,
        survey=survey,
        category_test_values=Lazy(categories.test_values, survey.map_order),
    )


def _title(survey: Survey, method: str) -> str:
    title = _TITLES[method]
    return f"Specific {title[0].lower()}{title[1:]}" if survey.passive.any() else title


def _subject(survey: Survey) -> str:
    """What was analysed, in words."""
    is_count = survey.sample is None or survey.sample.exact
    who = f"{survey.total:,.0f} individuals" if is_count else "weighted individuals"
    passive = int(survey.passive.sum())
    active = len(survey.passive) - passive
    subject = f"{who} and {active:,} categories of {len(survey.active):,} variables"
    return f"{subject}, with {passive:,} more passive" if passive else subject


def _findings(axes: Axes) -> tuple[str, ...]:
    if axes.off_diagonal is None:
        return ()
    kept = len(axes.singular)
    who = "The dimension explains" if kept == 1 else f"Together the {kept} dimensions explain"
    return (f"{who} {axes.off_diagonal:.1%} of the inertia between variables.",)
