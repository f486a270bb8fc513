import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "./button";

interface Props {
  name: string;
  children: (close: () => void) => ComponentChildren;
}

/** While something is `open`, dismisses it on Escape, or on a press or a move of the focus elsewhere. */
export function useDismissal(
  holder: RefObject<HTMLElement | null>,
  open: boolean,
  dismiss: (byKey: boolean) => void,
): void {
  useLayoutEffect(() => {
    const element = holder.current;
    if (!open || !element) return;
    const life = new AbortController();
    const options = { capture: true, signal: life.signal };
    const dismissIfOutside = (event: Event) => {
      const path = event.composedPath();
      // The focus falls back to the widget's root whenever the focused element is taken away.
      const fellBack = event.type === "focusin" && path[0] === element.closest(".caw");
      if (!path.includes(element) && !fellBack) dismiss(false);
    };
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      dismiss(true);
    };
    window.addEventListener("pointerdown", dismissIfOutside, options);
    element.closest(".caw")?.addEventListener("focusin", dismissIfOutside, options);
    element.addEventListener("keydown", onKey, { signal: life.signal });
    return () => life.abort();
  }, [open]);
}

/** A button that shows a small panel, until it is dismissed. */
export function Popover({ name, children }: Props) {
  const [open, setOpen] = useState(false);
  const holder = useRef<HTMLDivElement>(null);
  const close = () => {
    holder.current?.querySelector("button")?.focus({ preventScroll: true });
    setOpen(false);
  };
  useDismissal(holder, open, (byKey) => (byKey ? close() : setOpen(false)));
  return (
    <div ref={holder}>
      <Button expanded={open} onClick={() => setOpen(!open)}>
        {name}
      </Button>
      {open && (
        <div class="caw-popover" role="group" aria-label={name}>
          {children(close)}
        </div>
      )}
    </div>
  );
}
