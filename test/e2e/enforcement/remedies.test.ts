import { describe, expect, test } from "vitest";
import { increment, record } from "../../support/fixtures.js";
import { guarded } from "../../support/sandbox.js";

const PATH = "docs/adr/0001-invoices.md";
const AT = ".specweave/increments";

/** Runs the command that follows a label in a refusal, as a user would paste it. */
function follow(repo, said, label) {
  const command = new RegExp(`${label}: +(.+)`).exec(said)?.[1];
  expect(command, said).toBeDefined();
  return repo.ok("sh", "-c", command);
}

describe("a proposal that was edited here and accepted on the other side", () => {
  function refusedMerge() {
    const repo = guarded({ [PATH]: record("proposed") });
    repo.configure({ decisions: { seal: "decided" } }).commit();
    repo.git("switch", "-qc", "theirs");
    repo.write({ [PATH]: record("accepted") }).commit();
    repo.git("switch", "-q", "main");
    repo.replace(PATH, "ten years", "one year").commit();
    return { repo, said: repo.refused("merge", "theirs") };
  }

  test("can drop the edit", () => {
    const { repo, said } = refusedMerge();
    follow(repo, said, "Drop the edit");
    repo.commit();
    expect(repo.read(PATH)).toBe(record("accepted"));
  });

  test("can keep it as a new decision", () => {
    const { repo, said } = refusedMerge();
    follow(repo, said, "Keep your edit as a new decision");
    repo.commit();
    expect(repo.read(PATH)).toContain("ten years");
    expect(repo.read("docs/adr/0002-keep-invoices.md")).toContain("one year");
  });
});

describe("a slip of the pen that was mended in a commit of its own", () => {
  function mendedOn(branch, to = "receive") {
    const repo = guarded({ [PATH]: record().replace("ten years", "ten years, and recieve none") });
    repo.configure({ decisions: { seal: "merged", corrections: true } }).commit();
    const base = repo.git("rev-parse", "HEAD");
    repo.git("switch", "-qC", branch);
    repo.replace(PATH, "recieve", to).commit("--no-verify");
    return { repo, range: `${base}..HEAD` };
  }

  test.each(["work", "main"])("on %s is put on record afterwards, and then stands in the audit", (branch) => {
    const { repo, range } = mendedOn(branch);
    follow(repo, repo.run("sw", ["check", "--range", range]).output, "on record, and commit");
    repo.commit();
    expect(repo.sw("check", "--range", range)).toContain("ADR-0001 is corrected");
    repo.git("switch", "-qC", "main");
    expect(repo.json("audit")).toMatchObject({
      ok: true,
      findings: [{ state: "mended" }],
      corrections: [{ changes: [{ old: "recieve", new: "receive" }] }],
    });
  });

  test("is left alone unless it is named", () => {
    const { code, output } = mendedOn("work").repo.run("sw", ["adr", "correct", "--reason", "Spelling"]);
    expect([code, output]).toEqual([1, expect.stringContaining("name the record")]);
  });

  test("is no way round the bounds", () => {
    const { repo, range } = mendedOn("work", "delete");
    expect(repo.run("sw", ["check", "--range", range]).output).not.toContain("sw adr correct");
    const { code, output } = repo.run("sw", ["adr", "correct", "1", "--reason", "Spelling"]);
    expect([code, output]).toEqual([1, expect.stringContaining("more than a slip of the pen")]);
  });
});

describe("one increment too many", () => {
  test("that was made by hand can be queued", () => {
    const repo = guarded(increment("0001-a"));
    const said = repo.write(increment("0002-b")).refused();
    expect(said).not.toMatch(/--backlog|--force|--scope/);
    follow(repo, said, "Queue the new one");
    repo.commit();
    repo.sw("close", "1", "--abandon", "--reason", "Not wanted");
    expect(repo.json("start", "2").increment.status).toBe("active");
  });

  test("that is in the backlog already is not sent there, nor to a waiver that is not allowed", () => {
    const repo = guarded({ ...increment("0001-a"), ...increment("0002-b", "backlog") });
    expect(repo.run("sw", ["start", "2"]).output).toMatch(/^(?![\s\S]*(?:--backlog|sw waive))[\s\S]*--force/);
    repo.configure({ waivers: { allow: [] } }).commit();
    expect(repo.run("sw", ["start", "2"]).output).toMatch(/^(?![\s\S]*--force)[\s\S]*sw close 0001-a/);
  });
});

test("an amendment drops an edit that the amended commit slipped through", () => {
  const repo = guarded({ [PATH]: record() });
  repo.replace(PATH, "ten years", "one year").commit("--no-verify");
  repo.replace(PATH, "status: accepted", "status: deprecated");
  follow(repo, repo.refused("commit", "--all", "--amend", "--no-edit"), "Drop the edit");
  expect(repo.read(PATH)).toBe(record());
});

test("a record whose number another folder has too is named by its path", () => {
  const repo = guarded({ [PATH]: record(), "docs/decisions/0001-other.md": record() });
  follow(repo, repo.replace(PATH, "ten years", "one year").refused(), "Keep your edit as a new decision");
  expect(repo.read("docs/adr/0002-keep-invoices.md")).toContain("one year");
});

test("an edit to a superseded record is not sent to a command that refuses it", () => {
  const repo = guarded({ [PATH]: record() });
  repo.sw("adr", "supersede", "1", "Keep less");
  const justMarked = repo.replace(PATH, "ten years", "one year").refused();
  expect(justMarked).toContain(`git restore -p -SW ${PATH}`);
  expect(justMarked).not.toContain("sw adr");
  repo.replace(PATH, "one year", "ten years").commit();
  const later = repo.replace(PATH, "ten years", "one year").refused();
  expect(later).not.toContain("sw adr amend");
  follow(repo, later, "Keep your edit as a new decision");
});

test("in a subfolder, a git command comes with the way to the root", () => {
  const repo = guarded({ [PATH]: record(), "src/pay/a.ts": "" }).replace(PATH, "ten years", "one year");
  const below = repo.in("src/pay");
  const way = "Run git from the root of the repository:  cd ../../";
  expect(below.refused("commit", "-am", "Work")).toContain(way);
  expect(below.run("sw", ["check"]).output).toContain(way);
  expect(repo.refused("commit", "-am", "Work")).not.toContain("from the root");
  expect(below.sw("adr", "supersede", "1", "--from-edit")).toContain(way);
  expect(below.sw("status")).not.toContain("from the root");
});

describe("a change that is staged in part", () => {
  test("names the successor that commit -a leaves out", () => {
    const repo = guarded({ [PATH]: record() });
    repo.sw("adr", "supersede", "1", "Keep less");
    follow(repo, repo.refused("commit", "-am", "Work"), "Stage the rest");
    repo.git("commit", "-qam", "Work");
    expect(repo.changes()).toBe("");
  });

  test("names the closing that is not staged", () => {
    const repo = guarded(increment("0001-a", "active", "x"));
    repo.write({ ...increment("0001-a", "completed", "x"), ...increment("0002-b") });
    repo.git("add", `${AT}/0002-b`);
    follow(repo, repo.refused("commit", "-m", "Work"), "Stage the rest");
    repo.git("commit", "-qm", "Work");
    expect(repo.changes()).toBe("");
  });

  test("is not blamed where the working tree is at fault too", () => {
    const repo = guarded({ [PATH]: record() }).replace(PATH, "ten years", "one year");
    repo.git("add", "--all");
    expect(repo.replace(PATH, "one year", "two years").refused("commit", "-m", "Work")).not.toContain("not staged");
  });
});

test("a redaction that comes with its setting is neither shown nor told to go back", () => {
  const repo = guarded({ [PATH]: record("accepted", "The key is hunter2.") });
  const base = repo.git("rev-parse", "HEAD");
  const allowed = repo.configure({ waivers: { allow: ["decision-sealed"] } }).commit();
  repo.replace(PATH, "hunter2", "redacted").sw("waive", "decision-sealed", PATH, "--reason", "A leaked key");
  repo.commit();
  const { code, output } = repo.run("sw", ["check", "--range", `${base}..HEAD`]);
  expect(code).toBe(1);
  expect(output).toContain("waivers.allow on its own");
  expect(output).not.toMatch(/hunter2|Put it back/);
  repo.sw("check", "--range", `${allowed}..HEAD`);
});

describe("the way back from an edit that slipped through", () => {
  function slipped() {
    const repo = guarded({ [PATH]: record() });
    repo.git("tag", "base");
    repo.replace(PATH, "ten years", "one year").commit("--no-verify");
    return repo;
  }
  const said = (repo, base = "base") => repo.run("sw", ["check", "--range", `${base}..HEAD`]).output;

  test("keeps a name that the record took since", () => {
    const repo = slipped();
    repo.git("mv", PATH, "docs/adr/0001-keep.md");
    repo.commit();
    follow(repo, said(repo), "Put it back, and commit");
    repo.commit();
    expect(repo.git("ls-files", "docs/adr")).toBe("docs/adr/0001-keep.md");
    repo.sw("check", "--range", "base..HEAD");
  });

  test("leads to the sealed text, past an earlier edit", () => {
    const repo = slipped();
    repo.replace(PATH, "one year", "two years").commit("--no-verify");
    follow(repo, said(repo, "HEAD^"), "Put it back, and commit");
    repo.commit();
    expect(repo.read(PATH)).toBe(record());
  });

  test("leaves a status that has moved on", () => {
    const repo = slipped();
    repo.sw("adr", "deprecate", "1");
    repo.commit();
    expect(said(repo)).toMatch(/leave it deprecated, and commit: +git restore .*-p /);
  });
});

test.each([[["--depth=1"]], [["--single-branch"]]])("a clone made with %s is told how to get the base", (flags) => {
  const repo = guarded();
  repo.git("switch", "-qc", "side");
  repo.commit();
  repo.git("clone", "-q", ...flags, `file://${repo.dir}`, "../clone");
  const clone = repo.in("../clone");
  const check = ["check", "--range", "origin/main..HEAD"];
  follow(clone, clone.run("sw", check).output, "(?:Fetch the rest|fetch it)");
  clone.sw(...check);
});

describe("two sides that took one number", () => {
  function apart(ours, theirs) {
    const repo = guarded();
    repo.git("branch", "ours");
    repo.write(theirs).commit();
    repo.git("switch", "-q", "ours");
    repo.write(ours).commit();
    return repo;
  }
  const increments = () => apart(increment("0001-ours"), increment("0001-theirs"));

  test.each([
    ["ours", "main"],
    ["main", "ours"],
  ])("on %s, merging %s, the one that the default branch lacks gives way", (into, from) => {
    const repo = apart({ "docs/adr/0001-ours.md": record() }, { "docs/adr/0001-theirs.md": record("accepted", "B") });
    repo.git("switch", "-q", into);
    follow(repo, repo.refused("merge", from), "Give it the next free number");
    repo.commit();
    expect(repo.git("ls-files", "docs/adr")).toBe("docs/adr/0001-theirs.md\ndocs/adr/0002-ours.md");
  });

  test.each([
    ["a record", (name) => ({ [`docs/adr/${name}.md`]: record("accepted", name.slice(5)) }), "docs/adr"],
    ["an increment", (name) => increment(name, "completed", "x"), AT],
  ])("%s that landed under another number is dropped from its branch, not doubled", (_, named, folder) => {
    const repo = apart(named("0001-ours"), { ...named("0001-theirs"), ...named("0002-ours") });
    follow(repo, repo.refused("merge", "main"), "old copy of 0002-ours\\S*");
    repo.commit();
    expect(repo.git("diff", "main", "--", folder)).toBe("");
  });

  test("the waiver may come before the new number", () => {
    const repo = increments();
    const said = repo.refused("merge", "main");
    follow(repo, said, "Open both, on record");
    const reply = repo.sw("renumber", /sw waive \S+ (\S+)/.exec(said)[1]);
    expect(reply.match(/Waiver on record.*/g)).toEqual([expect.stringContaining("-0002-")]);
    repo.commit();
    expect(repo.git("ls-files", ".specweave/waivers")).toMatch(/^[^\n]*-0002-[^\n]*$/);
  });

  test("after a rebase, the increment is waived by the name that it has now", () => {
    const repo = increments();
    repo.git("rebase", "-q", "main");
    repo.sw("renumber", `${AT}/0001-ours`);
    repo.commit();
    repo.sw("waive", "one-open-increment", `${AT}/0002-ours`, "--reason", "Both are urgent");
    repo.commit();
    repo.sw("check", "--range", "main..HEAD");
  });

  const successions = (repo) =>
    Object.fromEntries(
      repo
        .json("adr", "list")
        .decisions.flatMap(({ path, supersededBy }) => (supersededBy.length > 0 ? [[path, supersededBy]] : [])),
    );

  function superseding(theirs) {
    const repo = apart({ "docs/adr/0001-old.md": record() }, theirs);
    repo.write({
      "docs/adr/0001-old.md": record("superseded by ADR-0002"),
      "docs/adr/0002-new.md": record("accepted", "New", "supersedes: [ADR-0001]\n"),
    });
    repo.commit();
    return repo;
  }

  test("a rebased pointer follows the record that points back", () => {
    const repo = superseding({ "docs/adr/0001-theirs.md": record("accepted", "B") });
    repo.git("rebase", "-q", "main");
    expect(repo.json("renumber", "docs/adr/0001-old.md").findings).toEqual([]);
    repo.commit();
    expect(successions(repo)).toEqual({ "docs/adr/0003-old.md": ["ADR-0002"] });
    repo.sw("check", "--range", "main..HEAD");
  });

  test("both ends of a succession can be renumbered in one merge", () => {
    const repo = superseding({
      "docs/adr/0001-theirs.md": record("accepted", "B"),
      "docs/adr/0002-more.md": record("accepted", "C"),
    });
    repo.refused("merge", "main");
    for (const name of ["0001-old", "0002-new"]) expect(repo.json("renumber", name).findings).toEqual([]);
    repo.commit();
    expect(successions(repo)).toEqual({ "docs/adr/0003-old.md": ["ADR-0004"] });
  });

  test("a successor gives way to the record that it superseded, which the other side renumbered", () => {
    const repo = guarded({ "docs/adr/0001-old.md": record(), "docs/adr/0001-rival.md": record("accepted", "B") });
    repo.git("branch", "ours");
    repo.sw("renumber", "0001-old");
    repo.commit();
    repo.git("switch", "-q", "ours");
    repo.write({
      "docs/adr/0001-old.md": record("superseded by ADR-0002"),
      "docs/adr/0002-new.md": record("accepted", "New"),
    });
    repo.commit();
    follow(repo, repo.refused("merge", "main"), "Give it the next free number");
    repo.commit();
    expect(successions(repo)).toEqual({ "docs/adr/0002-old.md": ["ADR-0003"] });
  });

  test.each([
    ["0002-old", "0003-old", "ADR-0002"],
    ["0002-new", "0002-old", "ADR-0003"],
  ])("a record that took its successor's number does not point at itself: %s moves", (moves, old, successor) => {
    const repo = guarded({
      "docs/adr/0002-old.md": record("superseded by ADR-0002"),
      "docs/adr/0002-new.md": record("accepted", "New"),
    });
    repo.sw("renumber", moves);
    repo.commit();
    expect(successions(repo)).toEqual({ [`docs/adr/${old}.md`]: [successor] });
  });
});

test.each(["install", "uninstall"])("sw hooks %s keeps what was added to a hook", (command) => {
  const repo = guarded();
  const edited = `${repo.read(".git/hooks/pre-commit")}npm run lint\n`;
  repo.write({ ".git/hooks/pre-commit": edited });
  expect(repo.json("hooks", "status").findings).toMatchObject([
    { rule: "hooks-incomplete", path: ".git/hooks/pre-commit", line: edited.split("\n").length - 1 },
  ]);
  expect(repo.json("hooks", command).rules).toEqual(["hook-replaced"]);
  expect(repo.read(".git/hooks/pre-commit.kept-1")).toBe(edited);
  expect(repo.json("hooks", command).rules).toEqual([]);
});

test("a hook that is put where the warning says runs", () => {
  const repo = guarded().write({ ".git/hooks.before-specwarden/pre-commit": "#!/bin/sh\necho Lint failed\nexit 1\n" });
  expect(repo.write({ "a.txt": "" }).refused()).toContain("Lint failed");
});

describe("a clone and its origin that took one number", () => {
  const OURS = "docs/adr/0002-ours.md";

  function parted() {
    const origin = guarded({ [PATH]: record() });
    const repo = origin.in("../clone");
    origin.git("clone", "--quiet", ".", repo.dir);
    repo.sw("hooks", "install");
    origin.write({ "docs/adr/0002-theirs.md": record("accepted", "Theirs holds.") }).commit();
    repo.write({ [OURS]: record("accepted", "Ours holds.") }).commit();
    repo.git("fetch", "--quiet");
    return repo;
  }

  test("leave no breach where a pull renumbers the newcomer, and the new number is the sealed one", () => {
    const repo = parted();
    repo.refused("merge", "origin/main");
    repo.sw("renumber", OURS);
    const merge = repo.commit();
    expect(repo.json("audit").findings).toEqual([]);

    repo.replace("docs/adr/0003-ours.md", "Ours", "Neither").commit("--no-verify");
    const [finding] = repo.json("check", "--range", `${merge}..HEAD`).findings;
    expect(finding.fix).toContain(`--source ${merge.slice(0, 10)} docs/adr/0003-ours.md`);
  });

  test("leave a breach where the branch itself took the number from a sealed record", () => {
    const repo = guarded({ [PATH]: record() });
    repo.git("switch", "-qc", "theirs");
    repo.git("mv", PATH, "docs/adr/0002-invoices.md");
    repo.write({ "docs/adr/0001-theirs.md": record("accepted", "Theirs holds.") }).commit("--no-verify");
    repo.git("switch", "-q", "main");
    repo.git("merge", "--no-ff", "--no-verify", "-qm", "Merge", "theirs");
    expect(repo.json("audit").findings).toMatchObject([{ state: "standing", path: "docs/adr/0002-invoices.md" }]);
  });

  test("are told by a request's check to merge before they renumber", () => {
    const repo = parted();
    const [{ fix }] = repo.json("check", "--range", "origin/main..main").findings;
    follow(repo, fix.replace(/git merge \w+/, "$& || true"), "First bring the base in");
    follow(repo, fix, "Give it the next free number");
    expect(repo.has("docs/adr/0003-ours.md")).toBe(true);
  });
});

test("an edit to a record that says only who superseded it can be kept as a new decision", () => {
  const repo = guarded({ [PATH]: "# 1. Queue\n\n## Status\n\nAccepted\n\n## Decision\n\nUse one queue.\n" });
  repo.sw("adr", "supersede", "1", "Use Kafka");
  repo.commit();
  repo.replace(PATH, "one queue", "two queues");
  follow(repo, repo.refused(), "Keep your edit as a new decision");
  repo.commit();
  expect(repo.read("docs/adr/0003-queue.md")).toMatch(
    /## Status\n\nAccepted\n\nSupersedes .*\n\n## Decision\n\nUse two/,
  );
});

test.each([
  ["a != b", "a = b"],
  ["!admin", "admin"],
  ["*.example.com", "example.com"],
  ["src/*", "src/"],
])("%s to %s is no slip of the pen", (old, fresh) => {
  const repo = guarded({ [PATH]: record("accepted", `Stop at ${old} today.`) });
  repo.configure({ decisions: { corrections: true } }).commit();
  repo.replace(PATH, old, fresh);
  expect(repo.refused()).not.toContain("sw adr correct");
});

test.each([".specweave/config.json", `${AT}/0001-a/metadata.json`, `${AT}/0001-a/tasks.md`])(
  "a link in the place of %s is not passed over in silence",
  (path) => {
    const repo = guarded(increment("0001-a"));
    repo.git("mv", path, "elsewhere");
    repo.ok("ln", "-s", `${repo.dir}/elsewhere`, path);
    expect(repo.json("status", "--all").findings).toContainEqual(expect.objectContaining({ rule: "unreadable", path }));
  },
);
