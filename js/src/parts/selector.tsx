import { signal } from "@preact/signals";
import type { At, Box } from "../model/frame";
import type { Session } from "../model/session";
import { NOTHING, type Selection, toggled, union } from "../model/view";
import { type Modifiers, withModifier } from "./events";
import type { Gesture } from "./pointer";
import { useTheme } from "./theme";

/** Select these, or with Shift, Ctrl or ⌘ add them to the selection or take them from it. */
export function choose(session: Session, some: Selection, event: Modifiers): void {
  const before = session.shared.view.selection.peek();
  session.set({ selection: withModifier(event) ? toggled(before, some) : some });
}

/** Selecting by a box and by a brush, in one pane. */
export class Selector {
  readonly box = signal<Box | null>(null);

  constructor(
    private readonly session: Session,
    private readonly inside: (box: Box) => Selection,
    private readonly brushSize: number,
  ) {}

  /** A box in Select mode. In Brush mode, all that the brush passes over. */
  press(from: At, event: PointerEvent, click: Gesture["click"]): Gesture {
    const { session } = this;
    const brushing = session.mode.peek() === "brush";
    const kept = withModifier(event) ? session.shared.view.selection.peek() : NOTHING;
    let selection = brushing ? union(kept, this.inside(this.brush(from))) : kept;
    const end = () => {
      this.box.value = null;
      session.set({ selection });
    };
    return {
      move: (at) => {
        const box = brushing ? this.brush(at) : between(from, at);
        selection = union(brushing ? selection : kept, this.inside(box));
        this.box.value = box;
        session.preview({ selection });
      },
      end,
      click: brushing ? end : click,
      cancel: () => this.hover(null),
    };
  }

  /** In Brush mode, what lies under the brush lights up everywhere, until the brush leaves. */
  hover(at: At | null): void {
    const box = at && this.session.mode.peek() === "brush" ? this.brush(at) : null;
    if (!box && !this.box.peek()) return;
    this.box.value = box;
    this.session.preview({ selection: box ? this.inside(box) : undefined });
  }

  private brush({ x, y }: At): Box {
    const half = this.brushSize / 2;
    return { left: x - half, right: x + half, top: y - half, bottom: y + half };
  }
}

function between(a: At, b: At): Box {
  const [left, top] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return { left, top, right: Math.max(a.x, b.x), bottom: Math.max(a.y, b.y) };
}

export function SelectorBox({ selector }: { selector: Selector }) {
  const box = selector.box.value;
  const { pick } = useTheme().colours;
  if (!box) return null;
  const size = { width: box.right - box.left, height: box.bottom - box.top };
  return <rect x={box.left} y={box.top} {...size} fill={pick} fill-opacity={0.12} stroke={pick} />;
}
