"""The part that each column and each answer is to play in a multiple analysis."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ca_widgets.errors import InputError, label_text, quote, quote_all
from ca_widgets.survey.ticks import TickRule, rules_given
from ca_widgets.survey.variables import MISSING, Variable, encode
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
    multiple: dict[Hashable, TickRule]
    names: dict[Hashable, str]
    order: dict[Hashable, list[Any]]
    drop_incomplete: float | None = None
    crossed: Sequence[tuple[Hashable, Hashable]] = ()

    def passive_among(self, variables: Sequence[Variable], shares: Vector) -> NDArray[np.bool_]:
        """Which categories of these variables are passive, given their shares of the records."""
        named = [not self._passive_texts.isdisjoint(s) for v in variables for s in _spellings(v)]
        # A share that equals `rare`, but for rounding error, is not rare.
        return np.logical_or(named, shares < (self.rare or 0) * (1 - 1e-12))

    @cached_property
    def _passive_texts(self) -> set[str]:
        return {label_text(each) for each in self.passive}

    def check_passive(
        self,
        variables: Sequence[Variable],
        unchecked: Sequence[Hashable],
        given: pd.DataFrame | None,
    ) -> None:
        """Refuse an entry of `passive` that names nothing.

        Any level of an `unchecked` column may be named. A column can then be set aside and made
        active again without losing its passive levels. `given` are all the records, if in memory.
        """
        spelt = {text for v in variables for each in _spellings(v) for text in each} | {MISSING}
        names = [*unchecked, *(self.names[name] for name in unchecked if name in self.names)]
        prefixes = tuple(f"{label_text(name)}{mark}" for name in names for mark in (":", " / "))
        for text in map(label_text, self.passive):
            if text in spelt or text.startswith(prefixes):
                continue
            if given is None or not any(
                _has_level(given[n], text) for n in unchecked if n in given
            ):
                labels = (label for variable in variables for label in variable.labels)
                raise InputError(
                    f"There is no category or level {quote(text)} to make passive. Choose from "
                    f"{quote_all(labels, 12)}."
                )


def _has_level(column: pd.Series, text: str) -> bool:
    try:
        return text in encode(column)[0].texts
    except InputError:  # An unused column may hold lists.
        return False


def _spellings(variable: Variable) -> list[tuple[str, ...]]:
    """For each category: its label, its label under the column's own name, and its bare level."""
    column = label_text(variable.name)
    pairs = zip(variable.labels, variable.texts, strict=True)
    return [(label, f"{column}:{text}", text) for label, text in pairs]


def _levels_given(given: Any, keyword: str, column: Hashable) -> list[Any]:
    levels = one_or_many(given, ())
    try:
        hash(tuple(levels))
    except TypeError:
        raise InputError(
            f"{keyword} has a list inside a list for {quote(column)}. Give its levels as one flat "
            "list, such as ['S', 'M']."
        ) from None
    return levels


def _crossed(
    columns: Sequence[Hashable], given: Any, supplementary: list[Hashable]
) -> list[tuple[Hashable, Hashable]]:
    """`given` is one pair of columns, or several."""
    pairs = list(given) if isinstance(given, list | tuple) else [] if given is None else [given]
    if len(pairs) == 2 and all(
        not isinstance(each, list | tuple) or each in columns for each in pairs
    ):
        pairs = [pairs]
    for pair in pairs:
        if not isinstance(pair, list | tuple) or len(pair) != 2 or pair[0] == pair[1]:
            raise InputError(
                f"crossed takes pairs of different columns, as [('age', 'sex')]; got {given!r}."
            )
        require_columns(columns, pair)
        if others := [name for name in pair if name not in supplementary]:
            raise InputError(
                f"Only supplementary variables can be crossed. Add {quote_all(others)} to "
                "supplementary."
            )
    return list(dict.fromkeys((first, second) for first, second in pairs))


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

    def share(name: str, of_what: str) -> float | None:
        value = given[name]
        if value is not None and not (isinstance(value, Real) and 0 <= float(value) < 1):
            raise InputError(f"{name} is a share of {of_what}; got {value!r}.")
        return None if value is None else float(value)

    example = "{'job': {'Not working': ['Student', 'Retired']}}"
    merge = by_column("merge", example)
    if not all(isinstance(groups, Mapping) for groups in merge.values()):
        raise InputError(f"Give merge by column and new level, such as merge={example}.")
    roles = Roles(
        supplementary=listed("supplementary"),
        unused=listed("unused"),
        categorical=None if given["categorical"] is None else listed("categorical"),
        passive=one_or_many(given["passive"], ()),
        rare=share("rare", "the records, such as 0.05"),
        supplementary_rows=one_or_many(given["supplementary_rows"], index),
        drop_unanswered=bool(given["drop_unanswered"]),
        drop_incomplete=share("drop_incomplete", "the median record's answers, such as 0.5"),
        weight_kind=given["weight_kind"],
        crossed=_crossed(columns, given["crossed"], listed("supplementary")),
        cut={
            name: list(classes) if np.iterable(classes) else classes
            for name, classes in by_column("cut", "{'age': 4}").items()
        },
        merge={
            name: {new: _levels_given(members, "merge", name) for new, members in groups.items()}
            for name, groups in merge.items()
        },
        multiple=rules_given(given["multiple"], listed("multiple")),
        names={name: str(short) for name, short in by_column("names", "{'Q1': 'Age'}").items()},
        order={
            name: _levels_given(levels, "order", name)
            for name, levels in by_column("order", "{'size': ['S', 'M', 'L']}").items()
        },
    )
    if both := [name for name in roles.supplementary if name in roles.unused]:
        raise InputError(f"{quote_all(both)} is both supplementary and unused. Choose one.")
    return roles
