import type { Session } from "../../state/session";
import { Button } from "../../ui/button";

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
