import { collect } from "../../base/lib/collections.js";
import { restoreCommand } from "../../base/lib/findings.js";
import { type Document, readDocument, toDocument } from "../../base/project/documents.js";
import type { Change, Rule, RuleFinding } from "../../base/project/rule.js";
import { allowsWaiving, isWaiverPath, readWaiver } from "../../base/project/waivers.js";
import { splitLines } from "../../base/text/text.js";

const wording = ({ text }: Document): string => splitLines(text).join("\n").trim();

async function judgeOne({ before, after, source, versions }: Change, path: string): Promise<RuleFinding | undefined> {
  const [was, now] = await Promise.all([readDocument(before.files, path), readDocument(after.files, path)]);
  if (was && now && wording(was) === wording(now)) return undefined;
  const recorded = was && readWaiver(was).waiver;
  // One that never held can be mended or removed.
  if (recorded && allowsWaiving(before, recorded.rule)) {
    const [first] = now ? await versions(path) : [];
    if (now && first && wording(toDocument(path, first.bytes)) === wording(now)) return undefined;
    const message = `A waiver is part of the record, so it cannot be ${now ? "changed" : "deleted"}.`;
    const pastFix = (parent: string): string => `Put it back:  ${restoreCommand(path, parent)}`;
    return { subject: path, path, message, fix: pastFix(source), pastFix };
  }
  if (!now) return undefined;
  const { waiver, problem } = readWaiver(now);
  if (!waiver) return problem && { subject: path, path, ...problem };
  if (allowsWaiving(after, waiver.rule)) return undefined;
  return {
    subject: path,
    path,
    message: `This repository allows no waiver of ${waiver.rule}.`,
    fix: `Do without it, or first commit "${waiver.rule}" under waivers.allow in the configuration.`,
  };
}

export const waiverInvalid: Rule = {
  name: "waiver-invalid",
  concerns: isWaiverPath,
  judge: (change) => collect(change.paths, (path) => judgeOne(change, path)),
};
