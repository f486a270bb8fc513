"""The arrays behind a result: what every method fills in, and all that later layers read.

Users see `Analysis`, which wraps a `Core` in labelled pandas copies. Reports, charts and widgets
read `analysis._core`, and ask whether a part is `defined` instead of asking which method ran.
Nothing writes to these arrays.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Literal, TypeAlias, TypeVar

import numpy as np
import pandas as pd

from ca_widgets.errors import UndefinedError
from ca_widgets.tables.table import Matrix, Positions, Table, Vector

Side: TypeAlias = Literal["row", "column"]
SIDES: tuple[Side, Side] = ("row", "column")
OTHER: dict[Side, Side] = {"row": "column", "column": "row"}

T = TypeVar("T")


class Part(Generic[T]):
    """A statistic computed on first use, or the reason why this analysis has none.

    `source` is the computation, or the reason as a sentence. A computation that can only tell by
    looking at the data raises `UndefinedError` itself.
    """

    def __init__(self, source: Callable[[], T] | str) -> None:
        self._source = source

    @cached_property
    def value(self) -> T:
        if isinstance(self._source, str):
            raise UndefinedError(self._source)
        return self._source()

    @property
    def why_not(self) -> str | None:
        """The reason why there is no value, if there is none. Finding out computes the value."""
        try:
            _ = self.value
        except UndefinedError as error:
            return str(error)
        return None

    @property
    def defined(self) -> bool:
        return self.why_not is None


@dataclass(frozen=True, eq=False)
class Cloud:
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
    squared_distance: Part[Vector]
    #: One row for each point, summing to 1 over the points of the other set.
    profiles: Part[Table]
    #: Sampling covariances (points × K × K) of the principal coordinates at some positions.
    covariances: Part[Callable[[Positions], Matrix]]
    #: Ways to colour the points, by name: one level for each point, never missing.
    groups: Mapping[str, "pd.Categorical[Any]"] = field(default_factory=dict)
    #: Weights of the squared differences between two profiles; `None` for chi-square distance.
    metric: Part[Vector] | None = None

    @property
    def principal(self) -> Matrix:
        return self.standard * self.scale

    @property
    def contribution(self) -> Matrix:
        """Share of each dimension's inertia that each point accounts for."""
        return self.weight[:, None] * self.standard**2


@dataclass(frozen=True, eq=False)
class Supplement:
    """Points that are placed on the map without shaping it."""

    labels: pd.Index
    #: Each point's share of the active total, had it been active.
    mass: Vector
    principal: Matrix
    squared_distance: Part[Vector]
    #: Profiles over the active points of the other set, from which a revision projects them.
    profiles: Part[Table]
    groups: Mapping[str, "pd.Categorical[Any]"] = field(default_factory=dict)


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
    frame: Part[pd.DataFrame]


@dataclass(frozen=True)
class ChiSquare:
    """Pearson's test of independence, without Yates' correction."""

    statistic: float
    dof: int
    p_value: float
    #: Says so when expected counts are too small to trust `p_value`; otherwise `None`.
    caution: str | None
    _simulate: Callable[[int, int], float] = field(repr=False, compare=False)

    def monte_carlo(self, samples: int = 9999, seed: int = 0) -> float:
        """The p-value from random tables with the same margins. One seed gives one answer."""
        return self._simulate(samples, seed)


@dataclass(frozen=True, eq=False)
class Core:
    """A solved analysis."""

    #: The method in words, such as "Correspondence analysis".
    method: str
    title: str | None
    singular: Vector
    total_inertia: float
    clouds: Mapping[Side, Part[Cloud]]
    #: The active table whose P − rc' the dimensions rebuild, as Dw F Γ' Dw with each set's weights.
    table: Part[Table]
    chi_square: Part[ChiSquare]
    recipe: Part[Recipe]
    #: Why points cannot be moved; `None` if they can.
    immovable: str | None
    supplements: Mapping[Side, Supplement] = field(default_factory=dict)
    #: What the two sets are called, in the plural.
    names: Mapping[Side, str] = field(default_factory=lambda: {"row": "rows", "column": "columns"})
    #: Correlations of outside variables (rows) with the dimensions (columns), drawn as arrows.
    arrows: pd.DataFrame | None = None
    sections: Mapping[str, Section] = field(default_factory=dict)

    def cloud(self, side: Side) -> Cloud:
        return self.clouds[side].value


def cos2(principal: Matrix, squared_distance: Vector) -> Matrix:
    """Share of each point's inertia on each dimension; 0 for a point at the centre."""
    # A profile equal to the average has coordinates of rounding error, whose ratio means nothing.
    away = squared_distance[:, None] > 1e-26
    return np.divide(
        principal**2, squared_distance[:, None], out=np.zeros_like(principal), where=away
    )
