import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { barriers, browse, switchTheme } from "../../support/browser.js";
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

it("can be read, searched and explored in a browser, served and from a folder", async ({ skip }) => {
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

const DIAGRAMS = [
  "graph LR\n  subgraph G [Cream]\n  A[Pale] --> B[Navy]\n  end\n  B --> C{Coral}\n  style A fill:#e1f5ff\n  style B fill:#112233\n  style G fill:#fff4e1\n  classDef hot fill:#ff6b6b,color:#fff\n  class C hot",
  "sequenceDiagram\n  rect rgb(240, 248, 255)\n  A->>B: Ice\n  end",
  "nonesuch\n  a",
];
/** Each label, and whether the fill behind it needs dark letters. */
const LABELS = { Cream: true, Pale: true, Navy: false, Coral: true, Ice: true };

const filler = "A line.\n\n".repeat(80);
const cells = (...words) => `| ${words.join(" | ")} |\n`;
const WIDE_TABLE =
  cells("Component", "Responsibility", "Implementation", "Depends on", "Configuration", "Reviewed", "Notes") +
  cells(...Array(7).fill("--")) +
  cells(
    "Billing gateway",
    "Takes payments from each customer, and retries them",
    "`src/billing/gateway/retry-policy.ts`",
    "The ledger and the queue",
    "`BILLING_GATEWAY_RETRY_LIMIT`",
    "2026-02-03",
    "Owned by the marmoset team",
  );

const LARGE = {
  ...increment("0001-export", "active", " ".repeat(9)),
  ".specweave/increments/0001-export/plan.md": `# Plan\n\n${filler}## Risks\n\nTiering may surprise.\n\n${filler}## Parts\n\n${WIDE_TABLE}\n${filler}`,
  ".specweave/docs/diagrams.md": DIAGRAMS.map((source) => `\`\`\`mermaid\n${source}\n\`\`\`\n`).join("\n"),
  ...Object.fromEntries(
    Array.from({ length: 30 }, (_, n) => [`.specweave/docs/note-${n}.md`, "# Note\n\nOn walruses.\n"]),
  ),
  ...Object.assign({}, ...Array.from({ length: 100 }, (_, n) => increment(`${n + 100}-old`, "completed", "xxxxxxxxx"))),
};

it("lands on the right place, loads only a neighbourhood, and is readable in both themes", async ({ skip }) => {
  const repo = project(LARGE);
  repo.sw("site", "--out", "out");
  const folder = pathToFileURL(repo.path("out/")).href;
  const { page, faults } = await browse(skip, () => [folder]);
  await page.setViewportSize({ width: 1280, height: 800 });

  async function search(words) {
    await page.goto(`${folder}index.html`);
    await page.getByRole("combobox").fill(words);
    await page.getByRole("option").first().waitFor();
  }
  /** The text of what the address points at, once that is in view. */
  async function landing() {
    await page.waitForFunction(() => {
      const top = document.querySelector("article :target")?.getBoundingClientRect().top;
      return top >= 0 && top < innerHeight;
    });
    return page.locator("article :target").textContent();
  }

  await search("tiering");
  await page.keyboard.press("Enter");
  expect(await landing()).toBe("Risks");
  await search("marmoset");
  await page.keyboard.press("Enter");
  expect(await landing()).toMatch(/^Billing gateway/);
  expect(await page.locator(".scroll").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);

  await search("walruses");
  await page.getByRole("option", { name: "Show 12 more of 18" }).click();
  await page.getByRole("option", { name: "Show 6 more" }).click();
  expect(await page.getByRole("option").count()).toBe(30);

  await page.goto(`${folder}graph.html`);
  await page.getByLabel("Centre on").fill("1/t9");
  await page.keyboard.press("Enter");
  await page.locator(".graph-centre", { hasText: "0001/T-009" }).waitFor();
  await page.reload();
  await page.locator('.graph-node[data-id="0001-export"]').waitFor();
  const loaded = await page.evaluate(() => Object.keys(siteData).filter((name) => name.startsWith("graph/")));
  expect(loaded.length).toBeLessThanOrEqual(2);
  await page.getByRole("link", { name: "Open its page" }).click();
  expect(await landing()).toMatch(/^T-009/);

  for (const colorScheme of ["dark", "light"] as const) {
    await switchTheme(page, colorScheme);
    await page.goto(`${folder}docs/diagrams.html`);
    await page.getByText("The site cannot draw this kind of diagram.").waitFor();
    for (const [label, needsDarkInk] of Object.entries(LABELS)) {
      const ink = await page
        .locator("main svg")
        .getByText(label)
        .evaluate((node) => getComputedStyle(node)[node instanceof SVGElement ? "fill" : "color"]);
      const levels = ink.match(/\d+/g).map(Number);
      expect(
        levels.every((level) => (needsDarkInk ? level < 60 : level > 200)),
        `${label} in ${colorScheme}: ${ink}`,
      ).toBe(true);
    }
  }
  expect(faults).toEqual([]);
});
