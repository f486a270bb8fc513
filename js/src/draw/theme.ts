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
  const [red, green, blue] = channels(colour);
  if (red === green && green === blue)
    return `#${(255 - Math.min(red, 180)).toString(16).repeat(3)}`;
  const pale = Math.min(...channels(colour)) > 160;
  const most = Math.max(...channels(colour));
  const lifted = channels(colour).map((value) =>
    Math.round(pale ? 0.46 * value : 110 + (value * 135) / Math.max(most, 135)),
  );
  return `#${lifted.map((value) => value.toString(16)).join("")}`;
}

export const LIGHT: Theme = { dark: false, colours: LIGHT_COLOURS };
/** For a figure in grey. */
export const PRINT: Theme = {
  dark: false,
  colours: {
    ...LIGHT_COLOURS,
    ink: "#000000",
    muted: "#555555",
    line: "#b0b0b0",
    rule: "#b0b0b0",
    pick: "#555555",
  },
};
export const DARK: Theme = { dark: true, colours: DARK_COLOURS };

/** A colour of a palette, which is made for white paper, as it is drawn in a theme. */
export function colourOf({ dark, colours }: Theme, palette: string[], number: number): string {
  const colour = inHex(palette[number]);
  if (!dark) return colour;
  if (colour === LIGHT_COLOURS.row) return colours.row;
  return colour === LIGHT_COLOURS.column ? colours.column : forDarkPaper(colour);
}

/** A canvas knows what the names of colours stand for. */
function inHex(colour: string): string {
  const pen = colour.startsWith("#") ? null : new OffscreenCanvas(1, 1).getContext("2d");
  if (!pen) return colour;
  pen.fillStyle = colour;
  return pen.fillStyle;
}
