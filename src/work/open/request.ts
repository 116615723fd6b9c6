import { badInput, closestMatch, type Finding, shellQuote } from "../../base/lib/findings.js";
import { INCREMENTS } from "../../base/project/paths.js";
import type { Plan } from "../../base/project/plan.js";
import { slugOf } from "../../base/text/markdown/inline.js";
import { oneLine } from "../../base/text/text.js";
import { incrementFolderOf } from "../../documents/increments/folders.js";

export const PLANNED_TYPES = ["feature", "product", "refactor"];
export const TYPES = [...PLANNED_TYPES, "bug", "hotfix", "experiment"];

/** What a user may say about a new increment besides its title. */
export interface IncrementOptions {
  task?: string[];
  type?: string;
  domain?: string[];
  slug?: string;
  project?: string;
  board?: string;
}

/** Other artifacts that a new increment names, by IDs as they were typed. */
export interface IncrementLinks {
  parent?: string;
  dependsOn?: string[];
  /** The requirements that it starts from. */
  from?: string[];
}

/** A new increment, with every choice made and checked. */
export interface Draft {
  title: string;
  slug: string;
  type: string;
  tasks: string[];
  /** As they were typed: which ones exist depends on the project. */
  domains?: string[];
  project?: string;
  board?: string;
}

export interface ForceFlags {
  force?: boolean;
  reason?: string;
}

const SLUG = /^[\p{L}\p{N}](?:[\p{L}\p{N}\p{M}._-]{0,58}[\p{L}\p{N}\p{M}])?$/u;

/** `0001-core` is how an increment is named, but its number is chosen here. "404 page" and "2026 plan" are titles. */
const withoutNumber = (text: string): string => text.replace(/^(?:0\d{3,}[-_.: ]|0\d\d[-_])[-–: ]*(?=.*\p{L})/u, "");

export function draftOf(typed: string, options: IncrementOptions): Draft {
  const title = withoutNumber(oneLine(typed));
  if (/^[#+-]?[\d\s.,]*$/.test(title)) {
    const message = title === "" ? "The title is empty." : `"${title}" is not a title: the number is chosen for you.`;
    throw badInput("usage", message, { fix: 'Say in words what the work is, such as "Export reports".' });
  }
  const type = typeOf(options.type ?? "feature");
  return {
    title,
    type,
    slug: options.slug === undefined ? slugFor(title, type) : checkedSlug(withoutNumber(options.slug)),
    domains: options.domain?.flatMap((list) => list.split(",")).map((name) => requireValue("--domain", name)),
    tasks: (options.task ?? []).map((task) => requireValue("--task", task)),
    project: options.project === undefined ? undefined : requireValue("--project", options.project),
    board: options.board === undefined ? undefined : requireValue("--board", options.board),
  };
}

/** A slug needs a letter, so a title without one gets the type in front. */
export function slugFor(title: string, type: string): string {
  const slug = slugOf(title);
  return /\p{L}/u.test(slug) ? slug : slugOf(`${type} ${slug}`);
}

function checkedSlug(slug: string): string {
  // A name such as `0007-notes.md` is taken for a note beside the increments.
  if (SLUG.test(slug) && /\p{L}/u.test(slug) && incrementFolderOf(`${INCREMENTS}/1-${slug}`)) return slug;
  const tidy = slugOf(slug);
  const message = `"${oneLine(slug)}" cannot name a folder. A slug is up to 60 letters and digits, with - . or _ between them, and is neither a number nor a file's name.`;
  throw badInput("usage", message, {
    fix: `Try:  --slug ${/\p{L}/u.test(tidy) ? shellQuote(tidy) : "export-reports"}`,
  });
}

function typeOf(typed: string): string {
  if (TYPES.includes(typed.toLowerCase())) return typed.toLowerCase();
  const meant = closestMatch(typed, TYPES);
  const fix = `${meant ? `Did you mean ${meant}? ` : ""}The types are ${TYPES.join(", ")}.`;
  throw badInput("usage", `There is no type "${oneLine(typed)}".`, { fix });
}

/** The value of a flag, as one line that is not empty. */
export function requireValue(flag: string, value: string): string {
  if (oneLine(value) !== "") return oneLine(value);
  throw badInput("usage", `${flag} is empty.`, { fix: `Give it a value:  ${flag} "TEXT"` });
}

/** Going over the limit of open increments takes both flags, so that it is always on the record. */
export function waiverOf({ force, reason }: ForceFlags): Plan<unknown>["waive"] {
  if (force && reason !== undefined) return { rule: "one-open-increment", reason: requireValue("--reason", reason) };
  if (!force && reason === undefined) return undefined;
  const message = force ? "--force needs a reason, which goes on the record." : "--reason only goes with --force.";
  throw badInput("usage", message, { fix: 'To go over the limit of open increments:  --force --reason "WHY"' });
}

export interface StartingTexts {
  spec: string;
  plan: string | undefined;
  tasks: string;
  findings: Finding[];
}

/** An increment that is not written yet. */
export interface NewIncrement {
  id: string;
  path: string;
  spec: string;
  plan: string | undefined;
  tasks: string;
  metadata: Record<string, unknown>;
  findings: Finding[];
}
