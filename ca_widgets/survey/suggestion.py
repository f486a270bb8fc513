"""The first choice of roles for a survey's columns. docs/surveys.md has the rules."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ca_widgets.errors import InputError, label_text, quote
from ca_widgets.survey.kinds import Content, Kind, contents_of
from ca_widgets.survey.ordering import natural_order
from ca_widgets.survey.variables import MISSING

#: Answers that a smaller share of the records gave start passive.
RARE_SHARE = 0.05
#: A measurement that becomes active is cut into so many classes.
DEFAULT_CLASSES = 4
_NO_ANSWER = ("NA", "N/A", "n/a", "NaN", "nan", "NULL", "?", ".", "-", "")
#: These start supplementary. Where too few columns are active, they join them in this order.
_SUPPLEMENTARY_KINDS: tuple[Kind, ...] = ("several ticks", "many levels", "a measurement")


@dataclass(frozen=True)
class Suggestion:
    """How to analyse some records at first, and why."""

    #: Keywords of `mca`.
    keywords: dict[str, Any]
    #: By column, what it holds, if that is why it does not start active.
    reasons: Mapping[Hashable, str] = field(default_factory=dict)
    #: The column that should label the records, where they have no labels of their own.
    identifier: Hashable | None = None
    #: If the records are a table in long form (two labels and a count), the two label columns.
    pair: tuple[Hashable, Hashable] | None = None


def suggest(frame: pd.DataFrame, **chosen: Any) -> Suggestion:
    """The roles that the columns' contents call for. `chosen` keywords of `mca` overrule them."""
    contents = contents_of(frame)
    keywords = _keywords(contents, len(frame)) | chosen
    idle = [*keywords["supplementary"], *keywords["unused"]]
    reasons = {name: contents[name].kind for name in idle if contents[name].kind != "few levels"}

    identifiers = [name for name, content in contents.items() if content.kind == "an identifier"]
    has_labels = not frame.index.equals(pd.RangeIndex(len(frame)))
    identifier = identifiers[0] if identifiers and not has_labels else None

    active = [name for name in contents if name not in idle and name != keywords["weights"]]
    if keywords["weights"] is not None and len(active) == 2 and not keywords["supplementary"]:
        return Suggestion(keywords | {"rare": None}, reasons, identifier, (active[0], active[1]))
    return Suggestion(keywords, reasons, identifier)


def labelled_by(frame: pd.DataFrame, identifier: Hashable | None) -> pd.DataFrame:
    """The records with this column as their labels. It stays a column too."""
    return frame if identifier is None else frame.set_index([identifier], drop=False)


def _keywords(contents: dict[Hashable, Content], records: int) -> dict[str, Any]:
    def holding(*kinds: Kind) -> list[Hashable]:
        return [name for name, content in contents.items() if content.kind in kinds]

    active = holding("few levels")
    for kind in _SUPPLEMENTARY_KINDS:
        # A question with ticks becomes several variables, so one is enough for a map.
        if len(active) < 2 and not any(contents[name].kind == "several ticks" for name in active):
            active += holding(kind)
    if len(active) < 2 and not holding("several ticks"):
        raise InputError(_nothing_to_map(contents, active, records))
    weights = next(iter(holding("weights")), None)
    supplementary = [name for name in holding(*_SUPPLEMENTARY_KINDS) if name not in active]
    used = {name: contents[name] for name in [*active, *supplementary]}
    cut = {name: DEFAULT_CLASSES for name in active if contents[name].kind == "a measurement"}
    return {
        "supplementary": supplementary,
        "unused": [name for name in contents if name not in used and name != weights],
        "weights": weights,
        "categorical": [n for n in active if n not in cut and _needs_declaring(used[n], records)],
        "multiple": holding("several ticks"),
        "cut": cut,
        "order": {name: order for name, each in used.items() if (order := order_for(each))},
        "passive": [MISSING, *(p for name in used for p in _unanswered(name, contents[name]))],
        "rare": RARE_SHARE,
        "drop_unanswered": True,
    }


def _needs_declaring(content: Content, records: int) -> bool:
    """Whether `mca` might take these categories for counts, a measurement or an identifier."""
    levels = content.levels
    if content.declared or content.kind == "several ticks":
        return False
    return len(levels) > max(10, records / 2) or bool(content.numeric and levels.max() > 10)


def order_for(content: Content) -> list[str] | None:
    """The natural order of a column's levels, if sorting their text does not give it."""
    levels = content.levels.tolist()
    if content.declared or content.kind not in ("few levels", "many levels"):
        return None
    order = natural_order(levels) if all(isinstance(each, str) for each in levels) else None
    return None if order == levels else order


def _unanswered(name: Hashable, content: Content) -> list[str]:
    """Categories whose text only says that the answer is missing."""
    texts = [] if content.numeric or content.kind == "several ticks" else content.levels.tolist()
    if "+" in texts:  # Then a dash is a minus.
        return []
    return [f"{label_text(name)}:{t}" for t in texts if isinstance(t, str) and t in _NO_ANSWER]


def _nothing_to_map(contents: dict[Hashable, Content], active: list[Hashable], records: int) -> str:
    if not records or not contents:
        return "There are no records. Give one line for each, under a line of names."
    idle = {name: each.kind for name, each in contents.items() if name not in active}
    causes = [f"{quote(name)} holds {kind}" for name, kind in idle.items()]
    if len(causes) > 5:
        causes = [f"{count:,} hold {kind}" for kind, count in Counter(idle.values()).items()]
    found = f"only {quote(active[0])} has" if active else "no column has"
    detail = f": {', '.join(causes)}" if causes else ""
    return (
        f"A map of records needs two columns whose answers repeat, and {found} such answers"
        f"{detail}. Add such a column; or, if this is a table of counts, open it with "
        "records=False."
    )
