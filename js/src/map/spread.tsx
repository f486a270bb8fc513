import { useComputed } from "@preact/signals";
import { isMagnified, planeOf, scaledAxis, spanOf } from "../state/axes";
import type { Session } from "../state/session";
import { Button } from "../ui/button";
import { OTHER, SIDES, type Side } from "../wire/messages";

/** The set that huddles at the origin, if one does, and a round factor that would spread it. */
function huddle({ scene, view, shared }: Session): { side: Side; factor: number } | null {
  const [rows, columns] = SIDES.map((side) => {
    const axes = planeOf(view).map((dim) =>
      scaledAxis(shared.unmoved.value, view, scene.sets[side], dim),
    );
    return Math.max(...axes.flatMap((axis) => spanOf(axis, scene.sets[side])).map(Math.abs));
  });
  const ratio = Math.max(rows, columns) / Math.min(rows, columns);
  if (view.scaling.value === "symmetric" || !Number.isFinite(ratio) || ratio < 2.5) return null;
  const power = 10 ** Math.floor(Math.log10(ratio / 1.2));
  const factor = Math.min(Math.floor(ratio / 1.2 / power) * power, 1e6);
  return { side: rows < columns ? "rows" : "columns", factor };
}

/** The two ways to spread a huddled set, and the way back from them. */
export function SpreadButtons({ session }: { session: Session }) {
  const { scene, view } = session;
  const found = useComputed(() => huddle(session)).value;
  if (view.hide.value || isMagnified(view)) {
    return (
      <Button kind="link" onClick={() => session.reframe({ hide: null, magnify: {} })}>
        {view.hide.value ? "Show both sets" : "Stop magnifying"}
      </Button>
    );
  }
  if (!found) return null;
  const { side, factor } = found;
  return (
    <>
      <Button kind="link" onClick={() => session.reframe({ magnify: { [side]: factor } })}>
        Magnify the {scene.sets[side].name} × {factor}
      </Button>{" "}
      <Button kind="link" onClick={() => session.reframe({ hide: OTHER[side] })}>
        Hide the {scene.sets[OTHER[side]].name}
      </Button>
    </>
  );
}
