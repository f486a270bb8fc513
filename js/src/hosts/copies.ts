// Every widget brings a copy of its bundle. The browser has compiled the page's first copy already,
// so that one draws the later widgets too, in about half the time.

/** build.js writes the bundle's hash here, so that no other version or widget is taken for it. */
const KEY = Symbol.for("ca-widgets BUNDLE_HASH");

export function firstCopy<Widget>(own: Widget): Widget {
  const page = globalThis as { [KEY]?: Widget };
  page[KEY] ??= own;
  return page[KEY];
}
