import { expect, test } from "vitest";
import type { Letter } from "../../src/model/outbox";
import { type Change, Settings } from "../../src/teaching/settings";
import { Study, type Values } from "../../src/teaching/triangle/study";

function connected() {
  const letters: Letter<Change<Values>>[] = [];
  const state = { values: { stretch: 0, angle: 0 }, receipts: {} };
  const settings = new Settings(state, (letter) => letters.push(letter));
  const reply = (number: number, values: Values) =>
    settings.receive({ values, receipts: { [letters[0].client]: { number, errors: {} } } });
  const profiles = [
    [0.5, 0.3, 0.2],
    [0.1, 0.2, 0.7],
  ];
  const [names, labels] = [
    { rows: "", columns: "" },
    { rows: ["a", "b"], columns: ["x", "y", "z"] },
  ];
  const study = new Study({ title: "", names, labels, profiles, mass: [0.5, 0.5] }, settings);
  return { letters, settings, reply, study };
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
  const { letters, settings, reply, study } = connected();
  settings.set({ angle: 10 });
  study.preview({ angle: 30 });
  reply(1, { stretch: 0, angle: 10 });
  expect(study.angle.value).toBe(30);
  study.commit();
  study.commit();
  const sent = letters.map(({ requests }) => requests.map(({ changes }) => changes));
  expect(sent).toEqual([[{ angle: 10 }], [{ angle: 30 }]]);
});

test("the curve is traced only where the axis has been, the short way round", () => {
  const { study } = connected();
  study.preview({ angle: 2 });
  study.preview({ angle: 178 });
  expect([...study.tried.value].sort((a, b) => a - b)).toEqual([0, 1, 2, 178, 179]);
});
