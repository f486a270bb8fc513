import type { Session } from "../../state/session";
import { Button } from "../../ui/button";

/** One line on how the data was opened. */
export function Summary({ session: { scene, store } }: { session: Session }) {
  const summary = scene.survey?.summary;
  if (scene.opened_as === "either" && store.live) {
    return (
      <span class="caw-summary">
        Read as a table of counts.
        <Button kind="link" onClick={() => store.tell({ kind: "reopen", records: true })}>
          Read as a survey’s records
        </Button>
      </span>
    );
  }
  // A line breaks only between its parts.
  return summary ? (
    <span class="caw-summary" title={summary}>
      {summary
        .split(" · ")
        .map((part) => part.replaceAll(" ", "\u00a0"))
        .join(" · ")}
    </span>
  ) : null;
}
