import { computed, effect, signal, untracked } from "@preact/signals";
import type { PlottedSet } from "../draw/plotted";
import { CONTROLS } from "../state/view";
import { prefersStillness } from "../ui/theme";
import type { Layout } from "./layout";

const MILLISECONDS = 420;

/** The points as they are drawn: after a sudden change, on their way from where they were. */
export class Glide {
  readonly #drawn = signal<PlottedSet[] | null>(null);
  /** By set, how far each point started from where it is going. */
  #lags: (Pick<PlottedSet, "x" | "y"> | null)[] = [];
  #began = 0;
  #request = 0;

  readonly plotted = computed(() => this.#drawn.value ?? this.layout.current.value);
  readonly moving = computed(() => this.#drawn.value !== null);

  constructor(private readonly layout: Layout) {}

  /** Follow the layout. Returns the way to stop. */
  start(): () => void {
    const { session } = this.layout;
    const { view } = session;
    const causes = [
      session.shared.revision,
      session.jumps,
      view.dims,
      view.scaling,
      view.flip,
      view.plane,
    ];
    const more = CONTROLS.filter(({ frame }) => frame).map(({ option }) => view[option]);
    let before: { causes: unknown[]; plotted: PlottedSet[] } | null = null;
    const stop = effect(() => {
      const now = {
        causes: [...causes, ...more].map((each) => each.value),
        plotted: this.layout.current.value,
      };
      const was = before;
      before = now;
      untracked(() => {
        const sudden = was?.causes.some((cause, n) => cause !== now.causes[n]);
        if (was && sudden && !prefersStillness())
          this.#setOff(this.#drawn.value ?? was.plotted, now.plotted);
        this.#step();
      });
    });
    return () => {
      stop();
      cancelAnimationFrame(this.#request);
    };
  }

  #setOff(from: PlottedSet[], to: PlottedSet[]): void {
    const lags = to.map((plotted) => lagOf(from, plotted));
    this.#lags = lags.some(Boolean) ? lags : [];
    this.#began = performance.now();
  }

  readonly #step = (): void => {
    cancelAnimationFrame(this.#request);
    const done = (performance.now() - this.#began) / MILLISECONDS;
    if (done >= 1 || !this.#lags.length) {
      this.#lags = [];
      this.#drawn.value = null;
      return;
    }
    const left = (1 + Math.cos(Math.PI * done)) / 2;
    const held = this.layout.session.drag.peek()?.point;
    this.#drawn.value = this.layout.current.peek().map((plotted, n) => {
      const lag = this.#lags[n];
      if (!lag) return plotted;
      if (held?.set === plotted.set) lag.x[held.index] = lag.y[held.index] = 0;
      const [x, y] = [plotted.x.slice(), plotted.y.slice()];
      for (let i = 0; i < x.length; i++) {
        x[i] += left * lag.x[i];
        y[i] += left * lag.y[i];
      }
      return { ...plotted, x, y };
    });
    this.#request = requestAnimationFrame(this.#step);
  };
}

/** `null` if no point has anywhere to go. After a refit, points are matched by label. */
function lagOf(before: PlottedSet[], to: PlottedSet): Pick<PlottedSet, "x" | "y"> | null {
  const from = before.find(({ set }) => set.side === to.set.side);
  if (!from) return null;
  const places =
    from.set === to.set ? null : new Map(from.set.labels.map((label, i) => [label, i]));
  const [x, y] = [new Float32Array(to.x.length), new Float32Array(to.x.length)];
  let far = false;
  for (let i = 0; i < x.length; i++) {
    const was = places ? places.get(to.set.labels[i]) : i;
    if (was === undefined) continue;
    x[i] = from.x[was] - to.x[i];
    y[i] = from.y[was] - to.y[i];
    far ||= Math.abs(x[i]) + Math.abs(y[i]) > 0.5;
  }
  return far ? { x, y } : null;
}
