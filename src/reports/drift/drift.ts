import { listFiles } from "../../base/git/files.js";
import { isShallow } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { collect, compareText, unique } from "../../base/lib/collections.js";
import { type Finding, plural, shellQuote, warning } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import { coverageOf, matchesAmong } from "../../base/project/covers.js";
import type { Project } from "../../base/project/project.js";
import { oneLine } from "../../base/text/text.js";
import { readApplicability } from "../../graph/applicability.js";
import { graphOf } from "../../graph/graph.js";
import { type DriftedFile, documentOf, driftReader } from "./changes.js";
import { allReviews } from "./reviews.js";

interface Drift extends Finding {
  id: string;
  /** Newest first. */
  commits: { commit: string; date: string; subject: string }[];
  files: string[];
}

const MOST_SHOWN = 8;

export const shallowWarning = (repo: Repository): Finding[] => {
  const fix =
    "Fetch the rest:  git fetch --unshallow\nIn CI, check out with full history (fetch-depth: 0, or GIT_DEPTH: 0).";
  return isShallow(repo)
    ? [warning("history-missing", "This clone is shallow, so older commits were not seen.", { fix })]
    : [];
};

/** The documents that cover code and still apply, without parts that only repeat their file's `covers`. */
async function documentsToCheck(project: Project): Promise<Artifact[]> {
  const graph = await graphOf(project);
  const { closed } = await readApplicability(project, graph);
  const repeats = (part: Artifact): boolean =>
    graph
      .outOf(part)
      .some(({ type, to }) => type === "parent" && to.path === part.path && `${to.covers}` === `${part.covers}`);
  return graph.artifacts.filter((each) => each.covers.length > 0 && !closed(each) && !repeats(each));
}

export async function drift(repo: Repository, project: Project): Promise<{ checked: number; findings: Finding[] }> {
  const documents = await documentsToCheck(project);
  if (documents.length === 0) return { checked: 0, findings: [] };
  const [driftOf, files, { problems }] = await Promise.all([
    driftReader(repo, project),
    listFiles(repo),
    allReviews(project),
  ]);
  const drifted = await collect(documents, async (artifact) => {
    const changed = await driftOf(artifact);
    return changed.length > 0 ? describe(artifact, changed) : undefined;
  });
  const unmatched = documents.flatMap((artifact) => unmatchedGlobs(artifact, files));
  return { checked: documents.length, findings: [...shallowWarning(repo), ...drifted, ...unmatched, ...problems] };
}

function describe(artifact: Artifact, changed: DriftedFile[]): Drift {
  const { id, kind, line } = artifact;
  const changes = changed.flatMap((file) => file.changes).sort((a, b) => a.at - b.at);
  const commits = unique(changes.map(({ commit }) => commit)).map(({ id, date, subject }) => ({
    commit: id,
    date,
    subject,
  }));
  const files = changed.map(({ path }) => path).sort(compareText);
  const shorten = (lines: string[]): string[] =>
    lines.length > MOST_SHOWN ? [...lines.slice(0, MOST_SHOWN), `and ${lines.length - MOST_SHOWN} more`] : lines;
  const rows = commits.map(({ commit, date, subject }) => `${commit.slice(0, 10)}  ${date}  ${oneLine(subject)}`);
  const headline = `${plural(commits.length, "commit")} changed the code that ${id} covers: ${shorten(files).join(", ")}`;
  const message = [headline, ...shorten(rows)].join("\n  ");
  const otherwise =
    kind === "decision" && artifact.status !== "proposed"
      ? `supersede it:  sw adr supersede ${shellQuote(id)}`
      : "update it.";
  const fix = `If it is still true:  sw drift --reviewed ${shellQuote(id)}\nIf not, ${otherwise}`;
  return { ...warning("drift", message, { path: documentOf(artifact), line, fix }), id, commits, files };
}

function unmatchedGlobs(artifact: Artifact, files: string[]): Finding[] {
  const sealed = artifact.kind === "decision" && artifact.status !== "proposed";
  const fix = `Globs start at the repository's root. ${sealed ? "A sealed record gets new ones from a successor." : "Correct it, or remove it."}`;
  return coverageOf(artifact.covers)
    .globs.filter((glob) => matchesAmong(glob, files).length === 0)
    .map(({ text }) =>
      warning("covers-nothing", `${artifact.id} covers ${text}, which matches no file.`, {
        path: documentOf(artifact),
        line: artifact.line,
        fix,
      }),
    );
}
