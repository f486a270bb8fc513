"""Which sections a report has, and the report itself."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from ca_widgets.analysis.core import ONE, Core, Side
from ca_widgets.analysis.groups.clustering import Clustering, hierarchy_of
from ca_widgets.analysis.internal import core_of, revision_of
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import InputError, UndefinedError, quote_all, warn, whole_number
from ca_widgets.present.files import File, write_text
from ca_widgets.present.report import cells, comparisons, overall, points, verdicts
from ca_widgets.present.report.clusters import clustering_for, features, in_words, sizes
from ca_widgets.present.report.exports import as_markdown, as_page, as_workbook, fits_a_worksheet
from ca_widgets.present.report.markup import as_html
from ca_widgets.present.report.reading import reading
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.report.text import as_text
from ca_widgets.present.words import printable

LEVELS = ("brief", "normal", "detailed")

#: By name: the level at which a section first appears (`None` if only on request), and its maker.
Entries = dict[str, tuple[str | None, Callable[[Scope], Sheet]]]


def _catalogue(core: Core) -> Entries:
    """Every section that a report can have, in order."""

    def each_side(name: str, level: str | None, make: Callable[[Side, Scope], Sheet]) -> Entries:
        return {
            name.format(ONE[side]): (level, partial(make, side))
            for side in core.method.reading_order
        }

    def of_method(level: str, by_dimension: bool) -> Entries:
        return {
            name.replace(" ", "_"): (level, partial(overall.method_section, name))
            for name, section in core.sections.items()
            if section.by_dimension == by_dimension
        }

    # The cells of an indicator table only code answers, and are shown on request alone.
    normal_cells = "normal" if core.method.has_given_table else None
    detailed_cells = "detailed" if core.method.has_given_table else None
    return {
        "inertia": ("brief", overall.inertia),
        "chi_square": ("brief", verdicts.chi_square),
        "association": ("normal", verdicts.association),
        "dimension_tests": ("normal", verdicts.dimension_tests),
        **of_method("brief", by_dimension=False),
        "changes": ("brief", comparisons.changes),
        "moves": ("brief", overall.moves),
        **each_side("{}s", "brief", points.summary),
        **each_side("supplementary_{}s", "brief", points.supplementary),
        "percent": (normal_cells, cells.percent),
        **each_side("{}_profiles", normal_cells, cells.profiles),
        **each_side("{}_coordinates", "normal", points.coordinates),
        "axis_summary": ("normal", points.axis_summaries),
        **of_method("normal", by_dimension=True),
        "expected": (detailed_cells, cells.expected),
        "deviations": (detailed_cells, cells.deviations),
        "cell_shares": (detailed_cells, cells.shares),
        **each_side("{}_contributions", "detailed", points.contributions),
        **each_side("{}_cos2", "detailed", points.squared_cosines),
        "warnings": ("brief", overall.warnings),
        "reading": ("brief", reading),
        "clusters": ("brief", sizes),
        "cluster_features": ("detailed", features),
        "cluster_reading": ("brief", in_words),
    }


class Report:
    """Shows as HTML in a notebook, and as aligned text through `str` or `print`.

    Iterating gives the names of the sections shown. `report[name]` gives any section that the
    analysis defines, shown or not, as a DataFrame that is neither cut nor rounded.
    """

    def __init__(
        self, scope: Scope, sheets: dict[str, Sheet], precision: int, title: str | None
    ) -> None:
        self._scope, self._sheets, self._precision, self._title = scope, sheets, precision, title

    def __iter__(self) -> Iterator[str]:
        return iter(self._sheets)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return _sheet(name, replace(self._scope, whole=True)).frame

    def __repr__(self) -> str:
        return as_text(*self._title_and_summary(), self._sheets.values(), self._precision)

    def _repr_html_(self) -> str:
        return as_html(*self._title_and_summary(), self._sheets.values(), self._precision)

    def save(self, path: File, *, format: str | None = None) -> None:
        """Write the report to a path or an open file. Its ending, or `format`, chooses the kind.

        "html" is one page with the map and the fit plot, "txt" and "md" are text, and "xlsx" has a
        sheet for each section, neither cut nor rounded. A buffer gets "txt" by default.
        """
        kind, sheets = _kind_of(path, format), self._sheets.values()
        content: str | bytes
        if kind in ("html", "htm"):
            title = self._title_and_summary()[0]
            content = as_page(title, self._repr_html_(), self._scope.revision)
        elif kind == "txt":
            content = f"{self}\n"
        elif kind == "md":
            content = as_markdown(*self._title_and_summary(), sheets, self._precision)
        else:
            content = as_workbook(self._for_a_workbook())
        write_text(path, content)

    def _for_a_workbook(self) -> dict[str, Sheet]:
        """Every section whole, but for those with a figure for each cell of a very large table."""
        core, whole = core_of(self._scope.revision), replace(self._scope, whole=True)
        fits = not core.table.defined or fits_a_worksheet(core.table.value.shape)
        cut = {name: sheet for name, sheet in self._sheets.items() if sheet.cells and not fits}
        if cut:
            warn(
                f"The table is too large for a workbook, so {quote_all(cut, 10)} are cut as they "
                "are in print. report[name] gives a whole section as a DataFrame."
            )
        return {name: cut.get(name) or _sheet(name, whole) for name in self}

    def _title_and_summary(self) -> tuple[str, str]:
        revision, core = self._scope.revision, core_of(self._scope.revision)
        sentences = [core.description]
        if core.sample:
            sentences.append(core.sample.note)
        if revision.moves:
            kind = "A weighted revision" if revision.weighted else "A revision"
            sentences.append(
                f"{kind}: the coordinates follow the moves, and figures not called revised are "
                "those before them."
            )
        return printable(self._title or core.method.title), " ".join(sentences)


def report(
    result: Analysis | Revision | Clustering,
    level: str = "normal",
    dimensions: int = 3,
    precision: int = 4,
    title: str | None = None,
    sections: str | Iterable[str] | None = None,
    *,
    clusters: Clustering | int | None = None,
) -> Report:
    """The figures of an analysis or a revision, ending with a reading in plain words.

    `level` is "brief", "normal" or "detailed"; or name the `sections` instead. `dimensions` is how
    many leading ones to report on. `precision` is the number of decimals, of which percentages and
    counts take two fewer. What the method does not define is left out, and long tables are cut.

    `clusters` adds what each cluster is. It is a clustering of this analysis, or how many clusters
    of the rows to make. A clustering can also stand in the place of `result`.

    >>> import ca_widgets as caw
    >>> brief = caw.report(caw.ca(caw.datasets.smoking()), "brief")
    >>> list(brief)
    ['inertia', 'chi_square', 'rows', 'columns', 'reading']
    >>> brief["columns"]["best dimension"].tolist()
    [1, 2, 3, 2]
    """
    if isinstance(result, Clustering):
        clusters = result if clusters is None else clusters
        result = hierarchy_of(result).revision
    revision = revision_of(result, "report")
    core = core_of(revision)
    if not isinstance(level, str) or level not in LEVELS:
        raise InputError(f"There is no level {level!r}. Choose from {quote_all(LEVELS)}.")
    count = min(whole_number("dimensions", dimensions, 1), len(core.singular))
    precision = whole_number("precision", precision, 0, 15)
    dims = tuple(range(1, count + 1))
    scope = Scope(revision, dims, whole=False, clusters=clustering_for(revision, clusters))

    sheets = {}
    if sections is None:
        levels_shown = LEVELS[: LEVELS.index(level) + 1]
        for name, (first_level, make) in _catalogue(core).items():
            if first_level in levels_shown:
                with suppress(UndefinedError):
                    sheets[name] = make(scope)
    else:
        if isinstance(sections, str) or not isinstance(sections, Iterable):
            sections = [str(sections)]
        sheets = {name: _sheet(name, scope) for name in sections}
    return Report(scope, sheets, precision, core.title if title is None else str(title))


def _kind_of(file: File, chosen: str | None) -> str:
    is_path = isinstance(file, str | os.PathLike)
    name = str(file if is_path else getattr(file, "name", ""))
    ending = Path(name).suffix if chosen is None else str(chosen)
    kind = ending.lower().removeprefix(".")
    if kind in ("html", "htm", "txt", "md", "xlsx"):
        return kind
    if chosen is not None:
        raise InputError(f"There is no format {chosen!r}. Choose 'html', 'txt', 'md' or 'xlsx'.")
    if is_path:
        raise InputError(f"Cannot write {name!r}. End it in .html, .txt, .md or .xlsx.")
    return "txt"


def _sheet(name: str, scope: Scope) -> Sheet:
    catalogue = _catalogue(core_of(scope.revision))
    if not isinstance(name, str) or name not in catalogue:
        raise InputError(f"There is no section {name!r}. Choose from {quote_all(catalogue, 40)}.")
    return catalogue[name][1](scope)
