import { isRecord } from "../../base/lib/collections.js";
import { findConfigFile } from "../../base/project/config/file.js";
import type { Project } from "../../base/project/project.js";
import { detectStack } from "../test-plan/stack.js";

/** Something that the user may want. It is never applied. */
export interface Suggestion {
  kind: "type" | "domain" | "tracker";
  name: string;
  reason: string;
}

/** What the user gave for a new increment. */
export interface Asked {
  title?: string;
  type?: string;
  domain?: string[];
}

/** Only words that seldom mean anything else: a wrong hint teaches people to skip the line. */
const WORDS = {
  frontend: "frontend ui ux css page button modal dialog navbar sidebar dashboard browser accessibility react vue",
  backend: "backend api endpoint graphql grpc webhook database middleware",
  mobile: "mobile ios android iphone ipad flutter",
  infra: "infra infrastructure terraform kubernetes k8s helm docker deploy deployment dns",
  data: "etl warehouse dataset backfill dbt airflow ingestion analytics",
};

/** These look like the key of a Jira issue, but name a standard or one of our own artifacts. */
const NOT_JIRA_KEYS = new Set(
  [
    "AC US TC ADR REQ SPEC EPIC SPIKE VISION INITIATIVE JOURNEY PERSONA RUNBOOK DESIGN",
    "UTF SHA MD AES RSA ISO IEC IEEE RFC PEP CVE CWE ES ECMA HTTP TLS WCAG SOC FIPS PCI GPT COVID X86 BASE",
  ].flatMap((names) => names.split(" ")),
);

const HOSTS = {
  github: /^(?:ssh\.|www\.)?github\.com$/,
  ado: /^(?:ssh\.)?dev\.azure\.com$|\.visualstudio\.com$/,
};

const TYPE_OF_WORD = new Map(
  Object.entries({ fix: "bug", bugfix: "bug", bug: "bug", hotfix: "hotfix", refactor: "refactor" }),
);

function typesFor(title: string): Suggestion[] {
  const [word = ""] = /^\p{L}+(?!-)\b/u.exec(title.trim()) ?? [];
  const name = TYPE_OF_WORD.get(word.toLowerCase());
  return name ? [{ kind: "type", name, reason: `the title starts with "${word}"` }] : [];
}

async function domainsFor({ files }: Project, title: string): Promise<Suggestion[]> {
  const said = new Set(title.toLowerCase().split(/[^\p{L}\p{N}]+/u));
  const named = Object.entries(WORDS).flatMap(([name, words]): Suggestion[] => {
    const word = words
      .split(" ")
      .flatMap((each) => [each, `${each}s`])
      .find((each) => said.has(each));
    return word ? [{ kind: "domain", name, reason: `"${word}" in the title` }] : [];
  });
  if (named.length > 0) return named;
  const { domains, names } = await detectStack(files);
  return domains.map((name) => ({ kind: "domain", name, reason: `the stack has ${names.slice(0, 4).join(", ")}` }));
}

function trackerFor(title: string, hosts: string[]): Suggestion | undefined {
  for (const [key, project] of title.matchAll(/(?<![\w-])(?:AB#|([A-Z][A-Z\d]{1,9})-)[1-9]\d{0,8}(?![\w-]|\.\d)/g)) {
    if (project && NOT_JIRA_KEYS.has(project)) continue;
    return { kind: "tracker", name: project ? "jira" : "ado", reason: `${key} in the title` };
  }
  for (const host of hosts) {
    const [name] = Object.entries(HOSTS).find(([, pattern]) => pattern.test(host)) ?? [];
    if (name) return { kind: "tracker", name, reason: `a remote is on ${host}` };
  }
  return undefined;
}

async function hasTracker({ files }: Project): Promise<boolean> {
  const sync = (await findConfigFile(files))?.data.sync;
  return isRecord(sync) && isRecord(sync.profiles) && Object.keys(sync.profiles).length > 0;
}

/** The title outranks the stack and the remotes, and what has been chosen already is not suggested. */
export async function suggestionsFor(project: Project, hosts: string[], asked: Asked): Promise<Suggestion[]> {
  const { title = "", type, domain } = asked;
  const flags = [...(type ? [] : typesFor(title)), ...(domain ? [] : await domainsFor(project, title))];
  const tracker = trackerFor(title, hosts);
  return tracker && !(await hasTracker(project)) ? [...flags, tracker] : flags;
}
