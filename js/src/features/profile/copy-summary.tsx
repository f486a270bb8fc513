import { useSignal } from "@preact/signals";
import { signOf } from "../../state/axes";
import type { Session } from "../../state/session";
import { Button } from "../../ui/button";
import { copyTable } from "../../ui/clipboard";
import { axisSummary } from "./axis-summary";

/** Puts a dimension's summary on the clipboard, with the signs of the map. */
export function CopyAxisSummary({ session, dim }: { session: Session; dim: number }) {
  const copied = useSignal(false);
  const copy = async () => {
    const { scene, view, store } = session;
    copied.value = await copyTable({
      caption: `${scene.dimension_titles[dim - 1]}: contributions above the mean`,
      lines: axisSummary(scene, dim, signOf(view, dim)),
      wordColumns: 3,
    });
    if (copied.value) setTimeout(() => (copied.value = false), 2000);
    else store.error.value = "The browser refused to copy. In Python, use result.axis_summary().";
  };
  return (
    <Button
      kind="link"
      label={`Copy table of dimension ${dim}`}
      hint="Copy the points that make this dimension, as a table for a word processor"
      onClick={copy}
    >
      {copied.value ? "Copied" : "Copy table"}
    </Button>
  );
}
