"""New records, placed on a map that is already fitted."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.dimensions import by_dimension
from ca_widgets.analysis.mca.individuals import require_answers
from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.survey.burt import sums_over_answers
from ca_widgets.survey.coded import Survey
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.variables import Variable, encode, offsets, positions_among
from ca_widgets.tables.table import Matrix, Positions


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
        if unseen == "error":
            _refuse_unseen_ticks(survey, new)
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
    require_answers(opened.index, sums[:, -1])
    return by_dimension(sums[:, :-1] / sums[:, -1:], opened.index)


def _refuse_unseen_ticks(survey: Survey, new: pd.DataFrame) -> None:
    recoding = survey.recoding
    for name, (_, options) in recoding.ticks.items():
        is_needed = name in new and name not in survey.roles.supplementary
        if is_needed and (ticks := recoding.unseen_ticks(new[name])):
            raise _unseen_error(name, ticks, options)


def _unseen_error(name: Hashable, new: Sequence[str], known: Sequence[str]) -> InputError:
    return InputError(
        f"The new records have {quote_all(new)} for {quote(name)}, and the analysis saw only "
        f"{quote_all(known, 12)}. Correct them, or pass unseen='ignore' to place them by their "
        "other answers."
    )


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
            levels = np.array(new.texts)[within < 0].tolist()
            raise _unseen_error(variable.name, levels, variable.texts)
        positions.append(np.where(within < 0, -1, within + start))
    return np.concatenate(positions)
