import { describe, expect, it } from "vitest";
import { deadLinks, siteOf } from "../support/site.js";

const PUBLIC = ".specweave/docs/public";

const inPublic = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${PUBLIC}/${name}`, text]));

const TARGETS = {
  "guides/start.md": "# Start\n\n## Café\n",
  "api/README.md": "# API\n",
  "02-concepts/01-specs.mdx": "# Specs\n",
  "old-name.md": "---\nslug: /welcome\n---\n# Welcome\n",
  "cafe\u0301/the\u0301.md": "# Decomposed\n",
  "caf\u00e9s.md": "# Composed\n",
  "cafe\u0301/cr\u00e8me.png": "png",
};

describe.each([true, false])("with public: %s", (isPublic) => {
  it.each([
    ["/docs/guides/start", "guides/start.html"],
    ["/docs/guides/start/#cafe\u0301", "guides/start.html#doc-caf%C3%A9"],
    ["/guides/start.html", "guides/start.html"],
    ["guides/start?x=1", "guides/start.html"],
    ["/docs/api", "api/index.html"],
    ["/docs/concepts/specs", "02-concepts/01-specs.html"],
    ["/docs/welcome", "old-name.html"],
    ["caf%C3%A9/th\u00e9.md", "caf%C3%A9/th%C3%A9.html"],
    ["cafe\u0301s.md", "caf%C3%A9s.html"],
    ["caf\u00e9/cre\u0300me.png", "images/"],
  ])("a link to %s finds its page", async (address, href) => {
    const site = await siteOf(inPublic({ ...TARGETS, "from.md": `[a](${address})` }), { public: isPublic });
    expect(site.pages.find(({ path }) => path.endsWith("from.html")).html).toContain(href);
    expect([site.findings, deadLinks(site)]).toEqual([[], []]);
  });
});

it.each(["draft: true", 'draft: "true" # for now', "title: [broken\ndraft: yes"])(
  "does not publish %j",
  async (fields) => {
    const files = inPublic({
      "a.md": "[soon](launch.md)",
      "launch.md": `---\n${fields}\n---\n# Secret\n\n![p](secret.png)\n`,
      "kept.md": "---\ndraft: false\n---\ndraft: true\n",
      "secret.png": "png",
    });
    const site = await siteOf(files, { public: true });
    expect(site.pages.map(({ path }) => path)).toEqual(["index.html", "a.html", "kept.html"]);
    expect(JSON.stringify([site.pages, [...site.images.keys()]])).not.toMatch(/secret|launch/i);
    expect((await siteOf(files)).at["docs/public/launch.html"].notices[0].label).toMatch(/^Draft/);
  },
);

const diagramSite = (line) =>
  siteOf(inPublic({ "a.md": `\`\`\`mermaid\ngraph LR\n  A --> B\n  ${line}\n\`\`\`\n` }), { public: true });

it.each([
  'click A "../internal/secret.md" "Secret plan"',
  'click A href "/docs/internal/secret"',
  'click A "file:///home/me/secret.md"',
  "link A: Secret @ ../../increments/0001-secret/spec.md",
  "C[\"<a href='../internal/secret.md'>Plan</a>\"]",
  "C[.specweave/docs/internal/secret.md]",
  "C[internal/secret.md] --> D(..\\internal\\secret.md)",
  'A --> B; click A "../internal/secret.md"',
])("publishes no internal path from the diagram line %s", async (line) => {
  const { pages, findings } = await diagramSite(line);
  expect(JSON.stringify(pages)).not.toMatch(/secret|internal/i);
  expect(JSON.stringify(pages)).toContain("A --> B");
  expect(findings[0]).toMatchObject({ rule: "inward-link", line: 1 });
});

it.each(["C[internal/external] --> D[src/app.ts]", 'click A "https://example.com/docs/internal/a"', 'click A "b.md"'])(
  "leaves the diagram line %s alone",
  async (line) => {
    const { at, findings } = await diagramSite(`${line}\n%% ../internal/secret.md`);
    expect(at["a.html"].html).toContain(`${line}\n</pre>`);
    expect(findings).toEqual([]);
  },
);
