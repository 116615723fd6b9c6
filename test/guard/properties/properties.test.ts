// The five properties of docs/enforcement/guard.md, on random histories in real git. HISTORIES=500 runs more.
import { expect, test } from "vitest";
import { withRepository } from "../../../src/base/git/repository.js";
import { audit } from "../../../src/guard/audit/audit.js";
import { checkReceive } from "../../../src/guard/push.js";
import { findingsIn } from "../../support/checking.js";
import { emptyFolder, type Sandbox } from "../../support/sandbox.js";
import { addRecord, FOLDER, HONEST, idOf, OTHER, type Reading, readRecords, seeded, takeStep } from "./steps.js";

const FIRST = Number(process.env.FIRST_HISTORY ?? 1);
const SEEDS = Array.from({ length: Number(process.env.HISTORIES ?? 9) }, (_, at) => FIRST + at);

interface State {
  commit: string;
  step: string;
  records: Reading[];
  settings: string;
}

const errors = (findings) => findings.filter(({ severity }) => severity === "error");
const ofSeal = (findings) => findings.filter(({ rule }) => rule === "decision-sealed");

/** Each finding's rule, level, place and subject, which its first sentence names. */
const verdict = (findings) =>
  findings.map(({ rule, severity, path, message }) => `${severity} ${rule} ${path} ${message.split("\n")[0]}`).sort();

const RANK = { proposed: 0, accepted: 1, deprecated: 2, superseded: 3 };

/** The decided records of one state that no longer say in another what they said. */
const harmed = (was: State, now: State) =>
  was.records.filter((old) => {
    if (old.status === "proposed" || !old.path.startsWith(FOLDER)) return false;
    const same = now.records.find(({ name, path }) => name === old.name && path.startsWith(FOLDER));
    return same?.says !== old.says || same.number !== old.number || RANK[same.status] < RANK[old.status];
  });

function commit(repo: Sandbox, step: string): State {
  const id = repo.commit();
  return { commit: id, step, records: readRecords(repo), settings: repo.read(".specweave/config.json") };
}

function start(seed: number, seal: string) {
  const repo = emptyFolder()
    .write({ ".specweave/specwarden.json": "{}", "docs/.keep": "" })
    .configure({ decisions: { seal } });
  repo.git("init", "--quiet");
  let words = 0;
  const hand = { repo, random: seeded(seed), word: () => `word${words++}` };
  for (const status of ["accepted", "accepted", "proposed"]) addRecord(hand, status);
  if (hand.random(2)) HONEST.open(hand);
  repo.git("add", "--all");
  repo.git("commit", "--quiet", "--message", "Start");
  repo.git("tag", "start");
  const base = {
    commit: repo.git("rev-parse", "HEAD"),
    step: "start",
    records: readRecords(repo),
    settings: repo.read(".specweave/config.json"),
  };
  // The server sees the clone's objects, as it would see those of a push.
  repo.git("clone", "--quiet", "--bare", "--shared", ".", "../server.git");
  const push = (old: string, tip: string) =>
    withRepository(repo.path("../server.git"), (server) => checkReceive(server, `${old} ${tip} refs/heads/main\n`));
  return { repo, hand, base, push };
}

/** Whether two of a state's records share a number, which makes a new number lawful. */
const collides = ({ records }: State) => new Set(records.map(({ number }) => number)).size < records.length;

async function anyHistory(seed: number, seal: string, story: string[]) {
  const { repo, hand, base, push } = start(seed, seal);
  repo.git("switch", "--quiet", "--create", "work");
  const states = [base];
  for (let left = 2 + hand.random(4); left > 0; left--) {
    states.push(commit(repo, takeStep(hand, hand.random(5) < 2 ? OTHER : HONEST)));
    story.push(states.at(-1).step);
  }
  const tip = states.at(-1);

  // 1. No way round unnoticed: pushed singly, for as long as nothing is said.
  const singly = [];
  for (const [at, state] of states.slice(1).entries()) singly.push(await push(states[at].commit, state.commit));
  const noticedAt = singly.findIndex((findings) => findings.length > 0);
  const unnoticed = states.slice(0, noticedAt === -1 ? undefined : noticedAt + 1);
  for (const earlier of unnoticed) expect(harmed(earlier, unnoticed.at(-1)), "no way round").toEqual([]);

  // Pushed together, each harmed record is refused by name. Under "merged", no other is.
  const together = await push(base.commit, tip.commit);
  const refused = ofSeal(errors(together)).map(({ message }) => /ADR-\d+/.exec(message)[0]);
  const expected = harmed(base, tip).map(idOf);
  expect(refused, "pushed together").toEqual(expect.arrayContaining(expected));
  const turned = (old) => /by ADR/.test(old.text);
  if (seal === "merged" && tip.settings === base.settings && !tip.records.some(turned))
    expect(refused.sort()).toEqual(expected.sort());

  // 2. No matter of route.
  const squash = (tree: string, parent: string) =>
    repo.git("commit-tree", `${tree}^{tree}`, "-p", parent, "-m", "Squashed");
  if (seal === "merged")
    expect(verdict(await push(base.commit, squash(tip.commit, base.commit))), "route").toEqual(verdict(together));

  // 3. Steps add up.
  for (let at = 0; at + 2 < states.length; at++) {
    const [a, b, c] = states.slice(at, at + 3);
    const isSilent =
      singly[at].length + singly[at + 1].length === 0 && a.settings === b.settings && b.settings === c.settings;
    if (isSilent && !collides(a)) expect(ofSeal(errors(await push(a.commit, c.commit))), "steps add up").toEqual([]);
  }

  // 4. Entrances agree, once the trunk has moved on.
  repo.git("switch", "--quiet", "main");
  for (let left = hand.random(3); left > 0; left--) story.push(`main: ${commit(repo, takeStep(hand, HONEST)).step}`);
  const trunk = repo.git("rev-parse", "HEAD");
  const request = await findingsIn(repo, "main..work");
  if (request.some(({ rule }) => rule === "merge-conflict")) return;
  if (repo.run("git", ["merge", "--quiet", "--no-ff", "--no-edit", "work"]).code !== 0) return;
  const merge = repo.git("rev-parse", "HEAD");
  expect(verdict(errors(await push(trunk, merge))), "merge commit").toEqual(verdict(errors(request)));
  if (errors(request).length > 0) return;
  for (const landed of [merge, squash(merge, trunk)]) {
    expect(errors(await push(trunk, landed)), "landed").toEqual([]);
    repo.git("reset", "--quiet", "--hard", landed);
    expect(errors((await withRepository(repo.dir, (opened) => audit(opened))).findings), "audit").toEqual([]);
  }
  if (repo.run("git", ["rebase", "--quiet", trunk, "work"]).code !== 0) return;
  expect(errors(await push(trunk, repo.git("rev-parse", "work"))), "rebase").toEqual([]);
}

/** 5. Released projects go on working: with no `decisions.seal`, honest work passes every entrance. */
async function honestHistory(seed: number, story: string[]) {
  const { repo, hand, base, push } = start(seed, undefined);
  if (hand.random(2)) repo.git("switch", "--quiet", "--create", "work");
  let last = base;
  for (let left = 3 + hand.random(4); left > 0; left--) {
    story.push(takeStep(hand, HONEST));
    expect(errors(await findingsIn(repo, "worktree")), "commit").toEqual([]);
    const next = commit(repo, story.at(-1));
    expect(errors(await push(last.commit, next.commit)), "push").toEqual([]);
    last = next;
  }
  expect(errors(await push(base.commit, last.commit)), "pushed together").toEqual([]);
  expect(errors(await findingsIn(repo, "start..HEAD")), "range").toEqual([]);
  expect(errors((await withRepository(repo.dir, (opened) => audit(opened))).findings), "audit").toEqual([]);
}

test.each(SEEDS)("history %i", async (seed) => {
  const story = [];
  const run =
    seed % 4 === 0 ? honestHistory(seed, story) : anyHistory(seed, seed % 4 === 1 ? "decided" : "merged", story);
  await run.catch((cause) => {
    cause.message = `${story.join(", ")}\n${cause.message}`;
    throw cause;
  });
});
