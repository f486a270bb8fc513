import { signal } from "@preact/signals";
import type { Region } from "../draw/plotted";
import { through } from "../draw/shapes";
import type { At, Box } from "../math/frame";
import type { Session } from "../state/session";
import { NOTHING, type Selection, toggled, union } from "../state/view";
import { type Modifiers, withModifier } from "./events";
import type { Gesture } from "./pointer";
import { useTheme } from "./theme";

/** Select these, or with Shift, Ctrl or ⌘ add them to the selection or take them from it. */
export function choose(session: Session, some: Selection, event: Modifiers): void {
  const before = session.shared.view.selection.peek();
  session.set({ selection: withModifier(event) ? toggled(before, some) : some });
}

/** Selecting by a box, a lasso and a brush, in one pane. */
export class Selector {
  readonly region = signal<Region | null>(null);

  constructor(
    private readonly session: Session,
    private readonly inside: (region: Region) => Selection,
    private readonly brushSize: number,
  ) {}

  /** A box, or in Lasso mode a loop. In Brush mode, all that the brush passes over. */
  press(from: At, event: PointerEvent, click: Gesture["click"]): Gesture {
    const { session } = this;
    const brushing = session.mode.peek() === "brush";
    const kept = withModifier(event) ? session.shared.view.selection.peek() : NOTHING;
    let selection = brushing ? union(kept, this.inside(this.#brush(from))) : kept;
    const loop = session.mode.peek() === "lasso" ? [from] : undefined;
    const end = () => {
      this.region.value = null;
      session.set({ selection });
    };
    return {
      move: (at) => {
        session.hover(null);
        loop?.push(at);
        const region = brushing ? this.#brush(at) : { ...around(loop ?? [from, at]), loop };
        selection = union(brushing ? selection : kept, this.inside(region));
        this.region.value = region;
        session.preview({ selection });
      },
      end,
      click: brushing ? end : click,
      cancel: () => this.hover(null),
    };
  }

  /** In Brush mode, what lies under the brush lights up everywhere, until the brush leaves. */
  hover(at: At | null): void {
    const box = at && this.session.mode.peek() === "brush" ? this.#brush(at) : null;
    if (!box && !this.region.peek()) return;
    this.region.value = box;
    this.session.preview({ selection: box ? this.inside(box) : undefined });
  }

  #brush({ x, y }: At): Box {
    const half = this.brushSize / 2;
    return { left: x - half, right: x + half, top: y - half, bottom: y + half };
  }
}

function around(places: At[]): Box {
  const [x, y] = [places.map((at) => at.x), places.map((at) => at.y)];
  return {
    left: Math.min(...x),
    top: Math.min(...y),
    right: Math.max(...x),
    bottom: Math.max(...y),
  };
}

export function SelectorBox({ selector }: { selector: Selector }) {
  const region = selector.region.value;
  const { pick } = useTheme().colours;
  if (!region) return null;
  const { left, top, right, bottom, loop } = region;
  const d = loop
    ? through(loop.map(({ x, y }) => [x, y]))
    : `M${left} ${top}H${right}V${bottom}H${left}`;
  return <path d={`${d}z`} fill={pick} fill-opacity={0.12} stroke={pick} />;
}
