import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { increment, record } from "../support/fixtures.js";
import { hostileText } from "../support/markdown.js";
import { deadLinks, siteOf } from "../support/site.js";

const DOCS = ".specweave/docs";
const ADR = `${DOCS}/internal/architecture/adr`;
const NOTE = `${DOCS}/note.md`;

const PROJECT = {
  ...increment("0007-export", "active", "x "),
  [`${ADR}/0001-keep.md`]: record(),
  [`${ADR}/0002-drop.md`]: record("accepted", "See [why](0001-keep.md#outcome).", "supersedes: ADR-0001\n"),
  [`${ADR}/0003-later.md`]: record("proposed", "Later.", "supersedes: ADR-0002\n"),
  "docs/epic/Active/(EPIC-003)-T.md": "---\ntitle: Billing\nartifact: EPIC-003\nstatus: Active\n---\nWords.\n",
  "ubproject.toml": "",
  "docs/needs.rst": ".. req:: One\n   :id: REQ_004\n\n   Body.\n\n.. req:: Two\n   :id: REQ_005\n   :links: REQ_004\n",
  "openspec/specs/auth/spec.md": "# Auth\n\n## Requirements\n\n### Requirement: Sign in\nIt SHALL work.\n",
  "openspec/specs/auth/design.md": "# How\n\nTokens.\n",
  "openspec/changes/add-mfa/proposal.md": "## Why\n\nSafety.\n",
  "openspec/changes/add-mfa/tasks.md": "- [ ] 1.1 Do it\n",
  "src/app.ts": "",
  "logo.png": "png",
};

const noteOf = async (markdown, more = {}) => {
  const site = await siteOf({ ...PROJECT, ...more, [NOTE]: markdown });
  expect(deadLinks(site)).toEqual([]);
  return { ...site, ...site.at["docs/note.html"] };
};

describe("the whole site", () => {
  it("has a page for every artifact, and no dead link", async () => {
    const site = await siteOf(PROJECT);
    expect(site.pages.flatMap(({ artifact }) => artifact?.id ?? []).sort()).toEqual(
      ["0007-export", "ADR-0001", "ADR-0002", "ADR-0003", "EPIC-003", "REQ_004", "REQ_005", "add-mfa", "auth"].sort(),
    );
    expect(site.at["capabilities/auth.html"].html).toContain('href="auth/design.html"');
    expect(site.at["needs.html"].html).toContain('href="needs/REQ_005.html"');
    expect(site.at["decisions.html"].html).not.toContain("roadmap.html");
    expect(site.at["index.html"].text).toMatch(/^In progress .*0007.* Recent decisions .*ADR-0003.* Next /);
    expect(site.graph.filter(({ href }) => !site.at[href.split("#")[0]])).toEqual([]);
    expect([deadLinks(site), site.findings]).toEqual([[], []]);
  });

  it("says what superseded a record, and what links to it", async () => {
    const { at } = await siteOf(PROJECT);
    const successor = { path: "decisions/ADR-0002.html", title: "ADR-0002: Keep invoices" };
    expect(at["decisions/ADR-0001.html"].notices).toEqual([{ label: "Superseded by", to: [successor] }]);
    expect(at["decisions/ADR-0001.html"].backlinks).toEqual([successor]);
    expect(at[successor.path].notices.map(({ label }) => label)).toEqual(["Proposed successor:"]);
  });

  it.each([
    ["See ADR-0001.", '<a href="../decisions/ADR-0001.html">ADR-0001</a>.'],
    ["见EPIC-3和", '<a href="../planning/EPIC-003.html">EPIC-3</a>'],
    ["0007/T-001", 'href="../increments/0007-export.html#doc-t-001"'],
    ["`0007-export`", '<a href="../increments/0007-export.html"><code>'],
    ["ADR-0001/REQ_004", '</a>/<a href="../needs/REQ_004.html">'],
    ["```\nADR-0001\n```", "<code>ADR-0001\n</code>"],
    ["[ADR-0001](https://example.com)", 'rel="noreferrer">ADR-0001</a>'],
    ["[a](../increments/0007-export/tasks.md#t-002-part-2)", "0007-export/tasks.html#doc-t-002-part-2"],
    ["[a](../increments/_archive/0007-export/tasks.md#T-002)", "0007-export/tasks.html#doc-t-002-part-2"],
    ["[a](/openspec/specs/auth/spec.md#requirement-sign-in)", "auth.html#doc-sign-in"],
    ["[a](../increments/_backlog/0007-export/)", 'href="../increments/0007-export.html"'],
    ["[a](../../src/app.ts)", '<span title="src/app.ts">a</span>'],
    ["## Search\n## Search\n[a](#search-1)", 'href="#doc-search-1"'],
    ["![a](../../logo.png)", '<img src="../images/logo-'],
    ["![a](https://example.com/a.png)", '<a href="https://example.com/a.png" rel="noreferrer">a</a>'],
    ["<script>alert(1)</script>", "&#x3C;script>alert(1)"],
    ["```js\nconst a = 1\n```", '<span class="hljs-keyword">const'],
    ["```nonesuch\nconst\n```", "const\n</code>"],
    ["```mermaid\nA --> <b>\n```", /<pre class="mermaid"[^>]*>A --> &#x3C;b>/],
    ["a[^1]\n\n[^1]: b", 'href="#note-1"'],
    [
      "> [!WARNING]\n> Careful.",
      '<div class="callout warning"><p class="callout-title">Warning</p><p>Careful.</p></div>',
    ],
    ["> [!note]\n>\n> - a", 'callout-title">Note</p><ul>'],
    ["> [!NONE] a", "<blockquote><p>[!NONE] a"],
    [":::tip Try it\nThis.\n:::\nAfter.", 'callout-title">Try it</p><p>This.</p></div><p>After.'],
    ["- :::note\n  Open.\n- b\n\n:::", "Open.</div></li><li>b</li></ul><p>:::</p>"],
    [
      '<p align="center">\n<img alt="A > B" src="../../logo.png" width=300 onerror="x()">\n</p>',
      /<p>\s*<img src="..\/images\/logo-\w+.png" alt="A > B" width="300">\s*<\/p>$/,
    ],
    ["| a |\n|--:|\n| <img src='/logo.png'/> |", /<td align="right"[^>]*><img src="..\/images/],
    ["- [x] a\n- \\[x] b", /<li class="task-list-item"><input [^>]*checked[^>]*> a<\/li><li>\[x\] b/],
    ["<kbd>Ctrl *x*</kbd> <b>a", '<kbd>Ctrl <em>x</em></kbd> <code class="raw-html">&#x3C;b></code>a'],
    ["<b onclick=x>a</b>", "&#x3C;b onclick=x>"],
    [
      "<details>\n<summary><b>More</b></summary>\n\nText\n\n</details>",
      "<details open><summary>More</summary><p>Text</p></details>",
    ],
    ["![a](data:image/png;base64,AAAA)", '<img src="data:image/png;base64,AAAA" alt="a">'],
    ["3. a", '<ol start="3">'],
    ["See https://example.com/a and README.md.", 'rel="noreferrer">https://example.com/a</a> and README.md.'],
  ])("renders %j", async (markdown, html) => {
    const note = await noteOf(markdown);
    expect(note.html).toMatch(html);
    expect(note.findings).toEqual([]);
  });

  it.each([
    ["[a](gone.md)", "broken-link", "<p>a</p>"],
    ['<img src="gone.png" alt="a">', "broken-link", "<p>a</p>"],
    ["```mermaid\n%% x\nmindmap\n  a\n```", "unsupported-diagram", "The site cannot draw mindmap diagrams."],
    ["[a](#gone)", "broken-link", "<p>a</p>"],
    ["![a](../../../logo.png)", "broken-link", "<p>a</p>"],
    ["[a](JavaScript:alert(1))", "unsafe-link", "<p>a (JavaScript:alert(1))</p>"],
    ["![a](data:text/html,x)", "unsafe-link", "<p>a (data:text/html,x)</p>"],
  ])("warns of %s and leaves text", async (markdown, rule, html) => {
    const note = await noteOf(`---\ntitle: T\n---\n${markdown}`);
    expect(note.html).toContain(html);
    expect(note.findings).toMatchObject([{ rule, path: NOTE, line: 4 }]);
  });

  it("publishes an SVG only as an image inside one of its own", async () => {
    const svg = '<svg viewBox="0 0 40 10" onload="alert(1)"><script>alert(1)</script></svg>';
    const { images } = await noteOf("![a](a.svg)", { [`${DOCS}/a.svg`]: svg });
    expect(String([...images.values()][0])).toMatch(/^<svg [^>]*"0 0 40 10"><image [^<>]*\/><\/svg>\n$/);
  });

  it("gives each row of a long table an anchor", async () => {
    const { at } = await siteOf(increment("0001-big", "active", " ".repeat(450)));
    const { html } = at["increments/0001-big.html"];
    expect([html.match(/<table/g).length, html.match(/<tr id="doc-t-/g).length]).toEqual([2, 450]);
  });

  it("gives the same pages with a cache, also when a link's target goes", async () => {
    const cache = new Map();
    const before = { [NOTE]: "[a](b.md)", [`${DOCS}/b.md`]: "# B" };
    for (const files of [before, before, { [NOTE]: before[NOTE] }]) {
      expect(await siteOf(files, { cache })).toEqual(await siteOf(files));
    }
  });

  it("lets no text become markup or a dead link", () =>
    fc.assert(
      fc.asyncProperty(hostileText, async (text) => {
        const site = await siteOf({ [NOTE]: `# ${text}\n\n${text}`, [`${ADR}/0001-a.md`]: `# ${text}\n` });
        expect(site.pages.map(({ html }) => html).join()).not.toMatch(/<script|<img|href="javascript/i);
        expect(deadLinks(site)).toEqual([]);
      }),
      { numRuns: 25 },
    ));
});

describe("the public site", () => {
  const publicSite = (files) =>
    siteOf(
      {
        ...PROJECT,
        [`${DOCS}/internal/secret.md`]: "# Secret",
        [`${DOCS}/internal/secret.png`]: "secret",
        ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`${DOCS}/public/${name}`, text])),
      },
      { public: true },
    );

  it.each([
    "[a](../internal/secret.md 'Secret')",
    "[../internal/secret.md](../internal/secret.md)",
    "![a](../internal/secret.png)",
    "[a](%2e%2e/internal/secret.md)",
    "[a](/.specweave/docs/internal/secret.md)",
    "[a][b]\n\n[b]: ../internal/secret.md",
    '<a href="../internal/secret.md">a</a>',
  ])("shows nothing of where %j leads", async (markdown) => {
    const { pages, images, graph, findings } = await publicSite({ "a.md": `${markdown}\n\nADR-0001 <!-- secret -->` });
    expect(pages.map(({ path }) => path)).toEqual(["index.html", "a.html"]);
    expect(JSON.stringify(pages)).not.toMatch(/secret|internal|decisions|invoices/i);
    expect([images.size, graph]).toEqual([0, []]);
    expect(findings).toMatchObject([{ rule: "inward-link", line: 1 }]);
  });

  it("gives every page a path of its own, in any case", async () => {
    const names = ["README.md", "index.md", "A.md", "a.md", "a~2.md", "a b.md", "a-b.md", "a.html/x.md", "graph.md"];
    const site = await publicSite(Object.fromEntries(names.map((name) => [name, "Text"])));
    const paths = site.pages.map(({ path }) => path.toLowerCase());
    expect(new Set([...paths, "graph.html"]).size).toBe(paths.length + 1);
    expect(site.pages.filter(({ text }) => text === "Text")).toHaveLength(names.length);
    expect(deadLinks(site)).toEqual([]);
  });
});
