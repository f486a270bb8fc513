// The messages between kernel and browser. Their types are Python's:
// `python -m scripts.message_types` writes generated.ts, and `make lint` runs it before tsc.

import type { Packed, Side } from "./generated";

export type * from "./generated";

const KINDS = { float64: Float64Array, float32: Float32Array, int32: Int32Array, int8: Int8Array };

export type Numbers = Float64Array | Float32Array | Int32Array | Int8Array;

export function unpack({ dtype, data }: Packed): Numbers {
  const Kind = KINDS[dtype];
  if (typeof data === "string") return new Kind(bytesOf(data).buffer);
  // A buffer starts anywhere in its message, and a typed array must start on a whole element.
  const own = data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength);
  return new Kind(own as ArrayBuffer);
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The rows of a two-dimensional array. */
export function unpackRows(packed: Packed): Numbers[] {
  const [height, width] = packed.shape;
  const values = unpack(packed);
  return Array.from({ length: height }, (_, i) => values.subarray(i * width, (i + 1) * width));
}

export const SIDES: readonly Side[] = ["rows", "columns"];
export const OTHER = { rows: "columns", columns: "rows" } as const;

export function bySide<T>(make: (side: Side) => T): Record<Side, T> {
  return { rows: make("rows"), columns: make("columns") };
}
