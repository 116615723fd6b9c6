import { readDocument } from "../base/project/documents.js";
import type { Project } from "../base/project/project.js";
import { isWithin, nameOf, parentOf } from "../base/snapshot/snapshot.js";
import { MARKDOWN, SWAIN_NAME } from "../documents/decisions/read/file-name.js";

const HOST_FILE =
  /^(?:readme|licen[cs]e|unlicense|copying|notice|patents|contributing|contributors|authors|maintainers|codeowners|code[-_]of[-_]conduct|security|support|governance|funding|citation|changelog|changes|history|news|(?:pull_request|issue)_template)(?:\.[\w-]+)?\.\w+$|^licen[cs]e-/i;
const AGENT_FILE = /^(?:AGENTS|CLAUDE|GEMINI|SKILL)\./;
const TOOL_FOLDER =
  /^(?:\..*|openspec|node_modules|vendor|third[-_]party|_*(?:templates?|fixtures?|tests?|testdata)_*)$/i;
const SWAIN_FOLDER = /(?:^|\/)docs\/[^/]+\/[A-Z][A-Za-z -]*\/(?:.*\/)?\([A-Z]+-\d+\)/;
const SWAIN_PHASE =
  /(?:^|\/)docs\/[^/]+\/(?:Proposed|Draft|Ready|Active|In ?Progress|Needs ?Manual ?Test|Complete|Retired|Superseded|Abandoned)\//;
const SWAIN_INDEX = /(?:^|\/)docs\/[^/]+\/list-[^/]+$/;
/** What marks a folder whose pages a site generator, or an agent's skill, finds by their path. */
const SITE_FILE =
  /^(?:mkdocs\.ya?ml|docusaurus\.config\.\w+|_config\.yml|book\.toml|conf\.py|hugo\.\w+|\.vitepress|\.vuepress|_sidebar\.md|SKILL\.md|\.claude-plugin)$/;

/** Why a document has to stay where it is, if it does. */
export async function whyItStays(
  project: Project,
  path: string,
  records: string[],
  toolFolders: string[],
): Promise<string | undefined> {
  const name = nameOf(path);
  if (HOST_FILE.test(name) || AGENT_FILE.test(name)) return "hosts and tools look for it by name";
  if (records.some((folder) => isWithin(folder, path))) return "it lies among decision records";
  const ofSwain = SWAIN_NAME.test(name) || [SWAIN_FOLDER, SWAIN_PHASE, SWAIN_INDEX].some((each) => each.test(path));
  const ofTool = parentOf(path)
    .split("/")
    .some((folder) => TOOL_FOLDER.test(folder));
  const inLayout = toolFolders.some((folder) => isWithin(folder, path));
  if (ofSwain || ofTool || inLayout || (await isPublished(project, path))) return "another tool reads it in place";
  if (project.ignores(path)) return "the configuration ignores it";
  const file = MARKDOWN.test(name) ? await readDocument(project.files, path) : undefined;
  return !file || file.oversized ? "its links cannot be mended" : undefined;
}

async function isPublished({ files }: Project, path: string): Promise<boolean> {
  const hasSite = async (folder: string): Promise<boolean> =>
    (await files.list(folder)).some(({ name }) => SITE_FILE.test(name));
  for (let at = parentOf(path); at !== ""; at = parentOf(at)) if (await hasSite(at)) return true;
  return /^(?:docs?|src|content|blog|_posts)\//.test(path) && hasSite("");
}
