import { expect, test } from "vitest";
import { textCell } from "../src/features/export/csv";
import { readBlock, readCount } from "../src/features/sheet/entry";
import { isEntering } from "../src/ui/events";
import { percent, shortened } from "../src/ui/words";

test.each([
  [" 12 ", 12],
  ["2,5", 2.5],
  ["0,125", 0.125],
  ["1,234,567", 1234567],
  ["12 345", 12345],
  ["1e3", 1000],
])("%j is a count", (text, count) => {
  expect(readCount(text)).toBe(count);
});

test.each([
  ["", /empty/],
  ["-3", /negative/],
  ["1,234", /could be 1234 or 1\.234/],
  ["0x10", /not a number/],
  ["1e999", /not a number/],
])("%j is refused with its reason", (text, reason) => {
  expect(readCount(text)).toMatch(reason);
});

test("a copied block loses only its last line end", () => {
  expect(readBlock("1\t2\r\n\t4\r\n")).toEqual([
    ["1", "2"],
    ["", "4"],
  ]);
});

test.each([
  ["=SUM(A1)", `"'=SUM(A1)"`],
  [" @cmd", `"' @cmd"`],
  ['say "1,2"', '"say ""1,2"""'],
])("%j stays text in a spreadsheet", (label, cell) => {
  expect(textCell(label)).toBe(cell);
});

test("a share that rounds to nothing has no sign", () => {
  expect([percent(-0.0001), percent(-0.25)]).toEqual(["0.0%", "−25.0%"]);
});

test("shortening keeps both ends, and cuts no character in two", () => {
  expect(shortened(`${"😀".repeat(10)}end`, 9)).toBe("😀😀😀😀😀…end");
});

test("the Enter that ends a composed word, or runs the cell, enters nothing", () => {
  const enters = (more: object) => isEntering({ key: "Enter", ...more } as KeyboardEvent);
  expect([{}, { isComposing: true }, { shiftKey: true }].map(enters)).toEqual([true, false, false]);
});
