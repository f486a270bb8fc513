"""All that an explorer shows, and all that its user has made."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.document.choices import applied, mirrored_plane
from ca_widgets.document.fit import Fit, Moves
from ca_widgets.document.options import OPTIONS, default_of
from ca_widgets.document.recipe import Recipe
from ca_widgets.document.source import Source
from ca_widgets.document.supposed import Supposed
from ca_widgets.present.groups import hidden_groups
from ca_widgets.present.view import dims_under
from ca_widgets.present.wording import with_ends_swapped


@dataclass(frozen=True, eq=False)
class Document:
    """A source, a recipe, annotations, moves and a view. `changes.py` makes one from another.

    `annotations` and `view` hold, by option, the choices that the user has made: see `choices.py`.
    """

    #: The source and the recipe, with their analysis.
    fit: Fit
    #: What the user added: groups, the places of labels and the like. Each change is a step.
    annotations: Mapping[str, Any] = field(default_factory=dict)
    moves: Moves = field(default_factory=Moves)
    #: Counts that are shown in place of the table's. A document has these or moves, never both.
    supposed: Supposed = field(default_factory=Supposed)
    #: How the user is looking: dimensions, zoom, selection and the like. No change is a step.
    view: Mapping[str, Any] = field(default_factory=dict)
    #: The dimensions that refits have reversed, and that are drawn flipped to make up for it.
    mirrored: frozenset[int] = frozenset()
    #: The survey's own map and its crosstabs, as they were left, apart from the one on show.
    other_maps: tuple["Document", ...] = ()
    #: What the user should know of how this analysis came about.
    notes: tuple[str, ...] = ()

    @property
    def source(self) -> Source:
        return self.fit.source

    @property
    def recipe(self) -> Recipe:
        return self.fit.recipe

    @property
    def analysis(self) -> Analysis:
        return self.fit.analysis

    @property
    def revision(self) -> Revision:
        return self.fit.revised(self.moves)

    @property
    def choices(self) -> dict[str, Any]:
        return {**self.annotations, **self.view}

    @cached_property
    def options(self) -> Mapping[str, Any]:
        """Every option's value on this map, with points by label."""
        fit, choices = self.fit, self.choices
        options = {
            name: applied(fit, name, choices[name]).value
            if name in choices
            else default_of(fit, name)
            for name in OPTIONS
        }
        if mirrored := {dim for dim in self.mirrored if dim <= len(fit.core.singular)}:
            options["flip"] = tuple(sorted(mirrored ^ set(options["flip"])))
        options["dims"] = dims_under(options["plane"], options["dims"])
        options["plane"] = mirrored_plane(options["plane"], options["dims"], self.mirrored)
        options["axis_names"] = with_ends_swapped(options["axis_names"], self.mirrored)
        options["hide_groups"] = hidden_groups(fit.core, options, strict=False)
        return options

    @property
    def dormant(self) -> dict[str, str]:
        """By option, why its choice cannot apply to this map."""
        reasons = {
            name: applied(self.fit, name, each).why_not for name, each in self.choices.items()
        }
        return {name: reason for name, reason in reasons.items() if reason}

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.fit.warnings, *self.notes]))

    def has_same_work(self, other: "Document") -> bool:
        """Whether the two differ in their views at most."""
        same_fit = self.fit is other.fit
        work = ("annotations", "moves", "supposed")
        return same_fit and all(getattr(self, name) == getattr(other, name) for name in work)
