// How to tell other tools' hooks by their text, and whether they reach the guard.
import { isLink } from "../../base/lib/paths.js";
import { textAt } from "./files.js";

export const HUSKY_GUARD = "specwarden.sh";

/** The line of a husky script that runs the guard. */
export const HUSKY_CALL = `. "\${0%/*}/${HUSKY_GUARD}"`;

export const isHuskyCall = (line: string): boolean => line.startsWith(HUSKY_CALL);

/** Whether a husky script gets as far as the guard. */
export function callsGuard(script: string): boolean {
  const lines = script.split("\n");
  const at = lines.findIndex(isHuskyCall);
  return at >= 0 && !lines.slice(0, at).some((line) => /^(?:exit\b|exec\s+[^\d<>\s])/.test(line));
}

export const isHuskyShim = (path: string): boolean => /^\. .*\/h"$/m.test(textAt(path));

/**
 * lefthook writes its hooks again whenever its configuration changes, and turns off whatever is in the way. So the
 * guard joins as its `rc` file, which each of those hooks sources. Unlike a job, that is never skipped for want of
 * files, and serves linked worktrees too.
 */
export const LEFTHOOK_RC = '"$(git rev-parse --git-common-dir)/specwarden-hooks/lefthook.sh"';

/** The line that lefthook makes of that setting. */
export const LEFTHOOK_CALL = `[ -f ${LEFTHOOK_RC} ] && . ${LEFTHOOK_RC}\n`;

export const isLefthookHook = (path: string): boolean => !isLink(path) && textAt(path).includes("\ncall_lefthook run ");

export const sourcesGuard = (path: string): boolean => textAt(path).includes(LEFTHOOK_CALL);
