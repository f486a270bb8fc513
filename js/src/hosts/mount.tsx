import { type Signal, signal } from "@preact/signals";
import { type ComponentChildren, render } from "preact";
import { DARK, FONT, LIGHT } from "../draw/theme";
import { ThemeContext } from "../parts/theme";
import base from "../styles/base.css";
import { watchDarkness } from "./darkness";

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

const SUPPRESS = "data-lm-suppress-shortcuts";

/** In JupyterLab, X cuts a cell and D D deletes it. Only running and saving get through. */
function guardKeys(event: KeyboardEvent): void {
  const command = event.ctrlKey || event.metaKey;
  const passes = event.key === "Enter" ? event.shiftKey || command : command && event.key === "s";
  const root = event.currentTarget as HTMLElement;
  if (passes) root.removeAttribute(SUPPRESS);
  else root.setAttribute(SUPPRESS, "true");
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
    <div
      class="caw"
      style={style}
      tabIndex={-1}
      {...{ [SUPPRESS]: "true" }}
      onKeyDownCapture={guardKeys}
    >
      <ThemeContext.Provider value={theme}>{children}</ThemeContext.Provider>
    </div>
  );
}
