// In JupyterLab, X cuts a cell, D D deletes it and the arrows leave it. So keys that are pressed in
// a widget stay there, but for those that run the cell, save the notebook or use the clipboard.

import { listenerOn, withCommand, withModifier } from "../ui/events";

/** JupyterLab ignores its shortcuts for keys pressed inside an element with this attribute. */
const SUPPRESS = "data-lm-suppress-shortcuts";

const FIELDS = "textarea, input:not([type=checkbox], [type=range], [type=search], [type=file])";

function isForHost(event: KeyboardEvent): boolean {
  return event.key === "Enter" ? withModifier(event) : withCommand(event) && event.key === "s";
}

/** VS Code on macOS copies, pastes and selects all from a listener on the window. */
const isForClipboard = (event: KeyboardEvent): boolean =>
  withCommand(event) && /^[cvxa]$/i.test(event.key);

/** Shift+Enter runs the cell, which ends this widget. So what was being typed is entered first. */
function commitField(root: HTMLElement, event: KeyboardEvent): void {
  const field = event.target as HTMLInputElement;
  if (event.key !== "Enter" || !withModifier(event) || !field.matches(FIELDS)) return;
  // Some fields take their text on Enter, and the others when they lose the focus.
  if (field.value)
    field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", cancelable: true }));
  root.focus({ preventScroll: true });
}

/** A ref for a widget's root. */
export function holdKeys(root: HTMLElement | null): (() => void) | undefined {
  if (!root) return;
  const life = new AbortController();
  const on = listenerOn(root, life.signal);
  let focused: Element | null = null;
  root.setAttribute(SUPPRESS, "true");
  on("keydown", (event) => {
    commitField(root, event);
    root.toggleAttribute(SUPPRESS, !isForHost(event));
    if (!isForHost(event) && !isForClipboard(event)) event.stopPropagation();
  });
  on("keyup", () => root.setAttribute(SUPPRESS, "true"));
  on("focusin", (event) => {
    focused = event.target as Element;
    root.setAttribute(SUPPRESS, "true");
  });
  on("focusout", () =>
    queueMicrotask(() => {
      if (focused?.isConnected && !root.matches(":focus-within")) focused = null;
    }),
  );
  // When the focused element is taken away, the focus would fall to the host.
  const observer = new MutationObserver(() => {
    if (focused && !focused.isConnected) root.focus({ preventScroll: true });
  });
  observer.observe(root, { childList: true, subtree: true });
  return () => {
    life.abort();
    observer.disconnect();
  };
}
