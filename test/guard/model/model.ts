/** The rules over abstract state. Nothing here may come from src/: it is the second opinion. */
import type { Decision, Increment, State } from "./state.js";

export interface Commit {
  id?: string;
  state: State;
  parents: Commit[];
  /** How many increments may be open. */
  limit: number;
}

export interface Breach {
  rule: string;
  /** The name of a record or increment, or a number that is held twice. */
  subject: string;
  parent: Commit;
  /** Where the rules allow either verdict, neither is held against the guard. */
  doubtful?: boolean;
  waived?: boolean;
}

export const SEALED = "decision-sealed";
export const ONE_OPEN = "one-open-increment";
export const UNFINISHED = "increment-unfinished";
export const UNIQUE = "unique-number";

export const ancestry = (commit: Commit): Commit[] => [...new Set([...commit.parents.flatMap(ancestry), commit])];

/** The best common ancestors. */
export function forksOf(one: Commit, other: Commit) {
  const common = ancestry(one).filter((commit) => ancestry(other).includes(commit));
  return common.filter((commit) => !common.some((later) => later !== commit && ancestry(later).includes(commit)));
}

const isSealed = (decision?: Decision) => decision !== undefined && decision.status !== "proposed";

const keepsText = (was: Decision, now: Decision) =>
  was.text === now.text && (was.status === now.status || (was.status === "accepted" && now.status === "deprecated"));

/** Whether a record leaves a number that another holds, and held in one of `earlier`. */
const makesWay = (name: string, number: number, earlier: State[], now: State) =>
  Object.entries(now.decisions).some(
    ([rival, held]) =>
      rival !== name && held.number === number && earlier.some(({ decisions }) => decisions[rival]?.number === number),
  );

/** A record as it was sealed, with each lawful change since. There are several if branches sealed it apart. */
function rightful(commit: Commit, name: string): Decision[] {
  const now = commit.state.decisions[name];
  const known = commit.parents.flatMap((parent) => rightful(parent, name));
  if (known.length === 0) return isSealed(now) ? [now] : [];
  const earlier = commit.parents.map(({ state }) => state);
  const follows = (was: Decision) =>
    now && keepsText(was, now) && (was.number === now.number || makesWay(name, was.number, earlier, commit.state));
  // A status that moved on under a wrong number may count or not.
  const strayed = (was: Decision) =>
    now && keepsText(was, now) && was.status !== now.status ? [{ ...now, number: was.number }] : [];
  return [...new Set(known.flatMap((was) => (follows(was) ? [now] : [was, ...strayed(was)])))];
}

function brokenSeals(parent: Commit, now: State, others: State[]): Breach[] {
  return Object.entries(parent.state.decisions).flatMap(([name, was]) => {
    const record = now.decisions[name];
    const breach = { rule: SEALED, subject: name, parent };
    if (!isSealed(was)) return [];
    if (!record) return [breach];
    const mayMove = was.number === record.number || makesWay(name, was.number, [parent.state, ...others], now);
    if (mayMove && keepsText(was, record)) return [];
    const sealedAs = rightful(parent, name);
    const returns = (to: Decision) =>
      (mayMove || to.number === record.number) && (keepsText(was, record) || keepsText(to, record));
    if (sealedAs.length > 0 && sealedAs.every(returns)) return [];
    return [{ ...breach, doubtful: sealedAs.some(returns) }];
  });
}

export const isOpen = (increment?: Increment) =>
  increment !== undefined && !increment.archived && ["active", "paused"].includes(increment.status);

const openIn = ({ increments }: State) => Object.keys(increments).filter((name) => isOpen(increments[name]));

function overLimit(parent: Commit, now: State): Breach[] {
  const opened = openIn(now).filter((name) => !isOpen(parent.state.increments[name]));
  if (opened.length === 0 || openIn(now).length <= parent.limit) return [];
  const hasWaiver = (name: string) => name in now.waivers;
  const isFresh = (name: string) =>
    now.waivers[name] === now.increments[name].number && !(name in parent.state.waivers);
  const waived = opened.every(isFresh);
  // Whether an older waiver is spent, and which of several increments is the one too many, is not modelled.
  const doubtful = !waived && openIn(now).some((name) => isFresh(name) || (opened.includes(name) && hasWaiver(name)));
  return [{ rule: ONE_OPEN, subject: "", parent, waived, doubtful }];
}

function unfinished(parent: Commit, now: State): Breach[] {
  const names = Object.keys({ ...parent.state.increments, ...now.increments }).filter((name) => {
    const [was, is] = [parent.state.increments[name], now.increments[name]];
    const { done, reason } = is ?? was;
    const leaves = isOpen(was) && !isOpen(is);
    const arrives = is?.status === "completed" && was?.status !== "completed";
    return (leaves || arrives) && !done && !reason;
  });
  return names.map((subject) => ({ rule: UNFINISHED, subject, parent }));
}

function collisions(parent: Commit, now: State): Breach[] {
  return (["decisions", "increments"] as const).flatMap((kind) =>
    Object.entries(now[kind]).flatMap(([name, { number }]) => {
      const holders = (state: State) => Object.values(state[kind]).filter((other) => other.number === number).length;
      if (holders(now) < 2 || parent.state[kind][name]?.number === number) return [];
      // Putting a sealed record back mends one breach and makes another.
      const returns = kind === "decisions" && rightful(parent, name).some((was) => was.number === number);
      // One that takes the place of another leaves an old collision no worse.
      const doubtful = returns || holders(now) <= holders(parent.state);
      return [{ rule: UNIQUE, subject: `${kind} ${number}`, parent, doubtful }];
    }),
  );
}

/** Whether an increment has gone and a new one has its number. That could as well be one increment, rewritten. */
const isRewritten = ({ increments: were }: State, { increments: are }: State) =>
  Object.entries(were).some(
    ([old, { number }]) =>
      !(old in are) && Object.keys(are).some((name) => !(name in were) && are[name].number === number),
  );

function between(parent: Commit, now: State, others: State[] = []): Breach[] {
  const seals = brokenSeals(parent, now, others);
  const rest = [...overLimit(parent, now), ...unfinished(parent, now), ...collisions(parent, now)];
  if (!isRewritten(parent.state, now)) return [...seals, ...rest];
  const names = Object.keys({ ...parent.state.increments, ...now.increments });
  const possible = [{ rule: ONE_OPEN, subject: "" }, ...names.map((subject) => ({ rule: UNFINISHED, subject }))];
  return [...seals, ...[...rest, ...possible].map((each) => ({ ...each, parent, doubtful: true }))];
}

const like = (breach: Breach) => (other: Breach) => other.rule === breach.rule && other.subject === breach.subject;

/** What is left of a breach against one parent of a merge, once the other has answered for its own. */
function mergesShare(breach: Breach, other: Commit, merged: State): Breach[] {
  const { parent, rule, subject } = breach;
  const added = between(other, merged, [parent.state]).filter(like(breach));
  if (added.length > 0)
    return [{ ...breach, doubtful: breach.doubtful || added.some(({ doubtful, waived }) => doubtful || waived) }];
  const forks = forksOf(parent, other);
  const made = forks.flatMap((fork) => between(fork, other.state).filter(like(breach)));
  if (rule === ONE_OPEN) {
    // The other side held all of these open. Only reopening what this side closed could be the merge's doing.
    const reopens = (name: string) =>
      !isOpen(parent.state.increments[name]) && forks.some(({ state }) => isOpen(state.increments[name]));
    return openIn(merged).some(reopens) ? [{ ...breach, doubtful: true }] : [];
  }
  if (made.some(({ doubtful }) => !doubtful)) return [];
  // Where both sides sealed one proposal, the verdict depends on which is the default branch.
  const sealedApart =
    rule === SEALED &&
    isSealed(other.state.decisions[subject]) &&
    !forks.some(({ state }) => isSealed(state.decisions[subject]));
  return [{ ...breach, doubtful: breach.doubtful || made.length > 0 || sealedApart || rule === UNIQUE }];
}

/** What a commit introduces. */
export function breachesOf({ parents, state }: Commit): Breach[] {
  return parents.flatMap((parent) => {
    const other = parents.find((each) => each !== parent);
    if (!other) return between(parent, state);
    return between(parent, state, [other.state]).flatMap((breach) => mergesShare(breach, other, state));
  });
}

/** Whether a breach that `commit` made is still there at `tip`; undefined where the rules do not say. */
export function stands(breach: Breach, commit: Commit, tip: Commit): boolean | undefined {
  const { parent, rule, subject } = breach;
  if (commit === tip) return breach.doubtful ? undefined : true;
  const still = between(parent, tip.state, [...commit.parents.map(({ state }) => state), tip.state]).filter(
    like(breach),
  );
  if (still.length === 0) return false;
  if (breach.doubtful || still.every(({ doubtful, waived }) => doubtful || waived)) return undefined;
  // With other increments open by now, the blame may have passed to the commits that opened those.
  if (rule === ONE_OPEN && openIn(tip.state).some((name) => !isOpen(commit.state.increments[name]))) return undefined;
  // A record that changed its number since may have done so lawfully.
  if (rule === SEALED && tip.state.decisions[subject]) {
    const [was, now] = [parent.state.decisions[subject], tip.state.decisions[subject]];
    if (now.number !== was.number && now.number !== commit.state.decisions[subject]?.number) return undefined;
  }
  return true;
}
