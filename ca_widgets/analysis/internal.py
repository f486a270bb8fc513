"""What reports, charts and widgets need of a result, beyond what its users see."""

from collections.abc import Iterable

import pandas as pd

from ca_widgets.analysis.core import Core, Side
from ca_widgets.analysis.dimensions import Dims
from ca_widgets.analysis.residuals import Fitted
from ca_widgets.analysis.result import Analysis
from ca_widgets.analysis.revision import Gesture, Revision
from ca_widgets.errors import InputError


def core_of(result: Analysis | Revision) -> Core:
    """The arrays behind an analysis, before any move."""
    return (result.analysis if isinstance(result, Revision) else result)._core


def revision_of(result: object, function: str) -> Revision:
    """A revision as it is, or an analysis as a revision in which nothing has moved."""
    if isinstance(result, Revision):
        return result
    if isinstance(result, Analysis):
        return Revision(result)
    raise InputError(
        f"{function} needs an analysis or a revision, not a {type(result).__name__}. "
        "Start from ca(table) or mca(records)."
    )


def corrected_percentages(analysis: Analysis) -> tuple[str, Iterable[float]] | None:
    """For a multiple analysis, whose correction it is, and each dimension's percentage by it."""
    corrected = getattr(analysis, "_corrected_percentages", None)
    return corrected() if corrected else None


def gestures_of(revision: Revision) -> tuple[Gesture, ...]:
    """The steps that made a revision, in order."""
    return revision._gestures


def replayed(revision: Revision, gestures: Iterable[Gesture]) -> Revision:
    """The revision after these further gestures."""
    for gesture in gestures:
        revision = revision._after(gesture.side, list(gesture.places.items()))
    return revision


def explained_by_gesture(revision: Revision, dims: Dims) -> list[float]:
    """The explained share before any gesture, and after each."""
    state = Revision(revision.analysis, revision.weighted)
    shares = [state.explained(dims)]
    for gesture in gestures_of(revision):
        state = replayed(state, [gesture])
        shares.append(state.explained(dims))
    return shares


def explained_by_move(revision: Revision, dims: Dims) -> list[float]:
    """The explained share before any move, and after each. A gesture is priced at its first."""
    first, *later = explained_by_gesture(revision, dims)
    shares = [first]
    for gesture, share in zip(gestures_of(revision), later, strict=True):
        shares += [share] * len(gesture.places)
    return shares


def coordinates_of(
    revision: Revision, side: Side, scaling: str, active: bool = True
) -> pd.DataFrame:
    """One set's active points, or its supplementary ones, after the moves."""
    return (revision._active if active else revision._supplementary)(side, scaling)


def fitted_by(revision: Revision, dims: Dims) -> Fitted:
    """The table beside what the revised map makes of it."""
    return revision._fitted(dims)
