"""The figures in plain words. Each sentence states the rule by which it was chosen."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Core, PointSet
from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.report.comparisons import what_explains, what_moved
from ca_widgets.present.report.influence import influential_points
from ca_widgets.present.report.overall import priced_dimensions
from ca_widgets.present.report.quality import how_well_shown
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.report.verdicts import verdicts
from ca_widgets.present.source import anonymous, largest, sides_as_read
from ca_widgets.present.words import dimension_title, dimensions_named, listed, printable, tie_notes
from ca_widgets.tables.table import Positions, Vector

#: The reading says how many dimensions it takes to reach this percentage of the inertia.
_ENOUGH_PERCENT = 80
#: How many points are named at a pole.
_MOST_AT_POLE = 6
#: If the leading points of a set contribute less than this together, naming them would mislead.
_NOTABLE_CONTRIBUTION = 0.1
#: An individual is outlying if it makes a notable contribution, and this many times its mass.
_OUTLYING_RATIO = 25
#: A dimension is negligible if it holds less than this share of what the first holds.
_NEGLIGIBLE_SHARE = 0.02
#: A numeric variable is named beside a dimension from this correlation up.
_LEAST_CORRELATION = 0.5
#: The inertia that a method's dimensions can reach, by the column that gives their shares of it.
_INERTIA_NAMES = {
    "percent of constrained": "the constrained inertia",
    "Greenacre percent": "the inertia between variables, by Greenacre's percentages",
    "Benzécri percent": "the inertia, by Benzécri's percentages",
    "percent": "the inertia",
}


def reading(scope: Scope) -> Sheet:
    revision, core = scope.revision, core_of(scope.revision)
    inertia = revision.analysis.inertia
    topics: dict[str, Iterable[str]] = {
        "Association": [*verdicts(core), *core.findings],
        "Changes": what_moved(core),
        "Variables": what_explains(core),
        "Dimensions": [*_dimensions(inertia), *tie_notes(core, scope.dims)],
        **{dimension_title(core, dim): _poles(core, dim) for dim in scope.dims},
        "Quality": how_well_shown(core, scope.dims),
        "Influence": influential_points(core),
        "Revision": _cost(revision),
    }
    texts = {topic: "\n".join(lines) for topic, lines in topics.items()}
    found = pd.Series({topic: text for topic, text in texts.items() if text}, name="reading")
    note = (
        "A pole is made of the points that contribute at least the average of their set; "
        "their contributions are in brackets."
    )
    return Sheet(
        "Reading",
        found.rename_axis("topic").to_frame(),
        [note, *_rounding(inertia, len(scope.dims))],
        prose=True,
    )


def _rounding(inertia: pd.DataFrame, count: int) -> Iterator[str]:
    """If the shares in the headings miss their rounded total, they are given more exactly."""
    if "percent" not in inertia:
        return
    for shares in (inertia["percent"].to_numpy()[:last] for last in range(2, min(count, 3) + 1)):
        if f"{shares.round(1).sum():.1f}" != f"{shares.sum():.1f}":
            parts = listed([f"{share:.2f}%" for share in shares])
            yield f"Shares are added before they are rounded: {parts} make {shares.sum():.1f}%."
            return


def _dimensions(inertia: pd.DataFrame) -> Iterator[str]:
    basis = next((column for column in _INERTIA_NAMES if column in inertia), None)
    if basis is None:
        return
    percent = inertia[basis].to_numpy()
    held = percent.cumsum()
    enough = int(np.searchsorted(held, _ENOUGH_PERCENT - 1e-9)) + 1
    goal = f"to reach {_ENOUGH_PERCENT}% of {_INERTIA_NAMES[basis]}"
    # Greenacre's percentages need not sum to 100; Benzécri's tell how much of their sum is kept.
    most = (
        100 * held[-1] / inertia["Benzécri percent"].sum() if "Benzécri percent" in inertia else 100
    )
    if most < _ENOUGH_PERCENT:
        text = f"All the dimensions that the data have hold {most:.1f}% of {_INERTIA_NAMES[basis]}."
    elif enough > len(held):
        text = f"Those kept are not enough {goal}: they hold {held[-1]:.1f}%."
    elif enough == 1:
        text = f"One is enough {goal}: it holds {held[0]:.1f}%."
    else:
        text = f"It takes {enough} {goal}: they hold {held[enough - 1]:.1f}%."
    if enough < len(held):
        text += f" The next adds {percent[enough]:.1f}%."
    if enough > 2 and len(held) > 2:
        text += f" A map of the first two shows {held[1]:.1f}%."
    yield text
    if not np.allclose(percent, inertia["percent"]):
        first = "the first holds" if len(held) == 1 else "the first two hold"
        yield f"Of the total inertia, {first} {inertia['percent'].iloc[:2].sum():.1f}%."


def _poles(core: Core, dim: int) -> Iterator[str]:
    """The points of above-average contribution at each end of a dimension."""
    if core.beyond_chance is not None and dim > core.beyond_chance:
        yield "It may be chance, so another sample might not show these poles."
    ends: dict[str, list[str]] = {"Negative": [], "Positive": []}
    remarks = []
    for side in sides_as_read(core):
        point_set, noun = core.point_set(side), core.names[side]
        place = point_set.standard[:, dim - 1]
        share = point_set.weight * place**2
        if anonymous(core, side):
            outliers = np.flatnonzero(
                share >= np.maximum(_NOTABLE_CONTRIBUTION, _OUTLYING_RATIO * point_set.mass)
            )
            if len(outliers):
                remarks.append(
                    f"Outlying {noun} shape it: {_by_contribution(point_set, share, outliers)}."
                )
        elif share[largest(share, 2 * _MOST_AT_POLE)].sum() < _NOTABLE_CONTRIBUTION:
            remarks.append(f"Many {noun} share it, and none stands out.")
        else:
            # Two points of equal contribution are both average, whichever way rounding falls.
            strong = share >= (1 - 1e-9) / len(share)
            for end, sign in zip(ends, (-1, 1), strict=True):
                if len(found := np.flatnonzero(strong & (sign * place > 0))):
                    ends[end].append(
                        f"{noun.capitalize()}: {_by_contribution(point_set, share, found)}."
                    )
    if any(ends.values()):
        for end, sets in ends.items():
            yield f"{end} pole. {' '.join(sets) or 'No point stands out.'}"
    yield from remarks
    yield from _correlated(core, dim)
    if (core.singular[dim - 1] / core.singular[0]) ** 2 < _NEGLIGIBLE_SHARE:
        small = f"It holds under {_NEGLIGIBLE_SHARE:.0%} of what the first holds"
        if dim <= (core.beyond_chance or 0):
            yield f"{small}: more than chance, but a small part of the pattern."
        else:
            yield f"{small}, so read little into it."


def _correlated(core: Core, dim: int) -> Iterator[str]:
    """The constraints, or the supplementary numeric variables, that go with a dimension."""
    section = core.sections.get("correlations")
    if section is None or not section.frame.defined:
        return
    names, correlations = section.frame.value.index, section.frame.value[dim].to_numpy()
    strong = np.flatnonzero(np.abs(correlations) >= _LEAST_CORRELATION)
    top = strong[largest(np.abs(correlations[strong]), _MOST_AT_POLE)]
    named = [f"{printable(names[i], 40)} (r = {correlations[i]:.2f})" for i in top]
    if named:
        yield f"It goes with {listed(named, len(strong) - len(top))}."
    else:
        yield f"No variable's correlation with it reaches {_LEAST_CORRELATION}."


def _by_contribution(point_set: PointSet, share: Vector, points: Positions) -> str:
    """The first few of these points by contribution, and a count of the rest."""
    top = points[largest(share[points], _MOST_AT_POLE)]
    named = zip(_names(point_set, top), share[top], strict=True)
    return listed([f"{name} ({_percent(value)})" for name, value in named], len(points) - len(top))


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def _names(point_set: PointSet, points: Positions) -> list[str]:
    return [printable(label, 40) for label in point_set.labels[points]]


def _cost(revision: Revision) -> Iterator[str]:
    if revision.moves:
        dims, count = priced_dimensions(revision), len(revision.moves)
        before, after = Revision(revision.analysis).explained(dims), revision.explained(dims)
        moves = "1 move" if count == 1 else f"{count} moves"
        yield (
            f"After {moves}, the map on {dimensions_named(dims)} explains "
            f"{after:.1%} of the inertia, against {before:.1%} unmoved. "
            "The lines above describe the unmoved analysis."
        )
