"""A source and a recipe, with the analysis that they give."""

import warnings
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.compare import compare
from ca_widgets.analysis.core import SIDES, Core
from ca_widgets.analysis.internal import core_of, gestures_of, replayed
from ca_widgets.analysis.mca import MultipleAnalysis
from ca_widgets.analysis.methods import METHODS
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Gesture, Revision
from ca_widgets.document.names import PointNames
from ca_widgets.document.recipe import (
    Pair,
    Recipe,
    counting_call,
    edited,
    usable_for_crosstab,
    usable_for_survey,
)
from ca_widgets.document.source import Source
from ca_widgets.errors import InputWarning, held_warnings, label_text
from ca_widgets.tables.convert import as_table
from ca_widgets.tables.table import Table


@dataclass(frozen=True)
class Moves:
    """A revision as plain data, so that a long history of them takes little memory."""

    weighted: bool = False
    gestures: tuple[Gesture, ...] = ()

    @classmethod
    def of(cls, revision: Revision) -> "Moves":
        return cls(revision.weighted, gestures_of(revision))

    def reversed_on(self, dims: Container[int]) -> "Moves":
        """The same moves on a map that has these dimensions the other way round."""

        def mirrored(place: Mapping[int, float]) -> dict[int, float]:
            return {dim: -at if dim in dims else at for dim, at in place.items()}

        gestures = tuple(
            Gesture(each.side, {label: mirrored(place) for label, place in each.places.items()})
            for each in self.gestures
        )
        return Moves(self.weighted, gestures)


@dataclass(frozen=True, eq=False)
class Fit:
    """Make one with `fit_of`, or from a finished analysis with `Fit.of`."""

    source: Source
    recipe: Recipe
    analysis: Analysis
    #: The multiple analysis whose variables can be changed: this one, or that behind a crosstab.
    survey: MultipleAnalysis | None = None
    #: The table or the crosstab before its edits.
    unedited: Table | None = None
    warnings: tuple[str, ...] = ()
    #: Results that every document with this fit can use again. They follow from the rest.
    cache: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, analysis: Analysis, **about_source: Any) -> "Fit":
        """The source and the recipe that would repeat this analysis."""
        core = core_of(analysis)
        arguments = dict(core.recipe.value.arguments) if core.recipe.defined else {}
        data = {
            name: arguments.pop(name)
            for position, (name, value) in enumerate(list(arguments.items()))
            if position == 0 or isinstance(value, pd.DataFrame | pd.Series | Table)
        }
        source, recipe = Source(data, **about_source), Recipe(core.method.name, arguments)
        survey = analysis if isinstance(analysis, MultipleAnalysis) and data else None
        return cls(source, recipe, analysis, survey, data.get("table"), core.warnings)

    def completed(self) -> "Fit":
        """With every keyword in its recipe. A saved file lacks those of later releases."""
        arguments = Fit.of(self.survey or self.analysis).recipe.arguments
        return replace(
            self, recipe=replace(self.recipe, arguments={**arguments, **self.recipe.arguments})
        )

    @property
    def core(self) -> Core:
        return core_of(self.analysis)

    @cached_property
    def names(self) -> PointNames:
        return PointNames(self.core, self.source)

    @property
    def table(self) -> Table | None:
        """The table with its edits, if the analysis is of one."""
        return None if self.unedited is None else self.core.recipe.value.arguments["table"]

    @cached_property
    def size(self) -> int:
        """About how many numbers it holds."""
        core = self.core
        points = sum(len(core.labels(side)) for side in SIDES)
        has_own_table = self.table is not None and self.table is not self.source.main
        cells = self.table.stored.size if self.table is not None and has_own_table else 0
        return points * len(core.singular) + cells

    def revised(self, moves: Moves) -> Revision:
        """The revision that makes these moves. It goes on from the last one, where it can."""
        revision: Revision | None = self.cache.get("revision")
        done = gestures_of(revision) if revision else ()
        first_moves = replace(moves, gestures=moves.gestures[: len(done)])
        if revision is None or Moves.of(revision) != first_moves:
            revision, done = Revision(self.analysis, moves.weighted), ()
        self.cache["revision"] = revision = replayed(revision, moves.gestures[len(done) :])
        return revision


def fit_of(source: Source, recipe: Recipe, earlier: Fit | None = None) -> Fit:
    """Run a recipe. An `earlier` fit of the same source may spare analysing a survey again."""
    function = METHODS[recipe.method].function
    if not source.is_records:
        unedited = source.data.get("table")
        data = dict(source.data)
        if unedited is not None:
            data["table"] = edited(unedited, recipe.edits)
        with recorded_warnings() as said:
            analysis = function(**data | dict(recipe.arguments))
        return Fit(source, recipe, analysis, None, unedited, tuple(said))

    survey: Any
    if earlier and earlier.source is source and earlier.recipe.arguments == recipe.arguments:
        survey = earlier.survey
    else:
        with held_warnings():  # The analysis keeps them.
            survey = function(**dict(source.data) | usable_for_survey(recipe.arguments))
    if recipe.pair is None:
        return Fit(source, recipe, survey, survey, None, core_of(survey).warnings)
    with recorded_warnings() as said:
        analysis, unedited = _of_crosstab(survey, recipe.pair, recipe)
    return Fit(source, recipe, analysis, survey, unedited, tuple(said))


def _of_crosstab(
    survey: MultipleAnalysis, pair: Pair, recipe: Recipe
) -> tuple[Analysis, Table | None]:
    """Its analysis, and its table before any edits. One that is split has no one table."""
    method, arguments, keywords = counting_call(pair)
    counts = getattr(survey, method)(*arguments, **keywords)
    if "by" not in keywords:
        unedited = as_table(counts)
        keywords = usable_for_crosstab(recipe.crosstab_arguments, unedited)
        title = counts.attrs.get("title", survey.title)
        return ca(edited(unedited, recipe.edits), **{"title": title} | keywords), unedited
    subject = next(iter(counts.values())).attrs.get("title", survey.title) or "Grid"
    return compare(counts, title=f"{subject}, by {label_text(keywords['by'])}"), None


@contextmanager
def recorded_warnings() -> Iterator[list[str]]:
    """Fills a list, on leaving, with the input warnings that would have reached the user.

    The explorer shows them, since no cell is running when the browser asks for a change.
    """
    said: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        yield said
    said += [str(each.message) for each in caught if issubclass(each.category, InputWarning)]
