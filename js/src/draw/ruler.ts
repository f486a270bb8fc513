import { FONT } from "./theme";

export const TEXT_SIZE = 12;

/** Measures text without putting it in the page. */
export class Ruler {
  private readonly pen = new OffscreenCanvas(1, 1).getContext("2d");

  width(text: string, size = TEXT_SIZE): number {
    if (!this.pen) return 0.6 * size * text.length;
    this.pen.font = `${size}px ${FONT}`;
    return this.pen.measureText(text).width;
  }
}
