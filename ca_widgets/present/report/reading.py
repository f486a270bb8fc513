"""The figures in plain words. Each sentence states the rule by which it was chosen."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from ca_widgets.analysis.core import Cloud, Core, Side
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.report.overall import touched
from ca_widgets.present.report.sheet import Scope, Sheet
from ca_widgets.present.source import largest, quality_on, sides_of
from ca_widgets.present.words import dimension_title, dimensions_named, listed, printable, tie_notes
from ca_widgets.tables.table import Positions

_ENOUGH = 80
_POOR = 0.5
_SIGNIFICANT = 0.05
_MOST_NAMES = 6
_MOST_POOR = 20
#: If the leading points of a set hold less than this together, naming them would mislead.
_STAND_OUT = 0.1


def reading(scope: Scope) -> Sheet:
    revision, core = scope.revision, scope.revision.analysis._core
    inertia = revision.analysis.inertia
    topics: dict[str, Iterable[str]] = {
        "Association": [*_association(core), *revision.analysis._findings()],
        "Dimensions": [*_dimensions(inertia), *tie_notes(core, scope.dims)],
        **{dimension_title(inertia, dim): _poles(core, dim) for dim in scope.dims},
        "Quality": _quality(core, scope.dims),
        "Revision": _cost(revision),
    }
    texts = {topic: "\n".join(lines) for topic, lines in topics.items()}
    found = pd.Series({topic: text for topic, text in texts.items() if text}, name="reading")
    note = (
        "A pole is made of the points that contribute at least the average of their set; "
        "their contributions are in brackets."
    )
    return Sheet("Reading", found.rename_axis("topic").to_frame(), [note], prose=True)


def _association(core: Core) -> Iterator[str]:
    if not core.chi_square.defined:
        return
    test = core.chi_square.value
    chance = "p < 0.0001" if test.p_value < 1e-4 else f"p = {test.p_value:.2g}"
    chance += ", approximate" if test.caution else ""
    sets = f"{core.names['row']} and {core.names['column']}"
    if test.p_value < _SIGNIFICANT:
        yield f"The {sets} are associated, at the {_SIGNIFICANT:.0%} level ({chance})."
    else:
        yield (
            f"The test does not show that the {sets} are associated ({chance}), so the pattern "
            "below may be chance."
        )


def _dimensions(inertia: pd.DataFrame) -> Iterator[str]:
    if "percent" not in inertia:
        return
    percent = inertia["percent"].to_numpy()
    held = percent.cumsum()
    enough = int(np.searchsorted(held, _ENOUGH - 1e-9)) + 1
    goal = f"to reach {_ENOUGH}% of the inertia"
    if enough > len(held):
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
    first = "the first holds" if len(held) == 1 else "the first two hold"
    for name, figures in inertia.filter(like="percent").drop(columns="percent").items():
        yield f"In {name}, {first} {figures.iloc[:2].sum():.1f}%."


def _poles(core: Core, dim: int) -> Iterator[str]:
    """The points of above-average contribution at each end of a dimension."""
    ends: dict[str, list[str]] = {"Negative": [], "Positive": []}
    diffuse = []
    for side in sides_of(core):
        cloud = core.cloud(side)
        place = cloud.standard[:, dim - 1]
        share = cloud.weight * place**2
        if share[largest(share, 2 * _MOST_NAMES)].sum() < _STAND_OUT:
            diffuse.append(core.names[side])
            continue
        # Two points of equal contribution are both average, whichever way rounding falls.
        strong = share >= (1 - 1e-9) / len(share)
        for end, sign in zip(ends, (-1, 1), strict=True):
            found = np.flatnonzero(strong & (sign * place > 0))
            if len(found):
                top = found[largest(share[found], _MOST_NAMES)]
                names = [
                    f"{name} ({_percent(value)})"
                    for name, value in zip(_names(cloud, top), share[top], strict=True)
                ]
                rest = len(found) - len(top)
                ends[end].append(f"{core.names[side].capitalize()}: {listed(names, rest)}.")
    if any(ends.values()):
        for end, sets in ends.items():
            yield f"{end} pole. {' '.join(sets) or 'No point stands out.'}"
    if diffuse:
        yield f"No few {' or '.join(diffuse)} stand out."


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else f"{100 * share:.1g}%"


def _names(cloud: Cloud, points: Positions) -> list[str]:
    return [printable(label, 40) for label in cloud.labels[points]]


def _quality(core: Core, dims: tuple[int, ...]) -> Iterator[str]:
    sides = [side for side in sides_of(core) if core.cloud(side).squared_distance.defined]
    for shown in dict.fromkeys([dims[:2], dims] if sides else []):
        poor = [text for side in sides if (text := _poorly_shown(core, side, shown))]
        where = f"On {dimensions_named(shown)}"
        if not poor:
            every = " or ".join(core.names[side] for side in sides)
            yield f"{where}, no {every} are poorly shown (quality below {_POOR})."
            return
        verdict = f"some points are too poorly shown to interpret (quality below {_POOR})"
        yield f"{where}, {verdict}. {' '.join(poor)}"


def _poorly_shown(core: Core, side: Side, dims: tuple[int, ...]) -> str:
    cloud = core.cloud(side)
    quality = quality_on(cloud, dims)
    # A point at the centre has no quality, yet is drawn exactly where it is.
    poor = np.flatnonzero((quality < _POOR) & (cloud.squared_distance.value > 1e-26))
    if not len(poor):
        return ""
    many = len(poor) > _MOST_POOR
    which = f"{len(poor):,} of the {len(quality):,}" if many else listed(_names(cloud, poor))
    return f"{core.names[side].capitalize()}: {which}."


def _cost(revision: Revision) -> Iterator[str]:
    if revision.moves:
        dims, count = touched(revision), len(revision.moves)
        before, after = Revision(revision.analysis).explained(dims), revision.explained(dims)
        yield (
            f"After {count} move{'s' * (count > 1)}, the map on {dimensions_named(dims)} explains "
            f"{after:.1%} of the inertia, against {before:.1%} unmoved. "
            "The lines above describe the unmoved analysis."
        )
