import { isRecord } from "../lib/collections.js";
import { type Fields, textField } from "../text/front-matter.js";
import type { Link } from "./artifact.js";

interface Kind {
  name: string;
  plural: string;
  /** Work is something to do. A part lives inside another artifact's files. */
  role?: "work" | "part";
}

const kind = (name: string, role?: Kind["role"], plural = `${name}s`): Kind => ({ name, plural, role });

/** From intent down to tasks. A sphinx-needs project adds a kind for each of its directives. */
export const KINDS: Kind[] = [
  kind("vision"),
  kind("initiative", "work"),
  kind("epic", "work"),
  kind("spec", "work"),
  kind("spike", "work"),
  kind("journey"),
  kind("persona"),
  kind("runbook"),
  kind("design"),
  kind("intent", undefined, "intent elements"),
  kind("intent-decision", undefined, "intent decisions"),
  kind("capability", undefined, "capabilities"),
  kind("requirement", "part"),
  kind("decision"),
  kind("increment", "work"),
  kind("change", "work"),
  kind("story", "part", "stories"),
  kind("criterion", "part", "criteria"),
  kind("task", "part"),
];

const ROLES = new Map(KINDS.map(({ name, role }) => [name, role]));

export const roleOf = (artifact: { kind: string }): Kind["role"] => ROLES.get(artifact.kind);

interface LinkType {
  /** The end that the other rests on. */
  upstream: "from" | "to" | "neither";
  /** How it reads from the artifact that states it, and from its target. */
  forwards: string;
  backwards: string;
  /** Types of one chain say the same thing, so a cycle may run through any of them. */
  chain?: string;
}

const type = (upstream: LinkType["upstream"], forwards: string, backwards: string, chain?: string): LinkType => ({
  upstream,
  forwards,
  backwards,
  chain,
});

const LINK_TYPES = new Map(
  Object.entries({
    parent: type("to", "part of", "contains", "parent"),
    "depends-on": type("to", "depends on", "needed by", "dependency"),
    requires: type("to", "requires", "required by", "dependency"),
    blocks: type("from", "needed by", "depends on", "dependency"),
    satisfies: type("to", "satisfies", "satisfied by", "satisfies"),
    implements: type("to", "implements", "implemented by", "implements"),
    extends: type("to", "extends", "extended by", "extends"),
    enables: type("from", "enables", "enabled by", "enables"),
    governs: type("from", "governs", "governed by", "governs"),
    "rests-on": type("to", "rests on", "supports"),
    related: type("neither", "related to", "related to"),
    supersedes: type("to", "supersedes", "superseded by", "succession"),
    "superseded-by": type("from", "superseded by", "supersedes", "succession"),
    amends: type("to", "amends", "amended by", "amends"),
    "proposed-successor": type("to", "proposed successor to", "proposed successor", "succession"),
    "rejected-successor": type("neither", "rejected successor to", "rejected successor"),
    "proposed-amendment": type("to", "proposed amendment to", "proposed amendment", "amends"),
    "rejected-amendment": type("neither", "rejected amendment to", "rejected amendment"),
    decides: type("to", "decides", "decided by"),
    changes: type("to", "changes", "changed by"),
    mitigates: type("to", "mitigates", "mitigated by"),
    "leads-to": type("from", "leads to", "follows from"),
    links: type("to", "links to", "linked from"),
  }),
);

/** A type that a project defines for itself points upstream. */
export const linkType = (name: string): LinkType => LINK_TYPES.get(name) ?? type("to", name, `${name} (from)`, name);

const SPELLINGS: Record<string, string> = {
  parent: "parent parent-vision parent-initiative parent-epic parent-increment epic",
  "depends-on": "depends-on depends-on-artifacts depends dependencies blocked-by",
  related: "related related-to related-increments linked-artifacts",
  "superseded-by": "superseded-by",
  supersedes: "supersedes",
  implements: "implements",
  requires: "requires",
  blocks: "blocks",
  extends: "extends",
  enables: "enables",
  governs: "governs",
};

/** `depends-on`, `depends_on` and `dependsOn` are one key. */
const normalizeKey = (key: string): string => key.toLowerCase().replace(/[-_ ]/g, "");

const TYPE_OF_KEY = new Map(
  Object.entries(SPELLINGS).flatMap(([name, keys]) => keys.split(" ").map((key) => [normalizeKey(key), name])),
);

/** These often name a library, a team or a tracker's issue, so a target that is not found is no error. */
const OPTIONAL_KEYS = new Set(["epic", "dependencies", "blockedby"]);

function targetsIn(value: unknown): string[] {
  return [value].flat().flatMap((each) => {
    const named = isRecord(each) ? (each.id ?? each.artifact ?? each.increment) : each;
    const text = typeof named === "number" ? String(named) : (textField(named) ?? "");
    const items = text.split(",").map((item) => item.trim());
    // Split a list of IDs at commas, but not a remark or a file name that has one.
    const targets = items.some((item) => item.includes(" ")) ? [text] : items;
    return targets.filter((item) => !/^(?:|none|null|n\/a|~|-+)$/i.test(item));
  });
}

/** The links that front matter, or an increment's metadata.json, states. */
export const frontMatterLinks = (fields: Fields): Link[] =>
  Object.entries(fields).flatMap(([key, value]) => {
    const name = TYPE_OF_KEY.get(normalizeKey(key));
    if (!name) return [];
    const isOptional = (target: string): boolean =>
      OPTIONAL_KEYS.has(normalizeKey(key)) && !/^(?:0\d|ADR-)/.test(target);
    // Elsewhere a bare number is an increment, but `parent-epic: 3` means EPIC-3.
    const [, counted] = /^(?:parent)?(vision|initiative|epic)$/.exec(normalizeKey(key)) ?? [];
    const targets = targetsIn(value).map((each) =>
      counted && /^\d+$/.test(each) ? `${counted.toUpperCase()}-${each}` : each,
    );
    return targets.map((target) => ({ type: name, target, ...(isOptional(target) ? { optional: true } : {}) }));
  });

const WEIGHTS = new Map(Object.entries({ critical: 4, p0: 4, high: 3, p1: 3, medium: 2, p2: 2, low: 1, p3: 1, p4: 1 }));

export const priorityOf = (fields: Fields): number | undefined =>
  WEIGHTS.get(textField(fields["priority-weight"] ?? fields.priority)?.toLowerCase() ?? "");
