import { computed, signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import {
  closestPoint,
  type Pixels,
  type PlottedSet,
  placeOf,
  pointsInside,
} from "../../draw/plotted";
import { crowdStyle, layerOf, selectedLayer, selectedStyle } from "../../draw/raster";
import { segment } from "../../draw/shapes";
import type { At, Size } from "../../math/frame";
import { ArrayPool } from "../../math/pool";
import { rotation, turned } from "../../math/rotation";
import { type Axis, coordinate, drawnAxis, shownSets } from "../../state/axes";
import type { Revision } from "../../state/revision";
import { keyOf, type MapSet, type Point } from "../../state/scene";
import type { Session } from "../../state/session";
import { type Angles, NOTHING, selectionOf } from "../../state/view";
import { Button } from "../../ui/button";
import { RasterCanvas } from "../../ui/canvas";
import { HaloText, Ring } from "../../ui/mark";
import { Pane } from "../../ui/pane";
import { type Gesture, reachOf, type Surface, useSurface } from "../../ui/pointer";
import { choose, Selector, SelectorBox } from "../../ui/selector";
import { useMeasure } from "../../ui/size";
import { prefersStillness, useTheme } from "../../ui/theme";
import { dimensionsNamed, shortened } from "../../ui/words";

const TURNS: Record<string, Angles> = { Yaw: [15, 0, 0], Pitch: [0, 15, 0], Roll: [0, 0, 15] };
const MOST_RINGED_POINTS = 40;
const DEGREES_PER_PIXEL = 0.7;
const DEGREES_PER_MILLISECOND = 0.04;

class SpinPlot implements Surface {
  readonly size = signal<Size | null>(null);
  readonly spinning = signal(false);
  readonly selector: Selector;
  readonly #pool = new ArrayPool(Float32Array);
  #frameRequest = 0;
  readonly dims = computed(() => this.session.view.dims.value.slice(0, 3));
  readonly matrix = computed(() => rotation(this.session.view.spin.value));

  /** The distance of the farthest unmoved point, which no turn takes out of view. */
  readonly #farthest = computed(() => {
    let most = 0;
    for (const set of shownSets(this.session.scene, this.session.view)) {
      const axes = this.#axesOf(this.session.shared.unmoved.value, set);
      for (let i = 0; i < set.count; i++) {
        let squared = 0;
        for (const axis of axes) squared += coordinate(axis, i) ** 2;
        if (squared > most) most = squared;
      }
    }
    return Math.sqrt(most) || 1;
  });

  readonly ball = computed(() => {
    const { width, height } = this.size.value ?? { width: 0, height: 0 };
    return { x: width / 2, y: height / 2, radius: Math.min(width, height) / 2 - 4 };
  });

  readonly plotted = computed(() => {
    const { scene, view, revision, looks } = this.session;
    const ball = this.ball.value;
    const unit = ball.radius / this.#farthest.value;
    this.#pool.turn();
    return shownSets(scene, view).map((set): PlottedSet => {
      const pixels = { x: this.#pool.take(set.count), y: this.#pool.take(set.count) };
      project(this.#axesOf(revision.value, set), this.matrix.value, ball, unit, pixels);
      return { set, look: looks.value[set.side], ...pixels };
    });
  });

  constructor(readonly session: Session) {
    this.selector = new Selector(session, (box) => pointsInside(this.plotted.peek(), box), 24);
  }

  press(from: At, event: PointerEvent): Gesture {
    const { session } = this;
    const point = closestPoint(this.plotted.peek(), from, reachOf(event));
    const stopping = this.spinning.peek();
    const click = (release: PointerEvent) => {
      // A click that stops the spinning leaves the selection alone.
      if (!stopping) choose(session, point ? selectionOf([point]) : NOTHING, release);
    };
    this.stop();
    if (session.mode.peek() !== "move") return this.selector.press(from, event, click);
    let [last, by] = [from, [1, 0]];
    return {
      click,
      move: (at) => {
        if (at.x !== last.x || at.y !== last.y) by = [at.x - last.x, at.y - last.y];
        this.#turn(at.x - last.x, at.y - last.y, DEGREES_PER_PIXEL);
        last = at;
      },
      end: (release) => {
        session.set({ spin: session.view.spin.peek() });
        if (release.shiftKey && !prefersStillness()) this.#keepTurning(by[0], by[1]);
      },
      cancel: () => session.preview({ spin: undefined }),
    };
  }

  hover(at: At | null): void {
    this.selector.hover(at);
    const free = at && this.session.mode.peek() !== "brush";
    this.session.hover(free ? closestPoint(this.plotted.peek(), at, reachOf()) : null);
  }

  nudge(by: Angles, backwards: boolean): void {
    this.stop();
    const step = by.map((angle) => (backwards ? -angle : angle)) as Angles;
    this.session.set({ spin: turned(this.session.view.spin.peek(), step) });
  }

  /** Stop spinning, and keep the angle that was reached. */
  stop(): void {
    this.cancelFrame();
    if (this.spinning.peek()) this.session.set({ spin: this.session.view.spin.peek() });
    this.spinning.value = false;
  }

  cancelFrame(): void {
    cancelAnimationFrame(this.#frameRequest);
  }

  #keepTurning(right: number, down: number): void {
    let before = performance.now();
    const step = (now: number) => {
      const elapsed = Math.min(Math.max(now - before, 0), 100);
      this.#turn(right, down, (elapsed * DEGREES_PER_MILLISECOND) / Math.hypot(right, down));
      before = now;
      this.#frameRequest = requestAnimationFrame(step);
    };
    this.spinning.value = true;
    this.#frameRequest = requestAnimationFrame(step);
  }

  #turn(right: number, down: number, degrees: number): void {
    const spin = turned(this.session.view.spin.peek(), [right * degrees, down * degrees, 0]);
    this.session.preview({ spin });
  }

  #axesOf(revision: Revision, set: MapSet): Axis[] {
    return this.dims.value.map((dim) => drawnAxis(revision, this.session.view, set, dim));
  }
}

/** Writes the points' pixels, as seen with these directions of space across and up. */
function project(axes: Axis[], ways: number[][], centre: At, unit: number, { x, y }: Pixels): void {
  const [u, v, w] = [0, 1, 2].map((k) => (axes[k] ?? axes[0]).values);
  const steps = [unit, -unit].flatMap((step, n) =>
    [0, 1, 2].map((k) => (axes[k]?.factor ?? 0) * ways[n][k] * step),
  );
  // Plain local numbers keep the loop fast: a to c are the steps across, and d to f the steps down.
  const [a, b, c, d, e, f, left, top] = Float64Array.of(...steps, centre.x, centre.y);
  const { weight } = axes[0];
  for (let i = 0; i < x.length; i++) {
    const length = weight ? Math.sqrt(weight[i]) : 1;
    x[i] = left + (a * u[i] + b * v[i] + c * w[i]) * length;
    y[i] = top + (d * u[i] + e * v[i] + f * w[i]) * length;
  }
}

/** The first three chosen dimensions, to be turned by hand. */
export function SpinPane({ session }: { session: Session }) {
  const plot = useMemo(() => new SpinPlot(session), [session]);
  useEffect(() => () => plot.cancelFrame(), [plot]);
  const buttons = (
    <span>
      {Object.entries(TURNS).map(([name, by]) => (
        <Button
          key={name}
          hint={`${name} by 15°; with Shift, back`}
          onClick={(event) => plot.nudge(by, event.shiftKey)}
        >
          {name}
        </Button>
      ))}
    </span>
  );
  return (
    <Pane name="Spin" kind="spin" aside={buttons}>
      <div class="caw-plot" ref={useMeasure(plot.size)}>
        {plot.size.value && <Drawing plot={plot} size={plot.size.value} />}
      </div>
    </Pane>
  );
}

function Drawing({ plot, size }: { plot: SpinPlot; size: Size }) {
  const { session } = plot;
  const theme = useTheme();
  const { line, muted, ink } = theme.colours;
  const all = plot.plotted.value;
  const selection = session.view.selection.value;
  const layers = all.flatMap((plotted) => {
    const { set, look } = plotted;
    const style = set.large ? crowdStyle(8 * set.count) : { radius: 2.6, opacity: 0.9 };
    const layer = { ...layerOf(plotted, theme, style), look: { ...look, size: null } };
    const only = set.large ? selection[set.side] : [];
    return [layer, selectedLayer(layer, only, selectedStyle(8 * only.length, style.radius), theme)];
  });
  const ringed = all.flatMap(({ set }) =>
    selection[set.side].length > MOST_RINGED_POINTS
      ? []
      : selection[set.side].map((index) => ({ set, index })),
  );
  const pointed = session.hovered.value;
  const named = pointed ?? (ringed.length === 1 ? ringed[0] : null);
  const ring = (point: Point, selected: boolean) => {
    const at = placeOf(all, point);
    return at && <Ring key={keyOf(point)} {...at} radius={5.5} selected={selected} />;
  };
  const ball = plot.ball.value;
  const [across, up] = plot.matrix.value;
  const end = (k: number, part: number) => ({
    x: ball.x + across[k] * ball.radius * part,
    y: ball.y - up[k] * ball.radius * part,
  });
  const hint = `${dimensionsNamed(plot.dims.value)}. Drag to turn; let go with Shift to keep spinning.`;
  return (
    <div class="caw-surface" data-spinning={plot.spinning.value} ref={useSurface(plot)}>
      <svg class="caw-layer" aria-hidden="true" font-size={10} text-anchor="middle" fill={muted}>
        {plot.dims.value.map((dim, k) => (
          <g key={dim}>
            <line {...segment(end(k, -0.85), end(k, 0.85))} stroke={line} />
            <text {...end(k, 0.97)} dy={3.5}>
              {dim}
            </text>
          </g>
        ))}
      </svg>
      <RasterCanvas size={size} layers={layers} />
      <svg class="caw-layer" role="img" aria-label={`The points on ${hint}`}>
        {ringed.map((point) => ring(point, true))}
        <g>{pointed && ring(pointed, false)}</g>
        {named && (
          <HaloText font-size={11} fill={ink}>
            <text x={5} y={size.height - 5} text-anchor="start">
              {shortened(named.set.labels[named.index], 28)}
            </text>
          </HaloText>
        )}
        <SelectorBox selector={plot.selector} />
      </svg>
    </div>
  );
}
