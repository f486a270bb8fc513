"""Where everything on a map goes. Nothing here needs Altair."""

from dataclasses import dataclass

import numpy as np

from ca_widgets.analysis.internal import core_of
from ca_widgets.analysis.revision import Revision
from ca_widgets.present.drawing.frame import FAINT, INK, Frame, Path, zero_paths
from ca_widgets.present.drawing.labels import Label, leaders_of
from ca_widgets.present.drawing.primitives import LegendItem, Primitive, Texts
from ca_widgets.present.map import overlays
from ca_widgets.present.map.caption import cost_note, key_to_labels, say, view_notes
from ca_widgets.present.map.description import RULES
from ca_widgets.present.map.framing import Size, frame_around, frame_of
from ca_widgets.present.map.labelling import labelling_of
from ca_widgets.present.map.layers import in_order, legend_of, symbols_of
from ca_widgets.present.map.links import links_of, steps_note
from ca_widgets.present.map.marks import is_cramped, marks_of
from ca_widgets.present.map.means import centroids_of, mean_points_of
from ca_widgets.present.map.plotted import LANES, plotted_set, site_scores
from ca_widgets.present.map.style import LayerName
from ca_widgets.present.map.titles import axis_titles
from ca_widgets.present.naming import arrow_labels
from ca_widgets.present.source import sides_of
from ca_widgets.present.view import View

WIDTH = 640
#: Labels keep off the first so many sampling regions. More would leave them no room.
_MOST_AVOIDED = 20


@dataclass(frozen=True, eq=False)
class MapLayout:
    frame: Frame
    #: Back to front.
    layers: list[Primitive]
    title: str | None
    legend: list[LegendItem]
    notes: list[str]
    #: The last of the notes, on labels that are cut short. No figure is without it.
    key: list[str]
    #: Whether every point in view has its whole label, individuals apart.
    all_labelled: bool


def lay_out(revision: Revision, view: View, most: int, size: Size) -> MapLayout:
    """The map, with at most `most` points of each set."""
    core, titles = core_of(revision), axis_titles(revision.analysis, view)
    zoomed = frame_around(titles, view, np.array([[0.0, -1], [0, 1]]), size) if view.zoom else None
    sides = [side for side in sides_of(core) if side != view.hide]
    sets = [plotted_set(revision, view, side, most, zoomed) for side in sides]
    regions = [path for each in sets for path in overlays.ellipses(core, each, view)]
    means = [mean for each in sets for mean in mean_points_of(each, view)]
    edges = [mean.outline for mean in means if mean.outline]
    centroids = []
    if core.factors:  # They stay when the rows are hidden.
        shown = [each for each in sets if each.side == "rows"]
        rows = shown[0] if shown else plotted_set(revision, view, "rows", most, zoomed)
        centroids = centroids_of(core, rows, view)
    tips, circle = overlays.arrow_tips(core, view)
    required = [tips, *(path.points for path in regions + edges)]
    required += [each.averages[each.drawn] for each in sets if each.averages is not None]
    required += [centroid.at[None] for centroid in centroids]
    frame = frame_of(titles, view, sets, required, circle, size)

    in_front = [each for each in sets if not each.points.individuals]
    cramped = is_cramped(frame, sum(int(frame.holds(e.at[e.drawn]).sum()) for e in in_front))
    marks = [marks_of(each, view, frame, cramped) for each in sets]
    gone = [overlays.displaced(frame, each) for each in sets]
    followed = [some[: RULES["paths"]] for some in gone]
    lanes = [LANES[side] for side in sides if frame.y_title is None]
    lines: dict[LayerName, list[Path]] = {
        "Zero": zero_paths(frame),
        "Axis": [Path(np.array([[x, lane] for x in frame.x]), FAINT) for lane in lanes],
        "Correlation of 1": [Path(points, FAINT) for points in circle],
        "Sampling region": regions,
        "Outline of a group": edges,
        "Joined points": [path for each in sets for path in overlays.joins(core, each, view)],
        "Trail": [
            Path(np.array([each.start[i], each.at[i]]), each.colour(i))
            for each, some in zip(sets, followed, strict=True)
            for i in some
        ],
        "Arrow": [overlays.arrow(frame, tip) for tip in tips],
        **links_of(core, sets, view, frame),
    }
    of_means = [Label(m.name, m.at, RULES["mean_radius"], m.colour, bold=True) for m in means]
    of_means += [Label(c.name, c.at, RULES["centroid_radius"], INK) for c in centroids]
    of_arrows = [
        Label(name, tip, 2, INK)
        for name, tip, seen in zip(arrow_labels(core), tips, frame.holds(tips), strict=True)
        if seen
    ]
    avoided = [*lines["Axis"], *lines["Joined points"], *lines["Trail"], *lines["Arrow"]]
    avoided += [*lines["Change"], *lines["Change within sampling"], *lines["Joined levels"]]
    avoided += regions[:_MOST_AVOIDED]
    labelling = labelling_of(core, frame, view, marks, of_means + of_arrows, avoided)
    marks = [each.labelled(some, view) for each, some in zip(marks, labelling.named, strict=True)]
    lines["Leader"] = leaders_of(frame, labelling.labels)
    crowded = any((each.density[each.seen] < 1).any() for each in marks)
    texts = Texts("Labels", labelling.labels, halo=crowded or bool(len(tips)))

    notes = [*cost_note(revision, view.dims[:2]), *view_notes(core, view, marks), *core.findings]
    if means:
        notes.append(say("spread" if edges and view.outlines == "ellipses" else "means"))
    if centroids:
        notes.append(say("centroids"))
    if scores := site_scores(core, view):
        notes.append(say(scores))
    if view.hide != "rows" and (note := steps_note(core)):
        notes.append(note)
    if circle:
        notes.append(say("arrows_unmoved" if revision.moves else "arrows"))
        notes.append(say("circle" if frame.y_title else "strokes"))
    if any(len(some) > RULES["paths"] for some in gone):
        notes.append(say("few_trails", count=RULES["paths"]))
    counted = [each for each in marks if not each.plotted.points.individuals]
    named, seen = sum(len(e.named) for e in counted), sum(e.nameable for e in counted)
    if named < seen:
        name = core.names["columns"] if core.method.of_records else "points"
        notes.append(say("labelled", count=named, total=seen, name=name))
    key = key_to_labels(labelling.cut)
    layers = in_order(lines, [*symbols_of(view, marks, followed, means + centroids), texts])
    title = core.title if view.title is None else view.title
    all_labelled = named == seen and not key
    return MapLayout(frame, layers, title, legend_of(sets, view), notes + key, key, all_labelled)
