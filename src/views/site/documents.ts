import { collect, groupBy } from "../../collections.js";
import { readFrontMatter, textField } from "../../formats/front-matter.js";
import { fromMarkdown } from "../../formats/inline.js";
import { outline } from "../../formats/outline.js";
import { readDocument } from "../../model/documents.js";
import { HOME } from "../../model/layout.js";
import type { Project } from "../../model/project.js";
import { isWithin, nameOf, parentOf, walk } from "../../snapshot/snapshot.js";
import { isGenerated } from "../living/files.js";
import { blocks, link, list, section, text } from "../markdown.js";
import type { Source } from "./source.js";

export const DOCS = `${HOME}/docs`;
export const PUBLIC_DOCS = `${DOCS}/public`;

export const isMarkdown = (path: string): boolean => /\.(?:md|markdown)$/i.test(path);

export const isFolderPage = (path: string): boolean => /^(?:readme|index)\.(?:md|markdown)$/i.test(nameOf(path));

type Written = Pick<Source, "file" | "form" | "markdown" | "problems"> & { title: string };

/** A Markdown file with blank lines in place of its front matter, so that lines keep their numbers. */
export async function readWritten(project: Project, file: string): Promise<Written | undefined> {
  const document = await readDocument(project.files, file);
  if (!document || isGenerated(document.text)) return undefined;
  const doc = outline(document.text);
  const heading = doc.headings[0]?.level === 1 ? fromMarkdown(doc.headings[0].text) : "";
  const name = isFolderPage(file) ? nameOf(parentOf(file)) : nameOf(file).replace(/\.\w+$/, "");
  return {
    file,
    form: "document",
    title: heading || textField(readFrontMatter(doc).fields.title) || name,
    markdown: "\n".repeat(doc.bodyAt) + doc.lines.slice(doc.bodyAt).join("\n"),
    problems: document.problems,
  };
}

/**
 * The written documents below `root`, as pages below `prefix`. The first is their index, made if they have none.
 * `indexTitle` heads the one that is made.
 */
export async function documentSources(
  project: Project,
  place: { root: string; prefix: string; indexTitle: string; skips?(file: string): boolean },
  pathFor: (wanted: string) => string,
): Promise<Source[]> {
  const { root, prefix, indexTitle, skips } = place;
  const inside = (file: string): string => file.slice(root.length + 1);
  const files = (await walk(project.files, root)).filter(
    (file) =>
      isMarkdown(file) &&
      !/(?:^|\/)(?:\.|node_modules\/)/.test(inside(file)) &&
      !isWithin(project.config.living.folder, file) &&
      !project.ignores(file) &&
      !skips?.(file),
  );
  const written = await collect(files, (file) => readWritten(project, file));
  const own = written.find(({ file }) => parentOf(file) === root && isFolderPage(file));
  const others = written.filter((each) => each !== own);
  const file = `${root}/README.md`;
  const folders = [...groupBy(others, (each) => parentOf(inside(each.file)))].sort(([a], [b]) => +!!a - +!!b);
  const lists = folders.map(([folder, some]) => {
    const links = list(some.map((each) => link(text(each.title), file, each.file)));
    return folder === "" ? links : section(2, text(folder.replaceAll("/", " / ")), links);
  });
  const contents = (title: string): Omit<Source, "path" | "section"> => ({
    file,
    form: "view",
    title,
    markdown: blocks(lists) || "There are no documents yet.",
    isIndex: true,
  });
  const at = (wanted: string, source: Omit<Source, "path" | "section">): Source => ({
    ...source,
    section: "Docs",
    path: pathFor(prefix + wanted),
  });
  return [
    at("index", own ?? contents(indexTitle)),
    ...others.map((each) => at(inside(each.file), each)),
    // An index that people wrote may leave documents out, and each must be reachable without search.
    ...(own && others.length > 0 ? [at("contents", { ...contents("All documents"), file: `${root}/.contents` })] : []),
  ];
}
