import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Repository } from "../repository.js";

/** The host of a URL or of `user@host:path`. The rest is dropped, since it may hold a token. */
function hostOf(address: string): string | undefined {
  const authority = /^(?:[a-z+]+:\/\/([^/]+)|([^/:]+):)/i.exec(address);
  return (authority?.[1] ?? authority?.[2])?.split("@").at(-1)?.split(":")[0]?.toLowerCase();
}

/**
 * The hosts of the remotes, origin's first. This reads git's file to save a process, and so misses `include` and
 * `insteadOf`: it is good for a hint, and for nothing that connects.
 */
export async function remoteHosts({ commonDir }: Pick<Repository, "commonDir">): Promise<string[]> {
  const text = await readFile(join(commonDir, "config"), "utf8").catch(() => "");
  const hosts: string[] = [];
  let remote: string | undefined;
  for (const line of text.split("\n").map((each) => each.trim())) {
    if (line.startsWith("[")) remote = /^\[remote\s+"(.*)"\]/i.exec(line)?.[1];
    const host = remote && hostOf(/^url\s*=\s*"?([^\s"]+)/i.exec(line)?.[1] ?? "");
    if (host) hosts.splice(remote === "origin" ? 0 : hosts.length, 0, host);
  }
  return hosts;
}
