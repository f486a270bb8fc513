"""The report as HTML."""

from collections.abc import Iterable
from html import escape

from ca_widgets.present.report.figures import Grid
from ca_widgets.present.report.sheet import Sheet

# No colour is set, only greys that let the page through, so that any theme suits. The doubled
# class outweighs the rules that JupyterLab has for every table in an output.
_STYLE = """
& { line-height: 1.45; max-width: 100%; min-width: 0; }
& .caw-title { font-size: 1.35em; font-weight: 600; }
& .caw-heading { font-weight: 600; margin: 1.4em 0 .35em; }
& p { margin: .3em 0; max-width: 48em; padding: 0; text-align: left; }
& .caw-note { font-size: .88em; opacity: .78; }
& .caw-scroll { overflow-x: auto; }
& table { border-collapse: collapse; border-block: 1.5px solid #888b; color: inherit;
  font-size: .93em; font-variant-numeric: tabular-nums; margin: 0; table-layout: auto; }
& thead { border-bottom: 1px solid #8888; }
& tbody tr { background: none; }
& tbody tr:nth-child(even) { background: #88888814; }
& tbody tr:hover { background: #88888833; }
& th, & td { border: 0; padding: .22em .7em; text-align: right; white-space: nowrap; }
& thead th { font-weight: 600; white-space: normal; }
& thead th, & thead td { vertical-align: bottom; }
& tbody th { font-weight: 400; }
& dl { display: block; margin: 0 0 .7em; max-width: 48em; }
& dt, & dd { float: none; padding: 0; width: auto; }
& dt { font-style: italic; font-weight: 400; margin-top: .55em; }
& dd { margin: .1em 0 0 1.2em; }
& .caw-left { text-align: left; }
""".replace("&", ".caw-report.caw-report")


def as_html(title: str, summary: str, sheets: Iterable[Sheet], precision: int) -> str:
    parts = [_heading("caw-title", 2, title), f"<p>{escape(summary)}</p>"]
    for sheet in sheets:
        parts.append(_heading("caw-heading", 3, sheet.heading))
        if sheet.prose:
            parts.append(_prose(sheet))
        else:
            parts.append(_table(Grid(sheet, precision), sheet.heading))
        if sheet.notes:
            parts.append(f'<p class="caw-note">{escape(" ".join(sheet.notes))}</p>')
    # The last two classes stop `$…$` in a label being typeset.
    return (
        f'<div class="caw-report tex2jax_ignore mathjax_ignore"><style>{_STYLE}</style>'
        f"{''.join(parts)}</div>"
    )


def _heading(kind: str, level: int, text: str) -> str:
    # An <h3> would join the notebook's table of contents, and fold the cells after it.
    return f'<div class="{kind}" role="heading" aria-level="{level}">{escape(text)}</div>'


def _prose(sheet: Sheet) -> str:
    topics = "".join(
        f"<dt>{escape(str(topic))}</dt>"
        + "".join(f"<dd>{escape(line)}</dd>" for line in text.splitlines())
        for topic, text in sheet.frame.iloc[:, 0].items()
    )
    return f"<dl>{topics}</dl>"


def _table(grid: Grid, name: str) -> str:
    sides = [' class="caw-left"' if left else "" for left in grid.textual]
    head = "".join(
        f'<th scope="col"{side}>{escape(heading)}</th>'
        for heading, side in zip(grid.headings, sides, strict=True)
    )
    body = "".join(
        f'<tr><th scope="row" class="caw-left">{escape(label)}</th>'
        + "".join(
            f"<td{side}>{escape(cells[i])}</td>"
            for cells, side in zip(grid.columns, sides, strict=True)
        )
        + "</tr>"
        for i, label in enumerate(grid.labels)
    )
    return (
        f'<div class="caw-scroll" tabindex="0"><table aria-label="{escape(name)}">'
        f'<thead><tr><td class="caw-left">{escape(grid.corner)}</td>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )
