"""Sections on the analysis as a whole."""

import pandas as pd

from ca_widgets.analysis.internal import core_of, moved, side_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import UndefinedError
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.words import dimensions_named


def inertia(scope: Scope) -> Sheet:
    revision = scope.revision
    frame = revision.analysis.inertia
    if revision.moves:
        frame["revised"] = revision.inertias
    frame, cut = scope.head(frame)
    return Sheet("Inertia", frame, cut)


def chi_square(scope: Scope) -> Sheet:
    test = core_of(scope.revision).chi_square.value
    frame = pd.DataFrame(
        {"chi-square": test.statistic, "degrees of freedom": test.dof, "p-value": test.p_value},
        index=["Pearson"],
    )
    return Sheet("Test of independence", frame, [test.caution] if test.caution else [], coarse=True)


def own(name: str, scope: Scope) -> Sheet:
    """A section that only this method has."""
    section = core_of(scope.revision).sections[name]
    frame = section.frame.value
    frame = frame.iloc[:, scope.chosen] if section.by_dimension else frame
    return Sheet(section.heading, *scope.head(frame))


def touched(revision: Revision) -> tuple[int, ...]:
    """The dimensions on which moves are priced: the map's, and any other along which one went."""
    plane = range(1, min(len(core_of(revision).singular), 2) + 1)
    return tuple(sorted({*plane, *(dim for move in revision.moves for dim in move.to)}))


def moves(scope: Scope) -> Sheet:
    revision = scope.revision
    if not revision.moves:
        raise UndefinedError("Nothing has been moved, so there are no moves to list.")
    dims = touched(revision)
    state = Revision(revision.analysis, revision.weighted)
    shares = [100 * state.explained(dims)]
    for move in revision.moves:
        state = moved(state, side_of(move), move.label, move.to)
        shares.append(100 * state.explained(dims))
    along = sorted({dim for move in revision.moves for dim in move.to})
    frame = pd.DataFrame(
        {
            "set": [move.side for move in revision.moves],
            "point": [move.label for move in revision.moves],
            **{f"to {dim}": [move.to.get(dim) for move in revision.moves] for dim in along},
            "percent explained": shares[1:],
            "percent lost": -pd.Series(shares).diff().to_numpy()[1:],
        },
        index=pd.RangeIndex(1, len(shares), name="move"),
    )
    frame, cut = scope.head(frame)
    note = (
        f"Places are principal coordinates. Percentages are of the inertia, on "
        f"{dimensions_named(dims)}, which explained {shares[0]:.1f}% before the first move."
    )
    return Sheet("Moves", frame, [note, *cut])
