import { readDocument } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import { fillTemplate } from "../../base/project/templates.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";
import type { Choices, InstalledFile, PagesChoice } from "../manifest.js";
import { fitGitlab } from "./gitlab.js";
import { SOURCE_LINE } from "./source.js";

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
  /** Where the site goes, and what that takes. */
  hosting: string;
}

const SERVICES: Record<CiService, Service> = {
  github: {
    path: ".github/workflows/specwarden.yml",
    indent: 10,
    hosting: "To let it deploy, choose GitHub Actions as the source in Settings > Pages.",
  },
  gitlab: {
    path: `${HOME}/ci/gitlab.yml`,
    indent: 6,
    entry: { path: ".gitlab-ci.yml", include: `include:\n  - local: ${HOME}/ci/gitlab.yml` },
    grant:
      "To let it push the living docs, allow Git push requests in Settings > CI/CD > Job token permissions (GitLab 18.4 or later).",
    hosting: "It needs GitLab 17.9 or later. Choose who can read Pages in Settings > General > Visibility.",
  },
  azure: {
    path: `${HOME}/ci/azure.yml`,
    indent: 10,
    entry: { path: "azure-pipelines.yml", include: `jobs:\n  - template: ${HOME}/ci/azure.yml` },
    grant: "To let it push the living docs, give the project's Build Service the Contribute permission.",
    hosting: "Azure has no Pages, so the site is published as the pipeline artifact specwarden-site.",
  },
};

const HOLDS: Record<PagesChoice, string> = {
  public: `The site holds ${HOME}/docs/public/ and nothing else.`,
  all: "The site is the whole one: internal documents, specs and decisions will be published.",
};

export const pipelinePath = (name: CiService): string => SERVICES[name].path;

/** The shell line that builds the site, up to the folder's name. */
export const siteCommand = (pages: PagesChoice): string => `"$sw" site ${pages === "all" ? "" : "--public "}--out`;

/** The paths of the pipelines that a project has chosen. */
export const pipelinePaths = ({ ci = [] }: Choices): string[] =>
  CI_SERVICES.filter((name) => ci.includes(name)).map(pipelinePath);

/** The shell lines that all services share, indented for one of them. */
async function shellValues(files: Snapshot, name: CiService): Promise<Record<string, string>> {
  const script = async (file: string, values = {}): Promise<string> =>
    (await fillTemplate(files, `ci/${file}.sh`, values)).trimEnd();
  // On GitHub and GitLab a push with the job's token starts no pipeline, and [skip ci] would also stop that of a tag.
  const push = await script("push", { message: `Rebuild the living docs${name === "azure" ? " [skip ci]" : ""}` });
  const rebuild = await script("rebuild");
  const scripts = {
    install: await script("install"),
    rebuild,
    push,
    publish: await script("publish", { rebuild, push }),
  };
  const margin = `\n${" ".repeat(SERVICES[name].indent)}`;
  return Object.fromEntries(Object.entries(scripts).map(([key, text]) => [key, text.replace(/\r?\n/g, margin)]));
}

export async function pipelineFiles(files: Snapshot, name: CiService, choices: Choices): Promise<InstalledFile[]> {
  const { path, entry } = SERVICES[name];
  const { branch = "main", source = "" } = choices;
  const pages = choices.pages?.[name];
  const shell = await shellValues(files, name);
  // A template of the user's may have the name that the job had at first.
  const check = /^ {2}check:/m.test(await fillTemplate(files, `ci/${name}.yml`, {})) ? "check" : "specwarden";
  const pagesValues = pages && { ...shell, check, site: siteCommand(pages), holds: HOLDS[pages] };
  // Values stand in YAML as quoted strings, and reach the shell as variables only.
  const values = {
    ...shell,
    ...(name === "gitlab" && entry && (await fitGitlab(files, entry.path, path))),
    source: JSON.stringify(source),
    branch: JSON.stringify(branch),
    ref: JSON.stringify(`refs/heads/${branch}`),
    include: entry?.include ?? "",
    pages: pagesValues ? await fillTemplate(files, `ci/${name}-pages.yml`, pagesValues) : "",
  };
  const jobs = { path, text: await fillTemplate(files, `ci/${name}.yml`, values), setting: SOURCE_LINE };
  if (!entry) return [jobs];
  return [jobs, { path: entry.path, text: await fillTemplate(files, `ci/${name}-entry.yml`, values), starter: true }];
}

/** What is left for the user to do before the pipeline runs. */
export async function pipelineNotes(files: Snapshot, name: CiService, isNew: boolean): Promise<string[]> {
  const { path, entry, grant } = SERVICES[name];
  const notes: string[] = [];
  if (isNew && grant) notes.push(grant);
  const theirs = entry && (await readDocument(files, entry.path));
  if (theirs && !theirs.text.includes(path)) {
    notes.push(`${entry.path} is yours and was left alone. Add to it:\n${entry.include.replace(/^/gm, "  ")}`);
  }
  return notes;
}

/** Says what a service will publish, and to whom. */
export function pagesNote(name: CiService, pages: PagesChoice | false): string {
  if (!pages)
    return `The ${name} pipeline publishes no site. One that it published before stays until you take it down.`;
  const readers = `Even in a private repository, check who can read it. For the public site:  sw init --ci ${name} --pages`;
  const lines = [
    `The ${name} pipeline publishes the site from the default branch.`,
    SERVICES[name].hosting,
    HOLDS[pages],
  ];
  return [...lines, ...(pages === "all" ? [readers] : [])].join("\n");
}
