import { FONT } from "./theme";

export const TEXT_SIZE = 12;
/** The map's labels are set as the charts' are, in a narrow face that every system has. */
export const LABEL_TYPE = {
  "font-size": 11.5,
  "font-family": 'Arial, Helvetica, "Liberation Sans", sans-serif',
};

/** Measures text without putting it in the page. */
export class Ruler {
  readonly #pen = new OffscreenCanvas(1, 1).getContext("2d");

  width(text: string, size = TEXT_SIZE, family = FONT): number {
    if (!this.#pen) return 0.6 * size * text.length;
    this.#pen.font = `${size}px ${family}`;
    return this.#pen.measureText(text).width;
  }

  labelWidth(text: string): number {
    return this.width(text, LABEL_TYPE["font-size"], LABEL_TYPE["font-family"]);
  }
}
