"""What moved between waves, and which outside variables go with a map."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ca_widgets.analysis.changes import Changes
from ca_widgets.analysis.core import Core
from ca_widgets.analysis.difference import Difference, difference_at
from ca_widgets.analysis.inference.results import SIGNIFICANCE_LEVEL
from ca_widgets.analysis.internal import core_of
from ca_widgets.errors import UndefinedError
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.source import largest
from ca_widgets.present.words import dimensions_named, listed, printable

#: How many changes are put into words, and how many columns are named at either end of one.
_MOST_TOLD = 12
_MOST_UNTESTED_TOLD = 3
_MOST_COLUMNS = 3
#: A column is named if its share changed by this many standard errors.
_LEAST_TEST_VALUE = 2


def changes(scope: Scope) -> Sheet:
    if (found := core_of(scope.revision).changes) is None:
        raise UndefinedError("Only compare(tables) has changes.")
    frame, cut = scope.head(found.frame)
    notes = ["Distance is between a row's whole profiles."]
    if found.sampling.defined:
        notes.append("The test takes the tables for independent samples. The adjustment is Holm's.")
    if not scope.whole:
        frame = frame.dropna(axis=1, how="all").set_index("row")
        frame[["start", "end"]] = frame[["start", "end"]].map(printable)
    return Sheet("Changes", frame, [*notes, *filter(None, [found.note]), *cut])


def what_moved(core: Core) -> Iterator[str]:
    if (found := core.changes) is None:
        return
    frame = found.frame
    distances, tested = frame["distance"].to_numpy(), int(frame["p-value"].notna().sum())
    if found.note:
        yield printable(found.note)
    if not tested:
        yield "The longest moves, any of which may be sampling:"
        yield from (_move(core, found, step) for step in largest(distances, _MOST_UNTESTED_TOLD))
        return
    firm = np.flatnonzero(found.firm)
    level = f"adjusted p below {SIGNIFICANCE_LEVEL}"
    if not len(firm):
        yield f"No change is shown to be more than sampling ({level})."
    else:
        verb = "is" if len(firm) == 1 else "are"
        yield f"{len(firm):,} of the {tested:,} tested changes {verb} more than sampling ({level})."
    for step in firm[largest(distances[firm], _MOST_TOLD)]:
        yield _move(core, found, step)
    if len(firm) > _MOST_TOLD:
        yield f"Those are the {_MOST_TOLD} longest."
    if len(alone := np.flatnonzero((frame["p-value"] < SIGNIFICANCE_LEVEL) & ~found.firm)):
        names = [_step_name(found, step) for step in alone[:_MOST_COLUMNS]]
        yield (
            f"{listed(names, len(alone) - len(names))} would pass a test alone, but among "
            f"{tested:,} tests that may be chance."
        )


def _step_name(found: Changes, step: int) -> str:
    row, start, end = (
        printable(found.frame[part].iloc[step], 40) for part in ("row", "start", "end")
    )
    return row if len(found.waves) == 2 else f"{row} ({start} to {end})"


def _move(core: Core, found: Changes, step: int) -> str:
    points = len(core.point_set("rows").labels) + np.array([found.starts[step], found.ends[step]])
    change = difference_at(core, "rows", points)
    ways = [
        f"{way} {names}"
        for way, sign in (("toward", -1), ("away from", 1))
        if (names := _columns_named(change, sign))
    ]
    text = f"{_step_name(found, step)} moved {', and '.join(ways) or 'a little in many columns'}."
    start, end = core.supplements["rows"].principal[[found.starts[step], found.ends[step]], :2]
    if (on_map := float(np.linalg.norm(end - start))) < change.distance / 2:
        plane = dimensions_named(range(1, len(start) + 1))
        text += f" Of its distance of {change.distance:.2f}, only {on_map:.2f} lies on {plane}."
    return text


def _columns_named(change: Difference, sign: int) -> str:
    """Those whose share fell, or with a `sign` of −1 rose, each with its two shares."""
    features = change.features
    features = features[sign * features["difference"] > 0]
    if not np.isnan(change.p_value):
        features = features[features["test value"].abs() >= _LEAST_TEST_VALUE]
    named = [
        f"{printable(label, 40)} ({before:.1%} to {after:.1%})"
        for label, before, after in features[["a", "b"]].head(_MOST_COLUMNS).itertuples(name=None)
    ]
    return listed(named) if named else ""


def what_explains(core: Core) -> Iterator[str]:
    """The verdicts of the tests of row variables, or of each constraint."""
    for name, claim, figure in (
        ("variable tests", "fit the map better than chance", "r2"),
        ("term tests", "add to what the other constraints explain", "pseudo-F"),
    ):
        if name in core.sections and core.sections[name].frame.defined:
            tests = core.sections[name].frame.value.dropna()
            real = tests["p-value"] < SIGNIFICANCE_LEVEL
            if real.any():
                level = f"p below {SIGNIFICANCE_LEVEL}"
                yield f"Shown to {claim} ({level}): {_with_figures(tests[real], figure)}."
            if not real.all():
                yield f"Not shown to {claim}: {_with_figures(tests[~real], figure)}."


def _with_figures(tests: pd.DataFrame, figure: str) -> str:
    top = tests[figure].nlargest(_MOST_TOLD)
    name = figure.replace("r2", "r²")
    named = [f"{printable(label, 40)} ({name} = {value:.2f})" for label, value in top.items()]
    return listed(named, len(tests) - len(top))
