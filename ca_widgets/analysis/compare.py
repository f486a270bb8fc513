"""Several tables of the same rows and columns, such as the waves of a survey, on one map."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.changes import Changes, TickSampling
from ca_widgets.analysis.core import SIDES, Method, Recipe, SupplementarySet
from ca_widgets.analysis.inference.counts import holds_presences, unless_counts
from ca_widgets.analysis.inference.ellipses import Sampling
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.projection import profiles_of, squared_distances
from ca_widgets.analysis.result import Analysis, keeping_warnings
from ca_widgets.errors import InputError, quote, quote_all, warn
from ca_widgets.tables.checks import check_cells
from ca_widgets.tables.convert import as_table, title_of
from ca_widgets.tables.matching import match_as_read
from ca_widgets.tables.table import Matrix, Positions, Sample, Table
from ca_widgets.tables.tick_products import products_of

_METHOD = Method("compare", "Pooled correspondence analysis")
_NO_IMPLIED = undefined("This map is of a sum of tables. For implied counts, use ca on one table.")
_PRESENCES = "The cells are all 0 or 1. Presences are no sample of counts, so nothing is tested."


class WaveAnalysis(Analysis):
    """The result of `compare`. Its supplementary rows are each table's own, as `(row, name)`."""

    @property
    def changes(self) -> pd.DataFrame:
        """A line for each row and each pair of consecutive tables that both have it.

        `distance` is the chi-square distance between the row's two profiles. The test is of the
        whole profiles, whatever the map shows of them, and takes the tables for independent
        samples. The `adjusted p-value` is Holm's, over all the lines. Where there is no test, its
        figures are NaN and a warning says why.
        """
        changes = self._core.changes
        assert changes is not None
        if changes.note:
            warn(changes.note)
        return changes.frame.copy()


@keeping_warnings
def compare(
    tables: Mapping[Any, Any], dimensions: int | None = None, title: str | None = None
) -> WaveAnalysis:
    """Map several tables together, and test how each row changed from one to the next.

    `tables` maps names to tables, in order, as `crosstab` and `grid` give with `by=`. The axes are
    those of their sum. Labels are matched by name. A row that a table lacks has no point there,
    and columns that are not in every table are left out.

    >>> import ca_widgets as caw
    >>> sexes = caw.crosstab(caw.datasets.titanic(), "Class", "Survived", "Count", by="Sex")
    >>> caw.compare(sexes).changes.set_index("row")["chi-square"].round(1).to_dict()
    {'3rd': 61.7, '1st': 135.1, '2nd': 149.3, 'Crew': 51.5}
    """
    given = _tables_in(tables)
    if title is None and len(titles := {title_of(each, None) for each in tables.values()}) == 1:
        (title,) = titles
    waves = _on_common_columns(given)
    rows, places = _all_rows(list(waves.values()))
    lines = _stacked(waves, rows, places)
    row_of = np.concatenate(places)
    pooled = _summed(lines, row_of, rows)
    core = ca(pooled, dimensions, title=title)._core

    columns = core.point_set("columns")
    wave_of = np.repeat(np.arange(len(waves)), [len(each) for each in places])
    order = np.lexsort((wave_of, row_of))
    order = order[lines.row_sums[order] > 0]
    lines = lines.take(order, np.flatnonzero(pooled.column_sums > 0))
    steps = np.flatnonzero((np.diff(row_of[order]) == 0) & (np.diff(wave_of[order]) == 1))
    if not len(steps):
        raise InputError(
            "No row is in two consecutive tables, so nothing can be compared. Label the rows "
            f"alike; the tables have {quote_all(rows, 12)}."
        )
    profiles = profiles_of(lines)
    sampling = _sampling(waves, lines, order, columns.standard)
    placed = SupplementarySet(
        labels=lines.rows,
        mass=lines.row_sums / pooled.total,
        principal=np.asarray(profiles.values @ columns.standard),
        squared_distance=Lazy(squared_distances, profiles, columns.mass),
        profiles=known(profiles),
        ellipses=sampling,
    )
    sizes = len(core.point_set("rows").labels), len(columns.labels)
    return WaveAnalysis(
        replace(
            core,
            method=_METHOD,
            recipe=known(
                Recipe(compare, {"tables": given, "dimensions": dimensions, "title": title})
            ),
            point_sets={
                side: known(replace(core.point_set(side), implied=_NO_IMPLIED)) for side in SIDES
            },
            supplements={"rows": placed},
            changes=Changes(list(waves), steps, steps + 1, profiles, columns.mass, sampling),
            subject=f"{len(waves):,} tables of {sizes[0]:,} rows and {sizes[1]:,} columns",
        )
    )


def _tables_in(tables: Any) -> dict[Hashable, Table]:
    if not isinstance(tables, Mapping):
        raise InputError(
            "compare takes tables by name, in order, such as {'2023': first, '2024': second}; "
            f"got a {type(tables).__name__}. From records, use crosstab or grid with by=."
        )
    if len(tables) < 2:
        raise InputError(
            f"compare needs at least two tables, and got {len(tables)}. For one, use ca(table)."
        )
    checked = {}
    for name, data in tables.items():
        if getattr(data, "empty", False) or (isinstance(data, list) and not data):
            raise _empty(name, "it has no cells")
        try:
            checked[name] = table = as_table(data)
            check_cells(table)
        except InputError as error:
            raise InputError(f"In the table {quote(name)}: {error}") from error
        if not table.total:
            raise _empty(name, "every cell is zero")
    return checked


def _empty(name: Hashable, cause: str) -> InputError:
    return InputError(
        f"The table {quote(name)} is empty: {cause}. Leave it out, or give its counts."
    )


def _on_common_columns(tables: Mapping[Hashable, Table]) -> dict[Hashable, Table]:
    """Each with the columns that all have, in the order and the spelling of the first."""
    first = next(iter(tables.values())).columns
    found = np.array([match_as_read(table.columns, first) for table in tables.values()])
    common = np.asarray((found >= 0).all(axis=0))
    if common.sum() < 2:
        some = f"only the column {quote_all(first[common])}" if common.any() else "no columns"
        have = "; ".join(f"{quote(n)} has {quote_all(t.columns, 4)}" for n, t in tables.items())
        raise InputError(
            f"The tables have {some} in common, and a comparison needs two: {have}. Label the "
            "columns alike."
        )
    kept, left_out = {}, []
    for (name, table), at in zip(tables.items(), found[:, common], strict=True):
        left_out += table.columns.delete(at).tolist()
        kept[name] = replace(table.take(columns=at), columns=first[common])
        if not kept[name].total:
            raise _empty(name, "it has no counts in the columns that all the tables share")
    if left_out:
        warn(f"Left out the column {quote_all(dict.fromkeys(left_out))}, not in every table.")
    return kept


def _all_rows(tables: list[Table]) -> tuple[pd.Index, list[Positions]]:
    """Every table's rows in order of appearance, and where each table's own are among them."""
    rows, places = tables[0].rows, []
    for table in tables:
        at = match_as_read(rows, table.rows)
        if (new := at < 0).any():
            at[new] = len(rows) + np.arange(new.sum())
            rows = rows.append(table.rows[new])
        places.append(at)
    return rows, places


def _stacked(waves: Mapping[Hashable, Table], rows: pd.Index, places: list[Positions]) -> Table:
    """One table below another, with the rows labelled `(row, name)`."""
    tables = list(waves.values())
    wave_of = np.repeat(np.arange(len(tables)), [len(each) for each in places])
    levels: Any = [rows.to_flat_index(), pd.Index(list(waves), tupleize_cols=False)]
    codes: Any = [np.concatenate(places), wave_of]
    labels = pd.MultiIndex(levels, codes, names=[rows.name, "table"])
    values = _one_below_another([table.values for table in tables])
    squares = _one_below_another([table.squares for table in tables])
    return Table(values, labels, tables[0].columns, _sample(waves, values, squares))


def _one_below_another(parts: list[Any]) -> Any:
    if all(isinstance(part, np.ndarray) for part in parts):
        return np.vstack(parts)
    from scipy.sparse import csr_array, vstack

    return csr_array(vstack([csr_array(part) for part in parts]))


def _sample(waves: Mapping[Hashable, Table], values: Any, squares: Any) -> Sample | None:
    """What the tables stand for together. If any is no sample, nor is the whole."""
    for name, table in waves.items():
        if reason := unless_counts(table, "tests").value:
            return Sample(None, reason if table.sample else f"In {quote(name)}: {reason}")
    if not any(table.has_sampling_weights for table in waves.values()):
        return None
    return _weighted(values, squares)


def _weighted(values: Any, squares: Any) -> Sample:
    unit = float(squares.sum() / values.sum())
    if isinstance(values, np.ndarray):
        cell_units = np.divide(squares, values, out=np.full(values.shape, unit), where=values > 0)
    else:
        values = values.copy()
        values.eliminate_zeros()
        cell_units = squares * values.power(-1)
    note = "The tables have sampling weights, so tests use effective sizes."
    return Sample(unit, note, exact=False, cell_units=cell_units)


def _summed(lines: Table, row_of: Positions, rows: pd.Index) -> Table:
    from scipy.sparse import csr_array

    adder = csr_array((np.ones(len(row_of)), (row_of, np.arange(len(row_of)))))
    values: Any = adder @ lines.values
    sample = (
        _weighted(values, adder @ lines.squares) if lines.has_sampling_weights else lines.sample
    )
    return Table(values, rows, lines.columns, sample)


def _sampling(
    waves: Mapping[Hashable, Table], lines: Table, order: Positions, vertices: Matrix
) -> Lazy[Sampling]:
    """`lines` are those at `order` among all the tables' rows, one table after another."""
    by_table = [products_of(table, lines.columns) for table in waves.values()]
    if all(each is not None for each in by_table):
        products = np.concatenate([each for each in by_table if each is not None])[order]
        sample = _weighted(lines.block(), np.diagonal(products, axis1=1, axis2=2))
        return known(TickSampling(replace(lines, sample=sample), vertices, list(products)))
    if holds_presences(lines):
        return undefined(_PRESENCES)
    return Lazy(Sampling, lines, vertices, unless=unless_counts(lines, "tests"))
