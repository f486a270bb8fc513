import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "./button";

interface Props {
  name: string;
  children: (close: () => void) => ComponentChildren;
}

/** A button that shows a small panel, until Escape or a press elsewhere. */
export function Popover({ name, children }: Props) {
  const [open, setOpen] = useState(false);
  const holder = useRef<HTMLDivElement>(null);
  const close = () => {
    holder.current?.querySelector("button")?.focus({ preventScroll: true });
    setOpen(false);
  };
  useEffect(() => {
    const element = holder.current;
    if (!open || !element) return;
    const life = new AbortController();
    const closeIfOutside = (event: Event) => {
      if (!event.composedPath().includes(element)) setOpen(false);
    };
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      close();
    };
    window.addEventListener("pointerdown", closeIfOutside, { capture: true, signal: life.signal });
    element.addEventListener("keydown", onKey, { signal: life.signal });
    return () => life.abort();
  }, [open]);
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
