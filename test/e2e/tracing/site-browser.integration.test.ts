import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { barriers, browse } from "../../support/browser.js";
import { increment, record } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";
import { serving } from "../../support/serving.js";

const GUIDE = ".specweave/docs/public/guide.md";
const ADR = ".specweave/docs/internal/architecture/adr";

const guide = (words) =>
  `# Guide\n\n${words}\n\n\`\`\`mermaid\ngraph LR\n  Order --> Invoice\n\`\`\`\n\n\`\`\`js\nconst days = 30; // net\n\`\`\`\n`;

const FILES = {
  ...increment("0001-export", "active", "x "),
  [`${ADR}/0001-paper.md`]: record("superseded by ADR-0002", "In the cellar.").replace("Keep invoices", "Keep paper"),
  [`${ADR}/0002-scans.md`]: record("accepted", "On disk.", "supersedes: ADR-0001\n").replace("invoices", "scans"),
  [GUIDE]: guide("Ask the quartermaster."),
};

it("can be read, searched and explored in Chromium, served and from a folder", async ({ skip }) => {
  const origins = [];
  const { page, faults } = await browse(skip, () => origins);
  const repo = project(FILES);
  const server = await serving(repo, "--out", "out");
  const folder = pathToFileURL(repo.path("out/")).href;
  origins.push(server.url, folder);

  const arriveAt = (title) => page.getByRole("heading", { level: 1, name: title }).waitFor();
  const audit = async () => faults.push(...(await barriers(page)));
  const diagram = page.locator("main svg").getByText("Invoice");
  async function search(words, title) {
    await page.keyboard.press("/");
    await page.getByRole("combobox").and(page.locator(":focus")).waitFor();
    await page.keyboard.type(words);
    await page.getByRole("option").first().filter({ hasText: title }).waitFor();
  }

  await page.goto(server.url);
  await audit();
  await search("cellar", "Keep paper");
  await audit();
  await page.keyboard.press("Enter");
  await arriveAt("Keep paper");
  await audit();
  await page.getByRole("note").filter({ hasText: "Superseded by" }).getByRole("link").click();
  await arriveAt("Keep scans");

  await page.getByRole("link", { name: "Show in the graph" }).click();
  await page.locator('#graph [data-id="ADR-0001"]').first().click();
  await page.waitForURL(/graph\.html#ADR-0001$/);
  await audit();

  await page.goto(`${server.url}timeline.html`);
  const shown = () => page.locator(".timeline li:visible").allInnerTexts();
  expect(await shown()).toHaveLength(2);
  await page.locator("label", { hasText: "superseded" }).click();
  expect(await shown()).toEqual([expect.stringContaining("Keep paper")]);
  await audit();

  await page.goto(`${folder}index.html`);
  await search("quartermaster", "Guide");
  await page.keyboard.press("Enter");
  await diagram.waitFor();

  await page.goto(page.url().replace(folder, server.url));
  await diagram.waitFor();
  await audit();
  repo.write({ ".specweave/config.json": "{" });
  await page.getByRole("alert").filter({ hasText: ".specweave/config.json" }).waitFor();
  repo.write({ [GUIDE]: guide("Ask the purser.") }).configure({});
  await page.getByText("Ask the purser.").waitFor();

  expect(faults).toEqual([]);
});
