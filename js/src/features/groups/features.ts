// What sets some points apart. ca_widgets/analysis/groups/features.py is the authority, and both
// pass tests/reference/groups.json.

import { range, sum } from "d3-array";
import type { MapSet } from "../../state/scene";
import { briefLabel } from "../../ui/words";
import type { CountsMessage, FeatureMessage, FeaturesMessage } from "../../wire/messages";
import { type Numbers, unpack } from "../../wire/messages";
import { deviate } from "./hypergeometric";

export interface Feature extends FeatureMessage {
  /** Whether a point has it: gave that answer, or else is `above` the average in it. */
  has?(point: number): boolean;
  above?: boolean;
  /** The label with its question cut short. */
  short?: string;
}

type Comparer = (members: number[]) => Feature[];

/** A function from some points of a set to their description, most telling first. */
export function describer(set: MapSet, other: MapSet, message: FeaturesMessage): Comparer {
  const parts = [
    ...(message.counts ? [ofCounts(set, other, message, message.counts)] : []),
    ...(set.variables ? [] : [ofAnswers(set, message)]),
  ];
  // The two levels of a yes-or-no variable have opposite test values, and the positive one leads.
  // Features that have no test come after those that have one.
  const rank = ({ test_value, tested }: Feature) =>
    Math.abs(test_value) + (test_value > 0 ? 1e-9 : 0) - (tested ? 0 : 1);
  return (members) => parts.flatMap((part) => part(members)).sort((a, b) => rank(b) - rank(a));
}

/** From a 2 × 2 table: the weight in the group that has the feature, both margins and the total. */
export function share(
  label: string,
  [both, group, feature, total]: number[],
  unit: number | null,
): FeatureMessage {
  const excess = both - (group * feature) / total;
  const spread = (group * (total - group) * feature * (total - feature)) / total ** 2;
  const cells = [both, group - both, feature - both, total - group - feature + both];
  // Round to whole observations. With 1e-9 added, a half goes up despite rounding error.
  const [a, b, c, d] = cells.map((cell) => Math.floor(cell / (unit ?? 1) + 0.5 + 1e-9));
  return {
    label,
    kind: "share",
    in_group: both / group,
    in_all: feature / total,
    test_value: unit ? Math.sign(excess) * deviate(a, b, c, d) : correlation(excess, spread, 2),
    tested: !!unit,
  };
}

/** How much noisier a part's contrast with the rest is than Kish's effective size makes it. */
function designEffect([part, partSquares]: number[], [total, totalSquares]: number[]): number {
  const p = part / total;
  const spread = (part * (1 - p) * totalSquares) / total;
  const own = partSquares * (1 - p) ** 2 + (totalSquares - partSquares) * p ** 2;
  return spread > 1e-12 * totalSquares ? own / spread : 1;
}

/** r √(n − 1), from a sum of centred products and the product of both sums of squares. */
function correlation(products: number, squares: number, size: number): number {
  return squares > 0 ? products * Math.sqrt(Math.max(size - 1, 0) / squares) : 0;
}

function mean(label: string, in_all: number, offset: number, test_value: number): Feature {
  return {
    label,
    kind: "mean",
    in_group: in_all + offset,
    in_all,
    test_value,
    tested: true,
    above: true,
  };
}

/** Variables with a value for each active point: a survey's, or the constraints of sites. */
function ofAnswers(set: MapSet, message: FeaturesMessage): Comparer {
  const weights = message.weights ? unpack(message.weights) : new Int8Array(set.active).fill(1);
  const everyone = range(set.active);
  const isSampled = message.has_sampling_weights;
  const tally = (codes: Numbers, size: number, points: number[], power = 1) => {
    const counts = new Float64Array(size);
    for (const i of points) counts[codes[i]] += power === 1 ? weights[i] : weights[i] ** power;
    return counts;
  };
  const sumsOf = (points: number[]) => [1, 2].map((k) => sum(points, (i) => weights[i] ** k));
  const whole = isSampled ? sumsOf(everyone) : [];
  const variables = set.groupings.map(({ name, title, levels, codes }): Comparer => {
    const all = tally(codes, levels.length, everyone);
    const squares = isSampled ? tally(codes, levels.length, everyone, 2) : null;
    const units = all.map((each, k) => (squares ? designEffect([each, squares[k]], whole) : 1));
    return (members) => {
      const own = tally(codes, levels.length, members);
      const [group, total] = [sum(own), sum(all)];
      const unit = message.unit * (isSampled ? designEffect(sumsOf(members), whole) : 1);
      return levels.map((level, k) => ({
        ...share(`${name}:${level}`, [own[k], group, all[k], total], unit * units[k]),
        short: `${title}:${level}`,
        has: (i) => codes[i] === k,
      }));
    };
  });
  const numbers = message.numbers.map(({ label, values: packed }): Comparer => {
    const values = unpack(packed);
    /** The weighted sum of a power of the values, over those of the points that have one. */
    const moment = (points: number[], power: number, from = 0) =>
      sum(points, (i) => (Number.isNaN(values[i]) ? 0 : weights[i] * (values[i] - from) ** power));
    const total = moment(everyone, 0);
    const centre = moment(everyone, 1) / total;
    const variance = moment(everyone, 2, centre) / total;
    const known = (points: number[]) => points.filter((i) => !Number.isNaN(values[i]));
    const allKnown = isSampled ? sumsOf(known(everyone)) : [];
    return (members) => {
      const unit = message.unit * (isSampled ? designEffect(sumsOf(known(members)), allKnown) : 1);
      const [size, products] = [moment(members, 0), moment(members, 1, centre)];
      const value = correlation(products, size * (total - size) * variance, total / unit);
      return [{ ...mean(label, centre, products / size, value), has: (i) => values[i] > centre }];
    };
  });
  return (members) => [...variables, ...numbers].flatMap((compare) => compare(members));
}

/** A table's lines; or a survey's Burt table, where a record counts once for each answer in the group. */
function ofCounts(
  set: MapSet,
  other: MapSet,
  { numbers }: FeaturesMessage,
  { total, counted, unit, ...packed }: CountsMessage,
): Comparer {
  const [starts, cells, counts] = [packed.starts, packed.cells, packed.counts].map(unpack);
  const [totals, sums] = [packed.totals, packed.sums].map(unpack);
  const [lineSquares, featureSquares] = packed.squares?.map(unpack) ?? [];
  const whole = [total, set.variables ? total * (unit ?? 1) : sum(lineSquares ?? [])];
  const effects = Array.from(sums, (each, j) =>
    featureSquares ? designEffect([each, featureSquares[j]], whole) : 1,
  );
  const isAbove = (j: number) => (i: number) => {
    const at = cells.subarray(starts[i], starts[i + 1]).indexOf(j);
    return at >= 0 && counts[starts[i] + at] / totals[i] > sums[j] / total;
  };
  return (members) => {
    const both = new Float64Array(sums.length);
    for (const i of members) {
      for (let k = starts[i]; k < starts[i + 1]; k++) both[cells[k]] += counts[k];
    }
    const group = sum(members, (i) => totals[i]);
    if (!set.variables) {
      const effect = lineSquares
        ? designEffect([group, sum(members, (i) => lineSquares[i])], whole)
        : 1;
      return other.labels.map((label, j) => {
        // A supplementary feature is compared as if it alone were added to the table.
        const [own, all] = j < counted ? [0, 0] : [both[j], sums[j]];
        const margins = [both[j], group + own, sums[j], total + all];
        return {
          ...share(label, margins, unit && unit * effect * effects[j]),
          has: isAbove(j),
          above: true,
        };
      });
    }
    const second = sum(members, (i) => both[i]);
    const squares = second - group ** 2 / total;
    const size = (total / (unit ?? 1)) * (members.length / sum(members, (i) => effects[i]));
    const test = (products: number, spread: number, effect = 1) =>
      correlation(products, squares < 1e-12 * second ? 0 : squares * spread, size / effect);
    const own = new Set(members);
    const answers = set.labels.map((label, j) => ({
      ...share(label, [both[j], group, sums[j], total], null),
      test_value: test(
        both[j] - (group * sums[j]) / total,
        sums[j] * (1 - sums[j] / total),
        effects[j],
      ),
      tested: true,
      short: briefLabel({ set, index: j }),
      has: isAbove(j),
      above: true,
    }));
    const means = numbers.map(({ label, values: packed, moments }) => {
      const [values, [centre, spread]] = [unpack(packed), moments ?? [0, 0]];
      const products = sum(members, (i) => values[i]);
      const line = mean(label, centre, products / group, test(products, spread));
      return { ...line, has: (i: number) => values[i] > 0 };
    });
    return [...answers.filter((_, j) => !own.has(j)), ...means];
  };
}
