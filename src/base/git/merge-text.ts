import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tryGit } from "./run.js";

/** The changes that two texts made to `base`, in one text; none if they conflict. */
export async function mergeText(base: string, one: string, other: string): Promise<string | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), "specwarden-"));
  try {
    for (const [name, text] of Object.entries({ base, one, other })) writeFileSync(join(scratch, name), text);
    const { code, stdout } = await tryGit(scratch, ["merge-file", "--stdout", "one", "base", "other"]);
    return code === 0 ? stdout : undefined;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
