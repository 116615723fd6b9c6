import { expect, it } from "vitest";
import { siteContent } from "../../src/site/content.js";
import { siteFiles } from "../../src/site/files.js";
import { projectWith } from "../support/fixtures.js";
import { allMade, siteOf } from "../support/site.js";

const PAGE = ".specweave/docs/public/a.md";

it.each([
  ["deep quotes", `${">".repeat(5000)} end`],
  ["deep lists", `${"- ".repeat(5000)}end`],
  ["deep emphasis", `${"*a ".repeat(2000)}end${" a*".repeat(2000)}`],
  [
    "tables whose rows are filled up",
    `${`${"|a".repeat(250)}\n${"|-".repeat(250)}\n${"b\n".repeat(250)}\n`.repeat(3)}end`,
  ],
  ["footnote marks that never close", `[^a]: b\n\n${"[^".repeat(10_000)}end`],
  ["megabytes", `${"word ".repeat(500_000)}end`],
])("shows %s as text, and loses none of it", async (_, text) => {
  const { at, findings } = await siteOf({ [PAGE]: text }, { public: true });
  expect(at["a.html"].html).toMatch(/<pre class="plain".*end/s);
  expect(findings).toMatchObject([{ rule: "unreadable", path: PAGE }]);
});

it("does not grow with every use of a long address", async () => {
  const { at } = await siteOf(
    { [PAGE]: `[a]: https://example.com/${"a".repeat(10_000)}\n\n${"[a] ".repeat(1000)}` },
    { public: true },
  );
  expect(at["a.html"].html.length).toBeLessThan(500_000);
});

it("takes a path of thousands of folders for a broken link", async () => {
  const { findings } = await siteOf({ [PAGE]: `![a](${"é/".repeat(20_000)}a.png)` });
  expect(findings).toMatchObject([{ rule: "broken-link" }]);
});

it("names only the first tasks under a criterion", async () => {
  const { at } = await siteOf({
    ".specweave/increments/0001-a/spec.md": "# A\n\n- [ ] **AC-US1-01**: Works\n",
    ".specweave/increments/0001-a/tasks.md": Array.from(
      { length: 25 },
      (_, n) => `### T-${100 + n}: a\n**Satisfies ACs**: AC-US1-01\n`,
    ).join("\n"),
  });
  for (const path of ["increments/0001-a.html", "criteria.html"])
    expect(at[path].html).toMatch(/T-119.{0,20}and 5 more/);
});

it("repeats only the start of a long title", async () => {
  const project = await projectWith({
    [PAGE]: `# ${"word ".repeat(10_000)}\n`,
    ".specweave/docs/public/b.md": "[a](a.md)",
  });
  const files = allMade(siteFiles(await siteContent(project, { public: true, name: "Shop" }), () => Buffer.alloc(0)));
  const large = [...files].filter(([, text]) => text.length > 10_000);
  expect(large.map(([path]) => path)).toEqual(["a.html"]);
});
