import { signal } from "@preact/signals";
import type { Plan, View } from "../wire/messages";
import { SIDES } from "../wire/messages";
import { equal } from "./view";

/** One state to come back to: an analysis, which the kernel remembers by number, and its gestures. */
interface Step {
  scene_id: number;
  plan: Plan;
  label_offsets: View["label_offsets"];
}

export function stepOf(scene_id: number, { revision, label_offsets }: View): Step {
  // A set with no dragged labels may be given as empty, or not at all.
  const dragged = SIDES.filter((side) => Object.keys(label_offsets[side] ?? {}).length);
  return {
    scene_id,
    plan: revision,
    label_offsets: Object.fromEntries(dragged.map((side) => [side, label_offsets[side]])),
  };
}

export class History {
  readonly #line = signal<{ steps: Step[]; at: number }>({ steps: [], at: -1 });

  /** Note the present state. At the start, each gesture that it already has counts as a step. */
  record(step: Step): void {
    const { steps, at } = this.#line.peek();
    if (equal(steps[at], step)) return;
    const { gestures } = step.plan;
    const past = steps.length
      ? steps.slice(0, at + 1)
      : gestures.map((_, n) => ({
          ...step,
          plan: { ...step.plan, gestures: gestures.slice(0, n) },
        }));
    this.#line.value = { steps: [...past, step], at: past.length };
  }

  can(direction: -1 | 1): boolean {
    const { steps, at } = this.#line.value;
    return at + direction in steps;
  }

  go(direction: -1 | 1): Step | null {
    if (!this.can(direction)) return null;
    const { steps, at } = this.#line.peek();
    this.#line.value = { steps, at: at + direction };
    return steps[at + direction];
  }
}
