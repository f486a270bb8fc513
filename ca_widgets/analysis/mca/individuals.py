"""The records as points, each at the mean of its categories' standard coordinates."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import PointSet
from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.analysis.lazy import Lazy, undefined
from ca_widgets.analysis.mca.axes import Axes
from ca_widgets.analysis.memory import require_memory
from ca_widgets.analysis.projection import profiles_of
from ca_widgets.errors import InputError, label_text, quote, quote_all
from ca_widgets.tables.burt import indicator, sums_over_answers
from ca_widgets.tables.opening import open_records
from ca_widgets.tables.records import Records
from ca_widgets.tables.survey import Survey, labels_of
from ca_widgets.tables.table import Matrix, Positions, Table
from ca_widgets.tables.variables import Variable, encode, offsets


@dataclass(frozen=True, eq=False)
class Individuals:
    """Whatever needs the records themselves, and not only their counts."""

    survey: Survey
    records: Records
    axes: Axes

    def indicator(self, variables: Sequence[Variable]) -> Table:
        """Individuals × categories, holding the weights."""
        count = len(self.records.index)
        require_memory(
            2 * count * len(variables),
            f"The indicator table of {count:,} records",
            "Analyse a sample of the records to see it.",
        )
        values = indicator(
            self.records.codes_of(variables), offsets(variables), self.records.weights
        )
        return Table(values, self.records.index, labels_of(variables))

    def point_set(self) -> PointSet:
        survey, records = self.survey, self.records
        weights = np.ones(len(records.index)) if records.weights is None else records.weights
        mass, scale = weights / survey.total, np.sqrt(self.axes.variance)
        rarity = survey.total / survey.frequency[: len(self.axes.standard), None]
        return PointSet(
            labels=records.index,
            mass=mass,
            weight=mass,
            standard=self._mean_over_answers(self.axes.standard / scale),
            scale=scale,
            squared_distance=Lazy(np.ravel, Lazy(self._mean_over_answers, rarity - 1)),
            profiles=Lazy(profiles_of, Lazy(self.indicator, survey.active)),
            covariances=undefined(
                "An individual is one record, not a sample, so it has no ellipse."
            ),
            groups={
                label_text(v.name): pd.Categorical.from_codes(
                    records.codes[v.name], pd.Index(v.texts)
                )
                for v in [*survey.passive, *survey.active]
            },
        )

    def _mean_over_answers(self, values: Matrix) -> Matrix:
        active = self.survey.active
        return sums_over_answers(active, self.records.codes_of(active), values / len(active))

    def arguments(self) -> dict[str, Any]:
        """The records, supplementary names and weights that repeat the analysis."""
        survey, records = self.survey, self.records
        columns: dict[Hashable, Any] = {}
        for variable in [*survey.active, *survey.passive]:
            codes = records.codes[variable.name]
            columns[variable.name] = pd.Categorical.from_codes(
                np.where(codes == len(variable.levels), -1, codes), variable.levels
            )
        columns |= {measure.name: records.numbers[measure.name] for measure in survey.measures}
        weights = None if records.weights is None else pd.Series(records.weights, records.index)
        return {
            "records": pd.DataFrame(columns, index=records.index),
            "supplementary": list(columns)[len(survey.active) :],
            "weights": weights,
        }


def project(active: Sequence[Variable], standard: Matrix, new: Any, unseen: str) -> Any:
    """Principal coordinates of new records; for a lazy frame, that frame with them added."""
    if not isinstance(unseen, str) or unseen not in ("error", "ignore"):
        raise InputError(f"unseen must be 'error' or 'ignore'; got {unseen!r}.")
    if isinstance(new, Mapping) and all(pd.api.types.is_scalar(cell) for cell in new.values()):
        new = pd.Series(new, dtype=object)
    if isinstance(new, pd.Series):
        new = new.to_frame().T
    names = [variable.name for variable in active]
    if isinstance(new, pd.DataFrame) and (lacking := [name for name in names if name not in new]):
        raise InputError(
            f"The new records lack the column {quote_all(lacking)}. Give an answer to every active "
            "variable; where there is none, give a missing value and pass unseen='ignore'."
        )
    opened = open_records(new, names)
    if isinstance(opened, pd.DataFrame):
        found, codes = zip(*(encode(opened[name]) for name in names), strict=True)
    else:
        found = tuple(opened.levels(names))

    # A last column of ones counts the answers that the analysis knows; a last row takes the rest.
    values = np.zeros((len(standard) + 1, standard.shape[1] + 1))
    values[:-1, :-1], values[:-1, -1] = standard, 1
    values = values[_categories(active, found, unseen)]
    if not isinstance(opened, pd.DataFrame):
        return opened.with_means(found, values)
    if len(opened) == 0:
        return by_dimension(standard[:0], opened.index)
    sums = sums_over_answers(found, codes, values)
    if not sums[:, -1].all():
        raise InputError(
            f"The analysis knows none of the answers of the record "
            f"{quote_all(opened.index[sums[:, -1] == 0])}, so it has no place. Leave it out."
        )
    return by_dimension(sums[:, :-1] / sums[:, -1:], opened.index)


def _categories(active: Sequence[Variable], found: Sequence[Variable], unseen: str) -> Positions:
    """Which of the analysis's categories each new one is; −1 if none."""
    positions = []
    for start, known, new in zip(offsets(active), active, found, strict=False):
        within = pd.Index(known.texts).get_indexer(pd.Index(new.texts))
        if unseen == "error" and (within < 0).any():
            raise InputError(
                f"The new records have {quote_all(np.array(new.texts)[within < 0].tolist())} for "
                f"{quote(known.name)}, and the analysis saw only {quote_all(known.texts, 12)}. "
                "Correct them, or pass unseen='ignore' to place them by their other answers."
            )
        positions.append(np.where(within < 0, -1, within + start))
    return np.concatenate(positions)
