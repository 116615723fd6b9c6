import { basename } from "node:path";
import { gitConfig, type Repository } from "../base/git/repository.js";
import type { Finding } from "../base/lib/findings.js";
import { currentProject } from "../base/project/current.js";
import { INCREMENTS } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { type ContentOptions, siteContent } from "./content.js";
import { siteFiles } from "./files.js";
import type { SiteContent, SiteFiles } from "./page.js";

export interface Site {
  pages: number;
  findings: Finding[];
}

export type SiteRequest = Omit<ContentOptions, "name">;

/** The remote's name comes first, since a clone's folder can be called anything, above all in CI. */
export async function projectName(repo: Repository): Promise<string> {
  const remote = (await gitConfig(repo, "remote.origin.url")) ?? "";
  const last = remote.split(/[/:\\]/).findLast(Boolean) ?? "";
  return /^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(last) ? last.replace(/\.git$/, "") : basename(repo.root);
}

/** What could not be read, and so may be missing from the pages. Archived increments are left out. */
function unreadSources(project: Project, { problems }: SiteContent): Finding[] {
  if (project.config.rules.unreadable === "off") return [];
  return problems
    .filter(({ rule, path = "" }) => rule === "unreadable" && !isWithin(`${INCREMENTS}/_archive`, path))
    .map((problem) => ({ ...problem, severity: "warning" }));
}

/** Picks the findings that are not among `known`. Lines shift, so they are told apart by file and message. */
export function newFindings(findings: Finding[], known: Finding[]): Finding[] {
  const keyOf = ({ path, message }: Finding): string => `${path}\0${message}`;
  const keys = new Set(known.map(keyOf));
  return findings.filter((finding) => !keys.has(keyOf(finding)));
}

/** What the site of the working tree holds now, and what is wrong with it. */
export async function readSite(
  repo: Repository,
  request: SiteRequest,
  name: string,
): Promise<{ content: SiteContent; findings: Finding[] }> {
  const project = await currentProject(repo);
  const content = await siteContent(project, { ...request, name });
  const unread = unreadSources(project, content);
  return { content, findings: newFindings(unread, content.findings).concat(content.findings) };
}

export const countPages = (paths: Iterable<string>): number =>
  [...paths].filter((path) => path.endsWith(".html")).length;

/** The site of the working tree as it is now. Nothing more is read when its files are made. */
export async function buildSite(repo: Repository, request: SiteRequest): Promise<Site & { files: SiteFiles }> {
  const { content, findings } = await readSite(repo, request, await projectName(repo));
  const files = siteFiles(content);
  return { files, pages: countPages(files.keys()), findings };
}
