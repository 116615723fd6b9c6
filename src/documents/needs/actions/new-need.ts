import { posix } from "node:path";
import type { Repository } from "../../../base/git/repository.js";
import { unique } from "../../../base/lib/collections.js";
import { badInput, closestMatch } from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { childOf } from "../../../base/snapshot/snapshot.js";
import { directiveLines } from "../../../base/text/rst-edit.js";
import { oneLine } from "../../../base/text/text.js";
import { allNeeds, idsIn, type Need } from "../needs.js";
import { type NeedsSettings, needsSettings } from "../settings.js";
import { appendDirective, isReadable, sourceFolder } from "./files.js";
import { findNeed } from "./find.js";
import { nextNeedId } from "./ids.js";

export interface NeedRequest {
  title: string;
  type?: string;
  links?: string[];
  /** From the root of the repository. */
  file?: string;
  module?: string;
}

/** A sphinx-needs directive at the end of a file. The result is its ID. */
export async function planNewNeed(repo: Repository, project: Project, request: NeedRequest): Promise<Plan<string>> {
  const settings = await needsSettings(project);
  if (!settings) {
    throw badInput("usage", "Needs are for sphinx-needs, and there is no ubproject.toml or pharaoh.toml here.", {
      fix: 'Add one of them, or write a capability spec:  sw new capability "TITLE"',
    });
  }
  const title = oneLine(request.title);
  if (title === "")
    throw badInput("usage", "A need needs a title.", { fix: 'Give one:  sw new need "TITLE" --type req' });
  const type = checkedType(settings, request.type);
  const { needs } = await allNeeds(project);
  const linked = unique(idsIn(request.links?.join(",") ?? "").map((typed) => findNeed(needs, typed, "need")));
  const links = linked.map(({ id }) => id);
  const path =
    request.file === undefined ? await usualFile(project, type, needs, linked) : checkedFile(project, request.file);
  const id = await nextNeedId(repo, project, settings, { type, path, links, module: request.module });
  const options: [string, string][] = [["id", id]];
  if (links.length > 0) options.push(["links", links.join(", ")]);
  const edit = await appendDirective(project, path, directiveLines(type, title, options));
  return { edits: [edit], result: id, findings: settings.problems };
}

function checkedType({ directives }: NeedsSettings, typed: string | undefined): string {
  const type = typed?.toLowerCase() ?? "";
  if (type === "decision") {
    const fix = 'Use:  sw adr new "TITLE" --decides ID --by WHO --alternatives "A; B" --rationale "WHY"';
    throw badInput("usage", "A decision has options of its own.", { fix });
  }
  if (directives.has(type)) return type;
  const types = [...directives].filter((name) => name !== "decision");
  const near = typed && closestMatch(type, types);
  throw badInput("usage", typed === undefined ? "A need needs a type." : `There is no type "${oneLine(typed)}".`, {
    fix: near ? `Did you mean ${near}?` : `Give --type one of: ${types.join(", ")}`,
  });
}

function checkedFile(project: Project, typed: string): string {
  const path = posix.normalize(typed.replaceAll("\\", "/"));
  if (isReadable(project, path)) return path;
  throw badInput("usage", `A need in ${oneLine(path)} would not be read.`, {
    fix: "Give --file an .rst file in the repository that is not ignored or built.",
  });
}

/** With the last of its type, else with what it links to, else in needs.rst in the source folder. */
async function usualFile(project: Project, type: string, needs: Need[], linked: Need[]): Promise<string> {
  const written = needs.filter(({ name, line }) => name === type && line !== undefined);
  const isBesideLinked = ({ path }: Need): boolean =>
    linked.some((each) => posix.dirname(each.path) === posix.dirname(path));
  const neighbour = written.findLast(isBesideLinked) ?? written.at(-1) ?? linked.find(({ line }) => line !== undefined);
  return neighbour?.path ?? checkedFile(project, childOf(await sourceFolder(project), "needs.rst"));
}
