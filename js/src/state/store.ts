import { batch, computed, type Signal, signal } from "@preact/signals";
import type {
  CellsMessage,
  GroupsMessage,
  LinesMessage,
  SceneMessage,
  StateMessage,
  View,
} from "../wire/messages";
import { Outbox, type Request, type RequestBatch } from "../wire/outbox";
import { History, stepOf } from "./history";
import { Lines } from "./lines";
import { Revision } from "./revision";
import { type Cells, readCells, readScene, type Scene } from "./scene";
import { equal, type Options } from "./view";

/** The kernel's traits. They are apart so that a small change sends no large array. */
export interface Snapshot {
  scene: SceneMessage | null;
  cells: CellsMessage | null;
  lines?: LinesMessage | null;
  groups?: GroupsMessage | null;
  state: StateMessage;
}

const changesAnalysis = (kind: Request["kind"]) => !["set", "line", "code"].includes(kind);

/** An analysis on show, and what all the views of one widget share about it. */
export class SharedState {
  readonly scene: Signal<Scene>;
  readonly cells = signal<Cells | null>(null);
  readonly lines = signal<Lines | null>(null);
  readonly groups = signal<GroupsMessage | null>(null);
  readonly view: Options;
  readonly unmoved = computed(() => Revision.of(this.scene.value));
  readonly revision = computed(() => this.unmoved.value.replay(this.view.revision.value));
  #cellsMessage: CellsMessage | null = null;

  constructor(scene: SceneMessage, view: View) {
    this.scene = signal(readScene(scene));
    const signals = Object.entries(view).map(([name, value]) => [name, signal(value)]);
    this.view = Object.fromEntries(signals);
  }

  update(scene: SceneMessage, { cells, lines, groups }: Snapshot, view: View): void {
    if (scene.id !== this.scene.peek().id) this.scene.value = readScene(scene);
    if (cells !== this.#cellsMessage)
      this.cells.value = cells && readCells(cells, this.scene.peek());
    this.#cellsMessage = cells;
    this.groups.value = groups ?? null;
    const held = this.lines.peek();
    if (lines !== held?.message) {
      this.lines.value = lines ? new Lines(this.scene.peek(), lines, held) : null;
    }
    for (const [name, value] of Object.entries(view)) {
      const option = this.view[name as keyof View] as Signal<unknown>;
      if (!equal(option.peek(), value)) option.value = value;
    }
  }
}

/**
 * The kernel's last word, with this page's unanswered changes on top, so that a late reply never
 * undoes a newer gesture. Without `post` there is no kernel, and changes stay here.
 */
export class Store {
  readonly shared = signal<SharedState | null>(null);
  readonly history = new History();
  readonly datasets = signal<Record<string, string> | null>(null);
  readonly warnings = signal<string[]>([]);
  /** The script, from when it is asked for until the next change. */
  readonly code = signal<string | null>(null);
  readonly error = signal<string | null>(null);
  /** Whether the kernel owes an analysis. */
  readonly waiting = signal(false);
  readonly #outbox: Outbox | null;
  /** Undos and redos that wait for a refit, which must be a step before it can be taken back. */
  readonly #deferred: (-1 | 1)[] = [];
  /** The highest number of an analysis in the history. */
  #newest: number;

  constructor(
    private snapshot: Snapshot,
    post?: (requests: RequestBatch) => void,
  ) {
    this.#outbox = post ? new Outbox(post) : null;
    this.#newest = snapshot.state.scene_id;
    this.#refresh();
  }

  get live(): boolean {
    return this.#outbox !== null;
  }

  receive(snapshot: Snapshot): void {
    const { scene, cells, lines, groups, state } = snapshot;
    // Some hosts deliver the traits of one message one at a time.
    if (
      (scene?.id ?? 0) !== state.scene_id ||
      [cells, lines, groups].some((each) => each && each.scene_id !== state.scene_id)
    )
      return;
    this.snapshot = snapshot;
    this.#outbox?.settle(state.receipts);
    this.#refresh();
    for (const direction of this.#deferred.splice(0)) this.stepHistory(direction);
  }

  set(changes: Partial<View>): void {
    const { state } = this.snapshot;
    if (this.#outbox) {
      this.tell({ kind: "set", changes });
    } else if (state.view) {
      this.error.value = null;
      this.receive({ ...this.snapshot, state: { ...state, view: { ...state.view, ...changes } } });
    }
  }

  /** Resolves to the kernel's error, for the caller to show in place. */
  async ask(request: Request): Promise<string | null> {
    if (!this.#outbox) return "This needs a running Python kernel.";
    this.error.value = null;
    const answer = this.#outbox.send(request, this.snapshot.state.scene_id);
    this.#refresh();
    return answer;
  }

  /** Like `ask`, with any error shown under the map. */
  async tell(request: Request): Promise<void> {
    const error = await this.ask(request);
    if (error) this.error.value = error;
  }

  /** Undo (−1) or redo (1). */
  stepHistory(direction: -1 | 1): void {
    if (this.#outbox?.waiting.some(({ kind }) => changesAnalysis(kind) && kind !== "restore")) {
      this.#deferred.push(direction);
      return;
    }
    const step = this.history.go(direction);
    if (!step) return;
    if (step.scene_id === this.snapshot.state.scene_id && !this.waiting.peek()) {
      this.set({ revision: step.plan, label_offsets: step.label_offsets });
    } else {
      this.tell({ kind: "restore", to: step.scene_id, plan: step.plan });
    }
  }

  #refresh(): void {
    const { scene, state } = this.snapshot;
    const waiting = this.#outbox?.waiting ?? [];
    batch(() => {
      this.datasets.value = this.live ? state.datasets : null;
      if (!equal(this.warnings.peek(), state.warnings)) this.warnings.value = state.warnings;
      this.waiting.value = waiting.some(({ kind }) => changesAnalysis(kind));
      this.code.value = state.code ?? null;
      if (!scene || !state.view) return;
      const view = { ...state.view };
      for (const request of waiting) {
        if (request.kind === "set" && request.scene_id === scene.id) {
          Object.assign(view, request.changes);
        }
      }
      const shared = this.shared.peek() ?? new SharedState(scene, view);
      shared.update(scene, this.snapshot, view);
      this.shared.value = shared;
      if (waiting.some(({ kind }) => kind === "restore")) return;
      // One reply may answer several edits. The kernel numbered their analyses in turn.
      while (this.#newest + 1 < scene.id) {
        this.history.record(
          stepOf(++this.#newest, { ...view, revision: { ...view.revision, gestures: [] } }),
        );
      }
      this.#newest = Math.max(this.#newest, scene.id);
      this.history.record(stepOf(scene.id, view));
    });
  }
}
