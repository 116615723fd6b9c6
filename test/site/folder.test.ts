import { readdirSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { applySiteEdits, planSiteEdits, siteFolder } from "../../src/site/folder.js";
import { emptyFolder } from "../support/sandbox.js";

const MARKER = "out/.specwarden-site.json";

function build(box, files, out = "out") {
  const folder = siteFolder({ root: box.dir }, box.path(out));
  const edits = planSiteEdits(folder, new Map(Object.entries(files).map(([path, text]) => [path, () => text])));
  applySiteEdits(folder, edits);
  return edits;
}

const listing = (box) => readdirSync(box.dir, { recursive: true }).sort();

it("removes its stale pages and their folders, keeps other files, and writes only what changed", () => {
  const box = emptyFolder();
  build(box, { "index.html": "a", "same.html": "b", "old/x.html": "c", "shared/y.html": "d" });
  box.write({ "out/CNAME": "docs.example.com", "out/shared/mine.txt": "mine" });
  const { write } = build(box, { "index.html": "new", "same.html": "b" });
  expect([...write.keys()]).toEqual([".specwarden-site.json", "index.html"]);
  expect(listing(box.in("out"))).toEqual([
    ".specwarden-site.json",
    "CNAME",
    "index.html",
    "same.html",
    "shared",
    "shared/mine.txt",
  ]);
  expect(JSON.parse(box.read(MARKER))).toEqual({ files: ["index.html", "same.html"] });
});

it("takes a folder that holds only a worktree's .git", () => {
  const box = emptyFolder().write({ "out/.git": "gitdir: elsewhere\n" });
  build(box, { "index.html": "a" });
  expect([box.read("out/index.html"), box.read("out/.git")]).toEqual(["a", "gitdir: elsewhere\n"]);
});

const marked = (...files) => ({ [MARKER]: JSON.stringify({ files }) });

it.each([
  ["a folder of other files", { "out/notes.txt": "mine" }, "did not make"],
  ["a file", { out: "mine" }, "not a folder"],
  ["a file that was added under a page's name", { ...marked(), "out/docs/a.html": "mine" }, "needs this name"],
  ["a file that was added under a folder's name", { ...marked(), "out/docs": "mine" }, "needs this name"],
  ["a damaged list", { [MARKER]: '{ "files": [' }, "damaged"],
  ["a list that leads out of the folder", { ...marked("../notes.txt"), "notes.txt": "mine" }, "leads out"],
])("refuses %s, and changes nothing", (_, files, message) => {
  const box = emptyFolder().write(files);
  const before = listing(box);
  expect(() => build(box, { "index.html": "a", "docs/a.html": "b" })).toThrow(message);
  expect(listing(box)).toEqual(before);
  for (const [path, text] of Object.entries(files)) expect(box.read(path)).toBe(text);
});

it("removes nothing through a link", () => {
  const box = emptyFolder().write({ ...marked("docs/a.html"), "mine/a.html": "mine" });
  symlinkSync("../mine", box.path("out/docs"));
  expect(() => build(box, { "index.html": "a" })).toThrow("symbolic link");
  expect(box.read("mine/a.html")).toBe("mine");
});

it.each([".git/site", ".specweave/docs/public/site", ".specweave/increments/site"])("does not build in %s", (out) => {
  expect(() => build(emptyFolder(), { "index.html": "a" }, out)).toThrow("cannot go inside");
});
