"""Lines under the names that are no data: units, and Orange's, Qualtrics' and SurveyMonkey's."""

import re
from dataclasses import replace

from ca_widgets.errors import quote, quote_all
from ca_widgets.io.bounds import fill_merged
from ca_widgets.io.grid import SAMPLE_LINES, Grid, Row
from ca_widgets.io.labels import are_years
from ca_widgets.io.numerals import MISSING_MARKS, is_number, is_percentage, is_text

_TYPES = {"d", "discrete", "c", "continuous", "s", "string", "text", "t", "time", "basket"}
_ROLES = re.compile(r"(-?dc \S+|(class|meta|ignore|weight|multiclass|[cmiw]|\S+=\S*)( +|$))*")
_UNKNOWN = ("?", "~")
# What SurveyMonkey puts under a question that has no parts.
_WHOLE_QUESTION = ("Response", "Open-Ended Response")
# How the first two lines of an export start.
_QUALTRICS = [("V1", "ResponseID"), ("StartDate", "Start Date"), ("ResponseId", "Response ID")]


def without_orange_lines(grid: Grid) -> Grid:
    """An Orange file has a line of types and a line of roles, often blank, under its names."""
    if len(grid.rows) < 3:
        return grid
    names, types, third, *_ = grid.rows
    roles = third.line == types.line + 1  # A blank line of roles is no row of the grid.
    body = grid.rows[3:] if roles else grid.rows[2:]
    if types.line != names.line + 1 or types.end > names.end or not body:
        return grid
    if roles and not all(_ROLES.fullmatch(str(cell)) for cell in third.filled):
        return grid
    for j, cell in enumerate(types.cells):
        # In place of its type, a variable may have the list of its values.
        listed = {part.replace("\\ ", " ") for part in re.split(r"(?<!\\) +", str(cell))}
        answers = {row.padded(j + 1)[j] for row in body[:SAMPLE_LINES]} - {"", *_UNKNOWN}
        if cell and cell not in _TYPES and not (len(listed) > 1 and answers <= listed):
            return grid
    # Single letters could be two records' answers.
    letters = all(len(str(cell)) == 1 for cell in types.filled + third.filled)
    if roles and letters and (grid.sep != "\t" or len(third.filled) == len(names.filled)):
        return grid
    # Orange lets a line stop at its last value.
    body = [row._replace(cells=row.padded(max(len(names.cells), row.end))) for row in body]
    rows = [row._replace(cells=["" if c in _UNKNOWN else c for c in row.cells]) for row in body]
    rows = [names, rows[0]._replace(after_blank=False), *rows[1:]]
    return replace(grid, rows=[row for row in rows if any(row.cells)])


def without_units(grid: Grid) -> Grid:
    """Under the names may stand a line of dashes, or one unit, such as "%" or "Persons"."""
    rows, aside = grid.rows[:SAMPLE_LINES], []
    for above, row, below in zip(rows, rows[1:], rows[2:], strict=False):
        unit = row.cells[row.start]
        if is_number(unit) or any(cell and cell != unit for cell in row.cells):
            continue
        several, under = len(row.filled) > 1, below.padded(row.end)[row.start]
        over_figures = row.start > below.start and (is_number(under) or is_percentage(under))
        named = all(map(is_text, above.filled[1:])) or are_years(above.filled[1:])
        complete = named and all(above.padded(below.end)[row.start :])
        # Among records, dashes further down are answers.
        dashes = several and unit == "-" and above is rows[0]
        if several and row.start and (unit == "%" or (unit == "-" and named and over_figures)):
            aside.append(row)
        elif complete and (dashes or (is_text(unit) and over_figures)):
            aside.append(row)
            grid.warnings.append(
                f"Left out {grid.place(row)} ({quote(unit)}) as a line of units. To read it, give "
                "header_rows."
            )
    return grid.without(aside) if aside else grid


def describing_lines(grid: Grid, header: Row, body: list[Row]) -> list[Row]:
    """The lines under the names of records that give the questions' wording, codes or units."""
    if len(body) > 1 and str(body[1].cells[0]).startswith(('{"ImportId"', "{'ImportId'")):
        lines, of_qualtrics = body[:2], True
    elif body and (header.cells[0], body[0].cells[0]) in _QUALTRICS:
        lines, of_qualtrics = body[:1], True
    elif body and _is_no_record(body[0], body[1 : 10 * SAMPLE_LINES]):
        lines, of_qualtrics = body[:1], False
    else:
        return []
    places = " and ".join(map(grid.place, lines))
    what = (
        f"{places}, where Qualtrics describes the questions"
        if of_qualtrics
        else f"the units or descriptions on {places}, which has {quote_all(lines[0].filled, 3)}"
    )
    grid.warnings.append(
        f"Left out {what}. To have them in the names, give header_rows={len(lines) + 1}. To read "
        "them as answers, give header_rows=1."
    )
    return lines


def _is_no_record(row: Row, below: list[Row]) -> bool:
    """Whether it has words over numbers or over answers that all repeat, and no answer at all."""
    evidence = 0
    for j, cell in enumerate(row.cells):
        if cell in MISSING_MARKS:
            continue
        answers = [other.cells[j] for other in below if j < len(other.cells)]
        answers = [answer for answer in answers if answer not in MISSING_MARKS]
        distinct = set(answers)
        if is_number(cell) or cell in distinct:
            return False
        if len(answers) > 2 and all(map(is_number, distinct)):
            evidence += 2
        elif answers and 10 * len(distinct) <= len(answers):
            evidence += 1
    return evidence > 1


def is_wording(row: Row, width: int) -> bool:
    """Questions differ from column to column, where units repeat or leave gaps."""
    return len(set(row.filled)) > 0.8 * width


def two_line_header(rows: list[Row], top: int, asked: bool) -> int | None:
    """Where a header starts whose first line has questions, with gaps, and its second their parts.

    `top` is the first line that is as wide as the records, which may be either of the two.
    """
    for i in range(max(top - 1, 0), min(top + 1, len(rows) - 2)):
        (first, second), body = rows[i : i + 2], rows[i + 2 : i + SAMPLE_LINES]
        if second.after_blank or len(first.filled) < 2:
            continue
        width = max(first.end, second.end)
        upper, lower = first.padded(width), second.padded(width)
        columns = list(zip(*(row.padded(width) for row in body), strict=True))
        if any(
            c in _WHOLE_QUESTION and c not in cells for c, cells in zip(lower, columns, strict=True)
        ):
            return i
        gaps = [j for j in range(first.start, width) if not upper[j] and any(columns[j])]
        if not gaps or not all(lower[j] for j in gaps) or first.is_marked_as_note:
            continue
        # A record would have its identifier, where every later line has one.
        lacks_identifier = not lower[first.start] and all(columns[first.start])
        never_answered = all(
            is_text(c) and c not in cells for c, cells in zip(lower, columns, strict=True) if c
        )
        over_numbers = any(
            is_text(lower[j]) and all(map(is_number, columns[j])) for j in range(width)
        )
        if i < top:
            found = asked or (lacks_identifier and first.start < second.start)
        else:
            # A title with a comma in it has no empty cells to pad it to the full width.
            padded = len(first.cells) >= second.end
            names_parts = never_answered and len(body) > 2 and (over_numbers or len(gaps) > 1)
            found = lacks_identifier or (names_parts and padded)
        if found:
            return i
    return None


def joined_names(header: list[Row], width: int) -> list[str]:
    """One name for each column, with a question carried on over the columns of its parts."""
    *upper, last = (row.padded(width) for row in header)
    names = []
    for j, parts in enumerate(zip(*map(fill_merged, upper), map(str, last), strict=True)):
        own = parts[-1] or any(line[j] for line in upper)
        if parts[-1] in _WHOLE_QUESTION and any(line[j] for line in upper):
            parts = parts[:-1]
        names.append(" / ".join(part for part in parts if part) if own else "")
    return names
