const KEY = "specwarden-theme";
const root = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");

export const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);

/** A browser may refuse storage, and then the choice lasts for one page. */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {}
}

export function restoreTheme() {
  root.classList.add("scripted");
  withStorage((storage) => {
    const theme = storage.getItem(KEY);
    if (theme === "light" || theme === "dark") root.dataset.theme = theme;
  });
}

export function offerThemeSwitch(onChange) {
  const button = document.querySelector(".top .theme");
  const show = () => button.setAttribute("aria-pressed", String(isDark()));
  const changed = () => {
    show();
    onChange();
  };
  button.addEventListener("click", () => {
    const dark = !isDark();
    // Switching back to the system's theme follows the system again.
    if (dark === system.matches) delete root.dataset.theme;
    else root.dataset.theme = dark ? "dark" : "light";
    const { theme } = root.dataset;
    withStorage((storage) => (theme ? storage.setItem(KEY, theme) : storage.removeItem(KEY)));
    changed();
  });
  system.addEventListener("change", changed);
  show();
}
