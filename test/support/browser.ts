import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium, firefox, type Page } from "playwright-core";
import { onTestFinished } from "vitest";

const findProgram = (names: string[]) =>
  names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** The system's Chromium, or the Firefox that FIREFOX names. Without a browser the test is skipped, or fails in CI. */
function launch(skip: (why: string) => never) {
  // This channel drives an ordinary Firefox, through WebDriver BiDi.
  if (process.env.FIREFOX) return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX });
  const executablePath = process.env.CHROMIUM || findProgram(["chromium", "chromium-browser"]);
  if (executablePath) return chromium.launch({ executablePath });
  const why = "The site was NOT tested in a browser: install chromium, or set CHROMIUM to the path of one.";
  if (process.env.CI === "true") throw new Error(why);
  process.stderr.write(`\n${why}\n`);
  return skip(why);
}

/** A page in a browser, with what went wrong in it. */
export async function browse(skip: (why: string) => never, origins: () => string[]) {
  const browser = await launch(skip);
  onTestFinished(() => browser.close());
  // Null asks for no emulation of the media, which Firefox lacks.
  const page = await browser.newPage({ colorScheme: null, reducedMotion: null, forcedColors: null, contrast: null });
  const faults: string[] = [];
  page.on("pageerror", (cause) => faults.push(`${page.url()}: ${cause.message}`));
  page.on("console", (line) => line.type() === "error" && faults.push(`${page.url()}: ${line.text()}`));
  page.on("request", (request) => {
    const allowed = ["data:", "blob:", ...origins()].some((origin) => request.url().startsWith(origin));
    if (!allowed) faults.push(`${page.url()} asked for ${request.url()}`);
  });
  return { page, faults };
}

/** By the site's own button, which is pressed without taking the focus. */
export const switchTheme = (page: Page, theme: "dark" | "light") =>
  page.locator(".top .theme").evaluate((button: HTMLElement, wanted) => {
    if (button.ariaPressed !== String(wanted === "dark")) button.click();
  }, theme);

/** What axe-core rates serious or critical on a page, in light and in dark. */
export async function barriers(page: Page) {
  await page.evaluate(axe.source);
  const found = [];
  for (const colorScheme of ["dark", "light"] as const) {
    await switchTheme(page, colorScheme);
    // Only the colours differ between the two.
    const options = { resultTypes: ["violations"], ...(colorScheme === "dark" && { runOnly: ["color-contrast"] }) };
    const violations = await page.evaluate(async (given) => (await window.axe.run(given)).violations, options);
    for (const { id, impact, nodes } of violations) {
      if (impact !== "serious" && impact !== "critical") continue;
      found.push(`${page.url()} in ${colorScheme}: ${id} at ${nodes.map(({ target }) => target).join(", ")}`);
    }
  }
  return found;
}
