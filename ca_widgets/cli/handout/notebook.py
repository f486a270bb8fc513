"""A notebook without its outputs, and without its solutions.

The marks are the tag `solution`, Jupyter Book's `remove-cell`, and those of nbgrader.
"""

import json
import re
from pathlib import Path
from typing import Any, TypeAlias
from urllib.parse import unquote

from ca_widgets.errors import InputError, quote, warn

Notebook: TypeAlias = dict[str, Any]
Cell: TypeAlias = dict[str, Any]

#: In the metadata of a student's copy.
_STUDENTS_COPY = {"ca_widgets": {"handout": True}}
_PLACEHOLDERS = {"code": "# Your answer", "markdown": "*Your answer:*", "raw": "Your answer:"}
#: nbgrader's marks, as in "### BEGIN SOLUTION" and "=== END MARK SCHEME ===".
_REGION_MARK = re.compile(
    r"(?P<indent>\s*)\W*(?P<edge>BEGIN|END) (?P<kind>SOLUTION|HIDDEN TESTS|MARK SCHEME)\W*"
)


def read(path: Path) -> Notebook:
    try:
        notebook: Notebook = json.loads(path.read_bytes())
        notebook["metadata"] = dict(notebook.get("metadata", {}))
        notebook["cells"] = [
            {
                **cell,
                "cell_type": {kind: kind for kind in _PLACEHOLDERS}[cell["cell_type"]],
                "metadata": dict(cell.get("metadata", {})),
                "source": "".join(cell["source"]),
            }
            for cell in notebook["cells"]
        ]
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(
            f"{quote(path.name)} is not a Jupyter notebook of format 4. Open it in JupyterLab, and "
            "save it again as .ipynb."
        ) from error
    return notebook


def as_bytes(notebook: Notebook) -> bytes:
    cells = [{**cell, "source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps({**notebook, "cells": cells}, indent=1, ensure_ascii=False, sort_keys=True)
    return f"{text}\n".encode()


def is_students_copy(path: Path) -> bool:
    try:
        return bool(_STUDENTS_COPY.items() <= read(path)["metadata"].items())
    except (InputError, OSError):
        return False


def has_solutions(path: Path) -> bool:
    try:
        cells = read(path)["cells"]
    except (InputError, OSError):
        return False
    return any("solution" in _tags(cell) or "BEGIN SOLUTION" in cell["source"] for cell in cells)


def without_outputs(notebook: Notebook) -> Notebook:
    """The saved state of a widget is an output too, and holds all that was done in it."""
    cells: list[Cell] = [
        {**cell, "outputs": [], "execution_count": None, "metadata": _without(cell, "execution")}
        if cell["cell_type"] == "code"
        else cell
        for cell in notebook["cells"]
    ]
    return {**notebook, "cells": cells, "metadata": _without(notebook, "widgets")}


def without_solutions(notebook: Notebook, name: str) -> Notebook:
    """Each solution gives way to a cell for the student's answer, unless there is one already."""
    cells: list[Cell] = []
    for number, cell in enumerate(notebook["cells"], 1):
        place = f"Cell {number} of {quote(name)}"
        if _tags(cell) & {"remove-cell", "remove_cell"}:
            continue
        source = _without_regions(cell, place)
        is_whole_solution = "BEGIN SOLUTION" not in cell["source"] and (
            "solution" in _tags(cell) or cell["metadata"].get("nbgrader", {}).get("solution")
        )
        if not is_whole_solution:
            cells.append(_with_source(cell, source))
            if re.search(r"\b(the|a|my|see) solutions?\b|^\W*solution\b", source, re.I | re.M):
                warn(
                    f"{place} speaks of a solution, and students will see it. If they should not, "
                    "tag it solution or remove-cell."
                )
        elif "nbgrader" in cell["metadata"] or not (cells and _takes_an_answer(cells[-1], cell)):
            cells.append(_for_an_answer(cell))
    return {**notebook, "cells": cells, "metadata": notebook["metadata"] | _STUDENTS_COPY}


def _without_regions(cell: Cell, place: str) -> str:
    """The cell's text without what stands between nbgrader's marks."""
    lines, open_kind = [], None
    for line in cell["source"].split("\n"):
        mark = _REGION_MARK.fullmatch(line)
        if mark is None:
            if open_kind is None:
                lines.append(line)
        elif mark["edge"] == "BEGIN" and open_kind is None:
            open_kind = mark["kind"]
            if open_kind == "SOLUTION":
                # The ellipsis is a statement, so that a function with no other body still runs.
                statement = "...  " if cell["cell_type"] == "code" else ""
                lines.append(f"{mark['indent']}{statement}{_PLACEHOLDERS[cell['cell_type']]}")
        elif mark["edge"] == "END" and open_kind == mark["kind"]:
            open_kind = None
        else:
            raise InputError(f"{place} has {line.strip()!r} out of turn. Pair each BEGIN and END.")
    if open_kind:
        raise InputError(f"{place} has BEGIN {open_kind} with no END {open_kind}. Add one.")
    text = "\n".join(lines)
    if "BEGIN SOLUTION" in text:
        raise InputError(f"{place} has BEGIN SOLUTION among other text. Give it a line of its own.")
    return text


def _takes_an_answer(cell: Cell, solution: Cell) -> bool:
    """Whether the cell before a solution is the place for the student's answer."""
    if "answer" in _tags(cell):
        return bool(cell["cell_type"] == solution["cell_type"])
    return cell["cell_type"] == "code" and bool(re.search(r"\bquestion\s*=", cell["source"]))


def _for_an_answer(solution: Cell) -> Cell:
    """Only its identity is kept, by which nbgrader knows what to mark."""
    kept: Cell = {
        key: solution[key]
        for key in ("cell_type", "id", "outputs", "execution_count")
        if key in solution
    }
    metadata = {key: value for key, value in solution["metadata"].items() if key == "nbgrader"}
    source = _PLACEHOLDERS[solution["cell_type"]]
    return {**kept, "source": source, "metadata": {**metadata, "tags": ["answer"]}}


def _with_source(cell: Cell, source: str) -> Cell:
    if source == cell["source"]:
        return cell
    changed = {**cell, "source": source, "metadata": _without(cell, "jupyter")}
    changed["metadata"]["tags"] = sorted(_tags(cell) - {"solution"})
    if "attachments" in cell:  # A picture may have been part of the solution.
        pictures = cell["attachments"].items()
        changed["attachments"] = {name: each for name, each in pictures if name in unquote(source)}
    return changed


def _tags(cell: Cell) -> set[str]:
    return {str(tag).lower() for tag in cell["metadata"].get("tags", [])}


def _without(holder: Cell | Notebook, key: str) -> dict[str, Any]:
    """The metadata of a cell or a notebook, less one entry."""
    return {name: value for name, value in holder["metadata"].items() if name != key}
