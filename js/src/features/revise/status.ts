import { ColumnAxis } from "../../map/calibration";
import type { ImpliedCounts } from "../../math/implied";
import { planeOf } from "../../state/axes";
import type { Line } from "../../state/lines";
import { type Point, samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import { amount, briefLabel, counted, percent, quoted } from "../../ui/words";
import { Inquiry } from "../what-if/inquiry";
import { movedIn } from "./cost";

export interface Status {
  /** What has happened. */
  event: string;
  /** What the map explains. */
  cost: string;
  /** What the counts would have to be. */
  finding: string;
  /** Why the place is not to be believed, if it is not. */
  doubt: string;
}

const SIGNIFICANT = 0.05;

/** The closing sentences. Beside the Fit pane, they leave the optimum's share to it. */
export function statusOf(session: Session, besideFit = false): Status {
  const { scene } = session;
  const revision = session.revision.value;
  const plane = planeOf(session.view);
  const best = session.shared.unmoved.value.explained(plane.map((_, k) => k + 1));
  const share = revision.explained(plane);
  const gesture = revision.plan.gestures.at(-1);
  const optimum = gesture || share < best - 1e-12 ? `; the optimum is ${percent(best)}` : "";
  const shape = plane.length > 1 ? "plane" : "axis";
  const cost =
    share < 0
      ? `This ${shape} now fits worse than no map at all${optimum}.`
      : `This ${shape} explains ${percent(share)} of the inertia${optimum}.`;
  if (scene.immovable) {
    const said = [...(scene.has_shares ? [cost] : []), ...scene.findings, scene.immovable];
    return { event: "", cost: said.join(" "), finding: "", doubt: "" };
  }
  const event = gesture ? `${movedIn(scene, gesture)} moved.` : adviceOf(session);
  const repeats = besideFit && !optimum;
  return { event, cost: repeats ? "" : cost, finding: "", doubt: "", ...verdictOf(session) };
}

const labelOf = (point: Point) => quoted(briefLabel(point));

function adviceOf(session: Session): string {
  const rewritten = session.stateOf(Inquiry).rewritten.value;
  const column = session.stateOf(ColumnAxis).drawn.value?.column;
  if (rewritten && session.holds(rewritten) && samePoint(rewritten, session.subject.value)) {
    return `The table now has the implied counts for ${labelOf(rewritten)}. Undo brings the old ones back.`;
  }
  return column
    ? `Read each row where it drops on to the axis of ${labelOf(column)}, not by how near it is.`
    : "Drag any point, and the other set follows.";
}

function verdictOf(session: Session): Partial<Status> {
  const { store } = session;
  const inquiry = session.stateOf(Inquiry);
  const warning = session.drag.value?.warning;
  if (warning) return { doubt: warning };
  const lines = session.shared.lines.value;
  if (!lines || lines.questions || !inquiry.target.value) return {};
  if (typeof lines.unit === "string") return { finding: lines.unit };
  const [line, implied] = [inquiry.line.value, inquiry.implied.value];
  if (!line) return { finding: whyNoLine(store.live, lines.message.most_filled) };
  const label = labelOf(line.point);
  if (!implied) {
    return { doubt: `No counts could put ${label} here: it is beyond the edge of its reach.` };
  }
  const finding = findingOf(line, implied, label);
  const { pValue } = implied;
  const p = pValue < 0.001 ? "p < 0.001" : `p = ${pValue.toFixed(pValue < 0.1 ? 3 : 2)}`;
  return pValue < SIGNIFICANT
    ? { finding, doubt: `The data rule that out (${p}).` }
    : { finding: `${finding} The data allow that (${p}).` };
}

function findingOf(line: Line, { countOf, changed, chief }: ImpliedCounts, label: string): string {
  const [from, to] = [line.counts[chief], countOf(chief)];
  const change = `${amount(from, to - from)} to ${amount(to, to - from)}`;
  return `To lie here, ${amount(changed)} of ${label}’${label.endsWith("s") ? "" : "s"} ${amount(line.total)} would have to be in other ${line.plural}, chiefly ${labelOf({ set: line.over, index: chief })} (${change}).`;
}

export function whyNoLine(live: boolean, mostFilled: number): string {
  return live
    ? "Waiting for this point’s counts from the kernel…"
    : `This page lacks that point’s counts: past ${counted(mostFilled)} filled cells, they come from a running kernel.`;
}
