import { expect, test } from "vitest";
import { type Change, Settings } from "../../src/teaching/settings";
import { TriangleState, type Values } from "../../src/teaching/triangle/state";
import type { RequestBatch } from "../../src/wire/outbox";

function connected() {
  const batches: RequestBatch<Change<Values>>[] = [];
  const first = { values: { stretch: 0, angle: 0 }, receipts: {} };
  const settings = new Settings(first, (requests) => batches.push(requests));
  const reply = (number: number, values: Values) =>
    settings.receive({ values, receipts: { [batches[0].client]: { number, errors: {} } } });
  const profiles = [
    [0.5, 0.3, 0.2],
    [0.1, 0.2, 0.7],
  ];
  const [names, labels] = [
    { rows: "", columns: "" },
    { rows: ["a", "b"], columns: ["x", "y", "z"] },
  ];
  const state = new TriangleState(
    { title: "", names, labels, profiles, mass: [0.5, 0.5] },
    settings,
  );
  return { batches, settings, reply, state };
}

test("a late reply does not undo a newer change, and Python has the last word after it", () => {
  const { settings, reply } = connected();
  settings.set({ angle: 10 });
  settings.set({ angle: 20 });
  reply(1, { stretch: 1, angle: 10 });
  expect(settings.values.value).toEqual({ stretch: 1, angle: 20 });
  reply(2, { stretch: 1, angle: 75 });
  expect(settings.values.value).toEqual({ stretch: 1, angle: 75 });
});

test("a reply does not disturb a gesture, which is sent once when it ends", () => {
  const { batches, settings, reply, state } = connected();
  settings.set({ angle: 10 });
  state.preview({ angle: 30 });
  reply(1, { stretch: 0, angle: 10 });
  expect(state.angle.value).toBe(30);
  state.commit();
  state.commit();
  const sent = batches.map(({ requests }) => requests.map(({ changes }) => changes));
  expect(sent).toEqual([[{ angle: 10 }], [{ angle: 30 }]]);
});

test("the curve is traced only where the axis has been, the short way round", () => {
  const { state } = connected();
  state.preview({ angle: 2 });
  state.preview({ angle: 178 });
  expect([...state.tried.value].sort((a, b) => a - b)).toEqual([0, 1, 2, 178, 179]);
});
