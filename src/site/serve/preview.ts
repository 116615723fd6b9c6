import { type Repository, withRepository } from "../../base/git/repository.js";
import { type Finding, messageOf, SpecwardenError } from "../../base/lib/findings.js";
import { watchSources } from "../../living/watch.js";
import { siteFiles } from "../files.js";
import { applySiteEdits, planSiteEdits, type SiteFolder } from "../folder.js";
import type { RenderCache } from "../render/renderer.js";
import { newFindings, projectName, readSite, type Site, type SiteRequest } from "../site.js";
import { onDemand } from "./on-demand.js";
import { startSiteServer } from "./server.js";

interface PreviewRequest extends SiteRequest {
  port?: number;
  /** A folder to keep up to date as well. */
  folder?: SiteFolder;
  stop: AbortSignal;
  /** After each build but the first, if it changed the site or followed a failure. */
  onRebuilt(site: Site): void;
  onFailed(cause: unknown): void;
}

interface Preview {
  url: string;
  /** The first build. */
  site: Site;
  /** Settles when the server has closed: after `stop`, or because the watcher failed. */
  ended: Promise<void>;
}

function problemOf(cause: unknown): string {
  const reasons =
    cause instanceof SpecwardenError
      ? cause.findings.map(({ path, line, message }) => `${path ? `${path}${line ? `:${line}` : ""}: ` : ""}${message}`)
      : [messageOf(cause)];
  return ["The site could not be rebuilt. This is the last good one.", ...reasons].join("\n");
}

/** Serves the site and follows its sources. Resolves once the first build is being served, and fails if that does. */
export async function previewSite(root: string, request: PreviewRequest): Promise<Preview> {
  const { port, folder, stop, onRebuilt, onFailed, ...options } = request;
  const server = await startSiteServer(port);
  const cache: RenderCache = new Map();
  let name: string | undefined;
  let state: "starting" | "good" | "failed" = "starting";
  let unread: Finding[] = [];
  let started = (_: Site): void => {};
  const first = new Promise<Site>((resolve) => {
    started = resolve;
  });

  async function build(repo: Repository): Promise<void> {
    name ??= await projectName(repo);
    const { content, findings } = await readSite(repo, { ...options, cache, deferIndexes: !folder }, name);
    const before = unread;
    unread = findings.filter(({ rule }) => rule === "unreadable");
    // A file that has just become unreadable is likely half saved. It holds up one build, so it cannot freeze the site.
    const broken = newFindings(unread, before);
    if (state !== "starting" && broken.length > 0) throw new SpecwardenError(broken, 1);
    if (folder) applySiteEdits(folder, planSiteEdits(folder, siteFiles(content)));
    const files = onDemand(content);
    const site = { pages: files.pages, findings };
    const changed = server.publish(files);
    if (state === "starting") started(site);
    else if (changed || state === "failed") onRebuilt(site);
    state = "good";
  }

  const rebuild = (repo: Repository): Promise<void> =>
    build(repo).catch((cause) => {
      if (state === "starting") throw cause;
      state = "failed";
      server.showProblem(problemOf(cause));
      onFailed(cause);
    });

  const ended = withRepository(root, (repo) => watchSources(repo, () => rebuild(repo), stop)).finally(server.close);
  const stoppedEarly = ended.then((): Site => ({ pages: 0, findings: [] }));
  return { url: server.url, site: await Promise.race([first, stoppedEarly]), ended };
}
