// Whether the page around a widget is dark. Each host says so in its own way.

function ancestors(element: Element): Element[] {
  const parent = element.parentElement ?? (element.getRootNode() as ShadowRoot).host;
  return parent ? [parent, ...ancestors(parent)] : [];
}

const DARK_SELECTOR = [
  '[data-jp-theme-light="false"]',
  '.dark, [data-theme="dark"], [theme="dark"]',
  ".quarto-dark",
  // VS Code's light high-contrast theme has both classes.
  ".vscode-dark, .vscode-high-contrast:not(.vscode-high-contrast-light)",
].join();

/** Calls `onChange` now and after each change. Returns the way to stop. */
export function watchDarkness(element: Element, onChange: (dark: boolean) => void): () => void {
  const page = [document.documentElement, document.body];
  // A host may render a view before it puts it in the page.
  const check = () =>
    onChange([...ancestors(element), ...page].some((each) => each.matches(DARK_SELECTOR)));
  const observer = new MutationObserver(check);
  const attributeFilter = ["class", "theme", "data-theme", "data-jp-theme-light"];
  for (const each of new Set([...ancestors(element), ...page])) {
    observer.observe(each, { attributeFilter });
  }
  check();
  return () => observer.disconnect();
}
