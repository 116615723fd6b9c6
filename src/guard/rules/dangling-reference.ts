import { collect } from "../../base/lib/collections.js";
import { inBatches } from "../../base/project/batches.js";
import { readDocument } from "../../base/project/documents.js";
import { HOME, TEMPLATES } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import type { Rule, RuleFinding } from "../../base/project/rule.js";
import { isWithin, kindOf, parentOf, type Snapshot } from "../../base/snapshot/snapshot.js";
import { linkedPath, linkTargets } from "../../base/text/markdown/link-scan.js";
import { outline } from "../../base/text/markdown/outline.js";
import { loadRecord } from "../../documents/decisions/decisions.js";
import { recordNameOf, resolvePointer } from "../../documents/decisions/names.js";

/** What lies behind a symbolic link or in a submodule is not looked at, and so counts as there. */
async function targetExists(files: Snapshot, path: string): Promise<boolean> {
  for (let at = path; at !== ""; at = parentOf(at)) {
    const kind = await kindOf(files, at);
    if (kind) return at === path || kind === "other";
  }
  return path === "";
}

async function danglingIn(project: Project, path: string): Promise<RuleFinding[]> {
  const record = await loadRecord(project, path);
  const text = record ? "" : ((await readDocument(project.files, path))?.text ?? "");
  if (!record && !/\][(:]/.test(text)) return [];
  const doc = record?.outline ?? outline(text);
  const links = await collect(linkTargets(doc), async (link) => {
    const linked = linkedPath(path, link.target);
    return linked === undefined || (await targetExists(project.files, linked)) ? undefined : link;
  });
  const pointers = await collect(record?.text.pointers ?? [], async ({ kind, target, at }) =>
    !record || kind === "other" || (await resolvePointer(project, record, target))
      ? undefined
      : { target, line: at + 1 },
  );
  const byTarget = new Map([...links, ...pointers].reverse().map((link) => [link.target, link]));
  return [...byTarget.values()].reverse().map(({ target, line }) => ({
    subject: `${path} → ${target}`,
    path,
    line,
    message: `This refers to ${target}, which is not there.`,
    fix: "Correct the reference, or add what it names.",
  }));
}

export const danglingReference: Rule = {
  name: "dangling-reference",
  hint: true,
  concerns: (path, project) =>
    isWithin(HOME, path)
      ? path.endsWith(".md") && !isWithin(project.config.living.folder, path) && !isWithin(TEMPLATES, path)
      : recordNameOf(project, path) !== undefined,
  async judge(change) {
    const found = await inBatches(change, change.paths, async ({ before, after }, path) => {
      const now = await danglingIn(after, path);
      const known = new Set(now.length > 0 ? (await danglingIn(before, path)).map(({ subject }) => subject) : []);
      return now.filter(({ subject }) => !known.has(subject));
    });
    return found.flat();
  },
};
