"""Text to cells: find the separator, and split on it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice

from ca_widgets.errors import InputError
from ca_widgets.io.grid import SAMPLE_LINES, Cell, Grid, commonest, rows_of, tidy
from ca_widgets.io.numerals import is_number, is_text
from ca_widgets.io.options import Area, Options
from ca_widgets.io.text.listing import STATA, uncommented, unwrapped

Lines = list[tuple[int, list[Cell]]]

_MARKS = "\t;,|"
# Columns lined up by eye, where one space is part of a label and two or more separate.
_ALIGNED = "  "
_QUOTED = r'"((?:[^"\\]|\\.|"")*+)"(?![^ \t])'
_WORDS = {
    " ": re.compile(rf"{_QUOTED}|([^ \t]+)"),
    _ALIGNED: re.compile(rf"{_QUOTED}|([^ \t]+(?: [^ \t]+)*)"),
}
_EXCEL_HINT = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*(?=\n)', re.IGNORECASE)
_BADLY_CUT = re.compile(r'[\t;,|"]|\d +\d')
_LINE = re.compile(r"(?m)^.*")
_STATA_LIST = re.compile(r"(?m)^ *\|-++\|\n *\d+\. \| ")
_BOX = re.compile(r"(?m)^ *\d+\. \||\|")
_SAMPLE_CELLS = 50


@dataclass(frozen=True)
class Delimited:
    """Text whose lines end in a bare newline, and what separates its cells."""

    text: str
    sep: str
    boxed: bool = False  # Stata draws bars around groups of cells, not between cells.

    def may_be_listing(self, options: Options) -> bool:
        """Whether the text may be a program's printout, in columns of fixed width."""
        return options.sep in (None, " ") and options.area is None and "  " in self.text

    def grid(self, area: Area | None) -> Grid:
        sep = " " if self.sep == _ALIGNED else self.sep
        return Grid(rows_of(self._lines, area, self.sep), sep, from_stata=self.boxed)

    @cached_property
    def _lines(self) -> Lines:
        lines = _split(_BOX.sub(" ", self.text) if self.boxed else self.text, self.sep)
        if self.sep == " ":
            _rejoin_labels(lines)
        if self.sep in _WORDS:
            _restore_corner(lines, self.text)
        return lines


def delimited(text: str, options: Options) -> Delimited:
    """The text, with the separator that was given or that cuts it most evenly."""
    text, sep = uncommented(text), options.sep
    if STATA.search(text, 0, 10_000) or _STATA_LIST.search(text, 0, 10_000):
        return Delimited(text, _ALIGNED, boxed=True)
    if options.area is None:
        text = unwrapped(text)
    if hint := _EXCEL_HINT.match(text):
        text, sep = text[hint.end() :], sep or hint[1]
    if sep is None or sep == " ":
        sample = _sample(text, options.area)
        sep = _separator(sample, [" ", _ALIGNED] if sep else [*_MARKS, " ", _ALIGNED])
    return Delimited(text, sep)


def _sample(text: str, area: Area | None) -> str:
    first, last = (area.first, area.last) if area else (1, None)
    lines = islice(_LINE.finditer(text), first - 1, last)
    return "\n".join(islice((line[0] for line in lines if line[0].strip()), SAMPLE_LINES))


def _separator(sample: str, candidates: list[str]) -> str:
    scores = {sep: score for sep in candidates if (score := _score(sample, sep)) is not None}
    if scores.get("\t", 0) > 0.5:
        # Splitting on any white space would close up the empty cells between tabs.
        scores = {sep: score for sep, score in scores.items() if sep in _MARKS}
    if not scores:
        return "," if "," in candidates else " "
    best, *tied = (sep for sep in scores if scores[sep] == max(scores.values()))
    if tied and tied[0] in _MARKS and best != "\t":
        raise InputError(
            f"The file can be read in two ways: with sep={best!r} or with sep={tied[0]!r}. "
            "Give one of them."
        )
    return best


def _score(sample: str, sep: str) -> float | None:
    """The share of lines that agree in length, less the share of cells that look badly cut."""
    if sep not in sample:
        return None
    try:
        lines = _words(sample, sep) if sep in _WORDS else _fields(sample, sep, strict=False)
        rows = [cells for _, cells in lines if cells and not str(cells[0]).startswith("# ")]
    except InputError:
        return None
    lengths = [len(cells) for cells in rows if len(cells) > 1]
    if not lengths:
        return None
    length = commonest(lengths)
    agreeing = lengths.count(length) + lengths.count(length - 1) / 2
    cells = [str(cell) for row in rows if len(row) == length for cell in row[:_SAMPLE_CELLS]]
    doubtful = [cell for cell in cells if _BADLY_CUT.search(cell)]
    bad = sum(not is_number(cell) or (sep == _ALIGNED and " " in cell) for cell in doubtful)
    return agreeing / len(rows) - bad / len(cells)


def _split(text: str, sep: str) -> Lines:
    if sep in _WORDS:
        return list(_words(text, sep))
    try:
        return list(_fields(text, sep, strict=True))
    except InputError:
        # Text after a closing quote is harmless, so long as no quote has swallowed a line end.
        lines = list(_fields(text + "\n\n", sep, strict=False))
        if len(lines) != text.count("\n") + 2:
            raise
        return lines


def _fields(text: str, sep: str, strict: bool) -> Iterator[tuple[int, list[Cell]]]:
    """The cells of each line of CSV, after the line's number."""
    reader = csv.reader(io.StringIO(text), delimiter=sep, skipinitialspace=True, strict=strict)
    # Equal cells share one string, which saves most of the memory that a large file would take.
    line, tidied = 1, cache(tidy)
    try:
        for cells in reader:
            yield line, list(map(tidied, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"A cell that starts on line {line} does not end properly ({error}). "
            "Look for a stray quotation mark."
        ) from error


def _words(text: str, sep: str) -> Iterator[tuple[int, list[Cell]]]:
    """The cells of each line of text that spaces separate, after the line's number."""
    tidied = cache(tidy)
    for line, content in enumerate(text.split("\n"), 1):
        words = (
            bare or re.sub(r'\\"|""', '"', quoted) for quoted, bare in _WORDS[sep].findall(content)
        )
        yield line, list(map(tidied, words))


def _restore_corner(lines: Lines, text: str) -> None:
    """Give an empty corner to a header that starts to the right of all the row labels.

    Otherwise a blank in every row, as on a diagonal, would shift the figures under other headings.
    """
    sample = zip(lines[:SAMPLE_LINES], _LINE.finditer(text), strict=False)
    wide = [(cells, line[0]) for (_, cells), line in sample if len(cells) > 1]
    if len(wide) < 3:
        return
    (header, heading), *body = wide
    indent = len(heading) - len(heading.lstrip(" "))
    if all(
        len(cells) == len(header) and is_text(cells[0]) and str(cells[0]) in line[:indent]
        for cells, line in body
    ):
        header.insert(0, "")


def _rejoin_labels(lines: Lines) -> None:
    """Mend unquoted labels of several words, where that alone makes the lines equal in length."""
    labelled = []
    for _, cells in lines:
        words = next((j for j, cell in enumerate(cells) if not is_text(cell)), len(cells))
        if 0 < words < len(cells) - 1 and not any(map(is_text, cells[words:])):
            labelled.append((cells, words))
    if len({len(c) for c, _ in labelled}) > 1 and len({len(c) - n for c, n in labelled}) == 1:
        for cells, words in labelled:
            cells[:words] = [" ".join(map(str, cells[:words]))]
