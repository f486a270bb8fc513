"""Which records shape the map, which are only placed on it, and which are left out."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.errors import InputError, quote_all
from ca_widgets.survey.recoding import Recoding
from ca_widgets.survey.roles import Roles
from ca_widgets.survey.variables import MISSING, encode
from ca_widgets.tables.matching import distinct
from ca_widgets.tables.table import Vector


def supplementary_records(index: pd.Index, roles: Roles) -> NDArray[np.bool_]:
    """Which records `supplementary_rows` names."""
    if not roles.supplementary_rows:
        return np.zeros(len(index), dtype=bool)
    # Of several records that share a label, the label names all, and (label, n) the nth.
    wanted, labels, names = set(roles.supplementary_rows), index.tolist(), distinct(index).tolist()
    if unknown := wanted.difference(labels, names):
        raise InputError(
            f"There is no record {quote_all(unknown)} to make supplementary. Choose from "
            f"{quote_all(index, 12)}."
        )
    return np.array([not wanted.isdisjoint(both) for both in zip(labels, names, strict=True)])


def have_answered(
    frame: pd.DataFrame,
    names: list[Hashable],
    weights: Vector | None,
    roles: Roles,
    recoding: Recoding,
) -> NDArray[np.bool_]:
    """Which records have, in these columns, an answer that is neither missing nor passive."""
    answered = np.zeros(len(frame), dtype=bool)
    for name in names:
        if answered.all():
            break
        variable, codes = encode(frame[name])
        if variable.size < 2:
            continue
        frequency = np.bincount(codes, weights, variable.size)
        shares = frequency / (frequency.sum() or 1)
        passive = roles.passive_among(recoding.with_short_names([variable], roles.names), shares)
        is_answer = ~passive & (np.array(variable.texts) != MISSING)
        answered |= is_answer[codes]
    # If nobody has answered, all are kept, so that a later check can give the real cause.
    return answered if answered.any() else np.ones(len(frame), dtype=bool)
