import { collect } from "../../base/lib/collections.js";
import { readDocument } from "../../base/project/documents.js";
import { hasProject, projectOf } from "../../base/project/project.js";
import { NO_HISTORY } from "../../base/project/seal.js";
import { isWaiverPath, readWaiver } from "../../base/project/waivers.js";
import { RULES } from "../../guard/rules/index.js";
import type { Sides } from "./sides.js";

/** Something by which a change gets round the process, or makes that easier. */
export interface Exception {
  kind: "waiver" | "setting";
  message: string;
  path?: string;
  /** A waiver's own fields. */
  rule?: string;
  subject?: string;
  reason?: string;
  author?: string;
}

function waiversIn({ before, after, paths }: Sides): Promise<Exception[]> {
  return collect(paths.filter(isWaiverPath), async (path): Promise<Exception> => {
    const file = await readDocument(after.files, path);
    const waiver = file && readWaiver(file).waiver;
    if (!waiver) return { kind: "waiver", path, message: `${path} ${file ? "is not a valid waiver" : "is deleted"}.` };
    const { rule, subject, reason, author } = waiver;
    const edited = (await before.files.read(path)) ? " (an edit to an earlier waiver)" : "";
    const message = `${rule} is waived for ${subject}${author && ` by ${author}`}${edited}: ${reason}`;
    return { kind: "waiver", message, path, rule, subject, reason, author };
  });
}

/** The rules are asked directly, so that a change which also switches `policy-loosened` off is still shown. */
async function loosenedSettings({ before, after, paths, base }: Sides): Promise<Exception[]> {
  const rules = RULES.filter(({ name }) => name === "policy-loosened");
  const found = await collect(rules, async (rule) => {
    const concerned = paths.filter((path) => rule.concerns(path, before));
    if (concerned.length === 0) return undefined;
    const judged = projectOf(after.files, before.config);
    return rule.judge({
      before,
      after: judged,
      ownConfig: after.config,
      paths: concerned,
      source: base,
      settingsAlone: true,
      pending: false,
      history: NO_HISTORY,
    });
  });
  return found.flat().map(({ message, path }) => ({ kind: "setting", message, path }));
}

/** No rule can tell whether another command tests less, so a person should look. */
function changedVerify({ before, after }: Sides): Exception[] {
  const { verify: old } = before.config;
  const { verify: now, path } = after.config;
  if (old === undefined || now === undefined || old === now) return [];
  return [{ kind: "setting", message: `The verify command changes from "${old}" to "${now}".`, path }];
}

export async function findExceptions(sides: Sides): Promise<Exception[]> {
  // Taking up Specwarden loosens nothing.
  const settings =
    (await hasProject(sides.before.files)) || sides.before.config.path ? await loosenedSettings(sides) : [];
  return [...(await waiversIn(sides)), ...settings, ...changedVerify(sides)];
}
