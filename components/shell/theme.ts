import { Monitor, Moon, Sun } from "lucide-react";

const KEY = "lockstep.theme";

export const THEMES = [
  { value: "system", label: "System", icon: Monitor },
  { value: "light", label: "Light", icon: Sun },
  { value: "dark", label: "Dark", icon: Moon },
];

/** Runs before the first paint, so that a chosen theme never flashes the other one. */
export const THEME_SCRIPT = `document.documentElement.dataset.theme=localStorage.getItem("${KEY}")??"system"`;

export const currentTheme = () => document.documentElement.dataset.theme ?? "system";

export function applyTheme(theme: string) {
  document.documentElement.dataset.theme = theme;
  localStorage.setItem(KEY, theme);
}
