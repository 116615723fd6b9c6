import { error, type Finding, messageOf, SpecwardenError } from "../base/lib/findings.js";
import type { Child } from "./children.js";

/** One repository's failure as findings that name it, so that the others can go on. */
export function repoFailure({ id, path }: Pick<Child, "id" | "path">, cause: unknown): Finding[] {
  const findings = cause instanceof SpecwardenError ? cause.findings : [error("system-error", messageOf(cause))];
  const prefix = id === "." ? "" : `${id}: `;
  return findings.map((each) => ({ ...each, message: prefix + each.message, path: each.path ?? path }));
}
