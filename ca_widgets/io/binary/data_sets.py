"""Files that store typed variables, as those of SPSS, Stata, SAS, R and Arrow do."""

import base64
from collections import Counter
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ca_widgets.errors import InputError, quote, quote_all
from ca_widgets.io.binary import isolation
from ca_widgets.io.binary.adapters import Json
from ca_widgets.io.binary.formats import Format
from ca_widgets.io.grid import Cell, Grid, Row, tidy
from ca_widgets.io.labels import number_repeats
from ca_widgets.io.options import Options
from ca_widgets.io.remedies import RECORDS_REMEDY
from ca_widgets.tables.columns import LARGEST_WHOLE

# With more values than this that have no label, a variable is a measurement and not a scale.
_MOST_UNLABELLED = 20


class DataSet(NamedTuple):
    name: str
    frame: pd.DataFrame
    numbered: bool  # whether the file itself numbers the rows
    warnings: list[str]
    label_columns: int  # how many of the first variables the file stores as labels of the rows


class DataSets(NamedTuple):
    sets: list[DataSet]

    def records(self) -> DataSet:
        if len(self.sets) > 1:
            names = [each.name for each in self.sets]
            raise InputError(
                f"The file holds several data sets: {quote_all(names, 20)}. "
                f"Choose one, as in sheet={names[0]!r}."
            )
        return self.sets[0]

    def grids(self, options: Options) -> list[Grid]:
        """For reading as tables. A survey is refused before the time is spent on its cells."""
        tables = [each for each in self.sets if options.label_columns or _may_be_table(each.frame)]
        if not tables:
            raise InputError(
                f"Most of the file's variables are not counts. {RECORDS_REMEDY}", kind="records"
            )
        grids = list(map(_grid, tables))
        if others := [each.name for each in self.sets if each.name not in {t.name for t in tables}]:
            for grid in grids:
                grid.warnings.append(
                    f"Read {quote(grid.sheet)} and left out {quote_all(others)}, where most "
                    "variables are not counts. To choose, give sheet=."
                )
        return grids


def data_sets(kind: Format, data: bytes, options: Options) -> DataSets:
    for name, given in (("cells", options.area), ("header_rows", options.header_rows)):
        if given is not None:
            raise InputError(f"The file is {kind.name}, which has no layout. Leave out {name}.")
    answer = isolation.load(kind, data, len(data), options)
    names = [name for name in answer.get("names", []) if name]
    if options.sheet is not None and options.sheet not in names:
        remedy = f"Give one of {quote_all(names, 20)}." if names else "Leave out sheet."
        raise InputError(f"No data set is named {quote(options.sheet)}. {remedy}")
    sets = [_data_set(name, stored) for name, stored in answer["sets"].items()]
    if not (sets := [each for each in sets if each.frame.size]):
        raise InputError("The file holds no data frame, matrix or table with anything in it.")
    return DataSets(sets)


def _data_set(name: str, stored: Json) -> DataSet:
    warnings: list[str] = []
    variables = stored["variables"]
    names = number_repeats([tidy(each["name"] or "") for each in variables], "column", warnings)
    columns = {name: _column(each, warnings) for name, each in zip(names, variables, strict=True)}
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("The file is damaged: its variables differ in length. Save it again.")
    frame = pd.DataFrame(columns, copy=False)
    if (index := stored.get("index")) and columns:
        labels = ["" if pd.isna(label) else str(label) for label in _column(index, warnings)]
        if labels != [str(i + 1) for i in range(len(labels))] or index["name"]:
            frame.index = pd.Index(
                number_repeats(labels, "row", warnings), name=index["name"] or None
            )
    wording = zip(names, (each["label"] for each in variables), strict=True)
    if described := {name: tidy(label) for name, label in wording if isinstance(label, str)}:
        frame.attrs["variable_labels"] = {name: text for name, text in described.items() if text}
    if title := tidy(stored.get("title") or ""):
        frame.attrs["title"] = title
    if weights := stored.get("weights"):
        frame.attrs["weights"] = tidy(weights)
    if guessed := stored.get("guessed"):
        warnings.append(
            f"The file does not say its encoding. It was read as cp1252, which gives "
            f"{quote(guessed)}. If that is wrong, give the encoding, as in encoding='cp1251'."
        )
    if stored.get("far_date"):
        warnings.append("A date is out of range, so all dates and times stay the file's numbers.")
    if unread := stored.get("unread"):
        warnings.append(f"Left out {quote_all(unread)}, with more than one value to a record.")
    if unlabelled := stored.get("unlabelled"):
        warnings.append(
            f"The file lacks the value labels that it names for {quote_all(unlabelled)}, so the "
            "codes stay. If it was cut short, fetch it again."
        )
    return DataSet(name, frame, bool(index), warnings, stored.get("label_columns", 0))


def _column(variable: Json, warnings: list[str]) -> Any:
    """A variable's values, as an array of pandas."""
    codes: Any = np.frombuffer(base64.b64decode(variable["codes"]), variable["code_type"])
    values = [tidy(v) or None if isinstance(v, str) else v for v in variable["values"]]
    present = {value for value in values if value is not None}
    labels = {value: tidy(text or "") for value, text in variable["value_labels"]}
    labels = {value: text for value, text in labels.items() if text and value in present}
    numeric = not any(isinstance(value, str) for value in present)
    if labels and numeric and len(present) - len(labels) > _MOST_UNLABELLED:
        warnings.append(
            f"Column {quote(variable['name'])} stays numeric, though it has labels for some "
            f"values: {quote_all((f'{value} = {text}' for value, text in labels.items()), 3)}. If "
            "they mean that there is no answer, replace them."
        )
    elif labels:
        order = sorted(present, key=None if numeric else str)
        texts = [labels.get(value, str(value)) for value in order]
        uses = Counter(texts)
        texts = [t if uses[t] == 1 else f"{t} ({v})" for v, t in zip(order, texts, strict=True)]
        position = {value: k for k, value in enumerate(order)}
        kind = _scale(tuple(number_repeats(texts, "category", warnings)), variable["ordered"])
        levels = [position.get(value, -1) for value in values]
        return pd.Categorical.from_codes(levels, dtype=kind, validate=False).take(codes)
    return _typed(values, present, numeric).array.take(codes)


@lru_cache(maxsize=256)
def _scale(levels: tuple[str, ...], ordered: bool) -> pd.CategoricalDtype:
    """A survey uses a few scales for hundreds of questions, and each takes long to make."""
    return pd.CategoricalDtype(list(levels), ordered)


def _typed(values: list[Any], present: set[Any], numeric: bool) -> pd.Series:
    """The types that the same values would get from a text file."""
    whole = all(isinstance(value, int) for value in present)
    if not numeric or (whole and any(abs(value) > LARGEST_WHOLE for value in present)):
        return pd.Series([None if value is None else str(value) for value in values])
    if whole:
        return pd.Series(values, dtype="Int64" if None in values else np.int64)
    return pd.Series(values, dtype=np.float64)


def _may_be_table(frame: pd.DataFrame) -> bool:
    return 2 * sum(map(pd.api.types.is_numeric_dtype, frame.dtypes)) >= frame.shape[1]


def _grid(stored: DataSet) -> Grid:
    frame = stored.frame
    columns = [[name, *map(_cell, frame[name].tolist())] for name in frame.columns]
    if stored.numbered:
        labels = frame.index + 1 if isinstance(frame.index, pd.RangeIndex) else frame.index
        columns.insert(0, [str(frame.index.name or ""), *map(str, labels)])
    rows = [Row(i, list(cells)) for i, cells in enumerate(zip(*columns, strict=True)) if any(cells)]
    title, warnings = frame.attrs.get("title"), list(stored.warnings)
    grid = Grid(rows, sheet=stored.name or None, title=title, warnings=warnings, is_data_set=True)
    grid.label_columns = stored.label_columns
    return grid


def _cell(value: Any) -> Cell:
    if pd.isna(value):
        return ""
    if isinstance(value, float) and np.isfinite(value):
        return str(int(value)) if value.is_integer() else value
    return str(value)
