import { type ReadonlySignal, useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { Button, Icon } from "../../ui/button";
import { Problem } from "../../ui/pane";
import type { KeepingMessage } from "../../wire/messages";

/** A line above a widget, which can be put away. */
export function Notice({ children, onClose }: { children: ComponentChildren; onClose(): void }) {
  return (
    <div class="caw-notice" role="status">
      <span>{children}</span>
      <Button label="Dismiss" onClick={onClose}>
        <Icon name="cross" />
      </Button>
    </div>
  );
}

/** What any widget has to say of the file that it remembers its work in. */
export function FileNotices({ keeping }: { keeping: ReadonlySignal<KeepingMessage | null> }) {
  const dismissed = useSignal<string | null>(null);
  const { problem = null, notice } = keeping.value ?? {};
  return (
    <>
      <Problem text={problem} />
      {notice && notice !== dismissed.value && (
        <Notice onClose={() => (dismissed.value = notice)}>{notice}</Notice>
      )}
    </>
  );
}
