import { expect, test } from "vitest";
import { Revise } from "../../src/features/revise/drag";
import { statusOf } from "../../src/features/revise/status";
import { Layout } from "../../src/map/layout";
import { Session } from "../../src/state/session";
import { Store } from "../../src/state/store";
import type { RequestBatch } from "../../src/wire/outbox";
import { sceneOf, snapshotOf } from "../fixtures";
import { linesOf } from "../lines";

function connected(lines = linesOf("smoking")) {
  const batches: RequestBatch[] = [];
  const snapshot = { ...snapshotOf(sceneOf("smoking", 3)), lines };
  const store = new Store(snapshot, (requests) => batches.push(requests));
  const shared = store.shared.value;
  if (!shared) throw new Error("The store holds no analysis.");
  const session = new Session(store, shared);
  return { store, shared, batches, session, revise: new Revise(new Layout(session)) };
}

test("a drag sends one move, when it ends", () => {
  const { session, revise, batches } = connected();
  const point = { set: session.scene.sets.rows, index: 1 };
  for (const x of [0.1, 0.2, 0.3]) revise.moveTo(point, { 1: x });
  expect(batches).toEqual([]);
  revise.release();
  const revision = {
    weighted: false,
    gestures: [{ side: "rows", points: [1], places: [{ 1: 0.3 }] }],
  };
  expect(batches.flatMap(({ requests }) => requests)).toMatchObject([{ changes: { revision } }]);
});

test("a drag asks once for counts that the page lacks, and holds up no undo", () => {
  const { store, session, revise, batches } = connected(linesOf("smoking", false));
  const point = { set: session.scene.sets.rows, index: 1 };
  for (const x of [0.1, 0.2, 0.3]) revise.moveTo(point, { 1: x });
  expect(batches).toMatchObject([{ requests: [{ kind: "line", side: "rows", point: 1 }] }]);
  revise.release();
  store.stepHistory(-1);
  expect(session.revision.value.plan.gestures).toEqual([]);
});

test("a collapse holds the last valid frame, and says so", () => {
  const { session, revise, shared } = connected();
  const set = session.scene.sets.columns;
  const onSecond = Object.fromEntries([1, 2, 3].map((k) => [k, set.base[k][1] * set.scale[k]]));
  revise.moveTo({ set, index: 0 }, { 1: 0.3 });
  revise.moveTo({ set, index: 0 }, onSecond);
  expect(statusOf(session).doubt).toMatch(/columns collapse/);
  revise.release();
  expect(shared.revision.value.plan.gestures).toEqual([
    { side: "columns", points: [0], places: [{ 1: 0.3 }] },
  ]);
});
