import { readdirSync, statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";
import { eventually, serving } from "../../support/serving.js";

const GUIDE = ".specweave/docs/public/guide.md";
const FILES = {
  ...increment("0001-zanzibar"),
  ".specweave/docs/internal/zanzibar.md": "# Zanzibar pricing\n",
  [GUIDE]: "# Guide\n\nSee [the rest](missing.md).\n",
};

/** The names and contents of all that a folder holds. */
const everything = (box) =>
  readdirSync(box.dir, { recursive: true })
    .map((path) => `${path}\n${statSync(box.path(path)).isFile() ? box.read(path) : ""}`)
    .join("\n");

describe("sw site", () => {
  it("builds where git does not look, warns of a broken link, and has nothing to do a second time", () => {
    const repo = project(FILES);
    expect(repo.sw("site", "--dry-run")).toContain(".specweave/site/index.html");
    expect(repo.has(".specweave/site")).toBe(false);
    const built = repo.in(".specweave/docs").json("site");
    expect(built).toMatchObject({ code: 0, out: ".specweave/site" });
    expect(built.findings).toContainEqual(expect.objectContaining({ severity: "warning", path: GUIDE, line: 3 }));
    expect(repo.has(".specweave/site/index.html")).toBe(true);
    expect(repo.changes()).toBe("");
    expect(repo.json("site").edits).toEqual([]);
  });

  it("leaves nothing internal when the public site is built over the whole one", () => {
    const repo = project(FILES);
    const out = repo.in("../published");
    repo.sw("site", "--out", "../published");
    expect(/zanzibar/i.test(everything(out))).toBe(true);
    repo.sw("site", "--public", "--out", "../published");
    expect(/zanzibar/i.test(everything(out))).toBe(false);
    expect(out.read("index.html")).toContain("Guide");
  });

  it.each([
    [["--out", "."], 1, "site-folder"],
    [["--port", "80"], 2, "usage"],
    [["--serve", "--port", "70000"], 2, "usage"],
  ])("refuses %j", (flags, code, rule) => {
    const repo = project(FILES);
    expect(repo.json("site", ...flags)).toMatchObject({ code, rules: [rule] });
    expect(repo.changes()).toBe("");
  });
});

describe("sw site --serve", () => {
  const front = async ({ url }) => (await fetch(url)).text();

  it("keeps the last good site while the configuration is broken, and writes nothing", async () => {
    const repo = project(FILES);
    const server = await serving(repo, "--public");
    repo.write({ ".specweave/config.json": '{ "decisions": { "fol', [GUIDE]: "# Handbook\n" });
    await eventually(() => expect(server.output).toContain("config-invalid"));
    expect(await front(server)).toContain("Guide");
    repo.configure({});
    await eventually(async () => expect(await front(server)).toContain("Handbook"));
    expect(await server.stop("SIGINT")).toBe(0);
    expect(repo.has(".specweave/site")).toBe(false);
  });

  it("holds back a half-saved file until the next change", async () => {
    const repo = project(FILES);
    const server = await serving(repo);
    const before = await front(server);
    repo.write({ ".specweave/increments/0001-zanzibar/metadata.json": '{ "sta' });
    await eventually(() => expect(server.output).toMatch(/metadata\.json:1[\s\S]*last good site/));
    expect(await front(server)).toBe(before);
    repo.write({ [GUIDE]: "# Handbook\n" });
    await eventually(() => expect(server.output).toContain("Rebuilt"));
    expect(await front(server)).not.toBe(before);
  });

  it("prints one JSON document, and keeps --out up to date", async () => {
    const repo = project(FILES);
    const server = await serving(repo, "--json", "--public", "--out", "out");
    repo.write({ [GUIDE]: "# Handbook\n" });
    await eventually(() => expect(repo.read("out/index.html")).toContain("Handbook"));
    expect(await server.stop("SIGTERM")).toBe(0);
    expect(JSON.parse(server.output)).toMatchObject({ ok: true, url: server.url });
  });

  it("does not start without a good site", () => {
    const repo = project({ ".specweave/config.json": "{" });
    expect(repo.json("site", "--serve", "--port", "0")).toMatchObject({ code: 2, rules: ["config-invalid"] });
  });
});
