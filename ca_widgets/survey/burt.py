"""The Burt matrix and the indicator matrix, from category codes.

Neighbouring variables are packed into one code, so a single count of a pair of packs gives the
tables of all the pairs of variables between them: 21 counts instead of 190, for twenty variables
of five levels.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from ca_widgets.survey.variables import Codes, Variable, offsets
from ca_widgets.tables.progress import progress, slices
from ca_widgets.tables.table import Matrix, Positions, Values, Vector

#: Past this many categories, the Burt matrix is kept sparse, unless the variables have few levels.
MOST_DENSE = 2000
#: Variables with no more levels than this, on average, fill the matrix. It is then found as one
#: dense product, if it has no more categories than this.
_FEW_LEVELS, _MOST_MULTIPLIED = 12, 8000
#: That product is also the faster way for over so many variables and under so many records.
_MANY_VARIABLES, _FEW_RECORDS = 50, 5000

_BLOCK_RECORDS = 2**17


@dataclass(frozen=True, eq=False)
class Counts:
    """All that an analysis needs to know of the records."""

    burt: Values
    #: Categories × numeric variables: the weighted sum of the centred values.
    sums: Matrix
    #: Each numeric variable's weighted sum of centred squares.
    squares: Vector
    #: For a lazy frame with sampling weights, the Burt matrix of their squares.
    squared_burt: "Values | None" = None

    def __add__(self, other: "Counts") -> "Counts":
        burt: Any = self.burt
        return Counts(burt + other.burt, self.sums + other.sums, self.squares + other.squares)

    def diagonal(self) -> Vector:
        return np.array(self.burt.diagonal())

    def leading(self, size: int) -> Any:
        """The Burt matrix of the first so many categories."""
        burt: Any = self.burt
        return burt if size == burt.shape[0] else burt[:size, :size]

    def rows(self, categories: Positions) -> Any:
        burt: Any = self.burt
        return burt[categories]

    def times(self, values: Matrix) -> Matrix:
        """The product of the Burt matrix's first columns with a row of values for each."""
        burt: Any = self.burt
        return np.asarray(burt[:, : len(values)] @ values)

    def fills_over(self, cells: int) -> bool:
        burt: Any = self.burt
        return bool((burt != 0).sum() > cells)


@dataclass(frozen=True)
class Pack:
    """Neighbouring variables, coded together as the digits of one number."""

    members: range
    sizes: tuple[int, ...]
    categories: slice

    @property
    def size(self) -> int:
        return math.prod(self.sizes)

    def code(self, codes: Sequence[Any]) -> Any:
        """The pack's code from its members' codes, which are arrays or an engine's expressions."""
        packed = codes[0]
        for digit, size in zip(codes[1:], self.sizes[1:], strict=True):
            packed = packed * size + digit
        return packed

    def code_of(self, codes: Sequence[Codes], records: slice) -> Codes:
        """The pack's code for some records, from the codes of all the variables."""
        first, *others = (codes[member][records] for member in self.members)
        return np.asarray(self.code([first.astype(np.int32), *others]))

    @cached_property
    def indicator(self) -> Any:
        """One row for each code, marking its categories."""
        digits = np.unravel_index(np.arange(self.size), self.sizes)
        return indicator(digits, np.cumsum([0, *self.sizes]))


def packs_of(variables: Sequence[Variable], most: int = 256) -> list[Pack]:
    """Packs of at most this many codes, unless one variable alone has more."""
    sizes, starts = [variable.size for variable in variables], offsets(variables)
    packs, first = [], 0
    for end in range(1, len(sizes) + 1):
        if end == len(sizes) or math.prod(sizes[first : end + 1]) > most:
            categories = slice(int(starts[first]), int(starts[end]))
            packs.append(Pack(range(first, end), tuple(sizes[first:end]), categories))
            first = end
    return packs


def indicator(codes: Sequence[Codes], starts: Positions, weights: Vector | None = None) -> Any:
    """The sparse records × categories matrix that holds each record's weight, or 1."""
    from scipy.sparse import csr_array

    count, width = len(codes[0]), len(codes)
    kind = np.int32 if count * width < 2**31 else np.int64
    columns: Any = np.stack(codes, axis=1).astype(kind)
    columns += starts[:-1].astype(kind)
    cells = np.ones(count * width) if weights is None else np.repeat(weights, width)
    ends = np.arange(0, count * width + 1, width, dtype=kind)
    return csr_array((cells, columns.ravel(), ends), shape=(count, int(starts[-1])))


def counts_of(
    variables: Sequence[Variable],
    codes: Sequence[Codes],
    centred: Sequence[Vector],
    weights: Vector | None,
) -> Counts:
    return Counts(
        burt_of(variables, codes, weights), *centred_sums(variables, codes, centred, weights)
    )


def centred_sums(
    variables: Sequence[Variable],
    codes: Sequence[Codes],
    centred: Sequence[Vector],
    weights: Vector | None,
) -> tuple[Matrix, Vector]:
    """`centred` holds each numeric variable less its mean; NaN is taken to be the mean."""
    sums, squares = np.zeros((offsets(variables)[-1], len(centred))), np.zeros(len(centred))
    at_once = len(centred) > 2 and len(codes[0]) < _FEW_RECORDS
    marks = indicator(codes, offsets(variables)).T if at_once else None
    for m, values in enumerate(map(np.nan_to_num, centred)):
        weighted = values if weights is None else values * weights
        if marks is None:
            parts = zip(variables, codes, strict=True)
            sums[:, m] = np.concatenate([np.bincount(code, weighted, v.size) for v, code in parts])
        else:
            sums[:, m] = marks @ weighted
        squares[m] = weighted @ values
    return sums, squares


def burt_of(
    variables: Sequence[Variable], codes: Sequence[Codes], weights: Vector | None
) -> Values:
    """The weighted count of records in each pair of categories."""
    starts, count = offsets(variables), len(codes[0])
    few_levels = starts[-1] <= min(_MOST_MULTIPLIED, _FEW_LEVELS * len(variables))
    wide = len(variables) > _MANY_VARIABLES and count < _FEW_RECORDS
    if few_levels and (wide or starts[-1] > MOST_DENSE):
        return _multiplied_burt(starts, codes, weights)
    if starts[-1] > MOST_DENSE:
        return _sparse_burt(starts, codes, weights)
    # A pair's table is wasted work if it has many more cells than there are records.
    packs = packs_of(variables, min(256, math.isqrt(count)))
    packed = [np.empty(count, np.min_scalar_type(pack.size)) for pack in packs]
    for block in slices(count, _BLOCK_RECORDS, "Coding records"):
        for pack, code in zip(packs, packed, strict=True):
            code[block] = pack.code_of(codes, block)
    spread = [pack.indicator.toarray() for pack in packs]
    counts = np.zeros((starts[-1], starts[-1]))
    with progress("Counting pairs of variables", math.comb(len(packs), 2)) as advance:
        for g, h in combinations(range(len(packs)), 2):
            table = _count(packed[g], packed[h], (packs[g].size, packs[h].size), weights)
            pairs = spread[g].T @ table @ spread[h]
            counts[packs[g].categories, packs[h].categories] = pairs
            counts[packs[h].categories, packs[g].categories] = pairs.T
            advance(1)
    for pack, code, marks in zip(packs, packed, spread, strict=True):
        margin = np.bincount(code, weights, pack.size)
        counts[pack.categories, pack.categories] = marks.T * margin @ marks
    return counts


def _count(rows: Codes, columns: Codes, shape: tuple[int, int], weights: Vector | None) -> Matrix:
    table = np.zeros(shape[0] * shape[1])
    step = max(_BLOCK_RECORDS, len(table))
    for start in range(0, len(rows), step):
        block = slice(start, start + step)
        cells = rows[block].astype(np.int32) * shape[1] + columns[block]
        table += np.bincount(cells, None if weights is None else weights[block], len(table))
    return table.reshape(shape)


def _multiplied_burt(starts: Positions, codes: Sequence[Codes], weights: Vector | None) -> Matrix:
    """The product of the dense indicator matrix with itself, a block of records at a time."""
    size, counts = int(starts[-1]), None
    # Single precision is twice as fast, and exact for whole numbers of this size.
    whole = weights is None or (np.array_equal(weights, np.rint(weights)) and weights.sum() < 2**24)
    for block in slices(len(codes[0]), 2**24 // size, "Counting records"):
        categories = np.column_stack([code[block] for code in codes]) + starts[:-1]
        marks = np.zeros((len(categories), size), np.float32 if whole else np.float64)
        np.put_along_axis(marks, categories, 1, axis=1)
        weighted = marks
        if weights is not None and whole:
            weighted = marks * weights[block, None].astype(np.float32)
        elif weights is not None:
            marks *= np.sqrt(weights[block, None])  # A matrix times itself takes half the work.
        product = np.asarray(marks.T @ weighted, dtype=np.float64)
        counts = product if counts is None else np.add(counts, product, out=counts)
    assert counts is not None
    return counts


def _sparse_burt(starts: Positions, codes: Sequence[Codes], weights: Vector | None) -> Values:
    from scipy.sparse import csr_array

    counts: Any = csr_array((starts[-1], starts[-1]))
    for block in slices(len(codes[0]), 2**22 // len(codes), "Counting records"):
        part = [code[block] for code in codes]
        weighted = indicator(part, starts, None if weights is None else weights[block])
        counts = counts + indicator(part, starts).T.tocsr() @ weighted
    counts.sum_duplicates()
    return csr_array(counts)


def sums_over_answers(
    variables: Sequence[Variable], codes: Sequence[Codes], values: Matrix
) -> Matrix:
    """For each record, the sum of the rows of `values` that belong to its categories."""
    packs = packs_of(variables, min(4096, len(codes[0])))
    by_code = [pack.indicator @ values[pack.categories] for pack in packs]
    sums = np.zeros((len(codes[0]), values.shape[1]))
    for block in slices(len(sums), 2**13, "Placing records"):
        for pack, table in zip(packs, by_code, strict=True):
            sums[block] += table.take(pack.code_of(codes, block), axis=0)
    return sums
