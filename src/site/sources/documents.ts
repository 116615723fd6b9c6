import { collect, groupBy } from "../../base/lib/collections.js";
import { type Document, readDocument } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { isWithin, nameOf, parentOf, walk } from "../../base/snapshot/snapshot.js";
import { readFrontMatter, textField } from "../../base/text/front-matter.js";
import { fromMarkdown } from "../../base/text/markdown/inline.js";
import { outline } from "../../base/text/markdown/outline.js";
import { blocks, link, list, section, shortenText, text } from "../../base/text/markdown/write.js";
import { recordAsMarkdown } from "../../documents/decisions/read/as-markdown.js";
import { isGenerated } from "../../living/files.js";
import { LONGEST_TITLE, type PathFor, pagePaths, type Source } from "./source.js";

export const DOCS = `${HOME}/docs`;
export const PUBLIC_DOCS = `${DOCS}/public`;

export const isMarkdown = (path: string): boolean => /\.(?:mdx?|markdown)$/i.test(path);

export const isFolderPage = (path: string): boolean => /^(?:readme|index)\.(?:mdx?|markdown)$/i.test(nameOf(path));

type Written = Pick<Source, "file" | "form" | "slug" | "isDraft" | "problems"> & { title: string; markdown: string };

export async function readWritten(project: Project, file: string): Promise<Written | undefined> {
  const document = await readDocument(project.files, file);
  return document && asWritten(document);
}

/** Matched on the lines themselves, so that a fault elsewhere in the front matter cannot publish a draft. */
const DRAFT = /(?:^|[{,] ?)["']?draft["']? *: *["']?(?:true|yes|on)\b/i;

/** Undefined for a page that `sw sync` generated, since the site makes those itself. */
function asWritten({ path: file, text: written, problems }: Document): Written | undefined {
  if (isGenerated(written)) return undefined;
  const text = recordAsMarkdown(written, file);
  const doc = outline(text);
  const { lines, bodyAt, headings } = doc;
  const { fields } = readFrontMatter(doc);
  const heading = headings[0]?.level === 1 ? fromMarkdown(headings[0].text) : "";
  const name = isFolderPage(file) ? nameOf(parentOf(file)) : nameOf(file).replace(/\.\w+$/, "");
  return {
    file,
    form: "document",
    title: shortenText(heading || textField(fields.title) || name, LONGEST_TITLE),
    // Blank lines take the place of the front matter, so that lines keep their numbers.
    markdown: bodyAt === 0 ? text : "\n".repeat(bodyAt) + lines.slice(bodyAt).join("\n"),
    slug: textField(fields.slug) ?? textField(fields.id),
    isDraft: lines.slice(0, bodyAt).some((line) => DRAFT.test(line)),
    problems,
  };
}

/** The written documents below a folder, as pages. The folder's own README comes first. */
export async function documentSources(
  project: Project,
  root: string,
  pathFor: PathFor,
  isShown: (document: Written) => boolean,
): Promise<Source[]> {
  const inside = (file: string): string => file.slice(root.length + 1);
  const files = (await walk(project.files, root)).filter(
    (file) =>
      isMarkdown(file) &&
      !/(?:^|\/)(?:\.|node_modules\/)/.test(inside(file)) &&
      !isWithin(project.config.living.folder, file) &&
      !project.ignores(file),
  );
  function rank({ file }: Written): number {
    if (parentOf(file) !== root) return 2;
    return isFolderPage(file) ? 0 : 1;
  }
  return (await collect(files, (file) => readWritten(project, file)))
    .filter(isShown)
    .sort((a, b) => rank(a) - rank(b))
    .map((each) => ({ ...each, section: "Docs", path: pathFor(inside(each.file)) }));
}

/** Nothing outside the public folder is read, so nothing outside it can leak. Drafts are left out. */
export async function publicSources(project: Project, name: string): Promise<Source[]> {
  const documents = await documentSources(project, PUBLIC_DOCS, pagePaths(), ({ isDraft }) => !isDraft);
  const path = "index.html";
  if (documents.some((each) => each.path === path)) return documents;
  const file = `${PUBLIC_DOCS}/README.md`;
  const lists = [...groupBy(documents, (each) => parentOf(each.file))].map(([folder, some]) => {
    const links = list(some.map((each) => link(text(each.title ?? ""), file, each.file)));
    const heading = folder.slice(PUBLIC_DOCS.length + 1).replaceAll("/", " / ");
    return heading === "" ? links : section(2, text(heading), links);
  });
  const markdown = blocks(lists) || "Nothing has been published yet.";
  const index: Source = { path, file, form: "view", section: "Docs", title: name, markdown, isIndex: true };
  return [index, ...documents];
}
