import { useSignal } from "@preact/signals";
import { useContext } from "preact/hooks";
import type { Store } from "../../state/store";
import { Button } from "../../ui/button";
import { download } from "../../ui/download";
import type { SavedMessage } from "../../wire/messages";
import { type Keeping, KeepingContext } from "./keeping";
import { FileNotices, Notice } from "./notices";

export function SaveButton({ store }: { store: Store }) {
  const keeping = useContext(KeepingContext);
  const { page, message } = keeping;
  if (!page && !store.live) return null;
  const file = message.value?.file;
  if (file) {
    return (
      <span class="caw-note caw-remembered" title={`Each step is written to ${file}`}>
        Saved
      </span>
    );
  }
  const unsaved = page ? page.isUnsaved() : message.value?.unsaved;
  const action = page ? "Download your work as a file" : "Write your work beside the notebook";
  return (
    <Button
      kind={unsaved ? "unsaved" : undefined}
      hint={unsaved ? `There is unsaved work. ${action}.` : action}
      onClick={page ? page.save : () => saveInKernel(store, keeping)}
    >
      Save
    </Button>
  );
}

async function saveInKernel(store: Store, { message }: Keeping): Promise<void> {
  await store.tell({ kind: "save" });
  const saved = message.peek()?.saved;
  if (!saved?.text) return;
  const file = new Blob([saved.text], { type: "application/json" });
  download(file, saved.name.replace(/\.json$/, ""), "json");
}

/** The offer of earlier work, the outcome of Save, and any news of the remembered file. */
export function KeepingNotices({ store }: { store: Store }) {
  const { message } = useContext(KeepingContext);
  const { offer, saved } = message.value ?? {};
  const dismissed = useSignal<SavedMessage | null>(null);
  return (
    <>
      <FileNotices keeping={message} />
      {offer && (
        <Notice onClose={() => store.tell({ kind: "decline" })}>
          Your earlier work on <bdi>“{offer}”</bdi> is still in the kernel.{" "}
          <Button kind="framed" onClick={() => store.tell({ kind: "resume" })}>
            Bring it back
          </Button>
        </Notice>
      )}
      {saved && saved !== dismissed.value && (
        <Notice onClose={() => (dismissed.value = saved)}>
          {saved.failure
            ? `The kernel cannot write ${saved.name} (${saved.failure}), so your browser has downloaded it. Put it beside the notebook, and go on with `
            : "Saved. To go on another day, run "}
          <code>{saved.line}</code>
        </Notice>
      )}
    </>
  );
}
