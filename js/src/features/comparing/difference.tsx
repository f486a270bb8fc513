// Whether the two selected points differ by more than sampling, and in what.

import { max } from "d3-array";
import type { MapSet } from "../../state/scene";
import type { Session } from "../../state/session";
import { equal } from "../../state/view";
import { Name } from "../../ui/name";
import { briefLabel, figure, fixed, percent } from "../../ui/words";
import type { DifferenceMessage, GapMessage } from "../../wire/messages";

const SIGNIFICANCE_LEVEL = 0.05;
/** A share whose test value is nearer to zero than this is drawn pale. */
export const LEAST_TELLING_VALUE = 2;

/** The kernel's answer for the selection, if that has come or the page holds it. */
export function differenceOf(session: Session, { side }: MapSet): DifferenceMessage | undefined {
  const points = [...session.view.selection.value[side]].sort((a, b) => a - b);
  return session.shared.groups.value?.differences.find(
    (each) => each.side === side && equal(each.points, points),
  );
}

function verdictOf({ distance, test, note }: DifferenceMessage): string {
  if (!test) return `Distance ${figure(distance)}. ${note}`;
  const [statistic, dof, p] = test;
  const verdict = p < SIGNIFICANCE_LEVEL ? "More than sampling" : "It may be sampling";
  const chance = p < 0.001 ? "p < 0.001" : `p = ${fixed(p, 3)}`;
  return `${verdict}: χ² ${fixed(statistic, 1)} on ${dof} df, ${chance}. Distance ${figure(distance)}.`;
}

export function Difference({ set, found }: { set: MapSet; found: DifferenceMessage }) {
  const names = found.points.map((index) => briefLabel({ set, index }));
  const gapOf = ({ shares: [a, b] }: GapMessage) => b - a;
  // The other answer to a yes-or-no question would say the same thing again.
  const mirrors = (gap: GapMessage, before?: GapMessage) =>
    set.of_records &&
    before?.shares.every((share, k) => Math.abs(share + gap.shares[k] - 1) < 1e-5);
  const listed = found.gaps.filter((gap, n) => !mirrors(gap, found.gaps[n - 1]));
  const longest = max(listed, (gap) => Math.abs(gapOf(gap))) || 1;
  const largest = max(listed, ({ shares }) => Math.max(...shares)) ?? 1;
  const decimals = Math.max(set.of_records ? 0 : 1, Math.ceil(-1 - Math.log10(largest || 1)));
  return (
    <>
      <p class="caw-difference" title={found.note}>
        <span>
          <b>A</b> <bdi>{names[0]}</bdi>, <b>B</b> <bdi>{names[1]}</bdi>.
        </span>{" "}
        {verdictOf(found)}
      </p>
      <div class="caw-plot">
        <div class="caw-departures caw-features">
          <table data-survey={set.of_records}>
            <thead>
              <tr>
                <th scope="col">Differs most</th>
                <th scope="col" title="The share in B, less that in A">
                  <span class="caw-bars">
                    <span style={{ left: "22%" }}>B − A</span>
                  </span>
                </th>
                <th scope="col">A</th>
                <th scope="col">B</th>
              </tr>
            </thead>
            <tbody>
              {listed.map((gap) => {
                const { label, shares, test_value } = gap;
                const length = (50 * Math.abs(gapOf(gap))) / longest;
                const tested = test_value !== null;
                return (
                  <tr
                    key={label}
                    title={tested ? `${label}. Test value ${fixed(-test_value, 1)}` : label}
                    data-weak={tested && Math.abs(test_value) < LEAST_TELLING_VALUE}
                  >
                    <th scope="row">
                      <Name label={label} />
                    </th>
                    <td>
                      <span class="caw-bars">
                        <i
                          class={gapOf(gap) > 0 ? "caw-more" : "caw-less"}
                          style={{
                            left: `${gapOf(gap) > 0 ? 50 : 50 - length}%`,
                            width: `${length}%`,
                          }}
                        />
                        <i class="caw-average" style={{ left: "50%" }} />
                      </span>
                    </td>
                    {shares.map((share, k) => (
                      <td key={k}>{percent(share, decimals)}</td>
                    ))}
                  </tr>
                );
              })}
            </tbody>
          </table>
        </div>
      </div>
    </>
  );
}
