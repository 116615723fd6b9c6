import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { Command } from "commander";
import { groupBy } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { KINDS } from "../../base/project/kinds.js";
import { oneLine } from "../../base/text/text.js";
import { summarizeArtifact } from "../../graph/graph.js";
import { findTested, summarizeTested } from "../../reports/tested.js";
import { why } from "../../reports/why.js";
import { respond } from "../command.js";
import { confirmationLines } from "../replies/proof.js";
import { indented, paragraphs, section } from "../replies/work.js";
import { bold, dim } from "../style.js";

/** The folder may be reached through a symbolic link, as the temporary one is on macOS. */
const real = (folder: string): string => (existsSync(folder) ? realpathSync(folder) : folder);

function fromRoot(root: string, typed: string): string {
  const full = resolve(typed);
  const path = relative(real(root), join(real(dirname(full)), basename(full))).replaceAll("\\", "/");
  if (path !== ".." && !path.startsWith("../") && !isAbsolute(path)) return path;
  throw badInput("usage", `${typed} is outside this repository.`, { fix: `Name a file or folder in ${root}.` });
}

const headingOf = (kind: string): string =>
  (KINDS.find(({ name }) => name === kind)?.plural ?? kind).replace(/^./, (first) => first.toUpperCase());

export function define(command: Command): void {
  command.argument("<path>", "a file or folder, from the current folder");
  respond<object, [string]>(command, ["sw why src/billing/invoice.ts", "sw why . --json"], async ({ repo }, typed) => {
    const path = fromRoot(repo.root, typed);
    const project = await currentProject(repo);
    const { behind, findings } = await why(repo, project, path);
    const tested = await findTested(
      project,
      behind.map(({ artifact }) => artifact),
    );
    const artifacts = behind.map(({ artifact, reasons }) => ({
      ...summarizeArtifact(artifact),
      ...summarizeTested(tested.get(artifact)),
      reason: reasons.join("; "),
    }));
    const blocks = [...groupBy(behind, ({ artifact }) => artifact.kind)].map(([kind, group]) =>
      section(
        kind === "decision" ? "Decisions in force" : headingOf(kind),
        group.flatMap(({ artifact, reasons }) => [
          `${bold(oneLine(artifact.id))}  ${oneLine(artifact.title)}`,
          dim(`  ${oneLine(reasons.join("; "))}  (${artifact.path})`),
          ...indented(confirmationLines(tested.get(artifact))),
        ]),
      ),
    );
    const nothing = [
      `Nothing is linked to ${path || "this repository"}.`,
      "Link code with `covers:` in a document's front matter, or with commit trailers:  sw init --trailers",
    ];
    return { data: { path, artifacts }, findings, text: blocks.length > 0 ? paragraphs(...blocks) : nothing };
  });
}
