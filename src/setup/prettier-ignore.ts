import picomatch from "picomatch";
import { unique } from "../base/lib/collections.js";
import { readDocument, rewrite } from "../base/project/documents.js";
import { create, type Edit } from "../base/snapshot/edits.js";
import { kindOf, type Snapshot } from "../base/snapshot/snapshot.js";
import { lineEndOf, splitLines } from "../base/text/text.js";
import type { InstalledFile } from "./manifest.js";

const PATH = ".prettierignore";
const COMMENT = "# `sw update` merges these with newer versions, so they must stay as Specwarden wrote them.";

/** One pattern for a folder's skills or commands, so that those of a later version or a plugin are covered too. */
const patternFor = (path: string): string =>
  `/${path.replace(/\/sw-[^/]+.*$/, "/sw-*").replace(/\/sw\/[^/]+$/, "/sw/")}`;

/** Lists the installed files that Prettier would rewrite under options such as `singleQuote` and `proseWrap`. */
export async function planPrettierIgnore(files: Snapshot, installed: InstalledFile[]): Promise<Edit[]> {
  const exposed = installed.filter(
    ({ path, text, starter }) => !starter && /\.(?:md|ya?ml)$/.test(path) && !text.includes("prettier-ignore-start"),
  );
  const file = await readDocument(files, PATH);
  if (!file && (await kindOf(files, PATH)) !== undefined) return [];
  const lines = splitLines(file?.text ?? "").map((line) => line.trim());
  const globs = lines.filter((line) => /^[^#!]/.test(line)).map((line) => line.replace(/^\/|\/$/g, ""));
  const isListed = picomatch(
    globs.filter(Boolean).flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  const patterns = unique(exposed.filter(({ path }) => !isListed(path)).map(({ path }) => patternFor(path)));
  if (patterns.length === 0) return [];

  const eol = lineEndOf(file?.text ?? "");
  const added = (lines.includes(COMMENT) ? patterns : [COMMENT, ...patterns]).map((line) => line + eol).join("");
  if (!file) return [create(PATH, added)];
  const gap = /[^\r\n]$/.test(file.text) ? eol : "";
  return [rewrite(file, file.text + gap + added)];
}
