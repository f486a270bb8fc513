"""From records and their roles to a `Survey`: recoded, sorted into variables, checked, counted."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote, quote_all, warn
from ca_widgets.survey import doubts
from ca_widgets.survey.blanks import complete_enough
from ca_widgets.survey.burt import Counts
from ca_widgets.survey.coded import Survey, labels_of
from ca_widgets.survey.opening import labelled_by, open_records, without_attrs
from ca_widgets.survey.recoding import Recoding, recoding_of
from ca_widgets.survey.records import Records
from ca_widgets.survey.roles import Roles, roles_of
from ca_widgets.survey.selection import have_answered, supplementary_records
from ca_widgets.survey.variables import Measure, Variable
from ca_widgets.survey.weights import check_kind, is_column_name, sample_of, weights_of
from ca_widgets.survey.wide import WideCounts
from ca_widgets.tables.columns import require_columns

if TYPE_CHECKING:
    from ca_widgets.survey.engines import LazyRecords

#: The keywords that a lazy frame's engine cannot follow.
_NEED_MEMORY = (
    *("cut", "merge", "multiple", "order", "crossed", "identifier"),
    *("supplementary_rows", "drop_unanswered", "drop_incomplete"),
)


def survey_of(data: Any, weights: Any, arguments: Mapping[str, Any]) -> Survey:
    """`arguments` are those of `mca` that `Roles` holds, and `identifier`."""
    opened = open_records(data)
    check_kind(arguments["weight_kind"], weights)
    if isinstance(opened, pd.DataFrame):
        return _survey_in_memory(opened, weights, arguments)
    roles = roles_of(opened.names, (), arguments)
    asked = vars(roles) | {"identifier": arguments["identifier"] is not None}
    for name in _NEED_MEMORY:
        if asked[name]:
            raise InputError(
                f"{name} needs the records in memory, and these are in a lazy frame. Collect "
                "them, or filter and recode them with their own engine."
            )
    return _counted(opened.weighted(weights), weights, roles, Recoding(), None)


def _survey_in_memory(records: pd.DataFrame, weights: Any, arguments: Mapping[str, Any]) -> Survey:
    # The user may change the frame later. From pandas 3, a shallow copy is safe from that.
    given = records.copy(deep=int(pd.__version__.partition(".")[0]) < 3)
    amounts = weights_of(given, weights)
    if (identifier := arguments["identifier"]) is not None:
        require_columns(list(given.columns), [identifier])
        given = labelled_by(given, identifier)
    roles = roles_of(list(given.columns), given.index, arguments)
    if identifier is not None and identifier not in (*roles.supplementary, *roles.unused):
        roles = replace(roles, unused=[*roles.unused, identifier])
    if amounts is not None and not is_column_name(weights):
        weights = pd.Series(amounts, given.index)
    supplementary = supplementary_records(given.index, roles)
    active, plain = ~supplementary, without_attrs(given)

    def recoded() -> tuple[Recoding, pd.DataFrame]:
        counted = np.where(active, 1.0 if amounts is None else amounts, 0.0)
        recoding = recoding_of(plain, roles, set(given.columns).difference(roles.unused), counted)
        return recoding, recoding.apply(plain)

    recoding, frame = recoded()
    if roles.drop_incomplete:
        questions = _active_names(list(given.columns), weights, roles, Recoding())
        # An empty cell of ticks is an answer: none of these.
        blanks = frame[[name for name in questions if name not in recoding.ticks]].isna().to_numpy()
        active[active] = complete_enough(blanks[active], roles.drop_incomplete)
    if roles.drop_unanswered:
        names = _active_names(list(frame.columns), weights, roles, recoding)
        active_amounts = None if amounts is None else amounts[active]
        active[active] = have_answered(frame[active], names, active_amounts, roles, recoding)
    if roles.cut and not (active | supplementary).all():
        recoding, frame = recoded()  # Those who were left out do not count towards the classes.

    if active.all():
        source = Records(frame, amounts)
    else:
        source = Records(frame[active], None if amounts is None else amounts[active])
    survey = replace(_counted(source, weights, roles, recoding, given), given=(given, weights))

    if amounts is not None:
        active &= amounts > 0  # `Records` has left out those of weight zero.
    if not active.all():
        places = np.append(np.flatnonzero(active), np.flatnonzero(supplementary))
        survey = replace(survey, places=places)
    if supplementary.any():
        extra_amounts = np.ones(supplementary.sum()) if amounts is None else amounts[supplementary]
        survey = replace(survey, extra=(frame[supplementary], extra_amounts))
    return survey


def _active_names(
    names: list[Hashable], weights: Any, roles: Roles, recoding: Recoding
) -> list[Hashable]:
    """Those of the recoded columns that have no other role."""
    others = [*roles.supplementary, *roles.unused, *recoding.crossed_names]
    if is_column_name(weights):
        others.append(weights)
    not_active = {column for name in others for column in recoding.columns_from(name)}
    return [name for name in names if name not in not_active]


def _counted(
    source: "Records | LazyRecords",
    weights: Any,
    roles: Roles,
    recoding: Recoding,
    given: pd.DataFrame | None,
) -> Survey:
    active_names = _active_names(source.names, weights, roles, recoding)
    _require_two(active_names, "active variables")
    placed = [column for name in roles.supplementary for column in recoding.columns_from(name)]
    placed += recoding.crossed_names
    categorical = roles.categorical or []
    numeric = [name for name in placed if name not in categorical and source.is_numeric(name)]
    supplementary_names = [name for name in placed if name not in numeric]
    variables = source.variables(active_names, supplementary_names, categorical)
    variables = recoding.with_short_names(variables, roles.names)
    if variables[0].size == 0:
        raise InputError("There are no records. Pass a frame with one row for each record.")
    measures = source.measures(numeric)

    constant = [variable.name for variable in variables if variable.size < 2]
    constant += [measure.name for measure in measures if not measure.varies]
    active = [variable for variable in variables[: len(active_names)] if variable.size > 1]
    supplementary = [variable for variable in variables[len(active_names) :] if variable.size > 1]
    measures = [measure for measure in measures if measure.varies]
    recoded = [name for name in constant if name in recoding.edges or name in recoding.merges]
    if recoded:
        warn(
            f"Left out {quote_all(recoded)}: the cut or merge puts every record in one level. "
            "Cut within the range of the values, or merge fewer levels."
        )
    _require_two([each.name for each in active], "active variables with more than one level")
    if constant := [name for name in constant if name not in recoded]:
        warn(f"Left out {quote_all(constant)}: every record has the same value there.")
    _check_labels([*active, *supplementary])
    _check_measures(measures)
    if roles.passive:
        unchecked = [*roles.supplementary, *roles.unused]
        if roles.drop_unanswered or roles.drop_incomplete or roles.supplementary_rows:
            # A passive level may have gone with the only records that gave it.
            unchecked += active_names
        roles.check_passive(variables, unchecked, given)
    for variable in [*active, *supplementary]:
        doubts.warn_of_levels(variable)
    doubts.warn_of_measurements(active)
    if roles.categorical is None:
        for head in source.head(numeric, doubts.LEADING_VALUES):
            doubts.warn_if_coded(head)

    sums = source.weight_sums(roles.weight_kind)
    sample = None if sums is None else sample_of(sums, roles.weight_kind)
    records = source if isinstance(source, Records) else None
    if records is None:
        counts: Counts | WideCounts = source.count([*active, *supplementary], measures)
    else:
        counts = records.count_as_needed(active, supplementary, measures)
    survey = Survey(active, supplementary, measures, counts, sample, roles, recoding, records)
    doubts.warn_of_dummies(active, survey.active_burt, survey.total)
    doubts.warn_of_abundances(active, survey.frequency)
    return survey


def _require_two(names: Sequence[Hashable], what: str) -> None:
    if len(names) < 2:
        found = f"only {quote(names[0])}" if names else "none"
        raise InputError(
            f"The analysis needs at least two {what}; these records have {found}. Add a column, "
            "or make fewer of them supplementary."
        )


def _check_labels(variables: Sequence[Variable]) -> None:
    for labels in (pd.Index([label_text(v.title) for v in variables]), labels_of(variables)):
        if not labels.is_unique:
            raise InputError(
                f"More than one variable or category would be labelled "
                f"{quote_all(labels[labels.duplicated()].unique())}. Give each column's values "
                "one type, or rename the column."
            )


def _check_measures(measures: Sequence[Measure]) -> None:
    for measure in measures:
        if not np.isfinite(measure.mean):
            raise InputError(
                f"Column {quote(measure.name)} holds an infinite value. Replace it with a number, "
                "or with a missing value."
            )
    lacking = [measure for measure in measures if measure.missing]
    if len(lacking) > 2:
        warn(
            f"The columns {quote_all(each.name for each in lacking)} lack some of their values; "
            "their correlations take them to be the mean."
        )
        return
    for measure in lacking:
        warn(
            f"Column {quote(measure.name)} lacks {measure.missing:,} of its values; its "
            "correlations take them to be the mean."
        )
