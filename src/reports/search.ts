import { collect } from "../base/lib/collections.js";
import { badInput } from "../base/lib/findings.js";
import { foldCase } from "../base/lib/fold-case.js";
import type { Artifact } from "../base/project/artifact.js";
import { readDocument } from "../base/project/documents.js";
import { roleOf } from "../base/project/kinds.js";
import { once, type Project } from "../base/project/project.js";
import { splitLines } from "../base/text/text.js";
import { allIncrements } from "../documents/increments/increments.js";
import { allArtifacts } from "../graph/graph.js";
import { type ArtifactText, readArtifactText } from "../graph/text.js";

export interface Hit {
  artifact: Artifact;
  /** The line that fits best. There is none if only the ID or the title fits. */
  match?: { path: string; line: number; text: string };
}

/** Words match as substrings, since many scripts put no space between them. All must occur. */
export async function search(project: Project, query: string): Promise<Hit[]> {
  const words = foldCase(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) throw badInput("usage", "There is nothing to search for.", { fix: 'sw search "TEXT"' });
  // Load them all at once: the graph and the search then share one reading.
  await allIncrements(project);
  const ranked: { artifact: Artifact; own: ArtifactText; rank: number }[] = [];
  for (const artifact of await allArtifacts(project)) {
    const own = await readArtifactText(project, artifact);
    const rank = rankOf(artifact, own, words);
    if (rank >= 0) ranked.push({ artifact, own, rank });
  }
  ranked.sort(
    (a, b) => a.rank - b.rank || Number(roleOf(a.artifact) === "part") - Number(roleOf(b.artifact) === "part"),
  );
  return collect(ranked, async ({ artifact, own }) => ({
    artifact,
    match: await bestLine(project, artifact, own, words),
  }));
}

/** Lower is better; -1 is no match. */
function rankOf(
  { id, title }: Artifact,
  { text, documents = [{ path: "", text }] }: ArtifactText,
  words: string[],
): number {
  const phrase = words.join(" ");
  const name = foldCase(id);
  const head = foldCase(title);
  const body = foldCase(documents.map((each) => each.text).join("\n"));
  return [
    name === phrase || head === phrase,
    head.includes(phrase),
    words.every((word) => head.includes(word)),
    body.includes(phrase),
    words.every((word) => body.includes(word) || head.includes(word) || name.includes(word)),
  ].indexOf(true);
}

const linesOf = once(
  async (project, path: string) => splitLines((await readDocument(project.files, path))?.text ?? ""),
  (path) => path,
);

async function bestLine(
  project: Project,
  artifact: Artifact,
  own: ArtifactText,
  words: string[],
): Promise<Hit["match"]> {
  const places = own.documents?.map(({ path, text }) => ({ path, first: 1, lines: splitLines(text) })) ?? [
    await ownLines(project, artifact, own),
  ];
  let best: Hit["match"];
  let most = 0;
  for (const { path, first, lines } of places) {
    for (const [at, line] of lines.entries()) {
      const folded = foldCase(line);
      const score = words.filter((word) => folded.includes(word)).length + Number(folded.includes(words.join(" ")));
      if (score <= most) continue;
      most = score;
      const column = folded.indexOf(words.find((word) => folded.includes(word)) ?? "");
      best = { path, line: first + at, text: excerpt(line, column) };
    }
  }
  return best;
}

/** An artifact that shares its file starts at its line; any other has the file to itself. */
async function ownLines(
  project: Project,
  { path, line }: Artifact,
  { text }: ArtifactText,
): Promise<{ path: string; first: number; lines: string[] }> {
  const lines = await linesOf(project, path);
  if (line === undefined) return { path, first: 1, lines };
  return { path, first: line, lines: lines.slice(line - 1, line - 1 + splitLines(text).length) };
}

const WIDTH = 160;

function excerpt(line: string, column: number): string {
  const start = line.length > WIDTH ? Math.max(0, column - 40) : 0;
  const cut = line.slice(start, start + WIDTH).replace(/\p{Cs}/gu, "");
  return `${start > 0 ? "…" : ""}${cut.trim()}${start + WIDTH < line.length ? "…" : ""}`;
}
