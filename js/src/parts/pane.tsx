import type { ComponentChildren } from "preact";

interface Props {
  name: string;
  kind: string;
  /** If it differs from the name. */
  heading?: string;
  /** Beside the heading. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Pane({ name, kind, heading = name, aside, children }: Props) {
  return (
    <section class={`caw-pane caw-${kind}`} aria-label={name}>
      <div class="caw-heading">
        <b>{heading}</b>
        {aside}
      </div>
      {children}
    </section>
  );
}
