"""What a remembered file notes of the call that made it, to tell later what has changed."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import SIDES
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.options import OPTIONS, checked
from ca_widgets.document.saved.writing import compact, encoded, work_of
from ca_widgets.errors import label_text
from ca_widgets.tables.table import Table

_SAMPLED_LABELS = 100
_COMPARED_DIMENSIONS = 5


@dataclass(frozen=True)
class Call:
    """What a cell asked for."""

    #: With its options. It is `None` if the cell gave no data.
    document: Document | None
    options: Mapping[str, Any]

    @cached_property
    def work(self) -> dict[str, Any]:
        """As it would be saved."""
        if self.document:
            return work_of(self.document)
        given = {name: checked(None, name, value) for name, value in self.options.items()}
        chosen = {name: value for name, value in given.items() if value != OPTIONS[name].default}
        added = {name: each for name, each in chosen.items() if OPTIONS[name].annotation}
        view = {name: each for name, each in chosen.items() if name not in added}
        return {"annotations": encoded(added), "view": encoded(view)}

    @cached_property
    def record(self) -> dict[str, Any]:
        """An option may be as long as the data, so only its digest is noted."""
        work = self.work
        choices = work["annotations"] | work["view"]
        record = {"choices": {name: _digest(choice) for name, choice in choices.items()}}
        if self.document is None:
            return record
        singular = self.document.fit.core.singular[:_COMPARED_DIMENSIONS]
        return record | {
            "reading": work["source"]["reading"],
            "recipe": work["recipe"],
            "moves": _digest(work["moves"]),
            "labels": sampled_labels(self.document.fit),
            "singular": [f"{value:.8f}" for value in singular],
        }


def _digest(saved: Any) -> str:
    return hashlib.sha256(compact(saved).encode()).hexdigest()[:16]


def sampled_labels(fit: Fit) -> dict[str, Any]:
    """The shape of the data and some of their labels as text, by which they are known again."""
    sample: dict[str, Any] = {"records": fit.core.method.of_records or fit.source.is_records}
    for side, labels in zip(SIDES, _labels_of(fit), strict=True):
        places = np.linspace(0, len(labels), _SAMPLED_LABELS, endpoint=False).astype(int)
        sample[side] = list(map(label_text, labels[np.unique(places)])) if len(labels) else []
        sample[f"number_of_{side}"] = len(labels)
    return sample


def is_of_same_subject(sample: Mapping[str, Any], fit: Fit) -> bool:
    """Whether these data have half of the sampled columns or, in a table, of the sampled rows."""

    def has_half(texts: list[str], labels: pd.Index) -> bool:
        return 2 * len(set(texts).intersection(map(label_text, labels))) >= len(texts)

    now = sampled_labels(fit)
    if now == sample or now["records"] != sample["records"]:
        return now == sample
    rows, columns = _labels_of(fit)
    if has_half(sample["columns"], columns):
        return True
    return not sample["records"] and has_half(sample["rows"], rows)


def _labels_of(fit: Fit) -> tuple[pd.Index, pd.Index]:
    data = fit.source.main
    if isinstance(data, Table):
        return data.rows, data.columns
    if isinstance(data, pd.DataFrame):
        return data.index, data.columns
    if isinstance(data, Mapping):  # Several tables.
        return fit.core.given_table.rows, fit.core.given_table.columns
    return pd.Index([]), fit.core.labels("columns")  # The records stayed in a lazy frame.
