import { formatFixOptions, restoreCommand, shellQuote } from "../../../../base/lib/findings.js";
import type { Project } from "../../../../base/project/project.js";
import type { DecisionRecord } from "../../decisions.js";
import { recordsWithKey } from "../../names.js";
import { canTransition } from "../../read/values.js";

/** The shortest word by which the commands find a record. */
export async function handleIn(project: Project, { key, id, path }: DecisionRecord): Promise<string> {
  if ((await recordsWithKey(project, key)).length > 1) return shellQuote(path);
  return shellQuote(/^\d+$/.test(key) ? key : id);
}

export const moving = (from: DecisionRecord, to: DecisionRecord): string =>
  `git mv ${shellQuote(from.path)} ${shellQuote(to.path)}`;

/** Restores only the hunks that the user picks. */
const inPart = (command: string): string => command.replace("-SW", "-p -SW");

export const waysAfterDeletion = (was: DecisionRecord, id: string, source: string): string =>
  formatFixOptions(
    ["Put it back", restoreCommand(was.path, source)],
    ["Then retire it", `sw adr deprecate ${id}`],
    ["Or replace it", `sw adr supersede ${id} "TITLE"`],
  );

export function waysAfterEdit(was: DecisionRecord, now: DecisionRecord, id: string, source: string): string {
  const drop = `${was.path === now.path ? "" : `${moving(now, was)} && `}${restoreCommand(was.path, source)}`;
  // The edit came with the mark, which restoring the whole file would lose.
  if (now.status === "superseded" && was.status !== "superseded" && now.path === was.path) {
    return formatFixOptions(["Move your edit to its successor, then drop it here", inPart(drop)]);
  }
  const amend: [string, string][] =
    was.status === "superseded" ? [] : [["Record a correction", `sw adr amend ${id} "TITLE"`]];
  return formatFixOptions(["Keep your edit as a new decision", `sw adr supersede ${id} --from-edit`], ...amend, [
    "Drop the edit",
    drop,
  ]);
}

/** The way back from a committed breach to `sealed`, which `source` holds. A name that `now` took lawfully stays. */
export function waysAfterCommit(
  sealed: DecisionRecord,
  now: DecisionRecord | undefined,
  { id, source, keepsName }: { id: string; source: string; keepsName: boolean },
): string {
  const steps = [restoreCommand(sealed.path, source)];
  if (now && now.path !== sealed.path) {
    steps.unshift(moving(now, sealed));
    if (keepsName) steps.push(moving(sealed, now));
  }
  const command = steps.join(" && ");
  if (now && now.status !== sealed.status && canTransition(sealed.status, now.status)) {
    return formatFixOptions([`Put its text back but leave it ${now.status}, and commit`, inPart(command)]);
  }
  return formatFixOptions(
    ["Put it back, and commit", command],
    ["Then, to decide anew", `sw adr supersede ${id} "TITLE"`],
  );
}
