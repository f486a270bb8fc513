"""`export` of saved work: one file as its widget, or a student's folder as one page to mark."""

import base64
from collections.abc import Mapping
from html import escape
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd

import ca_widgets as caw
from ca_widgets.cli.lessons import files_in
from ca_widgets.document.question import checked_answers, checked_question
from ca_widgets.document.saved.codec import decoded
from ca_widgets.document.saved.content import DAMAGE, complaint_about, content_in
from ca_widgets.errors import InputError, held_warnings, quote
from ca_widgets.present.files import write_text
from ca_widgets.widgets.base import Widget
from ca_widgets.widgets.explore import is_file_of_work

_OVERVIEW = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 15px system-ui, sans-serif; max-width: 76em; margin: 2em auto; padding: 0 1em }}
section {{ display: flex; flex-wrap: wrap; gap: 0 2em; border-top: 1px solid #ccc }}
section > div {{ flex: 1 1 24em; min-width: 0; overflow-x: auto; padding: 1em 0 }}
h2 {{ font-size: 1em; margin: 0 }}
dt {{ margin-top: 1em; color: #555 }}
dd {{ margin: 0.3em 0; padding-left: 0.7em; border-left: 3px solid #1f63b5; white-space: pre-wrap }}
img {{ max-width: 100% }}
table {{ font-size: 12px; text-align: right }}
</style>
</head>
<body>
<h1>{title}</h1>
{sections}
</body>
</html>
"""


def widget_in(path: Path) -> Widget:
    """The explorer, worksheet or triangle whose work is in a file."""
    content = _content_of(path)
    if "widget" not in content:
        return caw.load(path)
    try:
        make: Any = {"steps": caw.steps, "triangle": caw.triangle}[content["widget"]]
        settings = decoded(content["settings"])
        settings.pop("captured", None)  # It follows from the others.
        answers = settings.pop("answers")
        table = pd.DataFrame(content["counts"], content["rows"], content["columns"])
        widget: Widget = make(table, **settings)
        widget.set_trait("answers", answers)
    except DAMAGE as error:
        raise InputError(complaint_about(quote(str(path)), error)) from error
    return widget


def write_other_work(work: Widget | Path, output: Path) -> None:
    """A folder as a page. A teaching widget as a page, or as its still picture if it has one."""
    kind = output.suffix.lower()
    picture = None if isinstance(work, Path) else _still(work).get("image/png")
    if kind == ".html":
        page = _overview(work) if isinstance(work, Path) else work._page()  # noqa: SLF001
        write_text(output, page or "")
    elif kind == ".png" and picture:
        write_text(output, picture)
    else:
        kinds = ".html or .png" if picture else ".html"
        raise InputError(f"This is not one explorer's work. End the output in {kinds}.")


def _overview(folder: Path) -> str:
    """Every question in a folder of work, with its answer and a picture of what was done."""
    files = [path for path in files_in(folder) if path.suffix == ".json" and is_file_of_work(path)]
    if not files:
        raise InputError(
            f"There is no saved work in {quote(str(folder))}. Name a folder that holds the .json "
            "files of remember= or Save."
        )
    sections = "\n".join(_section(path, path.relative_to(folder).as_posix()) for path in files)
    return _OVERVIEW.format(title=escape(f"Work in {folder}"), sections=sections)


def _section(path: Path, name: str) -> str:
    """One file that cannot be drawn must not keep a teacher from the others, or from its words."""
    answers = ""
    try:
        answers = _answers(_content_of(path))
        with held_warnings():
            picture = _as_html(_still(widget_in(path)))
    except DAMAGE as error:
        picture = f"<p>No picture. {escape(str(error))}</p>"
    return f"<section><div><h2>{escape(name)}</h2>{answers}</div><div>{picture}</div></section>"


def _answers(content: Mapping[str, Any]) -> str:
    chosen = content["settings"] if "widget" in content else content.get("view", {})
    asked = decoded({name: chosen[name] for name in ("question", "answers") if name in chosen})
    asked |= content.get("page", {})  # What was typed in a saved page.
    question = checked_question(asked.get("question")) or ()
    parts = [question] if isinstance(question, str) else question
    pairs = zip_longest(parts, checked_answers(asked.get("answers")), fillvalue="")
    entries = (
        f"<dt>{escape(part)}</dt><dd>{escape(answer) or '<i>No answer</i>'}</dd>"
        for part, answer in pairs
    )
    return f"<dl>{''.join(entries)}</dl>"


def _content_of(path: Path) -> dict[str, Any]:
    try:
        return content_in(path.expanduser().read_bytes())
    except DAMAGE as error:
        raise InputError(complaint_about(quote(str(path)), error)) from error


def _still(widget: Widget) -> dict[str, Any]:
    return widget._fallback()  # noqa: SLF001


def _as_html(still: Mapping[str, Any]) -> str:
    for kind in ("image/png", "image/svg+xml"):
        if picture := still.get(kind):
            data = base64.b64encode(picture.encode() if isinstance(picture, str) else picture)
            return f'<img alt="The map" src="data:{kind};base64,{data.decode()}">'
    return str(still.get("text/html", ""))
