// What if's sentences under the map: what is supposed, and whether sampling could give it.

import { sum } from "d3-array";
import type { Status } from "../../map/drag";
import type { ImpliedCounts } from "../../math/implied";
import { rounded } from "../../math/rounded";
import { planeOf } from "../../state/axes";
import { type Line, whyNoLine } from "../../state/lines";
import type { Session } from "../../state/session";
import { equal } from "../../state/view";
import { amount, counted, figure, listed } from "../../ui/words";
import type { Supposition } from "../../wire/messages";
import { Inquiry, labelOf, whyNoCounts } from "./inquiry";

const SIGNIFICANT = 0.05;

export function statusOf(session: Session): Status {
  const { store, shared } = session;
  const inquiry = session.stateOf(Inquiry);
  const [line, supposition] = [inquiry.line.value, inquiry.supposition.value];
  const lines = shared.lines.value;
  const whyNot = whyNoCounts(session);
  if (whyNot || !lines) return { text: whyNot ?? "" };
  if (supposition && !line) return { text: whyNoLine(store.live, lines) };

  const shortfall = inquiry.shortfall.value;
  const short = shortfall && equal(shortfall.of, supposition) ? shortfall.reason : "";
  const { supposed, unsolved } = session.revision.value.scene;
  if (!supposed?.points.length) return { text: short ? "" : adviceOf(session), doubt: short };

  const implied = inquiry.implied.value;
  const [said, doubts]: string[][] = [[], []];
  if (line && supposition) {
    if (supposition.weight !== 1) said.push(weightOf(line, supposition));
    if (implied) {
      said.push(changeOf(line, supposition, implied));
      (implied.pValue < SIGNIFICANT ? doubts : said).push(verdictOf(implied));
    }
  }
  if (!said.length || supposed.points.length > 1) {
    const { sets } = session.scene;
    const names = supposed.points.map(({ side, point }) =>
      labelOf({ set: sets[side], index: point }),
    );
    const some = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
    said.push(`The counts of ${listed(some)} are supposed.`);
  }
  for (const dim of planeOf(session.view)) {
    const now = Math.abs(supposed.axes[dim - 1] ?? dim);
    if (now !== dim) said.push(`The axis that was dimension ${dim} now ranks as dimension ${now}.`);
  }
  if (short) doubts.push(short);
  if (unsolved) {
    const when = store.live ? "once the point is dropped" : "only by a running kernel";
    doubts.push(`A table this large is analysed again ${when}.`);
  }
  return { text: said.join(" "), doubt: doubts.join(" ") };
}

function adviceOf(session: Session): string {
  if (session.stateOf(Inquiry).accepted.value === session.scene) {
    return "The table now has those counts. Undo brings the observed ones back.";
  }
  const advice = "Drag a point to change its counts, and the whole map is analysed again.";
  const hasMoves = session.revision.value.lastMove;
  return hasMoves ? `${advice} That sets your moves aside, and Undo brings them back.` : advice;
}

function changeOf(line: Line, { locked }: Supposition, implied: ImpliedCounts): string {
  const { countOf, changed, chief } = implied;
  const label = labelOf(line.point);
  const whose = `${label}’${label.endsWith("s") ? "" : "s"}`;
  const counts = line.counts.map((_, j) => countOf(j));
  const [from, to] = [line.counts[chief], supposedAmounts(line, counts)(chief)];
  const chiefly = `${labelOf({ set: line.over, index: chief })} (${amount(from)} to ${to})`;
  if (changed < 0.5) return `${whose} counts would change by less than one in all.`;
  if (!locked.length) {
    const moved = counted(Math.round(changed));
    return `To lie here, ${moved} of ${whose} ${amount(line.total)} would be in other ${line.plural}, chiefly ${chiefly}.`;
  }
  const free = line.counts.length - locked.length;
  return `With only ${counted(free)} of its ${counted(line.counts.length)} cells changing, ${whose} ${amount(line.total)} would become ${amount(sum(counts))}, chiefly by ${chiefly}.`;
}

/**
 * Each supposed count in words. In a line of whole counts, one that is written whole is the very
 * count that "Use these counts" would put in the table.
 */
export function supposedAmounts(line: Line, counts: Float64Array): (cell: number) => string {
  const whole = line.counts.every(Number.isInteger) ? rounded(counts) : counts;
  return (j) => {
    const isSmall = counts[j] < 10 && counts[j] !== line.counts[j];
    return isSmall ? counts[j].toFixed(1) : amount(whole[j]);
  };
}

function weightOf({ point }: Line, { weight }: Supposition): string {
  return weight
    ? `${labelOf(point)} has ${figure(weight)} times its weight.`
    : `${labelOf(point)} has no weight: it is supplementary.`;
}

function verdictOf({ pValue }: ImpliedCounts): string {
  const p = pValue < 0.001 ? "p < 0.001" : `p = ${pValue.toFixed(pValue < 0.1 ? 3 : 2)}`;
  return `Sampling ${pValue < SIGNIFICANT ? "would hardly" : "could"} give such a change (${p.replaceAll(" ", "\u00a0")}).`;
}
