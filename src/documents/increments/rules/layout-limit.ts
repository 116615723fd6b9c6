import { collect } from "../../../base/lib/collections.js";
import { formatFixOptions, shellQuote } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { validWaivers } from "../../../base/project/waivers.js";
import { handleOf, type IncrementFolder } from "../folders.js";
import { type Home, homeOf, homesOf, layoutFolders } from "../layouts/folders.js";
import { incrementState } from "../state.js";
import { waiveOptions } from "./limit-remedies.js";
import { touchedInLayouts } from "./touched-work.js";

const MOST_NAMED = 3;

const isOpen = async (project: Project, folder: IncrementFolder | undefined): Promise<boolean> =>
  folder !== undefined && (await incrementState(project, folder)).open;

function overLimit(
  change: Change,
  { folder, limit }: Home,
  opened: IncrementFolder,
  others: IncrementFolder[],
): RuleFinding {
  const { id, path } = opened;
  const first = shellQuote(others.map(handleOf)[0] ?? "");
  const named = others.slice(0, MOST_NAMED).map((each) => each.id);
  const rest = others.length > named.length ? ` and ${others.length - named.length} more` : "";
  return {
    subject: id,
    content: "open",
    path,
    message: `${id} cannot open while ${named.join(", ")}${rest} ${others.length === 1 ? "is" : "are"} open: the limit for ${folder}/ is ${limit}.`,
    fix: formatFixOptions(
      ["Finish the open one", `sw progress ${first}`],
      ["Close it unfinished", `sw close ${first} --cut --reason "WHY"`],
      ...waiveOptions(change, opened),
    ),
  };
}

async function judgeHome(change: Change, home: Home, opened: Set<string>): Promise<RuleFinding[]> {
  const { after } = change;
  const inHome = (await layoutFolders(after)).filter(({ path }) => homeOf(after, path)?.folder === home.folder);
  const open = await collect(inHome, async (folder) => ((await isOpen(after, folder)) ? folder : undefined));
  const excess = open.length - (home.limit ?? Infinity);
  if (excess <= 0) return [];
  // Of several that open at once, the one too many is the one with a waiver, or else the last.
  const waivers = (await validWaivers(after)).filter(({ rule }) => rule === "one-open-increment");
  const isWaived = ({ id }: IncrementFolder): number => Number(waivers.some(({ subject }) => subject === id));
  const suspects = open.filter(({ path }) => opened.has(path)).sort((a, b) => isWaived(a) - isWaived(b));
  const tooMany = suspects.slice(-excess);
  const others = open.filter((folder) => !tooMany.includes(folder));
  return tooMany.map((folder) => overLimit(change, home, folder, others));
}

/** Other tools keep many pieces of work open, so a layout has a limit only where the configuration gives it one. */
export const layoutLimit: Rule = {
  name: "one-open-increment",
  hasTwoParties: true,
  concerns: (path, project) => homeOf(project, path)?.limit !== undefined,
  async judge(change) {
    const { before, after } = change;
    const opened = await collect(await touchedInLayouts(change), async ({ was, now }) =>
      (await isOpen(after, now)) && !(await isOpen(before, was)) ? now?.path : undefined,
    );
    if (opened.length === 0) return [];
    const limited = homesOf(after).filter(({ limit }) => limit !== undefined);
    return (await collect(limited, (home) => judgeHome(change, home, new Set(opened)))).flat();
  },
};
