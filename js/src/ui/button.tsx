import type { ComponentChildren } from "preact";

interface Props {
  children: ComponentChildren;
  onClick(event: MouseEvent): void;
  /** The name of a button that shows no words. */
  label?: string;
  hint?: string;
  pressed?: boolean;
  expanded?: boolean;
  /** Disabled, but still focusable: a disabled button would hand the focus to the notebook's shortcuts. */
  off?: boolean;
  /** Its look, as the CSS class `caw-<kind>`. */
  kind?: string;
}

export function Button({ children, onClick, label, hint, pressed, expanded, off, kind }: Props) {
  return (
    <button
      type="button"
      class={kind ? `caw-button caw-${kind}` : "caw-button"}
      title={hint ?? label}
      aria-label={label}
      aria-pressed={pressed}
      aria-expanded={expanded}
      aria-disabled={off || undefined}
      onClick={off ? undefined : onClick}
    >
      {children}
    </button>
  );
}

const ICONS = {
  undo: "M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "m10 3 3 3-3 3m3-3H6.5a3.5 3.5 0 0 0 0 7H9",
  anticlockwise: "M2.8 2.8v3.4h3.4M3 6.2A5.2 5.2 0 1 1 3.3 10.3",
  clockwise: "M13.2 2.8v3.4H9.8M13 6.2a5.2 5.2 0 1 0-.3 4.1",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  cross: "m4 4 8 8m0-8-8 8",
  eye: "M1.5 8q6.5-8 13 0-6.5 8-13 0M7 8a1 1 0 1 0 2 0 1 1 0 1 0-2 0",
  shut: "M1.5 7q6.5 7 13 0",
  locked: "M4 7.5h8v6H4zm1.5 0V5a2.5 2.5 0 0 1 5 0v2.5",
  unlocked: "M4 7.5h8v6H4zm1.5 0V4a2.5 2.5 0 0 1 5-.3",
  select: "M2.5 5V3h2m2.5 0h2m2.5 0h2v2m0 2v2m0 2v2h-2M9 13H7m-2.5 0h-2v-2m0-2V7",
  lasso: "M4.5 9.7C.5 7 3 2.8 8 2.8S15 7 11.5 9.5 5 11 4.5 9.7s3.5-.7 1.5 2.3L4 14",
  brush: "m13.5 2.5-6 6M6 8l2 2c0 2.5-2.5 3.5-5.5 3 1.5-1 .5-4.5 3.5-5",
  expand: "M9.5 3H13v3.5M13 3 9 7m-2.5 6H3V9.5M3 13l4-4",
  frame: "M3 6V3h3m4 0h3v3m0 4v3h-3m-4 0H3v-3",
};

export function Icon({ name }: { name: keyof typeof ICONS }) {
  return (
    <svg class="caw-icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}
