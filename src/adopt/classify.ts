import { posix } from "node:path";
import { parentOf } from "../base/snapshot/snapshot.js";
import type { Outline } from "../base/text/markdown/outline.js";

export type DocumentClass =
  | "product-requirements"
  | "feature-request"
  | "api"
  | "design"
  | "decision"
  | "proposal"
  | "runbook"
  | "governance"
  | "other";

export interface ClassifiedDocument {
  path: string;
  class: DocumentClass;
  reason: string;
}

const words = (list: string): RegExp => new RegExp(`\\b(${list})s?\\b`);

/** For each class, the words that name such a document and the headings typical of it. The first match wins. */
const KEYWORDS: [DocumentClass, named: RegExp, headed: RegExp][] = [
  ["decision", words("adr|decision"), words("context|decision|consequence|considered option")],
  [
    "feature-request",
    words("feature request|enhancement request|change request|wish ?list|feature idea"),
    words("feature request|requested by|solution you['’]d like|desired behaviou?r|proposed feature|use case"),
  ],
  ["proposal", words("rfc|rfd|proposal"), words("motivation|proposal|drawback|alternative|unresolved question")],
  [
    "runbook",
    words("runbook|run book|playbook|on ?call|incident|troubleshooting|operation|ops|disaster recovery|deployment"),
    words("symptom|alert|rollback|escalation|diagnosis|mitigation"),
  ],
  [
    "product-requirements",
    words("prd|requirement|user stories|product brief|vision|roadmap|epic|initiative|persona|journey"),
    words("user stories|acceptance criteria|requirement|scenario|success metric|persona|problem statement"),
  ],
  [
    "design",
    words("design|architecture|hld|lld|data model|tech(?:nical)? spec"),
    words("architecture|component|data model|data flow|interface|design"),
  ],
  [
    "api",
    words("api|endpoint|openapi|swagger|asyncapi|graphql"),
    words("endpoint|request|response|parameter|status code|authentication|(?:get|post|put|patch|delete)(?= /)"),
  ],
  [
    "governance",
    words("governance|contributing|code of conduct|security|policy|policies|compliance|maintainer|coding standard"),
    words("policy|compliance|voting|enforcement|responsibilities"),
  ],
];

const spaced = (name: string): string =>
  name
    .slice(0, 300)
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .replace(/[-_.]+/g, " ")
    .toLowerCase();

const API_FORMATS: Record<string, string> = { openapi: "OpenAPI", swagger: "OpenAPI", asyncapi: "AsyncAPI" };

/** A YAML or JSON file that describes an API. It is known by its version key, whatever its name. */
export function classifyDescription(path: string, start: string): ClassifiedDocument | undefined {
  const version = /(?:^["']?|[{,]\s{0,20}")(openapi|swagger|asyncapi)["']? ?: ?["']?(\d+\.\d+)/m.exec(start);
  const [, key = "", number] = version ?? [];
  // package.json may depend on a library of that name.
  if (!version || !/(?:^|")(?:paths|channels|webhooks|components|info)"? ?:/m.test(start)) return undefined;
  return { path, class: "api", reason: `an ${API_FORMATS[key]} ${number} description` };
}

/** Uses the first of these that has a keyword: the file's name, then its nearest folder, its title, its headings. */
export function classify(path: string, { headings }: Outline): ClassifiedDocument {
  const { name } = posix.parse(path);
  const as = (kind: DocumentClass, reason: string): ClassifiedDocument => ({ path, class: kind, reason });
  if (/^(?:changelog|changes|history|licen[cs]e|agents|claude|skill)$/i.test(name) || /^readme(?:\.|$)/i.test(name)) {
    return as("other", "tools and readers expect it by this name");
  }
  if (/(?:^|[-_.])template$|^index$/i.test(name) || /(?:^|\/)\w+_templates?\//i.test(path))
    return as("other", "a template or an index");
  // In "(EPIC-004)-Security-Review" the ID says what the document is, and the rest only what it is about.
  const [, id = ""] = /^\(([A-Z]+)-\d+\)/.exec(name) ?? [];
  if (id === "SPEC") return as("product-requirements", 'its ID has "spec"');
  const folders = parentOf(path).split("/").reverse();
  const places: [where: string, text: string][] = [
    ["its ID", id],
    ["its name", name],
    ...folders.map((folder): [string, string] => ["its folder's name", folder]),
    ["its title", headings.find(({ level }) => level === 1)?.text ?? ""],
  ];
  for (const [where, text] of places) {
    for (const [kind, named] of KEYWORDS) {
      const [word] = named.exec(spaced(text)) ?? [];
      if (word) return as(kind, `${where} has "${word}"`);
    }
  }
  const titles = headings.map(({ text }) => spaced(text));
  const [best] = KEYWORDS.map(([kind, , headed]) => ({
    kind,
    found: [...new Set(titles.flatMap((title) => headed.exec(title)?.[1] ?? []))],
  })).sort((a, b) => b.found.length - a.found.length);
  // One such heading turns up in any kind of document.
  if (!best || best.found.length < 2) return as("other", "no sign of a class in its path, title or headings");
  return as(best.kind, `its headings have ${best.found.map((word) => `"${word}"`).join(", ")}`);
}
