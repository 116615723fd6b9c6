import { judgeWithHints } from "../../src/guard/judge.js";
import { treeOf } from "../../src/guard/tree.js";
import { snapshotOf } from "./fixtures.js";

type Files = Record<string, string | Buffer | null>;

const present = (files: Files) => Object.fromEntries(Object.entries(files).filter(([, content]) => content !== null));

/** The findings for a commit that lays `changes` over `files`, with no history behind it. Null deletes a file. */
export function judged(files: Files, changes: Files) {
  const before = { ".specweave/config.json": "{}", ...files };
  const [was, now] = [before, { ...before, ...changes }].map((each) => treeOf(snapshotOf(present(each)), undefined));
  return judgeWithHints(
    undefined,
    { before: was, after: now, paths: Object.keys(changes), pending: true },
    { plainCommit: true },
  ).then((found) => found.filter(({ waiver }) => !waiver));
}

export const rulesBroken = async (files: Files, changes: Files) =>
  (await judged(files, changes)).map(({ rule }) => rule);

export const without = (files: Files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));

export const settings = (value: object) => ({ ".specweave/config.json": JSON.stringify(value) });

export const waiver = (subject: string, more = {}) => ({
  [`.specweave/waivers/${subject}.json`]: JSON.stringify({
    rule: "one-open-increment",
    subject,
    content: "open",
    reason: "Outage",
    ...more,
  }),
});
