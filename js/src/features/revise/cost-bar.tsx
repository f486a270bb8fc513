import { sum } from "d3-array";
import { clamp } from "../../math/frame";
import { planeOf } from "../../state/axes";
import { fitOf, isTilted } from "../../state/plane";
import type { Session } from "../../state/session";
import { fixed, percent } from "../../ui/words";
import { costsOf, shownLoss } from "./cost";

/** The bar's marks, in percentage points, at equal steps: one point is plain, and any loss fits. */
const MARKS = [1, 3, 10, 30, 100];
const signed = (lost: number) => `${lost <= -0.0005 ? "+" : ""}${fixed(-100 * lost, 1)}`;

/** The share of the bar that a loss of so many points fills. */
function filled(points: number): number {
  const steps = MARKS.map((mark, n) => {
    const last = MARKS[n - 1] ?? 0;
    return clamp((points - last) / (mark - last), 0, 1);
  });
  return sum(steps) / MARKS.length;
}

/** If the axes' rounded shares miss their rounded total, those shares with one more digit. */
function partsOf({ revision }: Session, plane: number[]): string {
  const parts = plane.map((dim) => 100 * revision.value.explained([dim]));
  const rounded = sum(parts, (part) => Number(part.toFixed(1)));
  const addsUp = rounded.toFixed(1) === sum(parts).toFixed(1);
  return addsUp ? "" : ` (${parts.map((part) => part.toFixed(2)).join(" + ")})`;
}

function TiltedShare({ share, best }: { share: number; best: number }) {
  return (
    <div class="caw-cost">
      <p>
        <strong>{percent(share)}</strong>
        <span class="caw-note">of {percent(best)}, tilted</span>
      </p>
    </div>
  );
}

/** The share that the plane explains, what it is short of the optimum, and each move's part in that. */
export function Cost({ session }: { session: Session }) {
  const { scene, view, shared } = session;
  const revision = session.revision.value;
  const plane = planeOf(view);
  if (!scene.has_shares) return null;
  const best = shared.unmoved.value.explained(plane.map((_, k) => k + 1));
  const turned = session.plane.value;
  if (isTilted(turned)) return <TiltedShare {...fitOf(revision.scene, turned)} />;
  const share = revision.explained(plane);
  if (revision.scene.supposed) {
    return (
      <div class="caw-cost">
        <p>
          <strong>{percent(share)}</strong>
          <span class="caw-note">explained; observed, {percent(best)}</span>
        </p>
      </div>
    );
  }
  const lost = Math.max(best - share, 0);
  const costs = costsOf(revision, plane).reverse();
  const said = costs.map(({ name, lost }) => `${name} ${signed(lost)}`).join(", ");
  const optimal = !revision.lastMove && lost < 1e-12;
  const scale = MARKS.map((mark) => <span key={mark}>−{mark}</span>);
  return (
    <div class="caw-cost">
      <p>
        <strong>{percent(share)}</strong>
        <span class="caw-note">
          {optimal ? `explained${partsOf(session, plane)}` : `of ${percent(best)}`}
        </span>
        {!optimal && (
          <strong class="caw-lost">
            {signed(Math.max(shownLoss(best, share), 0))} <small>points</small>
          </strong>
        )}
      </p>
      {revision.lastMove && (
        <>
          <div
            class="caw-loss"
            role="meter"
            aria-label="Percentage points lost"
            aria-valuenow={Number(Math.min(100 * lost, 100).toFixed(2))}
          >
            <div>{scale}</div>
            <div style={{ clipPath: `inset(0 ${100 - 100 * filled(100 * lost)}% 0 0)` }}>
              {scale}
            </div>
          </div>
          <p class="caw-note" title={said}>
            {said}
          </p>
        </>
      )}
    </div>
  );
}
