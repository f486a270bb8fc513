import { expect, test } from "vitest";
import { Outbox, type RequestBatch } from "../../src/wire/outbox";

function opened() {
  const posted: RequestBatch<{ text: string }>[] = [];
  const outbox = new Outbox<{ text: string }>((batch) => posted.push(batch));
  const answer = async (number: number) => {
    outbox.settle({ [posted[0].client]: { number, errors: {} } });
    await Promise.resolve();
  };
  const numbers = () => posted.map(({ requests }) => requests.map(({ number }) => number));
  return { outbox, answer, numbers };
}

test("requests that one message cannot hold go in turn, and none stays behind", async () => {
  const { outbox, answer, numbers } = opened();
  const text = "x".repeat(6e6);
  const answers = [outbox.send({ text }), outbox.send({ text }), outbox.send({ text: "" })];
  expect(numbers()).toEqual([[1]]);
  await answer(1);
  await answer(3);
  expect(numbers()).toEqual([[1], [2, 3], []]);
  expect(await Promise.all(answers)).toEqual([null, null, null]);
});

test("a small request costs one message", async () => {
  const { outbox, answer, numbers } = opened();
  outbox.send({ text: "a" });
  await answer(1);
  expect(numbers()).toEqual([[1]]);
});

test.each(["\t", "é"])("a request is measured as it is sent: %j", async (letter) => {
  const { outbox, numbers } = opened();
  expect(await outbox.send({ text: letter.repeat(6e6) })).toContain("12.0 MB");
  expect([numbers(), outbox.waiting]).toEqual([[], []]);
});
