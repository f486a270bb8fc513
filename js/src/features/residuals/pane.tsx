import { computed, signal, useComputed } from "@preact/signals";
import { ticks } from "d3-array";
import { useMemo } from "preact/hooks";
import { closest, inside, type Region } from "../../draw/plotted";
import { crowdStyle, type Layer } from "../../draw/raster";
import { SHAPES } from "../../draw/shapes";
import { type At, type Box, clamp, type Size } from "../../math/frame";
import { largest } from "../../state/measures";
import type { Revision } from "../../state/revision";
import type { Cells } from "../../state/scene";
import type { Session } from "../../state/session";
import { equal, NOTHING, type Selection } from "../../state/view";
import { Axes, inset, within } from "../../ui/axes";
import { Button } from "../../ui/button";
import { RasterCanvas } from "../../ui/canvas";
import { Ring } from "../../ui/mark";
import { Pane } from "../../ui/pane";
import { type Gesture, reachOf, type Surface, useSurface } from "../../ui/pointer";
import { choose, Selector, SelectorBox } from "../../ui/selector";
import { useMeasure } from "../../ui/size";
import { useTheme } from "../../ui/theme";
import { Tooltip } from "../../ui/tooltip";
import { figure, quoted } from "../../ui/words";
import { bySide } from "../../wire/messages";
import { centred, residuals, selectedCells, supposedCells } from "./residuals";

const MARGIN: Box = { left: 42, top: 4, right: 1, bottom: 30 };
const MOST_RINGED_CELLS = 60;
const NO_CELLS = {
  rows: new Int32Array(),
  columns: new Int32Array(),
  share: new Float64Array(),
  expected: new Float64Array(),
  weight: new Float64Array(),
  note: null,
};

function largestSize(values: Float64Array): number {
  let most = 0;
  for (let n = 0; n < values.length; n++) most = Math.max(most, Math.abs(values[n]));
  return most;
}

class ResidualPlot implements Surface {
  readonly size = signal<Size | null>(null);
  /** The cell under the pointer, or −1. */
  readonly pointed = signal(-1);
  readonly selector: Selector;
  readonly area = computed(() => within(this.size.value ?? { width: 0, height: 0 }, MARGIN));
  readonly #observed = computed(() => this.session.shared.cells.value ?? NO_CELLS);
  readonly cells = computed(() => this.#cellsOf(this.session.revision.value));
  readonly centred = computed(() => centred(this.cells.value));
  readonly settled = computed(() => this.#residualsOf(this.session.shared.revision.value));
  readonly residuals = computed(() =>
    this.session.drag.value ? this.#residualsOf(this.session.revision.value) : this.settled.value,
  );
  readonly selected = computed(() =>
    selectedCells(this.#observed.value, this.session.selected.value),
  );

  /** How far each axis reaches from zero. They hold still in a drag, so that the residuals are seen to grow. */
  readonly halfRanges = computed(() => {
    const across =
      1.1 * largestSize(centred(this.#cellsOf(this.session.shared.revision.value))) || 1;
    const before = largestSize(this.#residualsOf(this.session.shared.unmoved.value));
    const after = largestSize(this.settled.value);
    return [across, Math.max(2 * before, 1.1 * after, across / 4)];
  });

  readonly #across = computed(() => new Float32Array(this.centred.value.map(this.scales.value[0])));
  readonly pixels = computed(() => {
    const { height } = this.area.value;
    const [up, toY] = [this.residuals.value, this.scales.value[1]];
    const y = new Float32Array(up.length);
    for (let n = 0; n < y.length; n++) y[n] = clamp(toY(up[n]), 1, height - 1);
    return { x: this.#across.value, y };
  });

  readonly scales = computed(() => {
    const [{ width, height }, [across, up]] = [this.area.value, this.halfRanges.value];
    return [
      (value: number) => (width / 2) * (1 + value / across),
      (value: number) => (height / 2) * (1 - value / up),
    ];
  });

  constructor(readonly session: Session) {
    const covered = (region: Region) => this.#pointsOf(inside(this.pixels.peek(), region));
    this.selector = new Selector(session, covered, 16);
  }

  press(at: At, event: PointerEvent): Gesture {
    const { index } = closest(this.pixels.peek(), at, reachOf(event));
    const click = (release: PointerEvent) =>
      choose(this.session, index < 0 ? NOTHING : this.#pointsOf([index]), release);
    return {
      ...this.selector.press(at, event, click),
      yields: this.session.mode.peek() === "move",
    };
  }

  hover(at: At | null): void {
    this.selector.hover(at);
    const free = at && this.session.mode.peek() !== "brush";
    this.pointed.value = free ? closest(this.pixels.peek(), at, reachOf()).index : -1;
  }

  /** Select the worst-fitted cell, or the next worst after the one that is selected. */
  nextWorst(): void {
    const order = largest(this.residuals.peek().map(Math.abs), 100);
    const now = order.findIndex((n) =>
      equal(this.#pointsOf([n]), this.session.view.selection.peek()),
    );
    this.session.set({ selection: this.#pointsOf([order[(now + 1) % order.length]]) });
  }

  nameOf(n: number): string {
    const { rows, columns } = bySide(
      (side) => this.session.scene.sets[side].labels[this.cells.value[side][n]],
    );
    return `${quoted(rows)} × ${quoted(columns)}`;
  }

  /** The rows and columns of some cells. */
  #pointsOf(some: number[]): Selection {
    return bySide((side) => [...new Set(some.map((n) => this.cells.peek()[side][n]))]);
  }

  #residualsOf(revision: Revision): Float64Array {
    const { scene } = revision;
    const fitted = scene.supposed && !scene.counts ? this.session.shared.unmoved.value : revision;
    return residuals(fitted, this.#cellsOf(revision), this.session.view.dims.value);
  }

  #cellsOf({ scene }: Revision): Cells {
    return supposedCells(this.#observed.value, scene) ?? this.#observed.value;
  }
}

/** What the chosen dimensions leave of each cell, against its departure from independence. */
export function ResidualsPane({ session }: { session: Session }) {
  const plot = useMemo(() => new ResidualPlot(session), [session]);
  const exact = useComputed(
    () => largestSize(plot.settled.value) < 1e-12 * largestSize(plot.centred.value),
  ).value;
  const { supposed, counts } = session.shared.revision.value.scene;
  let note = session.shared.cells.value?.note;
  if (exact) note = "The chosen dimensions fit every cell exactly.";
  if (supposed && !counts) note = `These are of the observed counts. ${note ?? ""}`;
  const worst = (
    <Button
      hint="Select the worst-fitted cell; again for the next"
      onClick={() => plot.nextWorst()}
    >
      Worst cell
    </Button>
  );
  return (
    <Pane name="Residuals" kind="residuals" aside={worst}>
      <div class="caw-plot" ref={useMeasure(plot.size)}>
        {plot.size.value && (
          <>
            <Scales plot={plot} />
            <Drawing plot={plot} />
          </>
        )}
      </div>
      {note && <p class="caw-note">{note}</p>}
    </Pane>
  );
}

function Scales({ plot }: { plot: ResidualPlot }) {
  const [across, up] = plot.halfRanges.value.map((half, k) => {
    const pixel = plot.scales.value[k];
    const end = ticks(0, 0.9 * half, 2).at(-1) ?? 0;
    const values = [-end, 0, end];
    const text = (value: number) =>
      value && Math.abs(value) < 1e-3 ? value.toExponential().replaceAll("-", "−") : figure(value);
    return {
      zero: pixel(0),
      ticks: values.map((value): [number, string] => [pixel(value), text(value)]),
    };
  });
  return (
    <svg class="caw-layer" aria-hidden="true">
      <Axes
        small
        area={plot.area.value}
        margin={MARGIN}
        across={{ ...across, title: "Observed − expected" }}
        up={{ ...up, title: "" }}
      />
    </svg>
  );
}

function Drawing({ plot }: { plot: ResidualPlot }) {
  const { muted, pick } = useTheme().colours;
  const { x, y } = plot.pixels.value;
  const selected = plot.selected.value;
  const pointed = plot.pointed.value < x.length ? plot.pointed.value : -1;
  const { radius, opacity } = crowdStyle(8 * x.length);
  const dots = { x, y, shapes: SHAPES.rows, radius: Math.min(radius, 2) } as const;
  const layers: Layer[] = [
    { ...dots, opacity: opacity + 0.15, palette: [muted] },
    { ...dots, opacity: 1, palette: [pick], only: selected },
  ];
  const residual = (n: number) => figure(plot.residuals.value[n]);
  const summary =
    selected.length === 1
      ? `${plot.nameOf(selected[0])} has residual ${residual(selected[0])}.`
      : `${x.length} cells, ${selected.length} selected. The largest residual is ${figure(largestSize(plot.residuals.value))}.`;
  return (
    <div class="caw-surface" style={inset(MARGIN)} ref={useSurface(plot)}>
      <RasterCanvas size={plot.area.value} layers={layers} />
      <svg class="caw-layer" role="img" aria-label={summary}>
        {selected.length <= MOST_RINGED_CELLS &&
          selected.map((n) => <Ring key={n} x={x[n]} y={y[n]} radius={4} selected />)}
        {pointed >= 0 && <Ring x={x[pointed]} y={y[pointed]} radius={5} selected={false} />}
        <SelectorBox selector={plot.selector} />
      </svg>
      {pointed >= 0 && (
        <Tooltip
          at={{ x: x[pointed], y: y[pointed] }}
          area={plot.area.value}
          title={plot.nameOf(pointed)}
          facts={[
            ["Observed − expected", figure(plot.centred.value[pointed])],
            ["Residual", residual(pointed)],
          ]}
        />
      )}
    </div>
  );
}
