import { expect, test } from "vitest";
import { capability, deltaOf, requirement, SPEC, section } from "../../support/capabilities.js";
import { repository, type Sandbox } from "../../support/sandbox.js";

const rows = (text: string) => requirement("Rows", text);

/** A guarded server, three people with hooks, and a forge that merges requests with none. */
function team() {
  const first = repository({
    [SPEC]: capability(rows("It SHALL write CSV. It SHALL hold every row.")),
    "src/export.js": "1\n",
  });
  first.sw("init", "--scope", "owner");
  first.commit();
  first.git("clone", "--quiet", "--bare", ".", "../server.git");
  first.in("../server.git").sw("hooks", "install", "--server");
  const clone = (name: string) => {
    first.git("clone", "--quiet", "../server.git", `../${name}`);
    const box = first.in(`../${name}`, { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: `${name}@example.com` });
    if (name !== "forge") box.sw("hooks", "install");
    return box;
  };
  return ["one", "two", "three", "forge"].map(clone);
}

function startBranch(box: Sandbox, branch: string, title: string, ...flags: string[]) {
  box.git("switch", "--quiet", "--no-track", "--create", branch, "origin/main");
  return box.json("inc", title, "--task", "Build it", ...flags).increment.id;
}

function finish(box: Sandbox) {
  box.sw("task", "done", "1");
  return box.json("done");
}

function push(box: Sandbox) {
  box.commit();
  box.git("push", "--quiet", "origin", "HEAD");
}

/** The pipeline's check, then the merge button. */
function land(forge: Sandbox, branch: string, how: "merge" | "squash" | "rebase") {
  const tip = `origin/${branch}`;
  forge.git("fetch", "--quiet");
  expect(forge.json("check", "--range", `main..${tip}`)).toMatchObject({ code: 0, findings: [] });
  if (how === "merge") forge.git("merge", "--no-ff", "--no-edit", tip);
  if (how === "rebase") forge.git("cherry-pick", `main..${tip}`);
  if (how === "squash") {
    forge.git("merge", "--squash", tip);
    forge.commit();
  }
  forge.git("push", "--quiet", "origin", "main");
}

test("three clones and a server go through two weeks of pull requests, and lose no sentence", {
  timeout: 300_000,
}, () => {
  const [one, two, three, forge] = team();

  // Two features start on one requirement, and both take the first numbers.
  const separator = startBranch(one, "separator", "Separator");
  one.sw("new", "delta", "export", "--modify", "Rows");
  one.replace(deltaOf(separator), "write CSV.", "write CSV with commas.");
  const { path: record } = one.json("adr", "new", "Use a separator", "--status", "accepted").decision;
  one.write({ [record]: `${one.read(record)}\nWe use commas.\n` });
  finish(one);
  push(one);

  const privacy = startBranch(two, "privacy", "Privacy");
  expect([separator, privacy]).toEqual(["0001-separator", "0001-privacy"]);
  const { path: rival } = two.json("adr", "new", "Mask accounts", "--status", "accepted").decision;
  two.write({
    [rival]: `${two.read(rival)}\nWe mask them.\n`,
    [deltaOf(privacy)]: section(
      "MODIFIED",
      rows("It SHALL write CSV. It SHALL hold every row. It MUST mask accounts."),
    ),
    "test/privacy.test.js": '// ADR-0001\nit("0001/AC-US1-01 masks accounts");\n',
  });
  push(two);

  // Review changes the first one's accepted record and its folded delta.
  one.replace(record, "commas", "semicolons").replace(deltaOf(separator), "commas", "semicolons");
  expect(one.json("check")).toMatchObject({ code: 0, rules: expect.arrayContaining(["delta-edited"]) });
  one.sw("reopen", "1");
  one.sw("rename", "1", "Semicolons");
  one.sw("done");
  push(one);
  land(forge, "separator", "merge");
  one.replace(record, "We use semicolons", "We use tabs").git("fetch", "--quiet");
  expect(one.refused()).toContain("decision-sealed");

  // The second one meets the collisions and the other's change.
  two.git("fetch", "--quiet");
  expect(two.refused("merge", "--no-edit", "origin/main")).toContain("sw renumber");
  expect(two.json("renumber")).toMatchObject({
    code: 0,
    findings: [],
    all: [{ kind: "increment" }, { kind: "decision" }],
  });
  expect(two.read("test/privacy.test.js")).toBe('// ADR-0002\nit("0002/AC-US1-01 masks accounts");\n');
  two.commit();
  expect(finish(two)).toMatchObject({ code: 0, rules: ["delta-merged"] });
  push(two);

  // A third feature starts before that has landed, and is paused for a hotfix.
  three.git("fetch", "--quiet");
  const visible = startBranch(three, "visible", "Visible rows");
  three.sw("new", "delta", "export", "--modify", "Rows");
  three.replace(deltaOf(visible), "every row", "every visible row").sw("pause");
  push(three);
  land(forge, "privacy", "squash");
  startBranch(three, "hotfix", "Stop the timeout", "--type", "hotfix");
  three.write({ "src/export.js": "2\n" }).commit();
  finish(three);
  push(three);
  land(forge, "hotfix", "rebase");

  // The hotfix was wrong, and is reverted.
  two.git("fetch", "--quiet");
  two.git("switch", "--quiet", "--no-track", "--create", "revert", "origin/main");
  two.git("revert", "--no-commit", "HEAD~2..HEAD");
  push(two);
  land(forge, "revert", "merge");

  // The third feature is folded on its old base, so git stops in the spec. Taking the trunk's side loses nothing.
  three.git("switch", "--quiet", "visible");
  three.sw("resume");
  finish(three);
  three.commit();
  three.git("fetch", "--quiet");
  expect(three.refused("merge", "--no-edit", "origin/main")).toContain("CONFLICT");
  three.git("checkout", "--theirs", SPEC);
  three.git("add", SPEC);
  expect(three.json("check", "--staged").rules).toEqual(["requirement-dropped"]);
  three.sw("reopen", visible);
  three.sw("done");
  push(three);
  land(forge, "visible", "merge");

  expect(forge.read(SPEC)).toBe(
    capability(rows("It SHALL write CSV with semicolons. It SHALL hold every visible row. It MUST mask accounts.")),
  );
  expect(forge.read("src/export.js")).toBe("1\n");
  // No request held a generated page.
  expect(forge.has(".specweave/docs/living")).toBe(false);
  forge.sw("sync");
  expect(forge.read(".specweave/docs/living/capabilities/export.md")).toMatch(/Changed by \[0001.*\[0002.*\[0003/);
  expect(forge.json("check", "--all")).toMatchObject({ code: 0, findings: [] });
  expect(forge.json("audit")).toMatchObject({ code: 0 });
});
