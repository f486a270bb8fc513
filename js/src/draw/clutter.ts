import type { At, Size } from "../math/frame";

/** The lines and crowds that a label covers only for want of a better place, counted by pixel. */
export class Clutter {
  readonly #counts: Int32Array;
  readonly #stride: number;
  #summed = false;

  constructor(private readonly size: Size) {
    this.#stride = Math.floor(size.height) + 2;
    this.#counts = new Int32Array((Math.floor(size.width) + 2) * this.#stride);
  }

  add(x: number, y: number): void {
    const { width, height } = this.size;
    if (x >= 0 && x <= width && y >= 0 && y <= height) {
      this.#counts[((x | 0) + 1) * this.#stride + (y | 0) + 1]++;
    }
  }

  /** Points along the line through some places, each [x, y], about `step` pixels apart. */
  addLine(places: number[][], step = 3): void {
    for (const [n, [x, y]] of places.slice(1).entries()) {
      const [fromX, fromY] = places[n];
      const stops = Math.min(Math.ceil(Math.hypot(x - fromX, y - fromY) / step), 2000);
      for (let k = 0; k < stops; k++) {
        this.add(fromX + ((x - fromX) * k) / stops, fromY + ((y - fromY) * k) / stops);
      }
    }
  }

  /** How many points lie under a box inside the frame. Nothing can be added after this is asked. */
  under(centre: At, half: At): number {
    if (!this.#summed) this.#sum();
    const [left, right] = [(centre.x - half.x) | 0, ((centre.x + half.x) | 0) + 1];
    const [top, bottom] = [(centre.y - half.y) | 0, ((centre.y + half.y) | 0) + 1];
    const sum = (x: number, y: number) => this.#counts[x * this.#stride + y];
    return sum(right, bottom) - sum(left, bottom) - sum(right, top) + sum(left, top);
  }

  /** Makes a summed-area table, which counts the points under any box in four look-ups. */
  #sum(): void {
    const [counts, stride] = [this.#counts, this.#stride];
    for (let start = stride; start < counts.length; start += stride) {
      let above = 0;
      for (let at = start; at < start + stride; at++) {
        above += counts[at];
        counts[at] = above + counts[at - stride];
      }
    }
    this.#summed = true;
  }
}
