import { collect } from "../../base/lib/collections.js";
import { roleOf } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { parentOf } from "../../base/snapshot/snapshot.js";
import { link } from "../../base/text/markdown/write.js";
import { allCapabilities } from "../../documents/capabilities/capabilities.js";
import { incrementDocuments } from "../../documents/increments/documents.js";
import type { Graph } from "../../graph/graph.js";
import { contentsOf } from "../../living/contents.js";
import { CAPABILITY_INDEX, CRITERIA, OVERVIEW } from "../../living/page.js";
import { pagesOf } from "../../living/pages.js";
import { frontPage } from "../pages/front.js";
import { artifactSources } from "./artifacts.js";
import { DOCS, documentSources, readWritten } from "./documents.js";
import { type PathFor, pagePaths, type Source, sectionOf } from "./source.js";

/** What every page of the whole site is made from. The earlier a source comes, the likelier it gets the path it wants. */
export async function allSources(project: Project, graph: Graph): Promise<Source[]> {
  const pathFor = pagePaths();
  const views = await viewSources(project, graph, pathFor);
  const groups = [views];
  for (const view of views) groups.push(await documentsBehind(project, view, pathFor));

  const viewed = new Set(views.map(({ artifact }) => artifact));
  const others = graph.artifacts.filter((artifact) => !viewed.has(artifact) && roleOf(artifact) !== "part");
  for (const artifact of others) groups.push(await artifactSources(project, artifact, pathFor));

  const shown = new Set(groups.flat().flatMap(({ file, artifact }) => [file, artifact?.path]));
  const pathInDocs: PathFor = (inside) => pathFor(`docs/${inside}`);
  groups.push(await documentSources(project, DOCS, pathInDocs, ({ file }) => !shown.has(file)));
  return groups.flat();
}

const designOf = (specPath: string): string => `${parentOf(specPath)}/design.md`;

/** The pages of the living docs. */
async function viewSources(project: Project, graph: Graph, pathFor: PathFor): Promise<Source[]> {
  const [contents, capabilities] = await Promise.all([contentsOf(project), allCapabilities(project)]);
  const pages = await pagesOf(project, contents);
  const wholes = new Map(graph.artifacts.filter((each) => roleOf(each) !== "part").map((each) => [each.path, each]));
  const subjects = new Map(contents.increments.map(({ page, path }) => [page, wholes.get(path)]));
  // The capabilities' pages come in the order of the capabilities.
  const paged = pages.filter(({ path }) => parentOf(path) === "capabilities" && path !== CAPABILITY_INDEX);
  for (const [at, { path }] of paged.entries()) subjects.set(path, wholes.get(capabilities[at]?.path ?? ""));
  return collect(pages, async ({ path, title, markdown }): Promise<Source> => {
    const artifact = subjects.get(path);
    const source: Source = {
      path: pathFor(path),
      file: `${project.config.living.folder}/${path}`,
      form: "view",
      markdown: path === OVERVIEW ? frontPage(contents) : markdown,
      section: sectionOf(path),
      title,
      artifact,
      partIds: artifact?.parts?.list.map(({ id }) => id),
      isIndex: !artifact,
      repeatsOthers: path === CRITERIA,
    };
    if (artifact?.kind === "capability" && (await project.files.read(designOf(artifact.path)))) {
      source.markdown += `\n\nSee its ${link("design", source.file, designOf(artifact.path))}.`;
    }
    return source;
  });
}

/** What a view only sums up: each document in an increment's folder, or a capability's design. */
async function documentsBehind(project: Project, view: Source, pathFor: PathFor): Promise<Source[]> {
  const { artifact, section, partIds } = view;
  const pathBelow: PathFor = (name) => pathFor(`${view.path.replace(/\.html$/, "")}/${name}`);
  if (artifact?.kind === "capability") {
    const design = await readWritten(project, designOf(artifact.path));
    return design ? [{ ...design, title: `Design: ${view.title}`, section, path: pathBelow("design") }] : [];
  }
  if (artifact?.kind !== "increment") return [];
  const documents = await collect(await incrementDocuments(project, artifact.path), (file) =>
    readWritten(project, file),
  );
  return documents.map(({ markdown, ...details }) => {
    // The title is a part of the text, and would keep all of it in memory.
    const document = { ...structuredClone(details), markdown: Buffer.from(markdown) };
    const tab = document.file.slice(artifact.path.length + 1);
    return { ...document, path: pathBelow(tab), section, parent: { page: view, tab }, partIds };
  });
}
