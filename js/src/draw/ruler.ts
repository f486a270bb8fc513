import { LINE_HEIGHT, type Text } from "./labels";
import { FONT } from "./theme";
import { labelForms } from "./wrapping";

export const TEXT_SIZE = 12;
/** The map's labels are set as the charts' are, in a narrow face that every system has. */
export const LABEL_TYPE = {
  "font-size": 12,
  "font-family": 'Arial, Helvetica, "Liberation Sans", sans-serif',
};

/** Measures text without putting it in the page. */
export class Ruler {
  /** Outside a browser there is none, and widths are guessed. */
  readonly #pen =
    "OffscreenCanvas" in globalThis ? new OffscreenCanvas(1, 1).getContext("2d") : null;

  width(text: string, size = TEXT_SIZE, family = FONT): number {
    if (!this.#pen) return 0.6 * size * text.length;
    this.#pen.font = `${size}px ${family}`;
    return this.#pen.measureText(text).width;
  }

  labelWidth(text: string): number {
    return this.width(text, LABEL_TYPE["font-size"], LABEL_TYPE["font-family"]);
  }

  /** Lines no wider than `room`, broken between words, or inside one that is wider by itself. */
  wrapped(text: string, room: number, scale = 1): string[] {
    const fits = (line: string) => this.labelWidth(line.trimEnd()) * scale <= room;
    const pieces = text.split(/(?<= )/).flatMap((word) => (fits(word) ? word : [...word]));
    const lines = [""];
    for (const piece of pieces) {
      if (fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
      else lines.push(piece);
    }
    return lines.map((line) => line.trimEnd());
  }

  /** The ways to set a label, best first, each with the room that it takes. */
  labelForms(whole: string, cut?: string | null, bold = false): Text[] {
    return labelForms(whole, cut).map((text) => {
      const widths = text.split("\n").map((line) => this.labelWidth(line));
      // Several lines keep more room around them, or they would read as one with a neighbour.
      const height = LINE_HEIGHT * widths.length + (widths.length > 1 ? 4 : 0);
      return { text, width: Math.max(...widths) * (bold ? 1.1 : 1), height };
    });
  }
}
