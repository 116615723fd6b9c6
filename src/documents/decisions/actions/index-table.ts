import { posix } from "node:path";
import { collect, groupBy } from "../../../base/lib/collections.js";
import { badInput } from "../../../base/lib/findings.js";
import { type Document, readDocument, rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { childOf, normalizePath, parentOf } from "../../../base/snapshot/snapshot.js";
import { alignTable } from "../../../base/text/markdown/tidy.js";
import { patchLines, splitLines } from "../../../base/text/text.js";
import { allDecisions, type LinkedDecision } from "../decisions.js";
import { SYNTAX } from "../edit/syntax.js";
import { asTreePath, decisionFolderOf } from "../names.js";
import { isFolderPage } from "../read/file-name.js";
import { type Markup, markupOf, outlineIn, RECORD_EXTENSION } from "../read/markup.js";
import { standingOf } from "../standing.js";

const START = "adr-index:start";
const END = "adr-index:end";
const HEAD = ["ID", "Title", "Status", "Date"];

/** Writes a table of each decision folder's records, or of one's, between two markers in its README. */
export async function planIndex(
  project: Project,
  asked?: string,
): Promise<Plan<{ changed: string[]; pages: string[] }>> {
  const all = groupBy(await allDecisions(project), ({ path }) => decisionFolderOf(project, path) ?? "");
  const listed = project.config.decisions.folders.map(asTreePath);
  const wanted = asked === undefined ? undefined : asTreePath(normalizePath(asked));
  if (wanted !== undefined && !listed.includes(wanted)) {
    const fix = `Choose one of these: ${project.config.decisions.folders.join(", ")}`;
    throw badInput("usage", `${asked} is not a decision folder.`, { fix });
  }
  const pages = await collect(wanted === undefined ? listed : [wanted], async (folder) => {
    const page = await findPage(project, folder);
    const records = all.get(folder) ?? [];
    if (records.length === 0 && !page?.text.includes(START)) return undefined;
    const path = page?.path ?? childOf(folder, "README.md");
    return { path, edit: editPage(page, path, records) };
  });
  const edits = pages.flatMap(({ edit }) => edit ?? []);
  return { edits, result: { changed: edits.map(({ path }) => path), pages: pages.map(({ path }) => path) } };
}

/** The page that has the markers, or else the README. */
async function findPage({ files }: Project, folder: string): Promise<Document | undefined> {
  const names = (await files.list(folder)).filter(({ name }) => isFolderPage(name) && RECORD_EXTENSION.test(name));
  const pages = await collect(names, ({ name }) => readDocument(files, childOf(folder, name)));
  return pages.find(({ text }) => text.includes(START)) ?? pages.find(({ path }) => /readme\.\w+$/i.test(path));
}

function editPage(page: Document | undefined, path: string, records: LinkedDecision[]): Edit | undefined {
  const markup = markupOf(path);
  const start = SYNTAX[markup].comment(START);
  const end = SYNTAX[markup].comment(END);
  const table = ["", ...TABLES[markup]([HEAD, ...records.map((record) => cellsOf(record, path))]), ""];
  const block = [start, ...table, end, ""];
  if (!page) return create(path, ["# Decisions", "", ...block].join("\n"));
  const lines = splitLines(page.text);
  // A marker that is shown in a code block is an example.
  const visible = outlineIn(markup, page.text.replaceAll(start, START).replaceAll(end, END)).visible;
  const from = visible.findIndex((line) => line.trim() === START);
  const to = visible.findIndex((line) => line.trim() === END);
  if (from === -1 && to === -1) {
    const at = lines.findLastIndex((line) => line.trim()) + 1;
    return rewrite(page, patchLines(page.text, [{ at, remove: lines.length - at, insert: ["", ...block] }]));
  }
  if (from === -1 || to < from) {
    const fix = `Put a line ${start} above the table and a line ${end} below it, or remove both.`;
    throw badInput("unreadable", "The markers of the index do not form a pair.", {
      path,
      line: Math.max(from, to) + 1,
      fix,
    });
  }
  if (withoutPadding(lines.slice(from + 1, to)) === withoutPadding(table)) return undefined;
  return rewrite(page, patchLines(page.text, [{ at: from + 1, remove: to - from - 1, insert: table }]));
}

/** A formatter may pad the cells and change the escapes, and the table is still up to date. */
const withoutPadding = (lines: string[]): string =>
  lines
    .join("")
    .replace(/[\s\\]/g, "")
    .replace(/-{2,}/g, "-");

function cellsOf(record: LinkedDecision, page: string): string[] {
  const markup = markupOf(page);
  const { text, link } = SYNTAX[markup];
  const linkTo = ({ id, path }: LinkedDecision): string => link(id, posix.relative(`/${parentOf(page)}`, `/${path}`));
  const { status, supersededBy } = standingOf(record);
  const successors = supersededBy.length > 0 ? ` by ${supersededBy.map(linkTo).join(", ")}` : "";
  const cells = [linkTo(record), text(record.title), status + successors, text(record.date ?? "")];
  return markup === "rst" ? cells : cells.map((cell) => cell.replaceAll("|", "\\|"));
}

function markdownTable([head = [], ...rows]: string[][]): string[] {
  return alignTable([head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`));
}

const TABLES: Record<Markup, (rows: string[][]) => string[]> = {
  markdown: markdownTable,
  mdx: markdownTable,
  asciidoc: (rows) => ["[%header]", "|===", ...rows.map((cells) => `| ${cells.join(" | ")}`.trimEnd()), "|==="],
  rst: (rows) => [
    ".. list-table::",
    "   :header-rows: 1",
    "",
    ...rows.flatMap((cells) => cells.map((cell, index) => `   ${index === 0 ? "*" : " "} - ${cell}`.trimEnd())),
  ],
};
