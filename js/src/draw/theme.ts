import type { Side } from "../model/messages";

export const FONT = 'system-ui, "Segoe UI", Roboto, "Noto Sans", Helvetica, Arial, sans-serif';

export interface Theme {
  dark: boolean;
  /** Each is also a CSS variable, such as --caw-ink. */
  colours: Record<keyof typeof LIGHT_COLOURS, string>;
  /** Each set's own colour, then those of its groups. */
  palettes: Record<Side, string[]>;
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

// In the order of ca_widgets/present/charts/key.py, so that a chart has the explorer's colours.
const GROUPS = (
  "#1b7f4b #7b3fb0 #b35c00 #00798c #c2298a #6b6b00 #7a4a32 #37474f #8c1c3f #4a7f00 " +
  "#4b3fd1 #96700a #005247 #a34fa3 #6f7480 #5c1a66 #a85a5a #3d4d12 #12306b"
).split(" ");

export function channels(colour: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

function lightened(colour: string): string {
  const most = Math.max(...channels(colour));
  const lifted = channels(colour).map((value) =>
    Math.round(110 + (value * 135) / Math.max(most, 135)),
  );
  return `#${lifted.map((value) => value.toString(16)).join("")}`;
}

function themeOf(dark: boolean, colours: Theme["colours"]): Theme {
  const tone = (all: string[]) => (dark ? all.map(lightened) : all);
  const rows = [colours.row, ...tone(["#d07a00", ...GROUPS.toReversed()])];
  return { dark, colours, palettes: { rows, columns: [colours.column, ...tone(GROUPS)] } };
}

export const LIGHT = themeOf(false, LIGHT_COLOURS);
export const DARK = themeOf(true, DARK_COLOURS);

export function colourOf(theme: Theme, side: Side, number: number): string {
  const palette = theme.palettes[side];
  return palette[number % palette.length];
}
