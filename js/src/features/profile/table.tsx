// One line of counts as bars either side of the average, with the supposed counts or the map's values.

import { useSignal } from "@preact/signals";
import { sum } from "d3-array";
import { useMemo } from "preact/hooks";
import { ColumnAxis } from "../../map/calibration";
import { clamp, type Size } from "../../math/frame";
import type { Line, Lines } from "../../state/lines";
import { samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import { useMeasure } from "../../ui/size";
import { amount, briefLabel, counted, figure, fixed, percent } from "../../ui/words";
import { Lock } from "../what-if/controls";
import { Inquiry } from "../what-if/inquiry";
import { supposedAmounts } from "../what-if/status";
import { arranged, cellOf, departures, type ProfileCell, ratioOf } from "./profile";

/** In pixels, as in profile.css. */
const ROW = 17;
const NAME_LINE = 13;
/** A name of more letters has a line to itself, over its bar. */
const LONGEST_BESIDE = 13;

interface Props {
  session: Session;
  line: Line;
  lines: Lines;
  /** Whether pointing at a row lights its point up. */
  linked: boolean;
}

/** The columns of figures, and any second ratio to mark on each bar. */
interface Reading {
  heads: string[];
  figures(cell: ProfileCell): string[];
  second?(cell: ProfileCell): number;
  /** A cell that must be in view. */
  chief?: number;
}

const share = (value: number) =>
  value && value < 0.001 ? `${figure(100 * value, 1)}%` : percent(value, value < 0.995 ? 1 : 0);

function readingOf({ session, line, lines }: Props): Reading {
  const inquiry = session.stateOf(Inquiry);
  const isSubject = samePoint(inquiry.point.value, line.point);
  const counts = isSubject && (inquiry.counts.value ?? (inquiry.editable.value && line.counts));
  if (counts) {
    const [total, supposed] = [sum(counts), supposedAmounts(line, counts)];
    return {
      heads: ["Count", "What if"],
      figures: ({ index }) => [amount(line.counts[index]), supposed(index)],
      second: ({ index, average }) => counts[index] / total / average,
      chief: inquiry.implied.value?.chief,
    };
  }
  const axis = session.stateOf(ColumnAxis).drawn.value;
  if (axis && samePoint(axis.column, line.point)) {
    return {
      heads: ["True", "Map"],
      figures: (cell) => [fixed(ratioOf(cell), 2), fixed(axis.fitted(cell.index), 2)],
      second: ({ index }) => axis.fitted(index),
    };
  }
  if (lines.questions && line.point.set !== line.over) {
    return { heads: ["Given by"], figures: ({ average }) => [share(average)] };
  }
  return {
    heads: lines.questions ? ["These", "All"] : ["Share", "Average"],
    figures: (cell) => [share(cell.share), share(cell.average)],
  };
}

export function ProfileTable(props: Props) {
  const { session, line, lines, linked } = props;
  const size = useSignal<Size | null>(null);
  const { cells, count } = useMemo(() => departures(line, lines), [line]);
  const stacked = cells.some(
    ({ index }) => briefLabel({ set: line.over, index }).length > LONGEST_BESIDE,
  );
  const row = stacked ? ROW + NAME_LINE : ROW;
  const room = Math.max(Math.floor(((size.value?.height ?? 0) - ROW) / row), 4);
  const { heads, figures, second, chief } = readingOf(props);
  const listed = arranged(cells, room, chief === undefined ? chief : cellOf(line, lines, chief));
  // Nobody scrolls in the middle of a drag, and each line costs time in every frame.
  const drawn = session.drag.value ? listed.slice(0, room + 1) : listed;
  // The scale leaves room for a drag, and gives way to one, but never so far as to lose the bars.
  const ratios = listed.map(ratioOf);
  const spare = 0.3 * Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)), 1e-6);
  const seconds = second ? listed.map(second) : [];
  const low = Math.max(Math.min(Math.min(1, ...ratios) - spare, ...seconds), 0);
  const top = Math.max(1, ...ratios) + spare;
  const high = clamp(Math.max(...seconds), top, top + 10 * spare);
  const at = (ratio: number) => (100 * (clamp(ratio, low, high) - low)) / (high - low);
  const span = (a: number, b: number) => ({
    left: `${at(Math.min(a, b))}%`,
    width: `${Math.abs(at(a) - at(b))}%`,
  });
  const pointed = session.hovered.value;
  const lockable = linked && session.stateOf(Inquiry).editable.value;
  const caption = captionOf(line, lines);
  return (
    <div class="caw-plot" ref={useMeasure(size)}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="caw-departures" tabIndex={0} role="group" aria-label="Against the average">
        <table data-stacked={stacked} onPointerLeave={() => linked && session.hover(null)}>
          <thead>
            <tr>
              <th scope="col" title={caption}>
                <bdi>{caption}</bdi>
              </th>
              <th scope="col" title="Observed over expected. The line is the average.">
                <span>less · more</span>
              </th>
              {heads.map((head, n) => (
                <th key={head} scope="col" data-marked={n === 1 && !!second}>
                  {head}
                </th>
              ))}
              {lockable && (
                <td class="caw-locks">
                  <Lock session={session} />
                </td>
              )}
            </tr>
          </thead>
          <tbody>
            {drawn.map((cell, n) => {
              const point = { set: line.over, index: cell.index };
              const [label, ratio] = [line.over.labels[cell.index], ratioOf(cell)];
              const other = second?.(cell);
              return (
                <tr
                  key={cell.index}
                  data-lesser={n === room}
                  data-pointed={samePoint(point, pointed)}
                  onPointerEnter={() => linked && session.hover(point)}
                >
                  <th scope="row" title={label}>
                    <bdi>{briefLabel(point)}</bdi>
                  </th>
                  <td>
                    <span
                      class="caw-bars"
                      role="img"
                      aria-label={`${figure(ratio)} times the average`}
                      title={`${figure(ratio)} times the average`}
                    >
                      <i class={ratio > 1 ? "caw-more" : "caw-less"} style={span(1, ratio)} />
                      <i class="caw-average" style={{ left: `${at(1)}%` }} />
                      {other !== undefined && (
                        <>
                          <i class="caw-change" style={span(ratio, other)} />
                          <i class="caw-second" style={{ left: `${at(other)}%` }} />
                        </>
                      )}
                    </span>
                  </td>
                  {figures(cell).map((text, n) => (
                    <td key={heads[n]}>{text}</td>
                  ))}
                  {lockable && (
                    <td class="caw-locks">
                      <Lock session={session} cell={cell.index} />
                    </td>
                  )}
                </tr>
              );
            })}
          </tbody>
        </table>
        {count > drawn.length && (
          <p class="caw-note">and {counted(count - drawn.length)} more, nearer the average</p>
        )}
      </div>
    </div>
  );
}

function captionOf({ point, over, total }: Line, { questions }: Lines): string {
  return questions && point.set !== over ? "Answers" : `${amount(total)} in all`;
}
