import { expect, test } from "vitest";
import { traitReader } from "../../src/wire/buffers";

test("bytes and long lists of labels are found in a buffer that has an offset", () => {
  const { buffer } = new TextEncoder().encode('..A["\\u00e9","b"]');
  const sent = {
    $buffer: new DataView(buffer, 2),
    sets: [{ data: { $bytes: [0, 1] }, labels: { $json: [1, 14] } }],
  };
  type Traits = { scene: { sets: { data: DataView; labels: string[] }[] } };
  const [{ data, labels }] = traitReader<Traits>({ get: () => sent })("scene").sets;
  expect([data.byteLength, data.getUint8(0), labels]).toEqual([1, 65, ["é", "b"]]);
});
