import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium, type Page } from "playwright-core";
import { onTestFinished } from "vitest";

const installed = ["chromium", "chromium-browser"].flatMap((name) =>
  (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
);

/** A page in the system's Chromium, with what went wrong in it. Without a browser the test is skipped, or fails in CI. */
export async function browse(skip: (why: string) => never, origins: () => string[]) {
  const executablePath = process.env.CHROMIUM || installed.find((path) => existsSync(path));
  if (!executablePath) {
    const why = "The site was NOT tested in a browser: install chromium, or set CHROMIUM to the path of one.";
    if (process.env.CI === "true") throw new Error(why);
    process.stderr.write(`\n${why}\n`);
    skip(why);
  }
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ reducedMotion: "reduce" });
  const faults: string[] = [];
  page.on("pageerror", (cause) => faults.push(`${page.url()}: ${cause.message}`));
  page.on("console", (line) => line.type() === "error" && faults.push(`${page.url()}: ${line.text()}`));
  page.on("request", (request) => {
    const allowed = ["data:", "blob:", ...origins()].some((origin) => request.url().startsWith(origin));
    if (!allowed) faults.push(`${page.url()} asked for ${request.url()}`);
  });
  return { page, faults };
}

/** What axe-core rates serious or critical on a page, in light and in dark. */
export async function barriers(page: Page) {
  await page.evaluate(axe.source);
  const found = [];
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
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
