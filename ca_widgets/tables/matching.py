"""Finding the user's labels among others."""

import re
from collections.abc import Container, Hashable
from decimal import Context, Decimal
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import label_text
from ca_widgets.tables.table import Positions


def one_or_many(chosen: Any, labels: Container[Hashable]) -> list[Any]:
    """The labels meant by an argument that takes one, several or `None`."""
    if chosen is None:
        return []
    if isinstance(chosen, str) or not np.iterable(chosen):
        return [chosen]
    parts = list(chosen)
    # A tuple may be several labels, or one label of a MultiIndex.
    flat = isinstance(chosen, tuple) and not any(isinstance(part, tuple | list) for part in parts)
    if flat and len(parts) > 1 and tuple(parts) in labels:
        return [tuple(parts)]
    return parts


def distinct(labels: pd.Index) -> pd.Index:
    """A name for each point: its label, or `(label, n)` for the nth of several that share one."""
    if labels.is_unique:
        return labels
    codes = pd.Series(pd.factorize(labels.to_flat_index(), use_na_sentinel=False)[0])
    turns, shared = codes.groupby(codes).cumcount() + 1, codes.duplicated(keep=False)
    parts = zip(labels.tolist(), turns.tolist(), shared.tolist(), strict=True)
    names = [(label, turn) if repeated else label for label, turn, repeated in parts]
    return pd.Index(names, dtype=object, tupleize_cols=False)


def match(labels: pd.Index, wanted: pd.Index) -> Positions:
    """The position of each wanted label among unique labels; −1 where there is none."""
    if labels is wanted or labels.equals(wanted):
        return np.arange(len(labels))
    if labels.dtype == wanted.dtype != object and not isinstance(labels, pd.IntervalIndex):
        return labels.get_indexer(wanted)
    # As objects, a number does not match the interval around it, nor text the date that it spells.
    plain = [pd.Index(list(each), dtype=object, tupleize_cols=False) for each in (labels, wanted)]
    return plain[0].get_indexer(plain[1])


def match_as_read(labels: pd.Index, wanted: pd.Index) -> Positions:
    """Like `match`; but a label with no equal may match one that reads alike, as '101' does 101."""
    found = match(labels, wanted)
    if (found < 0).any():
        readings = pd.Index([_reading(label) for label in labels], dtype=object)
        unambiguous = np.flatnonzero(~readings.duplicated(keep=False))
        lacking = pd.Index([_reading(label) for label in wanted[found < 0]], dtype=object)
        among = readings[unambiguous].get_indexer(lacking)
        # A label that still has no match is at −1, which picks the −1 appended here.
        found[found < 0] = np.append(unambiguous, -1)[among]
    return found


def _reading(label: object) -> str:
    """A label's text, with a number in one spelling: 101, "101" and 101.0 read alike."""
    text = label_text(label).strip()
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return f"{Decimal(text).normalize(Context(prec=len(text))):f}"
    return text
