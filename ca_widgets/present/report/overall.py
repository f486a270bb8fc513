"""Sections on the analysis as a whole."""

import pandas as pd

from ca_widgets.analysis.internal import core_of, explained_by_move
from ca_widgets.analysis.revision import Revision
from ca_widgets.errors import UndefinedError
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.words import dimensions_named, printable


def inertia(scope: Scope) -> Sheet:
    revision = scope.revision
    frame = revision.analysis.inertia
    if revision.moves:
        frame["revised"] = revision.inertias
    frame, cut = scope.head(frame)
    return Sheet("Inertia", frame, cut)


def warnings(scope: Scope) -> Sheet:
    if not (messages := core_of(scope.revision).warnings):
        raise UndefinedError("The analysis gave no warnings.")
    frame = pd.DataFrame({"warning": ["\n".join(map(printable, messages))]}, ["From the analysis"])
    return Sheet("Warnings", frame, prose=True)


def method_section(name: str, scope: Scope) -> Sheet:
    """A section that only this method has."""
    section = core_of(scope.revision).sections[name]
    frame = section.frame.value
    frame = frame.iloc[:, scope.chosen] if section.by_dimension else frame
    return Sheet(section.heading, *scope.head(frame))


def priced_dimensions(revision: Revision) -> tuple[int, ...]:
    """The dimensions on which moves are priced: the map's, and any other along which one went."""
    plane = range(1, min(len(core_of(revision).singular), 2) + 1)
    return tuple(sorted({*plane, *(dim for move in revision.moves for dim in move.to)}))


def moves(scope: Scope) -> Sheet:
    revision = scope.revision
    if not revision.moves:
        raise UndefinedError("Nothing has been moved, so there are no moves to list.")
    dims = priced_dimensions(revision)
    shares = [100 * share for share in explained_by_move(revision, dims)]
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
