import type { Signal } from "@preact/signals";
import type { RefCallback } from "preact";
import { useCallback } from "preact/hooks";
import type { Size } from "../math/frame";

/** A ref that keeps `size` up to date. Off screen a cell measures zero, which is ignored. */
export function useMeasure(size: Signal<Size | null>): RefCallback<HTMLElement> {
  return useCallback(
    (element: HTMLElement | null) => {
      if (!element) return;
      const measure = () => {
        const { clientWidth: width, clientHeight: height } = element;
        const before = size.peek();
        const changed = width !== before?.width || height !== before.height;
        if (width > 0 && height > 0 && changed) size.value = { width, height };
      };
      const observer = new ResizeObserver(measure);
      observer.observe(element);
      // The observer would wait for the next frame.
      measure();
      return () => observer.disconnect();
    },
    [size],
  );
}
