// Mouse, pen and touch as gestures.

import type { RefCallback } from "preact";
import { useCallback, useRef } from "preact/hooks";
import { type At, clamp } from "../math/frame";
import { listenerOn, withCommand } from "./events";

/** What happens between one press and its release. */
export interface Gesture {
  move?(at: At): void;
  end?(event: PointerEvent): void;
  /** Escape, a second finger or the page took over. */
  cancel?(): void;
  /** Pressed and let go without moving. */
  click?(event: PointerEvent): void;
  /** Whether a finger scrolls the page instead. */
  yields?: boolean;
}

/** An area that answers the pointer. Places are in pixels from its top left corner. */
export interface Surface {
  press(at: At, event: PointerEvent): Gesture;
  hover?(at: At | null): void;
  doubleClick?(at: At): void;
  /** By a pinch, or Ctrl or ⌘ and the wheel: magnify about `from`, and carry it to `to`. */
  zoom?(factor: number, from: At, to: At): void;
}

/** How far from a mark a press still takes it, in pixels. */
export const reachOf = (event?: PointerEvent): number => (event?.pointerType === "touch" ? 20 : 10);

/** A ref that makes its element a surface. */
export function useSurface(surface: Surface): RefCallback<HTMLElement> {
  const latest = useRef(surface);
  latest.current = surface;
  return useCallback((element: HTMLElement | null) => {
    if (element) return listen(element, () => latest.current);
  }, []);
}

function listen(element: HTMLElement, surface: () => Surface): () => void {
  const life = new AbortController();
  const fingers = new Map<number, At>();
  let held: { gesture: Gesture; id: number; from: At; moved: boolean } | null = null;

  const on = listenerOn(element, life.signal);
  const where = ({ clientX, clientY }: MouseEvent): At => {
    const { left, top, width } = element.getBoundingClientRect();
    const scale = element.offsetWidth / width;
    return { x: (clientX - left) * scale, y: (clientY - top) * scale };
  };
  const letGo = () => {
    const was = held;
    held = null;
    window.removeEventListener("keydown", onEscape, true);
    return was;
  };
  const cancel = () => letGo()?.gesture.cancel?.();
  const onEscape = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    cancel();
  };
  const pinch = () => {
    const [a, b] = [...fingers.values()];
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) || 1 };
  };

  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    const at = where(event);
    if (event.pointerType === "touch") fingers.set(event.pointerId, at);
    cancel();
    element.setPointerCapture(event.pointerId);
    if (fingers.size > 1) return;
    held = { gesture: surface().press(at, event), id: event.pointerId, from: at, moved: false };
    window.addEventListener("keydown", onEscape, true);
  });
  on("pointermove", (event) => {
    const at = where(event);
    if (fingers.size > 1 && fingers.has(event.pointerId)) {
      const before = pinch();
      fingers.set(event.pointerId, at);
      surface().zoom?.(pinch().span / before.span, before, pinch());
    } else if (held?.id === event.pointerId) {
      if (fingers.size) fingers.set(event.pointerId, at);
      held.moved ||= Math.hypot(at.x - held.from.x, at.y - held.from.y) > reachOf(event) * 0.35;
      if (held.moved) held.gesture.move?.(at);
    } else if (!event.buttons) {
      surface().hover?.(at);
    }
  });
  on("pointerup", (event) => {
    fingers.delete(event.pointerId);
    const was = held?.id === event.pointerId ? letGo() : null;
    if (was?.moved) was.gesture.end?.(event);
    else was?.gesture.click?.(event);
  });
  on("pointercancel", (event) => {
    fingers.delete(event.pointerId);
    cancel();
  });
  on("pointerleave", () => {
    if (!held) surface().hover?.(null);
  });
  on("dblclick", (event) => surface().doubleClick?.(where(event)));
  // Left alone, a press would select text, and move the focus off the point that it took.
  on("mousedown", (event) => {
    event.preventDefault();
    if (!element.matches(":focus-within")) {
      element.closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
    }
  });
  on("touchstart", (event) => {
    if (event.cancelable && !held?.gesture.yields) event.preventDefault();
  });
  on("wheel", (event) => {
    const { zoom } = surface();
    if (!zoom || !withCommand(event)) return;
    event.preventDefault();
    // Some browsers count in lines of text, not in pixels.
    const pixels = event.deltaY * (event.deltaMode ? 16 : 1);
    const at = where(event);
    if (!held) surface().zoom?.(2 ** (-clamp(pixels, -40, 40) / 100), at, at);
  });
  return () => {
    cancel();
    life.abort();
  };
}
