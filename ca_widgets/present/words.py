"""The user's labels, and the dimensions, as reports and charts write them."""

import re
import unicodedata
from collections.abc import Sequence

import pandas as pd

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.solver import tied_runs
from ca_widgets.errors import label_text

# Control characters, which XML forbids and terminals obey, and marks that turn text right to left.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]+"
)


def printable(label: object, most: int | None = None) -> str:
    """A label on one line, of at most so many characters."""
    text = str(label) if type(label) in (str, int) else label_text(label)
    text = text if text.isprintable() else _UNPRINTABLE.sub(" ", text)
    if most is None or len(text) <= most:
        return text
    # Long labels often differ only at the end, as the levels of one variable do.
    tail = most // 3
    return f"{text[: most - tail - 1]}…{text[-tail:]}"


def display_width(text: str) -> int:
    """The columns that text takes in a terminal: none for an accent, two for Chinese."""
    if text.isascii():
        return len(text)
    letters = (letter for letter in text if unicodedata.category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def listed(items: Sequence[str], rest: int = 0) -> str:
    """'a, b and c', or 'a, b, c and 4 more'."""
    *first, last = [*items, f"{rest:,} more"] if rest else items
    return f"{', '.join(first)} and {last}" if first else last


def dimensions_named(dims: Sequence[int]) -> str:
    """'dimension 1', 'dimensions 1 and 3' or 'dimensions 1 to 4'."""
    if len(dims) == 1:
        return f"dimension {dims[0]}"
    if len(dims) > 2 and list(dims) == list(range(dims[0], dims[-1] + 1)):
        return f"dimensions {dims[0]} to {dims[-1]}"
    return f"dimensions {listed([str(dim) for dim in dims])}"


def dimension_title(core: Core, dim: int) -> str:
    """'Dimension 1 (70.5%)', or without the share if the method gives a dimension none."""
    if not core.method.has_shares:
        return f"Dimension {dim}"
    percent = 100 * core.singular[dim - 1] ** 2 / core.total_inertia
    return f"Dimension {dim} ({percent:.1f}%)"


def tie_notes(core: Core, dims: Sequence[int]) -> list[str]:
    """A caution for each run of equal inertias to which one of these dimensions belongs."""
    runs = [range(tie.start + 1, tie.stop + 1) for tie in tied_runs(core.singular)]
    return [
        f"{dimensions_named(run).capitalize()} have equal inertia, so any rotation of their axes "
        "would fit as well."
        for run in runs
        if any(dim in run for dim in dims)
    ]


def texts(labels: pd.Index) -> list[str]:
    """Every label in printable form."""
    found = labels.tolist()
    # Checking all the labels at once is far quicker than one by one, and nearly always passes.
    kinds = set(map(type, found))
    if kinds <= {str, int}:
        written: list[str] = list(map(str, found)) if int in kinds else found
        if "".join(written).isprintable():
            return written
    return [printable(label) for label in found]


def set_name(core: Core, side: Side) -> str:
    """The name that the table gives a set, such as 'Year', or else 'Rows' or the like."""
    name = core.point_set(side).labels.name if core.method.has_given_table else None
    return name_of_set(name, core.names[side])


def name_of_set(given: object, otherwise: str) -> str:
    text = otherwise if given in (None, "") else printable(given, 96)
    return text.capitalize() if text.islower() else text
