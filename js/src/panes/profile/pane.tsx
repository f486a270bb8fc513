import type { Session } from "../../model/session";
import { Pane } from "../../parts/pane";

export function ProfilePane(_: { session: Session }) {
  return (
    <Pane name="Profile" kind="profile">
      <p class="caw-note">Why is a point where it is?</p>
    </Pane>
  );
}
