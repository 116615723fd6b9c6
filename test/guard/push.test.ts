import { describe, expect, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { checkPush } from "../../src/guard/push.js";
import { increment, record } from "../support/fixtures.js";
import { settings, waiver } from "../support/judge.js";
import { project } from "../support/sandbox.js";

const PATH = "docs/adr/0001-invoices.md";
const SEALED = ["decision-sealed"];
const ADOPTED = { ".specweave/specwarden.json": "{}" };
const UNSEAL = settings({ rules: { "decision-sealed": "off" } });
const saying = (text, status = "accepted") => ({ [PATH]: record(status, text) });

/** A clone with no hooks, and an empty server. */
function team(files = { ...ADOPTED, ...saying("A") }, branch = "main") {
  const repo = project(files);
  repo.git("branch", "-M", branch);
  repo.git("init", "-q", "--bare", "-b", branch, "../server.git");
  repo.git("remote", "add", "origin", repo.path("../server.git"));
  return repo;
}

function published(...args) {
  const repo = team(...args);
  repo.git("push", "-qu", "origin", "HEAD");
  return repo;
}

/** What pre-push refuses, given what git itself hands that hook. Nothing is pushed. */
async function refusals(repo, remote, ...args) {
  repo.write({ "../spy/pre-push": '#!/bin/sh\ncat > "$HOME/updates"\n' });
  repo.git("-c", `core.hooksPath=${repo.path("../spy")}`, "push", "-q", "--dry-run", remote, ...args);
  const findings = await withRepository(repo.dir, (opened) => checkPush(opened, remote, repo.read("../updates")));
  return findings.filter(({ severity }) => severity === "error").map(({ rule }) => rule);
}

describe("pre-push", () => {
  test("judges every kind of ref, and a commit once", async () => {
    const repo = published();
    repo.git("push", "-q", "origin", "main:gone");
    repo.git("tag", "-am", "Tree", "tree", "HEAD^{tree}");
    repo.git("tag", "blob", `HEAD:${PATH}`);
    repo.git("notes", "add", "-m", "Note");
    expect(await refusals(repo, "origin", "tree", "blob", "refs/notes/*", ":gone", "main:new")).toEqual([]);
    repo.write(saying("B")).commit();
    repo.git("tag", "light");
    repo.git("tag", "-am", "Release", "annotated");
    for (const refs of [["light"], ["annotated"], ["main:new", "main:gone", "--tags", "main"]]) {
      expect(await refusals(repo, "origin", ...refs)).toEqual(SEALED);
    }
  });

  test("leaves alone what this remote has, by name or address, but not what only another has", async () => {
    const repo = published();
    repo.write(saying("B")).commit();
    repo.git("push", "-q");
    repo.commit();
    for (const remote of ["origin", repo.path("../server.git")]) {
      expect(await refusals(repo, remote, "main:new")).toEqual([]);
    }
    repo.git("init", "-q", "--bare", "../second.git");
    repo.git("remote", "add", "second", repo.path("../second.git"));
    expect(await refusals(repo, "second", "main")).toEqual(SEALED);
  });

  test("does not let a mended breach reach the default branch without its mending", async () => {
    const repo = published();
    const breach = repo.write(saying("B")).commit();
    repo.write(saying("A")).commit();
    repo.git("push", "-q", "origin", "main:side");
    expect(await refusals(repo, "origin", `${breach}:main`)).toEqual(SEALED);
  });

  test("does not let a branch drop the commit that mended its breach", async () => {
    const repo = published();
    const breach = repo.write(saying("B")).commit();
    const mend = repo.write(saying("A")).commit();
    repo.commit();
    repo.git("push", "-q", "origin", "main:side");
    expect(await refusals(repo, "origin", `+${mend}:side`)).toEqual([]);
    expect(await refusals(repo, "origin", `+${breach}^:side`)).toEqual([]);
    expect(await refusals(repo, "origin", `+${breach}:side`)).toEqual(SEALED);
    repo.git("reset", "-q", "--hard", breach);
    repo.write({ "other.txt": "In place of the mending\n" }).commit();
    expect(await refusals(repo, "origin", "+main:side")).toEqual(SEALED);
  });

  test.each(["main", "live"])("judges a rewrite of the default branch %s, and of no other", async (branch) => {
    const repo = published(ADOPTED, branch);
    repo.write({ ...saying("A"), ...waiver("0002-b") }).commit();
    repo.git("push", "-q", "origin", branch, `${branch}:side`);
    repo.git("commit", "-q", "--amend", "-m", "Reworded");
    expect(await refusals(repo, "origin", `+${branch}`)).toEqual([]);
    repo.write(saying("B")).commit("--amend");
    expect(await refusals(repo, "origin", `+${branch}`)).toEqual(SEALED);
    expect(await refusals(repo, "origin", `+HEAD^:${branch}`)).toEqual([...SEALED, "waiver-invalid"]);
    expect(await refusals(repo, "origin", "+HEAD:side")).toEqual([]);
  });

  test("a rewrite may copy an old breach or drop it, but not make one", async () => {
    const repo = published();
    repo.write(saying("B")).commit();
    repo.git("push", "-q");
    repo.git("commit", "-q", "--amend", "-m", "Reworded");
    expect(await refusals(repo, "origin", "+main")).toEqual([]);
    expect(await refusals(repo, "origin", "+HEAD^:main")).toEqual([]);
    repo.write(saying("C")).commit("--amend");
    expect(await refusals(repo, "origin", "+main")).toEqual(SEALED);
  });

  test.each([team, published])("forgives what was done before sw init, on any ref (%#)", async (start) => {
    const repo = start(saying("A"));
    repo.write(saying("B")).commit();
    repo.git("tag", "v1");
    repo.git("switch", "-qc", "old");
    repo.write({ ...increment("0001-a"), ...increment("0002-b") }).commit();
    repo.git("switch", "-q", "main");
    repo.write(ADOPTED).commit();
    expect(await refusals(repo, "origin", "v1", "old", "main")).toEqual([]);
    repo.write(saying("C")).commit();
    expect(await refusals(repo, "origin", "v1", "old", "main")).toEqual(SEALED);
  });

  test("forgives that only once, though Specwarden is removed and taken up again", async () => {
    const repo = published();
    repo.remove(".specweave/specwarden.json");
    repo.commit();
    repo.git("push", "-q");
    repo.write(saying("B")).commit();
    repo.write(ADOPTED).commit();
    expect(await refusals(repo, "origin", "main")).toEqual(SEALED);
  });

  test("a setting that unseals lands on the trunk on its own", async () => {
    const repo = published();
    repo.write(UNSEAL).commit();
    repo.write(saying("B")).commit();
    for (const to of ["main", "side"]) expect(await refusals(repo, "origin", `main:${to}`)).toEqual(SEALED);
    repo.git("push", "-q", "origin", "main:side");
    expect(await refusals(repo, "origin", "main")).toEqual(SEALED);
    repo.git("push", "-q", "origin", "HEAD^:main");
    expect(await refusals(repo, "origin", "main")).toEqual([]);
  });

  test("a branch that merges the default branch takes its text of a record that both sealed", async () => {
    const repo = published({ ...ADOPTED, ...saying("A", "proposed") });
    repo.write(saying("Main")).commit();
    repo.git("switch", "-qc", "side", "HEAD^");
    repo.write(saying("Side")).commit();
    repo.git("push", "-q", "origin", "main", "side");
    repo.git("merge", "-q", "-Xtheirs", "main");
    expect(await refusals(repo, "origin", "side")).toEqual([]);
  });

  test("a shallow clone pushes what it can show", async () => {
    const repo = published();
    repo.commit();
    repo.git("push", "-q");
    repo.git("clone", "-q", "--depth=1", `file://${repo.path("../server.git")}`, "../shallow");
    const clone = repo.in("../shallow");
    clone.git("notes", "add", "-m", "Note");
    clone.commit();
    expect(await refusals(clone, "origin", "main", "main:new", "refs/notes/*")).toEqual([]);
    clone.write(saying("B")).commit();
    expect(await refusals(clone, "origin", "main")).toEqual(SEALED);
    clone.git("init", "-q", "--bare", "../second.git");
    await expect(refusals(clone, clone.path("../second.git"), "main")).rejects.toMatchObject({ exitCode: 2 });
  });
});

describe("pre-receive", () => {
  test("reads quarantined objects, refuses all refs together, and guards the branch that HEAD names", () => {
    const repo = team(ADOPTED, "live");
    const server = repo.in("../server.git");
    server.sw("hooks", "install", "--server");
    repo.write(saying("A")).commit();
    repo.git("push", "-q", "origin", "live", "live:main");
    const breach = repo.write(saying("B")).commit();
    const said = repo.refused("push", "origin", "live:side", "HEAD^:refs/heads/honest");
    expect(said).toContain(`remote: ✗ decision-sealed  ${PATH}`);
    expect(server.git("branch", "--format=%(refname:short)")).toBe("live\nmain");
    expect(server.run("git", ["cat-file", "-e", breach]).code).not.toBe(0);
    repo.git("push", "-q", "origin", "+HEAD~2:main");
    expect(repo.refused("push", "origin", "+HEAD~2:live")).toContain("rewrites the default branch");
    server.git("config", "receive.denyDeleteCurrent", "ignore");
    expect(repo.refused("push", "origin", ":live")).toContain("deletes the default branch");
  });

  test.each([
    ["master", "main"],
    ["main", "master"],
  ])("a new branch %s, which would take the place of %s as the default, must keep its records", (name, trunk) => {
    const repo = team(ADOPTED, trunk);
    const server = repo.in("../server.git");
    server.git("symbolic-ref", "HEAD", `refs/heads/${name === "master" ? name : "unborn"}`);
    server.sw("hooks", "install", "--server");
    repo.write(saying("A")).commit();
    repo.git("push", "-q", "origin", trunk, "HEAD^:refs/heads/trunk");
    expect(repo.refused("push", "origin", `HEAD^:refs/heads/${name}`)).toContain("decision-sealed");
    repo.git("push", "-q", "origin", `HEAD:refs/heads/${name}`);
  });

  test("runs git no more often for many refs than for one", () => {
    const repo = published();
    repo.in("../server.git").sw("hooks", "install", "--server");
    const runs = (name, count) => {
      const commits = Array.from(
        { length: count },
        (_, at) =>
          `commit refs/heads/${name}/${at}\ncommitter Dev <dev@example.com> ${at} +0000\ndata 1\n${name}\nfrom main\n`,
      );
      repo.run("git", ["fast-import", "--quiet"], commits.join("\n"));
      repo.in(".", { GIT_TRACE: repo.path(`../${name}.log`) }).git("push", "-q", "origin", `refs/heads/${name}/*`);
      return repo.read(`../${name}.log`).match(/built-in: git (rev-|cat-file|diff-tree|merge-base|for-each)/g).length;
    };
    expect(runs("b", 150)).toBe(runs("a", 1));
  });
});
