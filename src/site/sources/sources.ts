import { collect } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { roleOf } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { link, list, text } from "../../base/text/markdown/write.js";
import { allCapabilities } from "../../documents/capabilities/capabilities.js";
import { correctionsOf, describeChanges } from "../../documents/decisions/corrections/corrections.js";
import { allDecisions, type DecisionRecord } from "../../documents/decisions/decisions.js";
import { incrementDocuments } from "../../documents/increments/documents.js";
import { confirmationFinder } from "../../graph/confirmations.js";
import type { Graph } from "../../graph/graph.js";
import { contentsOf } from "../../living/contents.js";
import { CAPABILITY_INDEX, CRITERIA, OVERVIEW } from "../../living/page.js";
import { pagesOf } from "../../living/pages.js";
import { familyOf } from "../../living/relations.js";
import { frontPage } from "../pages/front.js";
import { asWritten, DOCS, documentSources, isMarkdown, readWritten } from "./documents.js";
import { pagePaths, type Source, safeName } from "./source.js";

type PathFor = (wanted: string) => string;

const SECTIONS = new Map(
  ["Capabilities", "Increments", "Decisions", "Planning", "Needs", "Intent", "Changes"].map((name) => [
    name.toLowerCase(),
    name,
  ]),
);

const FOLDERS = new Map([
  ["decision", "decisions"],
  ["change", "changes"],
]);

const sectionOf = (path: string): string => SECTIONS.get(path.split(/[/.]/)[0] ?? "") ?? "Overview";

export async function allSources(project: Project, graph: Graph): Promise<Source[]> {
  const pathFor = pagePaths();
  const sources = await viewSources(project, graph, pathFor);
  for (const page of sources.filter(({ artifact }) => artifact?.kind === "increment")) {
    for (const document of await incrementSources(project, page, pathFor)) sources.push(document);
  }
  const viewed = new Set(sources.map(({ artifact }) => artifact));
  const records = new Map((await allDecisions(project)).map((record) => [record.path, record]));
  for (const artifact of graph.artifacts) {
    if (viewed.has(artifact) || roleOf(artifact) === "part") continue;
    sources.push(
      ...(await artifactSources(
        project,
        artifact,
        artifact.kind === "decision" ? records.get(artifact.path) : undefined,
        pathFor,
      )),
    );
  }
  const designs = await collect(await allCapabilities(project), async ({ id, title, path }) => {
    const design = await readWritten(project, `${parentOf(path)}/design.md`);
    return design && { ...design, title: `Design: ${title}`, wanted: `capabilities/${safeName(id)}/design` };
  });
  const used = new Set(sources.flatMap(({ file, artifact }) => [file, artifact?.path]));
  for (const { wanted, ...design } of designs) {
    if (!used.has(design.file)) sources.push({ ...design, section: "Capabilities", path: pathFor(wanted) });
    used.add(design.file);
  }
  return sources.concat(
    await documentSources(
      project,
      DOCS,
      (inside) => pathFor(`docs/${inside}`),
      ({ file }) => !used.has(file),
    ),
  );
}

async function viewSources(project: Project, graph: Graph, pathFor: PathFor): Promise<Source[]> {
  const [contents, capabilities] = await Promise.all([contentsOf(project), allCapabilities(project)]);
  const pages = await pagesOf(project, contents);
  const wholes = new Map(graph.artifacts.filter((each) => roleOf(each) !== "part").map((each) => [each.path, each]));
  const subjects = new Map(contents.increments.map(({ page, path }) => [page, wholes.get(path)]));
  // The capabilities' pages come in the order of the capabilities.
  const paged = pages.filter(({ path }) => parentOf(path) === "capabilities" && path !== CAPABILITY_INDEX);
  for (const [at, { path }] of paged.entries()) subjects.set(path, wholes.get(capabilities[at]?.path ?? ""));
  return collect(pages, async (view): Promise<Source> => {
    const { path, title } = view;
    const file = `${project.config.living.folder}/${path}`;
    const artifact = subjects.get(path);
    const sitePath = pathFor(path);
    const design = artifact?.kind === "capability" && `${parentOf(artifact.path)}/design.md`;
    const onward = design && (await project.files.read(design)) ? `\n\nSee its ${link("design", file, design)}.` : "";
    const markdown = path === OVERVIEW ? frontPage(contents) : `${view.markdown}\n${onward}`;
    return {
      path: sitePath,
      section: sectionOf(path),
      isIndex: !artifact,
      partIds: artifact?.parts?.list.map(({ id }) => id),
      repeatsOthers: path === CRITERIA,
      file,
      form: "view",
      title,
      artifact,
      markdown,
    };
  });
}

/** A page for the spec, the plan and each other document in an increment's folder. */
async function incrementSources(project: Project, page: Source, pathFor: PathFor): Promise<Source[]> {
  const folder = page.artifact?.path ?? "";
  const documents = await collect(await incrementDocuments(project, folder), (file) => readWritten(project, file));
  return documents.map((document) => {
    const tab = document.file.slice(folder.length + 1);
    return {
      ...document,
      path: pathFor(`${page.path.replace(/\.html$/, "")}/${tab}`),
      section: page.section,
      parent: { page, tab },
      partIds: page.partIds,
    };
  });
}

/** The tests that name a decision or a requirement, to go below its text. */
async function testList(project: Project, artifact: Artifact): Promise<string> {
  const confirmed = (await confirmationFinder(project))(artifact);
  if (!confirmed) return "";
  const items = confirmed.tests.map(({ name, result }) =>
    text(`${name}: ${confirmed.result === "stale" ? "stale" : result}`),
  );
  return `\n\n## Tests\n\n${list(items)}\n`;
}

/** What was corrected in a sealed record, to go below its text. */
async function correctionList(project: Project, artifact: Artifact): Promise<string> {
  const corrections = artifact.kind === "decision" ? await correctionsOf(project, artifact) : [];
  const items = corrections.map((each) => text(`${each.time.slice(0, 10)}: ${describeChanges(each)} (${each.reason})`));
  return items.length > 0 ? `\n\n## Corrections\n\n${list(items)}\n` : "";
}

async function artifactSources(
  project: Project,
  artifact: Artifact,
  record: DecisionRecord | undefined,
  pathFor: PathFor,
): Promise<Source[]> {
  const { id, kind, path: file, documents } = artifact;
  const folder = FOLDERS.get(kind) ?? familyOf(artifact) ?? "planning";
  const stem = `${folder}/${safeName(id)}`;
  const section = sectionOf(folder);
  const title = artifact.title === id || artifact.title === "" ? id : `${id}: ${artifact.title}`;
  const page = { path: pathFor(stem), file, section, title, artifact, date: record?.date ?? undefined };
  if (record || isMarkdown(file)) {
    const written = record ? asWritten(record.document) : await readWritten(project, file);
    // A record without a number has its file's name for an ID.
    const named = nameOf(file).replace(/\.\w+$/, "") === id && artifact.title ? artifact.title : title;
    if (written)
      return [
        {
          ...written,
          ...page,
          title: named,
          markdown: written.markdown + (await correctionList(project, artifact)) + (await testList(project, artifact)),
        },
      ];
  }
  if (!documents) return [{ ...page, form: "text", markdown: artifact.text ?? "" }];
  const inside = (path: string): string => path.slice(file.length + 1);
  const written = await collect(documents, ({ path }) => readWritten(project, path));
  const [first, ...others] = written;
  const links = list(others.map((each) => link(text(inside(each.file)), first?.file ?? file, each.file)));
  const markdown = first ? `${first.markdown}\n\n${links && `## Documents\n\n${links}`}` : "";
  return [
    first ? { ...page, ...first, title, markdown } : { ...page, form: "text", markdown },
    ...others.map((each) => ({
      ...each,
      section,
      title: `${id}: ${inside(each.file)}`,
      path: pathFor(`${stem}/${inside(each.file)}`),
    })),
  ];
}
