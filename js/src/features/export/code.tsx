import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Store } from "../../state/store";
import { Button } from "../../ui/button";
import { Problem } from "../../ui/pane";

/** The script that repeats what is on screen. The kernel writes it when the panel opens. */
export function CodePanel({ store }: { store: Store }) {
  const problem = useSignal<string | null>(null);
  const copyOutcome = useSignal("");
  const field = useRef<HTMLTextAreaElement>(null);
  const code = store.code.value;
  // Any change makes the script out of date, even while the panel is open, so it is asked for again.
  useEffect(() => {
    if (code !== null) return;
    store.ask({ kind: "code" }).then((error) => (problem.value = error));
  }, [store, code]);

  const copy = async () => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(code ?? "");
      copyOutcome.value = "Copied.";
    } catch {
      // The clipboard's own interface is refused in a frame, and on a server without HTTPS.
      copyOutcome.value = document.execCommand("copy") ? "Copied." : "Press Ctrl+C to copy it.";
    }
  };
  if (problem.value) return <Problem text={problem.value} />;
  return (
    <div class="caw-code">
      <textarea
        ref={field}
        aria-label="Python script"
        placeholder="Waiting for the kernel…"
        readOnly
        wrap="off"
        spellcheck={false}
        rows={(code ?? "").split("\n", 21).length + 1}
        value={code ?? ""}
      />
      <div class="caw-group">
        <Button kind="framed" off={code === null} onClick={copy}>
          Copy
        </Button>
        <span class="caw-note" aria-live="polite">
          {copyOutcome.value || "Run it in a cell to come back to this map."}
        </span>
      </div>
    </div>
  );
}
