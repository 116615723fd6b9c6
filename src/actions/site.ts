import { basename } from "node:path";
import type { Finding } from "../findings.js";
import { gitConfig, type Repository } from "../git/repository.js";
import { currentProject } from "../model/current.js";
import { siteContent } from "../views/site/content.js";
import { siteFiles } from "../views/site/files.js";

/** Every file of a site, by its path in the site. */
export type SiteFiles = Map<string, string | Buffer>;

export interface Site {
  files: SiteFiles;
  pages: number;
  findings: Finding[];
}

export type SiteRequest = Omit<Parameters<typeof siteContent>[1], "name">;

/** The remote's name comes first, since a clone's folder can be called anything, above all in CI. */
async function projectName(repo: Repository): Promise<string> {
  const remote = (await gitConfig(repo, "remote.origin.url")) ?? "";
  const last = remote.split(/[/:\\]/).findLast(Boolean) ?? "";
  return /^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(last) ? last.replace(/\.git$/, "") : basename(repo.root);
}

/** The site of the working tree as it is now, in memory. */
export async function buildSite(repo: Repository, request: SiteRequest): Promise<Site> {
  const content = await siteContent(await currentProject(repo), { ...request, name: await projectName(repo) });
  const files = siteFiles(content);
  return {
    files,
    pages: [...files.keys()].filter((path) => path.endsWith(".html")).length,
    findings: content.findings,
  };
}
