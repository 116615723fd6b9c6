import { describe, expect, it } from "vitest";
import { project, repository } from "../../support/sandbox.js";

const ADR = "docs/adr/0001-cents.md";
const PAY = ".specweave/increments/0007-pay";
const record = (title, covers, status = "accepted") =>
  `---\nstatus: ${status}\ncovers: [${covers}]\n---\n\n# ${title}\n\nAmounts are whole numbers, in the smallest unit.\n`;
const increment = (path, front = "") => ({
  [`${path}/metadata.json`]: '{ "status": "active" }\n',
  [`${path}/spec.md`]: `${front}# Pay\n\n### US-001: Pay\n\n- [ ] **AC-US1-01**: Cards work\n- [ ] **AC-US1-02**: Refunds work\n`,
  [`${path}/tasks.md`]: "### T-001: Charge\n\n**Satisfies ACs**: AC-US1-01, AC-US1-02\n**Status**: [ ] pending\n",
});
const message = (repo) => repo.git("log", "-1", "--format=%B");
const drifted = (repo) =>
  repo
    .json("drift")
    .findings.flatMap(({ rule, id, commits }) => (rule === "drift" ? [[id, commits.map(({ commit }) => commit)]] : []));

describe("trailers", () => {
  it.each(["git", "husky"])("are added beside the user's hook, and go with uninstall (%s)", (hooks) => {
    const theirs = '#!/bin/sh\necho ran >> "$HOME/ran"\n';
    const repo = repository({ ...increment(PAY), "package.json": "{}\n" }).write({ ".git/hooks/commit-msg": theirs });
    repo.sw("init", "--hooks", hooks, "--trailers");
    repo.commit();
    expect(message(repo)).toBe("Work\n\nIncrement: 0007");
    expect(repo.read("../ran")).toBe("ran\n");
    repo.git("commit", "--amend", "--no-edit");
    expect(message(repo)).toBe("Work\n\nIncrement: 0007");
    expect(repo.refused("commit", "--allow-empty", "--verbose", "--signoff")).toContain("Aborting commit");
    repo.sw("hooks", "uninstall");
    expect(repo.read(".git/hooks/commit-msg")).toBe(theirs);
    expect(repo.has(".husky/commit-msg")).toBe(false);
  });

  it("can be turned on later and off again, and leave a merge alone", () => {
    const theirs = "#!/bin/sh\nexit 0\n";
    const repo = repository(increment(PAY)).write({ ".git/hooks/commit-msg": theirs, ".git/hooks/pre-push": theirs });
    repo.sw("init");
    repo.sw("init", "--trailers");
    repo.git("switch", "--quiet", "--create", "topic");
    repo.commit();
    repo.git("switch", "--quiet", "main");
    repo.git("merge", "--no-ff", "--message", "Merge", "topic");
    expect(repo.git("log", "-2", "--topo-order", "--format=%B")).toBe("Merge\n\nWork\n\nIncrement: 0007");
    repo.sw("init", "--no-trailers");
    expect(repo.read(".git/hooks/commit-msg")).toBe(theirs);
  });
});

describe("sw drift", () => {
  it("names the commits, whatever happened to the record's status and name since", () => {
    const repo = project({
      [ADR]: record("Cents", "src/pay, lib/**", "proposed"),
      "docs/adr/0002-old.md": record("Old", "src, gone", "deprecated"),
      "src/pay/a.ts": "1\n",
    });
    const change = repo.write({ "src/pay/a.ts": "2\n" }).commit();
    repo.replace(ADR, "proposed", "accepted").git("mv", ADR, "docs/adr/0001-whole-cents.md");
    repo.write({ "src/other.ts": "1\n" }).commit();
    expect(repo.json("drift")).toMatchObject({
      code: 0,
      rules: ["drift", "covers-nothing"],
      findings: [{ id: "ADR-0001", files: ["src/pay/a.ts"], commits: [{ commit: change }] }, {}],
    });
    repo.git("clone", "--quiet", "--depth=1", `file://${repo.dir}`, "../shallow");
    expect(repo.in("../shallow").json("drift").rules).toContain("history-missing");
    repo.replace("docs/adr/0001-whole-cents.md", "smallest", "least").commit();
    expect(drifted(repo)).toEqual([]);
  });

  it("keeps a review through a squash, without vouching for what the reviewer never saw", () => {
    const repo = project({
      ...increment(".specweave/increments/0001-a"),
      [ADR]: record("Cents", "src"),
      "src/a.ts": "a\n",
      "src/b.ts": "b\n",
    });
    repo.git("switch", "--quiet", "--create", "topic");
    repo.write({ "src/a.ts": "a2\n" }).commit();
    repo.sw("drift", "--reviewed", "1", "--dry-run");
    expect(repo.changes()).toBe("");
    repo.write({ "src/new file.ts": "not committed yet\n" });
    expect(repo.json("drift", "--reviewed", "ADR-1", "--note", "Names only").review.note).toBe("Names only");
    repo.commit();
    repo.git("switch", "--quiet", "main");
    const unseen = repo.write({ "src/b.ts": "b2\n" }).commit();
    repo.git("merge", "--squash", "topic");
    repo.commit();
    expect(drifted(repo)).toEqual([["ADR-0001", [unseen]]]);
    const later = repo.write({ "src/a.ts": "a3\n" }).commit();
    expect(drifted(repo)).toEqual([["ADR-0001", [later, unseen]]]);
  });

  it("counts an old branch that is merged after the document was written", () => {
    const repo = project({ "src/a.ts": "a\n" });
    repo.git("switch", "--quiet", "--create", "topic");
    const old = repo.write({ "src/a.ts": "a2\n" }).commit();
    repo.git("switch", "--quiet", "main");
    repo.write({ [ADR]: record("Cents", "src") }).commit();
    repo.git("merge", "--no-edit", "topic");
    expect(drifted(repo)).toEqual([["ADR-0001", [old]]]);
  });
});

describe("from code to documents", () => {
  const linked = () => {
    const repo = project({
      ...increment(PAY, "---\ncovers: [src/cards/**]\n---\n"),
      [ADR]: record("Cents", "src/pay"),
      "docs/adr/0002-cards.md": record("Cards", "src/cards"),
      "docs/adr/0003-mail.md": record("Mail", "src/mail"),
      "docs/adr/0004-old.md": record("Old", "src", "deprecated"),
    });
    repo.write({ "src/pay/a.ts": "charge()\n" }).commit("--message", "Increment: 7");
    return repo;
  };

  it("sw why follows a renamed file, from a subfolder", () => {
    const repo = linked();
    repo.git("mv", "src/pay/a.ts", "src/pay/b.ts");
    repo.commit();
    expect(repo.in("src").json("why", "pay/b.ts").artifacts).toMatchObject([
      { id: "ADR-0001", reason: "covers src/pay" },
      { id: "0007-pay", reason: expect.stringContaining("trailer") },
    ]);
    expect(repo.json("why", "../elsewhere").code).toBe(2);
  });

  it("sw gaps --tests takes a bare ID only where it is clear whose it is", () => {
    const scenario = (name) => `#### Scenario: ${name}\n\n- WHEN asked\n- THEN it answers\n\n`;
    const repo = project({
      ...increment(PAY, "---\ncovers: [test/pay]\n---\n"),
      ...increment(".specweave/increments/0008-ship"),
      ".specweave/specs/pay/spec.md": `# Pay\n\n## Requirements\n\n### Requirement: Cards\n\nIt SHALL pay.\n\n${scenario("Expired card")}${scenario("Stolen card")}`,
      "test/pay/a.py": "def test_expired_card(): # AC-US1-01\n",
      "test/b.ts": 'it("AC-US1-02");\n',
      "test/c.ts": 'it("0008/AC-US1-02");\n',
    });
    const untested = repo.json("gaps", "--tests").findings.filter(({ rule }) => rule.endsWith("-without-test"));
    expect(untested.map(({ message }) => message).sort()).toEqual([
      "No test names 0007/AC-US1-02.",
      "No test names 0008/AC-US1-01.",
      'No test names the scenario "Stolen card" of pay/cards.',
    ]);
  });

  it("sw do and sw validate show the decisions over covered and committed code", () => {
    const repo = linked();
    expect(repo.json("do").governing.map(({ id }) => id)).toEqual(["ADR-0001", "ADR-0002"]);
    expect(repo.sw("validate")).toMatch(/govern this code\n +ADR-0001 .*covers src\/pay\n +ADR-0002 .*\n\n/);
  });
});
