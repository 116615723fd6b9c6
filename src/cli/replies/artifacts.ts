import { plural } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { oneLine } from "../../base/text/text.js";
import { findArtifact, graphOf, summarizeArtifact } from "../../graph/graph.js";
import type { Performed } from "../../guard/perform.js";
import { describeSideEffects } from "../increment-replies.js";
import type { Reply } from "../output.js";
import { bold, dim, tick } from "../style.js";

/** The artifact that an action left at a path. A source lists a document before the parts that it holds. */
async function artifactOf({ after, result }: Performed<string>): Promise<Artifact> {
  const artifact = (await graphOf(after)).artifacts.find(({ path }) => isWithin(result, path));
  if (!artifact) throw new Error(`${result} holds no artifact`);
  return artifact;
}

const reply = (artifact: Artifact, headline: string, ...notes: string[]): Reply => ({
  data: { artifact: summarizeArtifact(artifact) },
  text: [tick(`${headline}: ${oneLine(artifact.title)}`), `  ${oneLine(artifact.path)}`, ...notes],
});

export async function reportCreated(done: Performed<string>): Promise<Reply> {
  const artifact = await artifactOf(done);
  return reply(artifact, `Created ${bold(artifact.id)}`);
}

/** The result of `sw new need` is an ID, since needs share their files. */
export async function reportCreatedNeed({ after, result, edits }: Performed<string>): Promise<Reply> {
  const notes = edits.some(({ kind }) => kind === "create") ? ["The file is new, so add it to a toctree."] : [];
  return reply(await findArtifact(after, result), `Created ${bold(result)}`, ...notes);
}

export async function reportMarked(done: Performed<string>): Promise<Reply> {
  const artifact = await artifactOf(done);
  const edits = done.edits.filter(({ path }) => !isWithin(done.after.config.living.folder, path));
  const lastMove = edits.findLastIndex(({ kind }) => kind === "move");
  const mended = lastMove < 0 ? 0 : edits.length - lastMove - 1;
  const headline = `${bold(artifact.id)} is ${edits.length === 0 ? "already " : ""}${artifact.status}`;
  const notes = mended > 0 ? [dim(`  Links mended in ${plural(mended, "file")}.`)] : [];
  return reply(artifact, headline, ...notes, ...describeSideEffects(done));
}
