import { useSignal } from "@preact/signals";
import { ticks } from "d3-array";
import { through } from "../../draw/shapes";
import type { Size } from "../../math/frame";
import type { Session } from "../../state/session";
import { Axes, ticksOf, within } from "../../ui/axes";
import { Pane } from "../../ui/pane";
import { useMeasure } from "../../ui/size";
import { useTheme } from "../../ui/theme";
import { figure, percent } from "../../ui/words";
import { useBeyondChance } from "./chance";
import { Cost } from "./cost-bar";

const MARGIN = { left: 42, top: 4, right: 1, bottom: 30 };
const INSIDE = `translate(${MARGIN.left} ${MARGIN.top})`;
const DASHES = "4 2.5";

/** What the plane explains, the inertia of each dimension, and after a move the revised inertias. */
export function FitPane({ session }: { session: Session }) {
  const size = useSignal<Size | null>(null);
  return (
    <Pane name="Fit" kind="fit" aside={<Key session={session} />}>
      <Cost session={session} />
      <div class="caw-plot" ref={useMeasure(size)}>
        {size.value && <Lines session={session} area={within(size.value, MARGIN)} />}
      </div>
    </Pane>
  );
}

function Key({ session }: { session: Session }) {
  const { ink, warning } = useTheme().colours;
  const { lastDragged, scene } = session.revision.value;
  if (!lastDragged) return null;
  const [first, second] = scene.supposed ? ["observed", "supposed"] : ["optimal", "revised"];
  const line = (stroke: string, dashes?: string) => (
    <svg width={16} height={8} aria-hidden="true">
      <path d="M0 4H16" stroke={stroke} stroke-width={1.5} stroke-dasharray={dashes} />
    </svg>
  );
  return (
    <span class="caw-key caw-note">
      {line(ink)} {first} {line(warning, DASHES)} {second}
    </span>
  );
}

function Lines({ session, area }: { session: Session; area: Size }) {
  const { ink, line: faint, muted, paper, warning, wash } = useTheme().colours;
  const revision = session.revision.value;
  const optimal = session.shared.unmoved.value.inertias();
  const revised = revision.lastDragged ? revision.inertias() : null;
  // Supposed axes keep their places on the map when they change rank.
  if (revision.scene.supposed) revised?.sort((a, b) => b - a);
  const kind = revision.scene.supposed ? "supposed" : "revised";
  const top = Math.max(1.25 * optimal[0], ...(revised ?? []).map((value) => 1.05 * value));
  const step = area.width / optimal.length;
  const band = { width: step, height: area.height };
  const x = (dim: number) => (dim - 0.5) * step;
  const y = (value: number) => (area.height - 5) * (1 - value / top);
  const line = (values: number[]) => through(values.map((value, k) => [x(k + 1), y(value)]));
  const dims = session.view.dims.value;
  const numbered = ticks(1, optimal.length, Math.max(1, area.width / 28)).filter(Number.isInteger);
  const { has_shares, total_inertia } = session.scene;
  const real = useBeyondChance(session) ?? optimal.length;
  const words = (k: number) =>
    `Dimension ${k + 1}: ${figure(optimal[k])}` +
    (has_shares ? ` (${percent(optimal[k] / total_inertia)})` : "") +
    (k < real ? "" : ", may be chance") +
    (revised ? `, ${kind} ${figure(revised[k])}` : "");
  return (
    <svg
      class="caw-layer"
      role="img"
      aria-label={`Inertias. ${dims.map((dim) => words(dim - 1)).join(". ")}.`}
    >
      <g transform={INSIDE} fill={wash}>
        {dims.map((dim) => (
          <rect key={dim} class="caw-chosen" x={x(dim) - step / 2} {...band} />
        ))}
      </g>
      <Axes
        small
        area={area}
        margin={MARGIN}
        across={{ title: "Inertia by dimension", ticks: numbered.map((dim) => [x(dim), `${dim}`]) }}
        up={{ title: "", ticks: ticksOf(0, top, area.height < 80 ? 2 : 3, y) }}
      />
      {real < optimal.length && (
        <g class="caw-chance" transform={INSIDE}>
          <path d={`M${real * step} 0V${area.height}`} stroke={faint} stroke-dasharray="2 2" />
          <text x={Math.min(real * step + 4, area.width - 76)} y={11} font-size={10} fill={muted}>
            may be chance
          </text>
        </g>
      )}
      <g transform={INSIDE} fill="none" stroke={ink} stroke-width={1.2}>
        <path d={line(optimal)} />
        {optimal.map((value, k) => (
          <circle
            key={k}
            cx={x(k + 1)}
            cy={y(value)}
            r={Math.min(3, step / 3)}
            stroke={k < real ? ink : faint}
            fill={dims.includes(k + 1) ? (k < real ? ink : faint) : paper}
          >
            <title>{words(k)}</title>
          </circle>
        ))}
        {revised && (
          <g stroke={warning} stroke-width={1.5}>
            <path class="caw-revised" d={line(revised)} stroke-dasharray={DASHES} />
            <path
              d={revised.map((value, k) => `M${x(k + 1)} ${y(value)}h0`).join("")}
              stroke-width={4}
              stroke-linecap="round"
            />
          </g>
        )}
      </g>
    </svg>
  );
}
