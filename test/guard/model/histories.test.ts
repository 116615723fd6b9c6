import { expect, test } from "vitest";
import { stagedChanges } from "../../../src/base/git/changes.js";
import { withRepository } from "../../../src/base/git/repository.js";
import { audit } from "../../../src/guard/audit.js";
import { check } from "../../../src/guard/check.js";
import { checkCommit } from "../../../src/guard/entrances.js";
import { dice } from "./edits.js";
import { History, type Step } from "./history.js";
import { ancestry, breachesOf, type Commit, ONE_OPEN, SEALED, stands, UNFINISHED, UNIQUE } from "./model.js";

const HISTORIES = Number(process.env.HISTORIES ?? 9);
const SEED = Number(process.env.SEED ?? 1);
/** Histories on which the guard was once wrong. */
const HARD = [185, 388, 423, 995, 1634, 1638];
const RULES = [SEALED, ONE_OPEN, UNFINISHED, UNIQUE];

const counts: Record<string, number> = {};
const count = (what: string) => {
  counts[what] = (counts[what] ?? 0) + 1;
};

const isError = ({ severity }) => severity === "error";

/**
 * Holds findings to the model, rule by rule. `verdict` says of each of the commit's breaches that it must be
 * reported (true), must not be (false) or may be (undefined).
 */
function compare(entrance: string, commit: Commit, findings, verdict) {
  const breaches = breachesOf(commit);
  for (const rule of new Set([...RULES, ...findings.map((finding) => finding.rule)])) {
    const verdicts = breaches.filter((breach) => breach.rule === rule).map(verdict);
    const found = findings.find((finding) => finding.rule === rule);
    const where = `${entrance}, ${rule}, ${commit.id?.slice(0, 7) ?? "the last step"}`;
    if (verdicts.includes(true) && !found) throw new Error(`Miss: ${where}`);
    if (verdicts.every((each) => each === false) && found) throw new Error(`False refusal: ${where}: ${found.message}`);
    if (verdicts.includes(true)) count(`${entrance}: ${rule}`);
    else if (verdicts.includes(undefined)) count(`${entrance}: either verdict allowed`);
  }
}

const refused = ({ doubtful, waived }) => (doubtful ? undefined : !waived);

/** Has the hook judge a staged change. What it refuses is given up, or committed with the hook skipped. */
async function takeStep(history: History, repo, step: Step, log: string[]) {
  const { kind, what, conflict, commit } = step;
  log.push(`${history.branch}: ${what}${conflict ? " (conflict)" : ""}\n    ${show(commit)}`);
  const findings = (await checkCommit(repo, await stagedChanges(repo, repo.head))).filter(isError);
  compare("hook", commit, findings, refused);
  count(conflict ? `${kind} with a conflict` : kind);
  if (findings.length === 0) {
    count("hook: passed");
    expect(history.commit(commit)).toBeUndefined();
  } else {
    if (history.hooked) expect(history.commit(commit)).toContain(findings[0].rule);
    if (history.hooked) count("refused by the installed hook");
    if (kind === "merge") count("hook: merge refused");
    if (kind === "edit" && history.dice.oneIn(3)) history.giveUp();
    else expect(history.commit(commit, "--no-verify")).toBeUndefined();
  }
  if (commit.id) count("commits");
  log.push(`    ${findings.length > 0 ? "refused" : "passed"}, ${commit.id?.slice(0, 7) ?? "given up"}`);
}

async function compareHistory({ head: tip, dice }: History, repo, log: string[]) {
  const [root, ...commits] = ancestry(tip);
  const base = dice.oneIn(2) ? root : dice.pick(ancestry(tip));
  log.push(`range from ${base.id.slice(0, 7)}`);
  const inRange = (await check(repo, { kind: "range", range: `${base.id}..HEAD` })).filter(isError);
  const audited = (await audit(repo, { since: root.id })).findings;
  count(inRange.length > 0 ? "range: refused" : "range: passed");
  for (const commit of commits) {
    const of = (findings, ...states) =>
      findings.filter((each) => each.commit === commit.id && (!each.state || states.includes(each.state)));
    const standing = (breach) => refused(breach) !== false && stands(breach, commit, tip);
    const mended = (breach) => refused(breach) && stands(breach, commit, tip) === false;
    const isNew = !ancestry(base).includes(commit);
    compare("range", commit, of(inRange), (breach) => isNew && standing(breach));
    compare("audit, standing", commit, of(audited, "standing"), standing);
    compare(
      "audit, any",
      commit,
      of(audited, "standing", "mended", "waived"),
      ({ doubtful }) => !doubtful || undefined,
    );
    const certainlyWaived = commit.parents.length === 1 && breachesOf(commit).some(({ waived }) => waived);
    if (certainlyWaived) expect(of(audited, "waived")).not.toEqual([]);
    if (certainlyWaived) count("audit: waived");
    if (breachesOf(commit).some(mended)) count("audit: mended");
  }
}

const show = ({ state }: Commit) =>
  Object.values(state)
    .flatMap((things) => Object.entries(things))
    .map(([name, thing]) => {
      const fields = Object.entries(thing).flatMap(([key, value]) => (value === true ? key : value || []));
      return `${name}(${fields.join(" ") || "waiver"})`;
    })
    .join(" ");

/** Returns the disagreement, if there is one, with the steps that led to it. */
async function play(seed: number) {
  const history = new History(dice(seed), seed % 1000 === 1);
  const log = [`limit ${history.head.limit}, ${history.head.id.slice(0, 7)}: ${show(history.head)}`];
  try {
    // Starting git is most of the cost, so one reader of objects serves the whole history.
    await withRepository(history.repo.dir, async (opened) => {
      const atHead = () => ({ ...opened, head: history.head.id });
      for (let left = 8 + history.dice.below(5); left > 0; left--) {
        if (history.dice.oneIn(3)) history.switchBranch();
        await takeStep(history, atHead(), history.step(left === 1), log);
      }
      // A waiver that is needed comes up too seldom by chance for a short run to meet one.
      for (let left = seed % 9 === 0 ? history.head.limit + 1 : 0; left > 0; left--) {
        await takeStep(history, atHead(), history.force(), log);
      }
      await compareHistory(history, atHead(), log);
    });
    return [];
  } catch (error) {
    return [[error.message, `Again: SEED=${seed} HISTORIES=1`, ...log].join("\n")];
  } finally {
    history.remove();
  }
}

test.skipIf(process.env.HISTORIES).each(HARD)("they agree on history %i", async (seed) => {
  expect(await play(seed)).toEqual([]);
});

test("hook, range and audit agree with the model on random histories", { timeout: 0 }, async () => {
  const failures = [];
  for (let seed = SEED; seed < SEED + HISTORIES && failures.length < 10; seed++) {
    failures.push(...(await play(seed)));
    count("histories");
  }
  const lines = Object.entries(counts).map(([what, times]) => `${what}  ${times}\n`);
  process.stdout.write(lines.sort().join(""));
  if (failures.length > 0) expect.fail(failures.join("\n\n"));

  // Agreement means little unless each verdict came up. A few histories of another seed need not hold them all.
  if (HISTORIES < 100 && (process.env.SEED || process.env.HISTORIES)) return;
  const exercised = [
    ...["hook", "range", "audit, standing"].flatMap((entrance) => RULES.map((rule) => `${entrance}: ${rule}`)),
    ...["hook: passed", "hook: merge refused", "range: passed", "audit: mended", "audit: waived"],
    ...["merge", "merge with a conflict", "cherry-pick", "revert"],
    ...(SEED === 1 ? ["refused by the installed hook"] : []),
  ];
  expect(exercised.filter((what) => !counts[what])).toEqual([]);
});
