import { planeOf } from "../model/axes";
import { costsOf } from "../model/cost";
import type { Session } from "../model/session";
import { fixed, percent } from "../model/words";

/** The lengths of the scale, in percentage points. One point is a quarter of the first. */
const SPANS = [4, 8, 20, 40, 100];
const signed = (lost: number) => `${lost <= -0.0005 ? "+" : ""}${fixed(-100 * lost, 1)}`;

/** The share that the plane explains, and on a scale of a few points, what it is short of the optimum. */
export function Cost({ session }: { session: Session }) {
  const { scene, view, shared } = session;
  const revision = session.revision.value;
  const plane = planeOf(view);
  if (!scene.has_shares) return null;
  const best = shared.unmoved.value.explained(plane.map((_, k) => k + 1));
  const share = revision.explained(plane);
  const lost = Math.max(best - share, 0);
  const span = SPANS.find((points) => 100 * lost <= points) ?? 100;
  const costs = costsOf(revision, plane).reverse();
  const said = costs.map(({ name, lost }) => `${name} ${signed(lost)}`).join(", ");
  const optimal = !revision.lastMove && lost < 1e-12;
  const scale = [1, 2, 3, 4].map((n) => <span key={n}>−{(n * span) / 4}</span>);
  return (
    <div class="caw-cost">
      <p>
        <strong>{percent(share)}</strong>
        <span class="caw-note">{optimal ? "explained: the optimum" : `of ${percent(best)}`}</span>
        {!optimal && (
          <strong class="caw-lost">
            {signed(lost)} <small>points</small>
          </strong>
        )}
      </p>
      {!scene.immovable && (
        <>
          <div
            class="caw-loss"
            role="meter"
            aria-label="Percentage points lost"
            aria-valuemin={0}
            aria-valuemax={span}
            aria-valuenow={Number(Math.min(100 * lost, span).toFixed(2))}
          >
            {!optimal && (
              <>
                <div>{scale}</div>
                <div
                  style={{
                    clipPath: `inset(0 ${100 - Math.min((100 * lost) / span, 1) * 100}% 0 0)`,
                  }}
                >
                  {scale}
                </div>
              </>
            )}
          </div>
          <p class="caw-costs caw-note" title={said}>
            {said}
          </p>
        </>
      )}
    </div>
  );
}
