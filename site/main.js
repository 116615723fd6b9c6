import { drawDiagrams } from "./parts/diagrams.js";
import { isDark, offerThemeSwitch, restoreTheme } from "./parts/theme.js";

restoreTheme();

document.addEventListener("DOMContentLoaded", () => {
  const draw = () => drawDiagrams(isDark());
  offerThemeSwitch(draw);
  // Diagrams are taller than their source, and push down the place that the link led to.
  draw()?.then(() => document.querySelector("article :target")?.scrollIntoView());
});
