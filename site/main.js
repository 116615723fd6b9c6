import { drawDiagrams } from "./parts/diagrams.js";
import { isDark, offerThemeSwitch, restoreTheme } from "./parts/theme.js";

restoreTheme();

document.addEventListener("DOMContentLoaded", () => {
  const draw = () => drawDiagrams(isDark());
  offerThemeSwitch(draw);
  draw();
});
