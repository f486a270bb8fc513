/** What a frame shows, in the units of the map. */
export type Zoom = [left: number, right: number, bottom: number, top: number];

export interface Size {
  width: number;
  height: number;
}

export interface At {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A plotting area in which one unit has the same length on both axes. */
export class Frame {
  constructor(
    readonly width: number,
    readonly height: number,
    /** Pixels to one unit. */
    readonly unit: number,
    /** Where the origin is, in pixels. */
    readonly originX: number,
    readonly originY: number,
  ) {}

  /** The closest frame that shows all of `zoom`, with some pixels to spare across and up. */
  static around({ width, height }: Size, zoom: Zoom, spare = [0, 0]): Frame {
    const [left, right, bottom, top] = zoom;
    const fit = Math.min(
      (width - 2 * spare[0]) / (right - left),
      (height - 2 * spare[1]) / (top - bottom),
    );
    const unit = Number.isFinite(fit) && fit > 0 ? fit : 1;
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    return new Frame(width, height, unit, width / 2 - x * unit, height / 2 + y * unit);
  }

  get zoom(): Zoom {
    return [this.valueX(0), this.valueX(this.width), this.valueY(this.height), this.valueY(0)];
  }

  x(value: number): number {
    return this.originX + value * this.unit;
  }

  y(value: number): number {
    return this.originY - value * this.unit;
  }

  valueX(x: number): number {
    return (x - this.originX) / this.unit;
  }

  valueY(y: number): number {
    return (this.originY - y) / this.unit;
  }

  holds(x: number, y: number): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  shifted(right: number, down: number): Frame {
    return new Frame(this.width, this.height, this.unit, this.originX + right, this.originY + down);
  }

  /** Magnified about a pixel, which stays where it is. */
  magnified(by: number, x: number, y: number): Frame {
    const [originX, originY] = [x + (this.originX - x) * by, y + (this.originY - y) * by];
    return new Frame(this.width, this.height, this.unit * by, originX, originY);
  }
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function inBox(box: Box, x: number, y: number): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}
