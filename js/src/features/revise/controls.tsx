import type { Session } from "../../state/session";
import { Button } from "../../ui/button";
import { statusOf } from "./status";

export function Status({ session, besideFit }: { session: Session; besideFit?: boolean }) {
  const { event, cost, finding, doubt } = statusOf(session, besideFit);
  return (
    // While it is busy, a screen reader waits for the end of the gesture.
    <p class="caw-status" role="status" aria-busy={session.drag.value !== null}>
      <b>{event}</b> {cost} {finding} {doubt && <span>{doubt}</span>}
    </p>
  );
}

export function Reset({ session }: { session: Session }) {
  const plan = session.shared.view.revision.value;
  return (
    <Button
      hint="Put every point back"
      off={!plan.gestures.length}
      onClick={() => session.set({ revision: { ...plan, gestures: [] } })}
    >
      Reset
    </Button>
  );
}
