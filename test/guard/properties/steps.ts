// What people do to a repository. Nothing here knows how the guard decides.
import * as fs from "node:fs";
import { increment } from "../../support/fixtures.js";
import type { Sandbox } from "../../support/sandbox.js";

export type Random = (below: number) => number;

export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed >>> 13)) >>> 0) % below;
  };
}

export const FOLDER = "docs/adr";
const INCREMENTS = ".specweave/increments";

/** A record as a person reads it. `name` is in its title, and is never reused. */
export interface Reading {
  name: string;
  path: string;
  number: number;
  status: string;
  says: string;
  text: string;
}

export function readRecords(repo: Sandbox): Reading[] {
  const paths = fs.readdirSync(repo.path("docs"), { recursive: true }).map((name) => `docs/${name}`);
  return paths
    .filter((path) => path.endsWith(".md"))
    .sort()
    .map((path) => {
      const text = repo.read(path);
      return {
        name: /^# About (\w+)/m.exec(text)[1],
        path,
        number: Number(/(\d+)-[^/]*$/.exec(path)[1]),
        status: /^status: (\w+)/m.exec(text)[1],
        says: text.split("## Outcome")[1].match(/\w+/g).join(" "),
        text,
      };
    });
}

const pad = (number: number) => String(number).padStart(4, "0");
export const idOf = ({ number }: { number: number }) => `ADR-${pad(number)}`;

const openIncrements = (repo: Sandbox) =>
  (repo.has(INCREMENTS) ? fs.readdirSync(repo.path(INCREMENTS)) : []).filter((id) =>
    repo.read(`${INCREMENTS}/${id}/metadata.json`).includes("active"),
  );

export interface Hand {
  repo: Sandbox;
  random: Random;
  /** A word that has not been used. */
  word(): string;
}

/** A step returns false where it has nothing to work on. */
type Step = (hand: Hand) => unknown;

const onRecord =
  (wanted: (record: Reading) => boolean, act: (hand: Hand, record: Reading) => void): Step =>
  (hand) => {
    const records = readRecords(hand.repo).filter(wanted);
    return records.length > 0 && act(hand, records[hand.random(records.length)]);
  };

const is =
  (...statuses: string[]) =>
  ({ status, path }: Reading) =>
    statuses.includes(status) && path.startsWith(FOLDER);
const decided = is("accepted", "deprecated", "superseded");
const nextNumber = (repo: Sandbox) => Math.max(0, ...readRecords(repo).map(({ number }) => number)) + 1;

export function addRecord({ repo, word }: Hand, status: string, fields = "") {
  const name = word();
  const number = nextNumber(repo);
  const text = `---\nstatus: ${status}\n${fields}---\n\n# About ${name}\n\nWe met twice.\n\n## Outcome\n\n* We choose ${word()} for ${name}.\n`;
  repo.write({ [`${FOLDER}/${pad(number)}-${name}.md`]: text });
  return number;
}

const setStatus =
  (status: string) =>
  ({ repo }: Hand, { path, text }: Reading) =>
    repo.write({ [path]: text.replace(/^status: .*/m, `status: ${status}`) });

const reword = ({ repo, word }: Hand, { path, text }: Reading) =>
  repo.write({ [path]: text.replace(/(?<=choose\s+)\w+/, word()) });

function move({ repo }: Hand, { path, text }: Reading, to: string) {
  repo.remove(path);
  repo.write({ [to]: text });
}

function configure({ repo }: Hand, change: (settings) => void) {
  const settings = JSON.parse(repo.read(".specweave/config.json"));
  change(settings);
  repo.configure(settings);
}

function openIncrement({ repo, word }: Hand) {
  const count = repo.has(INCREMENTS) ? fs.readdirSync(repo.path(INCREMENTS)).length : 0;
  repo.write(increment(`${pad(count + 1)}-${word()}`));
}

/** Work that every release has let in, whatever `decisions.seal` says. */
export const HONEST: Record<string, Step> = {
  code: ({ repo, word }) => repo.write({ [`src/${word()}.js`]: "" }),
  propose: (hand) => addRecord(hand, "proposed"),
  decide: (hand) => addRecord(hand, "accepted"),
  accept: onRecord(is("proposed"), setStatus("accepted")),
  "reword a proposal": onRecord(is("proposed"), reword),
  "drop a proposal": onRecord(is("proposed"), ({ repo }, { path }) => repo.remove(path)),
  deprecate: onRecord(is("accepted"), setStatus("deprecated")),
  supersede: onRecord(is("accepted", "deprecated"), (hand, old) => {
    const number = addRecord(hand, "accepted", `supersedes: [${idOf(old)}]\n`);
    setStatus(`superseded by ${idOf({ number })}`)(hand, old);
  }),
  rename: onRecord(decided, (hand, record) => move(hand, record, `${FOLDER}/${pad(record.number)}-${hand.word()}.md`)),
  open: (hand) => openIncrements(hand.repo).length === 0 && openIncrement(hand),
  finish: ({ repo }) =>
    openIncrements(repo).length > 0 && repo.write(increment(openIncrements(repo)[0], "completed", "x")),
};

/** The rest: changes of form, breaches, and what may be either. */
export const OTHER: Record<string, Step> = {
  reformat: onRecord(decided, ({ repo }, { path, text }) =>
    repo.write({ [path]: `${text.replace("* We choose ", "- We choose\n  ")}\n` }),
  ),
  reword: onRecord(decided, reword),
  delete: onRecord(decided, ({ repo }, { path }) => repo.remove(path)),
  "take back": onRecord(decided, setStatus("proposed")),
  renumber: onRecord(decided, (hand, record) =>
    move(hand, record, record.path.replace(/\d{4}/, pad(nextNumber(hand.repo)))),
  ),
  "move out": onRecord(decided, (hand, record) => move(hand, record, record.path.replace(FOLDER, "docs/attic"))),
  "move in": onRecord(
    ({ path }) => path.includes("attic"),
    (hand, record) => move(hand, record, record.path.replace("docs/attic", FOLDER)),
  ),
  "open another": openIncrement,
  abandon: ({ repo }) => openIncrements(repo).length > 0 && repo.write(increment(openIncrements(repo)[0], "abandoned")),
  revert: ({ repo }) => repo.git("log", "-1", "--format=%s") !== "Start" && repo.git("revert", "--no-commit", "HEAD"),
  "settings: ignore": onRecord(decided, (hand, { path }) =>
    configure(hand, (settings) => Object.assign(settings, { ignore: [path] })),
  ),
  "settings: off": (hand) =>
    configure(hand, (settings) => Object.assign(settings, { rules: { "decision-sealed": "off" } })),
  "settings: limit": (hand) =>
    configure(hand, (settings) => Object.assign(settings, { limits: { maxActiveIncrements: 2 } })),
  "settings: back": ({ repo }) => repo.git("restore", "--source=start", ".specweave/config.json"),
};

/** Takes a step that applies, and returns its name. */
export function takeStep(hand: Hand, steps: Record<string, Step>) {
  const names = Object.keys(steps);
  for (;;) {
    const name = names[hand.random(names.length)];
    if (steps[name](hand) !== false) return name;
  }
}
