"""The part that each column and each answer is to play in a multiple analysis."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ca_widgets.errors import InputError, label_text, quote, quote_all
from ca_widgets.survey.ticks import separators_given
from ca_widgets.survey.variables import MISSING, Variable
from ca_widgets.survey.weights import WeightKind
from ca_widgets.tables.columns import require_columns
from ca_widgets.tables.matching import one_or_many
from ca_widgets.tables.table import Vector


@dataclass(frozen=True)
class Roles:
    """The arguments of `mca` that bear on the records, checked and in one form."""

    supplementary: list[Hashable]
    unused: list[Hashable]
    categorical: list[Hashable] | None
    passive: list[Hashable]
    rare: float | None
    supplementary_rows: list[Hashable]
    drop_unanswered: bool
    weight_kind: WeightKind
    cut: dict[Hashable, Any]
    merge: dict[Hashable, dict[Hashable, list[Any]]]
    multiple: dict[Hashable, str | None]
    names: dict[Hashable, str]
    order: dict[Hashable, list[Any]]

    def passive_among(self, variables: Sequence[Variable], shares: Vector) -> NDArray[np.bool_]:
        """Which categories of these variables are passive, given their shares of the records."""
        wanted = {label_text(each) for each in self.passive}
        named = [not wanted.isdisjoint(each) for v in variables for each in _spellings(v)]
        # A share that equals `rare`, but for rounding error, is not rare.
        return np.logical_or(named, shares < (self.rare or 0) * (1 - 1e-12))

    def check_passive(self, variables: Sequence[Variable], unchecked: Sequence[Hashable]) -> None:
        """Refuse an entry of `passive` that names nothing.

        Any level of an `unchecked` column may be named. A column can then be set aside and made
        active again without losing its passive levels.
        """
        spelt = {text for v in variables for each in _spellings(v) for text in each} | {MISSING}
        names = [*unchecked, *(self.names[name] for name in unchecked if name in self.names)]
        prefixes = tuple(f"{label_text(name)}{mark}" for name in names for mark in (":", " / "))
        for text in map(label_text, self.passive):
            if text not in spelt and not text.startswith(prefixes):
                labels = (label for variable in variables for label in variable.labels)
                raise InputError(
                    f"There is no category or level {quote(text)} to make passive. Choose from "
                    f"{quote_all(labels, 12)}."
                )


def _spellings(variable: Variable) -> list[tuple[str, ...]]:
    """For each category: its label, its label under the column's own name, and its bare level."""
    column = label_text(variable.name)
    pairs = zip(variable.labels, variable.texts, strict=True)
    return [(label, f"{column}:{text}", text) for label, text in pairs]


def roles_of(columns: Sequence[Hashable], index: Any, given: Mapping[str, Any]) -> Roles:
    def listed(name: str) -> list[Hashable]:
        chosen = one_or_many(given[name], columns)
        require_columns(columns, chosen)
        return list(dict.fromkeys(chosen))

    def by_column(name: str, example: str) -> dict[Hashable, Any]:
        if not isinstance(value := {} if given[name] is None else given[name], Mapping):
            raise InputError(f"Give {name} by column, such as {name}={example}.")
        require_columns(columns, list(value))
        return dict(value)

    rare = given["rare"]
    if rare is not None and not (isinstance(rare, Real) and 0 <= float(rare) < 1):
        raise InputError(f"rare is a share of the records, such as 0.05; got {rare!r}.")
    example = "{'job': {'Not working': ['Student', 'Retired']}}"
    merge = by_column("merge", example)
    if not all(isinstance(groups, Mapping) for groups in merge.values()):
        raise InputError(f"Give merge by column and new level, such as merge={example}.")
    roles = Roles(
        supplementary=listed("supplementary"),
        unused=listed("unused"),
        categorical=None if given["categorical"] is None else listed("categorical"),
        passive=one_or_many(given["passive"], ()),
        rare=None if rare is None else float(rare),
        supplementary_rows=one_or_many(given["supplementary_rows"], index),
        drop_unanswered=bool(given["drop_unanswered"]),
        weight_kind=given["weight_kind"],
        cut={
            name: list(classes) if np.iterable(classes) else classes
            for name, classes in by_column("cut", "{'age': 4}").items()
        },
        merge={
            name: {new: one_or_many(members, ()) for new, members in groups.items()}
            for name, groups in merge.items()
        },
        multiple=separators_given(given["multiple"], listed("multiple")),
        names={name: str(short) for name, short in by_column("names", "{'Q1': 'Age'}").items()},
        order={
            name: one_or_many(levels, ())
            for name, levels in by_column("order", "{'size': ['S', 'M', 'L']}").items()
        },
    )
    if both := [name for name in roles.supplementary if name in roles.unused]:
        raise InputError(f"{quote_all(both)} is both supplementary and unused. Choose one.")
    return roles
