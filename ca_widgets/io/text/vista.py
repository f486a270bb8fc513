"""ViSta's `(data …)` files. They are Lisp, and are parsed but never evaluated."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ca_widgets.errors import InputError, quote
from ca_widgets.io import limits
from ca_widgets.io.grid import Cell, Grid, Row, tidy
from ca_widgets.io.numerals import value_of

_COMMENTS = r"(?:\s++|;[^\n]*+|#\|.*?\|#)*+"
_START = re.compile(_COMMENTS + r"\(", re.DOTALL)
_VARIABLES = re.compile(r"\s:variables\b", re.IGNORECASE)
_TOKEN = re.compile(_COMMENTS + r"""("(?:[^"\\]|\\.)*+"|[()'"]|[^\s()'";]+|\Z)""", re.DOTALL)


class Atom(NamedTuple):
    token: str
    line: int

    @property
    def text(self) -> str:
        if self.token.startswith('"'):
            return tidy(re.sub(r"(?s)\\(.)", r"\1", self.token[1:-1]))
        return self.token


Form: TypeAlias = "Atom | list[Form]"


def is_vista(text: str) -> bool:
    return bool(_START.match(text) and _VARIABLES.search(text))


def vista_grid(text: str) -> Grid:
    """The file as a table with an empty corner, its labels in the first column."""
    forms = list(_data_forms(_parse(text)))
    if len(forms) != 1:
        raise InputError(f"The file has {len(forms)} (data …) forms. Keep exactly one in a file.")
    form = forms[0]
    parts = {
        key.token.lower(): value
        for key, value in pairwise(form)
        if isinstance(key, Atom) and key.token.startswith(":")
    }
    variables, data, labels = (_items(parts, key) for key in (":variables", ":data", ":labels"))
    if not variables or not data:
        raise InputError("The (data …) form needs both :variables and :data. Add what is missing.")
    width = len(variables)
    count = len(labels) or len(data) // width
    if len(data) != count * width:
        raise InputError(
            f":data on line {data[0].line} has {len(data)} values, which do not make "
            f"{count if labels else 'whole'} rows of {width} variables. Add what is missing."
        )
    rows = [Row(variables[0].line, ["", *(atom.text for atom in variables)])]
    for i in range(count):
        atoms = data[i * width : (i + 1) * width]
        label = labels[i].text if labels else str(i + 1)
        rows.append(Row(atoms[0].line, [label, *map(_cell, atoms)]))
    title = parts.get(":title", form[1])
    return Grid(
        [row for row in rows if any(row.cells)],
        title=title.text if isinstance(title, Atom) and title.token[0] == '"' else None,
    )


def _parse(text: str) -> list[Form]:
    stack: list[list[Form]] = [[]]
    line, counted = 1, 0
    for match in _TOKEN.finditer(text):
        token = match[1]
        line, counted = line + text.count("\n", counted, match.start(1)), match.start(1)
        if token == "(":
            if len(stack) > limits.NESTING:
                raise InputError(
                    f"Brackets on line {line} are nested more than {limits.NESTING} deep, which "
                    "is the limit. A ViSta data file needs three levels."
                )
            stack.append([])
        elif token == ")" and len(stack) > 1:
            closed = stack.pop()
            stack[-1].append(closed)
        elif token in (")", '"') or token.startswith("#|"):
            raise InputError(f"The {quote(token[:2])} on line {line} has no partner. Add one.")
        elif token not in ("'", ""):
            stack[-1].append(Atom(token, line))
    if len(stack) > 1:
        raise InputError("The file ends inside a bracket. Check that it is complete.")
    return stack[0]


def _head(form: list[Form]) -> str:
    """A form's first word, such as "data" or "list"."""
    return form[0].token.lower() if form and isinstance(form[0], Atom) else ""


def _data_forms(forms: list[Form]) -> Iterator[list[Form]]:
    for form in forms:
        if isinstance(form, list):
            if _head(form) != "data":
                yield from _data_forms(form)
            elif len(form) > 1:
                yield form


def _items(parts: dict[str, Form], key: str) -> list[Atom]:
    """The plain list that follows a keyword, in any of the ways that Lisp can write one."""
    form = parts.get(key, [])
    if isinstance(form, list) and _head(form) == "quote" and len(form) == 2:
        form = form[1]
    elif isinstance(form, list) and _head(form) == "list":
        form = form[1:]
    if isinstance(form, Atom) and form.token.lower() == "nil":
        return []
    atoms = [item for item in form if isinstance(item, Atom)]
    if len(atoms) != len(form):
        raise InputError(
            f"{key} is computed by Lisp code, which is never run. Write it out as a plain list."
        )
    return atoms


def _cell(atom: Atom) -> Cell:
    if atom.token.lower() == "nil":
        return ""
    # Lisp also writes exponents with d, f, l and s.
    value = value_of(re.sub("[dflsDFLS]", "e", atom.token), ".", "")
    if value is None:
        return atom.text
    return str(int(value)) if value.is_integer() else value
