import { batch, computed, type Signal, signal } from "@preact/signals";
import type {
  CellsMessage,
  GroupsMessage,
  InfluenceMessage,
  LinesMessage,
  SceneMessage,
  StateMessage,
  SupposedMapMessage,
  View,
} from "../wire/messages";
import { Outbox, type Request, type RequestBatch } from "../wire/outbox";
import { History, type Work, workOf } from "./history";
import { Lines } from "./lines";
import { Revision } from "./revision";
import { type Cells, readCells, readScene, type Scene } from "./scene";
import { LargeTable, SmallTable, type SupposedMaps } from "./supposed";
import { equal, type Options } from "./view";

/** The kernel's traits. They are apart so that a small change sends no large array. */
export interface Snapshot {
  scene: SceneMessage | null;
  cells: CellsMessage | null;
  lines?: LinesMessage | null;
  groups?: GroupsMessage | null;
  supposed?: SupposedMapMessage | null;
  state: StateMessage;
}

/** The requests that leave the document as it is. */
const QUERIES: Request["kind"][] = ["line", "code", "influence", "chance"];

/** An analysis on show, and what all the views of one widget share about it. */
export class SharedState {
  readonly scene: Signal<Scene>;
  readonly cells = signal<Cells | null>(null);
  readonly lines = signal<Lines | null>(null);
  readonly groups = signal<GroupsMessage | null>(null);
  readonly view: Options;
  readonly unmoved = computed(() => Revision.of(this.scene.value));
  /** The observed map with its moves. */
  readonly revised = computed(() => this.unmoved.value.replay(this.view.revision.value));
  /** The map on show. If counts are supposed, it has a scene of its own, with the same points. */
  readonly revision = computed(() => {
    const supposed = this.view.supposed.value;
    const scene = supposed.points.length ? this.supposedMaps.value.of(supposed) : null;
    return scene ? Revision.of(scene) : this.revised.value;
  });
  readonly supposedMaps = computed((): SupposedMaps => {
    const lines = this.#smallLines.value;
    if (lines) return new SmallTable(this.scene.value, lines);
    return new LargeTable(this.scene.value, this.#supposedMap.value);
  });
  /** The lines of a large table come and go, which must not disturb a drag. */
  readonly #smallLines = computed(() => this.lines.value?.message.is_small && this.lines.value);
  readonly #supposedMap = signal<SupposedMapMessage | null>(null);
  #cellsMessage: CellsMessage | null = null;

  constructor(scene: SceneMessage, view: View) {
    this.scene = signal(readScene(scene));
    const signals = Object.entries(view).map(([name, value]) => [name, signal(value)]);
    this.view = Object.fromEntries(signals);
  }

  update(scene: SceneMessage, { cells, lines, groups, supposed }: Snapshot, view: View): void {
    if (scene.id !== this.scene.peek().id) this.scene.value = readScene(scene);
    if (cells !== this.#cellsMessage)
      this.cells.value = cells && readCells(cells, this.scene.peek());
    this.#cellsMessage = cells;
    this.groups.value = groups ?? null;
    this.#supposedMap.value = supposed ?? null;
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
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);
  readonly datasets = signal<Record<string, string> | null>(null);
  readonly warnings = signal<string[]>([]);
  /** The script, from when it is asked for until the next change. */
  readonly code = signal<string | null>(null);
  /** The last that the kernel sent, which may be of another map. */
  readonly influence = signal<InfluenceMessage | null>(null);
  /** How many leading dimensions are more than chance, and the scene whose test is yet to run. */
  readonly beyondChance = signal<number | null>(null);
  readonly untested = signal<number | null>(null);
  readonly error = signal<string | null>(null);
  /** Whether the kernel owes an analysis. */
  readonly waiting = signal(false);
  readonly #outbox: Outbox | null;
  /** Without a kernel, the only history. With one, the latest forecast of the kernel's. */
  #history: History | null = null;
  /** By number, the kernel's steps that this page has seen, each with the scene that it is of. */
  readonly #seen = new Map<number, { scene_id: number; work: Work }>();

  constructor(
    private snapshot: Snapshot,
    post?: (requests: RequestBatch) => void,
  ) {
    this.#outbox = post ? new Outbox(post) : null;
    this.#refresh();
  }

  get live(): boolean {
    return this.#outbox !== null;
  }

  receive(snapshot: Snapshot): void {
    const { scene, cells, lines, groups, supposed, state } = snapshot;
    // Some hosts deliver the traits of one message one at a time.
    if (
      (scene?.id ?? 0) !== state.scene_id ||
      [cells, lines, groups, supposed].some((each) => each && each.scene_id !== state.scene_id)
    )
      return;
    this.snapshot = snapshot;
    this.#outbox?.settle(state.receipts);
    this.#refresh();
  }

  set(changes: Partial<View>): void {
    if (this.live) {
      this.tell({ kind: "set", changes });
    } else {
      this.error.value = null;
      this.#history?.set(changes);
      this.#refresh();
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
    if (!this.#history?.can(direction)) return;
    if (this.live) {
      this.tell({ kind: direction < 0 ? "undo" : "redo" });
    } else {
      this.#history.go(direction);
      this.#refresh();
    }
  }

  #refresh(): void {
    const { scene, state } = this.snapshot;
    if (state.view && this.live) this.#history = this.#forecast(state.view);
    else if (state.view) this.#history ??= History.startingAt(state.view, state.history);
    const history = this.#history;
    batch(() => {
      this.datasets.value = this.live ? state.datasets : null;
      if (!equal(this.warnings.peek(), state.warnings)) this.warnings.value = state.warnings;
      // Before there is a table, every request is one to open it.
      this.waiting.value = history?.awaited ?? Boolean(this.#outbox?.waiting.length);
      this.code.value = state.code ?? null;
      if (state.influence) this.influence.value = state.influence;
      this.beyondChance.value = state.beyond_chance ?? null;
      this.untested.value = state.beyond_chance === undefined ? state.scene_id : null;
      if (!scene || !history) return;
      this.canUndo.value = history.can(-1);
      this.canRedo.value = history.can(1);
      const shared = this.shared.peek() ?? new SharedState(scene, history.view);
      shared.update(scene, this.snapshot, history.view);
      this.shared.value = shared;
    });
  }

  /** The kernel's history as it will be once the waiting requests are carried out. */
  #forecast(view: View): History {
    const { scene_id, history: message } = this.snapshot.state;
    this.#seen.set(message.steps[message.at], { scene_id, work: workOf(view, message) });
    const kept = new Set(message.steps);
    for (const number of this.#seen.keys()) if (!kept.has(number)) this.#seen.delete(number);
    const steps = message.steps.map((number) => {
      const step = this.#seen.get(number);
      return step?.scene_id === scene_id ? step.work : null;
    });
    const history = new History(view, message, steps);
    for (const request of this.#outbox?.waiting ?? []) {
      if (request.kind === "undo") history.go(-1);
      else if (request.kind === "redo") history.go(1);
      else if (request.kind !== "set") {
        if (!QUERIES.includes(request.kind)) history.addUnknown();
      } else if (request.scene_id === scene_id) history.set(request.changes);
      else if (message.fields.some((name) => name in request.changes)) history.addUnknown();
    }
    return history;
  }
}
