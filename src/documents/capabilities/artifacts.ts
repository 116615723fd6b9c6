import { collect, groupBy } from "../../base/lib/collections.js";
import type { Artifact, Link, Source } from "../../base/project/artifact.js";
import { readDocument } from "../../base/project/documents.js";
import { frontMatterLinks, priorityOf } from "../../base/project/kinds.js";
import { once, type Project } from "../../base/project/project.js";
import { listField } from "../../base/text/front-matter.js";
import { outline } from "../../base/text/markdown/outline.js";
import { readTasks } from "../increments/tasks/tasks.js";
import { allCapabilities, type Capability, requirementId } from "./capabilities.js";
import { type DeltaFile, deltasIn, openspecChanges } from "./deltas.js";

/** A spec that gives no status says what holds today. */
const CURRENT = "current";

function artifactsOf(capability: Capability): Artifact[] {
  const { id, path, title, alias, status = CURRENT, fields, file, doc, requirements } = capability;
  const shared = { status, path, resolved: status !== "draft" && status !== "review" };
  return [
    {
      ...shared,
      id,
      kind: "capability",
      title,
      aliases: alias ? [alias] : [],
      text: file.text,
      links: frontMatterLinks(fields),
      covers: listField(fields.covers),
      priority: priorityOf(fields),
    },
    ...requirements.map(({ id, name, line, at, end }) => ({
      ...shared,
      id,
      kind: "requirement",
      title: name,
      line,
      text: doc.lines.slice(at, end).join("\n"),
      links: [{ type: "parent", target: path }],
      covers: [],
    })),
  ];
}

const capabilitiesById = once(async (project) => groupBy(await allCapabilities(project), ({ id }) => id));

/** What the deltas of a folder change. A requirement that does not exist yet, or any more, links to its capability. */
export async function deltaLinks(project: Project, deltas: DeltaFile[]): Promise<Link[]> {
  const capabilities = deltas.length > 0 ? await capabilitiesById(project) : undefined;
  return deltas.flatMap(({ capability, file, renamed, removed, modified, added }) => {
    const spec = capabilities?.get(capability)?.[0];
    if (!spec) return [];
    const held = new Set(spec.requirements.map(({ id }) => id));
    const named = [...renamed.map(({ from, to, line }) => ({ names: [to, from], line }))].concat(
      [...removed, ...modified, ...added].map(({ name, line }) => ({ names: [name], line })),
    );
    return named.map(({ names, line }) => {
      const target = names.map((name) => requirementId(capability, name ?? "")).find((id) => held.has(id));
      return { type: "changes", target: target ?? spec.path, line, path: file.path };
    });
  });
}

async function changeOf(project: Project, id: string, path: string): Promise<Artifact> {
  const deltas = await deltasIn(project, path);
  const own = await collect(["proposal.md", "design.md", "tasks.md"], (name) =>
    readDocument(project.files, `${path}/${name}`),
  );
  const documents = [...own, ...deltas.map(({ file }) => file)].map(({ path, text }) => ({ path, text }));
  const { tasks } = readTasks(outline(own.find((file) => file.path.endsWith("/tasks.md"))?.text ?? ""));
  return {
    id,
    kind: "change",
    title: id,
    status: tasks.some(({ status }) => status === "done") ? "active" : "proposed",
    path,
    text: documents[0]?.text ?? "",
    documents,
    resolved: false,
    links: await deltaLinks(project, deltas),
    covers: [],
  };
}

/** Capabilities, their requirements, and the unarchived folders of `openspec/changes/`. */
export const capabilitySource: Source = async (project) => {
  const [capabilities, folders] = await Promise.all([allCapabilities(project), openspecChanges(project)]);
  const changes = await collect(folders, ({ id, path }) => changeOf(project, id, path));
  const deltas = (await collect(folders, ({ path }) => deltasIn(project, path))).flat();
  return {
    artifacts: capabilities.flatMap(artifactsOf).concat(changes),
    problems: [...capabilities, ...deltas].flatMap(({ problems }) => problems),
  };
};
