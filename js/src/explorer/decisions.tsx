import { useSignal } from "@preact/signals";
import type { Session } from "../state/session";
import { Button } from "../ui/button";
import { counted } from "../ui/words";

/** The choices that were made on opening the data. They take one line until they are opened. */
export function Decisions({ session: { scene, store } }: { session: Session }) {
  const open = useSignal(false);
  const { decisions } = scene;
  if (!decisions.length) return null;

  const buttons = (decision: number, most?: number) =>
    store.live &&
    decisions[decision].alternatives.slice(0, most).map((label, alternative) => (
      <Button
        key={label}
        kind="link"
        onClick={() => store.tell({ kind: "decide", decision, alternative })}
      >
        {label}
      </Button>
    ));
  const briefs = decisions.map(({ brief }) => brief).filter(Boolean);
  return (
    <div class="caw-decisions" role="group" aria-label="Choices made on opening">
      <div>
        <Button
          hint="What was chosen for you when the data were opened"
          expanded={open.value}
          onClick={() => (open.value = !open.value)}
        >
          {decisions.length === 1 ? "1 choice" : `${counted(decisions.length)} choices`} made
        </Button>
        {!open.value && <span>{briefs.join(" · ") || decisions[0].text}</span>}
        {!open.value && decisions.map(({ offered }, at) => offered && buttons(at, 1))}
      </div>
      {open.value && (
        <ul>
          {decisions.map(({ text }, at) => (
            <li key={text}>
              {text} {buttons(at)}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
