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

export function Title({ text }: { text: string }) {
  return (
    <div class="caw-title" title={text}>
      <bdi>{text}</bdi>
    </div>
  );
}

/** An error or a warning, if there is one, and any way out of it. */
export function Problem({ text, children }: { text: string | null; children?: ComponentChildren }) {
  if (!text) return null;
  return (
    <p class="caw-problem" role="alert">
      {text}
      {children && <> {children}</>}
    </p>
  );
}
