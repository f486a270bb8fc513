"""The lines under a map: how to read it, and all that it leaves out or alters."""

from ca_widgets.analysis.core import SIDES, Core
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.charts.overlays import MOST_PATHS
from ca_widgets.present.charts.points import Dots
from ca_widgets.present.charts.scene import too_many_individuals
from ca_widgets.present.view import View
from ca_widgets.present.words import dimensions_named, listed, printable, tie_notes

_SCALINGS = {
    "symmetric": "Symmetric map: compare {row} with {row}, and {column} with {column}; "
    "do not read distances between the two sets.",
    "row": "Principal coordinates for the {row}, standard for the {column}.",
    "column": "Principal coordinates for the {column}, standard for the {row}.",
    "biplot": "Symmetric biplot: read directions from the origin, not distances.",
    "row-contribution": "Contribution biplot: the {column} farthest along an axis shape it most.",
    "column-contribution": "Contribution biplot: the {row} farthest along an axis shape it most.",
}
#: For a method that treats its sets differently, whose map it would mislead to call symmetric.
_UNEVEN = "Principal coordinates: between the two sets, read directions, not distances."
_MEASURES = {"cos2": "cos²", "contribution": "contribution"}


def cost_note(revision: Revision, dims: tuple[int, ...]) -> list[str]:
    """What was moved, and what that has cost on these dimensions."""
    if not revision.moves:
        return []
    moved = list(dict.fromkeys((move.side, move.label) for move in revision.moves))
    names = listed([printable(label, 30) for _, label in moved[:3]], len(moved[3:]))
    return [
        f"Moved: {names}. On {dimensions_named(dims)} the map explains "
        f"{revision.explained(dims):.1%} of the inertia; unmoved, "
        f"{Revision(revision.analysis).explained(dims):.1%}."
    ]


def scaling_note(core: Core, scaling: str) -> str:
    """How to read a map in this scaling."""
    if scaling == "symmetric" and not core.method.symmetric:
        return _UNEVEN
    return _SCALINGS[scaling].format(row=core.names["rows"], column=core.names["columns"])


def view_notes(core: Core, view: View, all_dots: list[Dots]) -> list[str]:
    shown = {dots.swarm.side: core.names[dots.swarm.side] for dots in all_dots}
    notes = []
    if len(shown) == 2:
        notes.append(scaling_note(core, view.scaling))
    for side in SIDES:
        if not core.point_sets[side].defined:
            notes.append(f"The {core.names[side]} are not drawn: this analysis does not hold them.")
    if view.hide == "rows" and too_many_individuals(core):
        count = len(core.point_set("rows").labels)
        notes.append(f"The categories are shown alone: {count:,} individuals are too many to draw.")
    elif view.hide is not None and core.point_sets[view.hide].defined:
        notes.append(f"The {core.names[view.hide]} are hidden.")
    for key, name in shown.items():
        if view.magnify.get(key, 1) != 1:
            notes.append(f"The {name} are magnified × {view.magnify[key]:.3g}.")
    for measure, words in _MEASURES.items():
        if faded := [name for key, name in shown.items() if view.fade.get(key) == measure]:
            notes.append(f"Paler {listed(faded)} have a lower {words}.")
    if view.size_by_mass:
        notes.append("Areas show mass within each set.")
    if any(key in shown for key in view.ellipses):
        notes.append(f"{'Ellipses' if len(view.dims) > 1 else 'Bars'} are 95% sampling regions.")
    notes += tie_notes(core, view.dims[:2])
    return notes + [note for dots in all_dots for note in _cuts(core, view, dots)]


def _cuts(core: Core, view: View, dots: Dots) -> list[str]:
    swarm, notes = dots.swarm, []
    name = ("" if swarm.active else "supplementary ") + core.names[swarm.side]
    count = len(swarm.source.labels)
    if swarm.passed < count:
        limits = [
            f"{measure} below {least[swarm.side]:.3g}"
            for measure, least in (("cos²", view.min_cos2), ("contribution", view.min_contribution))
            if least.get(swarm.side)
        ]
        notes.append(
            f"Left out for a {' or a '.join(limits)}: {count - swarm.passed:,} of {count:,} {name}."
        )
    if len(dots.seen) < swarm.passed:
        rules = ["those in this view"] if view.zoom else []
        if swarm.sampled:
            first = "that contribute most" if swarm.active else "of most mass"
            rules = [f"a random sample{' of this view' * bool(rules)}, with those {first}"]
        notes.append(f"Drawn: {len(dots.seen):,} of {swarm.passed:,} {name}, {rules[0]}.")
    if swarm.active and swarm.side in view.ellipses and len(swarm.drawn) > MOST_PATHS:
        notes.append(f"Only the {MOST_PATHS} {name} that contribute most have their regions.")
    return notes
