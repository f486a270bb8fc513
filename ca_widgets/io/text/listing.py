"""A table that SPSS, Stata or R printed in columns of fixed width, cut by place."""

import re
from bisect import bisect_left, bisect_right
from itertools import groupby, pairwise
from typing import NamedTuple

from ca_widgets.io.grid import Cell, Grid, Row, tidy
from ca_widgets.io.numerals import is_percentage, is_text
from ca_widgets.io.totals import named_as_margin

#: Where a column starts and ends, in characters. The columns of row labels are called stubs.
Span = tuple[int, int]

# Stata's table has a ruled line with a "+" in it, and under that one bar and several numbers.
STATA = re.compile(r"(?m)^ *-++\+[-+]++ *\n[^|\n]*+\| ++[\d,.]++ ++[\d,.]")
_WORD, _PHRASE = re.compile(r"\S+"), re.compile(r"\S+(?: \S+)*")
_BARS = re.compile(r"[|│┃║]")
_RULE = re.compile(r"[\s|+\u2500-\u257f]*([-=_\u2500-\u257f]{4}[-=_+|\s\u2500-\u257f]*)?")
_PROMPT = re.compile(r"(?m)^ *#[#>]")
_COMMENTED = re.compile(r"(?: *+(?:#[#>]?+(?: [^\n\t]*+)?)?(?:\n|\Z))*+")
# Stata and R's CrossTable have a key that puts the count first, and other figures below it.
_KEY = re.compile(r"\| +(frequency|N) +\|")
_BELOW_COUNT = re.compile(r" *\|[ |\d.,-]*")
_TIBBLE = re.compile(r"(?m)^ *(\d+ |# .*|(<\w+> *)+$)")
_MOST_CHARACTERS, _WIDEST_NAME = 1_000_000, 200


class _Line(NamedTuple):
    number: int
    text: str


class _Panel(NamedTuple):
    """A header and the lines under it. A wide table is printed as several panels."""

    header: list[Row]
    body: list[Row]
    #: How many columns hold labels.
    labels: int


def listing_grid(text: str) -> Grid | None:
    """None unless every line of figures falls into the same columns, under a name for each."""
    if len(text) > _MOST_CHARACTERS or "\t" in text:
        return None
    text = _without_prompts(text)
    keyed = _KEY.search(text)
    lines = [
        _Line(number, _BARS.sub(" ", line).rstrip())
        for number, line in enumerate(text.split("\n"), 1)
        if not (_RULE.fullmatch(line) or (keyed and _BELOW_COUNT.fullmatch(line)))
    ]
    panels: list[_Panel] = []
    above: list[_Line] = []
    for figures, group in groupby(_with_wrapped_labels(lines), lambda each: each[0]):
        run = [line for _, line in group]
        if not figures:
            above = run
        # A header of years or codes looks like a line of figures.
        elif panel := _panel(above, run) or _panel([*above, run[0]], run[1:]):
            panels.append(panel)
            last, above = run[-1], []
        elif len(run) > 1 and panels:
            return None
        else:
            above += run
    # A line directly below may be a faulty row, which must not pass for a footnote.
    if not panels or (above and _continues(above[0], last)) or not (rows := _joined(panels)):
        return None
    grid = Grid(rows, sep="\t", title=_title(lines[0], rows[0]), from_stata="--+--" in text)
    if keyed:
        grid.warnings.append("Read the frequencies, and left out the lines of figures below each.")
    return grid


def records_grid(text: str) -> Grid | None:
    """A printed data frame, cut by place. `None` unless some answers have spaces in them."""
    if len(text) > _MOST_CHARACTERS or re.search(r'[\t"|]', text):
        return None
    numbered = enumerate(_without_prompts(text).split("\n"), 1)
    lines = [_Line(*line) for line in numbered if line[1].strip() and line[1][0] not in ">#"]
    if len(lines) < 3 or len({len(line.text.split()) for line in lines[1:]}) == 1:
        return None
    names = [word.span() for word in _WORD.finditer(lines[0].text)]
    spans = _columns(lines)
    ends = [b for a, b in spans if any(a <= start < b for start, _ in names)]
    if len(ends) != len(names) or len(ends) < 2:
        return None
    if ends == [end for _, end in names]:  # aligned on the right, perhaps after row names
        has_row_names = spans[0][1] < ends[0]
        cuts = [0, spans[0][1], *ends[:-1]] if has_row_names else [0, *ends[:-1]]
    elif {start for start, _ in names} <= {a for a, _ in spans}:
        cuts = [0, *(start for start, _ in names if start > spans[0][0])]
    else:
        return None
    slices = list(map(slice, cuts, [*cuts[1:], None]))
    return Grid([Row(n, [tidy(line[part]) for part in slices]) for n, line in lines], sep="\t")


def uncommented(text: str) -> str:
    """Output that was pasted into a script or knitted has a comment mark on every line."""
    return re.sub(r"(?m)^ *#[#>]? ?", "", text) if _COMMENTED.fullmatch(text) else text


def unwrapped(text: str) -> str:
    """R prints a wide data frame in panels that repeat its row names. This joins them."""
    if len(text) > _MOST_CHARACTERS or "\t" in text or "\n " not in text:
        return text
    lines = [line for line in text.split("\n") if line.strip() and line[0] != ">"]
    tops = [i for i, line in enumerate(lines) if line[0] == " "]
    if len(tops) < 2 or len(lines) % len(tops) or (height := len(lines) // len(tops)) < 3:
        return text
    panels = [lines[top : top + height] for top in range(0, len(lines), height)]
    # The row names end at the first place where the panels' characters differ.
    stub = 0
    while stub < _WIDEST_NAME:
        characters = {tuple(line[stub : stub + 1] for line in panel) for panel in panels}
        if len(characters) > 1:
            break
        stub += 1
    headings = {panel[0].strip() for panel in panels}
    if len(headings) < len(panels) or not all(line[:stub].endswith(" ") for line in lines):
        return text
    panels = [[line.ljust(max(map(len, panel))) for line in panel] for panel in panels]
    return "\n".join(
        " ".join([first, *(line[stub:] for line in rest)])
        for first, *rest in zip(*panels, strict=True)
    )


def _without_prompts(text: str) -> str:
    """Without what knitr puts before each line, and a tibble's types and numbers of rows."""
    text = _PROMPT.sub(_blanked, text)
    if "# A tibble:" in text[:200]:
        text = _TIBBLE.sub(_blanked, text)
    return text


def _blanked(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _is_figure(word: str) -> bool:
    return not is_text(word) or is_percentage(word)


def _with_wrapped_labels(lines: list[_Line]) -> list[tuple[bool, _Line]]:
    """Whether each line belongs with the figures, as the rest of a long label does."""
    marked: list[tuple[bool, _Line]] = []
    edge = 0
    for line in lines:
        words = list(_WORD.finditer(line.text))
        count = next((k for k, w in enumerate(words[::-1]) if not _is_figure(w[0])), len(words))
        among = bool(marked) and marked[-1][0] and line.number == marked[-1][1].number + 1
        figures = count > 1 or (count == 1 and among)
        if figures:
            edge = words[-count].start()
        marked.append((figures or (among and len(line.text) < edge), line))
    return marked


def _continues(line: _Line, last: _Line) -> bool:
    """Whether a line stands directly under the last one, and has several cells."""
    return line.number == last.number + 1 and len(_PHRASE.findall(line.text)) > 2


def _panel(above: list[_Line], run: list[_Line]) -> _Panel | None:
    """The panel made of a run of lines of figures and the lines above it, if they make one."""
    if not above or len(run) < 2:
        return None
    spans = _columns(run)
    numeric = [all(_is_figure(line.text[a:b].strip()) for line in run) for a, b in spans]
    count = numeric[::-1].index(False) if False in numeric else len(spans) - 1
    if count < 2:
        return None
    # Numbers under no name end the labels, as in "Group 1".
    for figures in (spans[-count:], spans[1 - count :]) if count > 2 else (spans[-count:],):
        stubs = spans[: len(spans) - len(figures)]
        edge = _end_of_corner(above[-1].text, stubs[-1][1], figures[0][0])
        if header := _header(above, edge, figures):
            body = _body(run, stubs, figures)
            labels = len(body[0].cells) - len(figures)
            corner = above[-1].text[:edge].strip() if labels == 1 else ""
            for row in header:
                row.cells[:0] = [corner if row is header[-1] else ""] * labels
            return _Panel(header, body, labels)
    return None


def _end_of_corner(text: str, edge: int, limit: int) -> int:
    """The name over the labels may be longer than all of them, but stops before the figures."""
    spans = [found.span() for found in (_PHRASE.search(text), _WORD.search(text)) if found]
    return next((end for start, end in spans if start < edge < end < limit), edge)


def _columns(run: list[_Line]) -> list[Span]:
    """The stretches between the places that are blank on every line."""
    width = max(len(line.text) for line in run)
    places = zip(*(line.text.ljust(width) for line in run), strict=True)
    ink = "".join(" " if set(place) == {" "} else "x" for place in places)
    return [found.span() for found in _WORD.finditer(ink)]


def _header(above: list[_Line], edge: int, figures: list[Span]) -> list[Row] | None:
    """The one or two rows that name every column of figures. `edge` is where the stubs end."""
    line = above[-1]
    names = _names(line.text, edge, figures)
    # pandas and Stata name the rows on a line of their own.
    if above[1:] and (not any(names) or len(line.text) < figures[0][0] - 1):
        return _header(above[:-1], edge, figures)
    if sum(map(bool, names)) < 2:
        return None
    rows = []
    if above[1:] and above[-2].number >= line.number - 2:
        upper = _names(above[-2].text, edge, figures, by_phrase=True)
        over = [name for name, lower in zip(upper, names, strict=True) if name and lower]
        if len(over) == len(names) and line.text[:edge].strip():
            return None  # The lower line may be a faulty row.
        wrapped = [f"{a} {b}".strip() for a, b in zip(upper, names, strict=True)]
        if len(over) > 1 and len(set(wrapped)) == len(wrapped):
            names = wrapped
        else:
            if len(over) > 1:
                rows.append(Row(above[-2].number, list(upper)))
            names = [lower or name for name, lower in zip(upper, names, strict=True)]
    return [*rows, Row(line.number, list(names))] if all(names) else None


def _names(text: str, edge: int, figures: list[Span], by_phrase: bool = False) -> list[str]:
    """The words over each column, which may be aligned with its right side, its left or neither."""
    words = [word for word in _WORD.finditer(text) if word.end() > edge]
    starts, ends = [a for a, _ in figures], [b for _, b in figures]
    right = len({word.end() for word in words}.intersection(ends))
    left = len({word.start() for word in words}.intersection(starts))
    if by_phrase or max(left, right) < max(2, len(figures) - 1):
        phrases = list(_PHRASE.finditer(text, words[0].start())) if words else []
        words = phrases if by_phrase or len(phrases) > len(figures) / 2 else words
        halfway = [sum(one + other) / 2 for one, other in pairwise(figures)]
        places = [bisect_left(halfway, sum(word.span())) for word in words]
    elif right >= left:
        places = [bisect_left(ends, word.end(), hi=len(ends) - 1) for word in words]
    else:
        places = [bisect_right(starts, word.start(), lo=1) - 1 for word in words]
    found: list[list[str]] = [[] for _ in figures]
    for place, word in zip(places, words, strict=True):
        found[place].append(word[0])
    return [tidy(" ".join(parts)) for parts in found]


def _body(run: list[_Line], stubs: list[Span], figures: list[Span]) -> list[Row]:
    """The lines cut into cells, with a label that was wrapped over two lines joined again."""
    # One space may lie within a label, unless what is before it is blank on some line.
    levels = stubs[:1]
    for a, b in stubs[1:]:
        if a - levels[-1][1] > 1 or _groups(run, levels[-1], (a, b)):
            levels.append((a, b))
        else:
            levels[-1] = (levels[-1][0], b)
    rows: list[Row] = []
    for number, text in run:
        cells: list[Cell] = [tidy(text[a:b]) for a, b in [*levels, *figures]]
        if any(cells[len(levels) :]) or not rows:
            rows.append(Row(number, cells))
        elif rest := cells[len(levels) - 1]:
            rows[-1].cells[len(levels) - 1] = f"{rows[-1].cells[len(levels) - 1]} {rest}"
    inner = [row.cells[len(levels) - 1] for row in rows if not named_as_margin(str(row.filled[0]))]
    gaps = not all(row.cells[0] for row in rows)
    if len(levels) == 2 and gaps and all(inner) and len(set(inner)) == len(inner):
        # SPSS wraps the name of the variable down the side of its categories.
        return [Row(line, [cells[1] or cells[0], *cells[2:]]) for line, cells, _ in rows]
    return rows


def _groups(run: list[_Line], outer: Span, inner: Span) -> bool:
    """Whether the outer labels have gaps and are aligned on the left, as in R's ftable."""
    texts = [line.text[slice(*outer)] for line in run if line.text[slice(*inner)].strip()]
    filled = [text for text in texts if text.strip()]
    return texts[0] in filled and len(filled) < len(texts) and all(t[0] != " " for t in filled)


def _joined(panels: list[_Panel]) -> list[Row] | None:
    """A wide table is printed in panels, and a table of three ways in layers under one header."""
    first, *others = panels
    if all(panel.header[-1].cells == first.header[-1].cells for panel in others):
        return [row for panel in panels for row in panel.header + panel.body]
    rows = first.header + first.body
    for header, body, labels in others:
        more = header + body
        if [row.cells[:labels] for row in more] != [row.cells[:labels] for row in rows]:
            return None
        for row, rest in zip(rows, more, strict=True):
            row.cells.extend(rest.cells[labels:])
    return rows


def _title(first: _Line, header: Row) -> str | None:
    flush = not first.text.startswith(("  ", ">", ". ", ","))
    return first.text.strip() if flush and first.number < header.line - 1 else None
