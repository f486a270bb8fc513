// Statistical revision. ca_widgets/analysis/revision.py is the authority; this copy lets a drag
// run without a kernel.

import { matrix, product } from "../math/matrix";
import type { ArrayPool } from "../math/pool";
import { remembered } from "../math/remembered";
import { bySide, type Numbers, OTHER, SIDES, type Side } from "../wire/messages";
import { Configuration } from "./configuration";
import type { Scene } from "./scene";

export interface Move {
  side: Side;
  point: number;
  /** Principal coordinates, by dimension. */
  to: Record<number, number>;
  /** Made at once with the move before it. */
  together?: boolean;
}

/** The moves, with those that were made at once together. */
export function gesturesOf(moves: Move[]): Move[][] {
  const gestures: Move[][] = [];
  for (const move of moves) {
    if (move.together && gestures.length) gestures[gestures.length - 1].push(move);
    else gestures.push([move]);
  }
  return gestures;
}

/** All that the kernel needs to repeat a revision. */
export interface Plan {
  weighted: boolean;
  moves: Move[];
}

/** A set has collapsed when its condition number is this many times its unmoved one. */
const COLLAPSE = 1e6;

type State = Record<Side, Configuration>;

export class Revision {
  readonly #dimensions = bySide(() => new Map<number, Numbers>());
  readonly #shares = new Map<string, number>();

  private constructor(
    readonly scene: Scene,
    readonly plan: Plan,
    private readonly base: State,
    private readonly state: State,
    /** Whether a move made its set so nearly flat that the other cannot be solved. */
    readonly collapsed: boolean,
    /** The revision before the last gesture. */
    readonly before?: Revision,
    private readonly pool?: ArrayPool<Float64Array>,
  ) {}

  static of(scene: Scene): Revision {
    const base = bySide((side) => Configuration.of(scene.sets[side]));
    return new Revision(scene, { weighted: false, moves: [] }, base, base, false);
  }

  /** The same analysis after these moves instead. */
  replay({ weighted, moves }: Plan): Revision {
    const start = new Revision(this.scene, { weighted, moves: [] }, this.base, this.base, false);
    return gesturesOf(moves).reduce((revision, gesture) => revision.move(gesture), start);
  }

  get lastMove(): Move | undefined {
    return this.plan.moves.at(-1);
  }

  /** Move some points of one set at once. With `pool`, the coordinates last one frame only. */
  move(gesture: Move[], pool?: ArrayPool<Float64Array>): Revision {
    const { side } = gesture[0];
    const { weighted, moves } = this.plan;
    const power = weighted ? 1 : 0;
    const scale = [1, ...this.scene.singular];
    const base = this.base[side];
    const before = this.state[side];
    const held = before.withPoints(
      gesture.map(({ point, to }) => [
        point,
        before.point(point).map((at, k) => (k in to ? to[k] / scale[k] : at)),
      ]),
    );

    const { inverse, condition } = held.inverse(power);
    // Regressing the change, not the points, makes a move of zero length exactly nothing.
    const change = product(inverse, held.cross(base.minus(held), power));
    const map = matrix(
      scale.length,
      (i, j) => (i === j ? 1 : 0) + (scale[i] * change[j][i]) / scale[j],
    );
    const state = {
      ...this.state,
      [side]: held,
      [OTHER[side]]: this.base[OTHER[side]].mapped(map),
    };
    // Cross-products square the condition number, and past 1e15 they are only rounding.
    const limit = () => Math.min(COLLAPSE ** 2 * base.inverse(power).condition, 1e15);
    const collapsed = this.collapsed || !(condition <= COLLAPSE ** 2 || condition <= limit());
    const plan = { weighted, moves: [...moves, ...gesture] };
    return new Revision(this.scene, plan, this.base, state, collapsed, this, pool);
  }

  /**
   * Standard coordinates of a whole set on one dimension. Two more that will be asked for can be
   * solved in the same pass.
   */
  standard(side: Side, dim: number, also: number[] = []): Numbers {
    const set = this.scene.sets[side];
    if (!this.lastMove) return set.base[dim];
    const solved = this.#dimensions[side];
    const known = solved.get(dim);
    if (known) return known;
    const dims = [...new Set([dim, ...also])].filter((each) => !solved.has(each)).slice(0, 3);
    const all = this.state[side].dimensions(dims, this.pool);
    for (const [n, values] of all.entries()) solved.set(dims[n], values);
    return all[0];
  }

  /** One point's principal coordinate. */
  principal(side: Side, point: number, dim: number): number {
    return this.state[side].point(point)[dim] * this.scene.sets[side].scale[dim];
  }

  /** Standard coordinates of some active points on one dimension, until the next call. 0 is the trivial one. */
  standardAt(side: Side, points: Numbers, dim: number): Float64Array {
    return this.state[side].some(points, dim);
  }

  /** ViSta's revised inertias. */
  inertias(): number[] {
    const { singular } = this.scene;
    if (!this.lastMove) return singular.map((value) => value ** 2);
    const { side } = this.lastMove;
    // ViSta multiplies both sides of this regression by the masses, so its weights are their squares.
    const base = this.base[side];
    const change = product(base.inverse(2).inverse, base.cross(this.state[side].minus(base), 2));
    return singular.map((value, k) => (value * (1 + change[k + 1][k + 1])) ** 2);
  }

  /** Share of the inertia that the map reproduces on these dimensions. */
  explained(dims: number[]): number {
    return remembered(this.#shares, `${dims}`, () => this.#shareOn(dims));
  }

  #shareOn(dims: number[]): number {
    const { singular, total_inertia } = this.scene;
    const inertiaOf = (values: number[]) => values.reduce((sum, value) => sum + value ** 2, 0);
    if (!this.lastMove) return inertiaOf(dims.map((dim) => singular[dim - 1])) / total_inertia;
    const scale = [1, ...singular];
    const shown = [0, ...dims];
    const hidden = [...scale.keys()].filter((k) => !shown.includes(k));
    const { base, state } = this;
    // The gap as three products, in which the trivial dimensions cancel before any squaring.
    const terms = [
      { on: hidden, rows: base.rows, columns: base.columns },
      { on: shown, rows: base.rows.minus(state.rows), columns: base.columns },
      { on: shown, rows: state.rows, columns: base.columns.minus(state.columns) },
    ];
    let gap = 0;
    for (const [i, first] of terms.entries()) {
      for (const second of terms.slice(i)) {
        const [left, right] = SIDES.map((side) => first[side].cross(second[side], 1));
        const times = first === second ? 1 : 2;
        for (const a of first.on) {
          for (const b of second.on) gap += times * scale[a] * scale[b] * left[a][b] * right[a][b];
        }
      }
    }
    const { side } = this.lastMove;
    if (this.scene.sets[side].leftover) {
      // With passive points, what lies beyond the kept dimensions does not average to nothing.
      const sums = state[side].leftoverSums();
      const intercepts = state[OTHER[side]].origin;
      gap += 2 * base[side].leftoverSums()[0];
      for (const k of shown) gap -= 2 * sums[k] * scale[k] * intercepts[k];
    }
    return (inertiaOf(singular) - gap) / total_inertia;
  }
}
