/**
 * The values at which classes start, as someone typed them. NaN stands for one that is unclear.
 *
 * Where semicolons or spaces part the values, a comma inside one is its decimal mark.
 */
export function cutsIn(text: string): number[] {
  const words = text
    .replaceAll("−", "-")
    .split(/\s*;\s*|,?\s+/)
    .filter(Boolean);
  if (words.length === 1 && !text.includes(";")) {
    const parts = words[0].split(",").filter(Boolean);
    const values = parts.map(Number);
    // "25,45" is a list, because it rises; "25,5" and "0,05" are each one value.
    const rises = values.every((value, n) => !n || value > values[n - 1]);
    if (rises && !/^-?0,|,0/.test(words[0])) return values;
  }
  return words.map(numberIn);
}

function numberIn(word: string): number {
  // "1,500" is 1.5 in some countries and 1500 in others.
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(word)) return Number.NaN;
  return Number(word.replace(",", "."));
}
