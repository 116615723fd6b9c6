import { collect } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { readDocument } from "../../base/project/documents.js";
import { type Pair, pairUp } from "../../base/project/pairs.js";
import type { Project } from "../../base/project/project.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { diffLines } from "../../base/text/line-diff.js";
import { splitLines } from "../../base/text/text.js";
import { capabilityPlaces, requirementId, toCapability } from "../../documents/capabilities/capabilities.js";
import { requirementChanges } from "../../documents/capabilities/changes.js";
import { pendingFolds } from "../../documents/capabilities/folds.js";
import { sameWords } from "../../documents/increments/evidence.js";
import type { IncrementChange } from "./increments.js";
import type { Sides } from "./sides.js";

export interface ChangedRequirement {
  id: string;
  title: string;
  change: "added" | "changed" | "removed";
  path: string;
  /** Its words, each line behind `- `, `+ ` or two spaces. */
  diff: string[];
  /** The increment whose delta will make this change when it closes. */
  pendingIn?: string;
}

type Written = Pick<Artifact, "id" | "title" | "path"> & { lines: string[] };

/** Only the capabilities that the change touches are read. */
async function requirementsIn(project: Project, paths: Set<string>): Promise<Written[]> {
  const places = (await capabilityPlaces(project)).filter(({ path }) => paths.has(path));
  const found = await collect(places, async ({ id, path }) => {
    const file = await readDocument(project.files, path);
    if (!file) return undefined;
    const { requirements, doc } = toCapability(id, file);
    return requirements.map(({ id, name, at, end }) => ({ id, title: name, path, lines: doc.lines.slice(at, end) }));
  });
  return found.flat();
}

const fromNeed = ({ id, kind, title, status, path, text = "" }: Artifact): Written => ({
  id,
  title,
  path,
  lines: [`${kind}: ${title}`, ...(status === "unknown" ? [] : [`status: ${status}`]), ...splitLines(text)],
});

const withoutBlankLines = (lines: string[] = []): string[] => lines.filter((line) => line.trim() !== "");

function describe({ was, now }: Pair<Written>): ChangedRequirement[] {
  const shown = now ?? was;
  if (!shown || (was && now && sameWords(was.lines.join("\n").trim(), now.lines.join("\n").trim()))) return [];
  const { id, title, path } = shown;
  const kept = was ? "changed" : "added";
  const diff = diffLines(withoutBlankLines(was?.lines), withoutBlankLines(now?.lines));
  return [{ id, title, change: now ? kept : "removed", path, diff }];
}

const CHANGES = { added: "added", modified: "changed", renamed: "changed", removed: "removed" } as const;

/** What the deltas that the change writes will do, where their increment has not closed yet. */
async function pendingChanges(
  { after, paths }: Sides,
  { change, increment }: IncrementChange,
): Promise<ChangedRequirement[]> {
  if (change === "removed" || !paths.some((path) => isWithin(`${increment.path}/specs`, path))) return [];
  return requirementChanges(await pendingFolds(after, increment)).map(
    ({ capability, requirement, operation, path, diff }) => ({
      id: requirementId(capability, requirement),
      title: requirement,
      change: CHANGES[operation],
      path,
      diff: diff.filter((line) => line.slice(1).trim() !== ""),
      pendingIn: increment.id,
    }),
  );
}

export async function diffRequirements(
  sides: Sides,
  needs: { were: Artifact[]; are: Artifact[] },
  increments: IncrementChange[],
): Promise<ChangedRequirement[]> {
  const paths = new Set(sides.paths);
  const were = [...(await requirementsIn(sides.before, paths)), ...needs.were.map(fromNeed)];
  const are = [...(await requirementsIn(sides.after, paths)), ...needs.are.map(fromNeed)];
  // One that is only renamed keeps the lines under its heading.
  const pairs = await pairUp(were, are, [({ id }) => id, ({ lines }) => lines.slice(1).join("").trim() || undefined]);
  const pending = await collect(increments, (increment) => pendingChanges(sides, increment));
  return [...pairs.flatMap(describe), ...pending.flat()];
}
