import { getDotPath, safeParse } from "valibot";
import { isRecord } from "../../lib/collections.js";
import { closestMatch, type Finding, type Severity, warning } from "../../lib/findings.js";
import type { LayoutName } from "../../lib/types.js";
import { normalizePath, type Snapshot } from "../../snapshot/snapshot.js";
import { lineOfValue } from "../../text/json.js";
import { lineAt } from "../../text/text.js";
import { findNonFile } from "../documents.js";
import { CONFIG, HOME } from "../paths.js";
import { knownDecisionFolders } from "./decision-folders.js";
import { type ConfigFile, findConfigFile, invalidConfig } from "./file.js";
import { type Hook, hooksIn } from "./lifecycle-schema.js";
import { configSchema, type RuleName, type Settings } from "./schema.js";

/** Another tool's work, to be read as increments. */
export interface LayoutSetting {
  layout: Exclude<LayoutName, "specweave">;
  /** Undefined for the tool's usual place. */
  folder?: string;
  /** How many may be open. Undefined for any number. */
  limit?: number;
}

/** The settings in force, with every default filled in. */
export interface Config {
  /** The file that they came from, if any. */
  path: string | undefined;
  limits: { maxActiveIncrements: number; scope: "repo" | "project" | "owner" };
  decisions: {
    folders: string[];
    seal: "merged" | "decided" | "committed";
    corrections: boolean;
    freeKeys: string[];
    statuses: NonNullable<Settings["decisions"]>["statuses"];
    /** By folder: what the IDs of its records start with, which may be nothing. */
    series: Record<string, string> | undefined;
  };
  rules: Partial<Record<RuleName, Severity | "off">>;
  waivers: { allow: RuleName[] };
  ignore: string[];
  layouts: LayoutSetting[];
  /** SpecWeave's `tasks.leaseHours`: for how long a claim in a ledger holds. */
  leaseHours: number;
  /** As written, in whatever shape: `projectsOf` makes sense of them. */
  projects: { multiProject?: unknown; umbrella?: unknown; project?: unknown };
  /** As written too: `profilesOf` reads it. */
  sync: unknown;
  verify: string | undefined;
  tests: { reports: string[]; required: boolean };
  lifecycle: Hook[];
  plugins: string[];
  strictness: "advisory" | "enforcing";
  sections: { always: string[]; never: string[] };
  living: { folder: string; onDone: boolean | "trunk" };
  /** Keys that look like a typo for one of ours, or a file that was not read. */
  problems: Finding[];
}

/** Throws if the configuration cannot be read. */
export async function loadConfig(files: Snapshot): Promise<Config> {
  const file = await findConfigFile(files);
  if (!file) return { ...(await defaultConfig(files)), problems: await findNonFile(files, CONFIG) };
  const config = await withDefaults(files, validate(file));
  return { ...config, path: file.document.path, problems: misspelledKeys(file, file.data, configSchema.entries, []) };
}

export const defaultConfig = (files: Snapshot): Promise<Config> => withDefaults(files, {});

async function withDefaults(files: Snapshot, settings: Settings): Promise<Config> {
  const { limits, decisions, living } = settings;
  return {
    path: undefined,
    limits: {
      maxActiveIncrements: limits?.maxActiveIncrements ?? limits?.activeIncrements ?? 1,
      scope: limits?.scope ?? "repo",
    },
    decisions: {
      folders: decisions?.folders?.map(normalizePath) ?? (await knownDecisionFolders(files)),
      seal: decisions?.seal ?? "decided",
      corrections: decisions?.corrections ?? false,
      freeKeys: decisions?.freeKeys ?? [],
      statuses: decisions?.statuses,
      series:
        decisions?.series &&
        Object.fromEntries(Object.entries(decisions.series).map(([folder, name]) => [normalizePath(folder), name])),
    },
    rules: settings.rules ?? {},
    waivers: { allow: settings.waivers?.allow ?? ["one-open-increment"] },
    ignore: settings.ignore ?? [],
    layouts: (settings.layouts ?? []).map(toLayoutSetting),
    leaseHours: leaseHoursIn(settings.tasks),
    projects: { multiProject: settings.multiProject, umbrella: settings.umbrella, project: settings.project },
    sync: settings.sync,
    verify: settings.verify?.trim() || undefined,
    tests: { reports: [settings.tests?.reports ?? []].flat(), required: settings.tests?.required ?? false },
    lifecycle: hooksIn(settings.lifecycle),
    plugins: [...new Set(settings.plugins?.use)],
    strictness: settings.strictness ?? "advisory",
    sections: { always: settings.sections?.always ?? [], never: settings.sections?.never ?? [] },
    living: { folder: normalizePath(living?.folder ?? `${HOME}/docs/living`), onDone: living?.onDone ?? true },
    problems: [],
  };
}

function toLayoutSetting(written: LayoutSetting | LayoutSetting["layout"]): LayoutSetting {
  if (typeof written === "string") return { layout: written };
  const { layout, folder, limit } = written;
  return { layout, folder: folder && normalizePath(folder), limit };
}

const leaseHoursIn = (tasks: unknown): number =>
  isRecord(tasks) && typeof tasks.leaseHours === "number" && tasks.leaseHours > 0 ? tasks.leaseHours : 2;

function validate(file: ConfigFile): Settings {
  const result = safeParse(configSchema, file.data);
  // valibot takes a list for an object, which would leave the settings in it without effect.
  const lists = Object.entries(configSchema.entries)
    .filter(([key, schema]) => "entries" in schema.wrapped && Array.isArray(file.data[key]))
    .map(([key]) => ({ key, input: file.data[key], wanted: "Expected Object" }));
  if (result.success && lists.length === 0) return result.output;
  const issues = (result.issues ?? []).map((issue) => ({
    key: getDotPath(issue) ?? "",
    input: issue.input,
    wanted: issue.kind === "schema" ? `Expected ${issue.expected}` : issue.message,
  }));
  const problems = [...lists, ...issues].map(({ key, input, wanted }) => {
    const found = JSON.stringify(input)?.slice(0, 80);
    const fix = "Correct the value, or remove the key to get the default.";
    return { line: lineOfKey(file, key.split(".")), message: `${key} cannot be ${found}. ${wanted}.`, fix };
  });
  throw invalidConfig(file.document.path, problems);
}

export function lineOfKey({ document: { path, text } }: ConfigFile, keys: string[]): number {
  const asKey = (key: string): RegExp => new RegExp(`(?<![\\w-])${key.replace(/\W/g, "\\$&")}["']?[ \t]*:`);
  const inYaml = (): number => keys.reduce((from, key) => from + Math.max(0, text.slice(from).search(asKey(key))), 0);
  return lineOfValue(text, path === "package.json" ? ["specwarden", ...keys] : keys) ?? lineAt(text, inYaml());
}

function misspelledKeys(
  file: ConfigFile,
  data: unknown,
  known: Record<string, unknown>,
  parentKeys: string[],
): Finding[] {
  if (!isRecord(data)) return [];
  return Object.keys(data).flatMap((key) => {
    const keys = [...parentKeys, key];
    if (Object.hasOwn(known, key)) {
      const entries = (known[key] as { wrapped?: { entries?: Record<string, unknown> } }).wrapped?.entries;
      return entries ? misspelledKeys(file, data[key], entries, keys) : [];
    }
    const meant = closestMatch(key, Object.keys(known));
    if (!meant) return [];
    const place = { path: file.document.path, line: lineOfKey(file, keys) };
    const fix = `Did you mean ${[...parentKeys, meant].join(".")}?`;
    return warning("config-unknown-key", `${keys.join(".")} is not a setting, so it has no effect.`, { ...place, fix });
  });
}
