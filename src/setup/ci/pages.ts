import { badInput, formatFixOptions } from "../../base/lib/findings.js";
import { readDocument } from "../../base/project/documents.js";
import { TEMPLATES } from "../../base/project/paths.js";
import type { Plan } from "../../base/project/plan.js";
import { exists, type Snapshot } from "../../base/snapshot/snapshot.js";
import { type InstalledFile, type Manifest, PAGES_CHOICES, type PagesChoice, refuseNewer } from "../manifest.js";
import { updateFile } from "../update-file.js";
import { CI_SERVICES, type CiService, siteCommand } from "./pipelines.js";

/** What one service is to publish from now on; `false` is nothing. */
export interface PagesRequest {
  service: CiService;
  pages: PagesChoice | false;
}

/** `--pages` is about one service: the whole site may suit a private one and not its public mirror. */
export function pagesRequest(pages: PagesChoice | false, ci?: CiService, manifest?: Manifest): PagesRequest {
  const known = ci ? [ci] : CI_SERVICES.filter((name) => manifest?.ci?.includes(name));
  const [service] = known;
  if (service && known.length === 1) return { service, pages };
  const flag = pages ? `--pages ${pages}` : "--no-pages";
  const why = service ? "this project has several" : "this project has no pipeline yet";
  const offers = (service ? known : CI_SERVICES).map((name): [string, string] => [
    name,
    `sw init --ci ${name} ${flag}`,
  ]);
  throw badInput("usage", `${flag} needs a CI service, and ${why}.`, { fix: formatFixOptions(...offers) });
}

export function withPages({ pages: was, ...manifest }: Manifest, { service, pages }: PagesRequest): Manifest {
  const { [service]: _before, ...others } = was ?? {};
  const now = pages ? { ...others, [service]: pages } : others;
  return Object.keys(now).length > 0 ? { ...manifest, pages: now } : manifest;
}

/**
 * Merges the request into a pipeline that was written earlier. Where that cannot be done, nothing is written:
 * the manifest must never say "public" of a pipeline that publishes everything.
 */
export async function planPages(
  files: Snapshot,
  pipeline: InstalledFile,
  request: PagesRequest,
  manifest: Manifest = { format: 1 },
): Promise<Pick<Plan<unknown>, "edits" | "findings">> {
  const { path } = pipeline;
  if (!publishes(pipeline.text, request.pages)) {
    const fix = "Put {{pages}} on a line of its own among the jobs, and leave building the site to it.";
    throw badInput("pages-conflict", "Your own template does not follow --pages.", {
      path: `${TEMPLATES}/ci/${request.service}.yml`,
      fix,
    });
  }
  if (!(await exists(files, path))) return { edits: [] };
  refuseNewer(manifest);
  const { edits, findings, result } = await updateFile(files, pipeline, manifest);
  const [edit] = edits;
  const text = edit?.kind === "write" ? edit.content.toString() : (await readDocument(files, path))?.text;
  const merges = result.status !== "replaced" && result.status !== "unmanaged";
  if (merges && publishes(text ?? "", request.pages)) return { edits, findings };
  throw badInput("pages-conflict", "The site's job cannot be changed without overwriting your edits to this file.", {
    path,
    fix: "Nothing was written. Move the file aside, run this command again, then copy over what you still need.",
  });
}

const publishes = (text: string, pages: PagesChoice | false): boolean =>
  PAGES_CHOICES.every((choice) => text.includes(siteCommand(choice)) === (choice === pages));
