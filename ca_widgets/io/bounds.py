"""Where a table's header and body lie, among its title and footnotes."""

from collections.abc import Sequence
from typing import NamedTuple

from ca_widgets.errors import InputError, quote_all
from ca_widgets.io.grid import SAMPLE_LINES, Cell, Grid, Row, commonest
from ca_widgets.io.labels import Guess, are_serial, are_years, labels_or_counts
from ca_widgets.io.numerals import is_number, is_text
from ca_widgets.io.options import Options
from ca_widgets.io.remedies import RECORDS_REMEDY


class BodyShape(NamedTuple):
    """What the first lines of figures look like. Other lines are judged by how well they fit it."""

    length: int  # their usual number of cells
    left: int  # the first column that any of them uses
    end: int  # their usual length without empty cells at the end
    figures: int  # how many columns hold numbers


class Bounds(NamedTuple):
    """The titles above a table, its header and its body."""

    above: list[Row]
    header: list[Row]
    body: list[Row]


def find_bounds(grid: Grid, options: Options) -> Bounds:
    rows = grid.rows
    if grid.is_data_set:
        return Bounds([], rows[:1], rows[1:])
    # The positions, in order: top of the header, start of the body, end of the body.
    earliest = next((i for i, row in enumerate(rows) if _has_figures(row)), None)
    if earliest is None:
        raise _no_figures(grid)
    shape = _shape([row for row in rows[earliest : earliest + SAMPLE_LINES] if _has_figures(row)])
    first = earliest if options.area else _first_figures(rows, earliest, shape)
    top = 0 if options.area else _top(grid, first, shape)

    if options.header_rows is not None:
        start = top + options.header_rows
    elif top < first:
        start = _end_of_header(rows, top, shape)
    else:
        start = top + 1 if _figures_are_header(grid, top, shape) else top
    end = len(rows) if options.ends_given else _end_of_body(grid, start, shape)
    if start >= end:
        raise InputError(
            f"Nothing follows the header on {grid.place(rows[top])}. A table needs rows of "
            "numbers; if that line is one, give header_rows=0."
        )
    grid.warn_left_out([row for row in rows[:top] if _could_belong(row, shape)], "above")
    return Bounds(rows[:top], rows[top:start], rows[start:end])


def fill_merged(cells: Sequence[Cell]) -> list[str]:
    """Labels with each one carried on through the empty cells that a merged cell leaves."""
    labels = [""]
    for cell in cells:
        labels.append(str(cell) or labels[-1])
    return labels[1:]


def _has_figures(row: Row) -> bool:
    """Whether at most half of the cells after the line's label are text."""
    rest = row.filled[1 : SAMPLE_LINES + 1]
    # Several columns of text, such as the ranks of a lineage, may stand beside a few counts.
    if len(rest) > 4 and any(all(map(is_number, end)) for end in (rest[:3], rest[-3:])):
        return True
    return bool(rest) and 2 * sum(map(is_text, rest)) <= len(rest)


def _has_words(row: Row) -> bool:
    return len(row.filled) > 1 and not _has_figures(row)


def _shape(rows: list[Row]) -> BodyShape:
    length = commonest([len(row.cells) for row in rows])
    rows = [row for row in rows if len(row.cells) == length]
    columns = zip(*(row.cells for row in rows), strict=True)
    return BodyShape(
        length,
        min(row.start for row in rows),
        commonest([row.end for row in rows]),
        sum(any(map(is_number, column)) for column in columns),
    )


def _is_note(row: Row, shape: BodyShape) -> bool:
    """Labels too can look like notes, as "Age: 65+" does, so a full line is never one."""
    full = len(row.cells) == shape.length and len(row.filled) >= shape.figures
    return row.is_marked_as_note and not full


def _first_figures(rows: list[Row], earliest: int, shape: BodyShape) -> int:
    """The first line of figures, passing over such lines as "Year, 2020" above the header."""
    started = False
    for i, row in enumerate(rows):
        filled = len(row.filled)
        wider_header_follows = any(
            len(later.filled) > filled and _has_words(later) for later in rows[i + 1 : i + 20]
        )
        if filled > max(1, shape.figures / 2) and not wider_header_follows:
            started = True
        if started and _has_figures(row) and not _is_note(row, shape):
            return i
    return earliest


def _top(grid: Grid, first: int, shape: BodyShape) -> int:
    """The first line of the header, or `first` if no line of words can be one."""
    rows = grid.rows
    years = are_years(list(dict.fromkeys(rows[first].cells[shape.left + 1 :])))
    unlabelled = rows[first].start > shape.left
    for i, row in enumerate(rows[:first]):
        if not _has_words(row) or row.end > shape.length or row.is_comment:
            continue
        below = rows[i + 1]
        if i + 1 == first:
            # A line of figures is itself a header if it holds years or has no label.
            header_below = years or unlabelled
        else:
            header_below = len(below.filled) > 1 and below.end >= shape.end - 1
        if header_below:
            # This line is an upper level of that header only if it has headings over the figures.
            headings = [cell for cell in row.cells[shape.left + 1 :] if cell]
            spans = len(row.cells) >= shape.end and len(headings) > 1
            if spans and grid.sep != " " and not (below.after_blank and row.end < below.end):
                return i
        elif _fits(row, shape):
            return i
    return first


def _fits(row: Row, shape: BodyShape) -> bool:
    """Whether a line is as wide as the figures, and fills over half of their columns."""
    return shape.end - 1 <= row.end <= shape.length and len(row.filled) > shape.figures / 2


def _could_belong(row: Row, shape: BodyShape) -> bool:
    """Whether a line outside the table is so like its lines that the user should be told."""
    if row.is_marked_as_note:
        return row.is_comment and len(row.filled) == shape.length
    return _has_figures(row) or (_fits(row, shape) and len(row.filled) > 2)


def _end_of_header(rows: list[Row], top: int, shape: BodyShape) -> int:
    """A header goes on for as long as its lines so far leave some columns with the same name."""
    end = top + 1
    columns = slice(shape.left + 1, shape.length)
    while end < min(len(rows) - 1, top + 10):
        levels = [fill_merged(row.padded(shape.length)[columns]) for row in rows[top:end]]
        below = rows[end].padded(shape.length)[columns]
        names = [name for *name, cell in zip(*levels, below, strict=True) if cell]
        if len(set(map(tuple, names))) == len(names):
            break
        if _has_figures(rows[end]):
            distinct = list(dict.fromkeys(cell for cell in below if cell))
            names_follow = rows[end + 1].end < shape.end - shape.figures + 2
            if not (names_follow or rows[end].start > shape.left or are_years(distinct)):
                break
        end += 1
    return end


def _figures_are_header(grid: Grid, top: int, shape: BodyShape) -> bool:
    """Whether the first line, which holds numbers, labels the columns. A guess draws a warning."""
    row, rest = grid.rows[top], grid.rows[top + 1 : top + SAMPLE_LINES]
    corner, *cells = row.padded(max(shape.length, len(row.cells)))[shape.left :]
    labelled = any(is_text(other.cells[other.start]) for other in rest if _has_figures(other))
    guess = labels_or_counts(cells)
    if len(row.cells) == shape.length - 1 and not is_text(corner):
        return labelled or labels_or_counts(row.cells) is Guess.LABELS
    if not corner:
        column = [other.cells[other.start] for other in rest]
        sure = Guess.LABELS in (guess, labels_or_counts(column))
        guess = Guess.LABELS if sure else Guess.LIKELY_LABELS
    elif is_number(corner) and not labelled:
        from_zero = corner == "0" and len(cells) > 1 and are_serial(row.cells)
        if not (are_years(cells) or from_zero):
            _refuse_misfit(grid, top, shape)
            return False
        guess = Guess.EITHER
    if guess is Guess.LABELS:
        return True

    _refuse_misfit(grid, top, shape)
    shown = f"{grid.place(row)} ({quote_all(row.filled, 4)})"
    if guess is Guess.EITHER:
        raise InputError(
            f"The numbers on {shown} can be read in two ways: as column labels with "
            "header_rows=1, or as counts with header_rows=0. Give one of them."
        )
    if guess is Guess.COUNTS:
        grid.warnings.append(
            f"Found no header, so numbered the columns. If {shown} is one, give header_rows=1."
        )
        return False
    grid.warnings.append(f"Took {shown} as the header. If it is counts, give header_rows=0.")
    return True


def _refuse_misfit(grid: Grid, top: int, shape: BodyShape) -> None:
    """Refuse words directly above the figures that may be a header of the wrong length."""
    row, below = grid.rows[max(top - 1, 0)], grid.rows[top]
    if top and _has_words(row) and not below.after_blank and not row.is_marked_as_note:
        # Where the two agree, it is the lines further down that are faulty.
        odd = next((each for each in grid.rows[top:] if each.end != row.end), below)
        if odd is not below:
            raise InputError(
                f"There are {row.end} cells on {grid.place(row)}, the header, and {odd.end} on "
                f"{grid.place(odd)}. Give each line one cell for each column."
            )
        raise InputError(
            f"There are {row.end} cells on {grid.place(row)} and {below.end} on "
            f"{grid.place(below)}. If the first is the header, give it one label for each column, "
            f"and quote any cell that holds the separator. If it is a title, give "
            f"cells='A{below.line}'."
        )


def _end_of_body(grid: Grid, start: int, shape: BodyShape) -> int:
    """The position after the table's last row, and so before any footnotes."""
    rows = grid.rows
    end = len(rows)
    while end > start and (not _has_figures(rows[end - 1]) or _is_note(rows[end - 1], shape)):
        end -= 1
    # A label with empty or faulty cells, directly below, is a row of the table.
    while end < len(rows) and len(rows[end].cells) >= shape.length and not _is_prose(rows[end]):
        end += 1
    below = rows[end:]
    doubtful = [
        row
        for row in below
        if (row is below[0] and not _is_prose(row)) or _could_belong(row, shape)
    ]
    grid.warn_left_out(doubtful, "below")
    return end


def _is_prose(row: Row) -> bool:
    """Whether a line under the figures is a footnote, and not a row with faulty cells."""
    if not row.after_blank and any(map(is_number, row.filled[1:])):
        return False
    sentence = len(row.filled) == 1 and len(str(row.filled[0]).split()) > 4
    return sentence or row.is_marked_as_note or (row.after_blank and len(row.filled) < 3)


def _no_figures(grid: Grid) -> InputError:
    """The error for a file without a line of numbers."""
    row = max(grid.rows[:SAMPLE_LINES][::-1], key=lambda row: len(row.filled))
    if len(row.filled) == 1:
        return InputError(
            "Found only one column, and a table needs several. If something else separates "
            "the cells, give it, as in sep=':'."
        )
    return InputError(
        f"Found no rows of numbers: {grid.place(row)} holds {quote_all(row.filled)}. Cells must "
        f"be plain numbers or percentages, without units. {RECORDS_REMEDY}",
        kind="records",
    )
