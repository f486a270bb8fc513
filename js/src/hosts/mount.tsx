import { type Signal, signal } from "@preact/signals";
import { type ComponentChildren, render } from "preact";
import { DARK, FONT, LIGHT } from "../draw/theme";
import base from "../ui/base.css";
import { ThemeContext } from "../ui/theme";
import { watchDarkness } from "./darkness";
import { holdKeys } from "./keys";

/** Draw a widget in a host's element, in the host's theme. Returns its teardown. */
export function mount(
  element: HTMLElement,
  styles: string[],
  content: ComponentChildren,
): () => void {
  const dark = signal(false);
  const stop = watchDarkness(element, (now) => {
    dark.value = now;
  });
  render(
    <Shell dark={dark}>
      <style>{[base, ...styles].join("")}</style>
      {content}
    </Shell>,
    element,
  );
  return () => {
    stop();
    render(null, element);
  };
}

function Shell({ dark, children }: { dark: Signal<boolean>; children: ComponentChildren }) {
  const theme = dark.value ? DARK : LIGHT;
  const colours = Object.entries(theme.colours).map(([name, value]) => [`--caw-${name}`, value]);
  const style = {
    ...Object.fromEntries(colours),
    fontFamily: FONT,
    colorScheme: theme.dark ? "dark" : "light",
  };
  return (
    <div class="caw" style={style} tabIndex={-1} ref={holdKeys}>
      <ThemeContext.Provider value={theme}>{children}</ThemeContext.Provider>
    </div>
  );
}
