"""A Python script that repeats what an explorer shows: reading, roles, edits, moves and view."""

import inspect
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ca_widgets import datasets
from ca_widgets.analysis.core import ONE, Core
from ca_widgets.analysis.internal import core_of, gestures_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError
from ca_widgets.survey.doubts import count_codes
from ca_widgets.tables.convert import as_table, with_sample
from ca_widgets.tables.table import Table
from ca_widgets.widgets.literals import Code, Writer
from ca_widgets.widgets.options import first_options
from ca_widgets.widgets.origin import Origin, Source
from ca_widgets.widgets.shown import ShownAnalysis

#: Data from no file is written out. Past the first number of cells, a notebook's variable that
#: holds it is named instead; past the second, the reader has to put it in.
_SHORT, _MOST_WRITTEN = 200, 500_000


def script(shown: ShownAnalysis, revision: Revision, options: Mapping[str, Any]) -> str:
    core, origin, lines = shown.core, shown.origin, _Lines()
    if reason := core.recipe.why_not:
        raise InputError(f"This analysis cannot be written as code. {reason}")
    if origin.survey is not None and origin.pair:
        survey = core_of(origin.survey)
        lines.analysis("survey", survey, lines.data(survey, origin))
        lines.assign("table", lines.call("survey.crosstab", *origin.pair))
        title = core.title
    else:
        title = lines.data(core, origin)
    if origin.unedited is not None and shown.table is not None:
        lines.edits(origin.unedited, shown.table)
    lines.analysis("result", core, title)
    last = lines.moves(revision)
    first = first_options(shown)
    view = {name: value for name, value in options.items() if value != first[name]}
    if "color_by" in view:
        view["color_by"] = view["color_by"].write(lines, core)
    lines.assign("w", lines.call("caw.explore", Code(last), **view))
    imports = sorted(lines.imports, key=lambda line: ("caw" in line, " as " in line, line))
    return "\n".join([*imports, "", *lines.body, "w", ""])


class _Lines(Writer):
    def __init__(self) -> None:
        super().__init__()
        self.body: list[str] = []

    def assign(self, name: str, value: Any) -> None:
        self.body.append(f"{name} = {self.literal(value)}")

    def variable(self, name: str) -> Code:
        return Code(name)

    def data(self, core: Core, origin: Origin) -> str | None:
        """Assign the table or the records. Returns the title that they bring with them."""
        name, given = next(iter(core.recipe.value.arguments.items()))
        if name == "table" and origin.unedited is not None:
            given = origin.unedited
        indexed, title = origin.identifier is not None, None
        if origin.source:
            self._read(name, origin.source)
        else:
            title = self._held(name, given.reset_index(drop=True) if indexed else given)
        if indexed:
            self.assign(name, self.call(f"{name}.set_index", [origin.identifier], drop=False))
        return title

    def _read(self, name: str, source: Source) -> None:
        file: Any = source.text
        if source.kind == "upload":
            self.body.append("# Put the file beside the notebook, or give its path.")
        elif source.kind == "paste":
            pieces = "".join(f"    {line!r}\n" for line in source.text.splitlines(keepends=True))
            self.assign("pasted", Code(f"(\n{pieces})"))
            file = self.call("io.StringIO", Code("pasted"))
        read = self.call(f"caw.read_{name}", file, **source.options)
        self.assign(name, Code(read + ".fillna(0)" * source.empty_as_zero))

    def _held(self, name: str, data: Any) -> str | None:
        cells = int(np.prod(data.shape))
        for expression, candidate in _candidates(in_notebook=cells > _SHORT):
            if _same(data, candidate):
                if expression != name:
                    self.assign(name, Code(expression))
                title: str | None = getattr(candidate, "attrs", {}).get("title")
                return title
        if cells > _MOST_WRITTEN:
            self.body.append(f"{name} = ...  # Too large to write out. Put yours here.")
        elif isinstance(data, Table):
            labels = self.labelled(index=data.rows, columns=data.columns)
            counts = [[_plain(cell) for cell in row] for row in data.block().tolist()]
            self.assign(name, self.call("pd.DataFrame", counts, **labels))
            if data.sample:
                stated = with_sample(pd.DataFrame(), data.sample, float(np.nansum(data.stored)))
                self.assign(f"{name}.attrs", stated.attrs)
        else:
            self.assign(name, data)
        return None

    def edits(self, before: Table, after: Table) -> None:
        old, new = before.block(), after.block()
        changed = np.argwhere((old != new) & ~(np.isnan(old) & np.isnan(new))).tolist()
        if changed:
            self.assign("table", Code("table.astype(float)"))
        rows, columns = after.rows.tolist(), after.columns.tolist()
        for i, j in changed:
            cell = f"table.at[{self.literal(rows[i])}, {self.literal(columns[j])}]"
            self.assign(cell, _plain(new[i, j]))

    def analysis(self, name: str, core: Core, title: str | None) -> None:
        """Assign the call that makes an analysis, with the keywords that make a difference."""
        recipe = core.recipe.value
        parameters = inspect.signature(recipe.function).parameters
        data, *others = recipe.arguments
        keywords: dict[str, Any] = {}
        for key in sorted(
            others, key=[*(key for key in parameters if key != "title"), "title"].index
        ):
            value, default = recipe.arguments[key], parameters[key].default
            if isinstance(value, pd.DataFrame | pd.Series | Table):
                self._held(key, value)
                keywords[key] = Code(key)
            elif key == "multiple" and value and not any(value.values()):
                keywords[key] = list(value)
            elif isinstance(value, list | dict) and not value:
                # An empty `categorical` confirms that supplementary numbers are no codes.
                measures = core.survey.measures if key == "categorical" and core.survey else []
                if any(count_codes(recipe.arguments[data][each.name]) for each in measures):
                    keywords[key] = value
            elif value is not None and value != (title if key == "title" else default):
                keywords[key] = value
        self.assign(name, self.call(f"caw.{core.method.name}", Code(data), **keywords))

    def moves(self, revision: Revision) -> str:
        """Returns the name of what the explorer is to show."""
        if not (revision.moves or revision.weighted):
            return "result"
        weighted = {"weighted": True} if revision.weighted else {}
        self.assign("revision", self.call("caw.revise", Code("result"), **weighted))
        for gesture in gestures_of(revision):
            if len(gesture.places) > 1:
                call = self.call(f"revision.move_{gesture.side}", gesture.places)
            else:
                ((label, to),) = gesture.places.items()
                call = self.call(f"revision.move_{ONE[gesture.side]}", label, to)
            self.assign("revision", call)
        return "revision"


def _plain(cell: float) -> float:
    return int(cell) if float(cell).is_integer() and abs(cell) < 2**53 else float(cell)


def _candidates(in_notebook: bool) -> Iterator[tuple[str, Any]]:
    """Data that a script can name: the data sets, and the variables of a running notebook."""
    for name in datasets.__all__:
        yield f"caw.datasets.{name}()", getattr(datasets, name)()
    shell = in_notebook and "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    for name, value in list(shell.user_ns.items()) if shell else ():
        named = isinstance(name, str) and name.isidentifier() and not name.startswith("_")
        if named and (isinstance(value, pd.DataFrame | np.ndarray) or hasattr(value, "tocsr")):
            yield name, value


def _same(data: Any, candidate: Any) -> bool:
    if data.shape != getattr(candidate, "shape", None):
        return False
    if not isinstance(data, Table):
        return bool(data.equals(candidate))
    try:
        other = as_table(candidate)
    except InputError:
        return False
    if not (data.rows.equals(other.rows) and data.columns.equals(other.columns)):
        return False
    if isinstance(data.values, np.ndarray) or isinstance(other.values, np.ndarray):
        return np.array_equal(data.block(), other.block(), equal_nan=True)
    return not (data.values - other.values).count_nonzero()
