// The words around the map: its legend, how to read it, and all that it leaves out or alters.

import { colourOf, type Theme } from "../../draw/theme";
import { shownSets } from "../../model/axes";
import { OTHER, type Side } from "../../model/messages";
import type { Session } from "../../model/session";
import { weightsOf } from "../../model/weights";
import { counted, figure, listed, quoted, shortened } from "../../model/words";
import { MOST_JOINED } from "./drawing";
import { MOST_PATHS } from "./layout";
import type { MapParts } from "./parts";

/** A category's label names its variable, so a long legend of variables adds nothing. */
const MOST_LEVELS = { rows: 24, columns: 8 };

export interface Entry {
  text: string;
  side: Side;
  colour: string;
  hollow: boolean;
}

export function legendOf(session: Session, theme: Theme): Entry[] {
  return shownSets(session.scene, session.view).flatMap(({ side, legend, active, count }) => {
    const { levels, colour } = session.looks.value[side];
    const entry = (text: string, number: number, hollow: boolean) => ({
      text,
      side,
      colour: colourOf(theme, side, number),
      hollow,
    });
    const plain = !levels.length || levels.length > MOST_LEVELS[side];
    if (plain) {
      return [
        entry(
          levels.length
            ? `${legend}, coloured by ${side === "rows" ? session.view.color_by.value : "variable"}`
            : legend,
          0,
          false,
        ),
        ...(count > active ? [entry("Supplementary", 0, true)] : []),
      ];
    }
    const solid = new Set(colour.subarray(0, active));
    return levels.map((level, n) =>
      entry(shortened(level, 40) + (solid.has(n) ? "" : " (supplementary)"), n, !solid.has(n)),
    );
  });
}

export function notesOf({ session, layout, marks }: MapParts): string[] {
  const { scene, view } = session;
  const sets = shownSets(scene, view);
  const notes = [...scene.notes];
  const weights = weightsOf(session);
  if (weights) {
    const { set, index } = weights.point;
    const others = scene.sets[OTHER[set.side]].name;
    notes.push(
      `${quoted(set.labels[index])} is the average of the ${others}, weighted by its profile.`,
    );
  } else if (sets.length === 2) {
    notes.push(scene.cautions[view.scaling.value]);
  }
  if (view.hide.value) notes.push(`The ${scene.sets[view.hide.value].name} are hidden.`);
  for (const [measure, words] of [
    ["cos2", "cos²"],
    ["contribution", "contribution"],
  ]) {
    const faded = sets.filter(({ side }) => view.fade.value[side] === measure);
    if (faded.length)
      notes.push(`Paler ${listed(faded.map(({ name }) => name))} have a lower ${words}.`);
  }
  notes.push(...new Set(layout.plane.value.flatMap((dim) => scene.ties[dim - 1])));
  if (view.size_by_mass.value) notes.push("Areas show mass within each set.");
  if (layout.regions.value.length) {
    notes.push(`${layout.plane.value.length > 1 ? "Ellipses" : "Bars"} are 95% sampling regions.`);
  }
  if (scene.arrows) {
    notes.push(`Arrows are correlations with the axes, × ${figure(marks.arrows.value.stretch)}.`);
  }
  for (const { side, name, active, count } of sets) {
    const factor = view.magnify.value[side] ?? 1;
    const { leftOut } = session.looks.value[side];
    const beyond = count - leftOut - (marks.crowds.value.get(scene.sets[side]) ?? 0);
    if (beyond)
      notes.push(`${counted(beyond)} of the ${name} ${beyond > 1 ? "are" : "is"} out of view.`);
    if (factor !== 1) notes.push(`The ${name} are magnified × ${figure(factor)}.`);
    if (leftOut)
      notes.push(`The filter leaves out ${counted(leftOut)} of ${counted(count)} ${name}.`);
    if (view.ellipses.value.includes(side) && active - leftOut > MOST_PATHS) {
      notes.push(`Only the ${MOST_PATHS} ${name} that contribute most have their regions.`);
    }
    if (view.join.value.includes(side) && active > MOST_JOINED) {
      notes.push(`Over ${counted(MOST_JOINED)} ${name} are too many to join.`);
    }
  }
  const crowded = marks.unlabelled.value;
  if (crowded) notes.push(`No room for ${crowded} label${crowded > 1 ? "s" : ""} at this zoom.`);
  return notes;
}
