// The map's words: the user's own, or else the analysis's. ca_widgets/present/map/titles.py is the
// twin of the axes' titles, and `AxisTitle` in present/drawing/frame.py of their lines.

import type { Ruler } from "../draw/ruler";
import { planeOf, signOf } from "../state/axes";
import type { MapSet, Point } from "../state/scene";
import type { Session } from "../state/session";
import { turnedTitle } from "./turned-title";

export function titleOf({ view, revision }: Session): string {
  const shown = revision.value.scene;
  const own = view.title.value;
  if (own === null) return shown.title;
  // A figure of counts that were only supposed must say so, whatever it is called.
  return shown.supposed ? `Supposed: ${own}` : own;
}

/** What sentences call a set. */
export function setName({ view }: Session, { side, name }: MapSet): string {
  return view.set_names.value[side] ?? name;
}

/** The text of a point's label, and what to write where that has no room. */
export function labelTexts({ view }: Session, { set, index }: Point): [string, string | null] {
  const own = view.labels.value[set.side]?.[index];
  return own ? [own, null] : [set.short_labels[index] ?? set.labels[index], set.cut_labels[index]];
}

/** The user's names for a dimension and for its ends, as they are drawn. Each may be empty. */
export function axisNames(
  { view }: Session,
  dim: number,
): [name: string, low: string, high: string] {
  const given = view.axis_names.value[dim] ?? "";
  const [name, low, high] = typeof given === "string" ? [given, "", ""] : ["", ...given].slice(-3);
  return signOf(view, dim) < 0 ? [name, high, low] : [name, low, high];
}

export function nameAxis(session: Session, dim: number, [name, ...ends]: string[]): void {
  const { [dim]: _, ...others } = session.view.axis_names.peek();
  if (signOf(session.view, dim) < 0) ends.reverse();
  const words = ends.some(Boolean) ? [...(name ? [name] : []), ...ends] : name;
  session.set({ axis_names: words ? { ...others, [dim]: words } : others });
}

export interface AxisTitle {
  text: string;
  /** The names of its left or lower end, and of the other. */
  low: string;
  high: string;
}

/** Of the map's first axis (0) or its second. One that is turned has none of its names. */
export function axisTitle(session: Session, axis: number): AxisTitle {
  const turned = turnedTitle(session, axis);
  if (turned) return { text: turned, low: "", high: "" };
  const dim = planeOf(session.view)[axis];
  const usual = session.revision.value.scene.dimension_titles[dim - 1];
  const [name, low, high] = axisNames(session, dim);
  return {
    text: name ? `${name} · ${usual}` : usual,
    low: low && `← ${low}`,
    high: high && `${high} →`,
  };
}

/** The lines of a title along an axis of this length. The ends share the last if they have room. */
export function titleLines({ text, low, high }: AxisTitle, length: number, ruler: Ruler) {
  const lines = ruler.wrapped(text, length).map((line) => ({ text: line, low: "", high: "" }));
  if (!low && !high) return lines;
  const last = lines[lines.length - 1];
  const [lowWidth, highWidth] = [ruler.labelWidth(low), ruler.labelWidth(high)];
  if (ruler.labelWidth(last.text) + 2 * Math.max(lowWidth, highWidth) + 24 <= length) {
    return [...lines.slice(0, -1), { ...last, low, high }];
  }
  if (lowWidth + highWidth + 12 <= length) return [...lines, { text: "", low, high }];
  return [...lines, { text: "", low, high: "" }, { text: "", low: "", high }];
}
