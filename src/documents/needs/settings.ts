import { isRecord, unique } from "../../base/lib/collections.js";
import { type Finding, messageOf } from "../../base/lib/findings.js";
import { readDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { lineAt } from "../../base/text/text.js";
import { findSettings, usesNeeds } from "./places.js";

type Table = Record<string, unknown>;

/** What ubproject.toml and pharaoh.toml say. */
export interface NeedsSettings {
  directives: Set<string>;
  /** What starts the IDs of each directive, where ubproject.toml says. */
  prefixes: Map<string, string>;
  /** A pattern for new IDs, with {NUMBER}, and perhaps {TYPE} and {MODULE}. */
  idScheme?: string;
  defaultStatus: "proposed" | "accepted";
  /** The options that hold links, and those of them that ubproject.toml declares. */
  links: string[];
  declaredLinks: string[];
  defaultFile?: string;
  requiredLinks: { from: string; to: string }[];
  strictness?: "advisory" | "enforcing";
  problems: Finding[];
}

const DEFAULT_TYPES = ["req", "spec", "impl", "test"];

const tableOf = (value: unknown): Table => (isRecord(value) ? value : {});
const tablesOf = (value: unknown): Table[] => (Array.isArray(value) ? value.filter(isRecord) : []);
const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** Notes a problem at the first line that holds `about`. */
type Report = (about: string, message: string, fix: string) => void;

async function readToml(
  project: Project,
  name: "ubproject.toml" | "pharaoh.toml",
  problems: Finding[],
): Promise<{ table: Table; report: Report }> {
  const path = (await findSettings(project, name)) ?? name;
  const text = (await readDocument(project.files, path))?.text ?? "";
  const report: Report = (about, message, fix) => {
    problems.push(unreadable(path, { line: lineAt(text, Math.max(0, text.indexOf(about))), message, fix }));
  };
  const { parse, TomlError } = await import("smol-toml");
  try {
    return { table: parse(text), report };
  } catch (cause) {
    const line = cause instanceof TomlError ? cause.line : undefined;
    const message = `${messageOf(cause).split("\n")[0]}. Until it is mended, the defaults hold.`;
    problems.push(unreadable(path, { line, message, fix: "Mend the TOML on this line." }));
    return { table: {}, report };
  }
}

/** Link types come as a table by name, or as a list of tables with an `option`. */
const linkNames = (value: unknown): string[] =>
  isRecord(value) ? Object.keys(value) : tablesOf(value).flatMap(({ option }) => textOf(option) ?? []);

function readIdScheme(value: unknown, report: Report): string | undefined {
  if (value === undefined) return undefined;
  const rest = (textOf(value) ?? "").replaceAll("{TYPE}", "").replaceAll("{MODULE}", "");
  if (/^[\w-]*\{NUMBER\}[\w-]*$/.test(rest)) return textOf(value);
  const fix = 'Use {NUMBER} once, and {TYPE} and {MODULE} as you like:  pattern = "{TYPE}-{MODULE}-{NUMBER}"';
  report("pattern", "This ID pattern is not understood, so it is ignored.", fix);
  return undefined;
}

function readDefaultStatus(value: unknown, report: Report): NeedsSettings["defaultStatus"] {
  const status = textOf(value ?? "proposed")?.toLowerCase();
  if (status === "proposed" || status === "accepted") return status;
  report(
    "default_status",
    "A decision cannot start with this status, so it is ignored.",
    'Write "proposed" or "accepted".',
  );
  return "proposed";
}

/** Undefined in a repository that has neither file. */
export const needsSettings = once(async (project): Promise<NeedsSettings | undefined> => {
  if (!(await usesNeeds(project))) return undefined;
  const problems: Finding[] = [];
  const needs = tableOf((await readToml(project, "ubproject.toml", problems)).table.needs);
  const { table, report } = await readToml(project, "pharaoh.toml", problems);
  const pharaoh = tableOf(table.pharaoh);
  const values = (key: string): unknown[] =>
    [pharaoh, ...tablesOf(Object.values(pharaoh))].flatMap((each) => each[key] ?? []);

  const types = tablesOf(needs.types);
  const listed = types.flatMap(({ directive }) => textOf(directive)?.toLowerCase() ?? []);
  const declaredLinks = [needs.extra_links, needs.links].flatMap(linkNames).map((name) => name.toLowerCase());
  const requiredLinks = values("required_links").flatMap((entry) => {
    const chain = (textOf(entry) ?? "").split("->").map((kind) => kind.trim().toLowerCase());
    if (chain.length > 1 && !chain.includes("")) return chain.slice(1).map((to, at) => ({ from: chain[at] ?? "", to }));
    report(textOf(entry) ?? "required_links", "This required link is not checked.", 'Write it as "req -> spec".');
    return [];
  });
  const [level] = values("strictness");
  const strictness = level === "advisory" || level === "enforcing" ? level : undefined;
  if (level !== undefined && !strictness) {
    report("strictness", "This strictness is not known, so it is ignored.", 'Write "advisory" or "enforcing".');
  }
  return {
    // Decisions always count, so that taking them off the list does not unseal them.
    directives: new Set([...(listed.length > 0 ? listed : DEFAULT_TYPES), "decision"]),
    prefixes: new Map(
      types.flatMap(({ directive, prefix }) =>
        typeof prefix === "string" ? [[String(directive).toLowerCase(), prefix]] : [],
      ),
    ),
    idScheme: readIdScheme(tableOf(pharaoh.id_scheme).pattern, report),
    defaultStatus: readDefaultStatus(values("default_status")[0], report),
    links: unique(["links", "decides", "supersedes", "superseded_by", ...declaredLinks]),
    declaredLinks,
    defaultFile: textOf(tableOf(pharaoh.decisions).default_file),
    requiredLinks,
    strictness,
    problems,
  };
});
