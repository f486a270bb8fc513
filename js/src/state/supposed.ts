// The map that supposed counts would give, as a scene whose points are those of the first map.
// ca_widgets/document/supposed.py is the authority, and both pass tests/reference/what-if.json.

import { range } from "d3-array";
import { analyse, type Solved, type TableSide } from "../math/correspondence";
import { clamp } from "../math/frame";
import { Multinomial } from "../math/implied";
import { remembered } from "../math/remembered";
import type { Side, Supposed, SupposedMapMessage, Supposition } from "../wire/messages";
import { bySide, OTHER, SIDES, unpack, unpackRows } from "../wire/messages";
import { type Line, type Lines, verticesOf } from "./lines";
import type { Point, Scene } from "./scene";
import { equal } from "./view";

export const NOTHING_SUPPOSED: Supposed = { points: [], axes: [] };

const WORK_PER_FRAME = 3e6;

export const isAbout = ({ side, point }: Supposition, { set, index }: Point): boolean =>
  side === set.side && point === index;

/** The maps of one analysis's supposed counts. */
export interface SupposedMaps {
  /** How many steps a drag can afford to take towards the pointer. With 0, the axes hold still. */
  stepsPerFrame: number;
  /** The map of a settled supposition. `null` if its counts give none. */
  of(supposed: Supposed): Scene | null;
  /** The map of one frame, with each axis in the place and the direction that it had in `last`. */
  after(last: Scene, points: Supposition[]): Scene | null;
}

type SolvedTable = Solved & Pick<Scene, "counts">;

/** A table that is small enough to be analysed again in every frame of a drag. */
export class SmallTable implements SupposedMaps {
  readonly stepsPerFrame: number;
  readonly #lines: Record<Side, Line[]>;
  readonly #samples = new Map<string, Multinomial>();
  readonly #implied = new WeakMap<Supposition, Float64Array | null>();

  constructor(
    private readonly first: Scene,
    lines: Lines,
  ) {
    this.#lines = bySide((side) => {
      const set = first.sets[side];
      return range(set.count).flatMap((index) => lines.of({ set, index }) ?? []);
    });
    // The Gram matrix takes long × short² operations, and its eigenvectors several times short³.
    const [short, long] = SIDES.map((side) => first.sets[side].active).sort((a, b) => a - b);
    const work = short ** 2 * (long + 6 * short) + 100 * short * long;
    this.stepsPerFrame = clamp(Math.floor(WORK_PER_FRAME / work), 1, 3);
  }

  of({ points, axes }: Supposed): Scene | null {
    const solved = this.#solve(points);
    if (!solved) return null;
    const order = solved.singular.map((_, k) => Math.abs(axes[k] ?? k + 1) - 1);
    const signs = order.map(
      (dim, k) => sign(axes[k] ?? 1) * sign(agreement(this.first, k, solved, dim)),
    );
    return this.#arranged(points, solved, order, signs);
  }

  after(last: Scene, points: Supposition[]): Scene | null {
    const solved = this.#solve(points);
    if (!solved) return null;
    const dims = range(solved.singular.length);
    const pairs = dims.flatMap((k) =>
      dims.map((dim) => ({ k, dim, agreed: agreement(last, k, solved, dim) })),
    );
    const [order, signs]: number[][] = [[], []];
    for (const { k, dim, agreed } of pairs.sort((a, b) => b.agreed ** 2 - a.agreed ** 2)) {
      if (k in order || order.includes(dim)) continue;
      [order[k], signs[k]] = [dim, sign(agreed)];
    }
    return this.#arranged(points, solved, order, signs);
  }

  #arranged(points: Supposition[], solved: SolvedTable, order: number[], signs: number[]): Scene {
    const axes = order.map(
      (dim, k) => (dim + 1) * signs[k] * sign(agreement(this.first, k, solved, dim)),
    );
    const [rows, columns] = solved.sides.map((side) => ({
      ...side,
      standard: order.map((dim, k) => side.standard[dim].map((at) => signs[k] * at)),
    }));
    const singular = order.map((dim) => solved.singular[dim]);
    const drawn: Solved = { ...solved, singular, sides: [rows, columns] };
    return { ...sceneOf(this.first, { points, axes }, drawn), counts: solved.counts };
  }

  #solve(points: Supposition[]): SolvedTable | null {
    const table = bySide((side): TableSide => {
      const { count, active, whole } = this.first.sets[side];
      const lines = this.#lines[side].map(({ counts }) => counts.slice());
      return { lines, weights: new Float64Array(count).fill(1), active, whole };
    });
    for (const each of points) {
      const { side, point } = each;
      const implied = remembered(this.#implied, each, () => this.#countsOf(each));
      if (!implied) return null;
      table[side].weights[point] = each.weight;
      // Where a supposed row crosses a supposed column, their changes add up.
      const line = table[side].lines[point];
      for (const [j, observed] of this.#lines[side][point].counts.entries()) {
        line[j] = Math.max(line[j] + implied[j] - observed, 0);
        table[OTHER[side]].lines[j][point] = line[j];
      }
    }
    const solved = analyse(table.rows, table.columns, this.first.singular.length);
    return solved && { ...solved, counts: bySide((side) => table[side].lines) };
  }

  #countsOf({ side, point, to, locked }: Supposition): Float64Array | null {
    const line = this.#lines[side][point];
    const dims = Object.keys(to).map(Number);
    if (!dims.length) return line.counts;
    const sample = remembered(this.#samples, `${side} ${point} ${dims} ${locked}`, () => {
      const vertices = dims.map((dim) => verticesOf(line, dim));
      return new Multinomial(line.counts, vertices, 1, locked);
    });
    const found = sample.implied(Object.values(to));
    return found && line.counts.map((_, j) => found.countOf(j));
  }
}

/** The kernel analyses a large table again. Until it has, only the supposed points move. */
export class LargeTable implements SupposedMaps {
  readonly stepsPerFrame = 0;
  /** The kernel's last map. */
  readonly #known: Scene;

  constructor(
    private readonly first: Scene,
    message: SupposedMapMessage | null,
  ) {
    this.#known = message ? readSupposedMap(first, message) : first;
  }

  of(supposed: Supposed): Scene {
    const known = this.#known;
    return equal(known.supposed, supposed) ? known : this.after(known, supposed.points);
  }

  after(_last: Scene, points: Supposition[]): Scene {
    const [first, known] = [this.first, this.#known];
    const sets = { ...known.sets };
    const shift = ({ side, point, to }: Supposition, direction: number) => {
      const base = [...sets[side].base];
      for (const dim of Object.keys(to).map(Number)) {
        const home = first.sets[side].base[dim][point] * first.sets[side].scale[dim];
        base[dim] = base[dim].slice();
        base[dim][point] += (direction * (to[dim] - home)) / sets[side].scale[dim];
      }
      sets[side] = { ...sets[side], base };
    };
    for (const each of known.supposed?.points ?? []) shift(each, -1);
    for (const each of points) shift(each, 1);
    const supposed = { points, axes: [] };
    return { ...known, title: titleOf(first), sets, supposed, unsolved: true };
  }
}

function readSupposedMap(first: Scene, message: SupposedMapMessage): Scene {
  const [rows, columns] = SIDES.map((side) => {
    const { mass, standard, squared_distance } = message.sets[side];
    return {
      mass: unpack(mass) as Float64Array,
      standard: unpackRows(standard) as Float64Array[],
      squaredDistance: unpack(squared_distance) as Float64Array,
    };
  });
  const { supposed, singular, total_inertia: totalInertia } = message;
  return sceneOf(first, supposed, { singular, totalInertia, sides: [rows, columns] });
}

const titleOf = ({ title }: Scene) => `Supposed: ${title}`;

function sceneOf(first: Scene, supposed: Supposed, solved: Solved): Scene {
  const { singular, totalInertia } = solved;
  const sets = bySide((side) => {
    const set = first.sets[side];
    const { mass, standard, squaredDistance } = solved.sides[SIDES.indexOf(side)];
    const [base, scale] = [
      [set.base[0], ...standard],
      [1, ...singular],
    ];
    return { ...set, mass, weight: mass, base, scale, squaredDistance, testValues: null };
  });
  const dimension_titles = singular.map((value, k) => {
    const percent = (100 * value ** 2) / totalInertia;
    return `Dimension ${Math.abs(supposed.axes[k] ?? k + 1)} (${percent.toFixed(1)}%)`;
  });
  const figures = { singular, total_inertia: totalInertia, dimension_titles };
  return { ...first, ...figures, title: titleOf(first), sets, supposed };
}

/** How well a solved dimension matches a scene's axis, over both sets. Both count from 0. */
function agreement({ sets }: Scene, k: number, solved: Solved, dim: number): number {
  let sum = 0;
  for (const [n, side] of SIDES.entries()) {
    const { mass, active, base } = sets[side];
    const [before, after] = [base[k + 1], solved.sides[n].standard[dim]];
    for (let i = 0; i < active; i++) sum += mass[i] * before[i] * after[i];
  }
  return sum;
}

const sign = (value: number) => (value < 0 ? -1 : 1);
