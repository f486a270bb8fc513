// The words around the map. ca_widgets/present/map/description.py words them; here they are chosen.

import { colourOf, type Theme } from "../draw/theme";
import { shownSets, siteScores } from "../state/axes";
import { groupColour, groupName } from "../state/groups";
import { ownerOf } from "../state/looks";
import type { Grouping, MapSet, Scene } from "../state/scene";
import type { Session } from "../state/session";
import { counted, figure, listed, quoted, shortened } from "../ui/words";
import type { View } from "../wire/messages";
import { type LegendEntry, OTHER } from "../wire/messages";
import type { MapParts } from "./parts";
import { weightsOf } from "./weights";
import { setName } from "./wording";

export function legendOf(session: Session, theme: Theme) {
  return shownSets(session.scene, session.view).flatMap((set) => {
    const { side } = set;
    const { grouping, colouring, palette } = session.looks.value[side];
    const name = session.view.set_names.value[side];
    const legend = grouping
      ? entriesOf(set, grouping, session)
      : (colouring.brief ?? colouring.legend);
    return legend.map((entry) => ({
      ...entry,
      side,
      text: name && entry.after_name !== undefined ? name + entry.after_name : entry.text,
      colour: colourOf(theme, palette, entry.colour),
      owner: ownerOf(set, entry),
    }));
  });
}

function entriesOf(set: MapSet, grouping: Grouping, session: Session): LegendEntry[] {
  const { scene, view } = session;
  const { title, levels, codes } = grouping;
  const entry = (text: string, group: number, hollow = false) => ({
    text,
    group,
    hollow,
    colour: groupColour(set, group),
  });
  if (levels.length > scene.rules.groups) {
    return [
      entry(`${view.set_names.value[set.side] ?? set.legend}, coloured by ${title || "group"}`, -1),
    ];
  }
  return [
    ...levels.map((level, code) =>
      entry(`${code ? "" : title} ${shortened(level, 96)}`.trim(), code),
    ),
    ...(codes.subarray(0, set.active).includes(-1)
      ? [entry(`Other ${setName(session, set)}`, -1)]
      : []),
    ...(set.count - set.withheld > set.active ? [entry("Not active", -1, true)] : []),
  ];
}

type Blanks = Record<string, string | number>;

export function worded(scene: Scene, caption: string, blanks: Blanks): string {
  return filledIn(scene.captions[caption], blanks);
}

function filledIn(caption: string, blanks: Blanks): string {
  return caption.replace(/\{(\w+)\}/g, (_, blank: string) => {
    const value = blanks[blank];
    return typeof value === "number" ? counted(value) : value;
  });
}

/** The whole of each label that a figure cuts short, or if they are many, their number. */
export function keyToLabels({ session: { scene }, marks }: MapParts): string[] {
  const whole = marks.cut.value;
  if (whole.length > scene.rules.keyed) return [worded(scene, "cut", { count: whole.length })];
  const names = listed(whole.map((text) => `“${text}”`));
  return whole.length ? [worded(scene, "key", { names })] : [];
}

/** What the filters of a set ask for, such as "cos² below 0.5". */
function limitsOf({ view }: Session, { side }: MapSet): string {
  const limits = { "cos²": view.min_cos2, contribution: view.min_contribution };
  return Object.entries(limits)
    .flatMap(([name, { value }]) => (value[side] ? `${name} below ${figure(value[side])}` : []))
    .join(" or a ");
}

/** How to read the map, and all that it leaves out or alters. */
export function notesOf({ session, layout, marks }: MapParts): string[] {
  const { scene, view } = session;
  const { rules } = scene;
  const sets = shownSets(scene, view);
  const plane = layout.plane.value;
  // Until the map has its size, to place its points and labels would be wasted work.
  const placed = layout.size.value && marks;
  const notes = [...scene.notes];
  const say = (caption: string, blanks: Blanks = {}) => notes.push(worded(scene, caption, blanks));

  const [weights, lit] = [weightsOf(session), session.lit.value];
  if (lit) {
    const blanks = {
      count: lit.points.length,
      name: setName(session, lit.set),
      label: quoted(lit.label),
    };
    say(lit.above ? "lit_above" : "lit", blanks);
  } else if (weights) {
    const { set, index } = weights.point;
    say("average", {
      label: quoted(set.labels[index]),
      name: setName(session, scene.sets[OTHER[set.side]]),
    });
  } else if (sets.length === 2) {
    const [rows, columns] = sets.map((set) => setName(session, set));
    notes.push(filledIn(scene.cautions[view.scaling.value], { rows, columns }));
  }
  if (view.hide.value) say("hidden", { name: setName(session, scene.sets[view.hide.value]) });
  for (const measure of ["cos2", "contribution"]) {
    const faded = sets.filter(({ side }) => view.fade.value[side] === measure);
    if (faded.length) say(measure, { names: listed(faded.map((set) => setName(session, set))) });
  }
  notes.push(...new Set(plane.flatMap((dim) => scene.ties[dim - 1])));
  for (const [option, caption] of Object.entries(scene.option_captions)) {
    const { value } = view[option as keyof View];
    if (value && (typeof value !== "object" || Object.keys(value).length)) notes.push(caption);
  }
  if (layout.regions.value.length) say(plane.length > 1 ? "ellipses" : "intervals");
  const mean = placed?.means.value.find(({ centroid }) => !centroid);
  if (mean) say(mean.edge.length && view.outlines.value === "ellipses" ? "spread" : "means");
  if (placed?.means.value.some(({ centroid }) => centroid)) say("centroids");
  const scores = siteScores(scene, view);
  if (scores) say(scores);
  if (scene.links.steps_note && view.hide.value !== "rows") notes.push(scene.links.steps_note);
  const hiddenGroups = sets.flatMap(({ side }) => {
    const grouping = session.groupings.value[side];
    const codes = view.hide_groups.value.map((level) => grouping?.levels.indexOf(level) ?? -1);
    return codes.flatMap((code) =>
      grouping && code >= 0 ? quoted(groupName(grouping, code)) : [],
    );
  });
  if (hiddenGroups.length) say("hidden_groups", { names: listed(hiddenGroups) });
  if (scene.arrows) {
    say(session.shared.revision.value.lastMove ? "arrows_unmoved" : "arrows");
    say(plane.length > 1 ? "circle" : "strokes");
  }
  for (const set of sets) {
    const { side, active, withheld, unsupported } = set;
    const name = setName(session, set);
    const { leftOut, hidden } = session.looks.value[side];
    const count = set.count - withheld - hidden;
    const factor = view.magnify.value[side] ?? 1;
    const beyond = placed && count - leftOut - placed.countInView(set);
    if (beyond) say(beyond > 1 ? "beyond" : "one_beyond", { name, count: beyond });
    if (placed?.countAtEdge(set)) say("at_edge", { name });
    if (withheld) say("passive", { count: withheld });
    if (unsupported && view.ellipses.value.includes(side)) notes.push(unsupported);
    if (factor !== 1) say("magnified", { name, factor: figure(factor) });
    if (leftOut)
      say("below", { name, count: leftOut, total: count, limits: limitsOf(session, set) });
    if (view.ellipses.value.includes(side) && active - leftOut > rules.paths) {
      say("few_regions", { name, count: rules.paths });
    }
    if (view.join.value.includes(side) && active > rules.joined) {
      say("unjoined", { name, count: rules.joined });
    }
  }
  const { named = 0, seen = 0 } = placed?.counts.value ?? {};
  if (named < seen && layout.isFigure) {
    const { of_records, name } = scene.sets.columns;
    say("labelled", { count: named, total: seen, name: of_records ? name : "points" });
  } else if (named < seen) {
    say(seen - named > 1 ? "unlabelled" : "one_unlabelled", { count: seen - named });
  }
  return notes;
}
