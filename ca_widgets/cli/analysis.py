"""From the flags that name a file and a method to the analysis."""

import inspect
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import pandas as pd

import ca_widgets as caw
from ca_widgets.analysis.core import SIDES
from ca_widgets.analysis.dimensions import DEFAULT_DIMENSIONS, JOINT_DIMENSIONS
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.methods import METHODS
from ca_widgets.errors import InputError, label_text, warn
from ca_widgets.io.data import READER_OPTIONS, TABLE_OPTIONS, read_data

_LABELS = ("supplementary_rows", "supplementary_columns", "passive_rows", "passive_columns")
ROLES = (
    "supplementary",
    "unused",
    "categorical",
    "cut",
    "passive",
    "rare",
    "drop_unanswered",
    "drop_incomplete",
    "crossed",
)
#: These name a file that has a line for each row of the table.
_FILES_BY_ROW = ("constraints", "conditions", "row_variables")
#: These apply to `crosstab` as they do to a method of records.
COUNTING = ("weights", "weight_kind", "multiple")
#: Each of these flags applies to the methods that have a parameter of its name.
_ARGUMENTS = (*_LABELS, *ROLES, "response", "method", *_FILES_BY_ROW)


def add_input_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="text, a workbook or a data set")
    compared = "further tables, such as later waves, to compare with the first"
    parser.add_argument("other_files", type=Path, nargs="*", metavar="FILE", help=compared)
    flag = parser.add_argument_group("reading (detected unless given)").add_argument
    flag("--sep", metavar="MARK", help="the character between cells, or 'tab' or 'space'")
    flag("--decimal", metavar="MARK", help="the decimal mark")
    flag("--thousands", metavar="MARK", help="the mark between thousands")
    flag("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    flag("--sheet", metavar="NAME", help="a workbook's sheet, or an R object")
    flag("--cells", metavar="RANGE", help="where the table is, such as B3:F9")
    flag("--header-rows", type=int, metavar="N", help="how many lines hold column labels")
    flag("--label-columns", type=int, metavar="N", help="how many columns hold row labels")
    flag("--corner", type=_truth, metavar="{true,false}", help="if the header has a corner cell")
    flag("--row-block", metavar="NAME", help="one of several stacked questions")
    flag("--column-block", metavar="NAME", help="one of several variables side by side")
    flag("--empty-as-zero", action="store_true", default=None, help="an empty cell means zero")
    flag("--totals", choices=("drop", "keep"), help="what to do with rows and columns of totals")

    flag = parser.add_argument_group("the analysis").add_argument
    kinds = ", ".join(entry.adjective for entry in METHODS.values())
    kinds += f"; {_methods_with('records')} is of records, the others of a table"
    kinds += " (default: ca for a table, and --suggest-roles for records)"
    flag("--analysis", choices=METHODS, help=kinds)
    suggest = "mca, with the roles that the explorer would choose; other flags add to them"
    flag("--suggest-roles", action="store_true", default=None, help=suggest)
    flag("--title", metavar="TEXT", help="the heading")
    flag("--crosstab", nargs=2, metavar=("ROWS", "COLUMNS"), help="count records by two variables")
    grid = "count a grid of ticks: these columns, those that start with this, or the one found"
    flag("--grid", nargs="*", metavar="VARIABLE", help=grid)
    flag("--grid-rows", choices=("first", "second"), help="which part of a grid's names is the row")
    flag("--by", metavar="VARIABLE", help="split a crosstab or a grid by this, and compare")
    # --weight was a valid abbreviation before there was a --weight-kind.
    flag("--weights", "--weight", metavar="VARIABLE", help="the variable that holds the weights")
    flag("--weight-kind", choices=("counts", "sampling"), help="what the weights stand for")
    labels: dict[str, Any] = {"nargs": "+", "metavar": "LABEL"}
    variables: dict[str, Any] = {"nargs": "+", "metavar": "VARIABLE"}
    flag("--multiple", **variables, help="these hold several ticks in a cell; or 'pets=/'")
    flag("--supplementary-rows", **labels, help="place these without letting them shape the map")
    flag("--supplementary-columns", **labels, help="ca: likewise")
    flag("--passive-rows", **labels, help="ca: likewise, but they still count in the masses")
    flag("--passive-columns", **labels, help="ca: likewise")
    flag("--supplementary", **variables, help="mca: place these without letting them shape it")
    flag("--unused", **variables, help="mca: leave these out")
    flag("--categorical", nargs="*", metavar="VARIABLE", help="mca: these numbers are codes")
    flag("--cut", nargs="+", type=_cut, metavar="RULE", help="mca: age=4 classes, or age=25,45")
    flag("--passive", **labels, help="mca: categories or levels that do not shape the map")
    flag("--rare", type=float, metavar="SHARE", help="mca: nor do answers rarer than this")
    blank = "mca: leave out records with no active answer"
    flag("--drop-unanswered", action="store_true", default=None, help=blank)
    incomplete = "mca: leave out records with under this share of the usual answers"
    flag("--drop-incomplete", type=float, metavar="SHARE", help=incomplete)
    pair: dict[str, Any] = {"nargs": 2, "action": "append", "metavar": "VARIABLE"}
    flag("--crossed", **pair, help="mca: also place the combinations of two supplementary ones")
    flag("--method", choices=("indicator", "burt", "adjusted", "joint"), help="mca: the variant")
    flag("--constraints", type=Path, metavar="FILE", help="cca: variables, with the sites first")
    flag("--conditions", type=Path, metavar="FILE", help="cca: likewise, to remove before the fit")
    flag("--row-variables", type=Path, metavar="FILE", help="ca: likewise, to fit to the map")
    flag("--response", choices=SIDES, help="nsca: the set that is explained (default: columns)")


def analysis_of(flags: Namespace, needed: int) -> caw.Analysis:
    """The analysis that the flags ask for, with at least `needed` dimensions if it has them."""
    flags, frame = _with_method(flags)
    analyse = METHODS[flags.analysis].function
    arguments = given(flags, "title", *_ARGUMENTS)
    usual = JOINT_DIMENSIONS if flags.method == "joint" else DEFAULT_DIMENSIONS
    arguments["dimensions"] = needed if needed > usual else None
    counting = given(flags, *COUNTING)
    if flags.multiple:
        counting["multiple"] = dict(_ticked(word, frame.columns) for word in flags.multiple)
    if _takes(flags.analysis, "records"):
        if flags.cut:
            arguments["cut"] = dict(flags.cut)
        if flags.supplementary_rows:
            arguments["supplementary_rows"] = _labels_named(frame.index, flags.supplementary_rows)
        return (_suggested if flags.suggest_roles else analyse)(frame, **arguments, **counting)
    table = _counted(frame, flags, counting)
    if flags.other_files:
        others = (
            read_data(path, _is_counted(flags), **_reading(flags)) for path in flags.other_files
        )
        tables = [table, *(_counted(each.frame, flags, counting) for each in others)]
        table = dict(zip(_names_of([flags.file, *flags.other_files]), tables, strict=True))
    arguments |= {name: _sites(path) for name, path in given(flags, *_FILES_BY_ROW).items()}
    for name in given(flags, *_LABELS):
        labels = table.index if name.endswith("_rows") else table.columns
        arguments[name] = _labels_named(labels, arguments[name])
    return analyse(table, **arguments)


def _reading(flags: Namespace) -> dict[str, Any]:
    return given(flags, *READER_OPTIONS, *TABLE_OPTIONS, "empty_as_zero")


def _is_counted(flags: Namespace) -> bool:
    """Whether the file holds records that are to be counted into a table."""
    return bool(flags.crosstab) or flags.grid is not None


def _counted(frame: pd.DataFrame, flags: Namespace, counting: dict[str, Any]) -> Any:
    if flags.crosstab:
        return caw.crosstab(frame, *flags.crosstab, by=flags.by, **counting)
    if flags.grid is None:
        return frame
    columns = flags.grid[0] if len(flags.grid) == 1 else flags.grid or None
    return caw.grid(frame, columns, by=flags.by, rows=flags.grid_rows, **counting)


def _names_of(paths: list[Path]) -> list[str]:
    """The shortest names that tell the files apart."""
    for names in ([path.stem for path in paths], [str(path) for path in paths]):
        if len(set(names)) == len(paths):
            return names
    raise InputError("A file is named twice. Give each table once.")


def _with_method(flags: Namespace) -> tuple[Namespace, pd.DataFrame]:
    """The flags with a method named, and the file as that reads it. The contents may decide."""
    reading = _reading(flags)
    flags, data = Namespace(**vars(flags)), None
    if flags.other_files or (flags.by and _is_counted(flags)):
        flags.analysis = flags.analysis or "compare"
    if not (flags.analysis or _is_counted(flags) or flags.suggest_roles or flags.row_variables):
        data = read_data(flags.file, None, **reading)
        flags.suggest_roles = data.records or None
    flags.analysis = flags.analysis or ("mca" if flags.suggest_roles else "ca")
    _refuse_idle_flags(flags)
    of_records = _takes(flags.analysis, "records") or _is_counted(flags)
    return flags, (data or read_data(flags.file, of_records, **reading)).frame


def _suggested(records: pd.DataFrame, **chosen: Any) -> caw.Analysis:
    """The analysis that the explorer would open. What was chosen is said in warnings."""
    from ca_widgets.analysis.mca.suggested import suggested_analysis
    from ca_widgets.survey.summary import statements

    analysis, suggestion = suggested_analysis(records, **chosen)
    survey = core_of(analysis).survey
    assert survey is not None
    for statement in statements(survey, suggestion.reasons):
        if suggestion.pair is None or statement.topic == "weighted":
            warn(statement.text)
    if suggestion.pair is None:
        return analysis
    return caw.ca(
        analysis.crosstab(*suggestion.pair), chosen["dimensions"], title=chosen.get("title")
    )


def given(flags: Namespace, *names: str) -> dict[str, Any]:
    """The flags that were typed, so that the defaults stay the library's own."""
    return {name: value for name in names if (value := getattr(flags, name)) is not None}


def flag_for(name: str) -> str:
    if name == "other_files":
        return "the other files"
    return f"--{name.replace('_', '-')}"


def _takes(method: str, parameter: str) -> bool:
    return parameter in inspect.signature(METHODS[method].function).parameters


def _methods_with(parameter: str) -> str:
    return " or ".join(method for method in METHODS if _takes(method, parameter))


def _refuse_idle_flags(flags: Namespace) -> None:
    """Refuse a flag that the chosen analysis would ignore."""
    kind, of_records = flags.analysis, _methods_with("records")
    records = _takes(kind, "records") or _is_counted(flags)
    # By flag: whether it applies, and what it needs if it does not.
    needs = {
        **{name: (_takes(kind, name), f"--analysis {_methods_with(name)}") for name in _ARGUMENTS},
        "suggest_roles": (_takes(kind, "records"), f"--analysis {of_records}"),
        "crosstab": (not _takes(kind, "records"), f"an analysis other than {of_records}"),
        "grid": (not _takes(kind, "records"), f"an analysis other than {of_records}"),
        "grid_rows": (flags.grid is not None, "--grid"),
        "by": (_is_counted(flags), "--crosstab or --grid"),
        **dict.fromkeys(COUNTING, (records, f"--crosstab or --analysis {of_records}")),
        **dict.fromkeys([*TABLE_OPTIONS, "empty_as_zero"], (not records, "a table, not records")),
    }
    for name in given(flags, *needs):
        applies, needed = needs[name]
        if not applies:
            raise InputError(f"{flag_for(name)} needs {needed}.")
    if flags.grid is not None and (flags.crosstab or flags.multiple):
        raise InputError(
            "--grid finds and splits its own ticks. Leave out --crosstab and --multiple."
        )
    ways_to_split = bool(flags.other_files) + bool(flags.by)
    if ways_to_split != _takes(kind, "tables"):
        raise InputError(
            "Tables are compared by --analysis compare alone, which needs either several files or "
            "--by."
        )
    if _takes(kind, "constraints") and flags.constraints is None:
        raise InputError(
            f"--analysis {kind} needs --constraints, a file with a line for each site."
        )


def _sites(path: Path) -> pd.DataFrame:
    sites = caw.read_records(path)
    # A first column with no name, as R writes it, has become the index already.
    if isinstance(sites.index, pd.RangeIndex):
        sites.index = pd.Index(sites.pop(sites.columns[0]))
    return sites


def _labels_named(labels: Iterable[Hashable], words: list[str]) -> list[Hashable]:
    """The labels that were typed, which in the table may be numbers or have several levels."""
    by_text = {label_text(label): label for label in labels}
    return [by_text.get(word, word) for word in words]


def _ticked(word: str, columns: pd.Index) -> tuple[str, str | None]:
    """A variable of ticks, with its separator if one follows an equals sign."""
    name, _, separator = word.rpartition("=")
    return (name, separator) if name and word not in columns else (word, None)


def _cut(rule: str) -> tuple[str, int | list[float]]:
    name, _, classes = rule.rpartition("=")
    if classes.isdecimal():
        return name, int(classes)
    try:
        return name, [float(each) for each in classes.split(",") if each]
    except ValueError:
        raise ArgumentTypeError(f"give a rule such as age=4 or age=25,45, not {rule!r}") from None


def _truth(word: str) -> bool:
    if word.lower() not in ("true", "false"):
        raise ArgumentTypeError(f"choose true or false, not {word!r}")
    return word.lower() == "true"
