import { collect } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import { type Document, readDocument } from "../../base/project/documents.js";
import { WAIVERS } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { hasProject } from "../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../base/project/rule.js";
import { compareJson, fingerprintOf, type SealFormat, sealableFile, wordingOf } from "../../base/project/seal.js";
import {
  allowsWaiving,
  isWaiverPath,
  readWaiver,
  type StoredWaiver,
  type WaivedEvent,
} from "../../base/project/waivers.js";
import { walk } from "../../base/snapshot/snapshot.js";

const isInForce = (project: Project, { rule, held }: StoredWaiver): boolean =>
  held === true || allowsWaiving(project, rule);

/** A waiver that never held can be mended or removed. Any other is sealed. */
export const waiverFormat: SealFormat<Document> = {
  concerns: isWaiverPath,
  read: async (project, paths) =>
    collect(paths ?? (await walk(project.files, WAIVERS)), async (path) => {
      const file = await readDocument(project.files, path);
      const waiver = file && readWaiver(file).waiver;
      return (
        file && sealableFile(file, "A waiver is part of the record", waiver !== undefined && isInForce(project, waiver))
      );
    }),
  compare: compareJson,
  alternatives: async () => [],
  amendable: true,
};

/** Whether a tree holds the very text that a waiver names, or lacks the record whose deletion it names. */
export async function holdsWaivedText(
  project: Project,
  formats: SealFormat[],
  { subject, content, wording }: WaivedEvent,
): Promise<boolean> {
  const records = (await collect(formats, (format) => format.read(project))).flat();
  if (content === "deleted") return !records.some((record) => record.subject === subject);
  return records.some(
    (record) => record.fingerprint === content || (record.subject === subject && wordingOf(record) === wording),
  );
}

async function judgeNew(
  { before, after }: Change,
  formats: SealFormat[],
  path: string,
): Promise<RuleFinding | undefined> {
  const [was] = await waiverFormat.read(before, [path]);
  const now = await readDocument(after.files, path);
  if (!now || was?.sealed || was?.fingerprint === fingerprintOf(now)) return undefined;
  const { waiver, problem } = readWaiver(now);
  if (!waiver) return problem && { subject: path, path, ...problem };
  // Where there is no base, as when a whole tree is checked, nothing can show what the trunk held.
  const isHeld = async (): Promise<boolean> =>
    !(await hasProject(before.files)) || holdsWaivedText(before, formats, waiver);
  if (waiver.held ? await isHeld() : allowsWaiving(after, waiver.rule)) return undefined;
  if (waiver.held)
    return {
      subject: path,
      path,
      message: "This waiver is for a text that the trunk does not hold.",
      fix: `Remove it:  git rm -f ${shellQuote(path)}`,
    };
  return {
    subject: path,
    path,
    message: `This repository allows no waiver of ${waiver.rule}.`,
    fix: `Do without it, or first commit "${waiver.rule}" under waivers.allow in the configuration.`,
  };
}

/** `formats` are those whose records a waiver can name. */
export const waiverInvalid = (formats: SealFormat[]): Rule => ({
  name: "waiver-invalid",
  concerns: isWaiverPath,
  judge: (change) => collect(change.paths, (path) => judgeNew(change, formats, path)),
});
