"""One step's table as plain HTML, for a notebook that is read without a kernel."""

from collections.abc import Iterable
from html import escape

from ca_widgets.widgets.teaching.worksheet import Margin, Worksheet


def worksheet_html(sheet: Worksheet, caption: str, step: int, precision: int) -> str:
    lines = [line for line in sheet["lines"] if step in line["steps"]]
    margins = [margin for margin in sheet["margins"] if margin["step"] <= step]
    names = [_heading(margin) for margin in margins]

    def figure(kind: str, value: float) -> str:
        decimals = 0 if sheet["whole"] and kind in ("count", "total") else precision
        return f"{value:z.{decimals}f}".replace("-", "−")

    rows = [_cells("th", [sheet["names"]["rows"], "", *sheet["labels"]["columns"], *names])]
    for i, label in enumerate(sheet["labels"]["rows"]):
        for line in lines:
            first = line is lines[0]
            inside = [figure(line["kind"], value) for value in line["values"][i]]
            beside = [figure(each["kind"], each["rows"][i]) if first else "" for each in margins]
            heading = _cells("th", [label if first else ""])
            rows.append(heading + _cells("td", [line["name"], *inside, *beside]))
    for name, margin in zip(names, margins, strict=True):
        below = [figure(margin["kind"], value) for value in margin["columns"]]
        corner = ""
        if margin["corner"]:
            corner_name, value = margin["corner"]
            corner = f"{corner_name} {figure(margin['kind'], value)}".strip()
        corners = [corner if each is margin else "" for each in margins]
        rows.append(_cells("th", [name]) + _cells("td", ["", *below, *corners]))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    # The classes stop `$…$` in a label being typeset.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><caption>{escape(caption)}</caption>{body}</table></div>"
    )


def _heading(margin: Margin) -> str:
    return f"{margin['name']} {margin['dim']}" if margin["dim"] else margin["name"]


def _cells(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)
