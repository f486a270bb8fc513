import type { Session } from "../../state/session";

/** One line on how the data was opened. */
export function Summary({ session: { scene } }: { session: Session }) {
  const summary = scene.survey?.summary;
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
