import type { Command } from "commander";
import { summarizeArtifact } from "../../base/project/artifact.js";
import { currentProject } from "../../base/project/current.js";
import { search } from "../../reports/search.js";
import { respond } from "../command.js";
import { truncate } from "../replies/graph.js";
import { bold, dim } from "../style.js";

export function define(command: Command): void {
  command.argument("<text...>", "words that must all occur, in any script");
  respond<object, [string[]]>(command, ['sw search "rate limit"'], async ({ repo }, words) => {
    const hits = await search(await currentProject(repo), words.join(" "));
    const lines = hits.flatMap(({ artifact: { id, title, kind, status }, match }) => [
      `${bold(id)}  ${truncate(title)}  ${dim(`(${kind}, ${status})`)}`,
      ...(match ? [`  ${dim(`${match.path}:${match.line}`)}  ${match.text}`] : []),
    ]);
    const artifacts = hits.map(({ artifact, match }) => ({
      ...summarizeArtifact(artifact),
      line: artifact.line ?? (match?.path === artifact.path ? match.line : undefined),
      match,
    }));
    return { data: { artifacts }, text: hits.length > 0 ? lines : ["Nothing matches."] };
  });
}
