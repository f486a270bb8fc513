// What keys and modifiers mean, in every pane.

export type Modifiers = Pick<MouseEvent, "shiftKey" | "ctrlKey" | "metaKey">;

/** Ctrl, or ⌘ on a Mac. */
export const withCommand = (event: Modifiers): boolean => event.ctrlKey || event.metaKey;

/** Such a click adds to a selection, and such an Enter runs the notebook's cell. */
export const withModifier = (event: Modifiers): boolean => event.shiftKey || withCommand(event);

/** An Enter that is meant neither for the notebook nor for an input method. */
export const isEntering = (event: KeyboardEvent): boolean =>
  event.key === "Enter" && !withModifier(event) && !event.isComposing;

/** Space or Enter, which stand for a click. */
export const isChoosing = (event: KeyboardEvent): boolean => event.key === " " || isEntering(event);

export const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A way to add listeners to an element, which all end with the signal. */
export function listenerOn(element: HTMLElement, signal: AbortSignal) {
  return <Name extends keyof HTMLElementEventMap>(
    name: Name,
    handle: (event: HTMLElementEventMap[Name]) => void,
  ) => element.addEventListener(name, handle, { signal, passive: false });
}
