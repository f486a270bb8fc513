"""Measurements and factors of a table's rows: matched to those rows, and fitted to a map."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, Section
from ca_widgets.analysis.dimensions import Dims, by_dimension, positions
from ca_widgets.analysis.inference.shuffles import blocks_of, noise_of, shuffled_within, studentised
from ca_widgets.analysis.inference.simulation import Seed, generator_of
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.errors import InputError, label_text, quote, quote_all, warn, whole_number
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.variables import encode, require_categorical
from ca_widgets.tables.columns import is_numeric, numbers_of
from ca_widgets.tables.matching import match, match_as_read
from ca_widgets.tables.progress import slices
from ca_widgets.tables.table import Matrix, Positions, Vector

#: A report tests the variables only if the rows times the variables are fewer than this.
_MOST_VALUES_TESTED = 20_000


@dataclass(frozen=True)
class Argument:
    """An argument that has a line for each row of the table, as its messages call it."""

    name: str
    #: One of its columns.
    one: str
    #: One row of the table.
    row: str

    @property
    def plural(self) -> str:
        return f"{self.one}s"

    def labelled(self, given: Any, rows: pd.Index) -> pd.DataFrame:
        """A private frame, labelled as the table's rows are. An array is matched by position."""
        if isinstance(given, pd.Series):
            given = given.to_frame(self.one if given.name is None else given.name)
        frame = open_records(given)
        if not isinstance(frame, pd.DataFrame):
            raise InputError(f"The {self.plural} must be in memory. Collect them into a DataFrame.")
        frame = frame.copy()
        if not isinstance(given, pd.DataFrame) and isinstance(frame.index, pd.RangeIndex):
            if len(frame) != len(rows):
                raise InputError(
                    f"The table has {len(rows):,} {self.row}s and the {self.plural} have "
                    f"{len(frame):,} rows. Give one row for each {self.row} of the table, or a "
                    "DataFrame that is labelled as the table is."
                )
            frame.index = rows
        if not frame.index.is_unique:
            twice = quote_all(frame.index[frame.index.duplicated()].unique())
            raise InputError(f"The {self.plural} list the {self.row} {twice} twice. Keep one row.")
        return frame

    def aligned(self, frame: pd.DataFrame, active: pd.Index, listed: pd.Index) -> pd.DataFrame:
        """The lines of the `active` rows, in their order, out of all `listed` in the table."""
        # pandas' default numbering is no label, and row '1' need not be its second line.
        numbered = frame.index.equals(pd.RangeIndex(len(frame))) and frame.index.name is None
        find = match if numbered else match_as_read
        order = find(frame.index, active)
        if (order < 0).any():
            raise InputError(
                f"The {self.plural} lack the {self.row} {quote_all(active[order < 0])}; they have "
                f"{quote_all(frame.index) or 'none'}. {self._how_to_label(frame, active)}"
            )
        if (extra := find(listed, frame.index) < 0).any():
            warn(
                f"Left out the {self.plural} of {quote_all(frame.index[extra])}, not in the table."
            )
        return pd.DataFrame(frame.iloc[order]).set_axis(active)

    def _how_to_label(self, frame: pd.DataFrame, active: pd.Index) -> str:
        for name, column in frame.items():
            if column.is_unique and (match_as_read(pd.Index(column), active) >= 0).all():
                return f"Label their rows with {self.name}.set_index({quote(name)})."
        return "Label their rows as the table's rows are."

    def numbers(self, column: pd.Series) -> dict[str, Vector]:
        """By label: a measurement itself, or a dummy for each level of a factor."""
        if is_numeric(column):
            return {label_text(column.name): numbers_of(column)}
        if column.dtype.kind in "mM":
            raise InputError(
                f"The {self.one} {quote(column.name)} holds dates or durations. Turn them into "
                "numbers, such as days since the first, or give the column a categorical type."
            )
        variable, codes = encode(column)
        require_categorical(variable, len(codes))
        return {label: (codes == level) * 1.0 for level, label in enumerate(variable.labels)}


ROW_VARIABLES = Argument("row_variables", "row variable", "row")


def has_value(column: pd.Series) -> Any:
    return np.isfinite(numbers_of(column)) if is_numeric(column) else column.notna().to_numpy()


def standardised(values: Matrix, mass: Vector) -> Matrix:
    """Columns centred, multiplied by the root of the masses and scaled to length 1."""
    columns = np.sqrt(mass)[:, None] * (values - mass @ values / mass.sum())
    tiny = np.finfo(float).tiny
    columns /= np.maximum(np.abs(columns).max(axis=0), tiny)  # Huge units would overflow.
    return np.asarray(columns / np.maximum(np.linalg.norm(columns, axis=0), tiny))


def centroids_of(frame: pd.DataFrame, mass: Vector, principal: Matrix) -> pd.DataFrame:
    """Each level of each factor, at the weighted mean of its rows."""
    labels, means = [], [np.empty((0, principal.shape[1]))]
    for _, column in frame.items():
        if not is_numeric(column):
            variable, codes = encode(column)
            levels = len(variable.levels)
            weights = (codes == np.arange(levels)[:, None]) * mass
            labels += variable.labels[:levels]
            means.append(weights @ principal / weights.sum(axis=1, keepdims=True))
    return by_dimension(np.vstack(means), pd.Index(labels, name="level"))


def factors_in(frame: pd.DataFrame) -> tuple[str, ...]:
    return tuple(label_text(name) for name, column in frame.items() if not is_numeric(column))


@dataclass(frozen=True, eq=False)
class FittedVariables:
    """Variables set beside a map that they did not shape. Each uses the rows that have a value."""

    #: A line for each active row. Every column varies.
    frame: pd.DataFrame
    mass: Vector
    principal: Matrix

    def correlations(self) -> pd.DataFrame:
        """Of each measurement with each dimension."""
        names, lines = [], [np.empty((0, self.principal.shape[1]))]
        for name, column in self.frame.items():
            if is_numeric(column):
                rows = has_value(column)
                values = standardised(numbers_of(column)[rows, None], self.mass[rows])
                lines.append(values.T @ standardised(self.principal[rows], self.mass[rows]))
                names.append(label_text(name))
        return by_dimension(np.vstack(lines), pd.Index(names, name="variable"))

    def tests(self, dims: Dims, permutations: int, seed: Seed) -> pd.DataFrame:
        plane = self.principal[:, positions(dims, self.principal.shape[1])]
        permutations, random = whole_number("permutations", permutations, 1), generator_of(seed)
        figures = []
        for _, column in self.frame.items():
            rows = has_value(column)
            figures.append(_test(column[rows], self.mass[rows], plane[rows], permutations, random))
        index = pd.Index(list(self.frame.columns), name="variable", tupleize_cols=False)
        return pd.DataFrame(figures, index, ["r2", "p-value"])


def _test(
    column: pd.Series, mass: Vector, plane: Matrix, permutations: int, random: np.random.Generator
) -> tuple[float, float]:
    """One variable's r² and its p-value."""
    mass = mass / mass.sum()
    root = np.sqrt(mass)[:, None]
    places = root * (plane - mass @ plane)
    values: Any
    explain: Callable[[Any, Vector, Matrix], tuple[Vector, Matrix]]
    if is_numeric(column):
        # On orthonormal axes, the sum of the squared correlations is the regression's r².
        vectors, singular, _ = np.linalg.svd(places, full_matrices=False)
        places = vectors[:, singular > 1e-10 * singular[0]]
        values, total, explain = standardised(numbers_of(column)[:, None], mass) / root, 1.0, _along
    else:
        values, total, explain = encode(column)[1], float(np.sum(places**2)), _between
    blocks, noise = blocks_of(mass), noise_of(np.sum(places**2, axis=1), mass)
    values = values.ravel()
    explained, leverages = explain(values[None], mass, places)
    observed, extreme = studentised(explained, leverages, noise), 0
    for batch in slices(permutations, 2**17 // len(mass), "Shuffling rows"):
        orders = shuffled_within(blocks, batch.stop - batch.start, random)
        ratios = studentised(*explain(values[orders], mass, places), noise)
        extreme += int(np.sum(ratios >= observed * (1 - 1e-10)))
    return float(explained[0] / (total or np.nan)), (extreme + 1) / (permutations + 1)


def _along(values: Matrix, mass: Vector, places: Matrix) -> tuple[Vector, Matrix]:
    """For each order of a measurement: the squares that it explains, and the rows' leverages."""
    columns = standardised(values.T, mass).T
    return np.sum((columns @ places) ** 2, axis=1), columns**2


def _between(codes: Positions, mass: Vector, places: Matrix) -> tuple[Vector, Matrix]:
    """The same for each order of a factor."""
    orders, levels = len(codes), int(codes.max()) + 1
    cells = codes + levels * np.arange(orders)[:, None]

    def by_level(values: Vector) -> Vector:
        return np.bincount(cells.ravel(), np.tile(values, orders)).astype(float)

    masses = by_level(mass)
    squares = sum(by_level(np.sqrt(mass) * axis) ** 2 for axis in places.T) / masses
    return squares.reshape(orders, levels).sum(axis=1), mass / masses[cells] - mass


def with_row_variables(core: Core, given: Any) -> Core:
    """The analysis of a table, with these variables fitted to its map."""
    recipe, rows = core.recipe.value, core.point_set("rows")
    listed = recipe.arguments["table"].rows
    labelled = ROW_VARIABLES.labelled(given, listed)
    frame = _usable(ROW_VARIABLES.aligned(labelled, rows.labels, listed))
    fitted = FittedVariables(frame, rows.mass, rows.principal)
    arrows, factors = fitted.correlations(), factors_in(frame)
    slow = frame.size > _MOST_VALUES_TESTED
    too_many = "There are too many rows for a quick test. Run variable_tests()." if slow else None
    plane = "dimension 1" if len(core.singular) == 1 else "dimensions 1 and 2"
    sections = {
        "variable tests": Section(
            f"Fit of the row variables to {plane}",
            Lazy(fitted.tests, None, 999, 0, unless=too_many),
        ),
        "correlations": Section(
            "Correlations of the measurements with the dimensions",
            known(arrows) if len(arrows) else undefined("No row variable is a measurement."),
            by_dimension=True,
        ),
        "centroids": centroids_section(frame, rows.mass, rows.principal),
    }
    return replace(
        core,
        recipe=known(replace(recipe, arguments={**recipe.arguments, "row_variables": labelled})),
        arrows=arrows if len(arrows) else None,
        factors=factors,
        variable_tests=known(fitted.tests),
        sections={**core.sections, **sections},
    )


def centroids_section(frame: pd.DataFrame, mass: Vector, principal: Matrix) -> Section:
    return Section(
        "Centroids of the factors' levels",
        Lazy(
            centroids_of, frame, mass, principal, unless=None if factors_in(frame) else _NO_FACTOR
        ),
        by_dimension=True,
    )


_NO_FACTOR = "No variable is a factor. If numbers are codes, give their column a categorical type."


def can_be_fitted(column: pd.Series) -> bool:
    """Whether a column is a measurement or a factor that varies, and no identifier or date."""
    known = column[has_value(column)]
    try:
        return encode(known)[0].size > 1 and bool(ROW_VARIABLES.numbers(known))
    except InputError:
        return False


def _usable(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the variables that do not vary. Those that cannot be fitted are refused."""
    constant = []
    for name, column in frame.items():
        rows = has_value(column)
        if encode(column[rows])[0].size < 2:
            constant.append(name)
            continue
        ROW_VARIABLES.numbers(column[rows])
        if not rows.all():
            warn(
                f"The row variable {quote(name)} is missing for {quote_all(frame.index[~rows])}, "
                "so it is fitted to the other rows."
            )
    if len(constant) == frame.shape[1]:
        raise InputError("No row variable varies between the rows. Give one that does.")
    if constant:
        warn(f"Left out the row variable {quote_all(constant)}: every row has the same value.")
    return frame.drop(columns=constant)
