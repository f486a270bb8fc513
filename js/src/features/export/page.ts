// A figure's page: its size, and the room that its title, legend and notes leave the map.
// A page is laid out in pixels at which a label has its usual size, and is then scaled as a whole.

import { LABEL_TYPE, Ruler } from "../../draw/ruler";
import { LIGHT } from "../../draw/theme";
import { ColumnAxis } from "../../map/calibration";
import { keyToLabels, legendOf, notesOf, worded } from "../../map/caption";
import { firstBox } from "../../map/framing";
import type { MapParts } from "../../map/parts";
import { titleOf } from "../../map/wording";
import { clamp } from "../../math/frame";
import { fitOf, isTilted } from "../../state/plane";
import type { Session } from "../../state/session";
import { dimensionsNamed, listed, percent, quoted } from "../../ui/words";
import type { FigureSize } from "../../wire/messages";

export const MM_PER_POINT = 25.4 / 72;
/** The height of each kind of line, in pixels. */
export const LINE = { legend: 16, notes: 14 };

export type Page = ReturnType<typeof pageOf>;

/** Throws if the words leave the map no room. */
export function pageOf(shown: MapParts, size: FigureSize, withNotes: boolean) {
  const map = shown.asFigure();
  const { session, layout } = map;
  const rules = session.scene.figures;
  const mmPerPixel = (size.font_size * MM_PER_POINT) / LABEL_TYPE["font-size"];
  const width = size.width / mmPerPixel;
  const trim = rules.trims[width > rules.large ? 1 : 0];
  const titleLine = 1.35 * trim.title;
  // The last tick's figure may stand out on the right.
  const across = width - 2 * trim.edge - 6;
  layout.size.value = { width: across, height: across };
  // A narrow page cannot spare the axis's margin for its lines of text.
  const start = across > 560 ? layout.margin.value.left : 0;
  const ruler = new Ruler();
  const room = across - start;
  const heading = titleOf(session);
  // Bold letters are wider.
  const title = heading
    ? ruler.wrapped(heading, room, (1.1 * trim.title) / LABEL_TYPE["font-size"])
    : [];
  const legend = flowed(legendOf(session, LIGHT), room, ruler);
  const top =
    trim.edge + titleLine * title.length + LINE.legend * ((legend.at(-1)?.line ?? 0) + 1) + 3;

  const notesNow = () => {
    const text = [...(withNotes ? allNotes(map) : []), ...keyToLabels(map)].join(" ");
    return text ? ruler.wrapped(text, room) : [];
  };
  const under = (lines: number) => (lines ? LINE.notes * lines + 6 : 0) + trim.edge;
  const resize = (height: number) => {
    layout.size.value = { width: across, height };
    const area = layout.area.value;
    if (Math.min(area.width, area.height) < rules.least_frame) {
      throw new RangeError(
        "The title, legend and notes leave the map no room. Choose a larger size or smaller type.",
      );
    }
  };
  let notes: string[] = [];
  if (size.height) {
    // The notes depend on the map's size, and take their room from it.
    let lines: number;
    do {
      lines = notes.length;
      resize(size.height / mmPerPixel - top - under(lines));
      notes = notesNow();
    } while (notes.length > lines);
  } else {
    const [natural, tall] = heightsOf(map);
    resize(natural);
    const { named, seen } = map.marks.counts.value;
    if (named < seen || map.marks.cut.value.length) resize(tall);
    notes = notesNow();
  }
  const foot = top + layout.size.value.height;
  const height = size.height ? size.height / mmPerPixel : foot + under(notes.length);
  return {
    map,
    width,
    height,
    mmPerPixel,
    trim,
    titleLine,
    start,
    title,
    legend,
    top,
    foot,
    notes,
  };
}

/** The height, with its margins, that suits the points, and the greatest that a map is given. */
function heightsOf({ session, layout }: MapParts): [number, number] {
  const { width } = layout.area.value;
  const [least, most] = session.scene.figures.shares.map((share) => share * width);
  const area = { width, height: most };
  const [left, right, bottom, top] =
    session.view.zoom.value ?? firstBox(area, layout.contents.value, session.scene.rules.filled);
  const natural = clamp((0.84 * width * (top - bottom)) / (right - left) + 64, least, most);
  const margins = layout.margin.value.top + layout.margin.value.bottom;
  return [(natural || least) + margins, (layout.plane.value.length > 1 ? most : least) + margins];
}

/** Each entry with where it starts, as they fill lines in turn. */
function flowed<Entry extends { text: string }>(entries: Entry[], room: number, ruler: Ruler) {
  let [next, line] = [0, 0];
  return entries.map((entry) => {
    const width = ruler.labelWidth(entry.text) + 14;
    if (next && next + width > room) [next, line] = [0, line + 1];
    const x = next;
    next += width + 14;
    return { ...entry, x, line };
  });
}

/** A figure has no status line and no buttons, so its notes also say what those would. */
export function allNotes(map: MapParts): string[] {
  const { session } = map;
  const column = session.stateOf(ColumnAxis).drawn.value?.column;
  const label = column && quoted(column.set.labels[column.index]);
  const calibrated = label ? [worded(session.scene, "calibrated", { label })] : [];
  return [
    ...tiltNote(session),
    ...costNote(session),
    ...notesOf(map),
    ...calibrated,
    ...session.scene.findings,
  ];
}

function tiltNote({ view, shared }: Session): string[] {
  const [plane, { scene }] = [view.plane.value, shared.revision.value];
  if (!isTilted(plane)) return [];
  const { share, best } = fitOf(scene, plane);
  const blanks = { share: percent(share), best: percent(best) };
  return [worded(scene, scene.has_shares ? "tilted" : "tilted_joint", blanks)];
}

function costNote({ scene, view, shared }: Session): string[] {
  const moved = view.revision.value.gestures.flatMap(({ side, points }) =>
    points.map((index) => quoted(scene.sets[side].labels[index])),
  );
  const names = [...new Set(moved)];
  if (!names.length) return [];
  const dims = view.dims.value.slice(0, 2);
  const [share, best] = [shared.revision, shared.unmoved].map((each) =>
    percent(each.value.explained(dims)),
  );
  const some = names.length > 3 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return [
    worded(scene, "moved", { names: listed(some), dims: dimensionsNamed(dims), share, best }),
  ];
}
