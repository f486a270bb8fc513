// What sets the selected points apart.

import { useComputed, useSignal } from "@preact/signals";
import { max, range } from "d3-array";
import { useLayoutEffect } from "preact/hooks";
import { clamp } from "../../math/frame";
import { groupName, membersOf } from "../../state/groups";
import type { MapSet } from "../../state/scene";
import type { Session } from "../../state/session";
import { equal } from "../../state/view";
import { Button } from "../../ui/button";
import { Select } from "../../ui/fields";
import { Name } from "../../ui/name";
import { Pane } from "../../ui/pane";
import { counted, figure, fixed, percent } from "../../ui/words";
import { OTHER, SIDES, unpack } from "../../wire/messages";
import { Difference, differenceOf } from "../comparing/difference";
import { describer, type Feature } from "./features";
import { KeepAsGroup } from "./keep";

const MOST_LISTED = 30;
/** A feature whose test value is nearer to zero than this is drawn pale. */
const LEAST_TELLING_VALUE = 2;

interface Props {
  session: Session;
  set: MapSet;
}

export function DescriptionPane({ session }: { session: Session }) {
  const chosen = useSignal("");
  const selection = session.view.selection.value;
  const sets = SIDES.filter((side) => selection[side].length).map((s) => session.scene.sets[s]);
  const set = sets.find(({ side }) => side === chosen.value) ?? sets[0];
  const words = ({ side, name }: MapSet) => `${counted(selection[side].length)} of the ${name}`;
  const isPair = sets.length === 1 && selection[set.side].length === 2 && !set.individuals;
  const known = isPair ? differenceOf(session, set) : undefined;
  const difference = chosen.value === "both" ? undefined : known;
  const aside = known ? (
    <Select
      aria-label="What to show of the two points"
      value={chosen.value === "both" ? "both" : ""}
      choices={[
        ["", "their difference"],
        ["both", "both against all"],
      ]}
      onChange={(what) => {
        chosen.value = what;
      }}
    />
  ) : sets.length > 1 ? (
    <Select
      aria-label="Set to describe"
      value={set.side}
      choices={sets.map((each) => [each.side, words(each)])}
      onChange={(side) => {
        chosen.value = side;
      }}
    />
  ) : (
    <span class="caw-subject">
      <bdi>{words(set)}</bdi>
    </span>
  );
  return (
    <Pane name="Profile" kind="profile" aside={aside}>
      {difference ? (
        <Difference set={set} found={difference} />
      ) : (
        <Features key={`${session.scene.id} ${set.side}`} session={session} set={set} />
      )}
      {isPair && !known && !session.store.live && (
        <p class="caw-note">To test these two against each other takes a Python kernel.</p>
      )}
      <KeepAsGroup session={session} side={set.side} />
    </Pane>
  );
}

/** The selection's features, or the reason why there are none. */
function useDescription({ session, set }: Props): Feature[] | string {
  const { side, name, features, whole } = set;
  const other = session.scene.sets[OTHER[side]];
  const describe = useComputed(() => features && describer(set, other, features)).value;
  const selected = session.view.selection.value[side];
  // Any category has records to describe. Other supplementary points are no part of the whole.
  const members = set.variables ? selected : selected.filter((i) => i < whole);
  if (!members.length) return `Supplementary ${name} are no part of the whole.`;
  if (members.filter((i) => i < whole).length === whole) {
    return `These are all the ${name}, so nothing sets them apart.`;
  }
  if (describe) return describe(members);
  const sent = session.shared.groups.value?.descriptions[side];
  if (sent && equal([...unpack(sent.points)], selected)) return sent.features;
  return session.store.live
    ? "The kernel describes so large a table once you let go."
    : "This page lacks their counts, which were too many or were left out with the records.";
}

function Features({ session, set }: Props) {
  const { lit } = session;
  const found = useDescription({ session, set });
  const light = (feature?: Feature) => {
    lit.value = feature?.has
      ? { ...feature, set, points: range(set.count).filter(feature.has) }
      : null;
  };
  useLayoutEffect(() => () => light(), []);
  if (typeof found === "string") return <p class="caw-hint caw-plot">{found}</p>;
  // The other answer to a yes-or-no question would say the same thing again.
  const mirrors = (a: Feature, b?: Feature) =>
    b && Math.abs(a.in_all + b.in_all - 1) + Math.abs(a.in_group + b.in_group - 1) < 1e-9;
  const listed = found
    .slice(0, 2 * MOST_LISTED)
    .filter((each, n) => !Number.isNaN(each.in_group) && !mirrors(each, found[n - 1]))
    .slice(0, MOST_LISTED);
  const isTested = listed.some((each) => each.tested);
  const longest = max(listed, (each) => Math.abs(each.test_value)) || 1;
  return (
    <div class="caw-plot">
      <div class="caw-departures caw-features">
        <table data-survey={set.of_records} data-tested={isTested}>
          <thead>
            <tr>
              <th scope="col">{selectedGroupName(session, set) ?? "Most telling first"}</th>
              <th
                scope="col"
                title={
                  isTested
                    ? "The test value. For points picked from the map, it only ranks."
                    : "The correlation with the group. The cells are not counts, so there is no test."
                }
              >
                <span class="caw-bars">
                  <span style={{ left: "42%" }}>less · more</span>
                </span>
              </th>
              {isTested && (
                <th scope="col" title="The test value, in standard errors">
                  Test
                </th>
              )}
              <th scope="col">These</th>
              <th scope="col">All</th>
            </tr>
          </thead>
          <tbody>
            {listed.map((feature) => {
              const { label, kind, test_value, tested } = feature;
              const length = (50 * Math.abs(test_value)) / longest;
              const picked = lit.value?.label === label;
              return (
                <tr
                  key={label}
                  data-pointed={picked}
                  data-weak={tested && Math.abs(test_value) < LEAST_TELLING_VALUE}
                >
                  <th scope="row">
                    <Button
                      hint={tested ? `${label}. Test value ${fixed(test_value, 1)}` : label}
                      pressed={picked}
                      onClick={() => light(picked ? undefined : feature)}
                    >
                      <Name label={feature.short ?? label} />
                    </Button>
                  </th>
                  <td>
                    <span class="caw-bars">
                      <i
                        class={test_value > 0 ? "caw-more" : "caw-less"}
                        style={{
                          left: `${test_value > 0 ? 50 : 50 - length}%`,
                          width: `${length}%`,
                        }}
                      />
                      <i class="caw-average" style={{ left: "50%" }} />
                    </span>
                  </td>
                  {isTested && (
                    <td>{tested ? fixed(test_value, Math.abs(test_value) < 10 ? 1 : 0) : "–"}</td>
                  )}
                  {[feature.in_group, feature.in_all].map((value, n) => (
                    <td key={n}>
                      {kind === "mean" ? figure(value) : shareOf(value, feature, set)}
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </div>
  );
}

/** In whole percentages for a survey, and tenths for a table, unless both shares are smaller. */
function shareOf(value: number, { in_group, in_all }: Feature, set: MapSet): string {
  const needed = Math.ceil(-2 - Math.log10(Math.max(in_group, in_all)));
  return percent(value, clamp(needed, set.of_records ? 0 : 1, 6));
}

/** If the selection is exactly one of the groups on show, that group's name. */
function selectedGroupName(session: Session, { side }: MapSet): string | undefined {
  const [grouping, selected] = [session.groupings.value[side], session.view.selection.value[side]];
  if (!grouping) return;
  const chosen = new Set(selected);
  const candidates = grouping.kept ? [...grouping.kept.keys()] : [grouping.codes[selected[0]]];
  const code = candidates.find((each) => {
    const members = each < 0 ? [] : membersOf(grouping, each);
    return members.length === chosen.size && members.every((i) => chosen.has(i));
  });
  return code === undefined ? undefined : groupName(grouping, code);
}
