"""The choices that turn a source into an analysis."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from ca_widgets.errors import label_text
from ca_widgets.survey.weights import is_column_name
from ca_widgets.tables.matching import match
from ca_widgets.tables.table import Table


@dataclass(frozen=True)
class Grid:
    """A grid of ticks among a survey's columns, as the arguments of `grid`."""

    columns: tuple[Hashable, ...]
    rows: Literal["first", "second"] | None = None
    by: Hashable = None

    def __iter__(self) -> Iterator[Hashable]:
        """Every column that it uses."""
        return iter(self.columns if self.by is None else (*self.columns, self.by))

    def __str__(self) -> str:
        return f"the grid at {label_text(self.columns[0])}"


#: The two things that a survey's crosstab crosses: the two parts of a grid, or two columns, which
#: are its rows and its columns. A third column splits it into a table for each level.
Pair: TypeAlias = Grid | tuple[Hashable, ...]
#: By row label and column label, the count that replaces the table's.
Edits: TypeAlias = Mapping[tuple[Hashable, Hashable], float]

#: The methods of `mca` that are not defined with passive categories.
WITHOUT_PASSIVE = ("adjusted", "joint")


@dataclass(frozen=True)
class Recipe:
    """It keeps choices that cannot be used at present, so that they return when they can."""

    #: A name in `METHODS`.
    method: str
    #: The method's keywords, apart from those that the source holds.
    arguments: Mapping[str, Any] = field(default_factory=dict)
    #: If given, the map is not of the survey but of this crosstab of its columns.
    pair: Pair | None = None
    #: The keywords of `ca` for that crosstab.
    crosstab_arguments: Mapping[str, Any] = field(default_factory=dict)
    #: Of the table, or of the crosstab.
    edits: Edits = field(default_factory=dict)

    @property
    def table_arguments(self) -> Mapping[str, Any]:
        """The keywords with which the table, or the crosstab, is analysed."""
        return self.crosstab_arguments if self.pair else self.arguments

    def with_table_arguments(self, **changes: Any) -> "Recipe":
        arguments = {**self.table_arguments, **changes}
        if self.pair:
            return replace(self, crosstab_arguments=arguments)
        return replace(self, arguments=arguments)


def usable_for_survey(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `mca`, without the choices that other choices have suspended."""
    usable = dict(arguments)
    if usable.get("method") in WITHOUT_PASSIVE:
        usable |= {"passive": [], "rare": None}
    if usable.get("passive"):
        hidden = merged_away(usable.get("merge", {}))
        usable["passive"] = [entry for entry in usable["passive"] if entry not in hidden]
    if is_column_name(weights := usable.get("weights")):
        usable = _without_column(usable, weights)
    if usable.get("crossed"):
        supplementary = set(usable["supplementary"])
        usable["crossed"] = [pair for pair in usable["crossed"] if supplementary.issuperset(pair)]
    return usable


def splitting_column(pair: Pair) -> Hashable:
    """`None` if the crosstab is one table."""
    if isinstance(pair, Grid):
        return pair.by
    return pair[2] if len(pair) > 2 else None


def counting_call(pair: Pair) -> tuple[str, list[Any], dict[str, Any]]:
    """The method of a multiple analysis that counts this crosstab, with its arguments."""
    by = splitting_column(pair)
    keywords = {} if by is None else {"by": by}
    if not isinstance(pair, Grid):
        return "crosstab", list(pair[:2]), keywords
    return "grid", [list(pair.columns)], keywords | ({"rows": pair.rows} if pair.rows else {})


def merged_away(merge: Mapping[Hashable, Mapping[Hashable, list[Any]]]) -> set[str]:
    """The categories, as "column:level", that exist only while their levels are not merged."""
    labels = set()
    for column, groups in merge.items():
        members = {label_text(member) for members in groups.values() for member in members}
        gone = members - set(map(label_text, groups))
        labels |= {f"{label_text(column)}:{level}" for level in gone}
    return labels


def _without_column(arguments: dict[str, Any], column: Hashable) -> dict[str, Any]:
    """While a column holds the weights, it has no other role."""
    changes: dict[str, Any] = {}
    for keyword in ("supplementary", "unused", "categorical"):
        if arguments.get(keyword):
            changes[keyword] = [name for name in arguments[keyword] if name != column]
    for keyword in ("cut", "merge", "order"):
        if arguments.get(keyword):
            changes[keyword] = {k: rule for k, rule in arguments[keyword].items() if k != column}
    if arguments.get("passive"):
        prefix = f"{label_text(column)}:"
        changes["passive"] = [
            entry for entry in arguments["passive"] if not label_text(entry).startswith(prefix)
        ]
    return arguments | changes


def usable_for_crosstab(arguments: Mapping[str, Any], table: Table) -> dict[str, Any]:
    """The keywords of `ca`, without the rows and columns that a recoding has taken away."""
    usable = dict(arguments)
    for side, labels in (("rows", table.rows), ("columns", table.columns)):
        for keyword in (f"supplementary_{side}", f"passive_{side}"):
            usable[keyword] = [label for label in usable.get(keyword, ()) if label in labels]
    return usable


def have_same_cells(first: Table, second: Table) -> bool:
    """Whether two tables have the same labels and counts. Sparse ones are not made dense."""
    if not (first.rows.equals(second.rows) and first.columns.equals(second.columns)):
        return False
    if isinstance(first.values, np.ndarray) or isinstance(second.values, np.ndarray):
        return np.array_equal(first.block(), second.block(), equal_nan=True)
    return not (first.values - second.values).count_nonzero()


def located_edits(table: Table, edits: Edits) -> tuple[Any, Any, Any]:
    """The row positions, column positions and counts of the edits whose cells the table has."""
    rows, columns = (
        match(labels, pd.Index([cell[axis] for cell in edits], dtype=object, tupleize_cols=False))
        for axis, labels in enumerate((table.rows, table.columns))
    )
    found = (rows >= 0) & (columns >= 0)
    return rows[found], columns[found], np.array(list(edits.values()), dtype=np.float64)[found]


def edited(table: Table, edits: Edits) -> Table:
    """The table with its edits. A sparse one stays sparse."""
    if not edits:
        return table
    rows, columns, counts = located_edits(table, edits)
    values: Any = table.values
    if isinstance(values, np.ndarray):
        values = values.copy()
        values[rows, columns] = counts
    elif len(counts):
        from scipy.sparse import csr_array

        old_counts = np.asarray(values[rows, columns]).ravel()
        values = values - csr_array((old_counts, (rows, columns)), shape=table.shape)
        values = values + csr_array((counts, (rows, columns)), shape=table.shape)
        values.eliminate_zeros()
    return replace(table, values=values)
