import { useComputed } from "@preact/signals";
import { pointLook } from "../../map/points";
import { whyNoLine } from "../../state/lines";
import type { Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { Swatch } from "../../ui/mark";
import { Pane } from "../../ui/pane";
import { useTheme } from "../../ui/theme";
import { briefLabel } from "../../ui/words";
import { SIDES } from "../../wire/messages";
import { DescriptionPane } from "../groups/description";
import { WeightSlider } from "../what-if/controls";
import { whyNoCounts } from "../what-if/inquiry";
import { AxesSummary } from "./axes";
import { ProfileTable } from "./table";

interface Props {
  session: Session;
}

/** Answers "why is this point here?", and in What if, "what would put it there?". */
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
    <Pane
      name="Profile"
      heading={point ? "Profile" : "What the axes oppose"}
      kind="profile"
      aside={point && <Name session={session} point={point} />}
    >
      {line && lines ? (
        <ProfileTable session={session} line={line} lines={lines} linked={!!subject} />
      ) : point && lines ? (
        <p class="caw-hint">{whyNoLine(store.live, lines)}</p>
      ) : (
        <>
          <AxesSummary session={session} />
          <Invitation session={session} />
        </>
      )}
      <WeightSlider session={session} />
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
  const supposing = session.view.drag.value === "what_if" && !whyNoCounts(session);
  return (
    <p class="caw-hint">
      Click a point to see why it lies there.
      {supposing && " You can then lock its cells, or change its weight."}
    </p>
  );
}
