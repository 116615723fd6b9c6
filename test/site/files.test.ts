import { posix } from "node:path";
import { describe, expect, it } from "vitest";
import { siteFiles } from "../../src/site/files.js";
import { allMade, bodyWith } from "../support/site.js";

const page = (path, title, more = {}) => ({
  path,
  title,
  section: "Docs",
  body: bodyWith(more),
  backlinks: [],
  ...more,
});

const decision = (n, status, date, more = {}) =>
  page(`decisions/${n}.html`, `Choice ${n}`, {
    section: "Decisions",
    artifact: { id: `ADR-${n}`, kind: "decision", status, date },
    ...more,
  });

function site(pages, name = "Shed") {
  const graph = pages.flatMap(({ artifact, title, path }) =>
    artifact ? { ...artifact, title, href: path, steps: [] } : [],
  );
  return allMade(siteFiles({ name, pages, images: new Map(), graph, findings: [] }, (asset) => Buffer.from(asset)));
}

const documents = (files) => [...files].filter(([path]) => path.endsWith(".html"));

describe("the files of a site", () => {
  it("keeps every title, name and status as text", () => {
    const text = `"><marquee>`;
    const link = { path: "decisions/1.html", title: text };
    const heading = { id: text, text, level: 2 };
    const more = { title: text, section: text, backlinks: [link], headings: [heading, heading] };
    const files = site([decision(1, text, text, { ...more, notices: [{ label: text, to: [link] }] })], text);
    expect(files.get("decisions/1.html")).toContain("&quot;&gt;&lt;marquee&gt;");
    for (const [path, html] of documents(files)) expect(html, path).not.toContain("<marquee");
  });

  it("reaches every page of a large site by relative links, from pages that stay small", () => {
    const pages = Array.from({ length: 300 }, (_, n) => page(`docs/a b/${n}#.html`, `Note ${n}`));
    const files = site([...pages, decision(1, "accepted", "2025-01-01")]);
    const reached = new Set(["index.html"]);
    for (const from of reached) {
      for (const [, href] of files.get(from).matchAll(/ (?:href|src)="([^"#]+)/g)) {
        const path = posix.join(posix.dirname(from), decodeURIComponent(href));
        expect(files.has(path), `${href} in ${from}`).toBe(true);
        if (path.endsWith(".html")) reached.add(path);
      }
    }
    expect(reached.size).toBe(documents(files).length);
    expect(files.get("docs/a b/150#.html").match(/<a /g).length).toBeLessThan(30);
  });

  it("orders the timeline by date and gives way to a page that has its path", () => {
    const decisions = [
      decision(1, "accepted", "2025-03-01"),
      decision(2, "rejected"),
      decision(3, "accepted", "2024-01-01"),
    ];
    const files = site([...decisions, page("timeline.html", "Our history")]);
    const timeline = files.get("timeline-2.html").split('class="timeline"')[1].split("</article>")[0];
    expect(timeline.match(/Choice \d/g)).toEqual(["Choice 1", "Choice 3", "Choice 2"]);
    expect(files.get("timeline.html")).toContain("<title>Our history");
  });

  it("has no graph, timeline or Mermaid where nothing needs them", () => {
    const files = site([page("guide.html", "Guide")]);
    const everything = [...files.keys(), ...documents(files).flat()].join("\n");
    expect(everything).not.toMatch(/graph|timeline|mermaid/i);
  });

  it("loads Mermaid only on a page with a diagram", () => {
    const files = site([page("a.html", "A", { hasDiagram: true }), page("b.html", "B")]);
    expect(files.has("assets/mermaid.js")).toBe(true);
    expect(documents(files).flatMap(([path, html]) => (html.includes("mermaid.js") ? path : []))).toEqual(["a.html"]);
  });
});
