import { expect, test } from "vitest";
import { SharedState, type Snapshot, Store } from "../../src/state/store";
import type { View } from "../../src/wire/messages";
import type { RequestBatch } from "../../src/wire/outbox";
import { sceneOf, snapshotOf } from "../fixtures";
import { linesOf } from "../lines";

const scene = sceneOf("smoking", 3);

function connected(lines = linesOf("smoking")) {
  const batches: RequestBatch[] = [];
  const store = new Store({ ...snapshotOf(scene), lines }, (requests) => batches.push(requests));
  const shared = store.shared.value;
  if (!(shared instanceof SharedState)) throw new Error("The store has no shared.");
  const reply = (number: number, view: Partial<View>, errors = {}): Snapshot => {
    const snapshot = snapshotOf(scene, view);
    snapshot.state.receipts = { [batches[0].client]: { number, errors } };
    return snapshot;
  };
  return { store, shared, batches, reply };
}

test("a late reply does not undo a newer gesture", () => {
  const { store, shared, reply } = connected();
  store.set({ dims: [1, 3] });
  store.set({ dims: [2, 3] });
  store.receive(reply(1, { dims: [1, 3] }));
  expect(shared.view.dims.value).toEqual([2, 3]);
});

test("once all is answered, the kernel's word stands", () => {
  const { store, shared, reply } = connected();
  store.set({ dims: [1, 3] });
  store.receive(reply(1, { dims: [3] }));
  expect(shared.view.dims.value).toEqual([3]);
});

test("each batch repeats the requests that have no receipt", () => {
  const { store, batches, reply } = connected();
  store.set({ dims: [1] });
  store.set({ dims: [2] });
  store.receive(reply(1, {}));
  store.set({ dims: [3] });
  expect(batches.map(({ requests }) => requests.map(({ number }) => number))).toEqual([
    [1],
    [1, 2],
    [2, 3],
  ]);
});

test("a refused change is taken back, and its error is shown", async () => {
  const { store, shared, reply } = connected();
  store.set({ dims: [9] });
  store.receive(reply(1, {}, { 1: "There is no dimension 9." }));
  await new Promise((done) => setTimeout(done));
  expect([shared.view.dims.value, store.error.value]).toEqual([[1, 2], "There is no dimension 9."]);
});

test("a new scene waits for its own state", () => {
  const { store, shared } = connected();
  const next = snapshotOf({ ...sceneOf("doctorates", 3), id: 2 });
  store.receive({ ...next, state: snapshotOf(scene).state });
  expect(shared.scene.value.title).toBe("smoking");
  store.receive(next);
  expect(shared.scene.value.title).toBe("doctorates");
});

test("moves that came from Python can be undone one at a time", () => {
  const gestures = [0, 1].map((point) => ({
    side: "rows" as const,
    points: [point],
    places: [{ 1: 0.1 }],
  }));
  const store = new Store(snapshotOf(scene, { revision: { weighted: false, gestures } }));
  const counts = ([-1, -1, -1, 1] as const).map((direction) => {
    store.stepHistory(direction);
    return store.shared.value?.revision.value.plan.gestures.length;
  });
  expect(counts).toEqual([1, 0, 0, 1]);
});

const placed = (x: number): Partial<View> => ({ label_offsets: { rows: { 0: [x, 0] } } });

test("while the kernel is busy, Undo and Redo show at once the steps that the page has seen", () => {
  const { store, shared, batches } = connected();
  store.set(placed(1));
  store.set({ dims: [3] });
  store.set(placed(2));
  const shown = ([-1, -1, -1, 1] as const).map((direction) => {
    store.stepHistory(direction);
    return shared.view.label_offsets.value.rows?.[0][0];
  });
  expect(shown).toEqual([1, undefined, undefined, 1]);
  expect([shared.view.dims.value, store.waiting.value]).toEqual([[3], false]);
  const sent = batches.at(-1)?.requests.map(({ kind }) => kind);
  expect(sent).toEqual(["set", "set", "set", "undo", "undo", "redo"]);
});

test("a page that was just loaded can undo the kernel's earlier steps, and waits for them", () => {
  const snapshot = snapshotOf(scene);
  snapshot.state.history = { ...snapshot.state.history, steps: [1, 2], at: 1 };
  const store = new Store(snapshot, () => {});
  expect([store.canUndo.value, store.canRedo.value]).toEqual([true, false]);
  store.stepHistory(-1);
  expect([store.canUndo.value, store.canRedo.value]).toEqual([false, true]);
  expect(store.waiting.value).toBe(true);
});
