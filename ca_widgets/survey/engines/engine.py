"""What is asked of a lazy engine. Only aggregates and a few leading records ever come back."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

import pandas as pd

from ca_widgets.errors import InputError
from ca_widgets.survey.burt import Counts
from ca_widgets.survey.variables import Measure, Variable
from ca_widgets.tables.table import Matrix


class Summary(NamedTuple):
    """Of a column of numbers. `least`, `most` and `fraction` are NaN if none is known."""

    records: float
    known: float
    zeros: float
    #: The weighted sum of the known values, and the sum of their weights.
    total: float
    weight: float
    least: float
    most: float
    #: The largest fractional part.
    fraction: float


class Engine(Protocol):
    """Where `weight` names a column, records of weight zero are passed over, except by `pairs`."""

    names: list[Hashable]

    def is_numeric(self, name: Hashable) -> bool: ...

    def is_boolean(self, name: Hashable) -> bool: ...

    def records(self) -> int: ...

    def summaries(self, names: Sequence[Hashable], weight: Hashable | None) -> list[Summary]: ...

    def head(self, names: Sequence[Hashable], count: int) -> list[pd.Series]:
        """At most this many records of each column, without reading the rest."""

    def distinct(self, names: Sequence[Hashable], weight: Hashable | None) -> list[pd.Series]:
        """Each column's different values, a missing one included."""

    def pairs(self, row: Hashable, column: Hashable, weight: Hashable | None) -> pd.DataFrame:
        """The pairs of values that occur, as `down` and `across`, with their number of `records`.

        With a weight, also its `total`, the sums of its `squares` and of its `fractions`, its
        `least` value, and how many values are `known`.
        """

    def count(
        self,
        variables: Sequence[Variable],
        measures: Sequence[Measure],
        weight: Hashable | None,
        power: int = 1,
    ) -> Counts:
        """Every pair of the variables that `distinct` found, counted in one scan.

        Each record counts for its weight to this power.
        """

    def with_means(self, variables: Sequence[Variable], values: Matrix) -> Any:
        """The frame, still lazy, with columns `dimension_1`, `dimension_2`, … added.

        `values` has a row for each category. A record's rows are summed, then divided by the last
        column of that sum; where that is 0, the record's coordinates are missing.
        """


def dimension_names(count: int) -> list[str]:
    return [f"dimension_{number}" for number in range(1, count + 1)]


def unstable_frame_error() -> InputError:
    return InputError(
        "The lazy frame gave different records each time that it was read. Seed any sampling in "
        "it, or write it to a file and analyse that."
    )
