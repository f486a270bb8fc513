import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { LIGHT, type Theme } from "../draw/theme";

export const ThemeContext = createContext(LIGHT);

export const useTheme = (): Theme => useContext(ThemeContext);

export const prefersStillness = (): boolean =>
  matchMedia("(prefers-reduced-motion: reduce)").matches;
