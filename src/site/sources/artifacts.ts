// The pages of artifacts that the living docs have no page for: decisions, planning, needs, intent and changes.
import { collect } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { nameOf } from "../../base/snapshot/snapshot.js";
import { blocks, link, list, section, text } from "../../base/text/markdown/write.js";
import { correctionsOf, describeChanges } from "../../documents/decisions/corrections/corrections.js";
import { loadRecord } from "../../documents/decisions/decisions.js";
import { confirmationFinder } from "../../graph/confirmations.js";
import { familyOf } from "../../living/relations.js";
import { isMarkdown, readWritten } from "./documents.js";
import { type PathFor, type Source, safeName, sectionOf } from "./source.js";

const FOLDERS = new Map([
  ["decision", "decisions"],
  ["change", "changes"],
]);

function titleOf({ id, title, path }: Artifact): string {
  if (title === "" || title === id) return id;
  // A record without a number has its file's name for an ID, which would only repeat the title.
  return nameOf(path).replace(/\.\w+$/, "") === id ? title : `${id}: ${title}`;
}

/** An artifact's page, and if it is a folder, a page for each further document in it. */
export async function artifactSources(project: Project, artifact: Artifact, pathFor: PathFor): Promise<Source[]> {
  const { id, kind, path: file } = artifact;
  const folder = FOLDERS.get(kind) ?? familyOf(artifact) ?? "planning";
  const stem = `${folder}/${safeName(id)}`;
  const record = kind === "decision" ? await loadRecord(project, file) : undefined;
  const page = {
    path: pathFor(stem),
    section: sectionOf(folder),
    title: titleOf(artifact),
    artifact,
    date: record?.date ?? undefined,
  };

  const files = artifact.documents?.map(({ path }) => path) ?? (record || isMarkdown(file) ? [file] : []);
  const [main, ...others] = await collect(files, (path) => readWritten(project, path));
  if (!main) return [{ ...page, file, form: "text", markdown: artifact.text ?? "" }];

  const inside = (path: string): string => path.slice(file.length + 1);
  const markdown = blocks(
    main.markdown,
    section(2, "Documents", list(others.map((each) => link(text(inside(each.file)), main.file, each.file)))),
    section(2, "Corrections", list(await corrections(project, artifact))),
    section(2, "Tests", list(await tests(project, artifact))),
  );
  return [
    { ...main, ...page, markdown },
    ...others.map((each) => ({
      ...each,
      path: pathFor(`${stem}/${inside(each.file)}`),
      section: page.section,
      title: `${id}: ${inside(each.file)}`,
    })),
  ];
}

/** What was corrected in a sealed record. */
async function corrections(project: Project, artifact: Artifact): Promise<string[]> {
  const all = artifact.kind === "decision" ? await correctionsOf(project, artifact) : [];
  return all.map((each) => text(`${each.time.slice(0, 10)}: ${describeChanges(each)} (${each.reason})`));
}

/** The tests that name a decision or a requirement, with their results. */
async function tests(project: Project, artifact: Artifact): Promise<string[]> {
  const confirmed = (await confirmationFinder(project))(artifact);
  if (!confirmed) return [];
  return confirmed.tests.map(({ name, result }) => text(`${name}: ${confirmed.result === "stale" ? "stale" : result}`));
}
