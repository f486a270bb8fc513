import type { MapSet } from "../state/scene";

export const FONT = 'system-ui, "Segoe UI", Roboto, "Noto Sans", Helvetica, Arial, sans-serif';

export interface Theme {
  dark: boolean;
  /** Each is also a CSS variable, such as --caw-ink. */
  colours: Record<keyof typeof LIGHT_COLOURS, string>;
}

const LIGHT_COLOURS = {
  paper: "#ffffff",
  ink: "#1f2328",
  muted: "#5d6670",
  line: "#b9c0c8",
  rule: "#dde1e6",
  wash: "#f2f4f7",
  row: "#1f63b5",
  column: "#c8372d",
  pick: "#e59500",
  warning: "#a33c00",
  more: "#0f9488",
  less: "#e8862b",
};

const DARK_COLOURS: Theme["colours"] = {
  paper: "#111111",
  ink: "#e8eaed",
  muted: "#a3abb5",
  line: "#59616b",
  rule: "#33383f",
  wash: "#22262b",
  row: "#6fb1ff",
  column: "#ff8a7a",
  pick: "#ffc53d",
  warning: "#ffb27d",
  more: "#14877d",
  less: "#b9651b",
};

export function channels(colour: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

/** What stands out on white is lightened, and what is pale on white is dimmed. */
function forDarkPaper(colour: string): string {
  const pale = Math.min(...channels(colour)) > 160;
  const most = Math.max(...channels(colour));
  const lifted = channels(colour).map((value) =>
    Math.round(pale ? 0.46 * value : 110 + (value * 135) / Math.max(most, 135)),
  );
  return `#${lifted.map((value) => value.toString(16)).join("")}`;
}

export const LIGHT: Theme = { dark: false, colours: LIGHT_COLOURS };
export const DARK: Theme = { dark: true, colours: DARK_COLOURS };

/** A colour of a set's palette, which is made for white paper. The first is the set's own. */
export function colourOf({ dark, colours }: Theme, set: MapSet, number: number): string {
  if (!dark) return set.palette[number];
  return number
    ? forDarkPaper(set.palette[number])
    : colours[set.side === "rows" ? "row" : "column"];
}
