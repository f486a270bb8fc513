import { signal } from "@preact/signals";
import type { Plan } from "./revision";
import { equal } from "./view";

/** One state to come back to: an analysis, which the kernel remembers by number, and its moves. */
interface Step {
  scene_id: number;
  plan: Plan;
}

export class History {
  private readonly line = signal<{ steps: Step[]; at: number }>({ steps: [], at: -1 });

  /** Note the present state. At the start, each gesture that it already has counts as a step. */
  record(step: Step): void {
    const { steps, at } = this.line.peek();
    if (equal(steps[at], step)) return;
    const { moves } = step.plan;
    const past = steps.length
      ? steps.slice(0, at + 1)
      : moves.flatMap(({ together }, n) =>
          together ? [] : { ...step, plan: { ...step.plan, moves: moves.slice(0, n) } },
        );
    this.line.value = { steps: [...past, step], at: past.length };
  }

  can(direction: -1 | 1): boolean {
    const { steps, at } = this.line.value;
    return at + direction in steps;
  }

  go(direction: -1 | 1): Step | null {
    if (!this.can(direction)) return null;
    const { steps, at } = this.line.peek();
    this.line.value = { steps, at: at + direction };
    return steps[at + direction];
  }
}
