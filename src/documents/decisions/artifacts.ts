import { collect } from "../../base/lib/collections.js";
import type { Artifact, Link, Source } from "../../base/project/artifact.js";
import { frontMatterLinks } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { listField } from "../../base/text/front-matter.js";
import { allDecisions, isDecided, type LinkedDecision } from "./decisions.js";
import { resolvePointer } from "./names.js";

export const decisionSource: Source = async (project) => {
  const decisions = await allDecisions(project);
  return {
    artifacts: await collect(decisions, (decision) => toArtifact(project, decision)),
    problems: decisions.flatMap(({ problems }) => problems),
  };
};

async function toArtifact(project: Project, decision: LinkedDecision): Promise<Artifact> {
  const { id, title, status, path, covers, document, text } = decision;
  // Paths, since each folder of records has numbers of its own.
  const to = (type: string, records: { path: string }[]): Link[] =>
    records.map((record) => ({ type, target: record.path }));
  const others = await collect(text.pointers, async ({ kind, target, at }): Promise<Link | undefined> => {
    const found = await resolvePointer(project, decision, target);
    if (kind === "other") return { type: "related", target: found?.path ?? target, line: at + 1, optional: true };
    const type = { supersedes: "supersedes", supersededBy: "superseded-by", amends: "amends", amendedBy: "related" };
    return found ? undefined : { type: type[kind], target, line: at + 1 };
  });
  const pointed = new Set(text.pointers.map(({ target }) => target));
  return {
    id,
    kind: "decision",
    title,
    status,
    path,
    text: document.text,
    resolved: status !== "proposed",
    closed: status === "superseded" || status === "rejected" || decision.supersededBy.some(isDecided),
    covers,
    links: [
      ...to("supersedes", decision.supersedes),
      ...to("amends", decision.amends),
      ...others,
      ...listField(text.fields.increment).map((target) => ({ type: "governs", target })),
      ...frontMatterLinks(text.fields).filter(
        ({ type, target }) => !type.startsWith("supersede") || !(pointed.has(target) || /^(?:ADR|\d)/i.test(target)),
      ),
    ],
  };
}
