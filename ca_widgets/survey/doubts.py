"""Warnings of records that can be analysed, but are perhaps being misread."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.errors import label_text, quote, quote_all, warn
from ca_widgets.survey.ticks import looks_ticked, ticks_advice
from ca_widgets.survey.variables import Variable, offsets
from ca_widgets.tables.columns import numbers_of
from ca_widgets.tables.table import Values, Vector

#: A question seldom offers more answers than this.
FEW_LEVELS = 12
#: A variable with more levels than this is looked at for dates and numbers held as text.
_MANY_LEVELS = 30
#: So many leading values of a column are looked at.
LEADING_VALUES = 4096
#: A column with more whole values than this is not suspected of holding codes.
_MOST_CODES = 10
DATE = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?!\d)|\d{1,2}[ -][A-Za-z]{3,9}[ -]\d{2,4}\b"
    r"|[A-Z][a-z]{2,8} \d{1,2}, \d{4}|\d{1,2}:\d\d|\d{4}-\d\d$"
)
#: Whole numbers held as text are usually codes, such as those of shops or postal districts.
_NUMBER = re.compile(r"[-+]?\d*[.,]\d+$")


def warn_of_levels(variable: Variable) -> None:
    """Warn of ticks in one cell, and of dates or measurements that did not come as such."""
    if variable.declared or variable.levels.dtype.kind in "biuf":
        return
    name, count = quote(variable.name), len(variable.levels)
    if looks_ticked(variable.levels):
        warn(ticks_advice(variable.name))
    elif count > _MANY_LEVELS:
        texts = [label_text(level) for level in variable.levels[:: 1 + count // 200]]
        for pattern, what, remedy in (
            (DATE, "dates or times", "Keep a part, such as the year, or leave the column out"),
            (_NUMBER, "numbers", "Convert it with pd.to_numeric, then cut it into classes"),
        ):
            if sum(bool(pattern.match(text)) for text in texts) > 0.7 * len(texts):
                warn(
                    f"Column {name} holds {count:,} different {what}, and each has become a "
                    f"category. {remedy}; if they are categories, pass categorical=[{name}]."
                )
                return


def warn_of_measurements(active: Sequence[Variable]) -> None:
    """Warn of active numbers with more values than a scale has, though too few to be refused."""
    found = [
        variable
        for variable in active
        if not variable.declared
        and variable.levels.dtype.kind in "iu"
        and len(variable.levels) > FEW_LEVELS
    ]
    if found:
        count, first = sum(len(each.levels) for each in found), quote(found[0].name)
        warn(
            f"The numbers in {quote_all(each.name for each in found)} have become {count:,} "
            f"categories, one for each value. If they are measurements, cut them into classes with "
            f"cut={{{first}: 4}}, or pass them in supplementary=[{first}]. If they are codes, "
            f"categorical=[{first}] stops this warning."
        )


def count_codes(column: pd.Series) -> int:
    """How many codes of categories a column's leading numbers seem to be; 0 for a quantity."""
    values = numbers_of(column.iloc[:LEADING_VALUES])
    codes = np.unique(values[~np.isnan(values)])
    few = 1 < len(codes) <= min(_MOST_CODES, len(values) / 3)
    return len(codes) if few and (codes == np.rint(codes)).all() else 0


def warn_if_coded(head: pd.Series) -> None:
    """Warn of a supplementary number that looks like the codes of categories."""
    if count := count_codes(head):
        warn(
            f"The supplementary column {quote(head.name)} has only {count} different whole "
            f"numbers, and was taken as a quantity. If they are codes, pass "
            f"categorical=[{quote(head.name)}]; if not, categorical=[] stops this warning."
        )


def warn_of_dummies(variables: Sequence[Variable], burt: Values, total: float) -> None:
    """Warn of neighbouring 0/1 columns that no record has two of, and so are one variable."""
    # By variable, the position of its second category, which is "1" in a 0/1 column.
    ones = dict(zip(variables, offsets(variables)[:-1] + 1, strict=True))
    counts: Any = burt
    found: list[Variable] = []
    for binary, neighbours in groupby(variables, _is_binary):
        if not binary:
            continue
        # The latest neighbours that all exclude each other.
        run: list[Variable] = []
        for variable in neighbours:
            while any(counts[ones[variable], ones[other]] for other in run):
                run.pop(0)
            run.append(variable)
            covers_all = sum(counts[ones[each], ones[each]] for each in run) >= total * (1 - 1e-12)
            # Dummies made for a regression lack one level, so they are known by their names.
            share_stem = len(run) > 1 and _stem(run[-2]) == _stem(variable) != ""
            if covers_all:
                found += run
            elif share_stem and total >= 20:
                found += run[-2:]
    if found:
        warn(
            f"The columns {quote_all(dict.fromkeys(each.name for each in found))} look like "
            "dummies, and each has been coded again as two categories. Turn them back into "
            "variables, as pd.from_dummies(records, sep='_') does, or use ca(records)."
        )


def _is_binary(variable: Variable) -> bool:
    return not variable.declared and variable.levels.tolist() == [0, 1]


def _stem(variable: Variable) -> str:
    stem, _, level = label_text(variable.name).rpartition("_")
    return "" if level.isdigit() else stem


def warn_of_abundances(variables: Sequence[Variable], frequency: Vector) -> None:
    """Warn of columns that look like counts of species.

    Those are mostly zero, skip some whole numbers, and each has its own set of values. Answers on
    a scale use the same values in every column.
    """
    counted = [
        tuple(variable.levels)
        for variable, start in zip(variables, offsets(variables), strict=False)
        if not variable.declared
        and variable.levels.dtype.kind in "iu"
        and variable.levels[0] == 0
        and frequency[start : start + variable.size].argmax() == 0
    ]
    gaps = sum(levels[-1] >= len(levels) for levels in counted)
    if len(counted) < max(4, 0.7 * len(variables)) or 4 * gaps < len(counted):
        return
    if 2 * Counter(counted).most_common(1)[0][1] < len(counted):
        warn(
            "These records look like a table of counts or abundances: mostly zeros, with other "
            "whole numbers in each column. Each number has become a category. For a table, use "
            "ca(table); if they are categories, pass categorical=records.columns."
        )
