// Statistical revision: move points of one set, and solve the other again by least squares.
// ca_widgets/analysis/revision/algebra.py is the authority, and gives the formulas. This copy lets
// a drag run without a kernel.

import { type Matrix, matrix, product } from "../math/matrix";
import type { ArrayPool } from "../math/pool";
import { remembered } from "../math/remembered";
import type { Gesture, Plan } from "../wire/messages";
import { bySide, type Numbers, OTHER, SIDES, type Side } from "../wire/messages";
import { Configuration } from "./configuration";
import type { Scene } from "./scene";

/** A set has collapsed when its condition number is this many times its unmoved one. */
const COLLAPSE_RATIO = 1e6;
/** Past this condition number, the inverse of the cross-products is only rounding error. */
const MOST_CONDITION = 1e15;

type BothSets = Record<Side, Configuration>;

export class Revision {
  readonly #dimensions = bySide(() => new Map<number, Numbers>());
  readonly #shares = new Map<string, number>();

  private constructor(
    readonly scene: Scene,
    readonly plan: Plan,
    private readonly unmoved: BothSets,
    private readonly revised: BothSets,
    /** Whether a gesture made its set so nearly flat that the other cannot be solved. */
    readonly collapsed: boolean,
    /** The revision before the last gesture. */
    readonly before?: Revision,
    private readonly pool?: ArrayPool<Float64Array>,
  ) {}

  static of(scene: Scene): Revision {
    const unmoved = bySide((side) => Configuration.of(scene.sets[side]));
    return new Revision(scene, { weighted: false, gestures: [] }, unmoved, unmoved, false);
  }

  /** The same analysis after these gestures instead. */
  replay({ weighted, gestures }: Plan): Revision {
    const { scene, unmoved } = this;
    const start = new Revision(scene, { weighted, gestures: [] }, unmoved, unmoved, false);
    return gestures.reduce((revision, gesture) => revision.move(gesture), start);
  }

  /** The point that was held in the last gesture. */
  get lastMove(): { side: Side; point: number } | undefined {
    const gesture = this.plan.gestures.at(-1);
    return gesture && { side: gesture.side, point: gesture.points[gesture.points.length - 1] };
  }

  /** The point that was dragged last, whether it was moved or its counts were supposed. */
  get lastDragged(): { side: Side; point: number } | undefined {
    return this.lastMove ?? this.scene.supposed?.points.at(-1);
  }

  /** The revision after one more gesture. With `pool`, its coordinates last one frame only. */
  move(gesture: Gesture, pool?: ArrayPool<Float64Array>): Revision {
    const { side, points, places } = gesture;
    const { weighted, gestures } = this.plan;
    const massPower = weighted ? 1 : 0;
    const scale = [1, ...this.scene.singular];
    const before = this.revised[side];
    const held = before.withPoints(
      points.map((point, n) => {
        const to = places[n];
        return [point, before.point(point).map((at, k) => (k in to ? to[k] / scale[k] : at))];
      }),
    );
    const unmoved = this.unmoved[side];
    const following = this.unmoved[OTHER[side]].mapped(
      followingMap(held, unmoved, scale, massPower),
    );
    const revised = { ...this.revised, [side]: held, [OTHER[side]]: following };
    const collapsed = this.collapsed || hasCollapsed(held, unmoved, massPower);
    const plan = { weighted, gestures: [...gestures, gesture] };
    return new Revision(this.scene, plan, this.unmoved, revised, collapsed, this, pool);
  }

  /**
   * Standard coordinates of a whole set on one dimension. Up to two of the dimensions in `also`
   * are solved in the same pass over the points, for later calls.
   */
  standard(side: Side, dim: number, also: number[] = []): Numbers {
    if (!this.lastMove) return this.scene.sets[side].base[dim];
    const solved = this.#dimensions[side];
    const known = solved.get(dim);
    if (known) return known;
    const dims = [...new Set([dim, ...also])].filter((each) => !solved.has(each)).slice(0, 3);
    const all = this.revised[side].dimensions(dims, this.pool);
    for (const [n, values] of all.entries()) solved.set(dims[n], values);
    return all[0];
  }

  /** One point's principal coordinate. */
  principal(side: Side, point: number, dim: number): number {
    return this.revised[side].point(point)[dim] * this.scene.sets[side].scale[dim];
  }

  /**
   * Standard coordinates of some active points on one dimension, where 0 is the trivial one. The
   * next call for the same points overwrites them.
   */
  standardAt(side: Side, points: Numbers, dim: number): Float64Array {
    return this.revised[side].some(points, dim);
  }

  /** ViSta's revised inertias. */
  inertias(): number[] {
    const { singular } = this.scene;
    if (!this.lastMove) return singular.map((value) => value ** 2);
    const { side } = this.lastMove;
    // ViSta multiplies both sides of this regression by the masses, so its weights are their squares.
    const unmoved = this.unmoved[side];
    const moved = this.revised[side].minus(unmoved);
    const change = product(unmoved.inverse(2).inverse, unmoved.cross(moved, 2));
    return singular.map((value, k) => (value * (1 + change[k + 1][k + 1])) ** 2);
  }

  /** Share of the inertia that the map reproduces on these dimensions. */
  explained(dims: number[]): number {
    return remembered(this.#shares, `${dims}`, () => {
      const { singular, total_inertia } = this.scene;
      if (!this.lastMove) return sumOfSquares(dims.map((dim) => singular[dim - 1])) / total_inertia;
      const shown = [0, ...dims];
      const missed =
        this.#inertiaMissed(shown) + this.#passiveCorrection(this.lastMove.side, shown);
      return (sumOfSquares(singular) - missed) / total_inertia;
    });
  }

  /** The inertia of the kept dimensions' table, less the revised map on those shown. */
  #inertiaMissed(shown: number[]): number {
    const { unmoved, revised } = this;
    const scale = [1, ...this.scene.singular];
    const hidden = [...scale.keys()].filter((k) => !shown.includes(k));
    // That difference is the sum of three products, in which the trivial dimensions cancel before
    // anything is squared.
    const terms = [
      { dims: hidden, rows: unmoved.rows, columns: unmoved.columns },
      { dims: shown, rows: unmoved.rows.minus(revised.rows), columns: unmoved.columns },
      { dims: shown, rows: revised.rows, columns: unmoved.columns.minus(revised.columns) },
    ];
    let missed = 0;
    for (const [n, first] of terms.entries()) {
      for (const second of terms.slice(n)) {
        const [rows, columns] = SIDES.map((side) => first[side].cross(second[side], 1));
        const times = first === second ? 1 : 2;
        for (const a of first.dims) {
          for (const b of second.dims) {
            missed += times * scale[a] * scale[b] * rows[a][b] * columns[a][b];
          }
        }
      }
    }
    return missed;
  }

  /** With passive points, what lies beyond the kept dimensions does not average to zero. */
  #passiveCorrection(held: Side, shown: number[]): number {
    if (!this.scene.sets[held].leftover) return 0;
    const scale = [1, ...this.scene.singular];
    const sums = this.revised[held].leftoverSums();
    const intercepts = this.revised[OTHER[held]].origin;
    let correction = this.unmoved[held].leftoverSums()[0];
    for (const k of shown) correction -= sums[k] * scale[k] * intercepts[k];
    return 2 * correction;
  }
}

/** The linear map that takes the other set, unmoved, to its best fit beside the held one. */
function followingMap(
  held: Configuration,
  unmoved: Configuration,
  scale: number[],
  massPower: 0 | 1,
): Matrix {
  // Regressing the change, not the points, makes a move of zero length exactly nothing.
  const { inverse } = held.inverse(massPower);
  const change = product(inverse, held.cross(unmoved.minus(held), massPower));
  return matrix(scale.length, (i, j) => (i === j ? 1 : 0) + (scale[i] * change[j][i]) / scale[j]);
}

function hasCollapsed(held: Configuration, unmoved: Configuration, massPower: 0 | 1): boolean {
  // These are condition numbers of cross-products, and so the squares of the sets' own.
  const { condition } = held.inverse(massPower);
  // The unmoved set's is at least 1, so most frames can do without it.
  if (condition <= COLLAPSE_RATIO ** 2) return false;
  const limit = COLLAPSE_RATIO ** 2 * unmoved.inverse(massPower).condition;
  return !(condition <= Math.min(limit, MOST_CONDITION));
}

function sumOfSquares(values: number[]): number {
  return values.reduce((sum, value) => sum + value ** 2, 0);
}
