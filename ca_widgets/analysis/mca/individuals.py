"""The records as points, each at the mean of its categories' standard coordinates."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import PointSet, SupplementarySet
from ca_widgets.analysis.lazy import Lazy, known, undefined
from ca_widgets.analysis.mca.axes import Axes
from ca_widgets.analysis.projection import profiles_of, squared_distances
from ca_widgets.errors import InputError, label_text, quote_all, warn
from ca_widgets.survey.burt import indicator, sums_over_answers
from ca_widgets.survey.coded import Survey, labels_of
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
        sample = survey.sample
        if sample and not sample.exact:
            sample = replace(sample, cell_units=values)  # A cell holds one record.
        table = Table(values, self.records.index, labels_of(variables), sample)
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
                    records.codes[v.name], dtype=_levels_type(*v.texts), validate=False
                )
                for v in [*survey.supplementary, *survey.active]
            },
            metric=known(_metric(survey)[np.argsort(survey.passive, kind="stable")]),
        )

    def _squared_distances(self) -> Vector:
        """The χ² distance over the active categories, expanded to one term for each answer."""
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
        require_answers(frame.index, (asked >= 0).sum(axis=1))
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


@lru_cache(maxsize=64)  # The questions of a survey share a few scales.
def _levels_type(*texts: str) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(pd.Index(texts, dtype=object))


def _metric(survey: Survey) -> Vector:
    """The weight of each category in a distance."""
    return np.where(survey.passive, 0, len(survey.active) / survey.shares)


def _answers(variable: Variable, column: pd.Series) -> Positions:
    """Each record's category of this variable; −1 for one that it lacks."""
    found, codes = encode(column)
    return positions_among(variable, found)[codes]


def _levels(variable: Variable, codes: Positions) -> "pd.Categorical[Any]":
    texts = list(variable.texts)
    if codes.min() < 0:
        texts.append("(not among the active records)")
    return pd.Categorical.from_codes(np.where(codes < 0, variable.size, codes), pd.Index(texts))


def require_answers(records: pd.Index, answers: Vector) -> None:
    if not answers.all():
        raise InputError(
            f"The analysis knows none of the answers of the record "
            f"{quote_all(records[answers == 0])}, so it has no place. Leave it out."
        )
