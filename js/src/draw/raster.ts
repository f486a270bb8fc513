// Marks written straight into pixels. Canvas paths cannot keep up past some ten thousand marks.

import { clamp, type Size } from "../math/frame";
import { remembered } from "../math/remembered";
import type { Look } from "../state/looks";
import type { Pixels, PlottedSet } from "./plotted";
import { CORNER, depthIn, SHAPES, type Shape } from "./shapes";
import { channels, colourOf, type Theme } from "./theme";

interface Style {
  radius: number;
  opacity: number;
}

export interface Layer extends Pixels, Style {
  /** The first, and then those of the look's groups in turn. */
  shapes: Shape[];
  palette: string[];
  look?: Look;
  /** Points from this position on are hollow. */
  hollowFrom?: number;
  /** Draw these points only. */
  only?: number[];
  /** Whether points beyond the edge are drawn on it. */
  pinned?: boolean;
}

/** Pairs of a step through the pixels and how much of that pixel the mark covers, out of 256. */
type Stamp = Int32Array;

const LARGEST = 10;
const LONE = 110;
/** In so many steps, the points of a multitude fade. */
const STRENGTHS = 32;
/** Past this many marks, drawing at a dense screen's own resolution would drop frames. */
const MOST_SHARP = 20_000;

/** The radius and opacity that suit a crowd of so many points. */
export function crowdStyle(count: number): Style {
  if (count > MOST_SHARP) return { radius: 0.7, opacity: Math.min(0.5, 16_000 / count) };
  return count > 2500 ? { radius: 1.4, opacity: 0.4 } : { radius: 2.4, opacity: 0.5 };
}

/** Selected dots stand out from those of this radius; very many must still show their density. */
export function selectedStyle(count: number, radius: number): Style {
  return count > 2500
    ? { radius, opacity: crowdStyle(4 * count).opacity }
    : { radius: radius + 0.7, opacity: 0.9 };
}

/** All of a set's points, each in its own colour. */
export function layerOf({ set, look, x, y }: PlottedSet, theme: Theme, style: Style): Layer {
  const palette = look.palette.map((_, number) => colourOf(theme, look.palette, number));
  return { ...style, x, y, look, palette, shapes: SHAPES[set.side], hollowFrom: set.active };
}

export function selectedLayer(all: Layer, only: number[], style: Style, theme: Theme): Layer {
  const { x, y, shapes, pinned } = all;
  return { ...style, x, y, shapes, pinned, only, palette: [theme.colours.pick] };
}

export class Raster {
  #image = new ImageData(1, 1);
  private pixels = new Int32Array(1);
  private ratio = 1;
  /** A margin that no stamp can overrun, so that writing needs no checks. */
  private pad = 0;
  readonly #stamps = new Map<string, Stamp>();
  readonly #blendings = new WeakMap<Float32Array, Blending>();

  constructor(private readonly canvas: HTMLCanvasElement) {}

  paint(size: Size, layers: Layer[], density: number): void {
    const count = layers.reduce((sum, layer) => sum + layer.x.length, 0);
    this.#prepare(size, count > MOST_SHARP ? 1 : Math.min(density, 2));
    for (const layer of layers) this.#draw(size, layer);
    this.canvas.getContext("2d")?.putImageData(this.#image, -this.pad, -this.pad);
  }

  #prepare(size: Size, ratio: number): void {
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side * ratio));
    const pad = Math.ceil(LARGEST * CORNER * ratio) + 3;
    const fits = this.#image.width === width + 2 * pad && this.#image.height === height + 2 * pad;
    if (fits && ratio === this.ratio) {
      this.pixels.fill(0);
      return;
    }
    [this.canvas.width, this.canvas.height, this.ratio, this.pad] = [width, height, ratio, pad];
    this.#image = new ImageData(width + 2 * pad, height + 2 * pad);
    this.pixels = new Int32Array(this.#image.data.buffer);
    this.#stamps.clear();
  }

  #draw({ width, height }: Size, layer: Layer): void {
    const { x, y, only, look, pinned, radius, opacity, shapes, hollowFrom = x.length } = layer;
    const { pixels, ratio, pad } = this;
    const stride = this.#image.width;
    const inks = new Int32Array(256);
    const palette = layer.palette.map(ink);
    for (let n = 0; n < 256; n++) inks[n] = palette[n % palette.length];
    if (radius < 1 && look && !look.size && !only && ratio === 1) {
      const key = `${opacity} ${palette}`;
      const known = this.#blendings.get(look.opacity);
      const blending = known?.key === key ? known : blendingOf(key, look, inks, opacity);
      this.#blendings.set(look.opacity, blending);
      sprinkle(pixels.subarray(pad * stride + pad), stride, { width, height }, layer, blending);
      return;
    }
    const [sizes, opacities, colours] = [look?.size, look?.opacity, look?.colour];
    const usual = shapes.map((shape) => this.#stamp(shape, radius, false));
    const codes = look?.grouping?.codes;
    const strength = 255 * opacity;
    const count = only ? only.length : x.length;
    for (let n = 0; n < count; n++) {
      const i = only ? only[n] : n;
      let across = x[i];
      let down = y[i];
      if (!(across >= 0 && across <= width && down >= 0 && down <= height)) {
        if (!pinned) continue;
        across = across > 1 ? Math.min(across, width - 2) : 1;
        down = down > 1 ? Math.min(down, height - 2) : 1;
      }
      const alpha = (opacities ? strength * opacities[i] : strength) | 0;
      if (!alpha) continue;
      const hollow = i >= hollowFrom;
      const form = codes ? (codes[i] + 1) & 3 : 0;
      const stamp =
        sizes || hollow
          ? this.#stamp(shapes[form], radius * (sizes?.[i] ?? 1), hollow)
          : usual[form];
      const colour = inks[colours ? colours[i] : 0];
      const centre = ((down * ratio + pad) | 0) * stride + ((across * ratio + pad) | 0);
      for (let k = 0; k < stamp.length; k += 2) {
        const at = centre + stamp[k];
        const under = pixels[at] >>> 24;
        pixels[at] = colour | ((under + (((255 - under) * alpha * stamp[k + 1]) >> 16)) << 24);
      }
    }
  }

  #stamp(shape: Shape, radius: number, hollow: boolean): Stamp {
    const quarters = Math.round(4 * Math.min(Math.max(radius, 0.7), LARGEST));
    return remembered(this.#stamps, `${shape}${quarters}${hollow}`, () =>
      cut(shape, (quarters / 4) * this.ratio, hollow, this.#image.width),
    );
  }
}

/** A multitude's looks, as a table that spares each point any arithmetic. */
interface Blending {
  /** What it was made for, besides the look. */
  key: string;
  /** For each point, where its colour and strength start in `next`. */
  starts: Int32Array;
  /** From there, by a pixel's alpha, what the pixel becomes. */
  next: Int32Array;
}

/** A lone point is strong enough to be seen. */
function blendingOf(key: string, look: Look, inks: Int32Array, opacity: number): Blending {
  const next: number[] = [];
  const known = new Int32Array(256 * (STRENGTHS + 1)).fill(-1);
  const starts = new Int32Array(look.colour.length);
  for (let i = 0; i < starts.length; i++) {
    const step = Math.ceil(look.opacity[i] * STRENGTHS);
    const tone = (step << 8) | look.colour[i];
    if (step && known[tone] < 0) {
      known[tone] = next.length;
      for (let under = 0; under < 256; under++) {
        const alpha = Math.max(
          under + ((255 - under) * opacity * step) / STRENGTHS,
          (LONE * step) / STRENGTHS,
        );
        next.push(inks[tone & 255] | (alpha << 24));
      }
    }
    starts[i] = known[tone];
  }
  return { key, starts, next: Int32Array.from(next) };
}

/** One pixel for each point of a multitude. */
function sprinkle(
  pixels: Int32Array,
  stride: number,
  { width, height }: Size,
  { x, y, pinned }: Layer,
  { starts, next }: Blending,
): void {
  const right = (width - 1) | 0;
  const bottom = (height - 1) | 0;
  for (let i = 0; i < starts.length; i++) {
    const start = starts[i];
    let across = x[i] | 0;
    let down = y[i] | 0;
    if ((start | across | down | (right - across) | (bottom - down)) < 0) {
      if (!pinned || start < 0) continue;
      across = clamp(across, 0, right) | 0;
      down = clamp(down, 0, bottom) | 0;
    }
    const at = (Math.imul(down, stride) + across) | 0;
    pixels[at] = next[start | (pixels[at] >>> 24)];
  }
}

function ink(colour: string): number {
  const [red, green, blue] = channels(colour);
  return red | (green << 8) | (blue << 16);
}

function cut(shape: Shape, radius: number, hollow: boolean, stride: number): Stamp {
  if (radius < 1) return Int32Array.of(0, 256, 1, 256, stride, 256, stride + 1, 256);
  const reach = Math.ceil(radius * CORNER);
  const stamp: number[] = [];
  for (let down = -reach; down <= reach; down++) {
    for (let across = -reach; across <= reach; across++) {
      const depth = depthIn(shape, radius, across, down);
      const cover = Math.min(depth + 0.5, hollow ? 0.45 * radius + 0.5 - depth : 1, 1);
      if (cover > 0.1) stamp.push(down * stride + across, Math.round(256 * cover));
    }
  }
  return Int32Array.from(stamp);
}
