import { collect, groupBy } from "../../base/lib/collections.js";
import { type Document, readDocument } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { isWithin, nameOf, parentOf, walk } from "../../base/snapshot/snapshot.js";
import { readFrontMatter, textField } from "../../base/text/front-matter.js";
import { fromMarkdown } from "../../base/text/markdown/inline.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { blocks, link, list, section, text } from "../../base/text/markdown/write.js";
import { isGenerated } from "../../living/files.js";
import { markdownFrom, pagePaths, type Source } from "./source.js";

export const DOCS = `${HOME}/docs`;
export const PUBLIC_DOCS = `${DOCS}/public`;

export const isMarkdown = (path: string): boolean => /\.(?:md|markdown)$/i.test(path);

export const isFolderPage = (path: string): boolean => /^(?:readme|index)\.(?:md|markdown)$/i.test(nameOf(path));

type Written = Pick<Source, "file" | "form" | "markdown" | "problems"> & { title: string };

export async function readWritten(project: Project, file: string): Promise<Written | undefined> {
  const document = await readDocument(project.files, file);
  return document && asWritten(document);
}

/** A Markdown file with blank lines in place of its front matter, so that lines keep their numbers. */
export const asWritten = (document: Document): Written | undefined =>
  isGenerated(document.text) ? undefined : written(document);

function written({ path: file, text, problems }: Document): Written {
  const doc = outline(text);
  const heading = doc.headings[0]?.level === 1 ? fromMarkdown(doc.headings[0].text) : "";
  const name = isFolderPage(file) ? nameOf(parentOf(file)) : nameOf(file).replace(/\.\w+$/, "");
  const title = heading || textField(readFrontMatter(doc).fields.title) || name;
  return { file, form: "document", title, markdown: markdownFrom(() => bodyOf(outline(text))), problems };
}

const bodyOf = ({ lines, bodyAt }: Outline): string => "\n".repeat(bodyAt) + lines.slice(bodyAt).join("\n");

/** The written documents below a folder, as pages. The folder's own README comes first. */
export async function documentSources(
  project: Project,
  root: string,
  pathFor: (inside: string) => string,
  skipped: ReadonlySet<string | undefined> = new Set(),
): Promise<Source[]> {
  const inside = (file: string): string => file.slice(root.length + 1);
  const files = (await walk(project.files, root)).filter(
    (file) =>
      isMarkdown(file) &&
      !/(?:^|\/)(?:\.|node_modules\/)/.test(inside(file)) &&
      !isWithin(project.config.living.folder, file) &&
      !project.ignores(file) &&
      !skipped.has(file),
  );
  const rank = ({ file }: Written): number => (parentOf(file) !== root ? 2 : isFolderPage(file) ? 0 : 1);
  return (await collect(files, (file) => readWritten(project, file)))
    .sort((a, b) => rank(a) - rank(b))
    .map((each) => ({ ...each, section: "Docs", path: pathFor(inside(each.file)) }));
}

/** Nothing outside the public folder is read, so nothing outside it can leak. */
export async function publicSources(project: Project, name: string): Promise<Source[]> {
  const documents = await documentSources(project, PUBLIC_DOCS, pagePaths());
  const path = "index.html";
  if (documents.some((each) => each.path === path)) return documents;
  const file = `${PUBLIC_DOCS}/README.md`;
  const lists = [...groupBy(documents, (each) => parentOf(each.file))].map(([folder, some]) => {
    const links = list(some.map((each) => link(text(each.title ?? ""), file, each.file)));
    const heading = folder.slice(PUBLIC_DOCS.length + 1).replaceAll("/", " / ");
    return heading === "" ? links : section(2, text(heading), links);
  });
  const markdown = markdownFrom(() => blocks(lists) || "Nothing has been published yet.");
  const index: Source = { path, file, form: "view", section: "Docs", title: name, markdown, isIndex: true };
  return [index, ...documents];
}
