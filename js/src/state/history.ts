// The kernel owns the history (ca_widgets/document/history.py). This is the browser's forecast of it,
// so that Undo answers at once while the kernel is busy. In a saved page it is all there is.

import type { HistoryMessage, View } from "../wire/messages";
import { NOTHING_SUPPOSED } from "./supposed";
import { equal } from "./view";

/** The fields of the view that Undo changes: the moves, the supposed counts and the annotations. */
export type Work = Partial<View>;

export function workOf(view: View, { fields }: HistoryMessage): Work {
  return Object.fromEntries(fields.map((name) => [name, view[name as keyof View]]));
}

/** A view, with the steps before and after it. A step is `null` if only the kernel can show it. */
export class History {
  view: View;
  #at: number;
  #steps: (Work | null)[];

  constructor(
    view: View,
    private readonly message: HistoryMessage,
    steps: (Work | null)[],
    at = message.at,
  ) {
    this.view = view;
    this.#steps = steps;
    this.#at = at;
  }

  /** For a saved page, where each gesture that the view starts with can be undone. */
  static startingAt(view: View, message: HistoryMessage): History {
    const work = workOf(view, message);
    const { gestures } = view.revision;
    const earlier: Work[] = gestures.map((_, count) => ({
      ...work,
      revision: { ...view.revision, gestures: gestures.slice(0, count) },
    }));
    if (view.supposed.points.length) earlier.push({ ...work, supposed: NOTHING_SUPPOSED });
    return new History(view, message, [...earlier, work], earlier.length);
  }

  /** Whether the present step is one that the kernel has yet to show. */
  get awaited(): boolean {
    return this.#steps[this.#at] === null;
  }

  can(direction: -1 | 1): boolean {
    return this.#at + direction in this.#steps;
  }

  set(changes: Partial<View>): void {
    const before = workOf(this.view, this.message);
    this.view = { ...this.view, ...changes };
    const work = workOf(this.view, this.message);
    if (!equal(work, before)) this.#add(this.awaited ? null : work);
  }

  /** Note a step that the browser cannot work out, such as a refit. */
  addUnknown(): void {
    this.#add(null);
  }

  /** Undo (−1) or redo (1). */
  go(direction: -1 | 1): void {
    if (!this.can(direction)) return;
    this.#at += direction;
    this.view = { ...this.view, ...this.#steps[this.#at] };
  }

  #add(step: Work | null): void {
    this.#steps = [...this.#steps.slice(0, this.#at + 1), step];
    this.#at++;
  }
}
