"""What was decided in reading a file, and what spoils a table's map, each with its way back."""

import re
from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

from ca_widgets.analysis.core import ONE, SIDES, Side
from ca_widgets.analysis.outliers import outliers_of
from ca_widgets.document.decisions import Alternative, Decision
from ca_widgets.document.document import Document
from ca_widgets.document.fit import Fit
from ca_widgets.document.opening import read_again
from ca_widgets.document.table_changes import with_point_set_aside
from ca_widgets.errors import quote, quote_all
from ca_widgets.io.data import TABLE_OPTIONS, Data
from ca_widgets.io.options import ALL
from ca_widgets.io.remedies import Offer, offers_in

#: By keyword, what each part of a file is called.
_PARTS = {"sheet": "sheet", "row_block": "block of rows", "column_block": "block of columns"}
_KINDS = {False: "a table of counts", True: "a survey’s records"}
#: The keywords that still hold on another sheet.
_OF_WHOLE_FILE = ("encoding", "decimal", "thousands")
_FIRST_CLAUSE = re.compile(r", (?:which|whose|where|as|though|so|equal) |\. (?=[A-Z])")
_EXAMPLES = re.compile(r" \(['\"\d-].*?\)(?= as )")


def reading_decisions(fit: Fit) -> list[Decision]:
    reading = fit.source.reading
    if reading is None or reading.found is None:
        return list(_outliers(fit))
    found = reading.found
    return [*_outliers(fit), *_parts(found), *_kind(found), *_doubts(found)]


def _outliers(fit: Fit) -> Iterator[Decision]:
    if fit.table is None or not fit.core.method.has_roles:
        return
    if outliers := outliers_of({side: fit.core.point_sets[side].value for side in SIDES}):
        alternatives = tuple(
            Alternative(
                f"Make {quote_all(labels, 2)} supplementary", partial(_set_aside, side, labels)
            )
            for side, labels in outliers.labels.items()
        )
        side, labels = next(iter(outliers.labels.items()))
        brief = f"{len(labels)} outlying {side if len(labels) > 1 else ONE[side]}"
        yield Decision(outliers.description, alternatives, brief, offered=True)


def _set_aside(side: Side, labels: list[Hashable], document: Document) -> Document:
    for label in labels:
        document = with_point_set_aside(document, side, label, "supplementary")
    return document


def _parts(found: Data) -> Iterator[Decision]:
    """Which sheet or block is on show, with a button for each of the others."""
    for keyword, names in found.parts.items():
        chosen, part = found.options.get(keyword), _PARTS[keyword]
        labels = {name: f"Read {quote(name)}" if len(names) == 2 else name for name in names}
        if keyword != "sheet":
            labels[ALL] = "Read all together"
        alternatives = []
        for name in (name for name in labels if name != chosen):
            kept = found.options
            if keyword == "sheet":
                kept = {each: kept[each] for each in _OF_WHOLE_FILE if each in kept}
            change = partial(_read_with, None, {**kept, keyword: name})
            alternatives.append(Alternative(labels[name], change))
        if chosen in names:
            text = f"Read the {part} {quote(chosen)}, one of {len(names):,} in the file."
            brief = f"{part} {names.index(chosen) + 1} of {len(names):,}"
        else:
            text = f"Each {part} counts the same cases again, so tests do not apply to the whole."
            brief = f"every {part}"
        yield Decision(text, tuple(alternatives), brief, offered=len(alternatives) == 1)


def _kind(found: Data) -> Iterator[Decision]:
    """Whether the lines were taken for records or for a table's rows, if they could be either."""
    if found.doubtful:
        kind = _KINDS[found.records]
        text = f"Read as {kind}. {found.evidence}".strip()
        yield Decision(text, (_other_kind(found),), f"read as {kind}", offered=not found.warnings)


def _doubts(found: Data) -> Iterator[Decision]:
    """The readers' warnings, with a button for each remedy that would change something."""
    for message in found.warnings:
        text, offers = offers_in(message)
        alternatives = tuple(
            _following(offer, found)
            for offer in offers
            if offer.keyword not in found.parts and offer.case != "Confirm it"
        )
        clause = _FIRST_CLAUSE.split(_EXAMPLES.sub("", text), maxsplit=1)[0].removesuffix(".")
        brief = clause[0].lower() + clause[1:]
        if not found.records:
            yield Decision(text, alternatives, brief)
        elif alternatives:
            # The rest may quote a record, and a decision goes into pages that must hold none.
            yield Decision(f"{clause}.", alternatives, brief)


def _following(offer: Offer, found: Data) -> Alternative:
    if offer.keyword == "records":
        return _other_kind(found)
    label = f"Read as {offer.value}" if offer.keyword == "encoding" else offer.case
    options = {**found.options, offer.keyword: offer.value}
    return Alternative(label, partial(_read_with, found.records, options))


def _other_kind(found: Data) -> Alternative:
    options = {name: value for name, value in found.options.items() if name not in TABLE_OPTIONS}
    other = not found.records
    return Alternative(f"Read as {_KINDS[other]}", partial(_read_with, other, options))


def _read_with(records: bool | None, options: dict[str, Any], document: Document) -> Document:
    return read_again(document, records, options=options)
