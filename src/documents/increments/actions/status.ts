import { formatFixOptions, refusal, SpecwardenError, shellQuote } from "../../../base/lib/findings.js";
import { rewrite } from "../../../base/project/documents.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { jsonText, setJson } from "../../../base/text/json-edit.js";
import { handleOf } from "../folders.js";
import type { LoadedIncrement } from "../increments.js";
import { layoutOf } from "../layouts/table.js";

/** Sets keys of metadata.json, or removes those that are undefined. An increment that lacks the file gets one. */
export function setMetadata(increment: LoadedIncrement, values: Record<string, unknown>): Edit {
  requireReadableMetadata(increment);
  const { id, path, metadata, metadataFile } = increment;
  if (!metadataFile) return create(`${path}/metadata.json`, jsonText({ id, ...values }));
  const changes = Object.entries(values).filter(([key, value]) => value !== metadata[key]);
  const edited = changes.reduce((text, [key, value]) => setJson(text, [key], value), metadataFile.text);
  return rewrite(metadataFile, edited);
}

/** The status of an increment with broken metadata is a guess, and no command should act on a guess. */
export function requireReadableMetadata({ metadataProblem }: LoadedIncrement): void {
  if (metadataProblem) throw new SpecwardenError([{ ...metadataProblem, severity: "error" }], 1);
}

/** Refuses what only an increment under `.specweave/` can be, such as "renamed". */
export function requireOwnLayout(increment: LoadedIncrement, verb: string, fix?: string): void {
  const layout = layoutOf(increment);
  if (!layout) return;
  throw refusal("wrong-layout", `${increment.id} is kept in ${layout.tool}'s layout, so it cannot be ${verb} by sw.`, {
    path: increment.path,
    fix: fix ?? `Use ${layout.tool} for that, or change its files by hand.`,
  });
}

/** Refuses a step that an increment cannot take from where it is, and offers those that it can. */
export function wrongStatus(increment: LoadedIncrement, verb: string): SpecwardenError {
  return refusal("wrong-status", `${increment.id} is ${describeStatus(increment)}, so it cannot be ${verb}.`, {
    path: increment.path,
    fix: formatFixOptions(...nextCommandsFor(increment)),
  });
}

export const isShelved = ({ shelf }: LoadedIncrement): boolean => shelf === "_archive" || shelf === "_abandoned";

export const isInBacklog = (increment: LoadedIncrement): boolean =>
  increment.status === "backlog" && !isShelved(increment);

export function describeStatus(increment: LoadedIncrement): string {
  if (increment.shelf === "_archive") return "archived";
  if (isInBacklog(increment)) return "in the backlog";
  return increment.status === "review" ? "in review" : increment.status;
}

export function nextCommandsFor(increment: LoadedIncrement): [label: string, command: string][] {
  const id = shellQuote(handleOf(increment));
  const further: [string, string] = ["Open a new increment", 'sw inc "TITLE"'];
  if (increment.layout !== "specweave") return layoutCommandsFor(increment, id);
  if (isInBacklog(increment)) {
    return [
      ["Start it", `sw start ${id}`],
      ["Drop it", `sw close ${id} --abandon --reason "WHY"`],
    ];
  }
  const reopen: [string, string] = ["Reopen it", `sw reopen ${id}`];
  if (isShelved(increment)) return [reopen, further];
  if (!increment.open) return [reopen, ["Archive it", `sw archive ${id}`], further];
  const closing: [string, string][] = [
    ["Finish it", `sw done ${id}`],
    ["Close it unfinished", `sw close ${id} --move --reason "WHY"`],
  ];
  return increment.status === "active" ? closing : [["Take it up again", `sw resume ${id}`], ...closing];
}

function layoutCommandsFor({ open, status }: LoadedIncrement, id: string): [label: string, command: string][] {
  if (!open && status !== "backlog") return [["See what is open", "sw status"]];
  return [
    ["See what is left", `sw progress ${id}`],
    ["Close it unfinished", `sw close ${id} --cut --reason "WHY"`],
  ];
}
