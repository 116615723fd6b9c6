import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { badInput } from "../../lib/findings.js";
import type { Repository } from "../repository.js";
import { ownExcludeFile } from "../settings.js";
import { createClient } from "./client.js";

/** Not what git or ssh could take for an option, nor a transport such as `ext::` that runs a program. */
export function isCloneable(url: string): boolean {
  const scheme = /^([^/:]*):\/\//.exec(url)?.[1];
  const known = scheme === undefined || /^(?:https?|ssh|git|file)$/.test(scheme);
  return known && !/^$|^\s|^-|^[^/:[]*::|^(?:\w+:\/\/)?(?:[^/@]*@)?-|\p{Cc}/u.test(url);
}

export function assertCloneable(url: string): void {
  if (isCloneable(url)) return;
  throw badInput("repo-url", "This is not an address that can be cloned safely.", {
    fix: "Use an https://, ssh://, git:// or file:// URL, USER@HOST:PATH, or a folder.",
  });
}

/** The clone exists on this machine only, and so does the line that keeps it out of commits. */
function excludeFromCommits(repo: Repository, path: string): void {
  const file = ownExcludeFile(repo);
  if (!file) return;
  const line = `/${path.replace(/[\\*?[\]]/g, "\\$&")}/`;
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  if (text.split(/\r?\n/).includes(line)) return;
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, `${text === "" || text.endsWith("\n") ? "" : "\n"}${line}\n`);
}

export async function cloneInto(repo: Repository, url: string, path: string): Promise<void> {
  assertCloneable(url);
  const git = await createClient(repo.root);
  await git("clone", "--quiet", "--", url, join(repo.root, path));
  excludeFromCommits(repo, path);
}
