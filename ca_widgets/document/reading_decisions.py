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
from ca_widgets.io.remedies import offers_in

#: By keyword, what each part of a file is called.
_PARTS = {"sheet": "sheet", "row_block": "block of rows", "column_block": "block of columns"}
#: The keywords that still hold on another sheet.
_OF_WHOLE_FILE = ("encoding", "decimal", "thousands")
_FIRST_CLAUSE = re.compile(r"(.*?)(?:, (?:which|whose|where|as|though|so) |: | \(|\. |\.$)")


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
        labels = {name: name for name in names}
        if keyword != "sheet":
            labels["all"] = "All together"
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
    """Whether the lines were taken for records or for a table's rows."""
    if found.parts.keys() - {"sheet"}:
        return
    table, records = "a table of counts", "a survey's records"
    this, other = (records, table) if found.records else (table, records)
    options = {name: value for name, value in found.options.items() if name not in TABLE_OPTIONS}
    change = partial(_read_with, not found.records, options)
    yield Decision(
        f"Read as {this}. {found.evidence}".strip(),
        (Alternative(f"Read as {other}", change),),
        f"read as {'records' if found.records else 'a table'}" if found.doubtful else "",
    )


def _doubts(found: Data) -> Iterator[Decision]:
    """The readers' warnings, with a button for each remedy that would change something."""
    for message in found.warnings:
        text, offers = offers_in(message)
        alternatives = tuple(
            Alternative(case, partial(_read_with, found.records, {**found.options, keyword: value}))
            for case, keyword, value in offers
            if keyword != "records" and keyword not in found.parts and case != "Confirm it"
        )
        clause = _FIRST_CLAUSE.match(text)
        brief = clause[1] if clause else text
        yield Decision(text, alternatives, brief[0].lower() + brief[1:])


def _read_with(records: bool | None, options: dict[str, Any], document: Document) -> Document:
    return read_again(document, records, options=options)
