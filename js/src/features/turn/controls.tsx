import type { Session } from "../../state/session";
import { onlyPoint } from "../../state/view";
import { Button, Icon } from "../../ui/button";
import { briefLabel, quoted, shortened } from "../../ui/words";
import { keep, toward, turnedBy, whyNoDirection } from "./turns";

/** The degrees of one press of a button. With Shift it is one degree. */
const STEP = 15;

/** What the background's drag does, for the keyboard, and the turn toward the selected point. */
export function TurnControls({ session }: { session: Session }) {
  const point = onlyPoint(session.scene, session.shared.view.selection.value);
  const whyNot = point ? whyNoDirection(session, point) : "Select one point to turn toward it";
  const step = (way: string, sign: number) => (
    <Button
      label={`Turn ${way}`}
      hint={`Turn ${STEP}° ${way}; with Shift, 1°`}
      onClick={({ shiftKey }) => keep(session, turnedBy(session, sign * (shiftKey ? 1 : STEP)))}
    >
      <Icon name={sign > 0 ? "anticlockwise" : "clockwise"} />
    </Button>
  );
  return (
    <div class="caw-group" role="group" aria-label="Turn the map">
      {step("anticlockwise", 1)}
      {step("clockwise", -1)}
      <Button
        kind="framed"
        hint={whyNot ?? "Tilt the plane to show this point as well as the kept dimensions can"}
        off={whyNot !== null}
        onClick={() => point && keep(session, toward(session, point))}
      >
        Toward {point ? quoted(shortened(briefLabel(point), 24)) : "a point"}
      </Button>
    </div>
  );
}

/** It is on offer whichever drag is chosen, since the others wait for it. */
export function SetBack({ session }: { session: Session }) {
  const isTurned = session.view.plane.value !== null;
  // While Turn is chosen it keeps its place, so that the focus is not lost when it is pressed.
  if (!isTurned && session.view.drag.value !== "turn") return null;
  return (
    <Button
      kind="framed"
      hint="Show the plane of the chosen dimensions again"
      off={!isTurned}
      onClick={() => session.set({ plane: null })}
    >
      Set back
    </Button>
  );
}
