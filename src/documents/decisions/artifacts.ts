import { collect } from "../../base/lib/collections.js";
import type { Artifact, Link, Source } from "../../base/project/artifact.js";
import { frontMatterLinks } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { listField } from "../../base/text/front-matter.js";
import { allDecisions, type LinkedDecision } from "./decisions.js";
import { pointerTargets } from "./names.js";
import type { Pointer } from "./read/values.js";
import { standingOf } from "./standing.js";

export const decisionSource: Source = async (project) => {
  const decisions = await allDecisions(project);
  return {
    artifacts: await collect(decisions, (decision) => toArtifact(project, decision)),
    problems: decisions.flatMap(({ problems }) => problems),
  };
};

async function toArtifact(project: Project, decision: LinkedDecision): Promise<Artifact> {
  const { id, title, path, covers, document, text } = decision;
  const { status } = standingOf(decision);
  // Paths, since each folder of records has numbers of its own.
  const to = (type: string, records: { path: string }[]): Link[] =>
    records.map((record) => ({ type, target: record.path }));
  const pointed = new Set(text.pointers.map(({ target }) => target));
  return {
    id,
    kind: "decision",
    title,
    status,
    path,
    text: document.text,
    resolved: status !== "proposed",
    closed: status === "superseded" || status === "rejected",
    covers,
    links: [
      ...to(linkTypeFor("supersedes", decision), decision.certain.supersedes),
      ...to(linkTypeFor("amends", decision), decision.certain.amends),
      ...(await collect(text.pointers, (pointer) => looseLink(project, decision, pointer))),
      ...listField(text.fields.increment).map((target) => ({ type: "governs", target })),
      ...frontMatterLinks(text.fields).filter(
        ({ type, target }) => !type.startsWith("supersede") || !(pointed.has(target) || /^(?:ADR|\d)/i.test(target)),
      ),
    ],
  };
}

/** Only a decided record supersedes or amends another. */
function linkTypeFor(verb: "supersedes" | "amends", { status }: LinkedDecision): string {
  const noun = verb === "supersedes" ? "successor" : "amendment";
  return status === "proposed" || status === "rejected" ? `${status}-${noun}` : verb;
}

const LINK_TYPES: Partial<Record<Pointer["kind"], string>> = {
  supersedes: "supersedes",
  supersededBy: "superseded-by",
  amends: "amends",
};

/** The link for a pointer that is none of the record's certain relations: a mention, a dead end, or ambiguous. */
async function looseLink(project: Project, decision: LinkedDecision, pointer: Pointer): Promise<Link | undefined> {
  const { kind, target, at } = pointer;
  const among = (await pointerTargets(project, decision, target)).map(({ path }) => path);
  const link = { type: LINK_TYPES[kind] ?? "related", target, line: at + 1, context: decision.outline.lines[at] };
  if (kind === "other") return { ...link, optional: true, ...(among.length > 0 && { among }) };
  if (among.length === 0) return link;
  return decision.ambiguous.includes(pointer) ? { ...link, among } : undefined;
}
