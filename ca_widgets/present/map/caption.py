"""The lines under a map: how to read it, and all that it leaves out or alters."""

from ca_widgets.analysis.core import SIDES, Core
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.map.description import (
    CAPTIONS,
    OPTION_CAPTIONS,
    RULES,
    ellipse_note,
    scaling_note,
)
from ca_widgets.present.map.marks import Marks
from ca_widgets.present.map.plane import is_tilted, shares_of
from ca_widgets.present.map.plotted import too_many_individuals
from ca_widgets.present.view import View
from ca_widgets.present.words import dimensions_named, listed, printable, tie_notes


def say(caption: str, **blanks: object) -> str:
    texts = {name: f"{each:,}" if isinstance(each, int) else each for name, each in blanks.items()}
    return CAPTIONS[caption].format(**texts)


def cost_note(revision: Revision, dims: tuple[int, ...]) -> list[str]:
    """What was moved, and what that has cost on these dimensions."""
    if not revision.moves:
        return []
    moved = list(dict.fromkeys((move.side, move.label) for move in revision.moves))
    names = listed([printable(label, 100) for _, label in moved[:3]], len(moved[3:]))
    share, best = (
        f"{each.explained(dims):.1%}" for each in (revision, Revision(revision.analysis))
    )
    return [say("moved", names=names, dims=dimensions_named(dims), share=share, best=best)]


def key_to_labels(whole: list[str]) -> list[str]:
    """The whole of each label that was cut short, or if they are many, their number."""
    if len(whole) > RULES["keyed"]:
        return [say("cut", count=len(whole))]
    return [say("key", names=listed([f"“{text}”" for text in whole]))] if whole else []


def view_notes(core: Core, view: View, sets: list[Marks]) -> list[str]:
    names = {**core.names, **view.set_names}
    shown = {each.plotted.side: names[each.plotted.side] for each in sets}
    notes = [scaling_note(core, view.scaling).format(**names)] if len(shown) == 2 else []
    for side in SIDES:
        if not core.point_sets[side].defined:
            notes.append(say("absent", name=names[side]))
    if view.hide == "rows" and too_many_individuals(core):
        notes.append(say("alone", count=len(core.point_set("rows").labels)))
    elif view.hide is not None and core.point_sets[view.hide].defined:
        notes.append(say("hidden", name=names[view.hide]))
    if view.hide_groups:
        hidden = [
            groups.name(code)
            for groups in filter(None, (each.plotted.colouring.groups for each in sets))
            for code, level in enumerate(groups.levels)
            if level in view.hide_groups
        ]
        notes += [say("hidden_groups", names=listed(hidden))] if hidden else []
    for side, name in shown.items():
        if view.magnify.get(side, 1) != 1:
            notes.append(say("magnified", name=name, factor=f"{view.magnify[side]:.3g}"))
    for measure in ("cos2", "contribution"):
        if faded := [name for side, name in shown.items() if view.fade.get(side) == measure]:
            notes.append(say(measure, names=listed(faded)))
    notes += [caption for option, caption in OPTION_CAPTIONS.items() if getattr(view, option)]
    if any(side in shown for side in view.ellipses):
        notes.append(say("ellipses" if len(view.dims) > 1 else "intervals"))
    notes += [note for s in view.ellipses if s in shown and (note := ellipse_note(core, s))]
    notes += [_tilt_note(core, view)] if is_tilted(view) else tie_notes(core, view.dims[:2])
    return notes + [note for each in sets for note in _cuts(view, each, shown[each.plotted.side])]


def _tilt_note(core: Core, view: View) -> str:
    if not core.method.has_shares:
        return say("tilted_joint")
    share, best = shares_of(core, view).sum(), (core.singular[:2] ** 2).sum() / core.total_inertia
    return say("tilted", share=f"{share:.1%}", best=f"{best:.1%}")


def _cuts(view: View, marks: Marks, name: str) -> list[str]:
    plotted, side, notes = marks.plotted, marks.plotted.side, []
    withheld = plotted.points.withheld
    if withheld:
        notes.append(say("passive", count=withheld))
    total, passed = len(plotted.passes) - withheld - plotted.hidden, int(plotted.passes.sum())
    if passed < total:
        limits = " or a ".join(
            f"{measure} below {least[side]:.3g}"
            for measure, least in (("cos²", view.min_cos2), ("contribution", view.min_contribution))
            if least.get(side)
        )
        notes.append(say("below", limits=limits, count=total - passed, total=total, name=name))
    seen = int(plotted.passes[marks.seen].sum())
    if plotted.sampled:
        sample = "a random sample of this view" if view.zoom else "a random sample"
        which = f"{sample}, with those that contribute most"
        notes.append(say("drawn", count=seen, total=passed, name=name, which=which))
    elif seen < passed:
        notes.append(
            say("beyond" if passed - seen > 1 else "one_beyond", count=passed - seen, name=name)
        )
    if marks.beyond:
        notes.append(say("at_edge", name=name))
    if side in view.ellipses and len(plotted.active) > RULES["paths"]:
        notes.append(say("few_regions", count=RULES["paths"], name=name))
    return notes
