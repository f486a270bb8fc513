"""The report as a file: a page with its charts, Markdown, or a workbook."""

import base64
import io
import re
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, label_text, warn
from ca_widgets.present.converter import why_no_converter
from ca_widgets.present.report.figures import Grid
from ca_widgets.present.report.sheet import Sheet
from ca_widgets.present.words import printable

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
</head>
<body style="font: 15px system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em">
{charts}
{report}
</body>
</html>
"""
#: The lines and columns that a worksheet can hold, less those of its heading and notes.
_SHEET_SIZE = (1_048_000, 16_383)
#: The most cells of a table that a workbook gives a figure each. They take about a gigabyte.
_MOST_CELLS = 5_000_000


def as_page(title: str, report: str, revision: Revision) -> str:
    images = []
    if reason := why_no_converter():
        warn(f"The page has no charts: {reason}")
    else:
        from ca_widgets.present import plot

        for name, chart in (("Map", plot.map(revision)), ("Fit", plot.fit(revision))):
            chart.save(svg := io.StringIO(), format="svg")
            source = (
                f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue().encode()).decode()}"
            )
            images.append(f'<p><img alt="{name}" style="max-width: 100%" src="{source}"></p>')
    return _PAGE.format(title=escape(title), charts="\n".join(images), report=report)


def as_markdown(title: str, summary: str, sheets: Iterable[Sheet], precision: int) -> str:
    blocks = [f"# {_literal(title)}", _literal(summary)]
    for sheet in sheets:
        blocks.append(f"## {_literal(sheet.heading)}")
        if sheet.prose:
            for topic, text in sheet.frame.iloc[:, 0].items():
                blocks += [f"### {_literal(str(topic))}", *map(_literal, text.splitlines())]
        else:
            grid = Grid(sheet, precision)
            lines = [[grid.corner, *grid.headings], *zip(grid.labels, *grid.columns, strict=True)]
            table = [f"| {' | '.join(map(_literal, line))} |" for line in lines]
            table.insert(1, "|---|" + "".join("---|" if left else "--:|" for left in grid.textual))
            blocks.append("\n".join(table))
        if sheet.notes:
            blocks.append(_literal(" ".join(sheet.notes)))
    return "\n\n".join(blocks) + "\n"


def _literal(text: str) -> str:
    """Text that Markdown shows as it is, with no emphasis, link, tag or formula."""
    return re.sub(r"([\\`*_\[\]<>|$&#~!])", r"\\\1", text)


def fits_a_worksheet(shape: tuple[int, int]) -> bool:
    """Whether a table of this shape can be written whole."""
    rows, columns = shape
    return rows * columns <= _MOST_CELLS and rows <= _SHEET_SIZE[0] and columns <= _SHEET_SIZE[1]


def as_workbook(sheets: Mapping[str, Sheet]) -> bytes:
    from xlsxwriter import Workbook

    with Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        for name, sheet in sheets.items():
            frame = sheet.frame
            if np.greater(frame.shape, _SHEET_SIZE).any():
                raise InputError(
                    f"The section {name!r} has {frame.shape[0]:,} × {frame.shape[1]:,} cells, more "
                    "than a worksheet holds. Leave it out with sections=, and use "
                    f"report[{name!r}].to_csv(path)."
                )
            page = book.add_worksheet(name)
            page.write_string(0, 0, sheet.heading, bold)
            for j, heading in enumerate(frame.columns, 1):
                page.write_string(1, j, printable(heading), bold)
            for i, (label, *cells) in enumerate(frame.itertuples(name=None), 2):
                page.write_string(i, 0, printable(label), wrapped if sheet.prose else None)
                for j, cell in enumerate(cells, 1):
                    _write(page, i, j, cell, wrapped if sheet.prose else None)
            for i, note in enumerate(sheet.notes, len(frame) + 3):
                page.write_string(i, 0, note)
            page.set_column(0, 0, 28)
            page.set_column(1, frame.shape[1], 110 if sheet.prose else 16)
            page.freeze_panes(2, 1)
    return content.getvalue()


def _write(page: Any, row: int, column: int, cell: Any, style: Any) -> None:
    """XlsxWriter's own `write` would turn text that starts with "=" into a formula."""
    if isinstance(cell, int | float | np.number) and np.isfinite(cell):
        page.write_number(row, column, cell)
    elif pd.isna(cell) is not True:
        page.write_string(row, column, label_text(cell), style)
