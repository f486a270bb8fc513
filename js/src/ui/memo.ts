import type { Component, ComponentChildren } from "preact";

/**
 * A component that is drawn again only if a prop has changed. preact/compat has one, but importing
 * that alters how all events behave.
 */
export function memo<Props extends object>(draw: (props: Props) => ComponentChildren) {
  return function (this: Component<Props>, props: Props): ComponentChildren {
    this.shouldComponentUpdate = (next) =>
      Object.keys({ ...props, ...next }).some(
        (key) => props[key as keyof Props] !== next[key as keyof Props],
      );
    return draw(props);
  };
}
