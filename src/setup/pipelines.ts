import { readDocument } from "../model/documents.js";
import { HOME } from "../model/layout.js";
import { fillTemplate } from "../model/templates.js";
import { packageVersion } from "../package.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { InstalledFile } from "./installed-files.js";

export const CI_SERVICES = ["github", "gitlab", "azure"] as const;

export type CiService = (typeof CI_SERVICES)[number];

interface Service {
  /** Where the jobs go. */
  path: string;
  /** How deep the shell lines stand in its template. */
  indent: number;
  /** The one file that the service reads, which has to include the jobs, and the lines that do so. */
  entry?: { path: string; include: string };
  /** What must be granted before the living docs can be pushed. */
  grant?: string;
}

const SERVICES: Record<CiService, Service> = {
  github: { path: ".github/workflows/specwarden.yml", indent: 10 },
  gitlab: {
    path: `${HOME}/ci/gitlab.yml`,
    indent: 6,
    entry: { path: ".gitlab-ci.yml", include: `include:\n  - local: ${HOME}/ci/gitlab.yml` },
    grant: "To let it push the living docs, allow Git push requests in Settings > CI/CD > Job token permissions.",
  },
  azure: {
    path: `${HOME}/ci/azure.yml`,
    indent: 10,
    entry: { path: "azure-pipelines.yml", include: `jobs:\n  - template: ${HOME}/ci/azure.yml` },
    grant: "To let it push the living docs, give the project's Build Service the Contribute permission.",
  },
};

export async function pipelineFiles(files: Snapshot, name: CiService, branch = "main"): Promise<InstalledFile[]> {
  const { path, indent, entry } = SERVICES[name];
  // Values stand in YAML as quoted strings, and reach the shell as variables only.
  const values = {
    source: JSON.stringify(`specwarden@${packageVersion()}`),
    branch: JSON.stringify(branch),
    ref: JSON.stringify(`refs/heads/${branch}`),
    include: entry?.include ?? "",
    install: await shellLines(files, "install", indent),
    publish: await shellLines(files, "publish", indent),
  };
  const jobs = { path, text: await fillTemplate(files, `ci/${name}.yml`, values), setting: /SPECWARDEN_SOURCE: .*/ };
  if (!entry) return [jobs];
  return [jobs, { path: entry.path, text: await fillTemplate(files, `ci/${name}-entry.yml`, values), starter: true }];
}

/** What is left for the user to do before the pipeline runs. */
export async function pipelineNotes(files: Snapshot, name: CiService, isNew: boolean): Promise<string[]> {
  const { path, entry, grant } = SERVICES[name];
  const notes: string[] = [];
  if (isNew) notes.push(`Specwarden is not on npm yet: set SPECWARDEN_SOURCE in ${path} to a tarball or a git URL.`);
  if (isNew && grant) notes.push(grant);
  const theirs = entry && (await readDocument(files, entry.path));
  if (theirs && !theirs.text.includes(path)) {
    notes.push(`${entry.path} is yours and was left alone. Add to it:\n${entry.include.replace(/^/gm, "  ")}`);
  }
  return notes;
}

/** Shell lines that all services share. */
const shellLines = async (files: Snapshot, name: string, indent: number): Promise<string> =>
  (await fillTemplate(files, `ci/${name}.sh`, {})).trimEnd().replace(/\r?\n/g, `\n${" ".repeat(indent)}`);
