"""The part that each column of a survey plays when it is opened. docs/surveys.md has the rules."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import pandas as pd

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.mca import MultipleAnalysis, mca
from ca_widgets.errors import InputError, held_warnings, label_text, quote, warn
from ca_widgets.survey.kinds import Content, Kind, contents_of
from ca_widgets.survey.opening import open_records
from ca_widgets.survey.ordering import natural_order
from ca_widgets.survey.variables import MISSING
from ca_widgets.widgets.origin import Opened, Origin

RARE = 0.05
CLASSES = 4
_NO_ANSWER = ("NA", "N/A", "n/a", "NaN", "nan", "NULL", "?", ".", "-", "")
#: In the order in which they are made active, where too few columns have few levels.
_PLACED: tuple[Kind, ...] = ("several ticks", "many levels", "a measurement")


def opened_survey(data: Any, title: str | None, origin: Origin, **chosen: Any) -> Opened:
    """The analysis of some records. `chosen` are keywords of `mca` that overrule the rules."""
    frame = open_records(data)
    if not isinstance(frame, pd.DataFrame):
        return Opened(mca(data, title=title, passive=MISSING, rare=RARE), origin)
    contents = contents_of(frame)
    roles = _roles(contents, len(frame)) | chosen
    idle = [*roles["supplementary"], *roles["unused"]]
    reasons = {n: contents[n].kind for n in idle if contents[n].kind != "few levels"}
    origin = replace(origin, reasons=reasons)
    identifiers = [name for name, each in contents.items() if each.kind == "an identifier"]
    if identifiers and frame.index.equals(pd.RangeIndex(len(frame))):
        origin = replace(origin, identifier=identifiers[0])
        frame = frame.set_index([identifiers[0]], drop=False)
    active = [name for name in contents if name not in idle and name != roles["weights"]]
    keeping_rare: dict[str, Any] = roles | {"rare": None}
    if roles["weights"] is not None and len(active) == 2 and not roles["supplementary"]:
        with held_warnings():  # Two labels and a count are a table in long form.
            survey = mca(frame, title=title, **keeping_rare)
        return crosstab_of(survey, (active[0], active[1]), origin)
    try:
        with held_warnings() as warnings:
            survey = mca(frame, title=title, **roles)
    except InputError:  # Nearly every answer may be rare.
        return Opened(mca(frame, title=title, **keeping_rare), origin)
    for message in warnings:
        warn(message)
    return Opened(survey, origin)


def crosstab_of(
    survey: MultipleAnalysis, pair: tuple[Hashable, Hashable], origin: Origin
) -> Opened:
    table = survey.crosstab(*pair)
    return Opened(ca(table), replace(origin, survey=survey, pair=pair, unedited=None))


def _roles(contents: dict[Hashable, Content], records: int) -> dict[str, Any]:
    def holding(*kinds: Kind) -> list[Hashable]:
        return [name for name, each in contents.items() if each.kind in kinds]

    active = holding("few levels")
    for kind in _PLACED:
        # One question's ticks are variables enough.
        if len(active) < 2 and not any(contents[name].kind == "several ticks" for name in active):
            active += holding(kind)
    if len(active) < 2 and not holding("several ticks"):
        raise InputError(_nothing_to_map(contents, active, records))
    weights = next(iter(holding("weights")), None)
    supplementary = [name for name in holding(*_PLACED) if name not in active]
    used = {name: contents[name] for name in [*active, *supplementary]}
    cut = {name: CLASSES for name in active if contents[name].kind == "a measurement"}
    return {
        "supplementary": supplementary,
        "unused": [name for name in contents if name not in used and name != weights],
        "weights": weights,
        "categorical": [n for n in active if n not in cut and _needs_declaring(used[n], records)],
        "multiple": holding("several ticks"),
        "cut": cut,
        "order": {name: order for name, each in used.items() if (order := order_for(each))},
        "passive": [MISSING, *(p for name in used for p in _unanswered(name, contents[name]))],
        "rare": RARE,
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
    return (
        f"A map of records needs two columns whose answers repeat, and {found} such answers"
        f"{': ' * bool(causes)}{', '.join(causes)}. Add such a column; or, if this is a table of "
        "counts, open it with records=False."
    )
