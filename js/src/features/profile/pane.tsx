import { useComputed } from "@preact/signals";
import { pointLook } from "../../map/points";
import { type Point, samePoint } from "../../state/scene";
import type { Session } from "../../state/session";
import { Button } from "../../ui/button";
import { Swatch } from "../../ui/mark";
import { Pane } from "../../ui/pane";
import { useTheme } from "../../ui/theme";
import { briefLabel } from "../../ui/words";
import { SIDES } from "../../wire/messages";
import { DescriptionPane } from "../groups/description";
import { whyNoLine } from "../revise/status";
import { Inquiry } from "../what-if/inquiry";
import { ProfileTable } from "./table";

interface Props {
  session: Session;
}

/** Answers "why is this point here?", and during a drag, "what would put it there?". */
export function ProfilePane({ session }: Props) {
  const { shared, store, view } = session;
  const subject = session.subject.value;
  const several = useComputed(() =>
    SIDES.reduce((sum, side) => sum + view.selection.value[side].length, 0),
  ).value;
  const selecting = useComputed(() => view.selection.value !== shared.view.selection.value).value;
  if (several > 1 && (selecting || !subject)) return <DescriptionPane session={session} />;
  // With nothing chosen, the pane follows the pointer, as far as the counts are at hand.
  const pointed = subject || several ? null : session.hovered.value;
  const point = subject ?? (pointed && session.lineOf(pointed) ? pointed : null);
  const [line, lines] = [point && session.lineOf(point), shared.lines.value];
  return (
    <Pane name="Profile" kind="profile" aside={point && <Name session={session} point={point} />}>
      {line && lines ? (
        <ProfileTable session={session} line={line} lines={lines} linked={!!subject} />
      ) : point && lines ? (
        <p class="caw-hint">{whyNoLine(store.live, lines.message.most_filled)}</p>
      ) : (
        <Invitation session={session} />
      )}
      {samePoint(point, session.moved.value) && <UseCounts session={session} />}
    </Pane>
  );
}

function Name({ session, point }: Props & { point: Point }) {
  const { set, index } = point;
  return (
    <span class="caw-subject" title={set.labels[index]}>
      <Swatch {...pointLook(useTheme(), session, point)} />
      <bdi>{briefLabel(point)}</bdi>
    </span>
  );
}

function Invitation({ session }: Props) {
  const { shared, scene } = session;
  const canImply = !scene.immovable && typeof shared.lines.value?.unit === "number";
  return (
    <p class="caw-hint">
      Click a point to see why it lies there.
      {canImply && " Drag it to see what its counts would have to be."}
    </p>
  );
}

/** Revises the data, where the drag revised the map. */
function UseCounts({ session }: Props) {
  const { store } = session;
  const inquiry = session.stateOf(Inquiry);
  const possible = useComputed(() => inquiry.implied.value !== null).value;
  if (!store.live || !inquiry.sample.value) return null;
  return (
    <Button
      kind="framed"
      hint="Write the implied counts into the table, and fit it again"
      off={!possible || store.waiting.value}
      onClick={() => inquiry.writeImplied()}
    >
      Use these counts
    </Button>
  );
}
