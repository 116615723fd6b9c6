import { describe, expect, it } from "vitest";
import { increment } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const AT = ".specweave/increments";

describe("the life of an increment", () => {
  it("runs from the backlog to the archive, and each step names the next", () => {
    const repo = project();
    expect(repo.sw("inc", "Export reports", "--backlog", "--task", "Write it")).toContain("Next: sw start 0001");
    expect(repo.in(".specweave").sw("start")).toContain("Next: sw do");
    expect(repo.sw("pause")).toContain("Next: sw resume");
    expect(repo.json("resume").increment.status).toBe("active");
    expect(repo.json("done")).toMatchObject({ code: 1, rules: ["increment-unfinished"] });
    repo.replace(`${AT}/0001-export-reports/tasks.md`, "[ ] pending", "[x] completed");
    expect(repo.json("next", "Import orders", "--task", "Parse")).toMatchObject({
      completed: { number: 1, status: "completed" },
      increment: { number: 2, status: "active" },
    });
    expect(repo.json("close", "--move", "--reason", "No time").movedTo).toMatchObject({ number: 3, status: "backlog" });

    const link = `[spec](${AT}/0001-export-reports/spec.md)\n`;
    repo.write({ "notes.md": link, "build/notes.md": link, ".gitignore": "build\n" });
    expect(repo.sw("archive")).toContain("Links mended in notes.md");
    expect(repo.read("notes.md")).toContain("/_archive/0001-");
    expect(repo.read("build/notes.md")).toBe(link);
    expect(repo.has(`${AT}/0001-export-reports`)).toBe(false);
    expect(repo.json("sync", "--check").code).toBe(0);
  });

  it("goes over the limit only with a reason", () => {
    const repo = project({ ...increment("0001-a"), ...increment("0002-b", "backlog") });
    expect(repo.json("start")).toMatchObject({ code: 1, rules: ["one-open-increment"] });
    expect(repo.json("inc", "Outage")).toMatchObject({ code: 1, rules: ["one-open-increment"] });
    expect(repo.changes()).toBe("");
    expect(repo.sw("start", "--force", "--reason", "The release waits")).toContain("Waiver on record");
    expect(repo.json("check").code).toBe(0);
  });

  it("writes nothing if the last step is refused", () => {
    const repo = project({ ...increment("0001-a", "active", "x"), ".specweave/docs/living": "A file\n" });
    expect(repo.json("next", "More")).toMatchObject({ code: 1, rules: ["file-exists"] });
    expect(repo.changes()).toBe("");
  });

  it("offers the three ways to close, without waiting, where there is no terminal", () => {
    const repo = project(increment("0001-a"));
    const { code, stderr } = repo.run("sw", ["close"]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/--move.*--cut.*--abandon/s);
    expect(repo.json("close", "--cut", "--abandon", "--reason", "Both").code).toBe(2);
    expect(repo.changes()).toBe("");
  });
});

describe("verify", () => {
  const verifying = (verify, boxes = "x") =>
    project({ ...increment("0001-a", "active", boxes), ".specweave/config.json": JSON.stringify({ verify }) });

  it("does not run while a task is open, or in a dry run", () => {
    const unfinished = verifying("echo > ran", " ");
    expect(unfinished.json("done").code).toBe(1);
    const finished = verifying("echo > ran");
    expect(finished.sw("done", "--dry-run")).toContain("It would first run: echo > ran");
    expect(unfinished.changes() + finished.changes()).toBe("");
  });

  it("refuses when it fails, with its output in the finding", () => {
    const repo = verifying("echo out$((1+1)); echo err$((1+2)) >&2; exit 3");
    const { code, findings } = repo.json("next", "More");
    expect([code, findings[0].rule]).toEqual([1, "increment-unfinished"]);
    for (const said of ["exit code 3", "out2", "err3"]) expect(findings[0].message).toContain(said);
    expect(repo.run("sw", ["done"]).stdout).toContain("out2");
    expect(repo.changes()).toBe("");
  });

  it("runs at the root, and leaves the lock free for other commands", () => {
    const repo = verifying("test -f README.md && sw inc Later --backlog");
    expect(repo.in(".specweave").json("done").increment.status).toBe("completed");
    expect(repo.has(`${AT}/0002-later`)).toBe(true);
  });
});
