"""The constraints and conditions of a canonical analysis, turned into orthonormal columns."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ca_widgets.analysis.row_variables import Argument, has_value, standardised
from ca_widgets.errors import InputError, quote, quote_all, warn
from ca_widgets.tables.table import Matrix, Vector

CONSTRAINTS = Argument("constraints", "constraint", "site")
CONDITIONS = Argument("conditions", "condition", "site")

#: As in R, a column is aliased when the columns before it leave less than this of its length.
_ALIASED = 1e-7


@dataclass(frozen=True, eq=False)
class Design:
    """Variables as columns of numbers, with one dummy for each level of a factor."""

    #: By variable, its columns: centred, multiplied by the root of the masses, of length 1.
    #: A variable that adds nothing to those before it is not here.
    terms: Mapping[Hashable, Matrix]
    #: The same columns by label, without the levels that other variables already tell.
    columns: Mapping[str, Vector]
    #: Orthonormal columns for all that the variables add to what was held.
    basis: Matrix


def beyond(held: Matrix, columns: Matrix) -> Matrix:
    """Orthonormal columns for what `columns`, each of length 1, add to the orthonormal `held`."""
    basis = held
    for column in columns.T:
        rest = column - basis @ (column @ basis)
        rest -= basis @ (rest @ basis)  # Once is not enough when the columns nearly align.
        if np.linalg.norm(rest) > _ALIASED:
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
    return basis[:, held.shape[1] :]


def design_of(
    argument: Argument, frame: pd.DataFrame, mass: Vector, conditions: Design | None = None
) -> Design:
    """The design of a frame that has a line for each active site."""
    held = held_by(conditions, mass)
    earlier = dict(conditions.terms) if conditions else {}
    terms: dict[Hashable, Matrix] = {}
    dropped: list[Hashable] = []
    basis, by_label, causes = held, {}, []
    for name, values in frame.items():
        columns, rank, aliased = _columns(argument, values, mass), basis.shape[1], []
        for position, (label, column) in enumerate(columns.items()):
            added = beyond(basis, column[:, None])
            basis = np.hstack([basis, added])
            # The last level always follows from the others, and keeps its correlations.
            is_last_level = position == len(columns) - 1 and basis.shape[1] > rank
            if added.size or is_last_level:
                by_label[label] = column
            else:
                aliased.append(label)
        own = np.column_stack(list(columns.values())) if columns else np.empty((len(mass), 0))
        if aliased:
            causes.append(_cause(name, own, earlier | terms))
        if basis.shape[1] > rank:
            terms[name] = own
        dropped += aliased if name in terms else [name]
    if not terms and argument is CONSTRAINTS:
        beyond_what = " once the conditions are removed" if conditions else ""
        raise InputError(
            f"No constraint varies between the sites{beyond_what}. Add one that does, or use ca."
        )
    if dropped:
        before = "conditions and the " if conditions else ""
        warn(
            f"Left out the {argument.one} {quote_all(dropped, 20)}: constant, or a combination of "
            f"the {before}{argument.plural} before it. {''.join(causes[:5])}The map is the same "
            "without it."
        )
    return Design(terms, by_label, basis[:, held.shape[1] :])


def held_by(conditions: Design | None, mass: Vector) -> Matrix:
    """Orthonormal columns for all that is removed before the fit: the mean and any conditions."""
    root = np.sqrt(mass)[:, None]
    return root if conditions is None else np.hstack([root, conditions.basis])


def _columns(argument: Argument, values: pd.Series, mass: Vector) -> dict[str, Vector]:
    if (lacking := ~has_value(values)).any():
        raise InputError(
            f"The {argument.one} {quote(values.name)} is missing or infinite at the site "
            f"{quote_all(values.index[lacking])}. Fill it in, or leave out the site or the "
            f"{argument.one}."
        )
    return {
        label: standardised(numbers[:, None], mass)[:, 0]
        for label, numbers in argument.numbers(values).items()
        if numbers.min() < numbers.max()
    }


def _cause(name: Hashable, own: Matrix, earlier: Mapping[Hashable, Matrix]) -> str:
    """A sentence that names the earlier variables with which this one is collinear."""

    def dimensions_added(others: list[Hashable]) -> int:
        none = own[:, :0]
        basis = beyond(none, np.hstack([none, *(earlier[other] for other in others)]))
        return int(beyond(basis, own).shape[1])

    needed = list(earlier)
    least = dimensions_added(needed)
    for other in reversed(list(earlier)):
        without = [each for each in needed if each != other]
        if dimensions_added(without) == least:
            needed = without
    return f"{quote(name)} is collinear with {quote_all(needed)}. "
