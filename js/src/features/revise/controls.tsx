import type { Session } from "../../state/session";
import { NOTHING_SUPPOSED } from "../../state/supposed";
import { Button } from "../../ui/button";

export function Reset({ session }: { session: Session }) {
  const { revision, supposed } = session.shared.view;
  const plan = revision.value;
  return (
    <Button
      hint="Put every point back"
      off={!plan.gestures.length && !supposed.value.points.length}
      onClick={() =>
        session.set({ revision: { ...plan, gestures: [] }, supposed: NOTHING_SUPPOSED })
      }
    >
      Reset
    </Button>
  );
}
