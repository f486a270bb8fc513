"""Finding the user's labels among others."""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping, Set
from decimal import Context, Decimal
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, label_text, quote_all
from ca_widgets.tables.table import Positions


def one_or_many(chosen: Any, labels: Collection[Hashable], *, in_order: bool = True) -> list[Any]:
    """The labels meant by an argument that takes one, several or `None`.

    They may also be picked from `labels` by a mask, a slice or the result of `np.where`. Without
    `in_order`, `labels` are not as the user gave them, so that positions among them are refused.
    """
    if chosen is None or (isinstance(chosen, tuple | list) and not chosen):
        return []
    if isinstance(chosen, Iterator):
        chosen = list(chosen)
    if is_slice_or_where(chosen) or _is_mask(chosen, labels):
        index = labels if isinstance(labels, pd.Index) else _plain_index(labels)
        return distinct(index)[_picked(chosen, index, in_order)].tolist()
    if isinstance(chosen, str) or not np.iterable(chosen):
        return [chosen]
    parts = list(chosen)
    # A tuple may be several labels, or one label of a MultiIndex.
    flat = isinstance(chosen, tuple) and not any(isinstance(part, tuple | list) for part in parts)
    if flat and len(parts) > 1 and tuple(parts) in labels:
        return [tuple(parts)]
    return parts


def is_slice_or_where(chosen: Any) -> bool:
    if isinstance(chosen, tuple) and chosen:
        return all(isinstance(part, np.ndarray) and part.dtype.kind in "iu" for part in chosen)
    return isinstance(chosen, slice)


def _is_mask(chosen: Any, labels: Collection[Hashable]) -> bool:
    """True and False are labels where there are such labels, or where the labels are not known."""
    if isinstance(chosen, str | Mapping | Set):
        return False
    values = np.atleast_1d(chosen if hasattr(chosen, "__array__") else _plain_index(chosen))
    if pd.api.types.infer_dtype(values) != "boolean":
        return False
    if pd.notna(values).sum() > 2:
        return True
    if isinstance(chosen, pd.Series) and set(chosen.index) == set(labels):
        return True
    return len(labels) > 0 and not any(isinstance(label, bool | np.bool_) for label in labels)


def _plain_index(labels: Any) -> pd.Index:
    listed = list(labels) if np.iterable(labels) else [labels]
    return pd.Index(np.fromiter(listed, dtype=object), dtype=object, tupleize_cols=False)


def _picked(chosen: Any, labels: pd.Index, in_order: bool) -> Positions:
    """The positions that a mask, a slice or the result of `np.where` picks."""
    everything = np.arange(len(labels))
    if not len(labels):
        raise InputError("A mask, a slice or a position has nothing to pick from here. Give names.")
    if isinstance(chosen, pd.Series):
        return _of_labelled_mask(chosen, labels)
    if not in_order:
        raise InputError(
            "Some points are supplementary or left out, so a position could be in the data or in "
            "the result. Give labels, or a mask that is a labelled Series."
        )
    if isinstance(chosen, slice):
        return everything[_by_position(chosen, labels)]
    if is_slice_or_where(chosen):
        if len(chosen) > 1 or not np.isin(chosen[0], everything).all():
            raise InputError(
                f"These positions are not those of {len(labels):,} labels. Give np.where a "
                f"condition with one value for each of {quote_all(labels)}."
            )
        return np.asarray(chosen[0], dtype=np.intp)
    if np.shape(chosen) != (len(labels),):
        raise InputError(
            f"A mask needs one True or False for each of the {len(labels):,} labels "
            f"({quote_all(labels)}); this one has {np.size(chosen):,}. Or give the labels."
        )
    return np.flatnonzero(pd.array(list(chosen), dtype="boolean").to_numpy(bool, na_value=False))


def _of_labelled_mask(mask: pd.Series, labels: pd.Index) -> Positions:
    true = mask.to_numpy(bool, na_value=False)
    found = match(distinct(labels), distinct(mask.index))[true]
    if (found < 0).any():
        raise InputError(
            f"The mask is true of {quote_all(mask.index[true][found < 0])}, which is not among "
            f"{quote_all(labels)}. Label it as they are."
        )
    return np.sort(found)


def _by_position(span: slice, labels: pd.Index) -> slice:
    """As in `frame[span]`: whole numbers are positions, and labels include the last."""
    ends = [end for end in (span.start, span.stop) if end is not None]
    if not (span.step is None or (isinstance(span.step, Integral) and span.step)):
        raise InputError(f"The step of a slice is a whole number other than 0; got {span.step!r}.")
    if all(isinstance(end, Integral) for end in ends):
        return span
    try:
        if all(end in labels for end in ends):
            return labels.slice_indexer(span.start, span.stop, int(span.step or 1))
    except (KeyError, TypeError):  # An end is a label that repeats, or cannot be one.
        pass
    raise InputError(
        f"Each end of {span!r} must be a position, or one label among {quote_all(labels, 12)}."
    )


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
    plain = [_plain_index(each) for each in (labels, wanted)]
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
