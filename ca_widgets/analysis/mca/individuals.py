"""The records as points, each at the mean of its categories' standard coordinates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import PointSet, SupplementarySet
from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.mca.axes import Axes
from ca_widgets.analysis.projection import profiles_of, squared_distances
from ca_widgets.errors import InputError, label_text, quote, quote_all, warn
from ca_widgets.survey.burt import indicator, sums_over_answers
from ca_widgets.survey.coded import Survey, labels_of
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.records import Records
from ca_widgets.survey.variables import Variable, encode, offsets, positions_among
from ca_widgets.tables.memory import require_memory
from ca_widgets.tables.table import Matrix, Positions, Table, Vector


@dataclass(frozen=True, eq=False)
class Individuals:
    """Whatever needs the records themselves, and not only their counts."""

    survey: Survey
    records: Records
    axes: Axes

    def indicator(self, categories: Positions) -> Table:
        """Individuals × some of all the variables' categories, holding the weights."""
        survey, count = self.survey, len(self.records.index)
        variables = survey.active if categories[-1] < len(survey.passive) else survey.variables
        require_memory(
            2 * count * len(variables),
            f"The indicator table of {count:,} records",
            "Analyse a sample of the records to see it.",
        )
        codes = self.records.codes_of(variables)
        values = indicator(codes, offsets(variables), self.records.weights)
        table = Table(values, self.records.index, labels_of(variables), survey.sample)
        return table.subset(np.arange(count), categories)

    @cached_property
    def active_indicator(self) -> Table:
        return self.indicator(np.flatnonzero(~self.survey.passive))

    def profiles(self) -> Table:
        """Over the active categories, and then the passive ones."""
        table = self.indicator(np.arange(len(passive := self.survey.passive)))
        order = np.argsort(passive, kind="stable")
        return profiles_of(table.take(columns=order) if passive.any() else table)

    def point_set(self) -> PointSet:
        survey, records = self.survey, self.records
        weights = np.ones(len(records.index)) if records.weights is None else records.weights
        mass, scale = weights / survey.total, np.sqrt(self.axes.variance)
        return PointSet(
            labels=records.index,
            mass=mass,
            weight=mass,
            standard=self._mean_over_answers(self.axes.vertices(survey) / scale),
            scale=scale,
            squared_distance=Lazy(self._squared_distances),
            profiles=Lazy(self.profiles),
            ellipses=undefined("An individual is one record, not a sample, so it has no ellipse."),
            groups={
                label_text(v.title): pd.Categorical.from_codes(
                    records.codes[v.name], pd.Index(v.texts, dtype=object), validate=False
                )
                for v in [*survey.supplementary, *survey.active]
            },
            metric=known(_metric(survey)[np.argsort(survey.passive, kind="stable")]),
        )

    def _squared_distances(self) -> Vector:
        survey = self.survey
        active, count = ~survey.passive, len(survey.active)
        terms = _metric(survey) / count - 2 * active + survey.shares @ active / count
        return self._mean_over_answers(terms[:, None]).ravel()

    def _mean_over_answers(self, values: Matrix) -> Matrix:
        active = self.survey.active
        return sums_over_answers(active, self.records.codes_of(active), values / len(active))

    def supplementary_set(self, frame: pd.DataFrame, weights: Vector) -> SupplementarySet:
        """Records that were set aside. An answer that no active record gave is passed over."""
        from scipy.sparse import csr_array

        survey = self.survey
        variables = survey.variables
        answers = [_answers(variable, frame[variable.name]) for variable in variables]
        asked: Any = np.column_stack(answers[: len(survey.active)])
        if (asked < 0).any():
            warn(
                f"The supplementary record {quote_all(frame.index[(asked < 0).any(axis=1)])} has "
                "an answer that no active record gave, and is placed by its other answers."
            )
        _require_answers(frame.index, (asked >= 0).sum(axis=1))
        rows, columns = np.nonzero(asked >= 0)
        cells = rows, asked[rows, columns] + offsets(survey.active)[columns]
        marks = csr_array((np.ones(len(rows)), cells), (len(frame), len(survey.passive)))
        profiles = profiles_of(Table(marks, frame.index, labels_of(survey.active)))
        active = np.flatnonzero(~survey.passive)
        mass = survey.shares[active] / len(survey.active)
        return SupplementarySet(
            frame.index,
            weights / survey.total,
            np.asarray(profiles.values @ self.axes.vertices(survey)),
            Lazy(squared_distances, profiles.take(columns=active), mass),
            known(profiles),
            {
                label_text(v.title): _levels(v, codes)
                for v, codes in zip(variables, answers, strict=True)
            },
        )


def _metric(survey: Survey) -> Vector:
    """The weight of each category in a distance."""
    return ~survey.passive * len(survey.active) / survey.shares


def _answers(variable: Variable, column: pd.Series) -> Positions:
    """Each record's category of this variable; −1 for one that it lacks."""
    found, codes = encode(column)
    return positions_among(variable, found)[codes]


def _levels(variable: Variable, codes: Positions) -> "pd.Categorical[Any]":
    texts = pd.Index([*variable.texts, *["(not among the active records)"] * int(codes.min() < 0)])
    return pd.Categorical.from_codes(np.where(codes < 0, variable.size, codes), texts)


def _require_answers(records: pd.Index, answers: Vector) -> None:
    if not answers.all():
        raise InputError(
            f"The analysis knows none of the answers of the record "
            f"{quote_all(records[answers == 0])}, so it has no place. Leave it out."
        )


def project(survey: Survey, vertices: Matrix, new: Any, unseen: str) -> Any:
    """Principal coordinates of new records; for a lazy frame, that frame with them added."""
    if not isinstance(unseen, str) or unseen not in ("error", "ignore"):
        raise InputError(f"unseen must be 'error' or 'ignore'; got {unseen!r}.")
    if isinstance(new, Mapping) and all(pd.api.types.is_scalar(cell) for cell in new.values()):
        new = pd.Series(new, dtype=object)
    if isinstance(new, pd.Series):
        new = new.to_frame().T
    if isinstance(new, list | tuple | np.ndarray) and len(new) and not isinstance(new[0], Mapping):
        new = _by_position(survey, new)
    if survey.recoding:
        if not isinstance(new := open_records(new), pd.DataFrame):
            raise InputError("This analysis recodes its records, so new ones must be in memory.")
        new = survey.recoding.apply(new)
    active = survey.active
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
    values = np.zeros((len(vertices) + 1, vertices.shape[1] + 1))
    values[:-1, :-1], values[:-1, -1] = vertices, 1
    values = values[_categories(active, found, unseen)]
    if not isinstance(opened, pd.DataFrame):
        return opened.with_means(found, values)
    if len(opened) == 0:
        return by_dimension(vertices[:0], opened.index)
    sums = sums_over_answers(found, codes, values)
    _require_answers(opened.index, sums[:, -1])
    return by_dimension(sums[:, :-1] / sums[:, -1:], opened.index)


def _by_position(survey: Survey, new: Any) -> pd.DataFrame:
    """An array of answers: to every column of the records, or else to the active ones."""
    if getattr(new, "dtype", np.dtype(object)).names:
        return pd.DataFrame(new)
    frame = pd.DataFrame(np.atleast_2d(np.asarray(new, dtype=object)))
    active = [variable.name for variable in survey.active]
    for names in (list(survey.given[0].columns) if survey.given else active, active):
        if frame.shape[1] == len(names):
            return frame.set_axis(pd.Index(names, tupleize_cols=False), axis=1)
    raise InputError(
        f"The new records have {frame.shape[1]:,} columns. Give one for each of "
        f"{quote_all(active, 12)}, in that order, or a DataFrame with their names."
    )


def _categories(active: Sequence[Variable], found: Sequence[Variable], unseen: str) -> Positions:
    """Which of the analysis's categories each new one is; −1 if none."""
    positions = []
    for start, variable, new in zip(offsets(active), active, found, strict=False):
        within = positions_among(variable, new)
        if unseen == "error" and (within < 0).any():
            raise InputError(
                f"The new records have {quote_all(np.array(new.texts)[within < 0].tolist())} for "
                f"{quote(variable.name)}, and the analysis saw only "
                f"{quote_all(variable.texts, 12)}. Correct them, or pass unseen='ignore' to place "
                "them by their other answers."
            )
        positions.append(np.where(within < 0, -1, within + start))
    return np.concatenate(positions)
