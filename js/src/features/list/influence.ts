// Each point's influence on the map's dimensions. The kernel works it out when it is asked.

import { computed, untracked } from "@preact/signals";
import { planeOf } from "../../state/axes";
import type { Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { equal } from "../../state/view";

export class Influence {
  /** The kernel's answer, if it is about the map on show. */
  readonly known = computed(() => {
    const { store, scene, view } = this.session;
    const answer = store.influence.value;
    return answer?.scene_id === scene.id && equal(answer.dims, planeOf(view)) ? answer : null;
  });

  /** The analysis and the dimensions. As text, so that it changes only when one of them does. */
  readonly #subject = computed(() =>
    JSON.stringify([this.session.scene.id, planeOf(this.session.view)]),
  );

  constructor(private readonly session: Session) {}

  /** In degrees; NaN if the point has none, or it is not known yet. */
  of({ set, index }: Point): number {
    return this.known.value?.angles[set.side][index] ?? Number.NaN;
  }

  /** What the list should say while it is sorted by influence. */
  get note(): string {
    if (this.known.value) return this.known.value.note;
    return this.session.store.live
      ? "Leaving out each point in turn…"
      : "Influence on this map needs a running Python kernel.";
  }

  /** In an effect, this asks again whenever the map changes. */
  request(): void {
    const { store } = this.session;
    if (!store.live || this.known.value) return;
    const dims = JSON.parse(this.#subject.value)[1];
    untracked(() => store.tell({ kind: "influence", dims }));
  }
}
