import type { At, Size } from "../math/frame";
import { shortened } from "./words";

interface Props {
  at: At;
  area: Size;
  title: string;
  facts: [string, string][];
}

/** A card beside a place, on the side where there is more room. */
export function Tooltip({ at, area, title, facts }: Props) {
  const across =
    at.x < area.width / 2 ? { left: `${at.x + 14}px` } : { right: `${area.width - at.x + 14}px` };
  const up =
    at.y < area.height / 2 ? { top: `${at.y + 12}px` } : { bottom: `${area.height - at.y + 12}px` };
  return (
    <div class="caw-tooltip" role="tooltip" style={{ ...across, ...up }}>
      <b dir="auto">{shortened(title, 400)}</b>
      {facts.map(([name, value]) => (
        <div key={name}>
          <span>{name}</span> {value}
        </div>
      ))}
    </div>
  );
}
