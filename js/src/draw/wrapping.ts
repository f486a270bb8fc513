// A label on one line or several. ca_widgets/present/drawing/wrapping.py is the same.
// Lengths are counted in letters, and not measured, so that every renderer breaks a label alike.

/** The letters on a line: usually, where room is short, and for a text too long for three lines. */
const [USUAL, NARROW, WIDE] = [28, 16, 36];
const MOST_LINES = 3;
const CHINESE = /[\u3040-\u9fff]/g;
/** A line may end after a space, an underscore or a slash, or after any Chinese character. */
const PIECE = /[\u3040-\u9fff] *|[^ _/\u3040-\u9fff]*[ _/]+|[^ _/\u3040-\u9fff]+/g;

/** The ways to set a label, best first: wrapped, wrapped more narrowly, and cut short. */
export function labelForms(text: string, cut?: string | null): string[] {
  const [usual, narrow] = [linesOf(text, USUAL), linesOf(text, NARROW)];
  const forms = [usual.length <= MOST_LINES ? usual : linesOf(text, WIDE)];
  if (narrow.length <= MOST_LINES) forms.push(narrow);
  if (cut) forms.push(cut.split("\n"));
  return [...new Set(forms.map((lines) => lines.join("\n")))];
}

function linesOf(text: string, most: number): string[] {
  return text.split("\n").flatMap((paragraph) => balanced(paragraph, most));
}

/** As few lines as hold the text, made as even as they can be. */
function balanced(text: string, most: number): string[] {
  if (lengthOf(text) <= most) return [text];
  const pieces = text.match(PIECE) ?? [text];
  const count = filled(pieces, most).length;
  let width = Math.floor(most / 3);
  while (filled(pieces, width).length > count) width++;
  return filled(pieces, width);
}

function filled([first, ...rest]: string[], width: number): string[] {
  const lines = [first];
  for (const piece of rest) {
    const longer = lines[lines.length - 1] + piece;
    if (lengthOf(longer.trimEnd()) <= width) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}

/** A Chinese character is as wide as two letters. */
const lengthOf = (text: string): number => [...text].length + (text.match(CHINESE)?.length ?? 0);
